"""What stays wrong with a filing that has gone out, until a person deals with it."""

from collections.abc import Iterator
from datetime import date

from etdgui.model.agency import Agency
from etdgui.model.filing import Filing, Status
from etdgui.model.findings import Finding, warning
from etdgui.model.judging import Verdict
from etdgui.model.kinds.dates import long_date
from etdgui.model.ledger import amount_and_day, standing_debits
from etdgui.model.status import settling_mark
from etdgui.model.submission import Submission

TWO_SUBMISSIONS = "two-submissions"
DEBIT_STANDS = "debit-stands"
MAILED_LATE = "mailed-late"
AT_RISK = "at-risk"
ABOUT_MONEY = (TWO_SUBMISSIONS, DEBIT_STANDS)
ABOUT_TIME = (MAILED_LATE, AT_RISK)  # the extension may not hold


def how_to_cancel(agency: Agency) -> str:
    how = f"call {phone}" if (phone := agency.cancel_debit_phone) else f"contact {agency.name}"
    return f"To cancel a debit, {how} at least {agency.cancel_debit_days} business days before it."


def describe(submission: Submission) -> str:
    """Such as "$500 on April 15, 2027 from account XXXX5678 (accepted, 1400012027099abcdefg)"."""
    debits = standing_debits(submission)
    money = " and ".join(map(amount_and_day, debits)) or "no debit"
    if debits and debits[0].account:
        money += f" from account {debits[0].account.masked}"
    return f"{money} ({', '.join(filter(None, (submission.state, submission.name)))})"


def _what_to_do(live: list[Submission], agency: Agency) -> str:
    steps = [f"If {each.file_name} never left, withdraw it." for each in live if each.state == "exported"]
    if any(each.debits for each in live):
        steps.append(how_to_cancel(agency))
    return " ".join([*steps, "Then record what was done."])


def _money(filing: Filing, agency: Agency) -> Iterator[Finding]:
    mark = settling_mark(filing)
    is_not_needed = mark is not None and mark.kind == "not-needed"
    if len(filing.submissions) < 2 and not is_not_needed:
        return
    live = [each for each in filing.submissions if each.may_be_filed and not each.canceled]
    if all(each.resolved for each in live):
        return
    if len(live) > 1:
        problem = f"It went out {'twice' if len(live) == 2 else f'{len(live)} times'}: "
        problem += "; ".join(map(describe, live)) + "."
        yield warning(TWO_SUBMISSIONS, "", f"{problem} {_what_to_do(live, agency)}")
    elif is_not_needed and live[0].debits:
        problem = f"No form is needed, but its debit still stands: {describe(live[0])}."
        yield warning(DEBIT_STANDS, "", f"{problem} {_what_to_do(live, agency)}")


def end_resolutions(filing: Filing) -> None:
    """A resolution ends with its submission. If that one comes back to life, a person must be told again."""
    for each in filing.submissions:
        each.resolved = each.resolved and each.may_be_filed and not each.canceled


def last_day_to_mail(verdict: Verdict) -> date | None:
    """Of an extension. A rejection may have earned it some more days."""
    if not verdict.context.edition.is_extension:
        return None
    days = (verdict.outcome.dates.due, verdict.values["last_day_to_mail"])
    return max(filter(None, days), default=None)


def mailed_late(verdict: Verdict, day: date) -> Iterator[Finding]:
    if (last := last_day_to_mail(verdict)) and day > last:
        message = (
            f"It was mailed late: on {long_date(day)}, after the last day, {long_date(last)}. "
            "It probably does not extend the due date, so file the return and pay the tax now."
        )
        yield warning(MAILED_LATE, "", message)


def _at_risk(verdict: Verdict) -> Iterator[Finding]:
    edition, unpaid = verdict.context.edition, verdict.outcome.unpaid
    if edition.traits.needs_payment and unpaid:
        message = (
            f"The extension is at risk: ${unpaid:,} of the tax is not paid with it, and "
            f"{edition.agency.name} may refuse an extension without full payment."
        )
        yield warning(AT_RISK, "", message)


def concerns(filing: Filing, verdict: Verdict, status: Status) -> list[Finding]:
    """The most pressing first."""
    if not (filing.submissions or filing.marks):
        return []
    found = list(_money(filing, verdict.context.edition.agency))
    if status == "mailed" and (mark := settling_mark(filing)):
        found += mailed_late(verdict, mark.dated)
    if status in ("mailed", "accepted"):
        found += _at_risk(verdict)
    return found
