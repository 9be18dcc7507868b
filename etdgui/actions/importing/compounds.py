"""One cell that holds several fields: a full name, or city, state and ZIP code."""

import re

from etdgui.model.kinds.base import simplified
from etdgui.model.names import Person

_SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "2nd", "3rd", "4th"}
_TITLES = {"mr", "mrs", "ms", "miss", "dr", "rev"}
_PARTICLES = {
    "van",
    "von",
    "de",
    "del",
    "della",
    "der",
    "den",
    "di",
    "da",
    "dos",
    "du",
    "la",
    "le",
    "st",
    "mc",
}
_AND = re.compile(r"\s*&\s*|\s+and\s+", re.IGNORECASE)
_PLACE = re.compile(r"(.+?)(?:,\s*([^,0-9]+?)|\s+([A-Za-z]{2}))[,\s]+([0-9][0-9 -]*)")


def _is_initial(word: str) -> bool:
    return len(word.rstrip(".")) == 1


def _given_names(words: list[str]) -> tuple[str, str]:
    """First and middle names. Two words before an initial are one first name."""
    cut = len(words) - 1 if len(words) > 1 and _is_initial(words[-1]) else 1
    return " ".join(words[:cut]), " ".join(word.rstrip(".") for word in words[cut:])


def _person(text: str, *, may_share: bool = False) -> tuple[Person, bool]:
    """A person, and whether it is unclear where the last name begins. One who `may_share` it may have none."""
    parts = [part.split() for part in text.split(",")]
    suffix = ""
    for words in parts:
        if words and simplified(words[-1]) in _SUFFIXES and sum(map(len, parts)) > 2 - may_share:
            suffix = words.pop().rstrip(".")
        if len(words) > 1 and simplified(words[0]) in _TITLES:
            del words[0]
    words, *rest = [part for part in parts if part] or [[]]
    if rest:
        given = [word for part in rest for word in part]
        return Person(*_given_names(given), " ".join(words), suffix), len(rest) > 1
    if may_share and (len(words) < 2 or _is_initial(words[-1])):
        return Person(*_given_names(words), "", suffix), False
    inner = range(1, len(words) - 1)
    marked = [index + 1 for index in inner if _is_initial(words[index])][-1:]
    marked = marked or [index for index in inner if simplified(words[index]) in _PARTICLES]
    cut = marked[0] if marked else len(words) - 1
    return Person(*_given_names(words[:cut]), " ".join(words[cut:]), suffix), bool(inner) and not marked


def split_names(text: str) -> tuple[list[Person], bool]:
    """One person or a couple, and whether the split is uncertain.

    It reads "Ada M Whitfield", "Whitfield, Ada M", "Ben & Grace Okafor" and "Okafor, Ben & Grace".
    """
    parts = _AND.split(text, maxsplit=1)
    if len(parts) == 1:
        person, unclear = _person(text)
        return [person], unclear
    one, one_unclear = _person(parts[0], may_share=True)
    two, two_unclear = _person(parts[1], may_share=bool(one.last))
    couple = [one._replace(last=one.last or two.last), two._replace(last=two.last or one.last)]
    return couple, one_unclear or two_unclear or ("," in parts[0] and "," not in parts[1] and bool(two.last))


def split_place(text: str) -> tuple[str, str, str]:
    """City, state and ZIP code. Text of another shape is all city, for the form's rules to find fault with."""
    found = _PLACE.fullmatch(text[:200])
    return (found[1], found[2] or found[3], found[4]) if found else (text, "", "")
