"""What a sheet's columns mean: by their headers and cells, or as the office once said of such a sheet."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence

from etdgui.actions.desk import Desk
from etdgui.actions.importing.header_words import (
    ADDRESS,
    CLIENT_ID,
    COMPOUNDS,
    CONTACTS,
    GIVEN,
    IGNORED,
    LETTER,
    NO_CLAIM,
    REMEMBERED,
    TEMPLATE,
    Claim,
    compound_of,
    header_word,
    targets,
    usual,
    words,
)
from etdgui.actions.importing.repairs import readable
from etdgui.formats.sheets.tables import Table, column_letter
from etdgui.model import remedies
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding
from etdgui.model.kinds import Dollars

NOT_IMPORTED = "(not imported)"  # ends the header of a column that is only for people to read

_KIND = "sheet-mappings"
_Mappings = dict[str, dict[str, str]]  # by set of headers, then by header


def set_of(headers: Iterable[str]) -> str:
    """Names a set of headers, in any order."""
    return hashlib.sha256(" ".join(sorted({*map(header_word, headers)} - {""})).encode()).hexdigest()[:16]


def _cells(table: Table, index: int) -> Iterator[str]:
    return filter(None, (row.cells[index] for row in table.rows))


class Columns:
    """The meanings of headers for one edition."""

    def __init__(self, desk: Desk, edition: Edition, given: Mapping[str, str] | None = None) -> None:
        """`given` maps a header or a column's letter to a target, in the user's own words for both."""
        self.edition = edition
        with desk.store.read() as transaction:
            self._remembered = transaction.get(_KIND, edition.form, _Mappings) or {}
        self._given = {header: self._target(target) for header, target in (given or {}).items()}
        self._said = {header_word(header): Claim(GIVEN, target) for header, target in self._given.items()}
        self._once_said = {word for each in self._remembered.values() for word in each if each[word]}

    def _target(self, text: str) -> str:
        if not text.strip():
            return IGNORED
        if target := usual(self.edition, header_word(text)).target:
            return target
        raise EtdError(f"{self.edition.label} has no column {text!r}.", remedies.LIST_COLUMNS)

    def _claim(self, word: str) -> Claim:
        return (self._said.get(word) or usual(self.edition, word)) if word else NO_CLAIM

    def knows(self, header: str) -> bool:
        word = header_word(header)
        return word in self._once_said or bool(self._claim(word).target)

    def _recalled(self, table: Table) -> dict[int, str]:
        """By column: what the office said of a sheet with just these headers."""
        said = self._remembered.get(set_of(table.header.cells), {})
        return {
            index: said[word]
            for index, word in enumerate(map(header_word, table.header.cells))
            if word in said
            and self._claim(word).rank > REMEMBERED
            and (not said[word] or said[word] in targets(self.edition))
        }

    def recalled_notes(self, table: Table, mapping: Sequence[str]) -> Iterator[Finding]:
        """Names each column that is read as it was mapped before."""
        for index, target in self._recalled(table).items():
            if target and mapping[index] == target:
                title, label = " ".join(table.header.cells[index].split())[:40], targets(self.edition)[target]
                message = (
                    f"Column {column_letter(index)} ({title}) is read as {label}, as it was mapped before."
                )
                yield Finding("remembered-mapping", "warning", "", message, row=table.header.number or None)

    def _claims(self, table: Table, spelled: Sequence[str]) -> list[Claim]:
        claims = list(map(self._claim, spelled))
        for index, target in self._recalled(table).items():
            claims[index] = Claim(REMEMBERED, target)
        letters = [column_letter(index) for index in range(len(spelled))]
        for header, target in self._given.items():
            if header_word(header) not in filter(None, spelled):
                if header.upper() not in letters:
                    raise EtdError(f"The sheet has no column {header!r}.")
                claims[letters.index(header.upper())] = Claim(LETTER, target)
        claims = _one_address(table, claims)
        return [
            NO_CLAIM if self._means_something_else(table, index, claims) else each
            for index, each in enumerate(claims)
        ]

    def _means_something_else(self, table: Table, index: int, claims: Sequence[Claim]) -> bool:
        """Whether a column's cells or neighbors show that its header means something else."""
        rank, target, _ = claims[index]
        has_bank = any(each.target == "routing_number" for each in claims)
        if target == "account_type" and rank >= TEMPLATE:
            kinds = {*map(header_word, _cells(table, index))}
            if not has_bank and kinds:
                return not any(readable(self.edition.fields[target].kind, each) for each in kinds)
            return bool(kinds) and kinds <= {*words("client_kinds")}
        if target == "account_number" and not has_bank:
            return header_word(table.header.cells[index]) in words("any_account") and rank > REMEMBERED
        if header_word(table.header.cells[index]) in words("count_or_dollars") and rank > REMEMBERED:
            amounts = (readable(Dollars(), cell) for cell in _cells(table, index))
            return any(amount and amount < 100 for amount in amounts)
        return False

    def propose(self, table: Table) -> list[str]:
        """A target for each column. Two columns with the same header both get it, for `conflict` to name."""
        spelled = [header_word(header) for header in table.header.cells]
        claims = self._claims(table, spelled)

        def strength(index: int) -> tuple[bool, int]:
            rank, target, _ = claims[index]
            return rank > REMEMBERED and not (target and any(_cells(table, index))), rank

        mapping = [IGNORED] * len(spelled)
        first: dict[str, int] = {}
        for index in sorted(range(len(spelled)), key=strength):
            target = claims[index].target
            other = first.setdefault(target, index)
            twins = claims[other] == claims[index] and spelled[other] == spelled[index]
            if (
                other == index
                or target in CONTACTS
                or (twins and any(row.cells[index] != row.cells[other] for row in table.rows))
            ):
                mapping[index] = target
        for index, target in enumerate(mapping):
            if target == "whole_name" and claims[index].rank > REMEMBERED and _numbered(table, index):
                mapping[index] = IGNORED if CLIENT_ID in mapping else CLIENT_ID
                rival = next(
                    (n for n, claim in enumerate(claims) if claim.target == target and n != index), None
                )
                if rival is not None and not _numbered(table, rival):
                    mapping[rival] = target
        return [IGNORED if _superseded(target, mapping) else target for target in mapping]


def _one_address(table: Table, claims: list[Claim]) -> list[Claim]:
    """Of a home and a business address, one is taken whole: the first in the list of places that is filled."""
    order = ["", *words("places")]
    streets = {
        claim.place: (not any(_cells(table, index)), order.index(claim.place))
        for index, claim in enumerate(claims)
        if claim.target == "street"
    }
    others = sorted(streets, key=streets.__getitem__)[1:]
    return [
        NO_CLAIM if each.place and each.place in others and each.target in ADDRESS else each
        for each in claims
    ]


def _numbered(table: Table, index: int) -> bool:
    """Whether a column such as "Client" holds numbers or codes, and not names."""
    cells = [cell for row in table.rows[:50] if (cell := row.cells[index])]
    return sum(any(map(str.isdigit, cell)) for cell in cells) * 2 > len(cells)


def _superseded(target: str, mapping: Sequence[str]) -> bool:
    """A full name is not needed when its parts are mapped, and an apartment is useless without its street."""
    prefix, kind = compound_of(target) or ("", "")
    if kind == "second_street":
        return prefix + "street" not in mapping
    return bool(kind) and all(prefix + part in mapping for part in COMPOUNDS[kind][::2])


def lacking(edition: Edition, mapping: Sequence[str]) -> list[str]:
    """The columns that every filing needs, and that a mapping does not give."""
    given = set(mapping)
    for prefix, kind in filter(None, map(compound_of, mapping)):
        given.update(prefix + part for part in COMPOUNDS[kind])
    sections = (each for each in edition.definition.sections if not each.optional and not each.signing)
    # Only the form of an estate or a business does without these.
    of_person = () if given & {"ein", "entity_name"} else ("last_name", "ssn")
    fields = (field for each in sections for field in each.fields if field.required)
    needed = (field for field in fields if field.when is None or field.name in of_person)
    return [field.column for field in needed if field.name not in given]


def conflict(edition: Edition, mapping: Sequence[str]) -> str:
    """Why a mapping cannot be used, or nothing."""
    for index, target in enumerate(mapping):
        if target and target not in CONTACTS and (first := mapping.index(target)) != index:
            both = f"{column_letter(first)} and {column_letter(index)}"
            return f"Columns {both} are both {targets(edition)[target]}. Map one elsewhere, or leave it out."
    return "" if any(mapping) else "No column is mapped to a field."


def remember(desk: Desk, edition: Edition, headers: Sequence[str], mapping: Sequence[str]) -> None:
    """Keep what the office said, for sheets with the same headers. A template's own header keeps its meaning."""
    spelled = [header_word(header) for header in headers]
    said = {}
    for word, target in zip(spelled, mapping, strict=True):
        rank, meant, _ = usual(edition, word)
        outranked = not target and meant in mapping
        if word and target != meant and not outranked and rank > TEMPLATE and spelled.count(word) == 1:
            said[word] = target
    with desk.store.write() as transaction:
        known = (transaction.get(_KIND, edition.form, _Mappings) or {}) | {set_of(headers): said}
        transaction.put(_KIND, edition.form, {key: each for key, each in known.items() if each} or None)
