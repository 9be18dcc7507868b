"""States, ZIP codes and countries."""

import re
from functools import cache
from typing import NamedTuple

from anyascii import anyascii

from etdgui.model.errors import Unreadable
from etdgui.model.kinds.base import Kind, Text, simplified
from etdgui.model.runtime.resources import load_toml


class Country(NamedTuple):
    name: str
    code: str  # the IRS's own, which is not ISO's; empty for a name that its list lacks

    def __str__(self) -> str:
        return self.name


UNITED_STATES = Country("United States", "US")


@cache
def state_names() -> dict[str, str]:
    return {
        code: state["name"] for code, state in load_toml("resources/tables/states.toml")["states"].items()
    }


@cache
def _states_by_word() -> dict[str, str]:
    words = {simplified(name): code for code, name in state_names().items()}
    return words | {code.lower(): code for code in state_names()} | {"washingtondc": "DC"}


@cache
def countries() -> dict[str, Country]:
    """The IRS's countries by their codes."""
    listed = load_toml("resources/tables/countries.toml")["countries"]
    return {code: Country(name, code) for code, name in listed.items()}


@cache
def _countries_by_word() -> dict[str, Country]:
    known = countries() | {"US": UNITED_STATES}
    aliases = load_toml("resources/tables/countries.toml")["aliases"]
    words = {simplified(country.name): country for country in known.values()}
    return words | {simplified(alias): known[code] for alias, code in aliases.items()}


class State(Kind[str]):
    width = 5

    def parse(self, text: str) -> str:
        if text in state_names():
            return text
        try:
            return _states_by_word()[simplified(text)]
        except KeyError:
            raise Unreadable("Enter the state's two-letter postal code, like NY.", "state") from None


class Zip(Kind[str]):
    """Five, nine or twelve digits."""

    width = 11
    _SHAPE = re.compile(r"([0-9]{5})(?:[- ]?([0-9]{4})(?:[- ]?([0-9]{3}))?)?")

    def parse(self, text: str) -> str:
        found = self._SHAPE.fullmatch(text)
        if not found:
            raise Unreadable("Enter a ZIP code of five or nine digits, like 12203 or 12203-1234.", "zip")
        return "".join(found.groups(""))

    def format(self, value: str) -> str:
        return value if len(value) <= 5 else "-".join(filter(None, (value[:5], value[5:9], value[9:])))


class CountryName(Kind[Country]):
    width = 22

    def parse(self, text: str) -> Country:
        word = simplified(anyascii(text))
        if country := _countries_by_word().get(word):
            return country
        if any(map(str.isdigit, word)):
            raise Unreadable(
                "A country's name has no digits. Enter the postal code in its own field.", "country"
            )
        if len(word) <= 3:
            raise Unreadable(
                "Write the country's name in full: the IRS's country codes differ from the usual ones.",
                "country",
            )
        return Country(Text(50).parse(text), "")

    def canonical(self, value: Country) -> str:
        return "" if value == UNITED_STATES else value.code or value.name

    def suggestions(self) -> list[str]:
        return sorted(country.name for country in countries().values())
