"""Run the benchmarks and print their figures as a Markdown table.

    python -m tests.benchmarks [NAME ...] [--sizes 1000,10000,100000]

A module here offers `measure(size, folder)`, which yields `Figure`s, and may name its own `SIZES`. Each size of
each module runs in a process of its own, whose peak memory is reported too. The status is 1 if a target is missed.
"""

import argparse
import compileall
import gc
import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.harness import Figure

SIZES = (1_000, 10_000, 100_000)
GROWTH = 12  # the most time that ten times the filings may take
MEMORY = 1_000  # MB


def peak_megabytes():
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) / 1000 for line in lines if line.startswith("VmHWM")), None)


def measure_here(name, size):
    gc.set_threshold(1_000_000)  # as the command line does
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        figures = list(importlib.import_module(f"tests.benchmarks.{name}").measure(size, Path(folder)))
    if size >= SIZES[-1] and (peak := peak_megabytes()) and not any(each.unit == "MB" for each in figures):
        figures.append(Figure(f"Peak memory, {name}", peak, "MB", MEMORY))
    print(json.dumps(figures))


def measure_apart(name, size):
    done = subprocess.run(
        [sys.executable, "-m", "tests.benchmarks", name, "--one", str(size)],
        stdout=subprocess.PIPE,
        check=True,
    )
    return [Figure(*each) for each in json.loads(done.stdout.splitlines()[-1])]


def shown(value, unit):
    return "" if value is None else f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def report(figure, size):
    """Print a figure's row, and tell whether it meets its target."""
    is_rate = "/" in figure.unit
    met = figure.target is None or (
        figure.value >= figure.target if is_rate else figure.value <= figure.target
    )
    target = "" if figure.target is None else f"{'≥' if is_rate else '≤'} {shown(figure.target, figure.unit)}"
    baseline = f"{shown(figure.baseline, figure.unit)} ({figure.baseline_name})" if figure.baseline else ""
    cells = (
        figure.work,
        f"{size:,}",
        shown(figure.value, figure.unit),
        target + " MISSED" * (not met),
        baseline,
    )
    print(f"| {' | '.join(cells)} |", flush=True)
    return met


def main():
    names = sorted(
        path.stem
        for path in Path(__file__).parent.glob("[a-z]*.py")
        if "def measure(" in path.read_text("utf-8")
    )
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(names))
    parser.add_argument("--sizes", type=lambda text: [int(each) for each in text.split(",")])
    parser.add_argument("--one", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one is not None:
        return measure_here(options.names[0], options.one)
    compileall.compile_dir(Path(__file__).parents[2] / "etdgui", quiet=1)  # as an installed program is
    print("| Work | Size | Measured | Target | Baseline |\n|---|--:|--:|--:|---|")
    met = True
    for name in options.names or names:
        earlier = {}
        for size in options.sizes or getattr(
            importlib.import_module(f"tests.benchmarks.{name}"), "SIZES", SIZES
        ):
            for figure in measure_apart(name, size):
                met &= report(figure, size)
                if figure.scales and (before := earlier.get((figure.work, round(size / 10)))):
                    met &= report(
                        Figure(f"{figure.work}, against a tenth", figure.value / before, "times", GROWTH),
                        size,
                    )
                earlier[figure.work, size] = figure.value
    return int(not met)


sys.exit(main())
