"""The menu entries of the window itself, which work on any page."""

from functools import partial

from PySide6.QtGui import QActionGroup, QKeySequence

from etdgui.gui.app.commands import Command, Menu
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import file_dialogs, preferences, theme

Keys = QKeySequence.StandardKey

_APPEARANCES = {"": "Same as the system", "light": "Light", "dark": "Dark"}


def install(shell: Shell) -> None:
    in_editor = partial(shell.add_action, enabled=lambda: shell.page.is_editor)
    always = partial(shell.add_action, needs_office=False)
    always(Menu.FILE, Command.OPEN_FILE, partial(_open_file, shell), Keys.Open, group=11)
    in_editor(Menu.FILE, "Save now", shell.save, Keys.Save, group=11)
    always(Menu.FILE, "Quit", shell.close, "Ctrl+Q", group=99)
    in_editor(Menu.EDIT, "Undo", lambda: shell.page.undo(back=True), Keys.Undo, group=10)
    in_editor(Menu.EDIT, "Redo", lambda: shell.page.undo(back=False), Keys.Redo, group=10)
    always(Menu.EDIT, "Find", partial(_find, shell), Keys.Find, group=20)
    home = always(Menu.VIEW, "Home", shell.go_home, group=10, enabled=lambda: not shell.at_home)
    home.setShortcuts([QKeySequence("Esc"), QKeySequence("Ctrl+W")])
    shell.add_action(Menu.VIEW, "Refresh", shell.refresh, "F5", group=10)
    group = QActionGroup(shell)
    for key, text in _APPEARANCES.items():
        action = always(Menu.APPEARANCE, text, partial(_choose_appearance, key))
        action.setCheckable(True)
        action.setChecked(key == preferences.recall("appearance"))
        group.addAction(action)


def _open_file(shell: Shell) -> None:
    if path := file_dialogs.file_to_open(shell, "Open a sheet, transmission file or acknowledgment"):
        shell.open_files(path)


def _find(shell: Shell) -> None:
    """In the page's own search if it has one, or else at home."""
    if not shell.page.focus_search():
        shell.go_home()
        shell.page.focus_search()


def _choose_appearance(appearance: str) -> None:
    preferences.remember("appearance", appearance)
    theme.follow_preference()
