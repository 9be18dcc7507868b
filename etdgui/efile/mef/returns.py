"""Writing returns by an XML map."""

import re
from collections.abc import Mapping
from typing import Any

from anyascii import anyascii
from lxml import etree

from etdgui.efile.mef.documents import EFILE, E, Element, Template, serialized
from etdgui.efile.mef.maps import NAME, Node, XmlMap
from etdgui.model.errors import EtdError

_MOST_TEMPLATES = 200


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    text = "" if value is None else str(value)
    return text if text.isascii() else anyascii(text)


def _holds(node: Node, values: Mapping[str, Any]) -> bool:
    found = values.get(node.condition)
    if not node.key:
        return bool(found) == node.wanted
    return (node.key in (found if isinstance(found, tuple) else (str(found),))) == node.wanted


def _set_attributes(element: Element, node: Node, values: Mapping[str, Any]) -> None:
    def filled(name: re.Match[str]) -> str:
        return _text(len(element) if name[1] == "children" else values.get(name[1]))

    for name, pattern in node.attributes.items():
        if text := NAME.sub(filled, pattern):
            element.set(name, text)


class _Builder:
    """One return's elements."""

    def __init__(self, root: Node, values: Mapping[str, Any]) -> None:
        self.root = E(root.tag)
        self.blanks: list[tuple[Element, str]] = []  # each that holds a value, with the value's name
        self._add_children(self.root, root, values)
        _set_attributes(self.root, root, values)

    def _add(self, parent: Element, node: Node, values: Mapping[str, Any]) -> None:
        """Add a node's element, unless it would be empty."""
        text = node.constant or _text(values.get(node.value))
        if not (text or node.children):
            return
        element = etree.SubElement(parent, f"{{{EFILE}}}{node.tag}")
        if text:
            element.text = text
            if node.value:
                self.blanks.append((element, node.value))
        else:
            self._add_children(element, node, values)
            if not len(element):
                parent.remove(element)
        _set_attributes(element, node, values)

    def _add_children(self, element: Element, node: Node, values: Mapping[str, Any]) -> None:
        for child in node.children:
            if child.condition and not _holds(child, values):
                continue
            if not child.each:
                self._add(element, child, values)
                continue
            for number, item in enumerate(values.get(child.each) or (), 1):
                parts = dict(zip(child.parts, item if isinstance(item, tuple) else (item,), strict=False))
                self._add(element, child, {**values, **parts, "number": number})


class ReturnWriter:
    """Writes returns that share a `header`, which takes the place of any value of the same name.

    Building elements is slow, and most of an office's returns have the same ones. So a return whose shape came
    before fills in that earlier one's elements.
    """

    def __init__(self, xml_map: XmlMap, header: Mapping[str, Any]) -> None:
        self._root, self._header = xml_map.root, header
        nodes = [node for _, node in xml_map.root.walk()]
        in_attributes = {
            name for node in nodes for text in node.attributes.values() for name in NAME.findall(text)
        }
        self._in_elements = sorted({node.value for node in nodes if node.value} - header.keys())
        self._in_attributes = sorted(in_attributes - header.keys())
        self._conditional = [node for node in nodes if node.condition and node.condition not in header]
        self._lists = {node.each for node in nodes if node.each}
        self._templates: dict[tuple[object, ...], Template] = {}

    def write(self, values: Mapping[str, Any]) -> bytes:
        try:
            return self._write(values)
        except ValueError:
            raise EtdError(
                "A filing or the office's details hold a control character, which XML cannot carry. "
                "Type the text again instead of pasting it."
            ) from None

    def _write(self, values: Mapping[str, Any]) -> bytes:
        if any(map(values.get, self._lists)):
            return serialized(_Builder(self._root, {**values, **self._header}).root)
        texts = {name: text for name in self._in_elements if name in values and (text := _text(values[name]))}
        shape = (
            tuple(texts),
            *[_holds(node, values) for node in self._conditional],
            *[_text(values.get(name)) for name in self._in_attributes],
        )
        if shape not in self._templates:
            if len(self._templates) == _MOST_TEMPLATES:
                self._templates.clear()
            built = _Builder(self._root, {**values, **self._header})
            self._templates[shape] = Template(built.root, [each for each in built.blanks if each[1] in texts])
        return self._templates[shape].filled(texts)
