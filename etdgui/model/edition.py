"""A form in one tax year: its definition in code, and that year's facts as data."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from etdgui.model.calendar import due_date
from etdgui.model.fields import Context, Derive, Field, Rule, Section, Values
from etdgui.model.jurat import Block, Jurat
from etdgui.model.resources import load_toml


@dataclass(frozen=True)
class Definition:
    """One revision of a form.

    By convention its derive steps also set these values, where the form has them:
    `display_name`; `due` (the last day to file); `last_day` (the same, after a rejection);
    `extended_to`; `paying`, `debit_amount` and
    `debit_date`; `mail_to` (address lines); `next_step` (for a ready filing that is not simply exported or mailed).
    """

    sections: tuple[Section, ...]
    _: KW_ONLY
    example: Callable[["Edition"], Mapping[str, str]]  # an invented filing that has no errors
    derive: tuple[Derive, ...] = ()  # after those of the sections
    rules: tuple[Rule, ...] = ()
    jurat: Callable[[Values, Context], Jurat | None] | None = None  # None: nobody signs
    after_signing: tuple[Derive, ...] = ()  # they see `values["jurat"]` and the entries it asks for
    key: tuple[str, ...] = ("ssn",)  # fields that tell two filings of one edition apart, the TIN first


@dataclass(frozen=True, eq=False)
class Edition:
    form: str
    year: int
    definition: Definition = field(repr=False)
    facts: Mapping[str, Any] = field(repr=False)  # the year's file, with the office's corrections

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
        """The folder under `forms/<form>/` and the module that serve this year."""
        return str(self.facts["revision"])

    @cached_property
    def format(self) -> str:
        """The key of its file format; empty for an edition that only prints."""
        return str(self.facts.get("format", ""))

    @cached_property
    def retired(self) -> bool:
        return bool(self.facts.get("retired"))

    @cached_property
    def is_extension(self) -> bool:
        return bool(self.facts.get("extension"))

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

    def day(self, name: str) -> date:
        """A day under `[dates]` as it stands, or one under `[due]` moved past weekends and holidays."""
        fixed: date | None = self.facts.get("dates", {}).get(name)
        return fixed or due_date(self.facts["due"][name])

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
