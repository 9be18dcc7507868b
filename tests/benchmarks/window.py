"""The window: its start, a keystroke in the editor, home's list, and the longest stall during long work.

The start is timed from launching a process until its first usable page is painted, beside a bare PySide6 window.
"Unlocking" is all of opening the encrypted store: loading its libraries, deriving the key and signing in. Everything
else goes through the real widgets, and counts the painting that follows. Give it a display, such as xvfb-run's:
without one it draws off screen, where a bare window starts faster than any real one.
"""

import os
import statistics
import subprocess
import sys
import threading
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from etdgui.actions.filings import editing
from etdgui.gui.app.commands import Command
from etdgui.gui.application import keep_responsive
from etdgui.gui.editor.page import edit
from etdgui.gui.home.sidebar import Sidebar
from etdgui.gui.kit import file_dialogs
from etdgui.gui.window import Window
from tests.benchmarks.harness import PASSPHRASE, Figure, client, office, sheet, timed
from tests.gui.support import click, shown

if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled

_STARTS = 5  # the median counts, after one more that fills the caches
_KEY_GAP_MS = 60  # a fast typist
_BEAT_MS = 2


def start_seconds(stage, *arguments):
    """Without the unlocking, and with it."""
    begun = time.perf_counter()
    command = [sys.executable, Path(__file__).with_name("window_start.py"), *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        watchdog = threading.Timer(60, process.kill)  # an error's dialog would wait for ever
        watchdog.start()
        said, seconds = process.stdout.readline(), time.perf_counter() - begun
        watchdog.cancel()
    assert said.startswith(stage), f"The window never showed its {stage} page."
    return seconds - float(said.split()[1]), seconds


def starts(size, folder):
    runs = [
        (
            start_seconds("bare")[1],
            start_seconds("welcome", folder / "new")[1],
            *start_seconds("home", folder / "data"),
        )
        for _ in range(1 + _STARTS)
    ]
    bare, welcome, home, whole = map(statistics.median, zip(*runs[1:], strict=True))
    if size <= 1_000:
        yield Figure("Start to a usable window", welcome, "s", 3 * bare, bare, "bare window")
    target = 3 * bare if size <= 10_000 else None
    yield Figure("Start to home, without the unlocking", home, "s", target, bare, "bare window", scales=True)
    yield Figure("Start to home, with the unlocking", whole, "s", None, bare, "bare window")


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def finish(shell):
    pause(20)
    while shell.jobs.busy:
        pause(20)


def painted(work):
    """The milliseconds until the screen shows what some work did."""

    def both():
        work()
        QApplication.processEvents()

    return 1000 * timed(both)


def longest_stall(shell, *steps):
    """The longest time in milliseconds for which the window took no event, until all work is done."""
    beats = [time.perf_counter()]
    heart = QTimer(interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    for step in steps:
        step()
        finish(shell)
    heart.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(beats))


def keystrokes(shell):
    """Type joint extensions with a debit, while saving and the preview go on behind."""
    edition, times = shell.edition(), []
    for number in (900_000, 900_012, 900_024):
        edit(shell, editing.blank(edition))
        form = shell.page.form
        for name, text in client(number, edition.year).items():
            if name in form.fields:
                form.focus_field(name)
                pause(6 * _KEY_GAP_MS if name in ("ssn", "zip", "phone") else _KEY_GAP_MS)
                for letter in text:
                    times.append(painted(lambda: QTest.keyClicks(form.box(name), letter)))  # noqa: B023
                    pause(_KEY_GAP_MS)
        assert shell.page.standing.values["debit_amount"]
        shell.go_home()
        finish(shell)
    yield Figure("Keystroke to findings, 99th percentile", statistics.quantiles(times, n=100)[-1], "ms", 16)
    yield Figure("Keystroke to findings, median", statistics.median(times), "ms")


def instant(size):
    """The milliseconds that a step may take. Past 10,000 filings the window need only stay usable."""
    return 100 if size <= 10_000 else 2000


def lists(shell, size):
    home = shell.home
    searches = ["i", "in", "inv", "invab", "a inv", "400-00-0012", "b-77", ""]
    target = instant(size) / 2
    for what, views in (
        ("clients", ("open", "to-send", "settled")),
        ("filings", ("ready", "unfinished", "draft")),
    ):
        home.show_view(filings=what == "filings")
        finish(shell)
        slowest = max(painted(partial(home.search.setText, text)) for text in searches)
        yield Figure(f"Search home's {what}, slowest", slowest, "ms", target)
        [sidebar] = shown(home, Sidebar)
        slowest = max(painted(partial(sidebar.show_view, view)) for view in (*views, "all"))
        yield Figure(f"Filter home's {what}, slowest", slowest, "ms", target)
        sort, columns = home.table.horizontalHeader().setSortIndicator, range(len(home.table.listed.columns))
        slowest = max(painted(partial(sort, column, order)) for column in columns for order in Qt.SortOrder)
        yield Figure(f"Sort home's {what}, slowest", slowest, "ms", target)


def close_dialog():
    QApplication.activeModalWidget().accept()


def stalls(shell, size, folder):
    def figure(work, *steps):
        return Figure(f"Longest stall, {work}", longest_stall(shell, *steps), "ms", instant(size))

    def statuses():
        return {each.status for each in shell.summaries()}

    file_dialogs.folder_for_saving = lambda *arguments: folder
    file_dialogs.file_to_save = lambda *arguments: folder / "merged.pdf"
    shell.home.select([each.id for each in shell.summaries()])
    yield figure("printing", lambda: shell.menus.trigger(Command.SAVE_PDF))
    assert (folder / "merged.pdf").exists()
    shell.home.select([])
    yield figure(
        "exporting",
        lambda: shell.menus.trigger(Command.CREATE_FILE),
        lambda: click(QApplication.activeModalWidget(), "Create file"),
        close_dialog,
    )
    assert statuses() == {"exported"}
    (folder / "clients.csv").write_bytes(sheet(shell.edition(), size))
    shell.desk.store.close()
    shell.attach(office(folder / "second"))
    finish(shell)
    yield figure(
        "importing", lambda: shell.open_files(folder / "clients.csv"), lambda: click(shell, "Import")
    )
    assert len(shell.summaries()) == size


def measure(size, folder):
    office(folder / "data", size).store.close()
    os.environ["ETD_PASSPHRASE"] = PASSPHRASE
    yield from starts(size, folder)
    _application, shell = QApplication.instance() or QApplication([]), Window(folder=folder / "data")
    shell.show()
    shell.activateWindow()
    keep_responsive(shell)
    finish(shell)
    yield Figure("Longest stall, loading", longest_stall(shell, shell.open_office), "ms", instant(size))
    assert len(shell.summaries()) == size
    pause(1000)  # as long as anybody looks at home before going on
    finish(shell)
    yield from lists(shell, size)
    yield from stalls(shell, size, folder)
    if QApplication.activeModalWidget():
        close_dialog()
    yield from keystrokes(shell)
    shell.close()
    shell.desk.store.close()
