"""From a table's rows to entries."""

from collections.abc import Iterator, Sequence

from etdgui.actions.importing import mending
from etdgui.actions.importing.columns import CLIENT_ID, COMPOUNDS, NOT_IMPORTED, compound_of, conflict
from etdgui.actions.importing.compounds import split_names, split_place
from etdgui.actions.importing.entries import Batch, Entry
from etdgui.formats.sheets import Row, Table, column_letter, fault, is_totals_label
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding, error, warning
from etdgui.model.kinds import Cents, Dollars, Integer, Tin
from etdgui.model.progress import Progress, tracked

_NOTHING = frozenset({"N/A", "n/a", "N/a", "NULL", "NaN", "nan", "-", "--", "–", "—", "\\N"})
_UNFILLED = _NOTHING | {"", "$", "($)", "USD"}  # a row of units says nothing either
_MISALIGNED = (
    "This row has more cells than the header, so its values may stand in the wrong columns. "
    'Put quotation marks (") around a value that holds the separator, and import it again.'
)


class _Reader:
    def __init__(self, edition: Edition, table: Table, mapping: Sequence[str]) -> None:
        self.edition, self.table, self.mapping = edition, table, mapping
        fields = edition.fields
        self.plain = [(index, name) for index, name in enumerate(mapping) if name in fields]
        self.compounds = [
            (index, *found) for index, name in enumerate(mapping) if (found := compound_of(name))
        ]
        self.client_column = mapping.index(CLIENT_ID) if CLIENT_ID in mapping else None
        self.tin_columns = [index for index, name in self.plain if isinstance(fields[name].kind, Tin)]
        self.figures = {
            i for i, name in self.plain if isinstance(fields[name].kind, Dollars | Cents | Integer)
        }
        self.blanked: set[str] = set()
        habits = mending.Habits(table.sheet.typed)
        for index, name in self.plain:
            habits.drops_zeros |= mending.has_lost_zeros(fields[name].kind, self._column(index))
            habits.day_first |= mending.has_day_first(fields[name].kind, self._column(index))
        self.menders = {
            name: mending.mender(fields[name].kind, habits, self._column(index)) for index, name in self.plain
        }

    def _column(self, index: int) -> Iterator[str]:
        return filter(None, (row.cells[index] for row in self.table.rows))

    def _no_taxpayer(self, row: Row) -> Finding | None:
        """Why a row is about nobody. One with anything like a TIN is always somebody."""
        cells = row.cells
        if any(sum(map(str.isdigit, cells[index])) >= 7 for index in self.tin_columns):
            return None
        if [cell.casefold() for cell in cells] == [cell.casefold() for cell in self.table.header.cells]:
            return warning("header", "", "Skipped: this row repeats the header.")
        mapped = [index for index, name in enumerate(self.mapping) if name and cells[index] not in _UNFILLED]
        words = [cells[index] for index in mapped if index not in self.figures]
        named = [word for word in words if any(map(str.isalpha, word)) and not fault(word)]
        if (mapped and not words) or (
            len(named) <= 1 + (len(mapped) > len(words)) and _labelled(cells, named)
        ):
            return warning("totals", "", "Skipped: this is a totals line.")
        if not mapped or (len(mapped) == 1 < len(self.plain) and self._is_note(mapped[0], words[0])):
            return warning("no-taxpayer", "", "Skipped: this row names no taxpayer.")
        return None

    def _is_note(self, index: int, text: str) -> bool:
        if not any(map(str.isalnum, text)) or text[0] in "#*(" or ":" in text:
            return True
        return len(text.split()) > (1 if index == self.client_column else 3) and not compound_of(
            self.mapping[index]
        )

    def _put(self, entry: Entry, name: str, cell: str) -> None:
        if cell in _NOTHING:
            self.blanked.add(cell)
            cell = ""
        elif cell[0] in "#=E" and (why := fault(cell)):
            entry.doubts[name] = why
        elif (mend := self.menders.get(name)) and (mended := mend(cell)):
            cell = mended.text
            if mended.doubt:
                entry.doubts[name] = mended.doubt
            if mended.remark:
                entry.remarks[name] = mended.remark
        entry.values[name] = str(cell)

    def _put_names(self, entry: Entry, prefix: str, cell: str) -> None:
        people, unclear = split_names(cell)
        prefixes = (
            [prefix, "spouse_"] if not prefix and "spouse_last_name" in self.edition.fields else [prefix]
        )
        if len(people) > len(prefixes):
            entry.doubts[prefix + "last_name"] = (
                "The cell names two people, and this form is for one. Check it."
            )
        for whose, person in zip(prefixes, people, strict=False):
            self._fill(entry, whose, "whole_name", person)
            if unclear:
                entry.remarks[whose + "last_name"] = (
                    f"The last name was taken to be {person.last}. Check it: the agency matches by it."
                )

    def _fill(self, entry: Entry, prefix: str, kind: str, texts: Sequence[str]) -> None:
        """A column of the part's own comes first."""
        for part, text in zip(COMPOUNDS[kind], texts, strict=True):
            if prefix + part in self.edition.fields and not entry.values.get(prefix + part):
                entry.values[prefix + part] = text

    def _put_compound(self, entry: Entry, prefix: str, kind: str, cell: str) -> None:
        first = prefix + COMPOUNDS[kind][0]
        if why := fault(cell):
            entry.doubts[first] = why
        elif kind == "whole_name":
            self._put_names(entry, prefix, cell)
        elif kind == "whole_place":
            self._fill(entry, prefix, kind, split_place(cell))
        elif cell and entry.values.get(first):
            entry.values[first] += f" {cell}"

    def entry(self, row: Row) -> Entry:
        cells = row.cells
        entry = Entry(row.number, refusal=self._no_taxpayer(row))
        if entry.refusal:
            return entry
        for index, name in self.plain:
            if cell := cells[index]:
                self._put(entry, name, cell)
            else:
                entry.values[name] = ""
        for index, prefix, kind in self.compounds:
            self._put_compound(entry, prefix, kind, "" if cells[index] in _NOTHING else cells[index])
        if self.client_column is not None and (cell := cells[self.client_column]) not in _NOTHING:
            entry.client_id = "" if fault(cell) else " ".join(cell.split())
        if row.number in self.table.misaligned:
            entry.refusal = error("misaligned", "", _MISALIGNED)
        return entry

    def notes(self) -> Iterator[Finding]:
        header = self.table.header
        for index, title in enumerate(header.cells):
            if not self.mapping[index] and not title.endswith(NOT_IMPORTED) and any(self._column(index)):
                # A sheet without a header has a client's data here.
                shown = f" ({' '.join(title.split())[:40]})" if title and _digits(title) < 5 else ""
                message = f"Column {column_letter(index)}{shown} is not imported: it is mapped to no field."
                yield Finding("ignored-column", "warning", "", message, row=header.number)
        if self.blanked:
            message = f"Cells with only {' or '.join(sorted(self.blanked))} are read as empty."
            yield Finding("read-as-empty", "warning", "", message, row=header.number)
        for row in self.table.sheet.rows[: -len(self.table.rows) - 1]:
            if any(mending.readable(Tin(), cell) for cell in row.cells) and sum(map(bool, row.cells)) > 2:
                message = "This row is not imported, since it stands above the header. Move it below."
                yield Finding("above-header", "error", "", message, row=row.number)


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _labelled(cells: Sequence[str], named: Sequence[str]) -> bool:
    """Whether a row says that it is a total: where a name would stand, or else in any cell."""
    return any(map(is_totals_label, named or cells))


def read_table(edition: Edition, table: Table, mapping: Sequence[str], progress: Progress) -> Batch:
    if problem := conflict(edition, mapping):
        raise EtdError(problem)
    reader = _Reader(edition, table, mapping)
    entries = [reader.entry(row) for row in tracked(table.rows, "Reading", progress, every=500)]
    return Batch(edition, entries, list(reader.notes()))
