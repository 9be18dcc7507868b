"""A form in one tax year: its sections and rules in code, and that year's facts as data."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Any

import msgspec

from etdgui.model.agency import Agency
from etdgui.model.dates.calendar import due_date
from etdgui.model.dates.postponements import Postponement
from etdgui.model.fields import Condition, Field, Values
from etdgui.model.findings import Finding
from etdgui.model.form import Form
from etdgui.model.jurat import SIGNED_ON, SIGNER_DATES, Block, Jurat
from etdgui.model.kinds import Ein
from etdgui.model.office import Office
from etdgui.model.payment import Payment
from etdgui.model.people.tins import TaxId
from etdgui.model.runtime.resources import load_toml

# Every edition declares these, and derives those that its form has. The outcome is made from them.
COMMON_NAMES = (
    "display_name",
    "joint",
    "due",  # the last day to file
    "due_abroad",  # whether that is the later day of a filer abroad
    "last_day",  # after a rejection, to send it again
    "efile_due",  # where `due` is postponed: the ordinary day, which still binds a file and its debit
    "efile_last_day",  # the same, or later after a rejection
    "last_day_to_mail",  # after a rejection
    "extended_to",
    "interest_from",
    "paying",  # with the form, in any way
    "has_bank",
    "debit",  # whether the bank details are drawn on
    "debit_amount",
    "estimates",  # the day and amount of each
    "paper_only",
    "mail_to",  # address lines
    "next_step",  # for a ready filing that is not simply exported or mailed
    "jurat",
    "signature_date",
    SIGNED_ON,
    SIGNER_DATES,
)


@dataclass(frozen=True)
class Context:
    """What a rule may know besides the filing."""

    edition: "Edition"
    office: Office
    now: datetime  # in the office's zone
    rejections: tuple[tuple[datetime, datetime], ...] = ()  # when each was exported, and rejected

    @cached_property
    def today(self) -> date:
        return self.now.date()

    @cached_property
    def test_mode(self) -> bool:
        return self.office.mode == "test"

    @cached_property
    def electronic(self) -> bool:
        """Whether filings leave in files, and so are signed with PINs and can draw a debit."""
        return self.edition.retired or self.office.route != "paper"


Adjust = Callable[[dict[str, str], Context], Iterable[Finding]]  # changes the text to be read, and says so
Derive = Callable[[Values, Context], None]  # adds computed values
Rule = Callable[[Values, Context], Iterable[Finding]]


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    fields: tuple[Field, ...]
    _: KW_ONLY
    help: str = ""
    optional: str = ""  # the label of the box that reveals it; it is in use once a field has text
    signing: bool = False  # entered on the signing screen, after the jurat, and not in the editor
    left_off: Condition | None = None  # the form then carries none of its fields, so their errors only warn
    declares: tuple[str, ...] = ()  # the names besides its fields that its steps derive or read
    adjust: tuple[Adjust, ...] = ()  # before anything is read. What is stored stays as typed
    derive: tuple[Derive, ...] = ()
    rules: tuple[Rule, ...] = ()

    @property
    def switch(self) -> str:
        """The name that a filing's texts have while the section's box is checked and its fields are empty."""
        return f"{self.key}.checked"

    @property
    def needs_text(self) -> bool:
        """Whether checking its box and filling in nothing is an error."""
        return bool(self.optional) and any(field.required and not field.waived for field in self.fields)


def _no_payments(values: Values, context: Context) -> Iterable[Payment]:
    return ()


@dataclass(frozen=True)
class Definition:
    """One revision of a form."""

    sections: tuple[Section, ...]
    _: KW_ONLY
    example: Callable[["Edition"], Mapping[str, str]]  # an invented filing that has no errors
    declares: tuple[str, ...] = ()  # the names that its own steps derive or read, besides `COMMON_NAMES`
    derive: tuple[Derive, ...] = ()  # after those of the sections
    rules: tuple[Rule, ...] = ()
    jurat: Callable[[Values, Context], Jurat | None] | None = None  # None: nobody signs
    after_signing: tuple[Derive, ...] = ()  # they see `values["jurat"]` and the entries it asks for
    payments: Callable[[Values, Context], Iterable[Payment]] = _no_payments
    key: tuple[str, ...] = ("ssn",)  # fields that tell two filings of one edition apart, the TIN first


@dataclass(frozen=True, eq=False)
class Edition:
    traits: Form  # what the form can do, in any year
    year: int
    agency: Agency = field(repr=False)  # with this edition's own payee and cancellation terms
    definition: Definition = field(repr=False)
    facts: Mapping[str, Any] = field(repr=False)  # the year's file, with the office's corrections

    @property
    def form(self) -> str:
        """The form's key, for storing and looking up. What a form can do is in `traits`."""
        return self.traits.key

    @property
    def key(self) -> str:
        return f"{self.form}-{self.year}"

    @property
    def name(self) -> str:
        """Such as "Form 4868"."""
        return str(self.facts["name"])

    @property
    def label(self) -> str:
        return f"{self.name} ({self.year})"

    @property
    def title(self) -> str:
        return str(self.facts["title"])

    @property
    def revision(self) -> str:
        """The folder under `forms/<form>/` that serves this year."""
        return str(self.facts["revision"])

    @cached_property
    def format(self) -> str:
        """The key of its file format; empty for an edition that only prints."""
        return str(self.facts.get("format", ""))

    @cached_property
    def retired(self) -> bool:
        return bool(self.facts.get("retired"))

    @cached_property
    def postponements(self) -> list[Postponement]:
        return msgspec.convert(self.facts.get("postponements", []), list[Postponement])

    @property
    def is_extension(self) -> bool:
        return self.traits.extension

    @property
    def practice_date(self) -> date:
        day: date = self.facts["practice_date"]
        return day

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {each.name: each for section in self.definition.sections for each in section.fields}

    @cached_property
    def signing_fields(self) -> frozenset[str]:
        sections = self.definition.sections
        return frozenset(each.name for section in sections if section.signing for each in section.fields)

    @cached_property
    def overriding_fields(self) -> tuple[str, ...]:
        """Those that are typed over a derived value, such as the name control."""
        return tuple(name for name, each in self.fields.items() if each.overrides)

    @cached_property
    def names(self) -> frozenset[str]:
        """All that its values may hold: the fields, and what the definition declares."""
        declared = (section.declares for section in self.definition.sections)
        return frozenset(self.fields).union(COMMON_NAMES, self.definition.declares, *declared)

    def tax_id(self, digits: str) -> TaxId:
        """The TIN that a filing is listed under, with its type."""
        is_ein = isinstance(self.fields[self.definition.key[0]].kind, Ein)
        return TaxId(digits, "EIN") if is_ein else TaxId.of_person(digits)

    def day(self, name: str) -> date:
        """A day under `[dates]` as it stands, or one under `[due]` moved past weekends and holidays."""
        return self._days[name]

    @cached_property
    def _days(self) -> dict[str, date]:
        moved = {name: due_date(day) for name, day in self.facts.get("due", {}).items()}
        return moved | dict(self.facts.get("dates", {}))

    def figure(self, name: str) -> Any:
        return self.facts["figures"][name]

    def block(self, key: str) -> Block:
        """Prescribed wording, with this edition's year filled in."""
        entry = self.facts["wording"][key]
        return Block(
            key, entry.get("title", ""), entry["text"].replace("{year}", str(self.year)), entry["source"]
        )

    def data(self, name: str) -> dict[str, Any]:
        """A record map, XML map or page layout from `forms/`."""
        return load_toml(f"forms/{self.form}/{self.revision}/{name}.toml")

    def agency_code(self, field_name: str, word: str, is_error: bool) -> str:
        """The agency's code for a word of ours: by `field.word`, then `word`, then, for an error, `field`."""
        codes: Mapping[str, str] = self.facts.get("codes", {})
        found = codes.get(f"{field_name}.{word}") or codes.get(word)
        return found or (is_error and codes.get(field_name)) or word
