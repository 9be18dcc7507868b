"""Finding the header among a sheet's rows."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from etdgui.formats.sheets.cells import Row, Sheet

HEADER_WITHIN = 100  # rows that are not empty

_TOTALS = re.compile(r"(?i)(?:grand |sub-? ?)?(?:totals?|sum|count|average)\b.{0,40}|.{1,30} totals?:?")


class Table(NamedTuple):
    sheet: Sheet
    header: Row
    rows: list[Row]  # those below the header, each at least as wide as it
    misaligned: frozenset[int]  # the numbers of rows with too many separators, whose cells may have shifted


def column_letter(index: int) -> str:
    """A column's name in a spreadsheet, from 0."""
    more, last = divmod(index, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + last)


def is_totals_label(cell: str) -> bool:
    return bool(_TOTALS.fullmatch(cell))


def _widened(row: Row, width: int) -> Row:
    return Row(row.number, row.cells + [""] * (width - len(row.cells)))


def table_at(sheet: Sheet, index: int | None) -> Table:
    """The table whose header is the sheet's row of that index. Without one, the header is an empty row 0."""
    if index is None:
        header, rows = Row(0, [""] * max(len(row.cells) for row in sheet.rows)), sheet.rows
    else:
        header, rows = sheet.rows[index], sheet.rows[index + 1 :]
    if sheet.typed:
        header = _widened(header, max((len(row.cells) for row in rows), default=0))
    width = len(header.cells)
    misaligned: frozenset[int] = frozenset()
    if rows and not sheet.typed:
        usual = max(width, Counter(len(row.cells) for row in rows).most_common(1)[0][0])
        misaligned = frozenset(row.number for row in rows if len(row.cells) > usual or any(row.cells[width:]))
    rows = [row if len(row.cells) >= width else _widened(row, width) for row in rows]
    return Table(sheet, header, rows, misaligned)


def find_table(sheet: Sheet, known: Callable[[str], object]) -> Table | None:
    """The table under the first of the rows with the most `known` words. None if no row has any."""
    scores = [len({cell for cell in row.cells if cell and known(cell)}) for row in sheet.rows[:HEADER_WITHIN]]
    return table_at(sheet, scores.index(max(scores))) if any(scores) else None
