"""Exporting Forms 4868 to MeF transmission files, against only zipping the same bytes."""

import io
import zipfile

from etdgui.actions import exporting
from tests.benchmarks.harness import Figure, office, timed
from tests.mef.support import submissions

TIMES = 5  # the most that the export may take, in times the zipping


def _zip(files, method):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _only_zipping(found):
    inner = {f"{name}.zip": _zip(files, zipfile.ZIP_DEFLATED) for name, files in found.items()}
    _zip(inner, zipfile.ZIP_STORED)


def measure(size, folder):
    desk = office(folder / "data", size)
    edition = desk.catalog.edition("4868", 2026)
    seconds = timed(lambda: exporting.export(desk, [edition], folder / "out"))
    desk.store.close()
    baseline = count = 0
    for path in (folder / "out").glob("*.mime"):
        found = submissions(path.read_bytes())
        count += len(found)
        baseline += timed(lambda found=found: _only_zipping(found))
    assert count == size
    target = TIMES * baseline if size == 10_000 else None
    yield Figure("Export to MeF", seconds, "s", target, baseline, "only zipping the same bytes", scales=True)
