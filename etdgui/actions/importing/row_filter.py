"""Telling a client's row from a total, a note or another header."""

import re
from collections.abc import Sequence

from etdgui.actions.importing.header_words import CLIENT_ID, OF_CLIENT, compound_of
from etdgui.formats.sheets.cells import NOTHING, Row, fault
from etdgui.formats.sheets.tables import Table, is_totals_label
from etdgui.model.edition import Edition
from etdgui.model.findings import Finding, error, warning
from etdgui.model.kinds import Cents, Dollars, Integer, Tin

_UNFILLED = NOTHING | {"", "$", "($)", "USD"}  # a row of units says nothing either
_SEVEN_DIGITS = re.compile(r"(?:\D*\d){7}")
_MISALIGNED = (
    "This row has more cells than the header, so its values may be in the wrong columns. "
    'Put quotation marks (") around a value that holds the separator, and import it again.'
)


class RowFilter:
    """It is given a table's rows in their order."""

    def __init__(self, edition: Edition, table: Table, mapping: Sequence[str]) -> None:
        self._table = table
        self._mapping = ["" if name.startswith(OF_CLIENT) else name for name in mapping]
        kinds = {
            index: edition.fields[name].kind for index, name in enumerate(mapping) if name in edition.fields
        }
        self._fields = len(kinds)
        self._tins = [index for index, kind in kinds.items() if isinstance(kind, Tin)]
        self._figures = {
            index for index, kind in kinds.items() if isinstance(kind, Dollars | Cents | Integer)
        }
        # As the sheet has it, where two rows were made into one.
        own = next((row for row in table.sheet.rows if row.number >= table.header.number > 0), table.header)
        self._header = [cell.casefold() for cell in own.cells]
        self._words = frozenset(self._header) - {""}
        self._other_header = 0  # the number of the row from which on the columns differ

    def nobody(self, row: Row) -> Finding | None:
        """Why a row is not a taxpayer's. A row with anything like a TIN always is one."""
        cells = row.cells
        for index in self._tins:
            if _SEVEN_DIGITS.match(cells[index]):
                return None
        if self._is_header(row):
            return warning("header", "", "Skipped: this row is another header.")
        mapped = [index for index, name in enumerate(self._mapping) if name and cells[index] not in _UNFILLED]
        words = [cells[index] for index in mapped if index not in self._figures]
        named = [word for word in words if any(map(str.isalpha, word)) and not fault(word)]
        labeled = len(named) <= 1 + (len(mapped) > len(words)) and any(map(is_totals_label, named or cells))
        if labeled or (mapped and not words):
            return warning("totals", "", "Skipped: this is a totals line.")
        if not mapped or (len(mapped) == 1 < self._fields and self._is_note(mapped[0], words[0])):
            return warning("no-taxpayer", "", "Skipped: this row names no taxpayer.")
        return None

    def _is_header(self, row: Row) -> bool:
        cells = [cell.casefold() for cell in row.cells]
        shared = self._words.intersection(cells)
        if not shared or len(shared) * 2 <= len(set(filter(None, cells))):
            return False
        pairs = zip(cells, self._header, self._mapping, strict=False)
        if len(shared) > 1:
            self._other_header = row.number if any(name and new != old for new, old, name in pairs) else 0
        return True

    def _is_note(self, index: int, text: str) -> bool:
        if not any(map(str.isalnum, text)) or text[0] in "#*(" or ":" in text:
            return True
        target = self._mapping[index]
        return len(text.split()) > (1 if target == CLIENT_ID else 3) and not compound_of(target)

    def shifted(self, row: Row) -> Finding | None:
        """Why a taxpayer's values may be in the wrong columns."""
        if self._other_header:
            message = (
                f"Skipped: row {self._other_header} starts a table with other columns. "
                "Move that table to a sheet of its own, and import that."
            )
            return error("other-table", "", message)
        return error("misaligned", "", _MISALIGNED) if row.number in self._table.misaligned else None
