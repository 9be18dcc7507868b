"""Running the window, from the first painting to the last."""

import argparse
import ctypes
import sys
from functools import partial
from types import TracebackType

import shiboken6
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from etdgui.gui.app.garbage import GarbageCollector
from etdgui.gui.app.shutdown import save_at_shutdown
from etdgui.gui.kit.dialogs import UNEXPECTED
from etdgui.gui.kit.widgets import timer
from etdgui.gui.welcome import Starter
from etdgui.gui.window import Window
from etdgui.model.runtime.progress import Progress
from etdgui.taxforms.catalog import Catalog

APP_ID = "etdgui.etdgui"  # Windows' taskbar groups the window with the shortcut that has this ID
_TURN_SECONDS = 0.0001  # how long a job may keep the interpreter while the UI thread waits for it


def open_window(options: argparse.Namespace) -> Window:
    """Show the window. The office opens once it is on the screen."""
    shell = Window(folder=options.data, as_of=options.as_of)
    shell.take_place()
    shell.show()
    QTimer.singleShot(0, shell, partial(Starter(shell).begin, demo=options.demo, file=options.file))
    return shell


def catch_errors(shell: Window) -> None:
    """Show what nothing else caught, once at a time: an error in painting would come again and again."""

    def show(kind: type[BaseException], problem: BaseException, trace: TracebackType | None) -> None:
        if isinstance(problem, KeyboardInterrupt):
            shell.close()
        elif not any(
            each.windowTitle() == UNEXPECTED and each.isVisible() for each in QApplication.topLevelWidgets()
        ):
            shell.page.keep_typing()
            shell.show_error(problem)

    sys.excepthook = show


def _load_screens(catalog: Catalog, progress: Progress) -> None:
    """What the first print, export or import would otherwise load while the window waits."""
    import chardet  # noqa: F401
    import pypdfium2  # noqa: F401

    import etdgui.gui.importing.import_page
    import etdgui.gui.inspecting.page
    import etdgui.gui.printing.quick_print
    import etdgui.gui.sending.exporting  # noqa: F401

    catalog.editions()


def keep_responsive(shell: Window) -> None:
    """Jobs share one interpreter with the window, which must go on answering."""

    def load() -> None:
        shell.jobs.start(shell, partial(_load_screens, shell.desk.catalog), lambda _: None)

    sys.setswitchinterval(_TURN_SECONDS)
    GarbageCollector(shell.jobs)
    shell.refreshed.connect(timer(shell, load, 500, once=True).start, Qt.ConnectionType.SingleShotConnection)


def run(options: argparse.Namespace) -> int:
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(APP_ID)
    application = QApplication(sys.argv[:1])
    application.setApplicationName("etdgui")
    application.setDesktopFileName("etdgui")
    shell = open_window(options)
    catch_errors(shell)
    save_at_shutdown(application, shell)
    keep_responsive(shell)
    status = application.exec()
    shell.jobs.stop()
    if shell.has_office:
        shell.desk.store.close()
    shiboken6.delete(shell)  # which closes what its pages hold open
    return status
