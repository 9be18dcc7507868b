"""The season report: where every client stands, and what will be withdrawn on which day. TINs are masked."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from etdgui.actions.desk import Desk
from etdgui.actions.files import replace_file
from etdgui.actions.filings import editing, next_steps
from etdgui.actions.filings.standing import Standing, summarize
from etdgui.actions.importing import skipped_rows
from etdgui.actions.payments import book
from etdgui.formats.sheets.writing import Page, Value, xlsx_bytes
from etdgui.model import ledger
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.filing import SETTLED, STATUS_NAMES, STATUSES, Status, Summary
from etdgui.model.kinds import Date
from etdgui.model.kinds.dates import long_date
from etdgui.model.payment import Entry
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import silent
from etdgui.taxforms.catalog import form_key

_DEBIT_NOTE = (
    "An accepted debit will be withdrawn. So may one that is waiting for an answer or was rejected as a "
    "duplicate. Other rejected debits, canceled debits and those of withdrawn filings are left out."
)


@dataclass
class Debits:
    """Those of one day and form, in dollars."""

    day: date | None
    form: str
    count: int = 0
    accepted: int = 0
    unanswered: int = 0  # in a file, and without a final answer
    not_exported: int = 0

    @property
    def total(self) -> int:
        return self.accepted + self.unanswered + self.not_exported


class Line(NamedTuple):
    client_id: str
    name: str
    tin: str
    form: str
    preparer: str
    status: Status
    paying: int | None
    debit: int | None
    debit_date: date | None
    note: str  # the next step, or the evidence that settles it


@dataclass
class SeasonReport:
    subtitle: str
    practice: bool
    lines: list[Line] = field(default_factory=list)
    debits: list[Debits] = field(default_factory=list)
    skipped: list[skipped_rows.Skipped] = field(default_factory=list)
    damaged: int = 0
    settled: int = 0
    alerts: int = 0
    editions: dict[str, Edition] = field(default_factory=dict)  # by the `form` of a line

    @property
    def counts(self) -> dict[str, Counter[Status]]:
        counts: dict[str, Counter[Status]] = {}
        for line in self.lines:
            counts.setdefault(line.form, Counter())[line.status] += 1
        busiest_first = sorted(
            counts, key=lambda form: (self.editions[form].retired, -counts[form].total(), form)
        )
        return {form: counts[form] for form in busiest_first}

    @property
    def headline(self) -> str:
        parts = [
            f"Complete (accepted, mailed or not needed): {self.settled:,} of {len(self.lines):,} filings."
        ]
        if self.alerts:
            parts.append(f"Late, at risk, or with a debit to review: {self.alerts:,}.")
        if self.skipped:
            parts.append(f"Skipped by an import and not resolved: {len(self.skipped):,}.")
        if self.damaged:
            parts.append(f"Damaged, and left out: {self.damaged:,}.")
        if self.practice:
            parts.append("This is practice: nothing was filed, and nothing will be withdrawn.")
        return " ".join(parts)


def _line(standing: Standing, summary: Summary) -> Line:
    return Line(
        summary.client_id,
        summary.name,
        summary.tin and standing.edition.tax_id(summary.tin).masked,
        standing.edition.label + (" retired" if standing.edition.retired else ""),
        summary.preparer,
        summary.status,
        summary.paying or None,
        summary.debit or None,
        summary.debit_date,
        summary.alert or next_steps.next_step(summary, standing.context.now).action,
    )


def gather(
    desk: Desk, form: str | None = None, year: int | None = None, ids: Sequence[str] | None = None
) -> SeasonReport:
    """Of all filings, or those of a form or year, or those given. The unsettled ones come first."""
    desk.require("view")
    today = desk.now(desk.catalog.usual()).date()
    report = SeasonReport(f"{desk.office.firm.name}, {long_date(today)}", desk.is_practice)
    debits: dict[tuple[date, str], Debits] = {}
    if ids is None and not form:
        for entry in map(ledger.recorded_entry, book.recorded(desk)):
            if year in (None, entry.year):
                _add(debits, f"Recorded ({entry.agency})", entry)
    if ids is None:
        editions = [each for each in desk.catalog.editions() if not form or each.form == form_key(form)]
        if form and year is not None:
            year = desk.catalog.edition(form, year).year
        wanted = {(each.form, each.year) for each in editions if year in (None, each.year)}
        report.skipped = [each for each in skipped_rows.skipped(desk) if (each.form, each.year) in wanted]
        with desk.store.read() as transaction:
            ids = transaction.filing_ids()
    quiet = desk.reporting_to(silent)
    for chunk in chunks(ids, "Checking", desk.progress):
        for standing in editing.load(quiet, form, year, chunk):
            summary = summarize(desk, standing)
            report.lines.append(line := _line(standing, summary))
            report.editions[line.form] = standing.edition
            report.settled += summary.is_settled
            report.alerts += bool(summary.alert)
            for entry in ledger.counted(summary.payments):
                _add(debits, line.form, entry)
    report.damaged = len(desk.damaged.intersection(ids))
    report.debits = [debits[key] for key in sorted(debits)]
    report.lines.sort(key=lambda line: (line.status != "rejected", line.status in SETTLED, line.client_id))
    return report


def _add(totals: dict[tuple[date, str], Debits], form: str, entry: Entry) -> None:
    if entry.method != "debit" or entry.state == "void":
        return
    debits = totals.setdefault((entry.date or date.max, form), Debits(entry.date, form))
    debits.count += 1
    if entry.state == "confirmed":
        debits.accepted += entry.amount
    elif entry.state == "possible":
        debits.unanswered += entry.amount
    else:
        debits.not_exported += entry.amount


def tables(report: SeasonReport) -> list[Page]:
    """The report's tables, the same in every format. The first two end in their totals."""
    counts: list[list[Value]] = [
        [form, *(by_status[status] for status in STATUSES), by_status.total()]
        for form, by_status in report.counts.items()
    ]
    debits: list[list[Value]] = [
        [
            each.day or "No date",
            each.form,
            each.count,
            each.accepted,
            each.unanswered,
            each.not_exported,
            each.total,
        ]
        for each in report.debits
    ]
    for rows, labels in ((counts, ["Total"]), (debits, ["Total", ""])):
        if columns := list(zip(*rows, strict=True))[len(labels) :]:
            rows.append([*labels, *map(sum, columns)])
    money = ("Accepted $", "Awaiting an answer $", "In no file yet $", "Total $")
    who = ("Client ID", "Name", "TIN", "Form", "Preparer", "Status")
    skipped = [(each.entry.client_id, each.name, each.place, each.why) for each in report.skipped]
    return [
        Page("Filings by status", ("Form", *STATUS_NAMES.values(), "Total"), counts),
        Page("Debits by date", ("Date", "Form", "Debits", *money), debits),
        Page("Skipped taxpayers", ("Client ID", "Name", "From", "Why"), skipped),
        Page("Clients", (*who, "Paying $", "Debit $", "Debit date", "Next step, or evidence"), report.lines),
    ]


def cell_text(value: Value) -> str:
    if isinstance(value, date):
        return Date().format(value)
    if value is None:
        return ""
    return value if isinstance(value, str) else f"{value:,}"


def as_pdf(report: SeasonReport) -> bytes:
    from etdgui.formats.pdf.report import Report

    document = Report("Season report", report.subtitle, practice=report.practice, landscape=True)
    document.paragraph(report.headline, bold=True)
    for index, page in enumerate(tables(report)):
        if not page.rows:
            continue
        document.heading(page.name)
        rows = [list(map(cell_text, row)) for row in page.rows]
        figures = {place for row in page.rows for place, value in enumerate(row) if isinstance(value, int)}
        total = rows.pop() if index < 2 else ()
        document.table(page.header, rows, right=figures, total=total)
        if index == 1:
            document.paragraph(_DEBIT_NOTE, small=True)
    return document.pdf()


def as_xlsx(report: SeasonReport) -> bytes:
    about = Page("About", ("Season report",), [(report.subtitle,), (report.headline,), (_DEBIT_NOTE,)])
    *others, clients = tables(report)
    return xlsx_bytes([clients, *others, about])


def save(desk: Desk, report: SeasonReport, path: Path) -> Path:
    """As PDF or XLSX, by the name's ending."""
    desk.require("print")
    write = {".pdf": as_pdf, ".xlsx": as_xlsx}.get(path.suffix.lower())
    if write is None:
        raise EtdError("The report's file name must end in .pdf or .xlsx.")
    content = write(report)
    desk.progress("Writing", 1, 1)
    with desk.store.write() as transaction:
        desk.log(transaction, "report saved", detail=f"{len(report.lines)} filings")
        return replace_file(path, content)
