"""Making, reading, changing and deleting filings."""

import re
import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress

from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing, assess, assess_all, store_all, summarize
from etdgui.model import remedies
from etdgui.model.clients import seeding
from etdgui.model.clients.client import Client
from etdgui.model.edition import Edition
from etdgui.model.errors import Conflict, EtdError, Unreadable
from etdgui.model.filing import LOCKED, Filing, Overwritten, Summary, new_id
from etdgui.model.kinds import Ein, Tin
from etdgui.taxforms.catalog import form_key

UNFINISHED = "Someone did not finish typing here, or is still typing at another desk. Check that the value is complete."


def new_client_id() -> str:
    return "C-" + "".join(secrets.choice("BCDFGHJKLMNPQRSTVWXZ23456789") for _ in range(7))


def blank(edition: Edition, values: Mapping[str, str] | None = None, client_id: str = "") -> Filing:
    """A new filing, not yet stored."""
    return Filing(new_id(), edition.form, edition.year, client_id or new_client_id(), dict(values or {}))


def example(edition: Edition) -> dict[str, str]:
    """An invented filing's text."""
    return dict(edition.definition.example(edition))


def started_from(desk: Desk, source: Filing, edition: Edition, client: Client | None = None) -> Filing:
    """A new filing with a known taxpayer's present names and address, and bank details to confirm.

    Amounts, dates and signatures never carry over, nor do bank details to another agency.
    A caller that has read the source's `client` may pass it.
    """
    earlier = desk.edition_of(source)
    known = earlier.fields
    not_carried = ("drop",) if earlier.agency.code == edition.agency.code else ("drop", "confirm")
    filing = blank(edition, client_id=source.client_id)
    for name, text in source.values.items():
        field = edition.fields.get(name)
        if (
            field
            and name in known
            and field.carry not in not_carried
            and known[name].carry != "drop"
            and text.strip()
        ):
            filing.values[name] = text
            if field.carry == "confirm":
                filing.doubts[name] = seeding.CONFIRM_CARRIED
    if client is None:
        with desk.store.read() as transaction:
            client = next(iter(transaction.clients([source.client_key])), None)
    if client and not seeding.why_not(client, edition):
        seeding.seed(filing, client, edition)
    return filing


def of_taxpayer(desk: Desk, tin: str) -> list[Filing]:
    """Every filing with a TIN (nine digits), the latest year first."""
    desk.require("view")
    with desk.store.read() as transaction:
        return sorted(transaction.by_tin(tin), key=lambda filing: -filing.year)


def twin(desk: Desk, standing: Standing) -> Filing | None:
    """Another filing of the same edition for the same taxpayer."""
    if not standing.key:
        return None
    own = standing.filing
    others = of_taxpayer(desk, standing.values[standing.edition.definition.key[0]])
    alike = (
        other for other in others if (other.form, other.year) == (own.form, own.year) and other.id != own.id
    )
    return next((other for other in alike if assess(desk, other).key == standing.key), None)


def open_filing(desk: Desk, filing_id: str) -> Standing:
    """Read a filing for someone to look at, which the audit log notes."""
    desk.require("view")
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        desk.log(transaction, "viewed", [filing_id])
    return assess(desk, filing)


def load(
    desk: Desk, form: str | None = None, year: int | None = None, ids: Sequence[str] | None = None
) -> list[Standing]:
    """Read filings and judge each by the clock. A damaged one is left out, and named in `desk.damaged`."""
    desk.require("view")
    form = form and form_key(form)
    if form and year is not None:
        year = desk.catalog.edition(form, year).year
    with desk.store.read() as transaction:
        filings = transaction.filings(form, year, ids, desk.progress)
        desk.damaged.update(transaction.damaged)
    return assess_all(desk, filings, progress=desk.progress)


def of_client(desk: Desk, edition: Edition, *client_ids: str) -> list[str]:
    """The IDs of one or more clients' filings of one edition."""
    if not client_ids:
        return []
    found: dict[str, list[str]] = {each.strip().casefold(): [] for each in client_ids}
    with desk.store.read() as transaction:
        for each in transaction.summaries():
            if (each.form, each.year) == (edition.form, edition.year) and each.client_id.casefold() in found:
                found[each.client_id.casefold()].append(each.id)
    if not all(found.values()):
        raise EtdError(f"No {edition.label} has that client ID.", remedies.LIST_FILINGS)
    return [id for ids in found.values() for id in ids]


def refuse_locked(standing: Standing) -> None:
    if standing.locked:
        where = f"is {standing.status}" if standing.status in LOCKED else "has gone out as real work"
        raise EtdError(
            f"{standing.filing.client_id} {where}, so it cannot be changed. If it was never sent, withdraw it first."
        )


def _checked_client_id(filing: Filing) -> str:
    client_id = " ".join(filing.client_id.split())
    digits = "".join(filter(str.isdigit, client_id))
    tins = (
        "".join(filter(str.isdigit, filing.values.get(name, ""))) for name in ("ssn", "spouse_ssn", "ein")
    )
    if any(len(tin) == 9 and tin in digits for tin in tins):
        raise EtdError("A client ID appears in file names, so it cannot contain the SSN. Choose another ID.")
    return client_id or new_client_id()


def save(desk: Desk, *filings: Filing, doubts: Mapping[str, str] | None = None) -> list[Standing]:
    """Store what was typed, wrong or not. Raises `Conflict` where someone else has saved in between.

    `doubts` are about the new text itself, by field, such as `UNFINISHED`.
    """
    desk.require("edit", *map(desk.edition_of, filings))
    with desk.store.write() as transaction:
        stored = {
            each.id: each for each in transaction.filings(ids=[each.id for each in filings if each.version])
        }
        standings = []
        for filing in filings:
            before = stored.get(filing.id)
            if before and before.version == filing.version:
                refuse_locked(assess(desk, before))
            changed = _note_changes(filing, before)
            filing.doubts.update(doubts or {})
            if before:
                _keep_overwritten(desk, before, filing, changed)
            standings.append(assess(desk, filing))
            desk.log(
                transaction,
                "changed" if before else "created",
                [filing.id],
                ", ".join(changed) if before else "",
            )
        store_all(desk, transaction, standings)
    return standings


def _note_changes(filing: Filing, before: Filing | None) -> list[str]:
    """Typing over a field settles the doubts and remarks about it."""
    filing.client_id = _checked_client_id(filing)
    filing.values = {name: text for name, text in filing.values.items() if text.strip()}
    old = before.values if before else {}
    changed = sorted(
        name for name in old.keys() | filing.values.keys() if old.get(name) != filing.values.get(name)
    )
    filing.edited = sorted({*filing.edited, *changed})
    for name in changed if before else ():
        filing.doubts.pop(name, None)
        filing.remarks.pop(name, None)
    return changed


def _keep_overwritten(desk: Desk, before: Filing, filing: Filing, changed: Sequence[str]) -> None:
    edition = desk.edition_of(filing)
    for name in changed:
        field, text = edition.fields.get(name), before.values.get(name, "").strip()
        if field and text and isinstance(field.kind, Tin | Ein):
            with suppress(Unreadable):  # half a number is not worth keeping
                if field.kind.parse(text) != re.sub(r"\D", "", filing.values.get(name, "")):
                    filing.overwritten.append(Overwritten(name, text, desk.now(edition), desk.store.user))


def refuse_changed(desk: Desk, shown: Sequence[Summary]) -> None:
    """Raise `Conflict` unless these filings still are what a list showed. Call it within the write."""

    def seen(summary: Summary) -> tuple[object, ...]:
        return summary.client_id, summary.name, summary.tin, summary.status, summary.paying, summary.debit

    now = {each.filing.id: summarize(desk, each) for each in load(desk, ids=[each.id for each in shown])}
    for each in shown:
        if each.id in now and seen(now[each.id]) != seen(each):
            raise Conflict(
                f"{each.client_id} has changed since it was shown, so nothing was done. Review it again."
            )


def delete_shown(desk: Desk, shown: Sequence[Summary]) -> None:
    with desk.store.write():
        refuse_changed(desk, shown)
        delete(desk, [each.id for each in shown])


def delete(desk: Desk, ids: Sequence[str]) -> None:
    """Delete filings that never went out as real work. The others must be kept for their retention period."""
    with desk.store.write() as transaction:
        filings = transaction.filings(ids=ids)
        desk.require("delete", *map(desk.edition_of, filings))
        scanned = set(transaction.blob_owners("scan").values())
        for filing in filings:
            if filing.must_be_kept:
                raise EtdError(
                    f"{filing.client_id} was put in a file, mailed or marked as not needed, so its record must be kept."
                )
            if filing.id in scanned:
                raise EtdError(
                    f"{filing.client_id} has a signed authorization attached. Remove that scan first."
                )
        transaction.delete(ids)
        desk.log(transaction, "deleted", ids)
