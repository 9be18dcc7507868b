"""The shapes that an import passes along: what a row says, and what becomes of it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import msgspec

from etdgui.model.clients.client import Client
from etdgui.model.edition import Edition
from etdgui.model.filing import Filing, Summary
from etdgui.model.findings import Finding, has_errors
from etdgui.model.office import Mode
from etdgui.model.wording import counted

Result = Literal["created", "updated", "unchanged", "skipped"]
RESULTS: tuple[Result, ...] = ("created", "updated", "unchanged", "skipped")
RETURN_FILED = "The client list says that the return is filed."


class ImportRow(msgspec.Struct, omit_defaults=True, gc=False):
    """What one row says of one filing. An empty value clears its field; an absent one leaves it alone."""

    row: int | None = None
    client_id: str = ""
    values: dict[str, str] = {}
    doubts: dict[str, str] = {}
    remarks: dict[str, str] = {}
    findings: list[Finding] = []
    refusal: Finding | None = None  # why it cannot become a filing, if reading already shows that
    record: int | None = None  # in a transmission file
    assumed: tuple[str, ...] = ()  # values that the row does not state, which only fill an empty field
    empty: tuple[str, ...] = ()  # more empty values; most of a sheet's are, and its rows can share this
    worksheet: str = ""  # where several are imported together
    row_doubts: tuple[str, ...] = ()  # the fields whose doubts are about the whole row, whatever it changes
    client: dict[str, str] = {}  # what it says of the client beyond the form, by the client's field names
    client_only: bool = False  # a business, estate or trust
    bank_on_file: bool = False  # its bank details come with no amount and no debit date
    return_filed: bool = False
    answers: dict[str, str] = {}  # for an estimate of the tax, where the row gives none

    def doubt_row(self, name: str, why: str) -> None:
        self.doubts[name] = f"{self.doubts.get(name, '')}\n{why}".strip()
        self.row_doubts += (name,)

    def set_aside(self, names: Iterable[str]) -> None:
        """Make these values empty, as if their cells were."""
        for name in names:
            self.values[name] = ""
            self.doubts.pop(name, None)
            self.remarks.pop(name, None)

    @property
    def place(self) -> str:
        """Such as "row 7"; empty for an entry that has no number."""
        if self.record:
            return f"record {self.record}"
        return (f"row {self.row}" if self.row else "") + (self.worksheet and f" of {self.worksheet!r}")

    @property
    def stated(self) -> dict[str, str]:
        return self.values | dict.fromkeys(self.empty, "")


def in_worksheet(finding: Finding, name: str) -> Finding:
    return msgspec.structs.replace(finding, message=f"In {name!r}: {finding.message}") if name else finding


@dataclass
class EditionRows:
    """The entries of one edition."""

    edition: Edition
    entries: list[ImportRow]
    findings: list[Finding] = field(default_factory=list)  # about the whole of it
    new_only: bool = False  # leave the filings that exist as they are


class Change(NamedTuple):
    """Both values are safe to show: a TIN, PIN or account is masked."""

    field: str
    label: str
    before: str
    after: str


class PlannedRow(msgspec.Struct, gc=False):
    """What becomes of one entry."""

    edition: Edition
    entry: ImportRow
    result: Result
    findings: list[Finding]
    name: str = ""
    identity: str = ""  # tells the taxpayer from the others of the edition
    filing: Filing | None = None  # as it will be; for a skipped row, the same taxpayer's filing
    summary: Summary | None = None
    is_written: bool = False  # its filing is to be stored
    before: Filing | None = None  # of one that is updated
    changes: list[Change] = []
    voids: bool = False  # a signature
    waits: bool = False  # skipped, and someone must resolve it
    holds: str = ""  # the ID of the filing that is held until then
    client: dict[str, str] = {}  # what is new about the client
    return_filed: bool = False

    @property
    def client_id(self) -> str:
        return self.summary.client_id if self.summary else self.entry.client_id


@dataclass
class Plan:
    """All that an import would do. Nothing is stored until it is given to `storing.store`."""

    source: str
    mode: Mode
    revision: int  # of the store, when the plan was made
    outcomes: list[PlannedRow] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)  # about no one row
    others: list[PlannedRow] = field(default_factory=list)  # filings without a row, which it holds
    retries: str = ""  # the ID of the skipped row that it brings in after all
    # What the rows were copied from, where that is the office's own data.
    source_versions: dict[str, int] = field(default_factory=dict)
    source_clients: dict[str, Client] = field(default_factory=dict)

    @property
    def written(self) -> list[PlannedRow]:
        return [each for each in (*self.outcomes, *self.others) if each.is_written]

    @property
    def counts(self) -> dict[str, int]:
        totals = Counter(outcome.result for outcome in self.outcomes)
        return {result: totals[result] for result in RESULTS}

    @property
    def findings(self) -> list[Finding]:
        placed = list(self.notes)
        for outcome in self.outcomes:
            row, record = outcome.entry.row, outcome.entry.record
            named = (in_worksheet(each, outcome.entry.worksheet) for each in outcome.findings)
            placed += (msgspec.structs.replace(each, row=row, record=record) for each in named)
        return placed

    @property
    def needs_person(self) -> bool:
        return has_errors(self.notes) or any(has_errors(outcome.findings) for outcome in self.outcomes)

    @property
    def account(self) -> str:
        """Such as "9 rows: 7 created, 1 updated, 0 unchanged, 1 skipped"."""
        rows = len(self.outcomes)
        counts = ", ".join(f"{count:,} {result}" for result, count in self.counts.items())
        return f"{counted(rows, 'row')}: {counts}"
