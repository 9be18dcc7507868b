"""How soon `etd --help` answers, against Python merely starting."""

import statistics
import subprocess
import sys

from tests.benchmarks.harness import Figure, timed

SIZES = (0,)


def milliseconds(*arguments):
    def run():
        subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, check=True)

    return statistics.median(timed(run) for _ in range(15)) * 1000


def measure(size, folder):
    yield Figure(
        "etd --help",
        milliseconds("-m", "etdgui.cli", "--help"),
        "ms",
        150,
        milliseconds("-c", ""),
        "Python alone",
    )
