"""A later due date for the taxpayers of a disaster area."""

from datetime import date
from functools import lru_cache

import msgspec

from etdgui.model.edition import Edition


class Postponement(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    to: date
    source: str  # the agency's notice
    states: list[str] = []
    zips: list[str] = []  # whole codes, or their first digits

    def __post_init__(self) -> None:
        if not (self.states or self.zips):
            raise ValueError("it names no area")


@lru_cache(maxsize=64)
def _of(edition: Edition) -> list[Postponement]:
    return msgspec.convert(edition.facts.get("postponements", []), list[Postponement])


def postponed(edition: Edition, day: date, state: str | None, zip_code: str | None) -> date:
    """A due date as it stands for an address."""
    for each in _of(edition):
        if state in [code.upper() for code in each.states] or (zip_code or "").startswith(tuple(each.zips)):
            day = max(day, each.to)
    return day
