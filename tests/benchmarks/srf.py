"""Checking 100,000 SRF records, against pandas merely parsing them. Run: python -m tests.benchmarks.srf

It needs pandas, and reads peak memory as Linux reports it.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from etdgui.actions.inspecting import check_file, check_options
from etdgui.formats.srf.layouts import shape
from tests.srf.records import as_bytes, batch, payment, put, tas, whole

PEAK = """
import sys
from etdgui.cli.main import run
assert run(["check", sys.argv[1]]) == 0
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def write_file(path, payments):
    """Three records a payment, with ZIP codes, routing numbers and accounts that differ."""
    body = []
    for n in range(payments):
        detail, party = payment("N", f"P-{n}", 100 + n)
        bank = f"0{1100000 + n % 5000}"
        digit = -sum(int(d) * w for d, w in zip(bank, (3, 7, 1, 3, 7, 1, 3, 7), strict=True)) % 10
        detail = put(put(detail, 350, f"NY{10001 + n % 4900}    US"), 435, f"{bank}{digit}")
        body += [detail, party, tas(f"P-{n}", 100 + n, main=f"{n % 900:04}")]
    path.write_bytes(as_bytes(whole(batch("N", body))))


def cpu_seconds(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(path):
    done = subprocess.run([sys.executable, "-c", PEAK, path], capture_output=True, text=True, check=True)
    return int(done.stdout) / 1000


def main():
    import pandas

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "PROD.PIR.BENCH.SRF"
        write_file(path, 33_332)
        report = check_file(path, check_options())
        assert (report.totals["Records"], report.findings) == ("100,000", [])
        ours = cpu_seconds(lambda: check_file(path, check_options()))
        widths = [entry.length for entry in shape("detail").layout.entries]
        theirs = cpu_seconds(lambda: pandas.read_fwf(path, widths=widths, header=None, dtype=str))
        peak = peak_megabytes(path)
    print(
        f"check, all rules  {ours:.2f} s\npandas.read_fwf   {theirs:.2f} s\npeak memory       {peak:.0f} MB"
    )
    return int(ours >= theirs or peak >= 200)


if __name__ == "__main__":
    sys.exit(main())
