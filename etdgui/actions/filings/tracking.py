"""Recording that an authorization went out, came back, or goes on the list again."""

from collections.abc import Sequence

from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing, assess_all, store_all
from etdgui.efile.masking import for_the_log
from etdgui.model import authorization
from etdgui.model.authorization import REASONS, Reason
from etdgui.model.errors import EtdError
from etdgui.model.filing import Mark


def is_awaited(standing: Standing) -> bool:
    """Whether the office still needs a signed page for it."""
    trip = standing.trip
    return trip is not None and trip.state != "signed" and not standing.locked


def goes_out(standing: Standing) -> bool:
    """Whether printing its page must be recorded. A second copy of one that is out, or back, changes nothing."""
    trip, last = standing.trip, standing.filing.mark(*authorization.PAGES)
    # Even for a signed filing, a new page may come back signed after the facts have changed.
    is_new = last is None or last.snapshot != standing.verdict.snapshot
    is_wanted = trip is not None and (is_new or trip.state == "not-sent" or bool(trip.reason))
    return is_wanted and standing.verdict.sound and not standing.locked


def add_mark(
    desk: Desk, standing: Standing, kind: str, evidence: str = "", facts: dict[str, str] | None = None
) -> None:
    """In memory. Without `facts`, the mark holds the filing's present ones."""
    signature = standing.filing.signature
    mark = Mark(
        kind=kind,
        at=standing.context.now,
        by=desk.actor,
        evidence=evidence,
        snapshot=facts or standing.verdict.snapshot,
        signature_id=signature.id if signature else "",
    )
    standing.filing.marks.append(mark)


def _record(desk: Desk, ids: Sequence[str], kind: str, evidence: str = "") -> list[Standing]:
    with desk.store.write() as transaction:
        standings = assess_all(desk, transaction.filings(ids=ids))
        desk.require("mark", *(each.edition for each in standings))
        awaited = [each for each in standings if is_awaited(each)]
        for standing in awaited:
            add_mark(desk, standing, kind, evidence)
        if awaited:
            store_all(desk, transaction, awaited)
            desk.log(
                transaction,
                f"authorization {kind}",
                [each.filing.id for each in awaited],
                for_the_log(evidence),
            )
    return awaited


def record_sent(desk: Desk, printed: Sequence[Standing], kind: str) -> None:
    """With the facts that were `printed`, which another desk may have changed meanwhile."""
    if not printed:
        return
    facts = {each.filing.id: each.verdict.snapshot for each in printed}
    with desk.store.write() as transaction:
        standings = assess_all(desk, transaction.filings(ids=list(facts)))
        for standing in standings:
            add_mark(desk, standing, kind, facts=facts[standing.filing.id])
        store_all(desk, transaction, standings)
        desk.log(transaction, f"marked {kind}", [each.filing.id for each in standings])


def record_back(desk: Desk, ids: Sequence[str]) -> list[Standing]:
    """A page has come back but has not been reviewed. A filing that is not waiting for one is skipped."""
    return _record(desk, ids, authorization.BACK)


def record_reminded(desk: Desk, ids: Sequence[str], how: str) -> list[Standing]:
    return _record(desk, ids, authorization.REMINDED, how)


def put_back(desk: Desk, filing_id: str, reason: Reason) -> Standing:
    """The page that came back signs nothing, so the client is on the chase list again, with the reason."""
    recorded = _record(desk, [filing_id], authorization.PUT_BACK, REASONS[reason])
    if not recorded:
        raise EtdError(
            "This filing is not waiting for an authorization. If it was signed by mistake, remove the signature."
        )
    return recorded[0]
