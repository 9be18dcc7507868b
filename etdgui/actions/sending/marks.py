"""Recording what people did outside the program, each time with the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, get_args

from etdgui.actions.clients import recording
from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing, assess, assess_all, store_all
from etdgui.actions.sending import delivery, shipments
from etdgui.efile.masking import without_numbers
from etdgui.model import concerns
from etdgui.model.clients.client import Event
from etdgui.model.errors import EtdError, Refused
from etdgui.model.filing import Filing, Mark
from etdgui.model.kinds.dates import long_date
from etdgui.model.ledger import standing_debits
from etdgui.model.status import settling_mark
from etdgui.model.submission import Submission
from etdgui.store import Transaction

MarkKind = Literal[
    "sent",
    "not-sent",  # it was recorded as sent by mistake, or the upload was refused as a whole
    "mailed",
    "not-needed",
    "withdrawn",  # its file never left; without such a file, the same as the next
    "taken-back",  # the mailing, or the reason why no form is needed, was recorded by mistake
    "canceled",  # the debits of one submission are not withdrawn
    "not-canceled",
    "resolved",  # a person has dealt with two submissions, or with a debit that stands
    "answer-taken-back",  # one that came from a person or another program
    "told",  # the client knows of a rejection
    "resend",  # a rejected filing goes again unchanged
    "printed",  # its authorization
    "out",  # its authorization is with the client
]
NEED_EVIDENCE = frozenset(get_args(MarkKind)) - {"told", "resend", "printed", "out"}
# These can open the way for a debit to go again, so they take the right to export.
_REOPENING = frozenset({"withdrawn", "not-sent", "taken-back", "canceled", "answer-taken-back"})


@dataclass
class Marked:
    standings: list[Standing]
    warnings: list[str] = field(default_factory=list)


def _fits(submission: Submission, kind: MarkKind) -> bool:
    match kind:
        case "sent" | "withdrawn":
            return submission.state == "exported"
        case "not-sent":
            return submission.state == "sent" and submission.sent_at is not None and not submission.left
        case "canceled":
            return submission.state != "exported" and bool(standing_debits(submission))
        case "not-canceled":
            return submission.canceled
        case "answer-taken-back":
            return submission.answer is not None and submission.answer.source != "agency"
    return False


def candidates(standing: Standing, kind: MarkKind) -> list[Submission]:
    """The submissions that a mark could be about. Most kinds are about the filing, and have none."""
    return [each for each in standing.filing.submissions if _fits(each, kind)]


def _with_debits(standing: Standing) -> list[Submission]:
    """A file that was uploaded twice is rejected the second time, while the first upload may still be debited."""
    return [
        each
        for each in standing.filing.submissions
        if standing_debits(each) and not (each.answer and each.answer.already_submitted == "form")
    ]


def asks_payment(standing: Standing, kind: MarkKind) -> str:
    """The question about the payment that goes with a mark, where there is one."""
    submission, outcome = standing.submission, standing.outcome
    if kind not in ("mailed", "not-needed") or not standing.edition.is_extension:
        return ""
    if submission and submission.duplicate:
        is_void = submission.debit and not _with_debits(standing)
        own = f" This one's debit of ${submission.debit:,} will not be withdrawn." if is_void else ""
        return f"An extension was already on file.{own} Did that one pay the tax? If not, how is it paid?"
    amount = sum(each.amount for each in outcome.payments)
    if amount and outcome.account and not _with_debits(standing):
        return f"The direct debit will not be made. How will the ${amount:,} be paid instead?"
    return ""


def asks_where(standing: Standing, kind: MarkKind) -> str:
    """Mailing a client their authorization is easily mistaken for mailing the form."""
    if kind != "mailed" or not (standing.trip and standing.trip.state in ("out", "back")):
        return ""
    return (
        f"The authorization of {standing.filing.client_id} is still unsigned. Was the form itself mailed to "
        f"{standing.edition.agency.name}? Mailing the authorization to the client does not file the form."
    )


def cautions(standing: Standing, kind: MarkKind, day: date | None = None) -> list[str]:
    """What someone should know before they record this. `day` is the one on the evidence."""
    who, found = standing.filing.client_id, []
    day = day or standing.context.today
    if kind in ("mailed", "not-needed"):
        for each in _with_debits(standing):
            found.append(
                f"{who} has a debit in a file already: {concerns.describe(each)}. Another payment would pay twice. "
                + concerns.how_to_cancel(standing.edition.agency)
            )
    if question := asks_where(standing, kind):
        found.append(question)
    if kind == "mailed" and standing.paper_warning:
        found.append(standing.paper_warning)
    if kind == "not-needed" and (waiting := candidates(standing, "withdrawn")):
        still = f"{who} is still in {waiting[-1].file_name}. If that has not left, withdraw it."
        found = [" ".join([*found, still])]
    late = [each.message for each in standing.verdict.errors if each.stage == "clock"]
    if kind == "mailed" and standing.edition.is_extension:
        found += [f"{who}: {each.message}" for each in concerns.mailed_late(standing.verdict, day)]
    elif kind == "mailed":
        found += [f"{who}: {message}" for message in late]
    elif kind == "sent" and day == standing.context.today:
        found += [
            f"{who}: if the file was not sent until today, expect a rejection. {message}" for message in late
        ]
    return found


def _refusal(standing: Standing, kind: MarkKind) -> str:
    """Why a mark does not fit a filing; nothing if it does."""
    status, submission, about = standing.status, standing.submission, candidates(standing, kind)
    match kind:
        case "sent" if not about:
            return "only a filing that is in a file can be recorded as sent"
        case "not-sent" if not about:
            return "this is only for a file that was recorded as sent and has no answer yet"
        case "withdrawn" if not about and status == "sent":
            return "its file was sent; if it never arrived, record that first (not-sent)"
        case "withdrawn" if not about and status not in ("mailed", "not-needed"):
            return "only a file that never left, or a mailing or reason recorded by mistake, can be withdrawn"
        case "taken-back" if not settling_mark(standing.filing):
            return "it has no mailing or reason to take back"
        case "mailed" if status in ("exported", "sent"):
            return "a mailing would send it twice; withdraw the file if it never left, or wait for the answer"
        case "mailed" if status in ("accepted", "mailed", "not-needed"):
            return "it does not need to be mailed"
        case "not-needed" if status in ("mailed", "not-needed"):
            return "withdraw that first if it is wrong"
        case "canceled" if not about:
            return "it has no debit that has left the office; a file that never left is withdrawn instead"
        case "not-canceled" if not about:
            return "none of its debits is recorded as canceled"
        case "resolved" if all(each.code not in concerns.ABOUT_MONEY for each in standing.concerns):
            return "there is nothing to resolve"
        case "answer-taken-back" if not about:
            return "only an answer from a person or another program can be taken back; the agency's is final"
        case "told" if not (submission and submission.state == "rejected"):
            return "there is no rejection to tell the client about"
        case "resend" if status != "rejected":
            return "only a rejected filing can be sent again"
        case "resend" if submission and submission.duplicate:
            return (
                "the agency already has this form, so it must not be sent again; record that it is not needed"
            )
        case "printed" | "out" if not (standing.verdict.jurat and standing.verdict.jurat.authorization):
            return "it needs no authorization"
    return ""


def can_mark(standing: Standing, kind: MarkKind) -> bool:
    return not _refusal(standing, kind) and (kind != "mailed" or standing.verdict.sound)


def _check(standing: Standing, kind: MarkKind, day: date | None) -> None:
    who, today = standing.filing.client_id, standing.context.today
    if why := _refusal(standing, kind):
        raise EtdError(f"{who} is {standing.status}: {why}. Nothing was recorded.")
    if not can_mark(standing, kind):
        raise Refused(f"{who} has errors. Correct them, then print and mail it.", standing.verdict.errors)
    if day and day > today:
        raise EtdError(f"The evidence is dated after today, {long_date(today)}. Check its date.")
    if day and day.year < min(standing.edition.year, today.year - 1):
        raise EtdError(f"{long_date(day)} is too early for {standing.edition.label}. Check the year.")


def _chosen(standing: Standing, kind: MarkKind, reference: str) -> Submission | None:
    """The one that is named, or else the latest. Which debit was canceled is never guessed."""
    about = candidates(standing, kind)
    named = [each for each in about if reference in ("", each.name)]
    if (about and not named) or (len(named) > 1 and kind in ("canceled", "not-canceled")):
        listed = "; ".join(map(concerns.describe, about))
        raise EtdError(f"Choose one of {standing.filing.client_id}'s submissions by its reference: {listed}.")
    return named[-1] if named else None


def _whole_files(
    transaction: Transaction, filings: dict[str, Filing], named: Sequence[Submission], kind: MarkKind
) -> list[tuple[Filing, Submission]]:
    """What the mark is about in the files of these submissions, since a file leaves or stays as a whole."""
    for export_id in {each.export_id for each in named} - {""}:
        delivery.finished(transaction, export_id)
    together = shipments.shipped_with(transaction, filings, named)
    arrived = set()  # the handoffs that another program has read: a filing that it missed goes back alone
    for filing, each in together if kind != "sent" else ():
        if _fits(each, kind) or each.state in ("exported", "withdrawn"):
            continue
        if each.channel != "handoff":
            raise EtdError(
                f"{each.file_name} was sent: {filing.client_id} in it is {each.state}. Wait for the answer."
            )
        arrived.add(each.export_id)
    return [
        (filing, each) for filing, each in together if _fits(each, kind) and each.export_id not in arrived
    ]


def _masked(text: str, standing: Standing) -> str:
    """Evidence shows in lists and letters, so mask the filing's own numbers. A confirmation number stays."""
    digits = "".join(filter(str.isdigit, text))
    fields, values = standing.edition.fields, standing.values
    secrets = {str(values[name]).replace("-", "") for name in values.typed if fields[name].kind.secret}
    return without_numbers(text, [each for each in secrets if len(each) > 5 and each in digits])


def _apply_to_submission(submission: Submission, mark: Mark) -> None:
    match mark.kind:
        case "sent":
            submission.sent_at, submission.day = mark.at, mark.dated
        case "not-sent":
            submission.sent_at, submission.day = None, None
            submission.canceled = False  # the agency cannot have canceled what it never had
        case "withdrawn":
            submission.withdrawn = True
        case "canceled" | "not-canceled":
            submission.canceled = mark.kind == "canceled"
        case "answer-taken-back" if answer := submission.answer:
            answer.taken_back = mark.evidence
            if submission.channel == "other-program":  # nothing but that answer showed it
                submission.withdrawn = True


def _apply_to_filing(standing: Standing, mark: Mark) -> None:
    filing = standing.filing
    match mark.kind:
        case "mailed":
            envelope = standing.new_submission("envelope")
            envelope.day, envelope.reference = mark.dated, mark.evidence
            filing.submissions.append(envelope)
            mark.submission_id = envelope.id
        case "withdrawn" | "taken-back":
            mark.kind = "taken-back"
            for each in filing.submissions:
                if each.channel == "envelope":
                    each.withdrawn = True
        case "resolved":
            for each in filing.submissions:
                each.resolved = each.may_be_filed
        case "printed" | "out":
            mark.snapshot = standing.verdict.snapshot
            mark.signature_id = filing.signature.id if filing.signature else ""


def mark(
    desk: Desk,
    ids: Sequence[str],
    kind: MarkKind,
    evidence: str = "",
    payment: str = "",
    *,
    whole_file: bool = False,
    day: date | None = None,
    reference: str = "",
    filed: Event | None = None,
) -> Marked:
    """Record one thing for some filings: for all of them, or for none. A withdrawal covers the whole file.

    `day` is the one on the evidence, by default today. `reference` chooses among a filing's submissions.
    `filed` is what the evidence for "not-needed" proves, which is then recorded for the client too.
    """
    evidence, payment = evidence.strip(), payment.strip()
    if kind in NEED_EVIDENCE and not evidence:
        raise EtdError("Enter the evidence, such as a receipt or confirmation number.")
    with desk.store.write() as transaction:
        filings = {each.id: each for each in transaction.filings(ids=ids)}
        standings = {each.filing.id: each for each in assess_all(desk, list(filings.values()))}
        desk.require(
            "export" if kind in _REOPENING else "mark", *(each.edition for each in standings.values())
        )
        result, targets = Marked([]), list[tuple[Filing, Submission | None]]()
        for standing in standings.values():
            _check(standing, kind, day)
            targets.append((standing.filing, _chosen(standing, kind, reference.strip())))
            result.warnings += cautions(standing, kind, day)
            if not payment and (question := asks_payment(standing, kind)):
                result.warnings.append(f"{standing.filing.client_id}: {question}")
        in_files: list[tuple[Filing, Submission]] = []
        if kind in ("withdrawn", "not-sent") or (kind == "sent" and whole_file):
            in_files = _whole_files(transaction, filings, [each for _, each in targets if each], kind)
            named = {each.id for _, each in targets if each}
            targets += [(filing, each) for filing, each in in_files if each.id not in named]
        for filing, submission in targets:
            standing = standings.get(filing.id) or assess(desk, filing)
            about = submission or standing.submission
            made = Mark(
                kind=kind,
                at=standing.context.now,
                by=desk.actor,
                evidence=_masked(evidence, standing),
                payment=_masked(payment, standing),
                submission_id=about.id if about else "",
                day=day,
            )
            if submission:
                _apply_to_submission(submission, made)
            else:
                if kind in ("withdrawn", "taken-back"):
                    recording.take_back_with_mark(desk, transaction, standing, made.evidence)
                _apply_to_filing(standing, made)
            filing.marks.append(made)
        marked = list({filing.id: None for filing, _ in targets})
        result.standings = assess_all(desk, [filings[id] for id in marked])
        store_all(desk, transaction, result.standings)
        desk.log(transaction, f"marked {kind}", marked, "practice" if desk.is_practice else "")
        if filed and kind == "not-needed":
            for standing in result.standings:
                result.warnings += recording.record_with_mark(desk, transaction, standing, filed)
        if kind == "withdrawn" and in_files:
            # Before the commit: a renamed file whose filings stay locked can do no harm, and the reverse can.
            result.warnings += shipments.put_away(transaction, in_files)
    for standing in result.standings if kind in ("mailed", "canceled", "withdrawn") else ():
        lasting = (f"{standing.filing.client_id}: {each.message}" for each in standing.concerns)
        result.warnings += [each for each in lasting if each not in result.warnings]
    return result
