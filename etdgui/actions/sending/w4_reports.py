"""What is done with Forms W-4 alone: a quarter's report, the next certificate, and a file that came back."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import Standing, assess, store_all
from etdgui.actions.sending import delivery
from etdgui.efile.masking import for_the_log
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing, Mark, Status
from etdgui.model.findings import error
from etdgui.model.kinds.dates import long_date
from etdgui.model.status import counting_submission
from etdgui.model.submission import Reply
from etdgui.store import Transaction
from etdgui.taxforms.irs.fw4.common import EMPLOYER
from etdgui.taxforms.irs.fw4.reporting import Quarter

_ROUTES = {"file": "By file", "paper": "On paper", "none": "Not reported", "": "Not decided"}
_OUT = ("exported", "sent", "mailed", "not-needed")


class Line(NamedTuple):
    """One certificate in a quarter's report."""

    filing_id: str
    employer: str
    client_id: str
    name: str
    route: str  # a key of `_ROUTES`
    status: Status
    why: str

    @property
    def report(self) -> str:
        return _ROUTES[self.route]

    @property
    def waits(self) -> bool:
        """Whether someone still has to decide it, correct it or send it."""
        return self.route != "none" and self.status not in _OUT


@dataclass
class QuarterReport:
    quarter: Quarter
    lines: list[Line]

    @property
    def summary(self) -> str:
        counts = (
            (sum(line.route == route for line in self.lines), label) for route, label in _ROUTES.items()
        )
        listed = "; ".join(f"{label.lower()}: {count:,}" for count, label in counts if count)
        waiting = sum(line.waits for line in self.lines)
        return f"The report for {self.quarter} is due on {long_date(self.quarter.due)}. " + (
            f"{listed.capitalize()}. Still to do: {waiting:,}." if self.lines else "It has no certificates."
        )


def last_quarter(desk: Desk) -> Quarter:
    """The latest quarter that has ended, by the 1998 edition's clock."""
    today = desk.now(desk.catalog.quarterly()).date()
    return Quarter.of(date(today.year, Quarter.of(today).number * 3 - 2, 1) - timedelta(1))


def quarter_report(desk: Desk, quarter: Quarter) -> QuarterReport:
    """Who must be reported for a quarter, who need not, and why. An undated certificate is in every quarter's."""
    edition = desk.catalog.quarterly()
    years = edition.facts["serves"]
    if quarter.year not in years:
        raise EtdError(
            f"Certificates were reported for {years[0]} to {years[-1]}. Choose one of those years."
        )
    lines = []
    for standing in editing.load(desk, edition.form, edition.year):
        values, filing = standing.values, standing.filing
        day = values["date_received"] or values["date_signed"]
        if day is None or Quarter.of(day) == quarter:
            fault = [standing.verdict.errors[0].message] if standing.status == "draft" else []
            why = " ".join([values["reporting"], *fault])
            names = (values["employer_name"] or "", filing.client_id, standing.outcome.taxpayer.name)
            lines.append(Line(filing.id, *names, values["route"] or "", standing.status, why))
    order = list(_ROUTES)
    lines.sort(key=lambda line: (line.employer.casefold(), order.index(line.route), line.client_id))
    return QuarterReport(quarter, lines)


def for_same_employer(desk: Desk, filing_id: str) -> Standing:
    """Store a new certificate that has another one's employer, and nothing of its employee."""
    (source,) = editing.load(desk, ids=[filing_id])
    employer = {name: text for name, text in source.filing.values.items() if name.startswith(EMPLOYER)}
    if not source.edition.traits.quarterly or not employer:
        raise EtdError("Choose a Form W-4 whose employer is filled in.")
    return editing.save(desk, editing.blank(source.edition, employer))[0]


def _shipped_with(desk: Desk, transaction: Transaction, ids: Sequence[str]) -> list[Filing]:
    """Every certificate of the exports that these are in. Several diskettes are one file to the IRS."""
    exports = set()
    for filing in transaction.filings(ids=ids):
        submission = counting_submission(filing)
        if (
            submission is None
            or submission.format != "qwftax"
            or submission.state not in ("exported", "sent")
        ):
            raise EtdError(
                f"{filing.client_id} is not in any W-4 file that is out. Choose a certificate from the returned file."
            )
        exports.add(submission.export_id)
    members = []
    for export_id in exports:
        export = delivery.finished(transaction, export_id)
        members += [member for file in export.files for member in file.filing_ids]
    found = transaction.filings(ids=members)
    return [
        each
        for each in found
        if (submission := counting_submission(each)) and submission.export_id in exports
    ]


def record_returned(desk: Desk, ids: Sequence[str], letter: date) -> list[Standing]:
    """Reopen every certificate of a returned file for correction. `letter` is the date of the IRS's letter."""
    edition = desk.catalog.quarterly()
    desk.require("export", edition)
    now = desk.now(edition)
    if letter > now.date():
        raise EtdError(f"The letter is dated after today, {long_date(now.date())}. Check its date.")
    evidence = f"The IRS returned the file with a letter of {long_date(letter)}."
    with desk.store.write() as transaction:
        standings = []
        for filing in _shipped_with(desk, transaction, ids):
            submission = counting_submission(filing)
            assert submission is not None
            if letter < submission.at.date():
                raise EtdError(
                    f"The file was written on {long_date(submission.at.date())}, after the letter's date."
                )
            at, findings = datetime.combine(letter, time(12), now.tzinfo), [error("returned", "", evidence)]
            submission.take(Reply(outcome="rejected", source="person", at=at, findings=findings))
            filing.marks.append(
                Mark(
                    kind="resend",
                    at=now,
                    by=desk.actor,
                    evidence=evidence,
                    submission_id=submission.id,
                    day=letter,
                )
            )
            standings.append(assess(desk, filing))
        store_all(desk, transaction, standings)
        desk.log(transaction, "rejected", [each.filing.id for each in standings], for_the_log(evidence))
    return standings
