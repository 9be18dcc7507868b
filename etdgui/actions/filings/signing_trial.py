"""Judging signing entries before they are recorded."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import takewhile

from etdgui.actions.filings.standing import Standing
from etdgui.model import authorization, remedies
from etdgui.model.filing import Role
from etdgui.model.findings import Finding, error, warning
from etdgui.model.judging import Verdict, judge, lacking
from etdgui.model.jurat import AUTHORIZATION_DATE, SIGNED_ON, Jurat
from etdgui.model.kinds import Choice
from etdgui.model.kinds.dates import long_date
from etdgui.model.signers import Party, date_of, holding, parties, role_of

OLD_AUTHORIZATION = (
    "The filing has changed since this authorization was signed. Get a new one with a later date."
)


_OTHER_FACTS = (
    "The authorization was printed before the facts changed, so it covers only the old ones. "
    "Print a new one, or state that the client signed a new one."
)


@dataclass(frozen=True)
class Trial:
    """The result that signing with some entries would have."""

    jurat: Jurat | None
    problems: list[Finding]  # errors that stand in the way, each at its field
    verdict: Verdict
    warnings: list[Finding] = field(default_factory=list)  # about the date
    parties: list[Party] = field(default_factory=list)  # all who must sign


def _stale_authorization(standing: Standing, verdict: Verdict) -> Iterator[Finding]:
    """The facts changed after the earlier signature was recorded, so an older page shows other facts."""
    earlier, day = standing.filing.signature, verdict.values.get(AUTHORIZATION_DATE)
    if earlier and day and earlier.snapshot != verdict.snapshot:
        changed = earlier.at.astimezone(standing.context.now.tzinfo).date()
        if day < changed and day <= date_of(earlier):
            yield error("old-authorization", AUTHORIZATION_DATE, OLD_AUTHORIZATION, "signature")


def _pages_date_from(standing: Standing) -> date:
    """The first day on which a signed page can show the present facts, or `date.max` while none can."""
    pages = [each for each in standing.filing.marks if each.kind in authorization.PAGES]
    present = list(takewhile(lambda each: each.snapshot == standing.verdict.snapshot, reversed(pages)))
    if len(present) == len(pages) or any(each.kind == authorization.STATED for each in present):
        return date.min
    return present[-1].dated if present else date.max


def printed_other_facts(standing: Standing) -> bool:
    """Whether a page with other facts may come back signed."""
    return _pages_date_from(standing) != date.min


def other_facts_findings(standing: Standing, day: date | None) -> Iterator[Finding]:
    """An authorization signs the facts that are printed on it."""
    if day and day < _pages_date_from(standing):
        remedy = remedies.NEW_AUTHORIZATION
        yield Finding(
            "old-authorization", "error", AUTHORIZATION_DATE, _OTHER_FACTS, "signature", remedy=remedy
        )


def _before_printing(standing: Standing, day: date | None) -> Iterator[Finding]:
    facts = standing.verdict.snapshot
    pages = (each for each in standing.filing.marks if each.kind in authorization.SENT)
    printed = next((each.dated for each in pages if each.snapshot == facts), None)
    if day and printed and day < printed:
        message = (
            f"The signature is dated {long_date(day)}, but the authorization was first printed on "
            f"{long_date(printed)}. Check the date."
        )
        yield warning("signed-before-printed", AUTHORIZATION_DATE, message, "signature")


def without_signers(
    entries: Mapping[str, str], roles: Collection[Role], standing: Standing
) -> dict[str, str]:
    """The entries without those of these signers. They have no date, so they sign nothing yet."""
    fields = standing.edition.fields
    return {
        name: text
        for name, text in entries.items()
        if name == SIGNED_ON
        or isinstance(fields[name].kind, Choice)
        or (name != AUTHORIZATION_DATE and role_of(name) not in roles)
    }


def _with_earlier(standing: Standing, entries: Mapping[str, str], only: Collection[Role]) -> dict[str, str]:
    """Those who do not sign now keep what was recorded for them, and get nothing else."""
    if not only:
        return dict(entries)
    earlier = holding(standing.filing, standing.verdict)
    recorded = without_signers(earlier.entries, only, standing) if earlier else {}
    recorded.pop(SIGNED_ON, None)
    fields = standing.edition.fields
    now = {
        name: text
        for name, text in entries.items()
        if name == AUTHORIZATION_DATE
        or role_of(name) in only
        or (name in fields and isinstance(fields[name].kind, Choice) and name not in recorded)
    }
    # The method decides the words, and both sign under the same.
    method = {"pin_method": recorded["pin_method"]} if "pin_method" in recorded else {}
    return recorded | now | method


def trial(
    standing: Standing,
    entries: Mapping[str, str],
    *,
    only: Collection[Role] = (),
    new_authorization: bool = False,
) -> Trial:
    """Judge signing entries as they are typed. The jurat follows from the choices among them.

    With `only`, the entries and their date are those of some signers, and the others sign apart.
    """
    tried = trial_of_entries(standing, _with_earlier(standing, entries, only))
    everybody = parties(standing.filing, tried.verdict)
    waiting = [each for each in everybody if only and each.role not in only and not each.signed_on]
    absent = {name for each in waiting for name in each.asks}
    day = tried.verdict.values.get(AUTHORIZATION_DATE)
    stale = list(_stale_authorization(standing, tried.verdict))
    if not (stale or new_authorization):
        stale += other_facts_findings(standing, day)
    problems = [each for each in tried.problems if each.field not in absent] + stale
    return Trial(tried.jurat, problems, tried.verdict, list(_before_printing(standing, day)), everybody)


def trial_of_entries(standing: Standing, entries: Mapping[str, str]) -> Trial:
    edition = standing.edition
    facts = {
        name: text for name, text in standing.filing.values.items() if name not in edition.signing_fields
    }
    return trial_of_verdict(judge(facts | dict(entries), standing.context))


def trial_of_verdict(verdict: Verdict) -> Trial:
    edition = verdict.context.edition
    problems = [
        each for each in verdict.errors if each.stage != "clock" and each.field in edition.signing_fields
    ]
    if jurat := verdict.jurat:
        for name in lacking(jurat, verdict.values):
            if all(problem.field != name for problem in problems):
                code = jurat.lack_codes.get(name, "missing")
                problems.append(error(code, name, f"{edition.fields[name].label} is needed.", "signature"))
    return Trial(verdict.jurat, problems, verdict)
