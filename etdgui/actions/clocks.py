"""Who is not yet protected, what each needs next, and how long there is for it."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

from etdgui.actions.desk import Desk
from etdgui.model.calendar import end_of
from etdgui.model.filing import SETTLED, Summary

STOCKPILING = timedelta(days=3)  # the longest that an office may hold a finished filing
TELL_CLIENT = timedelta(hours=24)

# Most urgent first.
Queue = Literal[
    "rejected", "overdue", "unanswered", "not-handed-over", "ready", "unsigned", "draft", "settled"
]
QUEUES: dict[Queue, str] = {
    "rejected": "Rejected",
    "overdue": "Ready for more than three days",
    "unanswered": "Handed over, not acknowledged",
    "not-handed-over": "Exported, not handed over",
    "ready": "Ready",
    "unsigned": "Awaiting a signature",
    "draft": "Not finished",
    "settled": "Settled",
}
_BY_STATUS: dict[str, Queue] = {
    "rejected": "rejected",
    "sent": "unanswered",
    "exported": "not-handed-over",
    "ready": "ready",
    "unsigned": "unsigned",
    "draft": "draft",
}
_AUTHORIZATION_STEPS = {
    "to-print": "Print the authorization",
    "printed": "Give the authorization to the client",
    "out": "Enter the signed authorization",
}


class NextStep(NamedTuple):
    action: str
    clock: str
    urgent: bool


def queue_of(summary: Summary, now: datetime) -> Queue:
    """Cheap enough to sort a whole list by."""
    waits_for_a_file = summary.status == "ready" and not (summary.paper or summary.step)
    if waits_for_a_file and summary.since and now - summary.since > STOCKPILING:
        return "overdue"
    return _BY_STATUS.get(summary.status, "settled")


def span(length: timedelta) -> str:
    """A length of time, rounded down: "3 days", "5 hours", "20 minutes"."""
    minutes = int(abs(length).total_seconds() // 60)
    count, unit = (
        (minutes // 1440, "day")
        if minutes >= 2880
        else (minutes // 60, "hour")
        if minutes >= 120
        else (minutes, "minute")
    )
    return f"{count} {unit}{'' if count == 1 else 's'}"


def _left(limit: datetime, now: datetime) -> timedelta:
    return limit.astimezone(UTC) - now.astimezone(
        UTC
    )  # within one zone Python would ignore a change of clocks


def time_left(summary: Summary, now: datetime) -> timedelta | None:
    """Until midnight of the last day, where the taxpayer lives. The first call loads the ZIP codes."""
    assert now.tzinfo is not None
    return _left(end_of(summary.due, summary.zip, now.tzinfo), now) if summary.due else None


def _countdown(left: timedelta | None, what: str = "") -> str:
    if left is None:
        return ""
    return f"{span(left)} left{what}" if left > timedelta() else f"{span(left)} late{what}"


def _after_rejection(summary: Summary, now: datetime) -> NextStep:
    clocks = [] if summary.duplicate else [_countdown(time_left(summary, now), " to resend")]
    if not summary.told and summary.since:
        clocks.insert(0, _countdown(_left(summary.since + TELL_CLIENT, now), " to tell the client"))
    action = (
        "Already on file: ask whether that one paid" if summary.duplicate else "Correct it and send it again"
    )
    return NextStep(action, "; ".join(filter(None, clocks)), True)


def next_step(summary: Summary, now: datetime) -> NextStep:
    """What a row of the home list shows. `now` is the clock of the filing's edition."""
    queue = queue_of(summary, now)
    if queue == "settled":
        return NextStep(summary.evidence or f"Acknowledged: {summary.reference}", "", False)
    if queue == "rejected":
        return _after_rejection(summary, now)
    waited = span(now - summary.since) if summary.since else ""
    if queue == "unanswered":
        return NextStep(
            "Get the acknowledgement",
            f"waiting {waited}",
            bool(summary.since and now - summary.since > timedelta(2)),
        )
    if queue == "overdue":
        return NextStep("Export it now", f"ready for {waited}", True)
    actions = {
        "not-handed-over": "Hand the file over",
        "ready": summary.step or ("Print it and send it on paper" if summary.paper else "Export it"),
        "unsigned": _AUTHORIZATION_STEPS.get(summary.authorization, "Have it signed"),
        "draft": summary.problem,
    }
    left = time_left(summary, now)
    return NextStep(actions[queue], _countdown(left), left is not None and left < timedelta(1))


def without_new_york(desk: Desk, summaries: Sequence[Summary]) -> list[Summary]:
    """Federal extensions of New York clients who have no IT-370 for that year. The state accepts no other."""
    years = set(desk.catalog.years("it370"))
    covered = {(each.tin, each.year) for each in summaries if each.form == "it370"}
    return [
        each
        for each in summaries
        if each.state == "NY"
        and each.form == "4868"
        and each.year in years
        and (each.tin, each.year) not in covered
    ]


def unprotected(desk: Desk, summaries: Sequence[Summary]) -> list[Summary]:
    """Extensions that no acceptance, mailing or reason settles. Other forms never count as an extension."""
    extensions = {
        key
        for key in {(each.form, each.year) for each in summaries}
        if desk.catalog.edition(*key).is_extension
    }
    return [each for each in summaries if each.status not in SETTLED and (each.form, each.year) in extensions]
