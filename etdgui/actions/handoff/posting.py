"""Entering a report's rows: on a filing's submissions where there is a filing, and else on the client."""

from collections import defaultdict
from collections.abc import Sequence

from etdgui.actions.clients import changing, finding
from etdgui.actions.clients.recording import EVENT_NAMES, why_not_needed
from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing, assess, assess_all, store_all
from etdgui.actions.handoff import answering
from etdgui.actions.handoff.report_rows import NO_FORM, OTHER_FORM, ReportRow, Unfit
from etdgui.actions.sending import shipments
from etdgui.model import ledger, remedies
from etdgui.model.clients.client import Client, Event, Record
from etdgui.model.clients.reports import Applied, Before, Remark, Said
from etdgui.model.edition import Context, Edition
from etdgui.model.filing import SETTLED, Filing, Mark
from etdgui.model.findings import Finding
from etdgui.model.office import mode_name
from etdgui.model.payment import Payment, RecordedPayment, with_debit
from etdgui.model.status import counting_submission
from etdgui.model.submission import Submission
from etdgui.store import Transaction

AMOUNT_DIFFERS, CONTRADICTS = "amount-differs", "contradicts"


class Posting:
    """The changes of one report, within one transaction. `store` writes them."""

    def __init__(
        self,
        desk: Desk,
        transaction: Transaction,
        applied: Applied,
        clients: Sequence[Client],
        lists_debits: bool,
    ) -> None:
        self._desk, self._transaction, self._applied = desk, transaction, applied
        self._lists_debits = lists_debits
        self._usual = finding.clock_edition(desk, applied.year)
        self._now = desk.now(self._usual)
        ids = {id for client in clients for id, year in client.filings.items() if year == applied.year}
        self._filings = {each.id: each for each in transaction.filings(ids=list(ids), progress=desk.progress)}
        self._contexts: dict[Edition, Context] = {}
        self._changed: dict[str, Filing] = {}
        self._before: dict[str, Before] = {}
        self._clients: dict[str, Client] = {}
        self._said: dict[tuple[str, str, bool], Said] = {}
        self._debits: dict[tuple[str, str], list[RecordedPayment]] = defaultdict(list)
        for each in transaction.recorded_payments():
            payment = each.payment
            if (payment.year, payment.kind, payment.method) == (applied.year, "extension", "debit"):
                self._debits[each.client_key, payment.agency] += [] if each.taken_back else [each]
        self.notes: list[str] = []

    def _assess(self, filing: Filing) -> Standing:
        edition = self._desk.edition_of(filing)
        if edition not in self._contexts:
            self._contexts[edition] = self._desk.context(edition)
        return assess(self._desk, filing, self._contexts[edition])

    def _remark(self, code: str, row: ReportRow, client: Client, message: str) -> None:
        made = Finding(code, "warning", "", message, row=row.number)
        self._applied.differences.append(Remark(made, client.key, agency=row.agency))

    def _filings_for(self, client: Client, agency: str, form: str = "") -> list[Filing]:
        """Those of one form, or without one the extensions. What has gone out comes first."""
        if not set(self._transaction.damaged).isdisjoint(client.filings):
            raise Unfit(
                "damaged", f"A filing of {client.client_id} is damaged. Restore a backup to get it back."
            )
        found = []
        for filing in filter(None, map(self._filings.get, client.filings)):
            traits = self._desk.edition_of(filing).traits
            fits = filing.form == form if form else traits.extension and not traits.comes_after
            if fits and traits.agency == agency and filing.year == self._applied.year:
                found.append(filing)
        return sorted(found, key=lambda each: not each.submissions)

    def _filing_for(self, row: ReportRow, client: Client) -> Filing | None:
        subject = row.sent.subject
        filings = [] if subject == "return" else self._filings_for(client, row.agency, row.sent.form)
        handed = [each for each in filings if any(one.channel == "handoff" for one in each.submissions)]
        # Without a form, a row is about what was handed off. But one program's "A" is for returns.
        if not subject and row.outcome != "not-filed" and (len(handed) != 1 or len(row.status) == 1):
            message = "It does not show whether it is about the extension or the return. Choose one."
            raise Unfit(NO_FORM, message, remedies.NAME_FORM)
        filings = handed or filings
        if (
            len(filings) > 1
            and (len(handed) > 1 or not filings[0].submissions)
            and row.outcome != "not-filed"
        ):
            raise Unfit(
                "several-filings", f"It fits several filings of {client.client_id}. Record it by hand."
            )
        if subject == "other" and not filings:
            raise Unfit(OTHER_FORM, f"Client {client.client_id} has no such form here.")
        is_recorded = client.record("extended", row.agency, self._applied.year, self._desk.mode)
        if not filings or (subject == "extension" and is_recorded and not filings[0].submissions):
            return None
        return filings[0]

    def post(self, row: ReportRow, client: Client) -> bool:
        """Says whether the row changed anything. Rows come in the order in which things happened."""
        filing = self._filing_for(row, client)
        found = answering.reasons(row, self._desk.edition_of(filing) if filing else self._usual)
        is_return = row.sent.subject == "return"
        key = (client.key, row.agency, is_return)
        if row.sent.subject != "other":
            self._said[key] = Said(client.key, row.agency, row.number, row.outcome, is_return, found)
        if row.outcome == "not-filed":
            return False
        if filing:
            return self._answer(row, client, filing, found)
        return row.outcome == "accepted" and self._record(row, client)

    # On a filing

    def _touch(self, filing: Filing, submission: Submission) -> None:
        """Before a submission is changed."""
        self._changed[filing.id] = filing
        self._before.setdefault(
            submission.id,
            Before(
                filing.id,
                submission.id,
                submission.withdrawn,
                submission.reference,
                submission.format,
                submission.sent_at,
                submission.day,
                len(filing.marks),
            ),
        )

    def _new_submission(self, row: ReportRow, filing: Filing) -> Submission:
        """An attempt that was made there. It has the debit that was handed off, and never a debit that stayed here."""
        standing = self._assess(filing)
        submission = standing.new_submission("other-program")
        submission.at, submission.signature_id = answering.moment(row, submission.at), ""
        handed = _last_handoff(filing)
        submission.payments = handed.payments if handed else ledger.without_debits(submission.payments)
        if debit := answering.reported_debit(row, submission, standing.edition):
            submission.payments = with_debit(submission.payments, debit)
        submission.withdrawn = True  # which is what undoing the report goes back to
        self._touch(filing, submission)
        submission.withdrawn = False
        filing.submissions.append(submission)
        return submission

    def _revive(self, filing: Filing, answered: Submission) -> None:
        """An answer proves that its sheet left, so all that was withdrawn with it is live again."""
        together = shipments.shipped_with(self._transaction, self._filings, [answered])
        if all(each.state == "withdrawn" for _, each in together):
            self.notes.append(f"{answered.file_name} was withdrawn, but was used after all. It counts again.")
        else:
            together = [(filing, answered)]
        for owner, each in together:
            self._touch(owner, each)
            each.withdrawn = False

    def _is_overruled(
        self, row: ReportRow, client: Client, filing: Filing, submission: Submission | None
    ) -> bool:
        """No report changes an acceptance, or any answer of the agency's own."""
        counting, answer = counting_submission(filing), submission.answer if submission else None
        if row.outcome != "accepted" and counting and counting.state == "accepted":
            is_later = row.day and counting.answered_at and row.day > counting.answered_at.date()
            is_same = bool(row.reference) and row.reference == counting.reference
            if row.outcome == "rejected" and (is_later or is_same):
                message = "The report says rejected, but it was accepted earlier, and it stays accepted."
                self._remark(CONTRADICTS, row, client, message)
            return True
        if answer is None or answer.source != "agency":
            return False
        if row.outcome == "accepted" and answer.outcome == "rejected":
            message = "The report says accepted, but the agency's own answer is a rejection, and that counts."
            self._remark(CONTRADICTS, row, client, message)
        return True

    def _compare(self, row: ReportRow, client: Client, filing: Filing, submission: Submission | None) -> None:
        went = submission if submission and submission.channel != "other-program" else _last_handoff(filing)
        ours = went.payments if went else self._assess(filing).outcome.payments
        if text := answering.difference(row, ours, handed_off=bool(went), lists_debits=self._lists_debits):
            self._remark(AMOUNT_DIFFERS, row, client, text)

    def _answer(self, row: ReportRow, client: Client, filing: Filing, found: Sequence[Finding]) -> bool:
        edition, submission = self._desk.edition_of(filing), answering.submission_for(filing, row)
        if row.outcome != "accepted" and answering.is_old_news(filing, row, found):
            return False
        if row.outcome == "accepted":
            self._compare(row, client, filing, submission)
        if self._is_overruled(row, client, filing, submission):
            return False
        changed = submission is None or submission.state in ("withdrawn", "exported")
        submission = submission or self._new_submission(row, filing)
        if submission.state == "withdrawn":
            self._revive(filing, submission)
        if row.reference and not submission.reference:
            self._touch(filing, submission)
            submission.reference = row.reference
            submission.format = edition.format  # so that the agency's own answer finds it
            changed = True
        at = answering.moment(row, self._now)
        if row.outcome != "pending":
            reply = answering.reply(row, submission, edition, at, lists_debits=self._lists_debits)
            reply.proof_id = self._applied.id
            changed |= submission.take(reply)
        if changed:
            self._touch(filing, submission)
            if submission.state == "exported":
                submission.sent_at, submission.day = at, row.day
        return changed

    # On a client

    def _evidence(self, row: ReportRow) -> str:
        return "Accepted through another program" + (f", {row.reference}" if row.reference else "")

    def _record(self, row: ReportRow, client: Client) -> bool:
        year, desk = self._applied.year, self._desk
        event: Event = "return-filed" if row.sent.subject == "return" else "extended"
        is_new = client.record(event, row.agency, year, desk.mode) is None
        if is_new:
            evidence = self._evidence(row)
            record = Record(event, row.agency, year, desk.mode, row.day, evidence, desk.actor)
            record.report = self._applied.id
            client.records.append(record)
            self._note(client, f"Recorded the {row.agency} {EVENT_NAMES[event]} for {year}: {evidence}")
            self._applied.recorded.append(client.key)
            self._stop_filings(row, client, record)
        return self._record_debit(row, client) or is_new

    def _note(self, client: Client, what: str) -> None:
        changing.add_to_history(self._desk, client, changing.of_this_mode(self._desk, what))
        self._clients[client.key] = client

    def _stop_filings(self, row: ReportRow, client: Client, record: Record) -> None:
        """No form is needed now. A debit that has left stays in the ledger, and home warns of it."""
        for filing in self._filings_for(client, record.agency):
            standing = self._assess(filing)
            if standing.status in SETTLED or (standing.locked and record.event == "extended"):
                continue
            mark = Mark(kind="not-needed", at=standing.context.now, by=self._desk.actor, day=row.day)
            mark.evidence = why_not_needed(record)
            filing.marks.append(mark)
            self._changed[filing.id] = filing
            self._applied.stopped.append((filing.id, mark.evidence))
            paying = standing.outcome.paying
            if paying and not standing.locked and paying != row.debit:
                shown = f"a debit of ${row.debit:,}" if row.debit else "no debit"
                message = (
                    f"{standing.edition.name} is no longer needed, so its ${paying:,} is not paid with it. "
                    f"The report shows {shown}."
                )
                self._remark(AMOUNT_DIFFERS, row, client, message)

    def _is_extended(self, client: Client, agency: str) -> bool:
        counting = map(counting_submission, self._filings_for(client, agency))
        return any(each and each.state == "accepted" for each in counting) or bool(
            client.record("extended", agency, self._applied.year, self._desk.mode)
        )

    def _record_debit(self, row: ReportRow, client: Client) -> bool:
        known, evidence = self._debits[client.key, row.agency], self._evidence(row)
        if not row.debit or any(each.payment.amount == row.debit for each in known):
            return False
        if row.sent.subject == "return" and self._is_extended(client, row.agency):
            self.notes.append("What a return pays after an extension is not entered in the ledger.")
            return False
        if known:
            first = known[0]
            message = (
                f"The report shows a debit of ${row.debit:,}, but payment {first.number} is for "
                f"${first.payment.amount:,}. If that is wrong, take it back and reconcile again."
            )
            self._remark(AMOUNT_DIFFERS, row, client, message)
            if any(each.evidence == evidence for each in known):
                return False
        payment = Payment(row.agency, self._applied.year, "extension", row.debit, row.debit_day, "debit")
        recorded = RecordedPayment(
            number=self._transaction.next_payment_number(),
            client_id=client.client_id,
            name=client.name,
            tins=client.tins,
            client_key=client.key,
            payment=payment,
            evidence=evidence,
            at=self._now,
            by=self._desk.actor,
        )
        self._transaction.put_payment(recorded)
        known.append(recorded)
        self._applied.payments.append(recorded.number)
        self._note(client, f"Recorded ${row.debit:,} paid to {row.agency} for {payment.year}")
        return True

    def store(self) -> None:
        desk, applied = self._desk, self._applied
        applied.said, applied.submissions = list(self._said.values()), list(self._before.values())
        self._transaction.save_clients(list(self._clients.values()))
        standings = assess_all(desk, list(self._changed.values()), progress=desk.progress)
        store_all(desk, self._transaction, standings)
        if applied.changed_something:
            detail = f"report {applied.id[:12]}, {applied.rows:,} rows, {mode_name(desk.mode)}"
            desk.log(self._transaction, "reconciled", list(self._changed), detail)


def _last_handoff(filing: Filing) -> Submission | None:
    handed = (each for each in reversed(filing.submissions) if each.channel == "handoff")
    return next((each for each in handed if each.state != "withdrawn"), None)
