"""What stands between starting the program and an open office."""

import sys
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from etdgui.actions.desk import Desk
from etdgui.actions.office import accounts, database_server, office_backups
from etdgui.gui.kit.dialogs import ask, choose, tell
from etdgui.gui.kit.jobs import wait_for
from etdgui.gui.office.credentials import NewPassphrase, RecoveryCode, signed_in
from etdgui.gui.office.places import Server, choose_backup
from etdgui.model.errors import EtdError
from etdgui.model.kinds.dates import long_date
from etdgui.store import Credentials, NeedsCredentials, Store, memory_store, open_store, store_exists


class Entrance:
    """Each way in gives an open store, or None if the user gives up."""

    def __init__(self, folder: Path, parent: QWidget | None, *, practice: bool = False) -> None:
        self.folder, self.parent, self.practice = folder, parent, practice
        self.given = Credentials.from_environment()

    def enter(self) -> Store | None:
        way = self._open if store_exists(self.folder) or self.given.passphrase else self._create
        ways = {"Try again": way}
        if database_server.is_shared(self.folder):
            ways["Change the server…"] = self.join
        elif store_exists(self.folder):
            ways["Restore a backup…"] = self.restore
        while True:
            try:
                return way()
            except EtdError as problem:
                answer = choose(self.parent, "Your saved work cannot be opened", str(problem), list(ways))
            if answer is None:
                return None
            way = ways[answer]

    def _open(self) -> Store | None:
        return self._greet(
            signed_in(self.parent, "Open your saved work", partial(open_store, self.folder), self.given)
        )

    def _create(self) -> Store | None:
        while True:
            try:
                return self._greet(wait_for(lambda: open_store(self.folder, Credentials())))
            except NeedsCredentials as needs:
                if self.practice:
                    return memory_store()
                if not needs.keyring_locked:
                    break
            text = "The system keyring would hold the key to your data. Unlock it and try again, or use a passphrase."
            answer = choose(self.parent, "The keyring is locked", text, ["Use a passphrase", "Try again"])
            if answer is None:
                return None
            if answer == "Use a passphrase":
                break
        intro = "Without a system keyring, a passphrase must protect your data. Four unrelated words make a good one."
        dialog = NewPassphrase(
            self.parent, "Choose a passphrase", intro, lambda text: open_store(self.folder, Credentials(text))
        )
        return self._greet(dialog.ask())

    def restore(self, present: Desk | None = None) -> Store | None:
        source = choose_backup(self.parent, self.folder)
        if source is None:
            return None
        opening = partial(office_backups.restore, source, self.folder)
        if store_exists(self.folder):
            made = office_backups.made_at(source, present)
            text = (
                f"The office goes back to {long_date(made.date())}, {made:%H:%M}. Its current data is not deleted: "
                f"it moves to a folder named replaced-… in {self.folder}."
            )
            if not ask(self.parent, "Replace the current data?", text, "Restore", danger=True):
                return None
            opening = partial(office_backups.restore_in_place, source, self.folder, desk=present)
        return self._greet(signed_in(self.parent, "Open the backup", opening))

    def join(self) -> Store | None:
        intro = "Give the address that the office's owner set up. You then sign in as at any other desk."
        url = Server(self.parent, "Join an office", intro, "Connect", database_server.reachable).ask()
        joined = url and signed_in(
            self.parent, "Open the office", partial(database_server.join, self.folder, url)
        )
        if not joined:
            return None
        store, notes = joined
        for note in notes:
            tell(self.parent, "This desk has joined", note, "warning").exec()
        return self._greet(store)

    def _greet(self, store: Store | None) -> Store | None:
        if store is None:
            return None
        if store.new_recovery_code and self.given.passphrase and sys.stderr:  # started by a script
            print(f"Recovery code (shown only now): {store.new_recovery_code}", file=sys.stderr)
        elif store.new_recovery_code:
            RecoveryCode(self.parent, store.new_recovery_code).ask()
        elif store.recovered and not self.given.recovery_code:
            self._after_recovery(Desk(store))
        return store

    def _after_recovery(self, desk: Desk) -> None:
        title = "The recovery code was accepted"
        if accounts.accounts(desk):
            tell(
                self.parent,
                title,
                "You are signed in as an owner. Set a new passphrase or authenticator under "
                "Office > Security > Users and keys.",
            ).exec()
        else:
            intro = "Choose a new passphrase, then put the recovery code back in a safe place."
            NewPassphrase(self.parent, title, intro, partial(accounts.set_passphrase, desk)).ask()


def unlock(folder: Path, parent: QWidget | None = None, *, practice: bool = False) -> Store | None:
    """Open the office, or make it, asking only for what is missing. None if the user gives up.

    A new office for `practice` asks for no passphrase: without a keyring it is in memory.
    """
    return Entrance(folder, parent, practice=practice).enter()


def create(folder: Path, parent: QWidget | None = None) -> Store | None:
    """Make a new data folder. One that exists is refused, so that nothing is mixed into it unasked."""
    if store_exists(folder):
        raise EtdError(f"{folder} already holds saved work. Open that instead, or choose another folder.")
    return unlock(folder, parent)
