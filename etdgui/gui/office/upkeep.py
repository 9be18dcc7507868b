"""The Office menu's work on the whole store: backups, the log, disposal and the server."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from PySide6.QtWidgets import QCheckBox

from etdgui.actions.desk import Desk
from etdgui.actions.filings import retention
from etdgui.actions.office import auditing, database_server, office_backups
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import dialogs, file_dialogs, tables, widgets
from etdgui.gui.kit.prompt import Prompt
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import named
from etdgui.gui.office.entrance import Entrance
from etdgui.gui.office.log import LogDialog
from etdgui.gui.office.places import BACKUP_FILTER, Server
from etdgui.model.errors import EtdError
from etdgui.model.kinds.dates import long_date
from etdgui.model.wording import counted
from etdgui.store.archive import SUFFIX


def back_up(shell: Shell) -> None:
    shell.desk.require("administer")
    if shell.save() and (
        path := file_dialogs.file_to_save(shell, "Back up", f"office-{date.today()}{SUFFIX}", BACKUP_FILTER)
    ):
        said = partial(dialogs.tell, shell, "Backed up", tone="success")
        shell.run("Backing up", lambda desk: office_backups.back_up(desk, path), said)


def restore(shell: Shell) -> None:
    """At the first start, or over the open office."""
    present = shell.desk if shell.has_office else None
    if present:
        present.require("administer")
        if not shell.show_page(shell.home):
            return
        shell.listing.stop()
        shell.jobs.stop()
    store = None
    try:
        store = Entrance((present and present.store.folder) or shell.folder, shell).restore(present)
    finally:
        if store:
            shell.attach(Desk(store, shell.as_of))
        elif present:
            shell.listing.start(present)


def join(shell: Shell) -> None:
    if store := Entrance(shell.folder, shell).join():
        shell.attach(Desk(store, shell.as_of))


def share(shell: Shell) -> None:
    desk = shell.desk
    desk.require("administer")
    if desk.store.database.is_server:
        text = f'The office is on {desk.store.database.place}. At a new desk, choose "Join an office" at the first start.'
        dialogs.tell(shell, "Several desks", text)
        return
    intro = (
        "Several desks share an office through PostgreSQL, on one of them or on a server. Create an empty database "
        'there, as the manual\'s page "Sharing between desks" shows, and give its address. '
        "The server receives only encrypted data."
    )
    notes = (
        Server(shell, "Several desks", intro, "Move the office", partial(database_server.move, desk)).ask()
        if shell.save()
        else None
    )
    if notes is not None:
        text = 'At each other desk, choose "Join an office" at the first start, and give the same address.'
        dialogs.tell(shell, "The office has moved", "\n\n".join([text, *notes]), "success")


class LastDcn(Prompt[None]):
    topic = Topic.SAFEKEEPING

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell, "Confirm the last DCN", office_backups.about_dcns(shell.desk), "Confirm")
        self._confirm = partial(office_backups.confirm_last_dcns, shell.desk)
        self._dcns = self.line("Last DCN used", hint="14 digits; one for each year, with commas between")
        self._none = named(QCheckBox("No DCN was issued after the backup"), "No DCN was issued")
        self._none.toggled.connect(self._dcns.setDisabled)
        self.rows.addRow("", self._none)

    def attempt(self) -> Callable[[], None]:
        dcns = (
            []
            if self._none.isChecked()
            else [each.strip() for each in self._dcns.text().split(",") if each.strip()]
        )
        if not (dcns or self._none.isChecked()):
            raise EtdError("Type the last DCN used, or check the box.")
        return partial(self._confirm, dcns)


def confirm_last_dcn(shell: Shell) -> None:
    if office_backups.restored_from(shell.desk):
        LastDcn(shell).ask()
        shell.refresh()
    else:
        dialogs.tell(
            shell, "Confirm the last DCN", "There is nothing to confirm. This is needed only after a restore."
        )


def verify(shell: Shell) -> None:
    def show(result: auditing.Verified) -> None:
        if not result.problems:
            dialogs.tell(shell, "Nothing was altered", result.sentence, "success")
            return
        dialog = dialogs.Dialog(
            shell, "The check found problems", width=700, height=440, topic=Topic.SAFEKEEPING
        )
        dialog.add(widgets.notice(result.sentence, "error"))
        dialog.add(tables.table("Problems", ["Problem"], [[each] for each in result.problems]), stretch=1)
        dialog.add_button("Close", dialog.accept, "primary")
        dialog.open()

    shell.run("Checking the stored data", auditing.verify, show)


def show_log(shell: Shell) -> None:
    shell.desk.require("administer")
    LogDialog(shell).open()


class Disposal(dialogs.Dialog):
    topic = Topic.SECURITY

    def __init__(
        self, shell: Shell, terms: list[retention.Term], disposed: Callable[[Sequence[str]], None]
    ) -> None:
        intro = "These records are past their retention period. Select the ones to destroy, and leave any that you need."
        super().__init__(shell, "Dispose of old filings", intro, width=860, height=540)
        self._shell, self._terms, self._disposed = shell, terms, disposed
        rows = [(each.label, long_date(each.until), each.why.capitalize()) for each in terms]
        self._table = tables.table(
            "Records past their retention period", ["Record", "Retention ended", "Why"], rows
        )
        self.add(self._table, stretch=1)
        self.add_button("Select all", self._table.selectAll, left=True)
        self.add_cancel("Close")
        dispose = self.add_button("Dispose…", self._dispose, "danger")
        dispose.setEnabled(False)
        self._table.itemSelectionChanged.connect(
            lambda: dispose.setEnabled(self._table.selectionModel().hasSelection())
        )

    def _dispose(self) -> None:
        shell = self._shell
        ids = [self._terms[index.row()].id for index in self._table.selectionModel().selectedRows()]
        text = (
            f"This destroys {counted(len(ids), 'record')} with all signatures and scans. It cannot be undone."
        )

        def done(result: retention.Disposed) -> None:
            self._disposed(ids)
            dialogs.tell(shell, "Disposal", result.sentence, "success")

        if dialogs.ask(self, "Destroy them permanently?", text, "Destroy", danger=True):
            self.accept()
            shell.run("Disposing", lambda desk: retention.dispose(desk, ids), done)


def offer_disposal(shell: Shell, disposed: Callable[[Sequence[str]], None]) -> None:
    def show(terms: list[retention.Term]) -> None:
        if terms:
            Disposal(shell, terms, disposed).open()
        else:
            text = "A signed or sent filing is kept three years, and any other two years from its last use."
            dialogs.tell(shell, "Nothing is past its retention period", text)

    shell.desk.require("administer")
    shell.run("Looking for old filings", retention.past_their_time, show)
