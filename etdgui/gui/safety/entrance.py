"""What stands between starting the program and an open office."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QRadioButton, QWidget

from etdgui.actions import accounts, safekeeping, sharing
from etdgui.actions.desk import Desk
from etdgui.gui.safety.credentials import NewPassphrase, RecoveryCode, for_the_window, signed_in
from etdgui.gui.safety.forms import Form, tell, wait_for
from etdgui.gui.safety.places import Server, choose_backup
from etdgui.model.errors import EtdError
from etdgui.store import Credentials, NeedsCredentials, Store, memory_store, open_store, store_exists
from etdgui.store.archive import BACKUPS

Way = Callable[[], Store | None]


class Choice(Form[Way]):
    def __init__(self, parent: QWidget | None, title: str, intro: str, ways: dict[str, Way]) -> None:
        super().__init__(parent, title, intro, "Continue", "Quit")
        self._ways = {QRadioButton(text, accessibleName=text): way for text, way in ways.items()}
        for button in self._ways:
            self.rows.addRow(button)
        first = next(iter(self._ways))
        first.setChecked(True)
        first.setFocus()

    def attempt(self) -> Callable[[], Way]:
        way = next(way for button, way in self._ways.items() if button.isChecked())
        return lambda: way


class Entrance:
    def __init__(self, folder: Path, parent: QWidget | None) -> None:
        self.folder, self.parent = folder, parent
        self.given = Credentials.from_environment()

    def enter(self) -> Store | None:
        if store_exists(self.folder) or self.given.passphrase:
            try:
                store = self._open()
            except EtdError as problem:
                ways = {
                    "Try again": self._open,
                    "Restore a backup, and set the present data aside": self._restore,
                }
                if sharing.is_shared(self.folder):
                    ways = {
                        "Try again": self._open,
                        "Give the server's address and password again": self._join,
                    }
                store = self._choose("The office cannot be opened", for_the_window(problem), ways)
        else:
            ways = {
                "Start a new office on this computer": self._create,
                "Restore a backup": self._restore,
                "Join an office that other desks share": self._join,
                "Try it without saving anything": memory_store,
            }
            store = self._choose(
                "Welcome to etdgui", f"Your work is kept, encrypted, in {self.folder}.", ways
            )
        if store:
            self._greet(store)
        return store

    def _choose(self, title: str, intro: str, ways: dict[str, Way]) -> Store | None:
        problem = ""
        while True:
            dialog = Choice(self.parent, title, intro, ways)
            dialog.say(problem if problem != intro else "")
            if (way := dialog.ask()) is None:
                return None
            try:
                problem = ""
                if store := way():
                    return store
            except EtdError as error:
                problem = for_the_window(error)

    def _open(self) -> Store | None:
        return signed_in(self.parent, "Open the office", partial(open_store, self.folder), self.given, "Quit")

    def _create(self) -> Store | None:
        try:
            return wait_for(lambda: open_store(self.folder, Credentials()))
        except NeedsCredentials:
            intro = "A passphrase protects the office, since this computer has no keyring. Four words make a good one."
        return NewPassphrase(
            self.parent, "Choose a passphrase", intro, lambda text: open_store(self.folder, Credentials(text))
        ).ask()

    def _restore(self) -> Store | None:
        source = choose_backup(self.parent, self.folder / BACKUPS)
        restore = safekeeping.restore_in_place if store_exists(self.folder) else safekeeping.restore
        return source and signed_in(self.parent, "Open the backup", partial(restore, source, self.folder))

    def _join(self) -> Store | None:
        intro = "Give the address that the office's owner set up. You then sign in as at any other desk."
        url = Server(self.parent, "Join an office", intro, "Connect", sharing.reachable).ask()
        joined = url and signed_in(self.parent, "Open the office", partial(sharing.join, self.folder, url))
        if not joined:
            return None
        store, notes = joined
        for note in notes:
            tell(self.parent, "This desk has joined", note)
        return store

    def _greet(self, store: Store) -> None:
        if store.new_recovery_code and self.given.passphrase and sys.stderr:  # started by a script
            print(f"Recovery code (shown only now): {store.new_recovery_code}", file=sys.stderr)
        elif store.new_recovery_code:
            RecoveryCode(self.parent, store.new_recovery_code).ask()
        elif store.recovered and not self.given.recovery_code:
            self._after_recovery(Desk(store))

    def _after_recovery(self, desk: Desk) -> None:
        title = "The recovery code opened the office"
        if accounts.accounts(desk):
            tell(
                self.parent,
                title,
                "You act as an owner. Set a new passphrase or authenticator under Office > Users.",
            )
        else:
            intro = "Choose a new passphrase, so that the recovery code can go back under lock and key."
            NewPassphrase(self.parent, title, intro, partial(accounts.set_passphrase, desk)).ask()
