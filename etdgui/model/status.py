"""A filing's status. `status_of` is the only place that decides it, and it reads no clock."""

from etdgui.model.filing import LOCKED, Filing, Mark, Records, Status
from etdgui.model.judging import Verdict
from etdgui.model.submission import Submission

_DISTANCES = {"rejected": 1, "exported": 2, "sent": 3, "accepted": 4}


def counting_submission(records: Filing | Records) -> Submission | None:
    """The electronic one that has come furthest, and of those the latest."""
    counting, furthest = None, 1
    for each in records.submissions:
        if (distance := _DISTANCES.get(each.state, 0)) >= furthest:
            counting, furthest = each, distance
    return counting


def settling_mark(records: Filing | Records) -> Mark | None:
    """The mailing, or the reason why no form is needed, unless it was taken back."""
    for mark in reversed(records.marks):
        if mark.kind in ("mailed", "not-needed", "taken-back"):
            return None if mark.kind == "taken-back" else mark
    return None


def sent_facts(verdict: Verdict) -> dict[str, str]:
    """All that a file carries of what was typed: the signed facts, and names typed over."""
    overriding, typed = verdict.context.edition.overriding_fields, verdict.values.typed
    return verdict.snapshot | {name: typed[name] for name in overriding if name in typed}


def _recorded(records: Filing | Records) -> Status | None:
    """The status that submissions, answers and evidence alone give."""
    submission = counting_submission(records)
    state = submission.state if submission else None
    if state != "accepted" and (mark := settling_mark(records)):
        return "mailed" if mark.kind == "mailed" else "not-needed"
    return None if state == "withdrawn" else state


def _corrected(filing: Filing, verdict: Verdict, rejected: Submission) -> bool:
    """Whether a rejected filing may go again. One that the agency already holds may only under another TIN."""
    if rejected.duplicate:
        tin = verdict.context.edition.definition.key[0]
        return rejected.snapshot.get(tin) != verdict.snapshot.get(tin)
    signature, resend = filing.signature, filing.mark("resend")
    return (
        rejected.snapshot != sent_facts(verdict)
        or (verdict.signed and signature is not None and signature.id != rejected.signature_id)
        or (resend is not None and resend.submission_id == rejected.id)
    )


def status_of(filing: Filing, verdict: Verdict) -> Status:
    """An acceptance comes before all else, then a person's evidence, then what is out, then the draft."""
    status = _recorded(filing)
    if status == "rejected" and (last := counting_submission(filing)) and _corrected(filing, verdict, last):
        return verdict.status
    return status or verdict.status


def locked_for_real(filing: Filing) -> bool:
    """Practice never locks a real filing, but a locked real filing is locked in practice too."""
    return filing.aside is not None and filing.aside.real and _recorded(filing.aside) in LOCKED
