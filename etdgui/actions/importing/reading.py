"""From a table's rows to entries."""

import re
from collections.abc import Iterator, Sequence
from operator import itemgetter

from etdgui.actions.estimating import worksheets
from etdgui.actions.importing import client_cells, combined_cells, repairs
from etdgui.actions.importing.columns import NOT_IMPORTED, conflict
from etdgui.actions.importing.entries import EditionRows, ImportRow
from etdgui.actions.importing.header_words import (
    CLIENT_ID,
    COMPOUNDS,
    CONTACTS,
    OF_CLIENT,
    compound_of,
    header_word,
    is_next_years,
    usual,
)
from etdgui.actions.importing.row_filter import RowFilter
from etdgui.formats.sheets.cells import NOTHING, Row, fault
from etdgui.formats.sheets.tables import Table, column_letter
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding, warning
from etdgui.model.kinds import Cents, CountryName, Dollars, State, Tin
from etdgui.model.kinds.places import UNITED_STATES
from etdgui.model.runtime.progress import Progress, tracked

_ZEROS = re.compile(r"0[-0/.]*")
_COUNTRY, _STATE = CountryName(), State()
_ABROAD = {"state": "province", "zip": "postal_code"}
_TWO_PEOPLE = "The cell names two people, and only one belongs here. Correct or confirm it."
_HIDDEN = "This row is hidden or filtered out in the workbook. Confirm that the client belongs in the list."
_SHORT = (
    "This row has fewer cells than the others, so the file may be cut off here. Correct or confirm the value."
)
_ONLY_FOR_CONTACT = (*CONTACTS, "preparer")  # a doubt about these holds nothing


class _Reader:
    def __init__(self, edition: Edition, table: Table, mapping: Sequence[str], progress: Progress) -> None:
        self.edition, self.table, self.mapping = edition, table, mapping
        self.fields = fields = edition.fields
        self._cells = [row.cells for row in table.rows]
        self.row_filter = RowFilter(edition, table, mapping)
        self.plain = {name: index for index, name in enumerate(mapping) if name in fields}
        titles = table.header.cells
        self.contacts = {
            name: sorted(
                (index for index, each in enumerate(mapping) if each == name),
                key=lambda index: usual(edition, header_word(titles[index])).rank,
            )
            for name in CONTACTS
            if mapping.count(name) > 1
        }
        self.of_client = {name: index for index, name in enumerate(mapping) if name.startswith(OF_CLIENT)}
        self.yearless = [
            name
            for name, index in self.plain.items()
            if is_next_years(name) and str(edition.year + 1) not in titles[index]
        ]
        self.whom = "last_name" if "last_name" in fields else edition.definition.key[0]
        found = ((compound_of(name), index) for index, name in enumerate(mapping))
        # A spouse's own column comes before a couple's name.
        self.compounds = sorted(((*compound, index) for compound, index in found if compound), reverse=True)
        self.client_column = mapping.index(CLIENT_ID) if CLIENT_ID in mapping else None
        self.joint = "spouse_last_name" in fields
        parts = (
            [self.plain[each.name] for each in section.fields if each.name in self.plain]
            for section in edition.definition.sections
            if section.optional and not any(isinstance(each.kind, Dollars | Cents) for each in section.fields)
        )
        # The columns of each optional section that has a cell of zeros.
        self.optional_parts = [
            part for part in parts if any(any(map(_ZEROS.fullmatch, self._column(index))) for index in part)
        ]
        self.texts: dict[str, str] = {}  # a city or an amount that many rows have is held once
        self.empties: dict[tuple[str, ...], tuple[str, ...]] = {}
        self.blanked: set[str] = set()
        self.answer_columns = worksheets.sheet_columns(edition, table.header.cells)
        self.estimated = worksheets.estimated_field(edition)
        traits = repairs.SheetTraits(table.sheet.typed)
        for name, index in self.plain.items():
            progress("Reading", 0, 0)
            traits.drops_zeros |= repairs.has_lost_zeros(fields[name].kind, self._column(index))
            traits.keeps_zeros |= repairs.has_kept_zeros(fields[name].kind, self._column(index))
            traits.day_first |= repairs.has_day_first(fields[name].kind, self._column(index))
        self.repairers = {
            name: repairs.repairer(
                field, traits, self._column(self.plain[name]) if name in self.plain else ()
            )
            for name, field in fields.items()
        }

    def _column(self, index: int) -> Iterator[str]:
        return filter(None, map(itemgetter(index), self._cells))

    def _without_placeholders(self, cells: list[str]) -> list[str]:
        """Exports and lookups put zeros where there is no spouse or no bank. Null can be a last name."""
        empty: list[int] = []
        if not NOTHING.isdisjoint(cells):
            empty += (
                index
                for index, name in enumerate(self.mapping)
                if name and cells[index] in NOTHING and not (name == "last_name" and cells[index].isalpha())
            )
        for part in self.optional_parts:
            filled = [index for index in part if cells[index] and index not in empty]
            if filled and all(_ZEROS.fullmatch(cells[index]) for index in filled):
                empty += filled
        if not empty:
            return cells
        self.blanked.update(cells[index] for index in empty)
        return ["" if index in empty else cell for index, cell in enumerate(cells)]

    def _columns(self, cells: list[str]) -> dict[str, int]:
        """One column often serves for state and province, and one for ZIP code and postal code."""
        plain, moves = self.plain, {}
        country = cells[plain["country"]] if "country" in plain else ""
        if country and repairs.readable(_COUNTRY, country) not in (UNITED_STATES, None):
            moves = {home: abroad for home, abroad in _ABROAD.items() if abroad in self.fields}
            # Beside a state of the US, it may as well be the country that is wrong.
            if not ("state" in plain and repairs.readable(_STATE, cells[plain["state"]])):
                plain = {name: at for name, at in plain.items() if cells[at] or name not in moves.values()}
        elif "zip" not in plain and "state" in plain and cells[plain["state"]]:
            moves = {"postal_code": "zip"}
        elif "state" not in plain and "zip" in plain and cells[plain["zip"]]:
            moves = {"province": "state"}
        moves = {old: new for old, new in moves.items() if new not in plain}
        return {moves.get(name, name): index for name, index in plain.items()} if moves else plain

    def _put(self, entry: ImportRow, name: str, cell: str) -> None:
        if cell[0] in "#=E" and (why := fault(cell)):
            if name in _ONLY_FOR_CONTACT:
                entry.findings.append(warning("cell-error", name, why))
                entry.values.pop(name, None)
                return
            entry.doubts[name] = why
        elif repair := self.repairers[name](cell):
            cell = repair.text
            if repair.doubt and name not in _ONLY_FOR_CONTACT:
                entry.doubts[name] = repair.doubt
            if repair.remark:
                entry.remarks[name] = repair.remark
        entry.values[name] = self.texts.setdefault(cell := str(cell), cell)

    def _fill(self, entry: ImportRow, prefix: str, kind: str, texts: Sequence[str]) -> None:
        """A column of the part's own comes first."""
        for part, text in zip(COMPOUNDS[kind], texts, strict=True):
            if (name := prefix + part) in self.fields and not entry.values.get(name):
                entry.values[name] = ""
                if text:
                    self._put(entry, name, text)

    def _put_names(self, entry: ImportRow, prefix: str, cell: str) -> None:
        people, unclear, doubt = combined_cells.split_names(cell, may_share=prefix == "spouse_")
        prefixes = ["", "spouse_"] if self.joint and not prefix else [prefix]
        if doubt := _TWO_PEOPLE if len(people) > len(prefixes) else doubt:
            entry.doubts[prefix + "last_name"] = doubt
        elif "\n" in cell:
            entry.doubts[prefix + "last_name"] = repairs.TWO_LINES
        for whose, person in zip(prefixes, people, strict=False):
            if whose != prefix and self._names_spouse(entry):
                continue
            self._fill(entry, whose, "whole_name", person)
            if unclear and entry.values[whose + "last_name"] == person.last:
                entry.remarks[whose + "last_name"] = (
                    f"The last name was taken to be {person.last}. Check it: the agency matches by it."
                )

    @staticmethod
    def _names_spouse(entry: ImportRow) -> bool:
        return bool(entry.values.get("spouse_first_name") and entry.values.get("spouse_last_name"))

    def _put_compound(self, entry: ImportRow, prefix: str, kind: str, cell: str) -> None:
        first = prefix + COMPOUNDS[kind][0]
        if fault(cell):
            self._put(entry, first, cell)
        elif kind == "whole_name":
            self._put_names(entry, prefix, cell)
        elif kind == "whole_place":
            self._fill(entry, prefix, kind, combined_cells.split_place(cell))
        elif cell:
            apartment = f"Apt {cell}" if cell[0].isdigit() and len(cell) <= 5 else cell
            entry.values[first] = f"{entry.values.get(first, '')} {apartment}".strip()

    def _split_couple(self, entry: ImportRow) -> None:
        """Tax programs export "John & Mary" as a first name."""
        values = entry.values
        parts = combined_cells.AND.split(values.get("first_name", "")[:200])
        if len(parts) != 2 or not all(parts) or "first_name" in entry.doubts:
            return
        if not self.joint:
            entry.doubts["first_name"] = _TWO_PEOPLE
            return
        values["first_name"] = ""
        for prefix, part in zip(("", "spouse_"), parts, strict=True):
            for name, text in zip(
                ("first_name", "middle_name"), combined_cells.given_names(part.split()), strict=True
            ):
                if text and not values.get(prefix + name):
                    values[prefix + name] = text

    def _split_initials(self, entry: ImportRow) -> None:
        """Tax programs export "Nell Q." as a first name."""
        values = entry.values
        for name, middle in (("first_name", "middle_name"), ("spouse_first_name", "spouse_middle_name")):
            first, _, initial = values.get(name, "").rpartition(" ")
            if (
                len(first) > 2
                and len(initial.rstrip(".")) == 1
                and middle in self.fields
                and middle not in values
            ):
                values[name], values[middle] = first, initial[0]

    def _choose_contacts(self, entry: ImportRow, cells: list[str]) -> None:
        """Of several phones or email addresses, the form gets the first that is filled, and the notes the rest."""
        for name, indexes in self.contacts.items():
            filled = list(dict.fromkeys(cells[index] for index in indexes if cells[index]))
            if filled:
                self._put(entry, name, filled[0])
            for cell in filled[1:]:
                client_cells.add_note(entry, f"Other {name}: {cell[:200]}")

    def _doubt_row(self, entry: ImportRow, row: Row) -> None:
        for name in self.yearless:
            if entry.values.get(name, "").strip("$0.,- "):
                year = self.edition.year
                why = (
                    f"This would be withdrawn as estimated tax for {year + 1}, and its header does not name "
                    f"that year. Clear it if it was paid for {year}, or confirm it."
                )
                entry.doubts.setdefault(name, why)
        if row.number in self.table.sheet.hidden_rows:
            entry.doubt_row(self.whom, _HIDDEN)
        if length := self.table.short.get(row.number):
            last = self.mapping[length - 1]
            is_held = last in entry.values and last not in _ONLY_FOR_CONTACT
            entry.doubt_row(last if is_held else self.whom, _SHORT)
            for name in self.mapping[length:]:  # a cell that is not there erases nothing
                if not entry.values.get(name):
                    entry.values.pop(name, None)

    def _share_last_name(self, entry: ImportRow) -> None:
        values, name = entry.values, "spouse_last_name"
        if not values.get(name) and (last := values.get("last_name")):
            values[name] = last
            entry.assumed = (name,)
            entry.remarks[name] = f"The sheet has no last name for the spouse, so it is {last} too. Check it."

    def _split_address(self, entry: ImportRow) -> None:
        """Where the state is not given by itself, the city's or the street's cell may hold it."""
        values = entry.values
        if city := values.get("city"):
            parts = combined_cells.split_place(city)
        elif whole := combined_cells.split_address(values.get("street", "")):
            values["street"], parts = whole[0], whole[1:]
        else:
            return
        if parts[1] and not values.get("country"):
            values["city"] = parts[0]
            for name, text in zip(("state", "zip"), parts[1:], strict=True):
                if text and not values.get(name):
                    self._put(entry, name, text)

    def _offer_estimate(self, entry: ImportRow, cells: list[str]) -> None:
        """The empty cells that an estimate fills do not clear it again."""
        values = entry.values
        if self.answer_columns and self.estimated and not values.get(self.estimated.name):
            entry.answers = worksheets.row_answers(self.answer_columns, cells, values.get("state", ""))
        for name in worksheets.FILLED if entry.answers else ():
            if values.get(name) == "":
                del values[name]

    def entry(self, row: Row) -> ImportRow:
        entry = ImportRow(row.number, refusal=self.row_filter.nobody(row))
        if entry.refusal:
            return entry
        cells = self._without_placeholders(row.cells)
        values = entry.values = dict.fromkeys(self.plain, "")
        for name, index in self._columns(cells).items():
            if cell := cells[index]:
                self._put(entry, name, cell)
        self._choose_contacts(entry, cells)
        if "first_name" in self.plain and not values["first_name"].isalpha():
            self._split_couple(entry)
        for prefix, kind, index in self.compounds:
            self._put_compound(entry, prefix, kind, cells[index])
        self._split_initials(entry)
        if values.get("spouse_first_name"):
            self._share_last_name(entry)
        if not values.get("state") and "state" in self.fields:
            self._split_address(entry)
        self._offer_estimate(entry, cells)
        if self.client_column is not None and not fault(cell := cells[self.client_column]):
            entry.client_id = repairs.without_point(" ".join(cell.split()))
        self._doubt_row(entry, row)
        if self.of_client:
            described = {name: cells[index] for name, index in self.of_client.items() if cells[index]}
            client_cells.describe(self.edition, entry, described)
        client_cells.keep_bank_on_file(self.edition, entry)
        entry.refusal = self.row_filter.shifted(row)
        if not entry.refusal:
            client_cells.take_out_entity(self.edition, entry)
        empty = tuple([name for name, text in values.items() if not text])
        entry.empty = self.empties.setdefault(empty, empty)
        entry.values = {name: text for name, text in values.items() if text}
        return entry

    def notes(self) -> Iterator[Finding]:
        header = self.table.header
        for index, title in enumerate(header.cells):
            if index in self.answer_columns.values():
                continue
            if not self.mapping[index] and not title.endswith(NOT_IMPORTED) and any(self._column(index)):
                # A sheet without a header has a client's data here.
                shown = f" ({' '.join(title.split())[:40]})" if title and _digits(title) < 5 else ""
                message = f"Column {column_letter(index)}{shown} is not imported, since it is not mapped to a field."
                yield Finding("ignored-column", "warning", "", message, row=header.number or None)
        if self.blanked:
            message = f"Cells with only {' or '.join(sorted(self.blanked)[:8])} are read as empty."
            yield Finding("read-as-empty", "warning", "", message, row=header.number or None)
        for row in self.table.sheet.rows[: -len(self.table.rows) - 1]:
            if any(repairs.readable(Tin(), cell) for cell in row.cells) and sum(map(bool, row.cells)) > 2:
                message = "This row is not imported, since it is above the header. Move it below the header."
                yield Finding("above-header", "error", "", message, row=row.number)


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def read_table(edition: Edition, table: Table, mapping: Sequence[str], progress: Progress) -> EditionRows:
    if problem := conflict(edition, mapping):
        raise EtdError(problem)
    reader = _Reader(edition, table, mapping, progress)
    entries = [reader.entry(row) for row in tracked(table.rows, "Reading", progress, every=500)]
    return EditionRows(edition, entries, list(reader.notes()))
