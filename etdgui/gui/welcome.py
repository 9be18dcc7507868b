"""From starting the program to an open office: the welcome, the setup and the demo."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QGridLayout, QWidget

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.office.office_details import change_details, save_office
from etdgui.gui.app.commands import Command, Menu
from etdgui.gui.app.file_handlers import head_of
from etdgui.gui.app.page import Page
from etdgui.gui.app.shell import Shell, Start
from etdgui.gui.kit import widgets
from etdgui.gui.kit.widgets import Tile, button, column, frame, label, paragraph, row
from etdgui.gui.office.details import QUESTION, WAYS, OfficeDialog, local_zone
from etdgui.model.office import PRACTICE_OFFICE
from etdgui.model.runtime.progress import Progress


def _choice_page(
    title: str, text: str, starts: Sequence[Start], note: str, others: Sequence[Start] = ()
) -> Page:
    tiles = [Tile(*each) for each in starts]
    grid = QGridLayout()
    grid.setSpacing(14)
    grid.setContentsMargins(0, 10, 0, 10)
    across = 2 if len(tiles) == 4 else len(tiles)
    for place, tile in enumerate(tiles):
        grid.addWidget(tile, *divmod(place, across))
        grid.setColumnStretch(place % across, 1)
    content = frame(
        column(
            widgets.picture("etdgui", size=56),
            label(title, "display"),
            paragraph(text, "muted"),
            grid,
            row(*(button(each.title, each.slot, "quiet", each.icon) for each in others), None),
            paragraph(note, "small"),
            spacing=10,
        )
    )
    content.setFixedWidth(880)
    page = Page()
    page.setLayout(column(None, row(None, content, None), None, None))
    page.setFocusProxy(tiles[0])
    return page


def has_store(folder: Path) -> bool:
    if not os.path.exists(folder):  # noqa: PTH110 (it never raises); a first run need not load the store's libraries
        return False
    from etdgui.store import store_exists

    return store_exists(folder)


class Starter:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._own_window: QWidget | None = None  # a self-filer's, kept here so that it stays open
        self._supplied: dict[str, dict[str, str]] = {}  # the demo's own filings
        shell.add_action(
            Menu.FILE,
            Command.OWN_OFFICE,
            self._open_own,
            group=12,
            needs_office=False,
            enabled=lambda: not shell.has_office or shell.in_memory,
        )
        shell.before_closing.append(self._offer_to_keep)

    def begin(self, *, demo: bool = False, file: Path | None = None) -> None:
        shell = self._shell
        if demo:
            self._demo(file)
        elif file:
            self._welcome()
            widgets.guarded(shell, partial(self._open, file))()
        elif not has_store(shell.folder):
            self._welcome()
        elif not self._enter():
            shell.close()

    def _open(self, file: Path) -> None:
        """A file named at the start is only looked at, if the inspector knows its kind."""
        from etdgui.efile.registry import find_format
        from etdgui.gui.inspecting.page import open_inspector

        if find_format(head_of(file)):
            open_inspector(self._shell, file)
        else:
            self._shell.open_files(file)

    def _welcome(self) -> None:
        starts = (
            Start(
                "For an office", "Prepare, sign and track many clients' extensions.", "office", self._enter
            ),
            Start(
                "For myself",
                "A few plain questions, then a form to print and mail.",
                "person",
                self._for_myself,
            ),
            Start("Look around first", "A practice office with invented clients.", "practice", self._demo),
        )
        note = "The program writes files and reads acknowledgments. It does not transmit."
        question = "Is this for yourself, or for an office?"
        self._shell.set_front_page(
            _choice_page("Welcome to etdgui", question, starts, note, self._shell.starts)
        )

    def _for_myself(self) -> None:
        from etdgui.gui.selffiling.guide import start

        shell = self._shell
        self._own_window = start(
            shell.folder, shell.desk.store if shell.has_office else None, shell.as_of, shell
        )
        shell.close()

    def _enter(self) -> bool:
        shell = self._shell
        if not shell.has_office and not has_store(shell.folder):
            self._set_up()  # the way of working comes first, since practice needs no passphrase
            return True
        if not shell.open_office():
            return False
        if shell.desk.office.self_filer:
            self._for_myself()
        elif not shell.desk.is_set_up and shell.desk.may("administer"):
            self._set_up()
        return True

    def _set_up(self) -> None:
        starts = [
            Start(name, needs, icon, partial(self._choose, way)) for way, (name, icon, needs) in WAYS.items()
        ]
        note = "You can change this at any time in the Office menu. What you type in practice is kept."
        back = [] if self._shell.has_office else [Start("Back", "", "back", self._welcome)]
        self._shell.set_front_page(_choice_page("Set up the office", QUESTION, starts, note, back))

    def _choose(self, way: str) -> None:
        if not self._shell.open_office(practice=way == "practice"):
            return
        if self._shell.desk.is_set_up:  # by another window, meanwhile
            self._go_to_work()
        elif way == "practice":
            save_office(self._shell.desk, replace(PRACTICE_OFFICE, time_zone=local_zone()))
            self._go_to_work()
        elif way == "software" and not self._shell.in_memory:  # it needs nothing
            change_details(self._shell.desk, {"mode": "production", "way": way, "time_zone": local_zone()})
            self._go_to_work()
        else:
            self._set_up()  # which is where Cancel leads
            dialog = OfficeDialog(self._shell, way)
            dialog.accepted.connect(self._go_to_work)
            dialog.open()

    def _go_to_work(self) -> None:
        self._shell.set_front_page(self._shell.home)
        self._shell.refresh()

    def _demo(self, file: Path | None = None) -> None:
        shell = self._shell

        def make(progress: Progress) -> Desk:
            from etdgui.actions import demo
            from etdgui.store import memory_store

            desk = Desk(memory_store())
            demo.populate(desk)
            self._supplied = {each.filing.id: each.filing.values for each in editing.load(desk)}
            desk.as_of = shell.as_of
            return desk

        def made(desk: Desk) -> None:
            shell.is_demo = True
            shell.attach(desk)
            if file:
                self._open(file)
            else:
                shell.say("Double-click a client to open their page, or try New filing.")

        shell.run_without_office("Creating sample clients", make, made)

    def _open_own(self) -> None:
        shell = self._shell
        if shell.in_memory:
            from etdgui.gui.office import keeping

            typed = keeping.to_keep(self._shell, self._supplied) if shell.save() else None
            if typed is None or not (store := keeping.own_store(self._shell, typed)):
                return
            left, shell.is_demo = shell.desk.store, False
            shell.attach(Desk(store, shell.as_of))
            left.close()
        self._enter()

    def _offer_to_keep(self) -> bool:
        if not self._shell.in_memory:
            return True

        from etdgui.gui.office import keeping

        if not (typed := keeping.to_keep(self._shell, self._supplied)):
            return typed is not None
        if store := keeping.own_store(self._shell, typed):
            store.close()
        return store is not None
