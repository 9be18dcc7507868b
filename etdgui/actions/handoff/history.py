"""The reports that were applied, and undoing the latest."""

from typing import NamedTuple

from etdgui.actions.clients import changing, finding
from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import assess_all, store_all
from etdgui.efile.masking import for_the_log, scrub
from etdgui.model.clients.reports import Applied, Before
from etdgui.model.errors import EtdError, NothingToDo
from etdgui.model.filing import Filing, Mark
from etdgui.model.status import settling_mark
from etdgui.model.wording import some_of
from etdgui.store import Transaction


class Undone(NamedTuple):
    name: str  # the report's
    final: list[str]  # the clients for whom the agency's own answer stays
    was_idle: bool  # it had changed nothing
    earlier: str  # the name of the report that is now the latest, if any

    @property
    def sentence(self) -> str:
        stays = f" The agency's own answer stays for {some_of(self.final)}." if self.final else ""
        idle = " It had changed nothing." if self.was_idle else ""
        earlier = f" {self.earlier}, which came before it, is still applied." if self.earlier else ""
        return f"Undid {self.name}.{idle}{stays}{earlier}"


def latest(desk: Desk, year: int) -> Applied | None:
    """The last one that was not undone."""
    desk.require("view")
    with desk.store.read() as transaction:
        return transaction.latest_report(year)


def _restore(filing: Filing, before: Before, applied: Applied, reason: str) -> bool:
    """False where an answer of the agency's own stands, which nothing undoes."""
    submission = next(each for each in filing.submissions if each.id == before.submission_id)
    for answer in submission.answers:
        if answer.source == "program" and answer.proof_id == applied.id and not answer.taken_back:
            answer.taken_back = reason
    if submission.answer and submission.answer.source == "agency":
        return False
    submission.reference, submission.format = before.reference, before.format
    # What a person has recorded since then stays.
    later = {each.kind for each in filing.marks[before.marks :] if each.submission_id == submission.id}
    if "withdrawn" not in later:
        submission.withdrawn = before.withdrawn and "sent" not in later
    if later.isdisjoint(("sent", "not-sent")):
        submission.sent_at, submission.day = before.sent_at, before.day
    return True


def _undo_filings(desk: Desk, transaction: Transaction, applied: Applied, reason: str) -> list[str]:
    ids = {each.filing_id for each in applied.submissions} | {id for id, _ in applied.stopped}
    filings, final = {each.id: each for each in transaction.filings(ids=list(ids))}, []
    for before in applied.submissions:
        if (filing := filings.get(before.filing_id)) and not _restore(filing, before, applied, reason):
            final.append(filing.client_id)
    for id, evidence in applied.stopped:
        if (filing := filings.get(id)) and (mark := settling_mark(filing)) and mark.evidence == evidence:
            now = desk.now(desk.edition_of(filing))
            filing.marks.append(Mark(kind="taken-back", at=now, by=desk.actor, evidence=reason))
    standings = assess_all(desk, list(filings.values()), progress=desk.progress)
    store_all(desk, transaction, standings)
    desk.log(transaction, "report undone", list(filings), f"report {applied.id[:12]}: {for_the_log(reason)}")
    return final


def _undo_records(desk: Desk, transaction: Transaction, applied: Applied, reason: str) -> None:
    clients = {each.key: each for each in transaction.clients(applied.recorded)}
    if any(key not in clients for key in applied.recorded):  # one was merged into another since
        clients = {each.key: each for each in transaction.clients()}
    changed = []
    for client in clients.values():
        if brought := [each for each in client.records if each.report == applied.id and not each.taken_back]:
            for record in brought:
                record.taken_back = reason
            what = f"Undid a status report of {applied.year}: {reason}"
            changing.add_to_history(desk, client, changing.of_this_mode(desk, what))
            changed.append(client)
    transaction.save_clients(changed)


def undo(desk: Desk, year: int, reason: str) -> Undone:
    """Take back all that the latest report brought."""
    desk.require("export", finding.clock_edition(desk, year))
    if not (reason := scrub(" ".join(reason.split()))):
        raise EtdError("Enter the reason for undoing the report. It is saved in the audit log.")
    with desk.store.write() as transaction:
        applied = latest(desk, year)
        if applied is None:
            raise NothingToDo(f"No status report for {year} is applied, so there is nothing to undo.")
        _undo_records(desk, transaction, applied, reason)
        final = _undo_filings(desk, transaction, applied, reason)
        numbers = set(applied.payments)
        for payment in transaction.recorded_payments() if numbers else ():
            if payment.number in numbers and not payment.taken_back:
                payment.taken_back = reason
                transaction.put_payment(payment)
        transaction.remove_report(applied)
        earlier = latest(desk, year)
    return Undone(applied.name, final, not applied.changed_something, earlier.name if earlier else "")
