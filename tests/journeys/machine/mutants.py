"""The product with one of the seven rules broken. The machine must notice each."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from datetime import date
from typing import NamedTuple
from unittest.mock import patch

from msgspec.structs import replace

from etdgui.actions.filings import signing_trial
from etdgui.actions.payments import book, holds
from etdgui.actions.sending import acknowledging
from etdgui.model import concerns, ledger, status
from etdgui.model.filing import Mark
from etdgui.model.submission import Submission
from tests.journeys.machine import running
from tests.journeys.machine.checks import Broken
from tests.journeys.machine.office import Facts

_entries_of, _purposes = ledger.entries_of, ledger.purposes
_check, _settling_mark = holds.check, status.settling_mark


class Mutant(NamedTuple):
    rule: int
    what: str
    change: AbstractContextManager
    steps: Sequence[tuple]  # a short season that shows it: the machine's rules, each with its arguments


def _last_answer(submission):
    return submission.answers[-1] if submission.answers else None


def _amounts_of_the_draft(filing, status, taxpayer, typed):
    amounts = {each.kind: each.amount for each in typed}
    entries = _entries_of(filing, status, taxpayer, typed)
    return [replace(each, amount=amounts.get(each.kind, each.amount)) for each in entries]


def _money_of_the_draft(payments, standing):
    draft = replace(standing.filing, submissions=[])
    return standing.money(_entries_of(draft, "ready", standing.outcome.taxpayer, standing.planned))


def _check_without_the_restore(*arguments, **more):
    with patch.object(holds, "restored_backup", lambda desk: None):
        return _check(*arguments, **more)


def _check_only_our_files(*arguments, for_handoff=False):
    return holds.Holds() if for_handoff else _check(*arguments)


def _settling_mark_by_the_clock(records):
    return _settling_mark(replace(records, marks=sorted(records.marks, key=lambda each: each.at)))


def _begin(*names, exported=False):
    return "begin", names, True, exported


_EXPORTED = _begin("A 4868", "B 4868", exported=True)
_EXPORT = ("export", ("4868",), False)
_ACCEPTED = ("upload", 0, (), False, True)
_CHANGED = ("edit", "A 4868", Facts("900", "11112222"), "sign")
_LATE_ANSWER = (_EXPORTED, ("withdraw", 0, True, True), ("fetch_answer", 0, True))
_RESTORED = (_EXPORTED, ("restore",))

MUTANTS = [
    Mutant(
        1,
        "the last answer counts",
        patch.object(Submission, "answer", property(_last_answer)),
        [_EXPORTED, _ACCEPTED, ("answer_again", 0, "rejected", False)],
    ),
    Mutant(
        2,
        "the ledger has the draft's amounts",
        patch.object(ledger, "entries_of", _amounts_of_the_draft),
        [_EXPORTED, ("withdraw", 0, False, False), _CHANGED],
    ),
    Mutant(
        2,
        "letters read the draft",
        patch.object(book.ClientPayments, "of", _money_of_the_draft),
        _LATE_ANSWER,
    ),
    Mutant(
        3,
        "the spouse's TIN is ignored",
        patch.object(ledger, "purposes", lambda each: _purposes(each)[:1]),
        [_begin("B 4868", "C 4868"), _EXPORT],
    ),
    Mutant(
        3,
        "a handoff holds no debit",
        patch.object(holds, "check", _check_only_our_files),
        [_begin("B 4868", "C 4868"), ("hand_off", False, "wait")],
    ),
    Mutant(
        4,
        "an answer revives nothing else",
        patch.object(acknowledging, "_revive", lambda *_: []),
        _LATE_ANSWER,
    ),
    Mutant(
        4,
        "two live submissions raise no notice",
        patch.object(concerns, "_money", lambda *_: []),
        _LATE_ANSWER,
    ),
    Mutant(
        5,
        "a restore holds no debit",
        patch.object(holds, "check", _check_without_the_restore),
        [*_RESTORED, _EXPORT],
    ),
    Mutant(
        5,
        "an unknown answer is offered to nobody",
        patch.object(acknowledging, "_offers", lambda *_: []),
        [*_RESTORED, _ACCEPTED],
    ),
    Mutant(
        6,
        "any page signs",
        patch.object(signing_trial, "_pages_date_from", lambda _: date.min),
        [_begin("A 4868"), ("print_authorization", "A 4868"), _CHANGED],
    ),
    Mutant(
        7,
        "evidence is dated when typed",
        patch.object(Mark, "dated", property(lambda mark: mark.at.date())),
        [_EXPORTED, ("hand_over", 0, 3)],
    ),
    Mutant(
        7,
        "marks count in the clock's order",
        patch.object(status, "settling_mark", _settling_mark_by_the_clock),
        [
            _begin("A 4868"),
            ("mark_filing", "A 4868", "not-needed", 0),
            ("set_clock", 6),
            ("mark_filing", "A 4868", "taken-back", 0),
        ],
    ),
]


def caught(mutant, seasons, seed):
    """What the machine finds broken within so many seasons, or None."""
    with mutant.change:
        try:
            running.run(seasons, seed)
        except Broken as broken:
            return broken
    return None
