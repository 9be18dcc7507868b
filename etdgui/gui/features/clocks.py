"""Home's notice of the most urgent clock that is running."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from etdgui.actions.desk import Desk
from etdgui.gui.widgets import Notice
from etdgui.model.filing import Summary

if TYPE_CHECKING:
    from etdgui.gui.shell import Shell

# The sidebar's list for each queue.
_LISTS = {"rejected": "rejected", "overdue": "overdue", "unanswered": "sent", "not-handed-over": "exported"}


def install(shell: "Shell") -> None:
    def show(view: str) -> None:
        if shell.home:
            shell.home.show_view(view)

    def notices(desk: Desk, summaries: Sequence[Summary]) -> Iterator[Notice]:
        from etdgui.actions import clocks

        for first in clocks.waiting(desk, summaries)[:1]:
            yield Notice(
                first.text,
                "error" if first.urgent else "warning",
                "Show these",
                partial(show, _LISTS[first.queue]),
            )

    shell.add_notices(notices)
