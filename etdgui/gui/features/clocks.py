"""Home's notice of what is waiting while a clock runs."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from etdgui.actions.desk import Desk
from etdgui.gui.widgets import Notice
from etdgui.model.filing import Summary

if TYPE_CHECKING:
    from etdgui.gui.shell import Shell

# For each queue, the sidebar's list and the button that leads there.
_LISTS = {
    "rejected": ("rejected", "Show the rejected"),
    "overdue": ("overdue", "Show the ready"),
    "unanswered": ("sent", "Show the handed over"),
    "not-handed-over": ("exported", "Show the exported"),
}


def install(shell: "Shell") -> None:
    def show(view: str) -> None:
        if shell.home:
            shell.home.show_view(view)

    def notices(desk: Desk, summaries: Sequence[Summary]) -> Iterator[Notice]:
        from etdgui.actions import clocks

        if waiting := clocks.waiting(desk, summaries):
            view, words = _LISTS[waiting[0].queue]
            text = " ".join(each.text for each in waiting)
            urgent = any(each.urgent for each in waiting)
            yield Notice(text, "error" if urgent else "warning", words, partial(show, view))

    shell.add_notices(notices)
