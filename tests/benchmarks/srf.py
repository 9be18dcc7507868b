"""Checking fixed-width files with all rules, against pandas merely parsing them; and the inspector's first page."""

import os
import subprocess
import sys
import time

from etdgui.actions.inspecting import srf_files
from etdgui.actions.inspecting.file_contents import check_file, check_options
from etdgui.efile.qwftax.media import LAYOUT
from etdgui.efile.srf.layouts import shape
from tests.benchmarks.harness import Figure, timed
from tests.efile.files import invented
from tests.efile.srf.records import as_bytes, batch, payment, put, tas, whole

SIZES = (10_000, 100_000)  # records
PEAK = """
import sys
from etdgui.cli.main import run
assert run(["check", sys.argv[1]]) == 0
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def payments(size):
    """Three records a payment, with ZIP codes, routing numbers and accounts that differ."""
    body = []
    for n in range((size - 4) // 3):
        detail, party = payment("N", f"P-{n}", 100 + n)
        bank = f"0{1100000 + n % 5000}"
        digit = -sum(int(d) * w for d, w in zip(bank, (3, 7, 1, 3, 7, 1, 3, 7), strict=True)) % 10
        detail = put(put(detail, 350, f"NY{10001 + n % 4900}    US"), 435, f"{bank}{digit}")
        body += [detail, party, tas(f"P-{n}", 100 + n, main=f"{n % 900:04}")]
    return as_bytes(whole(batch("N", body)))


def certificates(size):
    """Forms W-4 with names, streets and ZIP codes that differ, two hundred to an employer."""
    model, records = invented()["qwftax"][:350].decode(), []
    for n in range(size):
        name = "".join(chr(65 + n // 26**place % 26) for place in range(4))
        record = put(model, 1, f"{400 + n // 9999}00{1 + n % 9999:04}{name} R<INV{name[::-1]}".ljust(44))
        record = put(put(record, 80, f"{1 + n % 900} SAMPLE ST"), 142, f"122{1 + n % 60:02}")
        records.append(put(record, 170, f"14{1000000 + n // 200}"))
    return "".join(records).encode()


def peak_megabytes(path):
    done = subprocess.run([sys.executable, "-c", PEAK, path], capture_output=True, text=True, check=True)
    return int(done.stdout) / 1000


def checking(name, path, lines, layout, full):
    """`lines` is the same file with a record to a line, which pandas needs."""
    import pandas

    assert check_file(path, check_options()).ok
    widths = [entry.length for entry in layout.entries]
    works = (
        lambda: check_file(path, check_options()),
        lambda: pandas.read_fwf(lines, widths=widths, header=None, dtype=str),
    )
    ours, theirs = map(min, zip(*([timed(work) for work in works] for _ in range(2)), strict=True))
    target = theirs if full else None
    yield Figure(f"Check {name} records", ours, "s", target, theirs, "pandas.read_fwf", scales=True)
    if full and sys.platform == "linux":
        yield Figure(f"Peak memory, `etd check` on {name}", peak_megabytes(path), "MB", 200)


def inspector(paths, full):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from etdgui.gui.application import keep_responsive
    from etdgui.gui.window import Window
    from tests.gui.support import settle, wait_until

    application, shell = QApplication([]), Window()
    shell.show()
    keep_responsive(shell)
    for name, path in paths.items():
        before, start = shell.page, time.perf_counter()
        shell.open_files(path)
        wait_until(lambda before=before: shell.page is not before)
        assert shell.page.record.table.model().rowCount() and not shell.grab().isNull()
        yield Figure(
            f"Inspector, first page of {name}", time.perf_counter() - start, "s", 1 if full else None
        )
        wait_until(lambda: shell.page.report, 300)
        yield Figure(f"Inspector, all of {name} read and checked", time.perf_counter() - start)
        settle(shell)
    shell.close()
    application.processEvents()


def measure(size, folder):
    full, srf, w4, lines = (
        size == SIZES[-1],
        folder / "PROD.PIR.BENCH.SRF",
        folder / "QWFTAX",
        folder / "lines",
    )
    srf.write_bytes(payments(size))
    w4.write_bytes(data := certificates(size))
    lines.write_bytes(b"\n".join(data[start : start + 350] for start in range(0, len(data), 350)))
    yield from checking("SRF", srf, srf, shape("detail").layout, full)
    yield from checking("QWFTAX", w4, lines, LAYOUT, full)
    rows = srf_files.to_rows(srf.read_bytes())
    yield Figure("Build SRF records from rows", timed(lambda: srf_files.from_rows(rows)), scales=True)
    yield from inspector({"SRF": srf, "QWFTAX": w4}, full)  # last, since the window takes over collecting
