"""Laying a row over a filing."""

import re
from typing import Any

from etdgui.actions.importing.entries import Change, ImportRow
from etdgui.actions.importing.header_words import is_next_years
from etdgui.actions.importing.repairs import MAY_LACK_ZEROS, SSN_SHAPE, readable
from etdgui.model.doubts import add_doubt
from etdgui.model.edition import Edition
from etdgui.model.filing import Filing
from etdgui.model.findings import Finding, warning
from etdgui.model.kinds import Ein, Kind, Tin

_NINE_DIGITS = re.compile(r"[0-9]{3}[ .]?[0-9]{2}[ .]?[0-9]{4}")
# Where blank cells erase a spouse or a debit, the first of a group that had a value holds the filing.
_ERASABLE = (("spouse_ssn", "spouse_first_name"), ("account_number",))


def shown(kind: Kind[Any], text: str) -> str:
    """A value as a message may quote it."""
    if not text:
        return "nothing"
    if (value := readable(kind, text)) is not None:
        return kind.mask(value)
    return "an unreadable number" if kind.secret else text


def _same(kind: Kind[Any], old: str, new: str) -> bool:
    """Whether two texts differ only in spelling, as a blank box and "no" do."""
    if old == new:
        return True
    one, other = readable(kind, old), readable(kind, new)
    if (old and one is None) or (new and other is None):
        return False
    return (kind.canonical(one) if old else "") == (kind.canonical(other) if new else "")


def holds_tin(edition: Edition, entry: ImportRow) -> bool:
    """Whether the client ID, which goes into file names, contains a TIN, with or without its leading zeros."""
    if len(entry.client_id) < 7 or len(digits := "".join(filter(str.isdigit, entry.client_id))) < 7:
        return False
    if SSN_SHAPE.search(entry.client_id):
        return True
    texts = (text for name, text in entry.values.items() if isinstance(edition.fields[name].kind, Tin | Ein))
    tins = ("".join(filter(str.isdigit, text)).lstrip("0") for text in texts)
    return any(len(tin) >= 7 and tin in digits for tin in tins)


def could_be_ssn(client_id: str) -> bool:
    return bool(_NINE_DIGITS.fullmatch(client_id) and readable(Tin(), client_id.replace(".", "")))


def cells_of(edition: Edition, entry: ImportRow) -> dict[str, str]:
    """What a filing remembers of its row. PINs are kept in the signature alone."""
    signing = edition.signing_fields
    return {name: text for name, text in entry.values.items() if text and name not in signing}


def differences(edition: Edition, filing: Filing, entry: ImportRow) -> list[Change]:
    changes = []
    for name, new in entry.stated.items():
        old = filing.values.get(name, "")
        if old == new or (not new and name == edition.definition.key[0]) or (old and name in entry.assumed):
            continue
        field = edition.fields[name]
        lost_zeros = entry.doubts.get(name) == MAY_LACK_ZEROS and old.lstrip("0") == new
        if not lost_zeros and not _same(field.kind, old.strip(), new):
            changes.append(Change(name, field.column, shown(field.kind, old), shown(field.kind, new)))
    return changes


def is_stale(edition: Edition, filing: Filing, entry: ImportRow, name: str) -> bool:
    """Whether a cell is as it was at the last import, and so overrides nothing."""
    if not filing.imported or name in edition.signing_fields:
        return False
    return _same(edition.fields[name].kind, filing.imported.get(name, ""), entry.values.get(name, ""))


def kept_correction(change: Change) -> Finding:
    message = (
        f"{change.label} stays {change.before}, as it was corrected. The sheet still has {change.after}."
    )
    return warning("correction-kept", change.field, message)


def _replace(notes: dict[str, str], name: str, text: str | None) -> None:
    if text:
        notes[name] = text
    else:
        notes.pop(name, None)


def _doubt_erasures(filing: Filing, entry: ImportRow, changes: list[Change]) -> None:
    erased = {each.field: each for each in changes if not entry.values.get(each.field)}
    for group in (*_ERASABLE, tuple(filter(is_next_years, erased))):
        if change := next((erased[name] for name in group if name in erased), None):
            why = f"The sheet erased this, which was {change.before}. Confirm the change, or undo the import."
            add_doubt(filing, change.field, why)


def _release(edition: Edition, filing: Filing, entry: ImportRow) -> None:
    """A value loses its doubt when a sheet gives it without one. A TIN may be in doubt for another row's sake."""
    for name in (filing.doubts.keys() & entry.values.keys()) - entry.doubts.keys():
        text = entry.values[name]
        is_old_tin = name == edition.definition.key[0] and filing.imported.get(name, text) == text
        if text and not is_old_tin and _same(edition.fields[name].kind, filing.values.get(name, ""), text):
            del filing.doubts[name]


def merge(edition: Edition, filing: Filing, entry: ImportRow, changes: list[Change]) -> list[Finding]:
    """Change the filing, and warn of each correction that this overwrites.

    A value that someone has confirmed is not doubted again.
    """
    findings = []
    _release(edition, filing, entry)
    for name, label, before, after in changes:
        _replace(filing.values, name, entry.values.get(name))
        _replace(filing.doubts, name, entry.doubts.get(name))
        _replace(filing.remarks, name, entry.remarks.get(name))
        if name in filing.edited:
            filing.edited.remove(name)
            message = (
                f"{label} was changed to {before} in the editor. The import overwrites that with {after}."
            )
            findings.append(warning("overwritten", name, message))
    _doubt_erasures(filing, entry, changes)
    for name in entry.row_doubts if changes else ():
        add_doubt(filing, name, entry.doubts[name])
    return findings


def remember_cells(edition: Edition, filing: Filing, entry: ImportRow) -> None:
    names = entry.stated.keys() - edition.signing_fields
    for name in [each for each in names if not is_stale(edition, filing, entry, each)]:
        _replace(filing.imported, name, entry.values.get(name))
