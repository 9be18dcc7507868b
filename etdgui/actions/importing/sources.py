"""What an import starts from: a sheet, or a transmission file."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from etdgui.actions.codecs import find_reader
from etdgui.actions.desk import Desk
from etdgui.actions.importing.columns import Columns, conflict
from etdgui.actions.importing.entries import Batch, Entry
from etdgui.actions.importing.reading import read_table
from etdgui.formats.sheets import Sheet, Table, find_table, header_at, read_sheets, table_at
from etdgui.formats.sheets.tables import HEADER_WITHIN, has_figure
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding
from etdgui.model.kinds.base import simplified

_TOP = 1000  # rows


class Candidate(NamedTuple):
    """A worksheet in which a header was found."""

    table: Table
    mapping: list[str]
    rank: tuple[int, ...]  # the higher, the likelier it is the client list


def transmitted(desk: Desk, data: bytes) -> list[Batch] | None:
    """The filings in a transmission file. None for any other file."""
    reader = find_reader(data)
    if reader is None:
        return None
    if reader.is_acknowledgement(data):
        raise EtdError("This is an acknowledgement, and holds no filings. Apply it with `etd ack`.")
    batches: dict[Edition, Batch] = {}
    for draft in reader.drafts(data, desk.catalog):
        edition = desk.catalog.edition(draft.form, draft.year)
        entry = Entry(values=draft.values, findings=list(draft.findings), record=draft.record)
        batches.setdefault(edition, Batch(edition, [])).entries.append(entry)
    return list(batches.values())


def candidates(sheets: Sequence[Sheet], columns: Columns) -> list[Candidate]:
    """The likeliest first."""
    found, lacks = [], None
    for sheet in sheets:
        table = find_table(sheet, columns.knows)
        if table is None:
            continue
        try:
            mapping = columns.propose(table)
        except EtdError as problem:  # a column that was named may be on another worksheet
            lacks = problem
            continue
        known = len(set(filter(None, mapping)))
        if known > 1 or sum(map(bool, table.header.cells)) == known:
            this_year = (
                str(columns.edition.year) in sheet.name and columns.edition.definition.key[0] in mapping
            )
            rank = (bool(table.rows), not sheet.hidden, this_year, known)
            found.append(Candidate(table, mapping, rank))
    if lacks and not found:
        raise lacks
    return sorted(found, key=lambda each: each.rank, reverse=True)


def abridged(sheet: Sheet) -> Sheet:
    """Enough of a worksheet to choose its columns by: its top, and a filled cell of each column."""
    rows = sheet.rows[:_TOP]
    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    for row in sheet.rows[_TOP:]:
        if more := set(compress(range(len(row.cells)), row.cells)) - filled:
            filled |= more
            rows.append(row)
    return sheet._replace(rows=rows)


def likeliest_edition(
    desk: Desk, sheets: Sequence[Sheet], name: str, in_use: Mapping[tuple[str, int], int]
) -> Edition:
    """A proposal for the import screen: by the columns, then the file's name, then what the office has most of."""
    tops = [sheet._replace(rows=sheet.rows[: HEADER_WITHIN + 1]) for sheet in sheets]

    def fit(edition: Edition) -> tuple[int, bool, bool, bool, int]:
        found = candidates(tops, Columns(desk, edition))
        known = len(set(filter(None, found[0].mapping))) if found else 0
        named = (edition.form in simplified(name), str(edition.year) in name)
        latest = edition.year == desk.catalog.years(edition.form)[0]
        return (
            known,
            *named,
            not edition.retired,
            in_use.get((edition.form, edition.year), 0) if latest else -1,
        )

    return max(desk.catalog.editions(), key=fit)


def passed_over(found: Sequence[Candidate], chosen: Table) -> list[Finding]:
    """A warning for each other worksheet that looks like a client list."""
    return [
        Finding(
            "other-worksheet",
            "warning",
            "",
            f"The worksheet {other.sheet.name!r} has {len(other.rows):,} row{'s' * (len(other.rows) > 1)} too, "
            f"and is not imported. Only {chosen.sheet.name!r} is.",
            row=other.header.number,
        )
        for other, _, _ in found
        if other.sheet is not chosen.sheet and other.rows
    ]


def _named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    if chosen := [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]:
        return chosen
    names = ", ".join(repr(sheet.name) for sheet in sheets if sheet.name) or "none: it is a text file"
    raise EtdError(f"There is no worksheet {name!r} with any cells. The file has {names}.")


def likeliest_header(sheet: Sheet) -> int:
    """Where no header is known: the number of the first of the fullest rows, or 0 if that is a client's."""
    row = max(sheet.rows[:HEADER_WITHIN], key=lambda row: sum(map(bool, row.cells)))
    return 0 if has_figure(row) else row.number


def table_under(sheet: Sheet, number: int, columns: Columns) -> Table:
    """The table whose header has that row number. With 0, all rows are clients."""
    if not number:
        return table_at(sheet, None)
    index = next((index for index, row in enumerate(sheet.rows) if row.number == number), None)
    if index is None:
        raise EtdError(f"Row {number} is empty, so it cannot be the header.")
    return table_at(sheet, index, header_at(sheet, index, columns.knows))


def sheet_batch(
    desk: Desk,
    edition: Edition,
    data: bytes,
    worksheet: str = "",
    given: Mapping[str, str] | None = None,
    header_row: int | None = None,
) -> tuple[Batch, list[str], list[str]]:
    """Read a sheet without asking anything. It gives the headers and their mapping too."""
    sheets = read_sheets(data, desk.progress)
    sheets, columns = _named(sheets, worksheet) if worksheet else sheets, Columns(desk, edition, given)
    if header_row is None:
        found = candidates(sheets, columns)
    elif len(sheets) > 1:
        raise EtdError("The workbook has several worksheets. Say with --sheet which has that header row.")
    else:
        table = table_under(sheets[0], header_row, columns)
        found = [Candidate(table, columns.propose(table), ())]
    if not found:
        raise EtdError(
            f"No row of this file has headers of {edition.label}, such as SSN and Last name. "
            "Add them (`etd template` writes them all), or name the columns with --map "
            "(and, where there is no header, --header-row 0)."
        )
    table, mapping, rank = found[0]
    if len(rivals := [repr(each.table.sheet.name) for each in found if each.rank == rank]) > 1:
        raise EtdError(f"The worksheets {' and '.join(rivals)} look alike. Choose one with --sheet.")
    if any(mapping) and (problem := conflict(edition, mapping)):
        raise EtdError(f"{problem} --map takes a column's letter too: 'C=' leaves column C out.")
    batch = read_table(edition, table, mapping, desk.progress)
    batch.findings += passed_over(found, table)
    return batch, table.header.cells, mapping
