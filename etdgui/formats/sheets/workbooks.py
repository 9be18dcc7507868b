"""XLSX, ODS and XLS."""

import io
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from etdgui.formats.sheets.cells import (
    DAMAGED,
    LONGEST_CELL,
    NO_SHEET,
    PASSWORD,
    REMEMBERED,
    Row,
    Sheet,
    as_text,
    check_size,
    too_long,
)
from etdgui.formats.sheets.packages import SheetNotes, sheet_notes, without_durations
from etdgui.model.errors import EtdError
from etdgui.model.runtime.progress import Progress

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # a protected XLSX is wrapped like an XLS


def _rows(values: Iterable[Sequence[object]], height: int, progress: Progress) -> list[Row]:
    rows, text_of = [], lru_cache(REMEMBERED, typed=True)(as_text)
    for number, record in enumerate(values, 1):
        if number % 500 == 0:
            progress("Reading", number, height + 1)
        cells = list(map(text_of, record))
        if any(cells):
            if max(map(len, cells)) > LONGEST_CELL:
                raise too_long(number)
            rows.append(Row(number, cells))
    return rows


def _values(sheet: Any, notes: SheetNotes) -> list[list[object]]:
    """A worksheet's cells from A1 on. A formula without a value may lie beyond those that calamine sees."""
    from python_calamine import CellError

    rows: list[list[object]] = sheet.to_python(skip_empty_area=False, preserve_errors=True)
    for row in rows:
        if CellError in map(type, row):
            row[:] = [cell.value if isinstance(cell, CellError) else cell for cell in row]
    for number, faults in notes.faults.items():
        rows += ([] for _ in range(number - len(rows)))
        row = rows[number - 1]
        row += [""] * (max(faults) - len(row))
        for column, text in faults.items():
            row[column - 1] = text
    return rows


def read_zipped(data: bytes, progress: Progress) -> list[Sheet]:
    all_notes = sheet_notes(data, progress)
    try:
        return _worksheets(data, all_notes, progress)
    except OverflowError:  # a duration too long for Python; as a number, its own field can judge it
        data = without_durations(data)
    try:
        return _worksheets(data, all_notes, progress)
    except OverflowError:
        raise EtdError(
            "A cell holds a duration too long to read. Format it as a number or as text."
        ) from None


def _worksheets(data: bytes, all_notes: dict[str, SheetNotes], progress: Progress) -> list[Sheet]:
    import python_calamine as calamine

    sheets, cells = [], 0
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=False)
            notes = all_notes.get(about.name, SheetNotes())
            height, width = (index + 1 for index in sheet.end or (0, 0))
            cells += height * width
            check_size(height, max(width, cells // height // 2))
            rows = _rows(_values(sheet, notes), height, progress)
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append(Sheet(about.name or "Sheet", rows, hidden, frozenset(notes.hidden_rows)))
    except calamine.PasswordError:
        raise EtdError(PASSWORD) from None
    except (calamine.CalamineError, ValueError):
        raise EtdError(DAMAGED) from None
    except BaseException as problem:
        if type(problem).__name__ != "PanicException":  # the library's own, with no importable name
            raise
        raise EtdError(DAMAGED) from None
    return sheets


def _xls_value(cell: Any, date_mode: int) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_900_000:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    return cell.value


def read_xls(data: bytes, progress: Progress) -> list[Sheet]:
    """xlrd reads these, because calamine says nothing of hidden rows."""
    import xlrd

    if _ENCRYPTED in data:
        raise EtdError(PASSWORD)
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
        )
    except Exception as problem:  # on damaged bytes it raises nearly anything
        said = str(problem)
        cause = PASSWORD if "encrypted" in said else NO_SHEET if "find workbook" in said else DAMAGED
        raise EtdError(cause) from None
    sheets = []
    for sheet in book.sheets():
        values = ([_xls_value(cell, book.datemode) for cell in row] for row in sheet.get_rows())
        rows = _rows(values, sheet.nrows, progress)
        hidden_rows = frozenset(index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden)
        sheets.append(Sheet(sheet.name or "Sheet", rows, bool(sheet.visibility), hidden_rows))
    return sheets
