"""Importing, rolling forward, the grid of amounts, templates and the status report."""

import importlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from etdgui.actions.desk import Desk
from etdgui.gui.widgets import Notice, counted
from etdgui.model.filing import Summary

if TYPE_CHECKING:
    from etdgui.gui.shell import Shell

_ENDINGS = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def install(shell: "Shell") -> None:
    def later(module: str, function: str) -> Callable[..., Any]:
        def call(*arguments: object) -> None:
            if shell.save():
                getattr(importlib.import_module(f"etdgui.gui.sheets.{module}"), function)(shell, *arguments)

        return call

    def notices(desk: Desk, summaries: Sequence[Summary]) -> Iterator[Notice]:
        from etdgui.actions.importing.waiting import skipped

        if rows := skipped(desk):
            names = ", ".join(row.name or row.place for row in rows[:3]) + ", …" * (len(rows) > 3)
            text = f"An import skipped {counted(len(rows), 'taxpayer')}: {names}"
            yield Notice(text, "error", "Resolve", later("skipped", "show_skipped"))

    def accepts(path: Path, head: bytes) -> bool:
        return path.suffix.lower() in _ENDINGS

    add = partial(shell.add_action, "File", group=15)
    add("Import a sheet…", later("importing", "choose_file"), "Ctrl+I")
    add("Import pasted cells", later("importing", "paste"), "Ctrl+Shift+V")
    add("Roll forward…", later("rolling", "roll_forward"))
    add("Undo an import…", later("history", "show_history"))
    add("Skipped taxpayers…", later("skipped", "show_skipped"))
    add("Save a template…", later("saving", "save_template"), needs_office=False)
    shell.add_action("File", "Status report…", later("saving", "save_report"), "Ctrl+R", group=37)
    shell.add_action("Filing", "Type amounts in a grid", later("grid", "open_grid"), "Ctrl+T", group=15)
    shell.add_file_handler(accepts, later("importing", "open_file"))
    shell.add_notices(notices)
