"""CSV and similar text files, with any separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from etdgui.formats.sheets.cells import NO_SHEET, REMEMBERED, Row, Sheet, check_size, tidy, too_long
from etdgui.model.errors import EtdError
from etdgui.model.runtime.progress import Progress

_SEPARATORS = "\t,;|^~:"
_SAMPLE = 100_000  # characters by which a file's separator is found
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*(?:<[?!a-zA-Z]|%PDF|\{\\rtf)")
_LINE_END = re.compile(r"[\r\n]")
_DECLARED = re.compile(r'"?sep=(.)"?[^\r\n]*(?:\r\n|\r|\n)', re.IGNORECASE)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The one that most often cuts lines into the same number of cells."""

    def cuts(separator: str) -> int:
        widths = Counter(map(len, islice(_records(sample, separator), 200)))
        return max(((width - 1) * lines for width, lines in widths.items()), default=0)

    counts = {each: cuts(each) for each in _SEPARATORS if each in sample}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _open_quote(number: int) -> EtdError:
    return EtdError(f'Row {number} opens a quotation mark (") and does not close it. Close or delete it.')


def read_delimited(text: str, progress: Progress) -> Sheet:
    text = text.rstrip("\x1a\x00")
    if len(_CONTROL.findall(text, 0, _SAMPLE)) > min(len(text), _SAMPLE) // 100 or _MARKUP.match(text):
        raise EtdError(NO_SHEET)
    if declared := _DECLARED.match(text):  # a spreadsheet neither shows nor numbers this line
        text = text[declared.end() :]
    separator = declared[1] if declared and declared[1] != '"' else _separator(text[:_SAMPLE])
    # A spreadsheet may write a million empty rows below the last.
    if end := _LINE_END.search(text, len(text.rstrip(separator + "\r\n"))):
        text = text[: end.start()]
    lines = max(text.count("\n"), text.count("\r"), 1)
    check_size(lines, text.count(separator) // lines)
    rows: list[Row] = []
    number = widest = 0
    has_quotes = '"' in text
    tidied = lru_cache(REMEMBERED)(tidy)
    try:
        for number, record in enumerate(_records(text, separator), 1):
            if number % 1000 == 0:
                progress("Reading", number, lines + 1)
            check_size(number, len(record))
            cells = list(map(tidied, record))
            if has_quotes and _swallowed(record, separator, widest):
                raise _open_quote(number)
            if any(cells):
                rows.append(Row(number, cells))
                widest = max(widest, len(cells))
    except csv.Error as problem:
        if text.count('"') % 2:
            raise _open_quote(number + 1) from None
        raise (too_long(number + 1) if "field limit" in str(problem) else EtdError(NO_SHEET)) from None
    return Sheet("", rows)


def _swallowed(record: list[str], separator: str, width: int) -> bool:
    """Whether a cell holds what looks like further rows, as happens after a stray quotation mark."""
    whole = "".join(record)
    if width < 2 or ("\n" not in whole and "\r" not in whole):
        return False
    return any(cell.count(separator) >= width - 1 and len(cell.splitlines()) > 1 for cell in record)
