"""What a sheet's columns mean: by the template's headers, by other words, or as the office once said."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from etdgui.actions.desk import Desk
from etdgui.formats.sheets import Table, column_letter
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.kinds.base import simplified
from etdgui.model.resources import load_toml

CLIENT_ID = "client_id"
IGNORED = ""
NOT_IMPORTED = "(not imported)"  # ends the header of a column that is only for people to read

# Columns that are no field of their own, and the fields that they fill.
COMPOUNDS = {
    "whole_name": ("first_name", "middle_name", "last_name", "suffix"),
    "whole_place": ("city", "state", "zip"),
    "second_street": ("street",),
}
_COMPOUND_LABELS = {
    "whole_name": "full name",
    "whole_place": "city, state and ZIP",
    "second_street": "apartment or second address line",
}

_KIND = "sheet-columns"
_HINT = re.compile(r"[(\[](?:\$|usd|line \w+|[mdy/-]+|y(?:es)?/no?|optional|required)[)\]]")
_NUMBER = re.compile(r"#|\b(?:no|num|nbr)\b")


def header_word(header: str) -> str:
    return simplified(_NUMBER.sub("number", _HINT.sub("", header[:200].casefold().replace("_", " "))))


def compound_of(target: str) -> tuple[str, str] | None:
    """The prefix and the kind of a compound column."""
    return next(((target.removesuffix(kind), kind) for kind in COMPOUNDS if target.endswith(kind)), None)


@lru_cache(maxsize=64)
def targets(edition: Edition) -> dict[str, str]:
    """All that a column can be, with its name in a template or list."""
    found = {CLIENT_ID: "Client ID"}
    for name, field in edition.fields.items():
        if field.computed:
            continue
        found[name] = field.column
        for kind, parts in COMPOUNDS.items():
            prefix = name.removesuffix(parts[0])
            if prefix != name and all(prefix + part in edition.fields for part in parts[::2]):
                label = prefix.replace("_", " ") + _COMPOUND_LABELS[kind]
                found[prefix + kind] = label[0].upper() + label[1:]
    return found


def _other_words(target: str, label: str) -> Iterator[str]:
    table = load_toml("resources/tables/sheet_words.toml")
    prefix = max((each for each in table["whose"] if target.startswith(each)), key=len)
    name = target.removeprefix(prefix)
    words = [header_word(each) for each in (name, label, *table["fields"].get(name, ()))]
    yield header_word(target)
    if not prefix:
        yield from words
    for whose in table["whose"][prefix]:
        yield from (form for word in words for form in (whose + word, word + whose))
        if name == "whole_name":
            yield whose


@lru_cache(maxsize=64)
def _vocabulary(edition: Edition) -> dict[str, tuple[int, str]]:
    """Each word's rank and target. The template's own headers rank first."""
    meanings: dict[str, set[str]] = {}
    for target, label in targets(edition).items():
        field = edition.fields.get(target)
        for word in _other_words(target, field.label if field else label):
            meanings.setdefault(word, set()).add(target)
    words = {word: (2, found.pop()) for word, found in meanings.items() if len(found) == 1}
    return words | {header_word(label): (1, target) for target, label in targets(edition).items()}


class Columns:
    """The meanings of headers for one edition."""

    def __init__(self, desk: Desk, edition: Edition, given: Mapping[str, str] | None = None) -> None:
        """`given` maps a header or a column's letter to a target, in the user's own words for both."""
        self.edition = edition
        with desk.store.read() as transaction:
            remembered = transaction.get(_KIND, edition.form, dict[str, str]) or {}
        self._given = {header: self._target(target) for header, target in (given or {}).items()}
        said = remembered | {header_word(header): target for header, target in self._given.items()}
        self._words = _vocabulary(edition) | {
            word: (0, target) for word, target in said.items() if not target or target in targets(edition)
        }

    def _target(self, words: str) -> str:
        if not words.strip():
            return IGNORED
        if found := _vocabulary(self.edition).get(header_word(words)):
            return found[1]
        raise EtdError(f"{self.edition.label} has no column {words!r}. `etd template` shows those it has.")

    def knows(self, header: str) -> bool:
        return bool(self._words.get(header_word(header), (0, IGNORED))[1])

    def _claims(self, headers: Sequence[str]) -> list[tuple[int, str]]:
        words = [header_word(header) for header in headers]
        claims = [self._words.get(word, (0, IGNORED)) if word else (0, IGNORED) for word in words]
        letters = [column_letter(index) for index in range(len(headers))]
        for header, target in self._given.items():
            if header_word(header) not in filter(None, words):
                if header.upper() not in letters:
                    raise EtdError(f"The sheet has no column {header!r}.")
                claims[letters.index(header.upper())] = (-1, target)
        return claims

    def propose(self, table: Table) -> list[str]:
        """A target for each column. Two columns with the same header both get it, for `conflict` to name."""
        headers = table.header.cells
        claims = self._claims(headers)
        mapping = [IGNORED] * len(headers)
        first: dict[str, int] = {}
        for index in sorted(range(len(headers)), key=lambda index: claims[index][0]):
            target = claims[index][1]
            other = first.setdefault(target, index)
            twins = claims[other] == claims[index] and header_word(headers[other]) == header_word(
                headers[index]
            )
            if other == index or (twins and any(row.cells[index] != row.cells[other] for row in table.rows)):
                mapping[index] = target
        return [IGNORED if _superseded(target, mapping) else target for target in mapping]


def _superseded(target: str, mapping: Sequence[str]) -> bool:
    """A full name is of no use beside its parts, and an apartment of none without its street."""
    prefix, kind = compound_of(target) or ("", "")
    if kind == "second_street":
        return prefix + "street" not in mapping
    return bool(kind) and all(prefix + part in mapping for part in COMPOUNDS[kind][::2])


def conflict(edition: Edition, mapping: Sequence[str]) -> str:
    """Why a mapping cannot be used, or nothing."""
    for index, target in enumerate(mapping):
        if target and (first := mapping.index(target)) != index:
            both = f"{column_letter(first)} and {column_letter(index)}"
            return f"Columns {both} are both {targets(edition)[target]}. Rename or leave out one of them."
    return "" if any(mapping) else "No column is mapped to a field."


def remember(desk: Desk, edition: Edition, headers: Sequence[str], mapping: Sequence[str]) -> None:
    """Keep what the office said of headers. A template's own header always keeps its meaning."""
    vocabulary = _vocabulary(edition)
    words = [header_word(header) for header in headers]
    with desk.store.write() as transaction:
        known = transaction.get(_KIND, edition.form, dict[str, str]) or {}
        for word, target in zip(words, mapping, strict=True):
            rank, usual = vocabulary.get(word, (2, IGNORED))
            outranked = not target and usual in mapping
            if target == usual or outranked:
                known.pop(word, None)
            elif word and rank > 1 and words.count(word) == 1:
                known[word] = target
        transaction.put(_KIND, edition.form, known or None)
