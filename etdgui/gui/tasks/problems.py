"""The findings of many filings: as one list, or one after another by keyboard."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QTableWidget

from etdgui.actions import filings
from etdgui.actions.standing import Standing
from etdgui.gui import theme, widgets
from etdgui.gui.dialogs import Dialog
from etdgui.gui.editor.page import Editor
from etdgui.gui.shell import Shell
from etdgui.gui.widgets import counted, notice
from etdgui.model.filing import LOCKED, Summary
from etdgui.model.findings import Finding, has_errors

LISTED = 500

Problem = tuple[Standing, Finding]


def problem_table(shell: Shell, dialog: Dialog, name: str, problems: Sequence[Problem]) -> QTableWidget:
    """Findings with their clients. Enter or a double click closes the dialog and goes to the field."""
    rows = []
    for standing, finding in problems[:LISTED]:
        field = standing.edition.fields.get(finding.field)
        code = "" if finding.code.islower() else f" ({finding.code})"
        who = standing.values["display_name"] or standing.filing.client_id
        rows.append((who, field.column if field else "", finding.message + code))
    if len(problems) > LISTED:
        rows.append((f"And {len(problems) - LISTED:,} more", "", "Next problem (F8) goes through them all."))
    table = widgets.table(name, ("Client", "Field", "Finding"), rows)
    table.setMinimumHeight(130)
    for number, (_, finding) in enumerate(problems[:LISTED]):
        if item := table.item(number, 2):
            item.setIcon(theme.icon(finding.severity, finding.severity))

    def go(number: int) -> None:
        if number < min(LISTED, len(problems)):
            standing, finding = problems[number]
            dialog.accept()
            shell.open_filing(standing.filing.id, finding.field)

    table.cellActivated.connect(lambda number, _: widgets.guarded(shell, partial(go, number))())
    return table


def check(shell: Shell, selected: Sequence[Summary]) -> None:
    def show(found: tuple[int, int, list[Problem]]) -> None:
        count, faulty, problems = found
        dialog = Dialog(
            shell, f"Checked {counted(count, 'filing')}", width=900, height=560 if problems else 0
        )
        verdict = f"With errors: {faulty:,}. Without: {count - faulty:,}." if faulty else "No errors."
        hint = " Enter or a double click goes to a finding's field." if problems else ""
        dialog.add(notice(verdict + hint, "error" if faulty else "success"))
        if problems:
            dialog.add(problem_table(shell, dialog, "Findings", problems), stretch=1)
        dialog.add_cancel("Close")
        dialog.open()

    def judged(standings: list[Standing]) -> tuple[int, int, list[Problem]]:
        problems = [(each, finding) for each in standings for finding in each.findings]
        problems.sort(key=lambda problem: not problem[1].is_error)
        return len(standings), sum(has_errors(each.findings) for each in standings), problems

    shell.run("Checking", lambda desk: judged(filings.load(desk, ids=[each.id for each in selected])), show)


def _has_warnings(summary: Summary) -> bool:
    """Waiting for a signature is a warning too, but no fault."""
    return summary.status not in LOCKED and summary.warnings > (summary.status == "unsigned")


def next_problem(shell: Shell, seen: set[str]) -> None:
    """Through the open filing, then on through home's list: filings with errors, then those with warnings."""
    if isinstance(shell.page, Editor):
        seen.add(shell.page.draft.stored.id)
        if shell.page.next_problem():
            return
    else:
        seen.clear()
    waiting = [each for each in shell.home.listed() if each.id not in seen] if shell.home else []
    for summary in [each for each in waiting if each.errors] + list(filter(_has_warnings, waiting)):
        shell.open_filing(summary.id)
        page = shell.page
        if not isinstance(page, Editor) or page.draft.stored.id != summary.id:
            return  # the one before could not be saved
        seen.add(summary.id)
        if page.standing.status == "rejected" or page.next_problem():
            return
    seen.clear()
    shell.say("There are no more problems in this list.")
