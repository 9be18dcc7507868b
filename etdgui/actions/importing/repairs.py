"""Undoing what spreadsheets do to numbers and dates where that can be proved, and doubting the rest."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from typing import Any

import msgspec

from etdgui.formats.sheets.cells import KEPT_DIGITS, Day, Number
from etdgui.model.doubts import account_fault
from etdgui.model.errors import Unreadable
from etdgui.model.fields import Field
from etdgui.model.kinds import (
    Account,
    Cents,
    Date,
    Digits,
    Dollars,
    Ein,
    Kind,
    Name,
    Phone,
    Pin,
    Routing,
    Tin,
    Zip,
)
from etdgui.model.kinds.dates import long_date

# For each kind, the full length that a shorter run of digits can only have come from.
_FULL_LENGTHS: dict[type, dict[int, int]] = {
    Tin: {7: 9, 8: 9},
    Ein: {8: 9},
    Zip: {3: 5, 4: 5, 7: 9, 8: 9},
    Routing: {8: 9},
    Pin: {1: 5, 2: 5, 3: 5, 4: 5},
}
_WHOLE = re.compile(r"([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0+)?")
_SCIENTIFIC = re.compile(r"([0-9])(?:[.,]([0-9]+))?[Ee]\+?([0-9]{1,3})")
_MASKED = re.compile(r"[Xx*•]{2}[-Xx*• ]{0,15}[0-9]{2,4}")
SSN_SHAPE = re.compile(r"(?<![0-9])[0-9]{3}-[0-9]{2}-([0-9]{4})(?![0-9])")
_ENTITY = re.compile(
    r"(?i)\b(?:llc|llp|pllc|l\.l\.c|inc|corp|corporation|company|ltd|trust|partners|partnership|foundation|holdings|estate)\b"
)
_LIKE_AN_EIN = re.compile(r"[0-9]{2}-[0-9]{7}")
_NUMERIC_DATE = re.compile(r"([0-9]{1,2})[-/. ]([0-9]{1,2})[-/. ]([0-9]{4}|[0-9]{2})(?:[ T].*)?")
_SERIAL = re.compile(r"([0-9]{5})(?:\.[0-9]+)?")
_ACCOUNTING_ZERO = re.compile(r"\$\s*-+")
_SERIAL_START = date(1899, 12, 30)

MAY_LACK_ZEROS = (
    "The spreadsheet treated this account number as a number, so it may have lost leading zeros. "
    "Compare it with a check, then correct or confirm it."
)
_LOST_DIGITS = (
    "The spreadsheet rounded this number, and its last digits are lost. Type it again from its source."
)
TWO_LINES = "The cell has more than one line, and may name two people. Correct or confirm it."
_IS_MASKED = "The sheet has this number masked. Export it in full, or type it."


class Repair(msgspec.Struct, frozen=True, gc=False):
    text: str
    remark: str = ""
    doubt: str = ""


Repairer = Callable[[str], Repair | None]  # None: the cell is fine as it is


@dataclass
class SheetTraits:
    """What the whole sheet shows about how it was made."""

    typed: bool  # its cells tell numbers from text
    drops_zeros: bool = False
    keeps_zeros: bool = False  # some number in it still starts with one
    day_first: bool = False


def readable(kind: Kind[Any], text: str) -> Any:
    """The value, or None."""
    try:
        return kind.parse(text) if text else None
    except Unreadable:
        return None


def _bare(cell: str) -> str:
    """The digits of a whole number, however a spreadsheet formatted it. Empty for anything else."""
    if cell.isdigit() and cell.isascii():
        return str(cell)
    if found := _WHOLE.fullmatch(cell):
        return found[1].replace(",", "")
    if found := _SCIENTIFIC.fullmatch(cell):  # which has lost nothing if it shows every digit
        digits, length = found[1] + (found[2] or ""), int(found[3]) + 1
        if length <= min(len(digits), KEPT_DIGITS) and not digits[length:].strip("0"):
            return digits[:length]
    return ""


def without_point(cell: str) -> str:
    """Text that a program took for a number, and wrote as 10969.0."""
    return cell[:-2] if cell.endswith(".0") and cell[:-2].isdigit() else cell


def _padded(kind: Kind[Any], digits: str) -> str:
    length = _FULL_LENGTHS.get(type(kind), {}).get(len(digits))
    full = digits.zfill(length) if length and digits[0] != "0" else ""
    return full if readable(kind, full) else ""


def has_lost_zeros(kind: Kind[Any], cells: Iterable[str]) -> bool:
    lengths = _FULL_LENGTHS.get(type(kind))
    return lengths is not None and any(_padded(kind, _bare(cell)) for cell in set(cells))


def has_kept_zeros(kind: Kind[Any], cells: Iterable[str]) -> bool:
    is_number = type(kind) in _FULL_LENGTHS or isinstance(kind, Account)
    return is_number and any(cell[0] == "0" and cell.isdigit() and cell.strip("0") for cell in cells)


def entity_doubt(name: str) -> str:
    if not _ENTITY.search(name):
        return ""
    return "This looks like a business, trust or estate, and not a person. Correct or confirm it."


def _day_first(cell: str) -> date | None:
    """The date of a cell that can only be read day first."""
    found = _NUMERIC_DATE.fullmatch(cell)
    return readable(Date(), f"{found[2]}/{found[1]}/{found[3]}") if found and int(found[1]) > 12 else None


def has_day_first(kind: Kind[Any], cells: Iterable[str]) -> bool:
    return isinstance(kind, Date) and any(map(_day_first, set(cells)))


def _identifier(kind: Kind[Any], traits: SheetTraits, cell: str) -> Repair | None:
    if not (digits := _bare(cell)):
        return Repair(cell, doubt=_LOST_DIGITS) if _SCIENTIFIC.fullmatch(cell) else None
    # A text cell loses nothing, so a short one is a typo; but a ZIP code or routing number is checked further.
    slip = traits.typed and kind.secret and not isinstance(cell, Number)
    if not slip and (full := _padded(kind, digits)):
        zeros = "zero" if len(full) - len(digits) == 1 else "zeros"
        if kind.secret and traits.keeps_zeros and not isinstance(cell, Number):
            why = (
                f"This was too short, so it was given the leading {zeros}. But the sheet keeps its other "
                "zeros, so a digit may be missing instead. Correct or confirm it."
            )
            return Repair(full, doubt=why)
        return Repair(full, f"Restored the leading {zeros} that a spreadsheet dropped.")
    return Repair(digits)


def _tin(kind: Tin, traits: SheetTraits, cell: str) -> Repair | None:
    if len(cell) == 11 and cell[0].isdigit() and cell[3] == "-":
        return None
    if _MASKED.fullmatch(cell):
        return Repair(cell, doubt=_IS_MASKED)
    if _LIKE_AN_EIN.fullmatch(cell):
        return Repair(cell, doubt="This is written like an EIN, and not an SSN. Correct or confirm it.")
    return _identifier(kind, traits, cell)


def _postal_code(cell: str) -> Repair:
    text = without_point(cell)
    if len(text) < 5 and text.isdigit() and (isinstance(cell, Number) or text != cell):
        return Repair(text, "The spreadsheet treated this as a number, so it may have lost a leading zero.")
    return Repair(text)


def _name(kind: Name, of_person: bool, cell: str) -> Repair | None:
    if "-" in cell and SSN_SHAPE.search(cell):
        why = "This cell held an SSN, so the row's cells may be mixed up. Type the name."
        return Repair(SSN_SHAPE.sub(r"XXX-XX-\1", cell), doubt=why)
    doubt = TWO_LINES if "\n" in cell else kind.doubt(cell) or (entity_doubt(cell) if of_person else "")
    return Repair(" ".join(cell.split()), doubt=doubt) if doubt else None


def _text(cell: str) -> Repair | None:
    return Repair(without_point(cell)) if cell[-1] == "0" else None


def _account(traits: SheetTraits, keeps_zeros: bool, cell: str) -> Repair | None:
    if not (digits := _bare(cell)):
        if _SCIENTIFIC.fullmatch(cell):
            return Repair(cell, doubt=_LOST_DIGITS)
        if isinstance(cell, Day | Number):
            doubt = "The spreadsheet took this account number for a date or an amount. Type it again from a check."
            return Repair(cell, doubt=doubt)
        return Repair(cell, doubt=account_fault(cell))
    if len(digits) <= 4 and digits.strip("0") and not isinstance(cell, Number):
        return Repair(
            digits, doubt="This may be only the end of the account number. Compare it with a check."
        )
    if digits[0] == "0" or (traits.typed and not isinstance(cell, Number) and digits == cell):
        return Repair(digits)
    if len(digits) > KEPT_DIGITS and not digits[KEPT_DIGITS:].strip("0"):
        doubt = "A spreadsheet keeps 15 digits and turns the rest to zeros. Compare this number with a check."
        return Repair(digits, doubt=doubt)
    numeric = traits.typed or digits != cell or (traits.drops_zeros and not keeps_zeros)
    return Repair(digits, doubt=MAY_LACK_ZEROS if numeric else "")


def _serial(kind: Date, digits: str) -> Repair:
    day = _SERIAL_START + timedelta(int(digits))
    said = f"The cell is a spreadsheet's day number, read as {long_date(day)}."
    if readable(Date(), f"{digits[0]}/{digits[1:3]}/{digits[3:]}"):
        return Repair(
            kind.format(day), doubt=f"{said} It could be a date without slashes. Correct or confirm it."
        )
    return Repair(kind.format(day), said)


def _date(kind: Date, traits: SheetTraits, cell: str) -> Repair | None:
    if found := _SERIAL.fullmatch(cell):
        return _serial(kind, found[1])
    if not traits.day_first:
        return None
    found = _NUMERIC_DATE.fullmatch(cell)
    if found and _day_first(cell):
        return Repair(
            f"{found[2]}/{found[1]}/{found[3]}",
            "Read day first, since it is not a valid date with the month first.",
        )
    # A spreadsheet that opens day-first text swaps the dates that it can, so its date cells are in doubt too.
    day = readable(kind, cell) if found or isinstance(cell, Day) else None
    if day and day.month != day.day <= 12:
        other = long_date(day.replace(month=day.day, day=day.month))
        doubt = (
            f"The sheet has day-first dates, so this is {long_date(day)} or {other}. Correct or confirm it."
        )
        return Repair(cell, doubt=doubt)
    return None


def _money(cell: str) -> Repair | None:
    if "+" in cell and (found := _SCIENTIFIC.fullmatch(cell)):
        doubt = f"The spreadsheet wrote this as {cell}, and may have rounded it. Correct or confirm it."
        shows_dollars = len(found[2] or "") >= int(found[3])
        return Repair(f"{Decimal(cell.replace(',', '.')):f}", doubt="" if shows_dollars else doubt)
    return Repair("0") if cell[0] == "$" and _ACCOUNTING_ZERO.fullmatch(cell) else None


def repairer(field: Field, traits: SheetTraits, cells: Iterable[str]) -> Repairer:
    """What to do to each filled cell of a column."""
    kind = field.kind
    if isinstance(kind, Tin):
        return partial(_tin, kind, traits)
    if isinstance(kind, Name):
        return partial(_name, kind, field.name in ("first_name", "last_name"))
    if field.name.endswith("postal_code"):
        return _postal_code
    if isinstance(kind, Account):
        return partial(_account, traits, any(cell[:1] == "0" and cell.isdigit() for cell in cells))
    if isinstance(kind, Ein | Zip | Routing | Pin | Phone | Digits):
        return partial(_identifier, kind, traits)
    if isinstance(kind, Date):
        return partial(_date, kind, traits)
    return _money if isinstance(kind, Dollars | Cents) else _text
