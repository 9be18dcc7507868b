"""The home page."""

from collections.abc import Collection

from etdgui.gui.home.table import FilingsTable
from etdgui.gui.shell import Page, Shell
from etdgui.gui.widgets import Notices, column
from etdgui.model.filing import Summary


class Home(Page):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.table = FilingsTable()
        self._notices = Notices()
        self.setLayout(
            column(self._notices, *(make() for make in shell.home_widgets), self.table, margins=20)
        )
        self.table.selectionModel().selectionChanged.connect(shell.menus.update)
        shell.listing.changed.connect(self._show)

    def _show(self) -> None:
        self.table.arrange(snapshot=self._shell.listing.snapshot)
        self._notices.show_notices(self._shell.listing.notices)

    def selection(self) -> list[Summary]:
        return self.table.selected()

    def select(self, ids: Collection[str]) -> None:
        self.table.select(set(ids))
