"""A look inside an XLSX or ODS file before calamine reads it.

calamine makes an error cell and a formula without a value look empty, and reserves memory for the whole
rectangle that a worksheet's cells span. So such cells are rewritten as text, and the span is measured first.
It also says nothing of hidden rows, so those are noted here.
"""

import html
import io
import re
import zipfile
import zlib
from functools import partial
from typing import NamedTuple

from etdgui.formats.sheets.cells import DAMAGED, MOST_UNPACKED, NO_SHEET, PASSWORD, check_size
from etdgui.model.errors import EtdError
from etdgui.model.progress import Progress

_STEP = 500_000  # bytes searched at a time, so that other threads get their turn
_NO_VALUE = b"=?"

_WORKSHEET = re.compile(rb"<(\w+:)?worksheet[\s>]")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_PLACE = re.compile(rb""" r=["']([A-Za-z]+)([0-9]{1,12})["'][^>]*(?<!/)>(?!</)""")
_ORDINARY_PLACE = rb"""(?:[A-Z]|A[A-X])(?:[0-9]{1,5}|[1-4][0-9]{5})["']"""  # within all limits together
_FAR_PLACE = re.compile(rb""" r=["'](?=[A-Za-z])(?!%s)[^>]*(?<!/)>(?!</)""" % _ORDINARY_PLACE)
_HIDDEN = re.compile(rb""" hidden=["'](?:1|true)""")
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\s(?:[^>]*?\s)?r=["']([0-9]{1,12})""")
_TAG = re.compile(rb"<(?:\w+:)?(?:sheet|Relationship)\s[^>]*>")
_ATTRIBUTE = re.compile(rb"""(\w+)=(?:"([^"]*)"|'([^']*)')""")

_ODS_FORMULA = re.compile(
    rb"<table:table-cell\s([^>]*?table:formula=[^>]*?)(?:/>|>(.*?)</table:table-cell>)", re.DOTALL
)
_ODS_REPEAT = re.compile(rb'table:number-columns-repeated="[0-9]+"')
_ODS_SHOWN = re.compile(rb"<text:p>([^<\"]*)</text:p>")
_ODS_SPAN = re.compile(
    rb'number-(?P<repeated>rows|columns)-repeated="(?P<times>[0-9]{1,18})"|office:value-type'
    rb"|<table:table-row(?P<row>[\s>])|</table:table-row(?P<end>>)|table:visibility=.(?P<hidden>collapse|filter)"
    rb'|<table:table\s[^>]*?table:name="(?P<name>[^"]*)"'
)


class Screened(NamedTuple):
    data: bytes  # the workbook, with its faulty cells as text
    hidden_rows: dict[str, set[int]]  # by worksheet


def _text(attribute: bytes) -> str:
    return html.unescape(attribute.decode(errors="replace"))


def _pieces(xml: bytes, end: bytes, progress: Progress) -> list[tuple[int, int]]:
    """Stretches of about equal length that each finish with a row."""
    progress("Reading", 0, 0)
    pieces, start = [], 0
    while start < len(xml):
        stop = xml.find(end, start + _STEP)
        stop = len(xml) if stop < 0 else stop + len(end)
        pieces.append((start, stop))
        start = stop
    return pieces


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:5].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


def _check_xlsx_span(xml: bytes, pieces: list[tuple[int, int]]) -> None:
    if not any(_FAR_PLACE.search(xml, *piece) for piece in pieces):
        return
    height = width = 0
    for piece in pieces:
        if places := _PLACE.findall(xml, *piece):
            columns, rows = map(set, zip(*places, strict=True))
            height, width = max(height, *map(int, rows)), max(width, *map(_column_number, columns))
            check_size(height, width)


def _xlsx_formula(prefix: bytes, never_calculated: bool, cell: re.Match[bytes]) -> bytes:
    attributes, inside = cell.groups()
    kind = _TYPE.search(attributes)
    value = re.search(rb"<(?:\w+:)?v(?:\s[^>/]*)?>([^<]+)<", inside)
    empty_text = kind and kind[1] in (b"str", b"inlineStr")
    # Programs that cannot calculate write 0, and ask for a calculation on opening.
    placeholder = value and never_calculated and value[1] == b"0"
    if (value or empty_text) and not placeholder:
        return cell[0]
    text = b"<%sv>%s</%sv>" % (prefix, _NO_VALUE, prefix)
    return b'<%sc%s t="str">%s</%sc>' % (prefix, _TYPE.sub(b"", attributes), text, prefix)


def _xlsx_worksheet(xml: bytes, prefix: bytes, never_calculated: bool, progress: Progress) -> bytes:
    pieces = _pieces(xml, b"</%srow>" % prefix, progress)
    _check_xlsx_span(xml, pieces[::-1])  # too many rows show at once in the last
    formula = re.compile(rb"<%sc(\s[^>]*(?<!/)|)>\s*(<%sf[\s>/].*?)</%sc>" % ((prefix,) * 3), re.DOTALL)
    mend = partial(_xlsx_formula, prefix, never_calculated)
    mended = {}
    for start, stop in pieces:
        old = xml[start:stop]
        new = formula.sub(mend, old) if b"<%sf" % prefix in old else old
        if (new := _ERROR_TYPE.sub(b' t="str"', new)) != old:
            mended[start] = new
    return b"".join(mended.get(start) or xml[start:stop] for start, stop in pieces) if mended else xml


def _xlsx_hidden_rows(xml: bytes) -> set[int]:
    if b" hidden=" not in xml:
        return set()
    tags = (_ROW_NUMBER.match(xml, xml.rfind(b"<", 0, each.start())) for each in _HIDDEN.finditer(xml))
    return {int(tag[1]) for tag in tags if tag}


def _xlsx_names(package: zipfile.ZipFile) -> dict[str, str]:
    """The worksheets' names, by their files' names without a folder."""

    def tags(part: str) -> list[dict[bytes, bytes]]:
        found = _TAG.findall(package.read(part)) if part in package.namelist() else []
        return [{key.lower(): one or other for key, one, other in _ATTRIBUTE.findall(tag)} for tag in found]

    files = {tag.get(b"id"): tag.get(b"target", b"") for tag in tags("xl/_rels/workbook.xml.rels")}
    return {
        _text(files.get(tag.get(b"id"), b"")).rpartition("/")[2]: _text(tag.get(b"name", b""))
        for tag in tags("xl/workbook.xml")
    }


def _ods_formula(cell: re.Match[bytes]) -> bytes:
    attributes, inside = cell[1], cell[2] or b""
    if b'value-type="error"' in attributes:
        shown = _ODS_SHOWN.search(inside)
        text = shown[1] if shown else b"#N/A"
    elif b"office:value-type" in attributes or b"<text:p" in inside:
        return cell[0]
    else:
        text = _NO_VALUE
    repeat = b"".join(_ODS_REPEAT.findall(attributes))
    return b'<table:table-cell %s office:value-type="string" office:string-value="%s"/>' % (repeat, text)


def _ods_rows(xml: bytes, progress: Progress) -> dict[str, set[int]]:
    """Check each worksheet's span, and give its hidden rows.

    Repeated empty cells count only where a value follows them, since every sheet ends in a great many.
    """
    check_size(xml.count(b"</table:table-row>"), 1)
    by_name: dict[str, set[int]] = {}
    hidden_rows: set[int] = set()
    rows = columns = width = 0
    repeat, filled, hidden = 1, False, False
    for found in _ODS_SPAN.finditer(xml):
        what = found.lastgroup
        if what is None:
            columns, filled = columns + 1, True
            width = max(width, columns)
        elif what == "row":
            columns, repeat, filled, hidden = 0, 1, False, False
        elif what == "end":
            rows += repeat
            if filled:
                check_size(rows, width)
                hidden_rows.update(range(rows - repeat + 1, rows + 1) if hidden else ())
            if rows % 1000 == 0:
                progress("Reading", 0, 0)
        elif what == "hidden":
            hidden = True
        elif what == "name":
            rows = width = 0
            hidden_rows = by_name[_text(found["name"])] = set()
        elif found["repeated"] == b"columns":
            columns += int(found["times"]) - 1
        else:
            repeat = int(found["times"])
    return by_name


def _mended_parts(
    package: zipfile.ZipFile, hidden: dict[str, set[int]], progress: Progress
) -> dict[str, bytes]:
    """It adds the hidden rows to `hidden`."""
    names = package.namelist()
    if "content.xml" in names and "META-INF/manifest.xml" in names:
        if b"encryption-data" in package.read("META-INF/manifest.xml"):
            raise EtdError(PASSWORD)
        if "mimetype" in names and b"spreadsheet" not in package.read("mimetype"):
            raise EtdError(NO_SHEET)
        old = package.read("content.xml")
        hidden |= _ods_rows(old, progress)
        new = _ODS_FORMULA.sub(_ods_formula, old) if b"table:formula" in old else old
        return {"content.xml": new} if new != old else {}
    if "xl/workbook.xml" not in names:
        raise EtdError(PASSWORD if "encrypted-package" in names else NO_SHEET)
    never_calculated = bool(_NEVER_CALCULATED.search(package.read("xl/workbook.xml")))
    mended, titles = {}, _xlsx_names(package)
    for name in names:
        with package.open(name) as part:
            root = _WORKSHEET.search(part.read(4096))
        if root:
            old = package.read(name)
            if (new := _xlsx_worksheet(old, root[1] or b"", never_calculated, progress)) is not old:
                mended[name] = new
            hidden[titles.get(name.rpartition("/")[2], "")] = _xlsx_hidden_rows(old)
    return mended


def screened(data: bytes, progress: Progress) -> Screened:
    """Raises an error where the workbook is past a limit."""
    hidden: dict[str, set[int]] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if any(part.flag_bits & 1 for part in package.infolist()):
                raise EtdError(PASSWORD)
            if sum(part.file_size for part in package.infolist()) > MOST_UNPACKED:
                limit = MOST_UNPACKED // 1_000_000
                raise EtdError(f"The workbook unpacks to more than {limit} MB, which is the limit. Split it.")
            if not (mended := _mended_parts(package, hidden, progress)):
                return Screened(data, hidden)
            result = io.BytesIO()
            with zipfile.ZipFile(result, "w") as copy:
                for name in dict.fromkeys(package.namelist()):
                    copy.writestr(name, mended.pop(name, b"") or package.read(name))
            return Screened(result.getvalue(), hidden)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError):
        raise EtdError(DAMAGED) from None
