"""What the window does for the office without being asked."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer

from etdgui.actions.desk import Desk
from etdgui.gui.app.commands import Command
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit.widgets import Notice
from etdgui.gui.office.idle_lock import NO_PASSPHRASE, ask_for_passphrase, lacks_passphrase
from etdgui.model.filing import Summary
from etdgui.model.runtime.progress import Progress
from etdgui.model.wording import counted

AFTER_OPENING_MS = 3000  # home loads first
_HOUR_MS = 60 * 60 * 1000


class Chores(QObject):
    """The day's backup, and the search for records past their retention period. A window may stay open for weeks."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._backup_problem = ""
        self._old: dict[str, bool] = {}  # by the ID of its term: whether it is a filing
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._start)
        shell.office_opened.connect(lambda: self._timer.start(AFTER_OPENING_MS))

    def _start(self) -> None:
        from etdgui.actions.filings import retention
        from etdgui.actions.office import office_backups

        desk = self._shell.desk

        def work(progress: Progress) -> tuple[str, dict[str, bool]]:
            old = retention.past_their_time(desk) if desk.may("administer") else []
            return office_backups.back_up_daily(desk), {each.id: each.is_filing for each in old}

        if desk.store.folder and self._shell.isVisible():
            # Home already says so when the store cannot be read, and the next hour tries again.
            self._shell.jobs.start(self, work, self._done, lambda problem: None)
        self._timer.start(_HOUR_MS)

    def _done(self, news: tuple[str, dict[str, bool]]) -> None:
        if news != (self._backup_problem, self._old):
            self._backup_problem, self._old = news
            self._shell.listing.update()

    def forget(self, ids: Sequence[str]) -> None:
        """These records were disposed of."""
        gone = set(ids)
        self._done((self._backup_problem, {id: each for id, each in self._old.items() if id not in gone}))

    def notices(self, desk: Desk, summaries: Sequence[Summary]) -> Iterator[Notice]:
        from etdgui.actions.office.office_backups import dcn_warning, reminder

        if warning := dcn_warning(desk):
            yield Notice(
                warning,
                "info",
                "Confirm the last DCN…",
                partial(self._shell.menus.trigger, Command.LAST_DCN),
            )
        if self._backup_problem:
            yield Notice(
                self._backup_problem, "error", "Back up…", partial(self._shell.menus.trigger, Command.BACK_UP)
            )
        elif summaries and (text := reminder(desk)):
            yield Notice(text, "warning", "Back up…", partial(self._shell.menus.trigger, Command.BACK_UP))
        if lacks_passphrase(desk):
            yield Notice(
                NO_PASSPHRASE, "warning", "Set a passphrase…", partial(ask_for_passphrase, self._shell)
            )
        others = sum(not is_filing for is_filing in self._old.values())
        if self._old and (old := others + sum(each.id in self._old for each in summaries)):
            records = counted(old, "record" if others else "filing")
            text = f"{records} {'is' if old == 1 else 'are'} past the retention period."
            yield Notice(text, "info", "Review…", partial(self._shell.menus.trigger, Command.DISPOSE))
