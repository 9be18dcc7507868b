"""What went into the files that were created, what stayed out, and what to do next."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QTableWidget, QTabWidget, QWidget

from etdgui.actions.filings.standing import Standing
from etdgui.actions.sending.acknowledging import is_answered
from etdgui.actions.sending.batches import Batch, debits_of
from etdgui.gui.app.shell import Shell
from etdgui.gui.filings.problems import LISTED, problem_table
from etdgui.gui.kit import tables, widgets
from etdgui.gui.kit.dialogs import Dialog
from etdgui.gui.kit.file_dialogs import show_folder
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import button, column, frame, label, notice, paragraph, row
from etdgui.gui.sending import acknowledging, recording
from etdgui.model.findings import warning
from etdgui.model.kinds.dates import long_date
from etdgui.model.wording import counted, first_few

_NAMED_FILES = 6
_LISTS = 170  # pixels, at least


def figure(number: str, meaning: str) -> QWidget:
    return frame(column(label(number, "title"), label(meaning, "small"), spacing=0, margins=(14, 8)), "card")


def overview(shell: Shell, dialog: Dialog, batch: Batch, taken: str) -> QWidget:
    """Counts that add up, the debits, the reason for each filing that stays out, and who goes in."""
    debits = batch.debits
    figures = row(figure(f"{batch.count:,}", taken), figure(f"{len(batch.held):,}", "held back"))
    if batch.passed_over:
        figures.addWidget(figure(f"{len(batch.passed_over):,}", "not for this file"))
    layout = column(figures)
    if debits:
        figures.addWidget(figure(f"${sum(debits.values()):,}", "in direct debits"))
        days = "; ".join(f"${total:,} on {long_date(day)}" for day, total in debits.items())
        layout.addWidget(paragraph(f"Debits: {days}.", "muted"))
    if batch.notes:
        layout.addWidget(notice("\n".join(batch.notes), "warning" if batch.unfinished else "neutral"))
    problems = [(held.standing, held.findings[0]) for held in batch.held]
    problems += [(standing, warning("passed-over", "", why)) for standing, why in batch.passed_over]
    tabs = widgets.named(QTabWidget(), "Who is left out, and who goes")
    if problems:
        tabs.addTab(problem_table(shell, dialog, "Left out", problems), f"Left out ({len(problems):,})")
    if batch.taken:
        title = taken.capitalize()
        tabs.addTab(_who_goes(title, batch.taken), f"{title} ({len(batch.taken):,})")
    tabs.setMinimumHeight(_LISTS)  # they take the room that is left, and scroll by themselves
    tabs.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    widgets.add(layout, tabs if tabs.count() else None, 1)
    return frame(layout)


def _who_goes(name: str, taken: Sequence[Standing]) -> QTableWidget:
    rows = []
    for each in taken[:LISTED]:
        debits = "; ".join(f"${total:,} on {long_date(day)}" for day, total in debits_of([each]).items())
        rows.append((each.outcome.taxpayer.name, each.filing.client_id, each.edition.name, debits or "None"))
    if (more := len(taken) - LISTED) > 0:
        rows.append((f"And {more:,} more", "", "", ""))
    return tables.table(name, ("Client", "Client ID", "Form", "Direct debit"), rows)


class Receipt(Dialog):
    topic = Topic.SENDING

    def __init__(self, shell: Shell, batch: Batch) -> None:
        without_file = "No file is ready yet" if batch.unfinished else "No file was created"
        super().__init__(
            shell,
            "File created, but not yet sent" if batch.files else without_file,
            width=820,
            height=640 if batch.held or batch.passed_over or batch.taken else 0,
        )
        self._shell, self._batch = shell, batch
        if batch.files:
            practice = ", and a practice file never counts as filed" if shell.desk.is_practice else ""
            self.add(notice(f"Nothing has been filed yet{practice}. {batch.next_step}", "warning"))
            paths = [*batch.files, *batch.companions]
            listed = first_few([path.name for path in paths], _NAMED_FILES)
            files = row()
            files.addWidget(
                paragraph("\n".join([f"{counted(len(paths), 'file')} in {paths[0].parent}:", *listed])), 1
            )
            files.addWidget(button("Look inside", self._inspect, icon="search"))
            files.addWidget(button("Show the folder", partial(show_folder, paths[0].parent)))
            self.add(files)
            if shell.desk.is_practice and is_answered(batch.format):
                self.add_button("Practice a rejection", partial(self._rehearse, reject=True))
                self.add_button("Practice acknowledgment", self._rehearse)
            if batch.ids:
                self.add_button("Record as sent…", self._record_sent)
        self.add(overview(shell, self, batch, "in the file"), stretch=1)
        done = self.add_button("Done", self.accept, "primary")
        QTimer.singleShot(0, done, done.setFocus)  # in the table, Enter would open a filing

    def _rehearse(self, *, reject: bool = False) -> None:
        self.accept()
        acknowledging.rehearse(self._shell, self._batch.files, reject=reject)

    def _inspect(self) -> None:
        self.accept()
        self._shell.open_files(self._batch.files[0])

    def _record_sent(self) -> None:
        self.accept()
        recording.record(self._shell, self._batch.ids, "sent")
