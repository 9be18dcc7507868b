"""Applying an acknowledgment, and showing what it said."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QSizePolicy, QTableWidget

from etdgui.actions.demo import invented_answer
from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing
from etdgui.actions.sending import acknowledging, delivery
from etdgui.actions.sending.acknowledging import Acknowledged, Offer
from etdgui.actions.sending.delivery import Export, ExportedFile
from etdgui.efile.checking import CheckOptions
from etdgui.efile.registry import read_file
from etdgui.gui.app.commands import Command
from etdgui.gui.app.shell import Shell
from etdgui.gui.filings.problems import LISTED, problem_table
from etdgui.gui.kit import file_dialogs, tables
from etdgui.gui.kit.boxes import check_box
from etdgui.gui.kit.dialogs import Dialog
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import Notice, Pill, label, notice, paragraph, row
from etdgui.model.errors import EtdError
from etdgui.model.kinds.dates import long_date
from etdgui.model.submission import Submission
from etdgui.model.wording import counted, first_few

_NOTES = 12
_ALERTS = 3


def choose_and_apply(shell: Shell) -> None:
    if path := file_dialogs.file_to_open(shell, "Apply an acknowledgment"):
        apply(shell, path)


def apply(shell: Shell, path: Path, adopt: Sequence[str] = ()) -> None:
    shell.run(
        "Reading the acknowledgment",
        lambda desk: acknowledging.acknowledge(desk, read_file(path), path.name, adopt),
        lambda result: Answered(shell, "Acknowledgment applied", path.name, result, path).open(),
    )


def rehearse(shell: Shell, paths: Sequence[Path], *, reject: bool = False) -> None:
    """Answer practice files with the checker's result, and apply it. `reject` rejects one valid filing."""

    def work(desk: Desk) -> Acknowledged:
        result = Acknowledged()
        for path in paths:
            options = CheckOptions(
                desk.catalog, name=path.name, progress=desk.progress, reject_first=reject and path is paths[0]
            )
            answer = acknowledging.write_practice_answer(path, options)
            result += acknowledging.acknowledge(desk, read_file(answer), answer.name)
        return result

    _rehearse_with(shell, work)


def rehearse_file(shell: Shell, export: Export, file: ExportedFile, *, reject: bool = False) -> None:
    def invented(desk: Desk) -> Acknowledged:
        return acknowledging.acknowledge(desk, invented_answer(desk, file.filing_ids, reject=reject))

    if export.folder:
        rehearse(shell, [export.path(file)], reject=reject)
    else:
        _rehearse_with(shell, invented)


def rehearse_submission(shell: Shell, submission: Submission) -> None:
    """Answer the whole file that a filing is in."""
    for export in delivery.history(shell.desk):
        for file in export.transmissions:
            if (export.id, file.name) == (submission.export_id, submission.file_name):
                rehearse_file(shell, export, file)
                return
    raise EtdError(
        f"The creation of {submission.file_name} was cut short. Finish it from the home screen first."
    )


def _rehearse_with(shell: Shell, work: Callable[[Desk], Acknowledged]) -> None:
    intro = "This program made up the answer for practice."
    shell.run(
        "Checking the file",
        work,
        lambda result: Answered(shell, "Practice acknowledgment", intro, result).open(),
    )


def _what_to_do(rejected: Sequence[Standing]) -> str:
    text = "Rejected. Tell each client within 24 hours."
    again = [
        (day, each.context.today)
        for each in rejected
        if (day := each.outcome.dates.last_day) and each.submission and not each.submission.duplicate
    ]
    if again:
        last_day, today = min(again, key=lambda pair: pair[0] - pair[1])
        left = (last_day - today).days
        days = "today" if left == 0 else f"in {counted(left, 'day')}" if left > 0 else "and has passed"
        which = "last day" if len({day for day, _ in again}) == 1 else "nearest last day"
        text += f" The {which} to send a correction is {long_date(last_day)}, {days}."
    return text


class Answered(Dialog):
    topic = Topic.ACKNOWLEDGMENTS

    def __init__(
        self, shell: Shell, title: str, intro: str, result: Acknowledged, path: Path | None = None
    ) -> None:
        accepted, rejected, unmatched = result.accepted, result.rejected, result.unmatched
        problems = result.findings
        super().__init__(shell, title, intro, width=900, height=660 if problems or unmatched else 0)
        counts = (
            Pill(f"{len(accepted):,} accepted", "success" if accepted else "neutral"),
            Pill(f"{len(rejected):,} rejected", "error" if rejected else "neutral"),
            Pill(f"{len(unmatched):,} unmatched", "warning" if unmatched else "neutral"),
        )
        self.add(row(*counts, None if result.changed else label("Nothing changed.", "muted"), None))
        if alerts := result.alerts:
            self.add(notice("\n".join(first_few(alerts, _ALERTS, "more are on the home screen")), "error"))
        if rejected:
            self.add(notice(_what_to_do(rejected), "error"))
        elif problems:
            self.add(notice("Accepted, but with a warning from the agency.", "warning"))
        if problems:
            self._add_table(problem_table(shell, self, "Rejections", problems), 3)
        if unmatched:
            rows = [
                (answer.reference or answer.transmission or "No number", why)
                for answer, why in unmatched[:LISTED]
            ]
            if len(unmatched) > LISTED:
                rows.append((f"And {len(unmatched) - LISTED:,} more", "`etd ack` lists them all."))
            self.add(label("Matches no filing", "strong"))
            self._add_table(tables.table("Unmatched", ("Number", "Why"), rows), 1)
        if notes := result.notes + result.remarks:
            self.add(
                paragraph("\n".join(first_few(notes, _NOTES, "more are in each filing's history")), "muted")
            )
        if result.offers and path:
            self.add_button(
                "Match to clients…", self.closing(lambda: Offers(shell, path, result.offers).open())
            )
        self.add_button("Close", self.accept, "" if rejected else "primary")
        if rejected and problems:
            first, finding = problems[0]

            def correct() -> None:
                self.accept()
                shell.open_filing(first.filing.id, finding.field)

            self.add_button("Correct the first", correct, "primary")

    def _add_table(self, table: QTableWidget, share: int) -> None:
        """It takes its share of the room that is left, so that the remarks stay in view."""
        table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        table.setMinimumHeight(max(84, table.minimumHeight()))
        self.add(table, stretch=share)


class Offers(Dialog):
    topic = Topic.PAYMENTS

    def __init__(self, shell: Shell, path: Path, offers: Sequence[Offer]) -> None:
        intro = (
            "The office has no record of these submissions, perhaps because a backup was restored. "
            "Check each one that belongs to the client named. An acceptance cannot be undone."
        )
        super().__init__(shell, "Match to clients", intro, width=820)
        self._shell, self._path = shell, path
        self._boxes = [(each.standing.filing.id, check_box(each.sentence, 740)) for each in offers]
        self.add(*(box for _, box in self._boxes), None)
        self.add_cancel()
        self.add_button("Apply", self._apply, "primary")

    def _apply(self) -> None:
        chosen = [id for id, box in self._boxes if box.isChecked()]
        if not chosen:
            raise EtdError("Check at least one submission, or cancel.")
        self.accept()
        apply(self._shell, self._path, chosen)


def awaiting_answer(shell: Shell, submission: Submission, *, practice: bool) -> Notice:
    """What the editor says of a filing that was sent."""
    if not acknowledging.is_answered(submission.format):
        return Notice("Sent. The IRS writes only if it cannot process the file.", "neutral")
    text = "Sent. It is not filed until an acknowledgment accepts it."
    if practice:
        return Notice(
            text, "warning", "Practice acknowledgment", partial(rehearse_submission, shell, submission)
        )
    return Notice(
        text, "warning", Command.ACKNOWLEDGE.label, partial(shell.menus.trigger, Command.ACKNOWLEDGE)
    )
