"""Retake the manual's screenshots from the real window, on invented clients: `python packaging/screenshots.py`.

It draws off screen, so it needs no display.
"""

import argparse
import io
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer, QSettings, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from etdgui.actions import demo
from etdgui.actions.desk import Desk
from etdgui.actions.sending import exporting
from etdgui.gui.app.commands import Command
from etdgui.gui.inspecting.page import open_inspector
from etdgui.gui.kit import theme
from etdgui.gui.selffiling.guide import start
from etdgui.gui.window import Window
from etdgui.store import memory_store

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
SIZE = (1280, 760)


def settle(shell: Window, seconds: float = 0.5) -> None:
    """Until nothing has been running for a while: the preview, for one, starts after a pause."""
    quiet = time.monotonic()
    while time.monotonic() - quiet < seconds:
        QApplication.processEvents()
        time.sleep(0.01)
        if shell.jobs.busy:
            quiet = time.monotonic()


def with_dialog(shell: Window, dialog: QWidget) -> QPixmap:
    picture = shell.grab()
    with QPainter(picture) as painter:
        painter.fillRect(shell.rect(), QColor(16, 22, 32, 110))
        painter.drawPixmap(shell.rect().center() - dialog.rect().center(), dialog.grab())
    return picture


def office(folder: Path) -> Iterator[tuple[str, QPixmap]]:
    desk = Desk(memory_store())
    demo.populate(desk)
    shell = Window(desk)
    shell.is_demo = True
    shell.resize(*SIZE)
    shell.show()
    shell.activateWindow()
    settle(shell)
    yield "home", shell.grab()

    shell.open_filing(next(each.id for each in shell.summaries() if each.status == "unsigned"))
    settle(shell)
    yield "editor", shell.grab()

    shell.menus.trigger(Command.SIGN)
    settle(shell)
    dialog = QApplication.activeModalWidget()
    assert dialog is not None
    yield "signing", with_dialog(shell, dialog)
    dialog.close()

    (folder / "clients.csv").write_text(demo.SHEET, encoding="utf-8")
    shell.open_files(folder / "clients.csv")
    settle(shell)
    yield "import", shell.grab()

    batch = exporting.export(desk, [desk.catalog.edition("4868", 2003)], folder)
    open_inspector(shell, batch.files[0])
    settle(shell)
    for _ in range(3):
        QTest.keyClick(shell.focusWidget(), Qt.Key.Key_Down)
    settle(shell)
    yield "inspector", shell.grab()
    shell.close()


def myself(folder: Path) -> Iterator[tuple[str, QPixmap]]:
    guide = start(folder / "data")
    QTest.qWait(300)
    yield "myself", guide.grab()
    guide.hide()


def save(picture: QPixmap, path: Path) -> None:
    """With a palette, a screenshot takes a third of the room."""
    buffer = QBuffer()
    picture.save(buffer, "PNG")
    image = Image.open(io.BytesIO(buffer.data().data())).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE, kmeans=2).save(
        path, optimize=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=IMAGES, metavar="DIR")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = QApplication(sys.argv[:1])
    with tempfile.TemporaryDirectory() as name:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, name)
        theme.apply(options.dark)
        for part in (office, myself):
            for title, picture in part(Path(name)):
                save(picture, options.out / f"{title}.png")
                print(options.out / f"{title}.png")


if __name__ == "__main__":
    main()
