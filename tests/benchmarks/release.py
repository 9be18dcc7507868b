"""Compare importing and exporting 10,000 filings with a release: `python -m tests.benchmarks.release [COMMIT]`.

Each checkout runs its own benchmarks, in turns, and the best of its runs counts.
"""

import argparse
import compileall
import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[2]
RELEASE = "41e9a37"
TIMES = 1.25  # the most that today's source may take
WORK = {
    "importing": ("Import a CSV file", "Import an XLSX file"),
    "etd": ("Export to ETD",),
    "mef": ("Export to MeF",),
}


def seconds_in(checkout, name):
    command = [sys.executable, "-m", "tests.benchmarks", name, "--one", "10000"]
    done = subprocess.run(command, cwd=checkout, stdout=subprocess.PIPE, check=True)
    return {work: value for work, value, *_ in json.loads(done.stdout.splitlines()[-1]) if work in WORK[name]}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default=RELEASE)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    then, now = defaultdict(list), defaultdict(list)
    with tempfile.TemporaryDirectory() as release:
        subprocess.run(["git", "clone", "--quiet", ROOT, release], check=True)
        subprocess.run(["git", "checkout", "--quiet", options.commit], cwd=release, check=True)
        for checkout in (release, ROOT):
            compileall.compile_dir(Path(checkout, "etdgui"), quiet=1)
        for name in [*WORK] * options.runs:
            for checkout, times in ((release, then), (ROOT, now)):
                for work, seconds in seconds_in(checkout, name).items():
                    times[work].append(seconds)
    print(f"| Work | {options.commit} | Today | Times |\n|---|--:|--:|--:|")
    ratios = {work: min(now[work]) / min(then[work]) for work in now}
    for work, ratio in ratios.items():
        print(f"| {work} | {min(then[work]):.2f} s | {min(now[work]):.2f} s | {ratio:.2f} |")
    return int(max(ratios.values()) > TIMES)


if __name__ == "__main__":
    sys.exit(main())
