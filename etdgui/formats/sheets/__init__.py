"""Spreadsheets: reading CSV, TSV, XLSX, XLS and ODS as text, and writing CSV and XLSX that run no formula."""

from etdgui.formats.sheets.cells import Day, Number, Row, Sheet, fault
from etdgui.formats.sheets.reading import read_sheets
from etdgui.formats.sheets.tables import (
    Table,
    column_letter,
    find_table,
    header_at,
    is_totals_label,
    table_at,
)
from etdgui.formats.sheets.writing import Page, csv_bytes, xlsx_bytes

__all__ = [
    "Day",
    "Number",
    "Page",
    "Row",
    "Sheet",
    "Table",
    "column_letter",
    "csv_bytes",
    "fault",
    "find_table",
    "header_at",
    "is_totals_label",
    "read_sheets",
    "table_at",
    "xlsx_bytes",
]
