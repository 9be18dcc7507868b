"""Making and changing clients. A change reaches the client and its unsent filings in one transaction."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from etdgui.actions.clients import finding
from etdgui.actions.desk import Desk, clock
from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import Standing, assess, store_all
from etdgui.model.clients.client import Client, HistoryEntry, read, tin_in
from etdgui.model.clients.fields import (
    ADDRESS,
    BANK,
    NAME,
    SHARED,
    SPOUSE,
    TINS,
    TYPED_OVER,
    client_fields,
    is_yearly,
)
from etdgui.model.errors import EtdError, Refused, Unreadable
from etdgui.model.filing import Filing, new_id
from etdgui.model.findings import Finding, error
from etdgui.model.kinds import Choice

if TYPE_CHECKING:  # the store imports SQLAlchemy, which is slow
    from etdgui.store import Transaction

_RETURNS_OF = {
    "individual": ("1040",),
    "business": ("", "1065", "1120", "1120-S"),
    "estate": ("1041", "1040"),
    "trust": ("1041", "1040"),
}


class Difference(NamedTuple):
    """Both values are safe to show: a TIN or account is masked."""

    field: str
    label: str
    before: str
    after: str


@dataclass
class Change:
    """What a change does, or would do."""

    client: Client  # as it is afterward
    differences: list[Difference]
    filings: list[Standing] = field(default_factory=list)  # those that change, as they are afterward
    voided: list[Standing] = field(default_factory=list)  # of these, the ones whose signature it voids
    locked: list[Standing] = field(default_factory=list)  # they keep the old details, since they have left
    renamed: list[Standing] = field(
        default_factory=list
    )  # locked ones with the new client ID, which no agency sees

    @property
    def sentences(self) -> list[str]:
        """The consequences, worded to stand before or after the change."""
        kept = "is locked and keeps the old details. Check whether it must be filed again."
        return [
            *(f"{each.edition.label} changes too." for each in self.filings if each not in self.voided),
            *(f"{each.edition.label} changes too, which voids its signature." for each in self.voided),
            *(f"{each.edition.label} {kept}" for each in self.locked),
        ]


def shown(name: str, text: str) -> str:
    """A field's text as people may see it."""
    kind = client_fields()[name].kind
    value = read({name: text}, name)
    if value is None:
        return "(unreadable)" if text and kind.secret else text
    return text if name == "notes" else kind.mask(value)


def checked(texts: Mapping[str, str]) -> tuple[dict[str, str], list[Finding]]:
    """The readable texts as a client stores them, by field name, and an error for each of the others."""
    stored, findings = {}, []
    for name, text in texts.items():
        own = client_fields()[name]
        try:
            value = own.kind.parse(text.strip()) if text.strip() else None
        except Unreadable as problem:
            findings.append(error(problem.code, name, f"{own.label}: {problem}"))
            continue
        if value is None or name == "notes":
            stored[name] = text.strip()
        else:
            stored[name] = value if isinstance(own.kind, Choice) else own.kind.format(value)
    return stored, findings


def _contradictions(client: Client, names: Sequence[str]) -> list[Finding]:
    """Only the checks that involve these fields, so that an old error does not stop an unrelated change."""
    values, tin = client.values, tin_in(client.values)
    spouse = read(values, "spouse_ssn")
    digits = "".join(filter(str.isdigit, client.client_id))
    checks = (
        (("client_id",), not client.client_id, "A client needs a client ID."),
        (
            ("client_id", "ssn", "spouse_ssn", "ein"),
            any(each and each in digits for each in (tin, spouse)),
            "A client ID goes into file names, so it may not contain the TIN. Choose another.",
        ),
        (
            ("spouse_ssn", "ssn"),
            spouse == tin,
            "The spouse's SSN is the same as the taxpayer's. Enter the spouse's own SSN.",
        ),
        (
            ("ein", "ssn"),
            "ssn" in values and "ein" in values,
            "A client has an SSN or an EIN. Clear one, or add the business as a client of its own.",
        ),
        (
            ("return_type", "kind"),
            "kind" in values and client.return_type not in _RETURNS_OF[client.kind],
            "The return type does not match the client type. Correct one of them.",
        ),
        (("last_name", "entity_name"), not client.name, "A client needs a name."),
    )
    return [
        error("contradiction", fields[0], message)
        for fields, is_broken, message in checks
        if is_broken and not set(fields).isdisjoint(names)
    ]


def _taken(transaction: "Transaction", client: Client, names: Sequence[str]) -> list[Finding]:
    findings = []
    if "ssn" in names or "ein" in names:
        for other in transaction.clients_by_tin([tin_in(client.values)]):
            if other.key != client.key:
                message = f"Client {other.client_id} has this TIN. If they are the same client, merge them."
                findings.append(error("tin-taken", "ssn" if "ssn" in names else "ein", message))
    for other in transaction.clients_by_id([client.client_id] if "client_id" in names else []):
        if other.key != client.key:
            findings.append(
                error("id-taken", "client_id", "Another client has this client ID. Choose another.")
            )
    return findings


def _refuse(findings: Sequence[Finding]) -> None:
    if findings:
        raise Refused(" ".join([*(each.message for each in findings), "Nothing was changed."]), findings)


def _same(name: str, one: str, other: str) -> bool:
    """The same value in another spelling is no change."""
    if one == other or name == "notes":
        return one == other
    value = read({name: one}, name)
    return value is not None and bool(value == read({name: other}, name))


def _for_filing(standing: Standing, old: Client, new: Client, texts: Mapping[str, str]) -> dict[str, str]:
    """What a filing takes over. It gains no bank account, and no spouse whom it left out on purpose."""
    values, fields = standing.filing.values, standing.edition.fields
    wanted = {name: text for name, text in texts.items() if name in SHARED and name in fields}
    wanted = {name: text for name, text in wanted.items() if name in values or fields[name].carry != "drop"}
    if values.keys().isdisjoint(BANK):
        wanted = {name: text for name, text in wanted.items() if name not in BANK}
    has_married = new.files_jointly and old.values.keys().isdisjoint(SPOUSE)
    if values.keys().isdisjoint(SPOUSE) and not has_married:
        wanted = {name: text for name, text in wanted.items() if name not in SPOUSE}
    wanted = {name: text for name, text in wanted.items() if not _same(name, text, values.get(name, ""))}
    outdated = (name for name, sources in TYPED_OVER.items() if not wanted.keys().isdisjoint(sources))
    return wanted | {name: "" for name in outdated if name in values}


def _rewritten(standing: Standing, wanted: Mapping[str, str], client_id: str) -> Filing:
    filing = standing.filing.copy()
    filing.client_id = client_id
    filing.outdated_authorization = signing_from_rows.outdated_by(standing, wanted)
    filing.values = {name: text for name, text in (filing.values | dict(wanted)).items() if text}
    filing.edited = sorted({*filing.edited, *wanted})
    for name in wanted:
        filing.doubts.pop(name, None)
        filing.remarks.pop(name, None)
    return filing


def _of_the_season(desk: Desk, transaction: "Transaction", client: Client) -> list[Standing]:
    """Its filings from the year of its latest extension on."""
    filings = transaction.filings(ids=list(client.filings))
    if damaged := client.filings.keys() & transaction.damaged:
        raise EtdError(f"Filing {min(damaged)} is damaged, and would keep the old details. Restore a backup.")
    editions = [desk.edition_of(each) for each in filings]
    first = max((each.year for each in editions if each.is_extension and not each.retired), default=0)
    return [assess(desk, each) for each in filings if each.year >= first]


def plan(
    desk: Desk, transaction: "Transaction", old: Client, texts: Mapping[str, str], year: int | None
) -> Change:
    """What these texts do to a client that is at hand. Nothing is stored."""
    texts, findings = checked(texts)
    _refuse(findings)
    if year is None:
        year = finding.season(desk) if any(map(is_yearly, texts)) else 0
    else:
        finding.check_year(desk, year)
    change = Change(old.copy(), [])
    for name, text in texts.items():
        if not _same(name, text, before := old.text(name, year)):
            change.client.put(name, text, year)
            label = client_fields()[name].label
            change.differences.append(Difference(name, label, shown(name, before), shown(name, text)))
    names = [each.field for each in change.differences]
    _refuse(_contradictions(change.client, names) + _taken(transaction, change.client, names))
    if texts.keys().isdisjoint((*SHARED, "client_id")):
        return change
    for standing in _of_the_season(desk, transaction, old):
        wanted = _for_filing(standing, old, change.client, texts)
        client_id = texts.get("client_id", standing.filing.client_id)
        if standing.locked:
            if any(standing.edition.fields[name].signed for name in wanted):
                change.locked.append(standing)
            if client_id != standing.filing.client_id == old.client_id:
                renamed = standing.filing.copy()
                renamed.client_id = client_id
                change.renamed.append(assess(desk, renamed))
        elif wanted or client_id != standing.filing.client_id:
            after = assess(desk, _rewritten(standing, wanted, client_id))
            change.filings.append(after)
            if standing.verdict.signed and not after.verdict.signed:
                change.voided.append(after)
    return change


def log(desk: Desk, transaction: "Transaction", action: str, key: str) -> None:
    """The audit log outlives a client, so it gets only the key."""
    desk.log(transaction, action, detail=f"client {key[: finding.SHORT_KEY]}")


def of_this_mode(desk: Desk, what: str) -> str:
    """For the history, which real work shows too: what counts only in practice says so."""
    return f"{what} (practice)" if desk.is_practice else what


def add_to_history(desk: Desk, client: Client, what: str) -> None:
    """From now on the client outlives its filings."""
    client.history.append(HistoryEntry(datetime.now(UTC), desk.actor, what))
    client.entered = clock(desk.office, None).date()


def remember(desk: Desk, transaction: "Transaction", client: Client, what: str) -> None:
    """Add to the client's history, and store the client."""
    add_to_history(desk, client, what)
    transaction.save_clients([client])


def note(desk: Desk, transaction: "Transaction", client: Client, what: str, action: str) -> None:
    """Store the client, with an entry in its history and one in the audit log."""
    remember(desk, transaction, client, what)
    log(desk, transaction, action, client.key)


def preview(desk: Desk, key: str, texts: Mapping[str, str], year: int | None = None) -> Change:
    """What `change` would do, above all which signatures it would void. Nothing is stored."""
    desk.require("view")
    with desk.store.read() as transaction:
        return plan(desk, transaction, transaction.client(key), texts, year)


def change(desk: Desk, key: str, texts: Mapping[str, str], year: int | None = None) -> Change:
    """Give a client and its unlocked filings of the season these texts, by the names of `client_fields`.

    Empty text clears a field. `year` is that of a state balance or the prior year's tax; by default, the
    season's. Raises `Refused` with a finding for each wrong field. Inside a transaction, it is part of it.
    """
    desk.require("edit")
    with desk.store.write() as transaction:
        made = plan(desk, transaction, transaction.client(key), texts, year)
        desk.require("edit", *(each.edition for each in made.filings))
        if made.differences:
            labels = ", ".join(each.label for each in made.differences)
            note(desk, transaction, made.client, f"Changed: {labels}", "client changed")
        if changed := made.filings + made.renamed:
            store_all(desk, transaction, changed)
            ids = [each.filing.id for each in changed]
            desk.log(transaction, "changed", ids, f"with the client: {', '.join(texts)}")
    return made


def create(desk: Desk, texts: Mapping[str, str], year: int | None = None) -> Client:
    """A client who has no filing yet, such as a business. Without a client ID, it gets one."""
    desk.require("edit")
    texts = {**texts, "client_id": texts.get("client_id", "").strip() or editing.new_client_id()}
    with desk.store.write() as transaction:
        client = plan(desk, transaction, Client(new_id(), ""), texts, year).client
        _refuse(_contradictions(client, ["last_name"]))
        note(desk, transaction, client, "Added", "client added")
    return client


def set_active(desk: Desk, key: str, active: bool) -> Change:
    """An inactive client keeps its filings, and is left out of home's counts and of rolling forward."""
    return change(desk, key, {"active": "yes" if active else "no"})


def set_all_active(desk: Desk, keys: Sequence[str], active: bool) -> None:
    """All of them, or none."""
    with desk.store.write():
        for key in keys:
            set_active(desk, key, active)


def corrections(desk: Desk, filing: Filing, names: Iterable[str]) -> dict[str, str]:
    """Of these fields of a stored filing, the names, TINs and address that its client has taken over.

    `change` with them brings the client's other forms into line.
    """
    values = finding.get(desk, filing.client_key).values
    texts = {name: filing.values.get(name, "") for name in names if name in (*NAME, *TINS, *SPOUSE, *ADDRESS)}
    return {name: text for name, text in texts.items() if _same(name, text, values.get(name, ""))}


def delete(desk: Desk, key: str) -> None:
    """Delete a client who has no filing: one added by mistake, or one whose records are past their time."""
    from etdgui.actions.filings import retention  # it loads the store's libraries

    desk.require("delete")
    with desk.store.write() as transaction:
        client = transaction.client(key)
        modes = {each.mode for each in client.records if not each.taken_back}
        modes |= {mode for mode, each in transaction.payments_of(key) if not each.taken_back}
        is_on_record = not modes.isdisjoint(("production", desk.mode))
        if client.filings or (is_on_record and not retention.client_is_over(desk, transaction, client)):
            raise EtdError(
                f"{client.client_id} has filings, evidence or payments that must be kept. Make it inactive instead."
            )
        transaction.delete_client(key)
        log(desk, transaction, "client deleted", key)
