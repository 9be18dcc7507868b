"""Where a filing stands: its status, its findings, its payments, and its line in a list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from etdgui.actions.desk import Desk
from etdgui.model import ledger
from etdgui.model.authorization import CHANGED, Trip, trip_of, untold
from etdgui.model.concerns import ABOUT_TIME, concerns, end_resolutions
from etdgui.model.doubts import DOUBTFUL, hold_for_values
from etdgui.model.edition import Context, Edition
from etdgui.model.errors import Conflict
from etdgui.model.fields import Values
from etdgui.model.filing import LOCKED, Filing, Mark, Status, Summary, new_id
from etdgui.model.findings import Finding, warning
from etdgui.model.judging import Case, Verdict, changes, judge, judge_all
from etdgui.model.outcome import Outcome
from etdgui.model.payment import Entry, Payment
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import Progress, silent
from etdgui.model.status import counting_submission, locked_for_real, sent_facts, settling_mark, status_of
from etdgui.model.submission import Channel, Submission

if TYPE_CHECKING:  # the store imports SQLAlchemy, which is slow
    from etdgui.store import Transaction

SIZE = 2000  # filings saved in one step
TOGETHER = 200  # filings judged in one step


@dataclass(slots=True)
class Standing:
    filing: Filing
    context: Context
    verdict: Verdict
    status: Status = "draft"
    unsent: Sequence[str] = ()  # what was typed over after the submission that now counts was made

    @property
    def edition(self) -> Edition:
        return self.context.edition

    @property
    def values(self) -> Values:
        return self.verdict.values

    @property
    def outcome(self) -> Outcome:
        return self.verdict.outcome

    @property
    def submission(self) -> Submission | None:
        return counting_submission(self.filing)

    @property
    def trip(self) -> Trip | None:
        """Where its authorization is, if it needs one."""
        return trip_of(self.filing, self.verdict)

    @property
    def untold(self) -> Finding | None:
        """A change that the client does not know about. A form that is out needs no new authorization."""
        change = untold(self.filing, self.verdict)
        return None if change and change.code == CHANGED and self.locked else change

    @property
    def locked(self) -> bool:
        return self.status in LOCKED or locked_for_real(self.filing)

    @property
    def is_handed_off(self) -> bool:
        """Whether it waits for an answer through another program."""
        submission = self.submission if self.status in ("exported", "sent") else None
        return submission is not None and submission.channel != "file"

    @property
    def on_paper(self) -> bool:
        """Whether no file can carry it."""
        return self.verdict.paper_only or not self.edition.format or not self.context.electronic

    @property
    def planned(self) -> tuple[Payment, ...]:
        """What it would pay if it left now."""
        return ledger.without_debits(self.outcome.payments) if self.on_paper else self.outcome.payments

    @property
    def payments(self) -> list[Entry]:
        """Its own lines of the ledger. `payments.book` has them together with the client's others."""
        return ledger.entries_of(self.filing, self.status, self.outcome.taxpayer, self.planned)

    def money(self, lines: Sequence[Entry] | None = None) -> ledger.Money:
        """What is paid for its tax, by its household's `lines` of the ledger or else by its own."""
        return ledger.money_of(
            self.filing.id, self.edition, self.outcome, self.payments if lines is None else lines
        )

    @property
    def concerns(self) -> list[Finding]:
        return concerns(self.filing, self.verdict, self.status)

    @property
    def findings(self) -> list[Finding]:
        """The agency's findings, then ours. Once the filing is out, findings about the time no longer apply."""
        own = self.verdict.findings
        if change := self.untold:
            own = [*own, change]
        if self.status in LOCKED:
            theirs = self.submission.findings if self.status == "accepted" and self.submission else []
            own = [finding for finding in own if finding.stage == "facts" and not finding.is_error]
            if self.unsent:
                unsent = ", ".join(self.unsent)
                message = f"The filing counts as it was sent. These later changes did not go out: {unsent}."
                own.insert(0, warning("changes-not-sent", "", message))
            return self.concerns + theirs + own
        if self.filing.remarks:
            own = own + [warning("mended", field, text) for field, text in self.filing.remarks.items()]
        return self.submission.findings + own if self.submission and self.status == "rejected" else own

    @property
    def doubts(self) -> dict[str, str]:
        """By field: why someone must look at it, a reason on each line."""
        found: dict[str, str] = {}
        for each in self.verdict.findings:
            if each.code == DOUBTFUL:
                found[each.field] = f"{found.get(each.field, '')}\n{each.message}".strip()
        return found

    @property
    def paper_warning(self) -> str:
        """The warning for an office that is about to mail a form that its agency requires it to e-file."""
        is_exempt = self.edition.retired or self.context.office.self_filer
        return "" if is_exempt else self.edition.agency.efile_mandate

    @property
    def key(self) -> str:
        return filing_key(self.edition, self.values)

    @property
    def sent_facts(self) -> dict[str, str]:
        return sent_facts(self.verdict)

    def new_submission(self, channel: Channel) -> Submission:
        """The facts and payments that go out if it leaves now. The caller adds where, and appends it."""
        signature = self.filing.signature if self.verdict.signed else None
        payments, signing = self.outcome.payments, self.edition.signing_fields
        return Submission(
            id=new_id(),
            channel=channel,
            at=self.context.now,
            snapshot=self.sent_facts,
            typed={name: text for name, text in self.filing.values.items() if name not in signing},
            tins=ledger.tins_of(self.outcome.taxpayer),
            payments=ledger.without_debits(payments) if channel == "envelope" else payments,
            signature_id=signature.id if signature else "",
        )


def filing_key(edition: Edition, values: Mapping[str, Any]) -> str:
    """What tells a filing from the others of its edition; empty while it has no valid TIN."""
    parts = [values[name] for name in edition.definition.key]
    return "|".join([str(part or "") for part in parts]).casefold() if parts[0] else ""


def _as_sent(standing: Standing, sent: Submission) -> Standing:
    """A withdrawn submission counts again after the draft was edited. The draft is kept, but does not count."""
    filing, edition = standing.filing, standing.edition
    unsigned = {name for name, field in edition.fields.items() if not (field.signed or field.overrides)}
    typed = (sent.typed or sent.snapshot) | {
        name: filing.values[name] for name in unsigned & set(filing.values)
    }
    signature = next((each for each in filing.signatures if each.id == sent.signature_id), None)
    verdict = judge(typed, standing.context, signature)
    unsent = changes(edition, sent_facts(verdict), standing.sent_facts)
    return Standing(filing, standing.context, verdict, standing.status, unsent)


def _standing(filing: Filing, verdict: Verdict) -> Standing:
    hold_for_values(verdict, filing)
    standing = Standing(filing, verdict.context, verdict, status_of(filing, verdict))
    sent = standing.submission if standing.status in ("exported", "sent", "accepted") else None
    if sent and sent.snapshot and sent.snapshot != standing.sent_facts:
        return _as_sent(standing, sent)
    return standing


def _case(desk: Desk, filing: Filing, context: Context | None) -> Case:
    if context is None or "rejected" in [each.state for each in filing.submissions]:
        context = desk.context(desk.edition_of(filing), filing)
    return Case(filing.values, context, filing.signature, filing.doubts)


def assess(desk: Desk, filing: Filing, context: Context | None = None) -> Standing:
    """Judge a filing by the desk's clock. It reads no database, so an editor can call it on each keystroke.

    Work on many filings of one edition may pass that edition's `context`, to read the clock only once.
    """
    [verdict] = judge_all([_case(desk, filing, context)])
    return _standing(filing, verdict)


def assess_all(
    desk: Desk, filings: Sequence[Filing], context: Context | None = None, progress: Progress = silent
) -> list[Standing]:
    """The same for many, in less time. Without a `context`, they may be of several editions.

    Work that may be canceled here passes its `progress`. Work that records what has already happened does not.
    """
    editions = set() if context else {(each.form, each.year) for each in filings}
    contexts = {key: desk.context(desk.catalog.edition(*key)) for key in editions}
    standings: list[Standing] = []
    for some in chunks(filings, "Checking", progress, TOGETHER):
        cases = [_case(desk, each, context or contexts[each.form, each.year]) for each in some]
        standings += map(_standing, some, judge_all(cases))
    return standings


def _since(standing: Standing, submission: Submission | None, mark: Mark | None) -> datetime | None:
    if mark:
        return mark.at
    if submission and standing.status in ("exported", "sent", "accepted", "rejected"):
        return submission.answered_at or submission.sent_at or submission.at
    return standing.filing.ready_at if standing.status == "ready" else None


def summarize(desk: Desk, standing: Standing) -> Summary:
    filing, status = standing.filing, standing.status
    outcome, submission = standing.outcome, standing.submission
    findings, taxpayer = standing.findings, outcome.taxpayer
    errors = [finding.severity for finding in findings].count("error")
    mark = settling_mark(filing) if status in ("mailed", "not-needed") else None
    payments, alerts = standing.payments, standing.concerns
    debits = [each for each in payments if each.draws and each.kind != "estimate"]
    told, trip = filing.mark("told"), standing.trip
    return Summary(
        filing.id,
        filing.form,
        filing.year,
        filing.client_id,
        taxpayer.name,
        status,
        desk.stamp(standing.edition, standing.context.now),
        tin=standing.values[standing.edition.definition.key[0]] or "",
        spouse_tin=taxpayer.spouse_tin.digits if taxpayer.spouse_tin else "",
        key=standing.key,
        preparer=taxpayer.preparer,
        state=taxpayer.state,
        zip=taxpayer.zip,
        errors=errors,
        warnings=len(findings) - errors,
        doubts=0 if status in LOCKED else len(standing.doubts),
        problem=findings[0].message if findings else "",
        step=outcome.next_step,
        paying=outcome.paying,
        debit=sum([each.amount for each in debits]),
        debit_date=debits[0].date if debits else None,
        due=outcome.dates.last_day,
        extended_to=outcome.dates.extended_to,
        since=_since(standing, submission, mark),
        reference=submission.reference if submission else "",
        evidence=mark.evidence if mark else "",
        authorization=trip.state if trip else "",
        paper=standing.on_paper,
        for_handoff=standing.context.office.route == "software" and not standing.edition.retired,
        handed_off=standing.is_handed_off,
        duplicate=bool(submission and submission.duplicate),
        told=bool(told and submission and told.submission_id == submission.id),
        alert=alerts[0].message if alerts else "",
        alert_code=alerts[0].code if alerts else "",
        untold=change.message if (change := standing.untold) else "",
        payments=tuple(payments),
        in_doubt=any(each.code in ABOUT_TIME for each in alerts),
    )


class Storable(NamedTuple):
    """All that is saved of a standing. It takes far less memory."""

    filing: Filing
    summary: Summary


def storable(desk: Desk, standing: Standing) -> Storable:
    """This also records when the filing became ready, or clears that time if it is not ready."""
    filing = standing.filing
    filing.ready_at = (filing.ready_at or standing.context.now) if standing.status == "ready" else None
    end_resolutions(filing)
    return Storable(filing, summarize(desk, standing))


def store_all(desk: Desk, transaction: "Transaction", standings: Sequence[Standing | Storable]) -> None:
    """Save filings with their summaries."""
    if transaction.mode != desk.mode:
        raise Conflict("The office has just switched between practice and real work. Nothing was saved.")
    latest = list({each.filing.id: each for each in standings}.values())
    progress = desk.progress if len(latest) > SIZE else silent  # an editor's last save is never canceled
    for some in chunks(latest, "Storing", progress, SIZE):
        transaction.save([each if isinstance(each, Storable) else storable(desk, each) for each in some])
