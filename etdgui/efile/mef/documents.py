"""Reading and writing XML: no entities, no network, and no value in an error's text."""

import codecs
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import TypeAlias

from lxml import etree
from lxml.builder import ElementMaker

from etdgui.formats.text import decoded
from etdgui.model.errors import EtdError

EFILE = "http://www.irs.gov/efile"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
NAMESPACES = {None: EFILE, "efile": EFILE}
E = ElementMaker(namespace=EFILE, nsmap=NAMESPACES)
XML_LIMIT = 50_000_000
TAG_LIMIT = 1_000_000
DEPTH_LIMIT = 256  # the parser's own

Element: TypeAlias = etree._Element

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>'
_DECLARED = re.compile(rb"\s*<\?xml[^>]*\?>")
_MISMATCH = re.compile(r"tag mismatch: ([\w:.-]+) line \d+ and ([\w:.-]+)")


class Malformed(EtdError):
    """Bytes that are not a valid XML document or ZIP archive."""


def parse(data: bytes, what: str) -> Element:
    """The root of a document exactly as it stands. `what` names it in an error."""
    if len(data) > XML_LIMIT:
        raise EtdError(f"{what} is larger than {XML_LIMIT // 1_000_000} MB, which is the limit for XML.")
    if data.count(b"<") > TAG_LIMIT:
        raise EtdError(f"{what} has more than {TAG_LIMIT:,} tags, which is the limit for XML.")
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as problem:
        if "Excessive depth" in (problem.msg or ""):
            raise Malformed(
                f"{what} is nested more than {DEPTH_LIMIT} elements deep, which is the limit for XML."
            ) from None
        if b"<!DOCTYPE" not in data[:4096]:
            tags = _MISMATCH.search(problem.msg or "")
            cause = f"<{tags[1]}> is closed by </{tags[2]}>" if tags else "it is damaged or cut short"
            raise Malformed(f"{what} is not well-formed XML: at line {problem.lineno}, {cause}.") from None
    else:
        if root.getroottree().docinfo.internalDTD is None:
            return root
    raise Malformed(f"{what} has a DOCTYPE. No MeF document has one, and entities are not read.")


def serialized(root: Element) -> bytes:
    etree.indent(root)
    return _DECLARATION + b"\n" + etree.tostring(root.getroottree(), encoding="UTF-8", pretty_print=True)


class Template:
    """A document that is built once and written many times, with other text in its `blanks`.

    Each blank is an element, and the name of its text.
    """

    def __init__(self, root: Element, blanks: Sequence[tuple[Element, str]]) -> None:
        etree.indent(root)
        self._root, self._blanks = root, blanks

    def filled(self, texts: Mapping[str, str]) -> bytes:
        for element, name in self._blanks:
            element.text = texts[name]
        return b"%b\n%b\n" % (_DECLARATION, etree.tostring(self._root, encoding="UTF-8"))


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return b"\0" not in data[:8]


def as_utf8(data: bytes) -> bytes:
    """A document without what saving it by hand does: another encoding, a mark or blanks before it."""
    if not is_utf8(data):
        data = decoded(data).encode()
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0 \r\n\t")
    declared = _DECLARED.match(data)
    return _DECLARATION + data[declared.end() :] if declared else data


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def path_of(element: Element) -> str:
    """Such as /Return/ReturnHeader/Filer/PrimarySSN."""
    return "".join(f"/{name_of(each)}" for each in [*reversed(list(element.iterancestors())), element])


def named(parent: Element, *names: str) -> Iterator[Element]:
    """The parent and its descendants that have one of these names, in any namespace."""
    return parent.iter(*(f"{{*}}{name}" for name in names))


def child(parent: Element | None, *names: str) -> Element | None:
    """The first child that has one of these names: today's, or an older one."""
    return None if parent is None else next(parent.iterchildren(*(f"{{*}}{name}" for name in names)), None)


def text(parent: Element | None, *names: str) -> str:
    found = child(parent, *names)
    return "" if found is None else " ".join((found.text or "").split())


def year_of(value: str) -> int:
    """The year, or 0 if the value is not one."""
    return int(value) if len(value) == 4 and value.isdecimal() else 0


def day_of(value: str) -> date | None:
    """The day of a date or timestamp, if it is a plausible one."""
    try:
        day = date.fromisoformat(value[:10])
    except ValueError:
        return None
    return day if 1990 <= day.year <= 2099 else None


def moment_of(value: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(value)
    except ValueError:
        return None
    return moment if moment.tzinfo and day_of(value) else None


def timestamp(moment: datetime) -> str:
    """The IRS requires a zone, and forbids fractions of a second."""
    return moment.isoformat(timespec="seconds")
