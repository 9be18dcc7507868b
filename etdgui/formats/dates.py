"""Dates as records write them."""

from datetime import date


def compact_date(text: str) -> date | None:
    """A date written YYYYMMDD, in a year that a tax record can have."""
    if len(text) != 8 or not text.isdecimal() or not "1900" <= text[:4] <= "2099":
        return None
    try:
        return date(int(text[:4]), int(text[4:6]), int(text[6:]))
    except ValueError:
        return None
