"""What a format's writer is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple, Protocol

from etdgui.efile.packages import Package
from etdgui.model.edition import Context, Edition
from etdgui.model.fields import Field, Values
from etdgui.model.filing import Filing
from etdgui.model.findings import Finding
from etdgui.model.judging import Verdict
from etdgui.model.office import Office
from etdgui.model.outcome import Outcome
from etdgui.model.runtime.progress import Progress, silent


class ReadyFiling(NamedTuple):
    """A filing that was judged and found ready."""

    filing: Filing
    context: Context
    verdict: Verdict
    sent_facts: Mapping[str, str]  # to compare with an earlier submission's; empty where there is none
    attachments: Mapping[str, bytes]  # by name; empty for one that is named and was never attached

    @property
    def edition(self) -> Edition:
        return self.context.edition

    @property
    def values(self) -> Values:
        return self.verdict.values

    @property
    def outcome(self) -> Outcome:
        return self.verdict.outcome


@dataclass(frozen=True)
class Job:
    """What a writer is told of an export, besides its filings."""

    edition: Edition  # the first of the export's, which all have one format and year
    office: Office
    now: datetime
    options: Values
    progress: Progress = silent
    packages: Sequence[Package] = ()  # the office's IRS schemas
    own_maps: Mapping[Edition, str | None] = field(default_factory=dict)  # the XML maps that it has edited


class Numbers(Protocol):
    """What keeps the office from using a number twice."""

    def take(self, counter: str, count: int, limit: int, used_up: str) -> range:
        """Reserve a counter's next numbers, from 1. Past `limit` it refuses with the message `used_up`."""

    def used(self, references: Sequence[str]) -> set[str]:
        """Those of these references that a filing was exported under."""


DCN_COUNTER = "dcn/"  # how the name of each counter of DCNs begins


TRANSMISSIONS_A_DAY = 99


def transmission_counters(etin: str, day: date) -> dict[str, str]:
    """By format, the counters that number a day's files. ETD's has the use code after the ETIN."""
    return {"etd": f"etd/{etin}00{day:%j}", "nys": f"nys/{etin}/{day}"}


def take_transmission_number(numbers: Numbers, format: str, etin: str, day: date) -> int:
    used_up = (
        f"The day's {TRANSMISSIONS_A_DAY} transmission numbers are used up, or may have been before a restore. "
        "Try again tomorrow."
    )
    return numbers.take(transmission_counters(etin, day)[format], 1, TRANSMISSIONS_A_DAY, used_up)[0]


def take_dcns(numbers: Numbers, efin: str, tax_year: int, count: int) -> list[str]:
    """Declaration control numbers, which an office's federal and state files share."""
    digit = (tax_year + 1) % 10
    used_up = (
        "This EFIN's 100,000 DCNs for the year would run out. Choose fewer filings, or use another EFIN."
    )
    serials = numbers.take(f"{DCN_COUNTER}00{efin}/{digit}", count, 100_000, used_up)
    return [f"00{efin}{serial - 1:05}{digit}" for serial in serials]


class PackedFiling(NamedTuple):
    """One filing in a file."""

    filing_id: str
    reference: str
    content: bytes  # its own part of the file, kept as the record of what was sent
    sequence: str = ""


@dataclass
class Packed:
    """A file to write. Without filings it is a companion, such as a transmittal."""

    name: str
    content: bytes
    filings: list[PackedFiling] = field(default_factory=list)
    transmission: str = ""


@dataclass
class Admission:
    """Which ready filings a writer will not take, by filing ID."""

    held: dict[str, list[Finding]] = field(default_factory=dict)  # these need a person
    passed_over: dict[str, str] = field(default_factory=dict)  # these rightly stay out, and why
    notes: list[str] = field(default_factory=list)  # said once for the whole export
    enclosures: list[Callable[[], Packed]] = field(default_factory=list)  # written even if no file results


class Writer(ABC):
    options: tuple[Field, ...] = ()  # the export dialog is built from these
    fixed_names = False  # the agency prescribes file names, so a second export gets a numbered folder
    writes_xml = False  # its job needs the office's schemas and XML maps
    next_step = ""  # what to do with the files, since the program does not transmit

    @abstractmethod
    def admit(self, job: Job, ready: Sequence[ReadyFiling]) -> Admission:
        """Decide before any number is taken, also when `ready` is empty.

        Raise `EtdError` where no file can be written at all.
        """

    @abstractmethod
    def pack(self, job: Job, admitted: Sequence[ReadyFiling], numbers: Numbers) -> list[Packed]:
        """Put every admitted filing into exactly one file."""
