"""The one way in which cells leave the program: no text ever runs as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

Value = str | int | Decimal | date | None

_RUNS = re.compile(r"\s*[-+=@＝＋－＠]|[\t\r\n]")
_WIDEST = 60


class Page(NamedTuple):
    """A worksheet. Text stays text; an `int` or `Decimal` is a number."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Value]] = ()
    as_text: bool = False  # what is typed into it later keeps its leading zeros
    choices: Mapping[int, Sequence[str]] = {}  # by column: what its cells offer in a list


def _inert(value: Value) -> Value:
    return f"'{value}" if isinstance(value, str) and _RUNS.match(value) else value


def csv_bytes(rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8 with the mark by which Excel knows it. Text that could start a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _write_page(book: Any, page: Page) -> None:
    sheet = book.add_worksheet(page.name)
    heading = book.add_format({"bold": True, "bg_color": "#E8EDF4", "bottom": 1})
    shapes = {str: "@", int: "#,##0", Decimal: "#,##0.00", date: "mm/dd/yyyy"}
    styles = {kind: book.add_format({"num_format": shape}) for kind, shape in shapes.items()}
    widths = [len(title) + 2 for title in page.header]
    for column, title in enumerate(page.header):
        sheet.write_string(0, column, title, heading)
    for number, row in enumerate(page.rows, 1):
        for column, value in enumerate(row):
            if value is None or value == "":
                continue
            if isinstance(value, str):
                sheet.write_string(number, column, value, styles[str])
            elif isinstance(value, date):
                sheet.write_datetime(number, column, value, styles[date])
            else:
                sheet.write_number(number, column, value, styles[type(value)])
            widths[column] = max(widths[column], len(str(value)))
    for column, width in enumerate(widths):
        sheet.set_column(
            column, column, min(max(width + 2, 12), _WIDEST), styles[str] if page.as_text else None
        )
    for column, options in page.choices.items():
        rule = {"validate": "list", "source": list(options), "show_error": False}
        sheet.data_validation(1, column, sheet.xls_rowmax - 1, column, rule)
    sheet.freeze_panes(1, 0)
    if page.rows:
        sheet.autofilter(0, 0, len(page.rows), len(page.header) - 1)


def xlsx_bytes(pages: Sequence[Page]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:  # so no temporary file holds a name
        for page in pages:
            _write_page(book, page)
    return content.getvalue()
