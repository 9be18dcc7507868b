"""Rewrite `resources/tables/zip_zones.toml` from the zipcodes package: `python packaging/zip_zones.py`.

The package holds the interpreter for a quarter of a second on its first look-up, which would freeze the window.
"""

from itertools import groupby
from operator import itemgetter
from pathlib import Path
from textwrap import fill
from zoneinfo import available_timezones

import zipcodes

TABLE = Path(__file__).resolve().parents[1] / "resources/tables/zip_zones.toml"


def table() -> str:
    known = available_timezones()
    places = sorted((each["zip_code"], each["timezone"]) for each in zipcodes.list_all())
    runs: dict[str, list[str]] = {}
    for zone, members in groupby(places, itemgetter(1)):
        codes = [code for code, _ in members]
        if zone in known:
            runs.setdefault(zone, []).append(f"{codes[0]}-{codes[-1]}")
    head = (
        "# Runs of ZIP codes that share a time zone. packaging/zip_zones.py writes this file.\n"
        "# Source: the zipcodes package (MIT licence), whose time zones are from unitedstateszipcodes.org.\n"
    )
    entries = (
        f'"{zone}" = """\n{fill(" ".join(spans), 108, break_on_hyphens=False)}\n"""\n'
        for zone, spans in sorted(runs.items())
    )
    return head + "".join(entries)


if __name__ == "__main__":
    TABLE.write_text(table(), encoding="utf-8")
