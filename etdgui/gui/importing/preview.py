"""A page that shows what each row would become, before anything is stored."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPlainTextEdit

from etdgui.actions.desk import Desk
from etdgui.actions.importing import storing
from etdgui.actions.importing.entries import Plan, PlannedRow
from etdgui.actions.importing.merging import shown
from etdgui.gui.app.page import Page
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import theme
from etdgui.gui.kit.choosers import Chooser
from etdgui.gui.kit.jobs import Job
from etdgui.gui.kit.phrases import about
from etdgui.gui.kit.tables import Index, Role, Rows, RowsView
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import Notice, Notices, button, column, frame, label, row, timer, tooltip
from etdgui.model.errors import Conflict, EtdError
from etdgui.model.findings import has_errors
from etdgui.model.runtime.progress import Progress
from etdgui.model.wording import counted


def _becomes(result: str, outcome: PlannedRow) -> bool:
    return outcome.result == result


_NOTES = 8
_NOT_STORED = "Nothing is stored yet."
_RESULTS = {"created": "New", "updated": "Updated", "unchanged": "Unchanged", "skipped": "Skipped"}
_FILTERS: dict[str, Callable[[PlannedRow], bool]] = {
    "All rows": lambda outcome: True,
    "With errors": lambda outcome: has_errors(outcome.findings),
    "With warnings": lambda outcome: not all(each.is_error for each in outcome.findings),
    **{text: partial(_becomes, result) for result, text in _RESULTS.items()},
    "Signature voided": lambda outcome: outcome.voids,
}


def _details(outcome: PlannedRow) -> list[str]:
    """Errors, then what changes, then warnings."""
    fields = outcome.edition.fields
    said = [
        (each.is_error, about(fields.get(each.field), each.message), each.message)
        for each in outcome.findings
    ]
    if outcome.result == "skipped":
        changes = [
            f"{label}: {before} in the filing, {after} here" for _, label, before, after in outcome.changes
        ]
        return [message for _, _, message in said] + changes
    return [
        *(named for is_error, named, _ in said if is_error),
        *(f"{label}: {before} → {after}" for _, label, before, after in outcome.changes),
        *(named for is_error, named, _ in said if not is_error),
    ]


def _contents(outcome: PlannedRow) -> str:
    """The filing as it will be, so that a column in the wrong place shows."""
    values = outcome.filing.values if outcome.filing and outcome.result != "skipped" else outcome.entry.values
    fields = (field for name, field in outcome.edition.fields.items() if values.get(name))
    return "  ·  ".join(f"{field.column}: {shown(field.kind, values[field.name])}" for field in fields)


def _prospects(plan: Plan) -> str:
    """Such as "Ready: 480. Unsigned: 12. Draft: 8." """
    counts = Counter(each.summary.status for each in plan.outcomes if each.summary)
    return " ".join(f"{theme.STATUS_LOOKS[status][0]}: {count:,}." for status, count in counts.most_common())


class _Outcomes(Rows):
    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        outcome: PlannedRow = self.rows[index.row()]
        status, tone = theme.STATUS_LOOKS[outcome.summary.status] if outcome.summary else ("", "neutral")
        if role == Role.ForegroundRole:
            if index.column() == 3 and outcome.result == "skipped":
                return theme.color("error" if outcome.waits else "muted")
            if index.column() == 4:
                return theme.color("error" if has_errors(outcome.findings) else tone)
        if role == Role.ToolTipRole and index.column() == 5:
            return tooltip("\n".join(_details(outcome)))
        if role != Role.DisplayRole:
            return None
        if index.column() == 5:
            return "  ·  ".join(_details(outcome))
        number = f"{outcome.entry.worksheet} {outcome.entry.row or outcome.entry.record or ''}".strip()
        return (number, outcome.client_id, outcome.name, _RESULTS[outcome.result], status)[index.column()]


class PreviewPage(Page):
    """A subclass adds to `controls` and `body`, and calls `replan` whenever they change."""

    topic = Topic.SHEETS

    def __init__(self, shell: Shell, title: str, action: str) -> None:
        super().__init__(shell.stage)
        self.shell = shell
        self.plan: Plan | None = None
        self._action = action
        self._job: Job[Any] | None = None
        self._make: Callable[[Desk], Plan] | None = None
        self._shown: dict[str, list[PlannedRow]] = {}
        self._model = _Outcomes(("Row", "Client ID", "Name", "Becomes", "Status", "Details"), [])
        self.table = RowsView("What each row becomes", self._model, (8, 15, 25, 13, 15), whole_rows=True)
        self._filter = Chooser("Show")
        self._filter.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self._notices = Notices(most=2)
        self._detail = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._detail.setAccessibleName("Details of the row")
        self._detail.setPlaceholderText("Select a row to see its messages, what changes, and all its values.")
        self._detail.setFixedHeight(self.fontMetrics().lineSpacing() * 6 + 20)
        self._account = label("", "strong")
        self._prospects = label("", "muted")
        self._store_button = button(action, self._store, "primary")
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self).activated.connect(self._store_button.click)
        self._store_button.setToolTip("Ctrl+Enter")

        heading = label(title, "title")
        heading.setMinimumWidth(100)
        self.controls = row()
        top = row(heading, None, self.controls)
        above = row(label("What each row becomes", "heading"), None, label("Show", "muted"), self._filter)
        self.body = row(spacing=16)
        self.body.addLayout(column(above, self._notices, self.table, self._detail), 1)
        cancel = button("Cancel", shell.go_home)
        footer = frame(
            row(self._account, self._prospects, None, cancel, self._store_button, margins=(20, 10)), "footer"
        )
        content = column(top, spacing=12, margins=(20, 12))
        content.addLayout(self.body, 1)
        self.setLayout(column(content, footer, spacing=0))
        self.setFocusProxy(self.table)
        self._filter.currentIndexChanged.connect(self._show_rows)
        self.table.selectionModel().currentRowChanged.connect(self._show_detail)
        shell.page_changed.connect(self._page_changed)
        timer(self, self._show_progress, 150).start()

    def replan(self, make: Callable[[Desk], Plan]) -> None:
        """Work out the plan in the background. An earlier one that is still under way is given up."""
        self.refuse("")
        self._make = make
        self._account.setText("Checking…")
        if self.shell.page is self:
            self._start(make)

    def _start(self, make: Callable[[Desk], Plan]) -> None:
        desk = self.shell.desk

        def work(progress: Progress) -> tuple[Plan, dict[str, list[PlannedRow]]]:
            plan = make(desk.reporting_to(progress))
            return plan, {name: list(filter(fits, plan.outcomes)) for name, fits in _FILTERS.items()}

        def failed(problem: Exception) -> None:
            if isinstance(problem, EtdError):
                self.refuse(str(problem))
            else:
                self.shell.show_error(problem)

        self._job = self.shell.jobs.start(self, work, lambda made: self._show_plan(*made), failed)

    def refuse(self, why: str) -> None:
        """Show no plan, but why there is none."""
        self._give_up()
        self.plan, self._shown = None, {}
        self._store_button.setEnabled(False)
        self._account.clear()
        self._prospects.setText(_NOT_STORED)
        self._notices.show_notices([Notice(why, "error")] if why else [])
        self._filter.offer([("All rows", "All rows")])
        self._show_rows()

    def _page_changed(self) -> None:
        if self.shell.page is not self:
            self.let_go()
        elif self._make and not (self._job or self.plan):
            self.repaint()  # first, since new widgets are slow to paint beside a busy job
            self._start(self._make)

    def let_go(self) -> None:
        """The page is left. Python may keep it for a long while yet, so it drops what is large."""
        self.refuse("")
        self._make = None

    def _give_up(self) -> None:
        if self._job:
            self._job.drop()
            self._job = None

    def _show_progress(self) -> None:
        if self._job and self._job.progress[2]:
            text, count, total = self._job.progress
            self._account.setText(f"{text}: {100 * count // total}%")

    def _show_plan(self, plan: Plan, lists: dict[str, list[PlannedRow]]) -> None:
        self.plan, self._shown, self._job = plan, lists, None
        if plan.outcomes and plan.outcomes[0].entry.worksheet:
            self.table.setColumnWidth(0, self.table.columnWidth(1))
        offered = [(f"{name} ({len(rows):,})", name) for name, rows in lists.items() if rows]
        self._filter.offer(offered or [("No rows", "All rows")])
        self._show_rows()
        self._account.setText(f"{plan.account}.")
        self._prospects.setText(f"{_prospects(plan)} {_NOT_STORED}")
        notes = [each for each in plan.notes if each.code != "ignored-column"]  # the mapping shows those
        notes.sort(key=lambda each: not each.is_error)
        notices = [
            Notice(f"Row {each.row}: {each.message}" if each.is_error else each.message, each.severity)
            for each in notes[:_NOTES]
        ]
        if voided := len(lists["Signature voided"]):
            text = f"This voids {counted(voided, 'signature')}, because it changes what was signed."
            notices.insert(0, Notice(text, "warning"))
        self._notices.show_notices(notices)
        self._store_button.setEnabled(bool(plan.outcomes))

    def _show_rows(self) -> None:
        self._model.show_rows(self._shown[self._filter.chosen] if self._shown.get("All rows") else [])
        self._detail.clear()

    def _show_detail(self, index: Index) -> None:
        outcome = self._model.rows[index.row()] if index.isValid() else None
        self._detail.setPlainText("\n".join([*_details(outcome), _contents(outcome)]) if outcome else "")

    def stored_too(self) -> Callable[[Desk], None]:
        """What else to store with the plan. It runs off the UI thread."""
        return lambda desk: None

    def _store(self) -> None:
        assert self.plan is not None
        plan, account, also, shell = self.plan, self.plan.account, self.stored_too(), self.shell

        def work(desk: Desk) -> str:
            with desk.store.write():
                also(desk)
                return storing.store(desk, plan)

        def done(import_id: str) -> None:
            shell.go_home()
            hint = (
                " To reverse this, choose File > More about importing > Undo an import." if import_id else ""
            )
            shell.say(f"{account}.{hint}")

        def failed(problem: Exception) -> None:
            if isinstance(problem, Conflict) and self._make:
                self.replan(self._make)
            shell.show_error(problem)

        shell.run(self._action, work, done, failed)
