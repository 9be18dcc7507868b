"""An XML map: a return written once as a pattern, from which it is written, read and explained.

    <TotalPaymentsAmt>{total_payments}</TotalPaymentsAmt>

An element or attribute is left out where its value is blank, and a group where all of its elements are. Five attributes
steer and are not written: `if` and `unless` (a name, or `name=key`), `each` with `as` (a list, and names for
the parts of an item), and `field` (the editor's, where the value has another name). In other attributes,
`{number}` counts the items of `each`, and `{children}` the elements within. `<include part="x"/>` stands
for the content of `resources/mef/x.xml`, with its `prefix` in place of each star.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from lxml import etree

from etdgui.efile.mef.documents import Element, as_utf8, name_of, parse
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.runtime.resources import data_path

_STEERING = ("if", "unless", "each", "as", "field")
NAME = re.compile(r"\{(\w+)\}")
_STEP = re.compile(r"(?:[\w.-]+:)?([A-Za-z][\w.-]*)(?:\[\d+\])?")


@dataclass(frozen=True, slots=True)
class Node:
    tag: str
    attributes: dict[str, str]  # as written, with names in braces
    value: str  # the name of its value
    constant: str
    field: str
    condition: str
    key: str  # what the condition's value must be, or have among its own; any, where it is empty
    wanted: bool  # false for `unless`
    each: str
    parts: tuple[str, ...]
    children: tuple["Node", ...]

    def walk(self, above: str = "") -> Iterator[tuple[str, "Node"]]:
        """This node and all below it, each with its path."""
        yield (path := f"{above}/{self.tag}"), self
        for node in self.children:
            yield from node.walk(path)


def _node(element: Element) -> Node:
    tag, content = name_of(element), (element.text or "").strip()
    value = NAME.fullmatch(content)
    if (not value and "{" in content) or (content and len(element)):
        raise EtdError(f"In the XML map, {tag} may hold one {{name}}, or fixed text, or other elements.")
    attributes = {str(name): str(text) for name, text in element.items() if name not in _STEERING}
    if any(re.search("[{}]", name + NAME.sub("", text)) for name, text in attributes.items()):
        raise EtdError(f"In the XML map, an attribute of {tag} has a prefix or a stray brace. Remove it.")
    condition, _, key = (element.get("if") or element.get("unless") or "").partition("=")
    return Node(
        tag,
        attributes,
        value[1] if value else "",
        "" if value else content,
        element.get("field") or (value[1] if value else condition),
        condition,
        key,
        element.get("unless") is None,
        element.get("each") or "",
        tuple((element.get("as") or "").split()),
        tuple(map(_node, element)),
    )


@dataclass(frozen=True)
class XmlMap:
    text: str  # whole, with its included parts: what an office starts from to fix it
    root: Node

    @cached_property
    def nodes(self) -> dict[str, list[Node]]:
        """By path. Several have one path where their conditions choose between them."""
        found: dict[str, list[Node]] = {}
        for path, node in self.root.walk():
            found.setdefault(path, []).append(node)
        return found

    @cached_property
    def names(self) -> frozenset[str]:
        """Those of all the values that it uses."""
        nodes = [node for _, node in self.root.walk()]
        used = {name for node in nodes for name in (node.value, node.condition, node.each, node.field)}
        used |= {name for node in nodes for text in node.attributes.values() for name in NAME.findall(text)}
        return frozenset(used - {part for node in nodes for part in node.parts} - {"", "number", "children"})

    def fields_at(self, xpath: str) -> list[str]:
        """The fields behind the element that an XPath names, or behind all within it."""
        steps = [step[1] for each in xpath.split("/") if (step := _STEP.fullmatch(each.strip()))]
        ending = "".join(f"/{step}" for step in steps)
        nodes = (node for path, alike in self.nodes.items() if path.endswith(ending) for node in alike)
        return [each.field for node in nodes for _, each in node.walk() if each.field] if steps else []


def _expand(root: Element) -> None:
    for include in list(root.iter("include")):
        part, parent = include.get("part") or "", include.getparent()
        path = data_path(f"resources/mef/{part}.xml")
        if parent is None or not re.fullmatch(r"[a-z-]+", part) or not path.is_file():
            raise EtdError(f"The XML map includes a part that does not exist: {part!r}.")
        at = parent.index(include)
        prefix = re.sub(r"\W", "", include.get("prefix") or "")
        parent[at : at + 1] = list(parse(path.read_bytes().replace(b"*", prefix.encode()), path.name))


@lru_cache(maxsize=32)
def read_map(data: bytes) -> XmlMap:
    root = parse(as_utf8(data), "The XML map")
    if name_of(root) != "Return":
        raise EtdError("An XML map begins with <Return>. Start from the one that the program shows.")
    _expand(root)
    etree.indent(root)
    return XmlMap(etree.tostring(root, encoding="unicode") + "\n", _node(root))


@cache
def shipped_map(form: str, revision: str) -> XmlMap:
    return read_map(data_path(f"forms/{form}/{revision}/mef.xml").read_bytes())


def map_of(edition: Edition, own: str | None = None) -> XmlMap:
    """The office's own map, given as its text, or else the program's."""
    if edition.format != "mef":
        raise EtdError(f"{edition.label} is not sent as XML, so it has no XML map.")
    return read_map(own.encode()) if own else shipped_map(edition.form, edition.revision)
