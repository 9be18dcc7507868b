"""Exporting 2003 Forms 4868 to ETD files, and `etd check` on them, with the program's start included."""

import subprocess
import sys

from etdgui.actions import exporting, filings
from etdgui.formats.etd.layouts import MOST_DOCUMENTS
from tests.benchmarks.harness import Figure, office, timed

SIZES = (1000, 10_000)


def measure(size, folder):
    target = 3 if size == 10_000 else None
    desk = office(folder / "data", size, 2003)
    edition = desk.catalog.edition("4868", 2003)
    baseline = timed(lambda: filings.load(desk))
    seconds = timed(lambda: exporting.export(desk, [edition], folder / "out"))
    desk.store.close()
    yield Figure("Export to ETD", seconds, "s", target, baseline, "reading and judging them", scales=True)

    path = min((folder / "out").glob("*.txt"))
    assert path.read_bytes().count(b"****SUM") == min(size, MOST_DOCUMENTS)
    command = [sys.executable, "-m", "etdgui.cli", "check", path]
    seconds = timed(lambda: subprocess.run(command, capture_output=True, check=True))
    yield Figure("`etd check` on an ETD file of up to 9,999", seconds, "s", target, scales=True)
