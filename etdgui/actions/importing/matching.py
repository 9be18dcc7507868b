"""Which filing a row belongs to."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from etdgui.actions.filings.standing import filing_key
from etdgui.actions.importing.repairs import readable
from etdgui.model.edition import Context
from etdgui.model.filing import Filing
from etdgui.model.findings import Finding, error
from etdgui.model.judging import judge
from etdgui.model.kinds.base import simplified
from etdgui.model.kinds.identifiers import tin_class


class Identity(msgspec.Struct, frozen=True, gc=False):
    key: str  # the edition's; empty without a readable TIN
    tin_text: str  # as typed, without punctuation
    likeness: str  # name and street, used when there is no TIN or client ID to match

    @property
    def tin(self) -> str:
        return self.key.partition("|")[0]


class Known(msgspec.Struct, frozen=True):
    filing: Filing
    identity: Identity


class Match(NamedTuple):
    filing: Filing | None = None  # the taxpayer's own
    refusal: Finding | None = None
    rival: Filing | None = None  # has the refused row's client ID, and another TIN


def identify(context: Context, typed: Mapping[str, str]) -> Identity:
    edition = context.edition
    names, fields = edition.definition.key, edition.fields
    values: dict[str, Any] = {}
    for name in names:
        if name not in fields or fields[name].computed:
            values = judge(typed, context).values
            break
        values[name] = readable(fields[name].kind, typed.get(name, "").strip())
    key = filing_key(edition, values)
    tin_text = key.partition("|")[0] or simplified(typed.get(names[0], ""))
    parts = [typed.get(name, "") for name in ("first_name", "last_name", "suffix", "street")]
    return Identity(key, tin_text, " ".join(" ".join(parts).casefold().split()))


def _compatible(one: Identity, other: Identity) -> bool:
    """Whether two keys agree wherever both have a part."""
    pairs = zip(one.key.split("|"), other.key.split("|"), strict=False)
    return all(left == right or not (left and right) for left, right in pairs)


class Register:
    """An edition's filings, and those that the rows so far have made or taken."""

    def __init__(self, context: Context, filings: Iterable[Filing], coming: Sequence[Identity]) -> None:
        self._context = context
        self._tin_field = context.edition.definition.key[0]
        self._coming = {identity.key for identity in coming}
        self._by_tin: dict[str, list[Known]] = defaultdict(list)
        self._by_client: dict[str, list[Known]] = defaultdict(list)
        self._by_likeness: dict[str, dict[str, Known]] = defaultdict(dict)
        self._by_tin_text: dict[tuple[str, str], list[Known]] = defaultdict(list)  # with the likeness
        self._unnumbered: dict[str, list[Known]] = defaultdict(list)  # by likeness: those without a valid TIN
        self._absent: dict[str, list[Filing]] = defaultdict(list)  # by likeness: those whose TIN no row has
        self._accounts: dict[tuple[str, str], Known] = {}  # by likeness and account: the first to have it
        tins = {identity.tin for identity in coming}
        self.taken: dict[str, str] = {}  # by filing ID: the place of the row that has it
        for filing in filings:
            self.add(filing, identity := identify(context, filing.values))
            if not self._valid(identity.tin):
                self._unnumbered[identity.likeness].append(Known(filing, identity))
            elif identity.tin not in tins:
                self._absent[identity.likeness].append(filing)

    def add(self, filing: Filing, identity: Identity) -> None:
        known = Known(filing, identity)
        self._by_tin[identity.tin].append(known)
        self._by_client[filing.client_id.casefold()].append(known)
        self._by_likeness[identity.likeness][filing.id] = known
        self._by_tin_text[identity.likeness, identity.tin_text].append(known)
        if account := filing.values.get("account_number"):
            self._accounts.setdefault((identity.likeness, account), known)

    def has_client(self, client_id: str) -> bool:
        return client_id.casefold() in self._by_client

    def namesakes(self, filing: Filing, identity: Identity) -> list[Filing]:
        """The first few filings that may be the same taxpayer under another TIN.

        They have the same name and street, and have either left the list or have the same bank account.
        """
        if not (identity.tin and identity.likeness):
            return []
        found = self._absent.get(identity.likeness, [])[:3]
        sharing = self._accounts.get((identity.likeness, filing.values.get("account_number", "")))
        return [*found, sharing.filing] if sharing and sharing.identity.tin != identity.tin else found

    def _alike(self, identity: Identity) -> list[Known]:
        """The filings with the row's name and street that it could belong to. Two show that it is ambiguous."""
        if not identity.tin_text:
            return list(islice(self._by_likeness.get(identity.likeness, {}).values(), 2))
        free = (
            each for each in self._unnumbered.get(identity.likeness, ()) if each.filing.id not in self.taken
        )
        return [*self._by_tin_text.get((identity.likeness, identity.tin_text), ()), *islice(free, 2)]

    def _valid(self, tin: str) -> bool:
        return bool(tin) and (self._context.test_mode or not tin.isdigit() or tin_class(tin) != "test")

    def _someone_else(self, known: Known, identity: Identity) -> bool:
        if not identity.tin_text or identity.tin_text == known.identity.tin_text:
            return False
        return self._valid(known.identity.tin) or known.filing.id in self.taken

    def _among(self, options: Sequence[Known], identity: Identity) -> Match:
        if not options:
            return Match()
        for known in options:
            if identity.key and known.identity.key == identity.key:
                return Match(known.filing)
        fitting = {each.filing.id: each for each in options if _compatible(each.identity, identity)}
        if identity.key:  # a filing that another row fits exactly is that row's
            fitting = {
                id: each
                for id, each in fitting.items()
                if id not in self.taken and not (each.identity.key and each.identity.key in self._coming)
            }
        if len(fitting) > 1:
            fields = self._context.edition.fields
            columns = ", ".join(
                fields[name].column for name in self._context.edition.definition.key if name in fields
            )
            message = f"Skipped: several filings fit this row. Fill in what tells them apart: {columns}."
            return Match(refusal=error("ambiguous", self._tin_field, message))
        return Match(next((each.filing for each in fitting.values()), None))

    def find(self, client_id: str, identity: Identity) -> Match:
        same_client = self._by_client.get(client_id.casefold(), []) if client_id else []
        if rivals := [each.filing for each in same_client if self._someone_else(each, identity)]:
            message = (
                f"Skipped: client ID {client_id} belongs to a filing with another TIN. "
                "Check the TIN, or give this taxpayer another client ID."
            )
            return Match(refusal=error("other-tin", self._tin_field, message), rival=rivals[0])
        if identity.tin and (same_tin := self._by_tin.get(identity.tin)):
            match = self._among(same_tin, identity)
            if match.filing or match.refusal:
                return match
        if client_id:
            options = same_client
        else:
            alike = identity.likeness and identity.likeness in self._by_likeness
            options = self._alike(identity) if alike else []
            if alike and not options and not identity.tin:
                message = (
                    "Skipped: a filing with this name and street has another TIN. Correct this row's TIN."
                )
                return Match(refusal=error("other-tin", self._tin_field, message))
        if options and identity.tin:  # only a filing whose TIN this row supplies or corrects
            options = [known for known in options if known.identity.tin != identity.tin]
            options = [Known(each.filing, replace(each.identity, key="")) for each in options]
        return self._among(options, identity)
