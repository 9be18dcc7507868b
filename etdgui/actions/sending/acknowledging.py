"""Applying an agency's acknowledgments to the filings that they answer."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from pathlib import Path
from typing import NamedTuple

from etdgui.actions.desk import Desk
from etdgui.actions.files import write_new
from etdgui.actions.filings.standing import Standing, assess, assess_all, store_all
from etdgui.actions.payments import book
from etdgui.actions.sending import schemas, shipments
from etdgui.efile.answers import PAYMENT_UNCONFIRMED, Answer, already_submitted
from etdgui.efile.checking import CheckOptions
from etdgui.efile.registry import FORMATS, Acknowledgments, format_of, read_file
from etdgui.model.concerns import ABOUT_MONEY
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing
from etdgui.model.findings import Finding, error, has_errors, warning
from etdgui.model.ledger import paid_twice
from etdgui.model.office import mode_name
from etdgui.model.submission import Reply, Submission
from etdgui.model.wording import some_of
from etdgui.store import Blob, Transaction

_KEPT_ONLY = "answer kept, which does not count"
_UNKNOWN = "No filing went out with this number."
_PAYMENT_UNCONFIRMED = (
    "The acceptance does not say that the payment request was received. "
    "Ask the agency before the due date whether the debit will be withdrawn."
)


class Offer(NamedTuple):
    """An answer to a submission that the office does not know, with the TIN of one of its filings."""

    answer: Answer
    standing: Standing

    @property
    def sentence(self) -> str:
        standing = self.standing
        verdict = "accepted" if self.answer.outcome == "accepted" else "rejected"
        return (
            f"{self.answer.reference} was {verdict}, and has the TIN of {standing.filing.client_id} "
            f"({standing.outcome.taxpayer.name}, {standing.edition.label})."
        )


@dataclass
class Acknowledged:
    accepted: list[Standing] = field(default_factory=list)
    rejected: list[Standing] = field(default_factory=list)
    unmatched: list[tuple[Answer, str]] = field(default_factory=list)  # each with the reason
    changed: int = 0  # the others were known already
    notes: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)  # money that may be paid twice
    offers: list[Offer] = field(default_factory=list)  # these count as unmatched too

    def __add__(self, other: "Acknowledged") -> "Acknowledged":
        return Acknowledged(
            self.accepted + other.accepted,
            self.rejected + other.rejected,
            self.unmatched + other.unmatched,
            self.changed + other.changed,
            self.notes + other.notes,
            self.alerts + other.alerts,
            self.offers + other.offers,
        )

    @property
    def findings(self) -> list[tuple[Standing, Finding]]:
        """The reasons for the rejections, then the agency's warnings about what it accepted."""
        answered = self.rejected + self.accepted
        return [
            (each, finding) for each in answered if each.submission for finding in each.submission.findings
        ]

    @property
    def remarks(self) -> list[str]:
        """The agency's other remarks, each once. One that is not about every client names its clients."""
        answered = self.rejected + self.accepted
        clients: dict[str, list[str]] = defaultdict(list)
        for each in answered:
            for remark in each.submission.remarks if each.submission else ():
                clients[remark].append(each.filing.client_id)
        return [
            remark if len(ids) == len(answered) else f"{some_of(ids)}: {remark}"
            for remark, ids in sorted(clients.items(), key=lambda item: len(item[1]) != len(answered))
        ]


def is_answered(format: str) -> bool:
    """Whether the agency acknowledges a file of this format. A W-4 file comes back only if it is unusable."""
    return format in FORMATS and FORMATS[format].acknowledgments is not None


def _answered_at(desk: Desk, filing: Filing, submission: Submission, answer: Answer) -> datetime:
    """When the agency answered: the start of its date, which errs on the early side for every clock."""
    now = desk.now(desk.edition_of(filing))
    if answer.at is None or answer.at >= now.date():
        return now
    return max(submission.at, datetime.combine(answer.at, time(), now.tzinfo))


def _reply(
    desk: Desk, acknowledgments: Acknowledgments, filing: Filing, submission: Submission, answer: Answer
) -> Reply:
    """Turn an answer into the reply that is stored."""
    accepted, edition = answer.outcome == "accepted", desk.edition_of(filing)
    # A reader cannot know whether a payment was sent.
    has_debit = any(not each.monthly for each in submission.debits)
    said = [each for each in answer.findings if has_debit or each.code != PAYMENT_UNCONFIRMED]
    own_map = schemas.own_map(desk, edition) if said else None
    findings = [acknowledgments.place(each, edition, own_map) for each in said]
    if accepted and has_debit and not answer.payment_received:
        findings.append(warning(PAYMENT_UNCONFIRMED, "", _PAYMENT_UNCONFIRMED))
    if not accepted and not has_errors(findings):
        duplicate = answer.outcome == "duplicate"
        why = (
            "The agency already has this form."
            if duplicate
            else "The agency gave no reason. Ask the transmitter."
        )
        findings.insert(0, error(answer.outcome, "", why))
    return Reply(
        outcome="accepted" if accepted else "rejected",
        source="agency",
        at=_answered_at(desk, filing, submission, answer),
        duplicate=answer.outcome == "duplicate",
        already_submitted=answer.already_submitted or already_submitted(submission.format, findings),
        findings=findings,
        remarks=list(answer.remarks),
    )


def _matches(
    desk: Desk, answer: Answer, candidates: list[tuple[Filing, Submission]]
) -> tuple[list[tuple[Filing, Submission]], str]:
    """The submissions that an answer is for, or why there is none. An SSN alone matches nothing."""
    if answer.outcome == "unknown":
        return [], " ".join(
            ["It is neither an acceptance nor a rejection, so it changes nothing.", *answer.remarks]
        )
    if answer.mode not in (None, desk.mode):
        return (
            [],
            f"It answers a file made in {mode_name(answer.mode)}, but the office is in {mode_name(desk.mode)}.",
        )
    fitting = [
        pair
        for pair in candidates
        if not (answer.sequence and pair[1].sequence) or answer.sequence == pair[1].sequence
    ]
    if (
        fitting
        and answer.tin
        and not (fitting := [pair for pair in fitting if answer.tin in pair[1].snapshot.values()])
    ):
        return [], "It has the number of one of our filings, but is for another taxpayer."
    if found := [pair for pair in fitting if pair[1].mode == desk.mode]:
        return found, ""
    if fitting:
        other = mode_name(fitting[0][1].mode)
        return [], f"Its file was created in {other}, but the office is in {mode_name(desk.mode)}."
    return (
        [],
        "Its sequence number is not the one that was sent." if candidates else _UNKNOWN,
    )


def _submissions(
    filings: Collection[Filing], format: str
) -> defaultdict[str, list[tuple[Filing, Submission]]]:
    """Submissions by their own numbers and their files' numbers. The other mode's only explain a mismatch."""
    found = defaultdict(list)
    for filing in filings:
        for submission in filing.whole().submissions:
            if submission.format == format:
                for key in {submission.reference, submission.transmission} - {""}:
                    found[key].append((filing, submission))
    return found


def _offers(
    desk: Desk, transaction: Transaction, filings: dict[str, Filing], answer: Answer, format: str
) -> list[Offer]:
    offers = []
    for stored in transaction.by_tin(answer.tin or answer.filer_tin) if answer.reference else ():
        filing, edition = filings.setdefault(stored.id, stored), desk.edition_of(stored)
        same_form = answer.form in ("", edition.traits.number) and answer.year in ("", str(edition.year))
        if edition.format == format and same_form:
            offers.append(Offer(answer, assess(desk, filing)))
    return offers


def _adopt(offers: Sequence[Offer]) -> tuple[Filing, Submission]:
    """Give the filing the submission that the office has forgotten, with the facts that it has now."""
    answer, standing = offers[0]
    if len(offers) > 1:
        raise EtdError(
            f"{answer.reference} can belong to only one filing. Choose its form and year. Nothing was changed."
        )
    submission = standing.new_submission("file")
    submission.format, submission.assumed = standing.edition.format, True
    submission.reference, submission.sequence = answer.reference, answer.sequence
    standing.filing.submissions.append(submission)
    return standing.filing, submission


def _revive(
    transaction: Transaction, filings: dict[str, Filing], answered: Sequence[Submission]
) -> list[Filing]:
    """An answer proves that its file was sent, so everything that was withdrawn with it counts again."""
    revived = []
    withdrawn = [each for each in answered if each.withdrawn]
    for filing, submission in shipments.shipped_with(transaction, filings, withdrawn) if withdrawn else ():
        if submission.state == "withdrawn":
            submission.left = True
            revived.append(filing)
    return revived


def acknowledge(desk: Desk, data: bytes, name: str = "", adopt: Collection[str] = ()) -> Acknowledged:
    """Apply an acknowledgment file of any format, and keep it as proof.

    `adopt` has the IDs of the filings that take the unknown submissions which an earlier call offered them.
    """
    desk.require("mark")
    file_format = format_of(data)
    answers, result, proof_id = file_format.answers(data), Acknowledged(), hashlib.sha256(data).hexdigest()
    assert file_format.acknowledgments, "`answers` refuses a format without them"
    with desk.store.write() as transaction:
        keys = [each.reference or each.transmission for each in answers]
        filings = {each.id: each for each in transaction.by_reference(keys)}
        known = _submissions(filings.values(), file_format.key)
        answered: dict[str, tuple[Filing, Submission]] = {}
        logged: dict[str, list[str]] = defaultdict(list)
        overruled: list[str] = []
        for key, answer in zip(keys, answers, strict=True):
            found, why = _matches(desk, answer, known[key])
            offers = _offers(desk, transaction, filings, answer, file_format.key) if why == _UNKNOWN else []
            if taken := [each for each in offers if each.standing.filing.id in adopt]:
                found = known[key] = [_adopt(taken)]
                logged["submission adopted"].append(found[0][0].id)
            elif not found:
                result.unmatched.append((answer, why))
                result.offers += offers
            for filing, submission in found:
                desk.require("mark", desk.edition_of(filing))
                answered[submission.id] = (filing, submission)
                reply = _reply(desk, file_format.acknowledgments, filing, submission, answer)
                reply.proof_id, before, was = proof_id, len(submission.answers), submission.state
                if submission.take(reply):
                    logged[reply.outcome].append(filing.id)
                elif len(submission.answers) > before:
                    logged[_KEPT_ONLY].append(filing.id)
                if submission.state == "accepted" and reply.outcome == "rejected":
                    overruled.append(filing.client_id)
                elif (was, submission.state) == ("rejected", "accepted"):
                    result.notes.append(f"{filing.client_id} was rejected earlier. This acceptance counts.")
        revived = _revive(transaction, filings, [each for _, each in answered.values()])
        logged["live again"] = [each.id for each in revived]
        changed = {id: None for ids in logged.values() for id in ids}
        touched = {filing.id: None for filing, _ in answered.values()} | changed
        standings = {each.filing.id: each for each in assess_all(desk, [filings[id] for id in touched])}
        for action, ids in logged.items():
            if ids:
                desk.log(transaction, action, ids, f"acknowledgment {proof_id[:12]}, {mode_name(desk.mode)}")
        if changed:
            store_all(desk, transaction, [standings[id] for id in changed])
            transaction.put_blobs([Blob("acknowledgement", proof_id, data, name=name)])
    result.changed = len({id for action, ids in logged.items() if action != _KEPT_ONLY for id in ids})
    if overruled:
        result.notes.append(
            f"{some_of(overruled)}: accepted earlier, so this rejection changes nothing. "
            "The file may have been sent twice."
        )
    if revived:
        result.alerts.append(
            f"A withdrawn file was sent after all. These count again: {some_of([each.client_id for each in revived])}."
        )
    for filing, submission in answered.values():
        _count(result, standings[filing.id], submission)
    for standing in standings.values():
        about_money = (each for each in standing.concerns if each.code in ABOUT_MONEY)
        result.alerts += [f"{standing.filing.client_id}: {each.message}" for each in about_money]
    if any(each.withdrawn and each.debits for _, each in answered.values()) or revived:
        result.alerts += _across_filings(desk, standings.keys())
    return result


def _across_filings(desk: Desk, ids: Collection[str]) -> list[str]:
    """A debit that counts again may duplicate another form's, a spouse's, or a recorded payment."""
    return [
        book.paying_twice(desk, first, second)
        for first, second in paid_twice(book.entries(desk))
        if first.filing_id != second.filing_id and (first.filing_id in ids or second.filing_id in ids)
    ]


def _count(result: Acknowledged, standing: Standing, submission: Submission) -> None:
    if submission.state == "accepted":
        result.accepted.append(standing)
    elif standing.status == "accepted" or submission is not standing.submission:
        result.notes.append(
            f"{standing.filing.client_id}: this rejection is for another submission. The filing stays {standing.status}."
        )
    else:
        result.rejected.append(standing)


def proof(desk: Desk, submission: Submission) -> tuple[str, bytes]:
    """The name and bytes of the acknowledgment that answered a submission, as it arrived."""
    desk.require("reveal")
    with desk.store.write() as transaction:
        blob = transaction.blob("acknowledgement", submission.proof_id)
        if blob is None:
            raise EtdError("No acknowledgment is kept for this submission.")
        desk.log(transaction, "revealed", detail=f"the acknowledgment of {submission.reference}")
    return blob.name, blob.data


def write_practice_answer(path: Path, options: CheckOptions, folder: Path | None = None) -> Path:
    """Answer a practice file with the checker's result, so that staff can practice the whole cycle."""
    data = read_file(path)
    name, content = format_of(data).practice_answer(data, options)
    return write_new((folder or path.parent) / name, content)
