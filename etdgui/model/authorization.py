"""Where a filing's authorization is: not sent, out with the client, back for review, or signed."""

from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import Literal

from etdgui.model.filing import Filing, Mark
from etdgui.model.findings import Finding, warning
from etdgui.model.judging import Verdict, changes, judge
from etdgui.model.ledger import amount_and_day
from etdgui.model.outcome import Outcome

State = Literal["not-sent", "out", "back", "signed"]

Reason = Literal["unsigned", "changed-by-hand", "declined"]
REASONS: dict[Reason, str] = {
    "unsigned": "It came back unsigned",
    "changed-by-hand": "It was changed by hand",
    "declined": "The client declined",
}

# The kinds of marks that tell of an authorization. Each holds the facts that its page shows.
SENT = ("printed", "out", "emailed")
BACK = "back"
PUT_BACK = "put-back"  # its evidence is the reason
REMINDED = "reminded"
DEBIT_DROPPED = "debit-dropped"  # it keeps the bank details
TOLD = "told-of-debit"  # the client knows that nothing will be withdrawn
STATED = "new-authorization"  # a preparer stated that the client signed a page that was made elsewhere
PAGES = (*SENT, STATED)
_MOVES = (*SENT, BACK, PUT_BACK)

SPARE_DAYS = 3  # between a page's return and the deadline, for sending the form and fixing a rejection

# The codes of changes that the client does not know of.
CHANGED = "authorization-changed"
DEBIT_CLEARED = "debit-cleared"


@dataclass(frozen=True)
class Trip:
    """Where the page that shows a filing's current facts has been."""

    state: State
    since: date | None = None  # when it first went out
    reason: str = ""  # why the client is on the list again
    reminded: date | None = None


_SIGNED = Trip("signed")


def _of_present_facts(filing: Filing, verdict: Verdict) -> list[Mark]:
    """The latest first, as far back as a page with other facts."""
    marks = (each for each in reversed(filing.marks) if each.kind in (*_MOVES, REMINDED))
    return list(takewhile(lambda each: each.snapshot == verdict.snapshot, marks))


def trip_of(filing: Filing, verdict: Verdict) -> Trip | None:
    """None if the office does not need a signed page."""
    if not (verdict.jurat and verdict.jurat.authorization):
        return None
    if verdict.signed:
        return _SIGNED
    marks = _of_present_facts(filing, verdict)
    moves = [each for each in marks if each.kind in _MOVES]
    if not moves:
        return Trip("not-sent")
    return Trip(
        "back" if moves[0].kind == BACK else "out",
        since=moves[-1].dated,
        reason=moves[0].evidence if moves[0].kind == PUT_BACK else "",
        reminded=next((each.dated for each in marks if each.kind == REMINDED), None),
    )


def given_facts(filing: Filing, *, told_or_not: bool = False) -> dict[str, str]:
    """The facts that the client last saw, unless they have since been told of a change."""
    kinds = (*SENT, DEBIT_DROPPED)
    mark = filing.mark(*kinds) if told_or_not else filing.mark(*kinds, TOLD)
    signature = filing.signature
    if signature and not (mark and mark.signature_id == signature.id):  # the signature came last
        return signature.snapshot
    return mark.snapshot if mark and mark.kind != TOLD else {}


def _money(outcome: Outcome) -> str:
    drawn = " and ".join(map(amount_and_day, outcome.debits))
    return f"a debit of {drawn}" if drawn else "no debit"


def debit_taken_off(filing: Filing, verdict: Verdict) -> bool:
    """Whether the client once counted on a debit that the filing no longer has, told or not."""
    if verdict.outcome.account:
        return False
    change = untold(filing, verdict)
    return filing.mark(TOLD) is not None or (change is not None and change.code == DEBIT_CLEARED)


def untold(filing: Filing, verdict: Verdict) -> Finding | None:
    """A change that the client does not know of."""
    if verdict.signed or not (filing.marks or filing.signatures):
        return None
    facts = given_facts(filing)
    if not facts or facts == verdict.snapshot:
        return None
    before, now = judge(facts, verdict.context).outcome, verdict.outcome
    if before.debits and before.account and not now.account:
        message = (
            f"The client expects {_money(before)} from account {before.account.masked}, which was removed from "
            "the form. Tell them to pay another way, or restore the debit. Its bank details were kept."
        )
        return warning(DEBIT_CLEARED, "", message)
    trip, signature = trip_of(filing, verdict), filing.signature
    if trip is None or trip.state != "not-sent" or (signature and signature.snapshot == facts):
        return None  # a signature that the change voids says so itself
    if _money(before) != _money(now):
        what = f"shows {_money(before)}, and the filing now has {_money(now)}"
    else:
        changed = changes(verdict.context.edition, facts, verdict.snapshot)
        what = f"was printed before this changed: {', '.join(changed)}"
    return warning(CHANGED, "", f"The authorization that the client has {what}. Send the client a new one.")
