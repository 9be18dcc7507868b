"""A look inside an XLSX or ODS file, for what calamine cannot say.

calamine reserves memory for the whole rectangle that a worksheet's cells span, so the span is measured first.
It also says nothing of hidden rows, and makes a formula without a value look empty.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from pathlib import PurePosixPath
from typing import Any

from etdgui.formats.sheets.cells import (
    DAMAGED,
    MOST_EMPTY_CELLS,
    MOST_UNPACKED,
    NO_SHEET,
    PASSWORD,
    check_size,
)
from etdgui.formats.sheets.tables import column_letter
from etdgui.model.errors import EtdError
from etdgui.model.runtime.progress import Progress

_NO_VALUE = "=?"
_TRUE = ("1", "true")
_ROOT = re.compile(rb"<(?:\w+:)?(workbook|worksheet)[\s>]")
_STEP = 500_000  # bytes searched at a time, so that the window's thread gets its turn
_NOTABLE = (
    re.compile(rb"<f[\s>/]"),
    re.compile(rb":[cf][\s>/]"),
    re.compile(rb"""hidden=["'](?:1|true)"""),
    # A cell that may be past AZ or row 29,999. Up to there, no sheet spans more than `MOST_EMPTY_CELLS`.
    re.compile(rb'<c(?! r="A?[A-Z][12]?[0-9]{1,4}")[\s>/]'),
)
_DURATION = re.compile(rb'(?i)(formatCode(?=="[^"]*\[[hms]+\])|numFmtId(?=="46"))="[^"]*"')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class SheetNotes:
    """Rows and columns count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    faults: dict[int, dict[int, str]] = field(default_factory=dict)  # a cell's text, by row and column


def _elements(package: zipfile.ZipFile, part: str, progress: Progress, *tags: str) -> Iterator[Any]:
    """Each is emptied once it is read, so that the tree never fills the memory."""
    from lxml import etree

    with package.open(part) as xml:
        found = etree.iterparse(xml, tag=tags, resolve_entities=False, recover=True)
        try:
            for count, (_, element) in enumerate(found):
                if count % 500 == 0:
                    progress("Reading", 0, 0)
                yield element
                element.clear()
        except etree.XMLSyntaxError:
            raise EtdError(DAMAGED) from None


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters[:5].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _lacks_value(cell: Any, never_calculated: bool) -> bool:
    """Programs that cannot calculate write nothing, or write 0 and ask for a calculation on opening."""
    value = cell.findtext("{*}v")
    if value:
        return never_calculated and value == "0"
    return cell.get("t") not in ("str", "inlineStr")


def _is_plain(xml: bytes) -> bool:
    """Whether it has no formula, hidden row or far cell. Walking its cells would double the reading time."""
    for start, pattern in product(range(0, len(xml), _STEP), _NOTABLE):
        end = start + _STEP
        if (found := pattern.search(xml, start, end + 20)) and found.start() < end:
            return False
    return True


def _check_span(height: int, width: int, filled: int) -> None:
    """A stray cell far from the list would cost as much as a full sheet of that size."""
    if height * width > max(MOST_EMPTY_CELLS, 100 * filled):
        raise EtdError(
            f"A worksheet reaches to column {column_letter(width - 1)} and row {height}, and is nearly empty. "
            f"The limit for such a sheet is {MOST_EMPTY_CELLS:,} cells. Delete the stray cells far from the list."
        )


def _xlsx_sheet(rows: Iterator[Any], never_calculated: bool) -> SheetNotes:
    notes = SheetNotes()
    number = height = width = filled = 0
    for row in rows:
        number, column = int(row.get("r", number + 1)), 0
        if row.get("hidden") in _TRUE:
            notes.hidden_rows.add(number)
        formulas = {formula.getparent() for formula in row.iter("{*}f")}
        for cell in row:
            if place := cell.get("r"):
                letters = place.rstrip("0123456789")
                number, column = int(place[len(letters) :]), _column_number(letters)
            else:
                column += 1
            filled += bool(len(cell))
            if len(cell) and (number > height or column > width):
                height, width = max(height, number), max(width, column)
                check_size(height, width)
            if cell in formulas and _lacks_value(cell, never_calculated):
                notes.faults.setdefault(number, {})[column] = _NO_VALUE
    _check_span(height, width, filled)
    return notes


def _xlsx(package: zipfile.ZipFile, progress: Progress) -> dict[str, SheetNotes]:
    """The parts are known by their content, since a program may put them in any folder."""
    parts: dict[bytes, list[str]] = {b"workbook": [], b"worksheet": []}
    for part in package.namelist():
        with package.open(part) as xml:
            if root := _ROOT.search(xml.read(4096)):
                parts[root[1]].append(part)
    if not parts[b"workbook"]:
        raise EtdError(NO_SHEET)
    book = parts[b"workbook"][0]
    files = {
        link.get("Id"): PurePosixPath(link.get("Target", "")).name
        for part in package.namelist()
        if part.endswith(f"{PurePosixPath(book).name}.rels")
        for link in _elements(package, part, progress, "{*}Relationship")
    }
    titles = {
        files.get(value): sheet.get("name")
        for sheet in _elements(package, book, progress, "{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    settings = _elements(package, book, progress, "{*}calcPr")
    never_calculated = any(each.get("fullCalcOnLoad") in _TRUE for each in settings)
    notes = {}
    for part in parts[b"worksheet"]:
        if _is_plain(package.read(part)):
            continue
        rows = _elements(package, part, progress, "{*}row")
        notes[titles.get(PurePosixPath(part).name, "")] = _xlsx_sheet(rows, never_calculated)
    return notes


def _ods_fault(cell: Any) -> str:
    """The text for a formula that ends in an error or has no value; nothing for any other cell."""
    if cell.get(f"{_TABLE}formula") is None:
        return ""
    if "error" in (cell.get(_CALC_TYPE), cell.get(_VALUE_TYPE)):
        return cell.findtext("{*}p") or "#N/A"
    return "" if cell.get(_VALUE_TYPE) or cell.find("{*}p") is not None else _NO_VALUE


def _ods(package: zipfile.ZipFile, progress: Progress) -> dict[str, SheetNotes]:
    """Repeated empty cells count only where a value follows them, since every sheet ends in a great many."""
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise EtdError(PASSWORD)
    if "mimetype" in package.namelist() and b"spreadsheet" not in package.read("mimetype"):
        raise EtdError(NO_SHEET)
    by_name, notes = {}, SheetNotes()
    height = width = last_row = count = 0
    for element in _elements(package, "content.xml", progress, f"{_TABLE}table", f"{_TABLE}table-row"):
        if element.tag == f"{_TABLE}table":  # it ends after its rows
            by_name[element.get(f"{_TABLE}name")] = notes
            _check_span(last_row, width, count)
            notes, height, width, last_row, count = SheetNotes(), 0, 0, 0, 0
            continue
        first_row, column, filled = height + 1, 0, False
        height += int(element.get(f"{_TABLE}number-rows-repeated", 1))
        faults: dict[int, str] = {}
        for cell in element:
            first_column = column + 1
            column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            fault = _ods_fault(cell)
            if fault or cell.get(_VALUE_TYPE):
                width, filled, last_row = max(width, column), True, height
                count += (column - first_column + 1) * (height - first_row + 1)
                check_size(height, width)
            if fault:
                faults |= dict.fromkeys(range(first_column, column + 1), fault)
        if faults:
            notes.faults |= dict.fromkeys(range(first_row, height + 1), faults)
        if filled and element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            notes.hidden_rows.update(range(first_row, height + 1))
    return by_name


def without_durations(data: bytes) -> bytes:
    """An XLSX workbook in which no cell is formatted as a duration, so that each gives its plain number."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as package, zipfile.ZipFile(copy, "w") as target:
        for name in package.namelist():
            content = package.read(name)
            target.writestr(
                name, _DURATION.sub(rb'\1="0"', content) if name.endswith("styles.xml") else content
            )
    return copy.getvalue()


def sheet_notes(data: bytes, progress: Progress) -> dict[str, SheetNotes]:
    """By the worksheet's name. Raises an error where the workbook is past a limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            names = package.namelist()
            if "encrypted-package" in names or any(part.flag_bits & 1 for part in package.infolist()):
                raise EtdError(PASSWORD)
            if sum(part.file_size for part in package.infolist()) > MOST_UNPACKED:
                limit = MOST_UNPACKED // 1_000_000
                raise EtdError(f"The workbook unpacks to more than {limit} MB, which is the limit. Split it.")
            if "content.xml" in names and "META-INF/manifest.xml" in names:
                return _ods(package, progress)
            return _xlsx(package, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError):
        raise EtdError(DAMAGED) from None
