"""The list of all filings, from their small cached summaries."""

import contextlib
from collections import Counter
from collections.abc import Sequence

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import Standing, store_all, summarize
from etdgui.model.errors import Conflict
from etdgui.model.filing import LOCKED, Summary
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import silent


def revision(desk: Desk) -> int:
    """A number that rises whenever any desk changes a filing."""
    with desk.store.read() as transaction:
        return transaction.revision()


def ids(desk: Desk) -> list[str]:
    """The IDs of all filings, so that a list can notice deletions."""
    with desk.store.read() as transaction:
        return transaction.filing_ids()


def cached(desk: Desk, changed_since: int = 0, without: Sequence[str] = ()) -> list[Summary]:
    """The summaries as stored: quick, but perhaps judged on another day or in the other mode."""
    desk.require("view")
    with desk.store.read() as transaction:
        summaries = transaction.summaries(changed_since, without)
        desk.damaged.update(transaction.damaged)
    return summaries


def stale(desk: Desk, summaries: Sequence[Summary]) -> list[str]:
    """The filings whose summaries are out of date because the day, the mode or the rules have changed."""
    editions = {key: desk.catalog.edition(*key) for key in {(each.form, each.year) for each in summaries}}
    stamps = {key: desk.stamp(edition, desk.now(edition)) for key, edition in editions.items()}
    return [
        each.id
        for each in summaries
        if not each.stamp or (each.status not in LOCKED and each.stamp != stamps[each.form, each.year])
    ]


def twins(summaries: Sequence[Summary]) -> set[str]:
    """The filings whose taxpayer has the same form twice, while one of the two could still go out."""
    live = {
        each.id: (each.form, each.year, each.key)
        for each in summaries
        if each.key and each.status != "not-needed"
    }
    counts = Counter(live.values())
    unsent = {live[each.id] for each in summaries if each.id in live and each.status not in LOCKED}
    return {id for id, key in live.items() if counts[key] > 1 and key in unsent}


def _start_clocks(desk: Desk, standings: Sequence[Standing]) -> None:
    """A filing can become ready with nobody saving it: the season opens, or the office goes to production."""
    started = [each for each in standings if each.status == "ready" and each.filing.ready_at is None]
    if started and desk.as_of is None and desk.may("edit"):
        with contextlib.suppress(Conflict), desk.store.write() as transaction:  # another desk was first
            store_all(desk, transaction, started)


def rejudge(desk: Desk, ids: Sequence[str]) -> list[Summary]:
    """Judge filings again and store their summaries, a few at a time so that no other desk waits long."""
    fresh: list[Summary] = []
    quiet = desk.reporting_to(silent)
    for some in chunks(ids, "Checking filings", desk.progress):
        standings = editing.load(quiet, ids=some)
        _start_clocks(desk, standings)
        made = [(summarize(desk, standing), standing.filing.version) for standing in standings]
        if desk.as_of is None:  # a look at another day leaves the cache as it is
            with desk.store.write() as transaction:
                transaction.save_summaries(made)
        fresh += [summary for summary, _ in made]
    return fresh


def _renewed(desk: Desk, summaries: Sequence[Summary], ids: Sequence[str]) -> list[Summary]:
    unread = list(desk.damaged)  # where only the summary is damaged, the filing makes a new one
    desk.damaged.difference_update(unread)
    fresh = rejudge(desk, [*ids, *unread])
    return list({summary.id: summary for summary in (*summaries, *fresh)}.values())


def current(desk: Desk, changed_since: int = 0) -> list[Summary]:
    """The summaries, each true for today."""
    summaries = cached(desk, changed_since)
    return _renewed(desk, summaries, stale(desk, summaries))


def recorded(desk: Desk, without: Sequence[str] = ()) -> list[Summary]:
    """The summaries, up to date only in what has gone out and in their payments. It is quick even on a new day."""
    summaries = cached(desk, without=without)
    outdated = [
        each.id
        for each in summaries
        # The office's way decides whether a form that has not left will carry its debit.
        if not each.stamp
        or (each.payments and each.status not in LOCKED and not desk.has_settings_of(each.stamp))
    ]
    return _renewed(desk, summaries, outdated)
