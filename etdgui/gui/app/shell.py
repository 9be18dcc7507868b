"""The main window, and all that a screen may ask of it."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from etdgui.actions.desk import AsOf, Desk, default_folder
from etdgui.actions.filings.standing import Standing
from etdgui.gui.app.commands import Command, Menu
from etdgui.gui.app.file_handlers import FileHandler, SortedFiles, dropped, sort_files
from etdgui.gui.app.listing import Listing, NoticeSource
from etdgui.gui.app.menu_bar import MenuBar, Shortcut
from etdgui.gui.app.page import Page
from etdgui.gui.app.progress_dialog import ProgressDialog
from etdgui.gui.kit import dialogs, preferences, theme
from etdgui.gui.kit.jobs import Failed, Jobs
from etdgui.gui.kit.tabbing import tab
from etdgui.gui.kit.toast import Toast
from etdgui.gui.kit.widgets import Notice, ShowsErrors, Slot, column, fitting, frame, guarded, picture, row
from etdgui.gui.kit.wording import HasEntries
from etdgui.model.edition import Edition
from etdgui.model.errors import Canceled, EtdError
from etdgui.model.filing import Summary
from etdgui.model.runtime.progress import Progress
from etdgui.model.wording import counted

T = TypeVar("T")


class Start(NamedTuple):
    title: str
    text: str
    icon: str
    slot: Slot


class Shell(QMainWindow, ShowsErrors, HasEntries):
    """It knows no screen. `Window` adds the menu entries, home, the editor and the way into an office."""

    office_opened = Signal()  # `desk` is there, or is another one
    refreshed = Signal()  # the summaries or the office's details have changed
    page_changed = Signal()

    def __init__(self, folder: Path | None = None, as_of: AsOf = None) -> None:
        super().__init__()
        theme.apply()
        self.folder = folder or default_folder()  # where `open_office` looks
        self.as_of = as_of
        self.is_demo = False
        self.starts: list[Start] = []
        self.editor_notices: list[Callable[[Standing], Iterable[Notice]]] = []
        self.before_closing: list[Callable[[], bool]] = []  # each may refuse
        self._desk: Desk | None = None
        self._handlers: list[FileHandler] = []
        self._front: Page | None = None
        self._remembers_place = False
        self.jobs = Jobs(self, self.show_error)
        self.listing = Listing(
            self.jobs, lambda: self.at_home and not ProgressDialog.is_open(), self.show_error
        )
        self.menus = MenuBar(self)
        self.banner = column(spacing=0)
        self._pages = QStackedWidget()
        self.page = Page()  # the logo, until the office is open
        self.page.setLayout(column(row(None, picture("etdgui", size=72), None), None, margins=(0, 90)))
        self._pages.addWidget(self.page)
        self._content = frame(column(self.banner, self._pages, spacing=0))
        self.setCentralWidget(self._content)
        self.setWindowTitle("etdgui")
        self.setAcceptDrops(True)
        self.statusBar().hide()  # it keeps and times the message, which the toast shows
        self.statusBar().messageChanged.connect(Toast(self).show_text)
        self.resize(1280, 720)
        self.listing.changed.connect(self.refreshed)

    def take_place(self) -> None:
        """Take the size and place of the last time, or at first as much of the screen as is useful."""
        self._remembers_place = True
        if not self.restoreGeometry(QByteArray.fromBase64(preferences.recall("place").encode())):
            room = self.screen().availableGeometry()
            self.resize(fitting(self, max(1280, room.width() * 4 // 5), max(720, room.height() * 5 // 6)))

    # The office

    @property
    def has_office(self) -> bool:
        return self._desk is not None

    @property
    def in_memory(self) -> bool:
        """Whether the open office ends with the window."""
        return self._desk is not None and self._desk.store.folder is None

    @property
    def desk(self) -> Desk:
        if self._desk is None:
            raise EtdError("No office is open. Choose File > Open my own office.")
        return self._desk

    def open_office(self, *, practice: bool = False) -> bool:
        """Unlock the data folder, or make it, unless an office is open. False if the user gives up."""
        raise NotImplementedError

    def attach(self, desk: Desk) -> None:
        """Work on this desk from now on. Whoever replaces a desk closes the old one's store."""
        self.jobs.stop()
        self._desk = desk
        self.listing.start(desk)
        self.set_front_page(self.home)
        self.office_opened.emit()
        self.menus.update()

    # Menus

    def entry(self, name: str) -> QAction:
        return self.menus.action(Command[name])

    def add_action(
        self,
        menu: Menu,
        text: str | Command,
        slot: Slot,
        shortcut: Shortcut = None,
        *,
        group: int = 50,
        enabled: Callable[[], bool] | None = None,
        needs_office: bool = True,
        saves: bool = False,
    ) -> QAction:
        """Add a menu entry. Entries are sorted by `group`, with a line between tens.

        One that `saves` first stores what is being typed, and does nothing if that fails.
        """

        def act() -> None:
            if not saves or self.save():
                slot()

        def available() -> bool:
            return (self.has_office or not needs_office) and (enabled is None or enabled())

        return self.menus.add(menu, text, guarded(self, act), shortcut, group, available)

    def add_selection_action(
        self,
        text: str | Command,
        slot: Callable[[list[Summary]], object],
        shortcut: Shortcut = None,
        *,
        menu: Menu = Menu.FILING,
        group: int = 50,
        single: bool = False,
    ) -> QAction:
        """An action on the rows selected at home, or on the filing in the editor, which is saved first.

        The Filing menu is also home's context menu and the editor's More button.
        """

        def act() -> None:
            if selected := self.selection():
                slot(selected)

        def enabled() -> bool:
            count = len(self.selection())
            return count == 1 if single else count > 0

        return self.add_action(menu, text, act, shortcut, group=group, enabled=enabled, saves=True)

    # Filings

    def summaries(self) -> list[Summary]:
        """Every filing, as of the last refresh."""
        return self.listing.snapshot.summaries

    def selection(self) -> list[Summary]:
        return self.page.selection()

    def edition(self) -> Edition:
        """The edition shown, or else this season's Form 4868."""
        shown = self.page.edition()
        catalog = self.desk.catalog
        return catalog.edition(shown.form, shown.year) if shown else catalog.usual()

    def save(self) -> bool:
        """Store what is being typed. False if that failed; the user has then been told."""
        return self.page.save()

    def refresh(self) -> None:
        """Call this after changing filings or the office. Home follows in the background."""
        if self.has_office:
            self.desk.reload()
            self.listing.update()
            self.page.refresh()

    # Pages

    @property
    def stage(self) -> QWidget:
        """The parent of every page. A large page that is made inside it is styled only once."""
        return self._pages

    @property
    def home(self) -> Page:
        raise NotImplementedError

    @property
    def at_home(self) -> bool:
        return self.has_office and self.page is self.home

    @property
    def is_starting(self) -> bool:
        """Whether the welcome or the set-up still stands in for home."""
        return not self.has_office or self._front is not self.home

    def open_filing(self, filing_id: str, field: str = "") -> None:
        """Show a filing in the editor."""
        raise NotImplementedError

    def show_page(self, page: Page) -> bool:
        """Put a page in place of the current one, which is deleted unless it is a front page."""
        old, was_home = self.page, self.at_home
        if old is not page:
            if not self.save():
                return False
            self.page = page
            self._pages.addWidget(page)
            self._pages.setCurrentWidget(page)
            if old is not self._front and not was_home:
                self._pages.removeWidget(old)
                old.deleteLater()
            page.setFocus()
            self.statusBar().clearMessage()
            self.menus.update()
            self.page_changed.emit()
        return True

    def set_front_page(self, page: Page) -> None:
        """Show the page that `go_home` returns to. Once an office is open that is home, unless replaced."""
        self._front = page
        self.show_page(page)

    def go_home(self) -> None:
        if self._front is not None and self.show_page(self._front):
            self.refresh()

    def say(self, text: str) -> None:
        """Show a short message for as long as it takes to read."""
        self.statusBar().showMessage(text, 4000 + 60 * len(text))

    # What the folders add

    def add_notices(self, source: NoticeSource) -> None:
        """`source(desk, summaries)` gives home's notices. It runs off the UI thread, so it touches no widget."""
        self.listing.sources.append(source)

    def add_start(self, title: str, text: str, icon: str, slot: Slot) -> None:
        """Offer another way to begin on the first run, when there is no data folder yet."""
        self.starts.append(Start(title, text, icon, slot))

    def add_file_handler(
        self,
        accepts: Callable[[Path, bytes], bool],
        open: Callable[[Path], object],
        *,
        priority: int = 0,
        needs_office: bool = True,
    ) -> None:
        """For files dropped, opened or named at the start.

        `accepts` gets the path and the first 64 KB. It runs off the UI thread, so it touches no widget.
        """

        def open_each(paths: list[Path]) -> None:
            *others, last = paths
            for path in others:
                guarded(self, partial(open, path))()
            open(last)

        self.add_files_handler(accepts, open_each, priority=priority, needs_office=needs_office)

    def add_files_handler(
        self,
        accepts: Callable[[Path, bytes], bool],
        open: Callable[[list[Path]], object],
        *,
        priority: int = 0,
        needs_office: bool = True,
    ) -> None:
        """The same for files that are opened together when they are dropped together."""
        self._handlers.append(FileHandler(accepts, open, priority, needs_office))
        self._handlers.sort(key=lambda handler: -handler.priority)

    def _open_with(self, handler: FileHandler, paths: list[Path]) -> None:
        if self.save() and (not handler.needs_office or self.open_office()):
            handler.open(paths)

    def open_files(self, *paths: Path) -> None:
        """Give each to the first screen that accepts it; with no office open, first to those that need none."""
        handlers = sorted(self._handlers, key=lambda each: each.needs_office and not self.has_office)

        def open_all(found: SortedFiles) -> None:
            for problem in found.problems:
                self.show_error(problem)
            for handler, own in found.groups.items():
                guarded(self, partial(self._open_with, handler, own))()

        title = f"Opening {paths[0].name if len(paths) == 1 else counted(len(paths), 'file')}"
        self.run_without_office(title, partial(sort_files, handlers, paths), open_all)

    # Long work

    def run(
        self,
        title: str,
        work: Callable[[Desk], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> None:
        """Start a job behind a dialog with progress and Cancel; then refresh, and call `done`.

        An error is shown, unless `failed` takes it. Work that blocks nothing goes straight to `jobs.start`.
        """
        desk = self.desk
        self.run_without_office(title, lambda progress: work(desk.reporting_to(progress)), done, failed)

    def run_without_office(
        self,
        title: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> None:
        """The same for work that needs no office: `work(progress)`."""

        def ending(then: Callable[[Any], object] | None) -> Callable[[Any], None]:
            def end(outcome: Any) -> None:
                dialog.accept()
                guarded(self, self.refresh)()
                if then:
                    guarded(self, lambda: then(outcome))()

            return end

        dialog = ProgressDialog(self, title)
        dialog.follow(self.jobs.start(self, work, ending(done), ending(failed or self.show_error)))

    def show_error(self, problem: BaseException) -> None:
        if isinstance(problem, Canceled):
            self.say(str(problem))
        dialogs.show_error(QApplication.activeModalWidget() or self, problem)

    # Events

    def focusNextPrevChild(self, next: bool) -> bool:
        return tab(self._content, forward=next) or super().focusNextPrevChild(next)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped(event):
            self.open_files(*paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        guarded(
            self, lambda: event.setAccepted(self.save() and all(agrees() for agrees in self.before_closing))
        )()
        if event.isAccepted():
            if self._remembers_place:
                preferences.remember("place", self.saveGeometry().toBase64().toStdString())
            self.listing.stop()
            self.jobs.stop()
