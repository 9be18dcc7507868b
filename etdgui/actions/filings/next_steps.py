"""Who is not yet covered, what each filing needs next, and how much time is left."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple, get_args

from etdgui.actions.desk import Desk
from etdgui.model import concerns
from etdgui.model.dates.calendar import end_of
from etdgui.model.filing import Summary
from etdgui.model.wording import counted
from etdgui.taxforms.catalog import forms

STOCKPILING = timedelta(days=3)  # the longest that an office may hold a finished filing
TELL_CLIENT = timedelta(hours=24)
TO_TELL = " to tell the client"  # ends the words for that clock
ANSWER = timedelta(days=2)  # within which a transmitter fetches an acknowledgment

# The most urgent queue comes first.
Queue = Literal[
    "attention",
    "rejected",
    "overdue",
    "unanswered",
    "not-handed-over",
    "handed-off",
    "ready",
    "unsigned",
    "draft",
    "settled",
]
QUEUES: tuple[Queue, ...] = get_args(Queue)
_BY_STATUS: dict[str, Queue] = {
    "rejected": "rejected",
    "sent": "unanswered",
    "exported": "not-handed-over",
    "ready": "ready",
    "unsigned": "unsigned",
    "draft": "draft",
}
# How long a filing may stay in each queue that has a clock of its own.
_TIME_LIMITS: dict[Queue, timedelta] = {
    "rejected": timedelta(),
    "overdue": STOCKPILING,
    "unanswered": ANSWER,
    "not-handed-over": STOCKPILING,
}
_WORDS: dict[Queue, str] = {
    "overdue": "ready and not in a file",
    "unanswered": "sent and not acknowledged",
    "not-handed-over": "in a file and not sent",
}
_ALERT_STEPS = {
    concerns.TWO_SUBMISSIONS: "It went out twice: stop one, or record what was done",
    concerns.DEBIT_STANDS: "Its debit is still scheduled: withdraw the file, or cancel the debit",
    concerns.MAILED_LATE: "Mailed late: file the return and pay now",
    concerns.AT_RISK: "At risk: the balance is not paid",
}
_AUTHORIZATION_STEPS = {
    "not-sent": "Send the authorization",
    "out": "Enter the signed authorization",
    "back": "Review the authorization",
}


class NextStep(NamedTuple):
    action: str
    clock: str
    urgent: bool


class Waiting(NamedTuple):
    queue: Queue
    text: str
    urgent: bool


def queue_of(summary: Summary, now: datetime) -> Queue:
    """Cheap enough to sort a whole list by."""
    if summary.alert:
        return "attention"
    waits_for_a_file = summary.status == "ready" and not (summary.paper or summary.step)
    if waits_for_a_file and summary.since and now - summary.since > STOCKPILING:
        return "overdue"
    if summary.handed_off:
        return "handed-off"
    if summary.status == "sent" and forms()[summary.form].quarterly:  # never acknowledged
        return "settled"
    return _BY_STATUS.get(summary.status, "settled")


def span(length: timedelta) -> str:
    """A length of time, rounded down: "3 days", "5 hours", "20 minutes"."""
    minutes = int(abs(length).total_seconds() // 60)
    if minutes >= 48 * 60:
        return counted(minutes // (24 * 60), "day")
    if minutes >= 2 * 60:
        return counted(minutes // 60, "hour")
    return counted(minutes, "minute")


def _left(limit: datetime, now: datetime) -> timedelta:
    """In UTC, since within one time zone Python would ignore daylight saving time."""
    return limit.astimezone(UTC) - now.astimezone(UTC)


def time_left(summary: Summary, now: datetime) -> timedelta | None:
    """Until midnight of the last day, where the taxpayer lives."""
    assert now.tzinfo is not None
    return _left(end_of(summary.due, summary.zip, now.tzinfo), now) if summary.due else None


def _countdown(left: timedelta | None, what: str = "") -> str:
    if left is None:
        return ""
    return f"{span(left)} left{what}" if left > timedelta() else f"{span(left)} late{what}"


def _to_tell(summary: Summary, now: datetime) -> timedelta | None:
    return None if summary.told or not summary.since else TELL_CLIENT - _left(now, summary.since)


def _to_resend(summary: Summary, now: datetime) -> timedelta | None:
    return None if summary.duplicate else time_left(summary, now)


def _rejection_clocks(summaries: Sequence[tuple[Summary, datetime]]) -> str:
    """The least time that any of them has for each of the two duties."""
    clocks = []
    for clock, duty in ((_to_tell, TO_TELL), (_to_resend, " to resend")):
        lefts = (left for summary, now in summaries if (left := clock(summary, now)) is not None)
        clocks.append(_countdown(min(lefts, default=None), duty))
    return "; ".join(filter(None, clocks))


def _after_rejection(summary: Summary, now: datetime) -> NextStep:
    left = _to_resend(summary, now)
    if summary.duplicate:
        action = "Already on file: ask whether that one paid"
    elif left is not None and left <= timedelta():
        action = "Too late to resend: mail it, or file the return"
    else:
        action = "Correct it and send it again"
    return NextStep(action, _rejection_clocks([(summary, now)]), True)


def _waited(summary: Summary, now: datetime) -> timedelta:
    return max(timedelta(), _left(now, summary.since or now))


def next_step(summary: Summary, now: datetime) -> NextStep:
    """What a row of the home list shows. `now` is the clock of the filing's edition."""
    queue = queue_of(summary, now)
    if queue == "attention":
        return NextStep(_ALERT_STEPS[summary.alert_code], "", True)
    if summary.untold and queue not in ("rejected", "unsigned", "draft"):
        return NextStep("Tell the client to pay: the debit was taken off", "", True)
    if queue == "settled" and summary.status == "sent":
        return NextStep("Sent. The IRS writes only if it cannot process the file", "", False)
    if queue == "settled":
        return NextStep(summary.evidence or f"Acknowledged: {summary.reference}", "", False)
    if queue == "rejected":
        return _after_rejection(summary, now)
    waited = _waited(summary, now)
    if queue == "unanswered":
        return NextStep("Get the acknowledgment", f"waiting {span(waited)}", waited > ANSWER)
    left, send = time_left(summary, now), "Hand it off" if summary.for_handoff else "Create the file"
    if queue == "overdue" or (queue == "not-handed-over" and waited > STOCKPILING):
        action, state = (send, "ready") if queue == "overdue" else ("Send the file", "in a file")
        clocks = (f"{state} for {span(waited)}", _countdown(left))
        return NextStep(f"{action} now", "; ".join(filter(None, clocks)), True)
    actions = {
        "not-handed-over": "Send the file",
        "handed-off": "Reconcile the other program's status report",
        "ready": summary.step or ("Print and mail it, then record the postmark" if summary.paper else send),
        "unsigned": _AUTHORIZATION_STEPS.get(summary.authorization, "Have it signed"),
        "draft": summary.problem,
    }
    return NextStep(actions[queue], _countdown(left), left is not None and left < timedelta(1))


def waiting(desk: Desk, summaries: Sequence[Summary]) -> list[Waiting]:
    """A sentence for each queue that has a clock of its own running, the most urgent first."""
    nows = {
        key: desk.now(desk.catalog.edition(*key)) for key in {(each.form, each.year) for each in summaries}
    }
    queues: dict[Queue, list[tuple[Summary, datetime]]] = defaultdict(list)
    for each in summaries:
        if (queue := queue_of(each, nows[each.form, each.year])) in _TIME_LIMITS:
            queues[queue].append((each, nows[each.form, each.year]))
    found = []
    for queue in filter(queues.get, _TIME_LIMITS):
        members = queues[queue]
        longest = _waited(*min(members, key=lambda pair: (pair[0].since or pair[1]) - pair[1]))
        if queue == "rejected":
            clock = f": {left}" if (left := _rejection_clocks(members)) else ""
        else:
            clock = f", for up to {span(longest)}" if longest > _TIME_LIMITS[queue] else ""
        text = f"{len(members):,} {_WORDS.get(queue, queue)}{clock}."
        found.append(Waiting(queue, text, queue == "rejected" or bool(clock)))
    return sorted(found, key=lambda each: not each.urgent)
