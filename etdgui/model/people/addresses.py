"""Addresses as the IRS wants them, and which state a ZIP code belongs to."""

import re
from functools import cache, lru_cache

from anyascii import anyascii

from etdgui.model.runtime.resources import load_toml

MILITARY_CITIES = frozenset({"APO", "DPO", "FPO"})
MILITARY_STATES = frozenset({"AA", "AE", "AP"})

_PLAIN = re.compile(r"[A-Z0-9]+(?: [A-Z0-9]+)*")
_NUMBER_SIGN = re.compile(r"#|\b(?:NO|NUMBER)\b\.?(?= ?[0-9])")
_NUMBERED_STREET = re.compile(
    r"(\S*[0-9]\S* (?:[NSEW]{1,2} |NORTH |SOUTH |EAST |WEST )?)([0-9]+)(?= (?:ST|STREET|AVE|AVENUE)\b)"
)
_CITY_WORDS = {"ST": "SAINT", "STE": "SAINTE", "FT": "FORT", "MT": "MOUNT"}


def _ordinal(found: re.Match[str]) -> str:
    number = int(found[2])
    ending = "TH" if 11 <= number % 100 <= 13 else {1: "ST", 2: "ND", 3: "RD"}.get(number % 10, "TH")
    return f"{found[1]}{found[2]}{ending}"


def irs_text(text: str) -> str:
    """Capitals, digits, hyphens, slashes and single spaces."""
    text = text.upper() if text.isascii() else anyascii(text.replace("½", " 1/2")).upper()
    if _PLAIN.fullmatch(text):
        return text
    text = re.sub(r"['`]", "", text).replace("&", " AND ")
    return " ".join(re.sub(r"[^A-Z0-9/\-]", " ", text).split()).lstrip("-/ ")


@lru_cache(maxsize=64)  # a filing's rules ask again for what was just derived
def whole_street(text: str) -> str:
    """A street line, however long."""
    line = irs_text(_NUMBER_SIGN.sub(" ", text.upper()).replace("P.O.", "PO "))
    found = _NUMBERED_STREET.match(line)
    return _ordinal(found) + line[found.end() :] if found else line


def irs_street(text: str, limit: int = 35) -> str:
    """A street line. Only one that is too long is abbreviated, from its end; it is never cut."""
    line = whole_street(text)
    if len(line) <= limit:
        return line
    short = load_toml("resources/tables/street_words.toml")["abbreviations"]
    words = line.split()
    for index in reversed(range(1, len(words))):
        # The word after the house number may be the street's proper name, as in 4 NORTH ST.
        if index > 1 or (short.get(words[1], "") in ("N", "S", "E", "W") and len(words) > 3):
            words[index] = short.get(words[index], words[index])
        if len(" ".join(words)) <= limit:
            break
    return " ".join(words)


@lru_cache(maxsize=4096)
def irs_city(text: str) -> str:
    """A city in capitals and single spaces, with St., Ft. and Mt. written out. Digits stay, as a fault."""
    words = re.sub(r"[/\-]", " ", irs_text(text)).split()
    return " ".join([*(_CITY_WORDS.get(word, word) for word in words[:-1]), *words[-1:]])


@cache
def _states_by_prefix() -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for code, state in load_toml("resources/tables/states.toml")["states"].items():
        for first, last in state["prefixes"]:
            for prefix in range(first, last + 1):
                found[f"{prefix:03}"] = (*found.get(f"{prefix:03}", ()), code)
    return found


def states_of(zip_code: str) -> tuple[str, ...]:
    """The states that use a ZIP code's first three digits; none where the table lacks them."""
    return _states_by_prefix().get(zip_code[:3], ())
