"""Applying an acknowledgement, and showing what it said."""

from collections.abc import Sequence
from pathlib import Path

from etdgui.actions import acknowledging
from etdgui.actions.acknowledging import Acknowledged
from etdgui.actions.codecs import read_file
from etdgui.actions.codecs.base import CheckOptions
from etdgui.actions.desk import Desk
from etdgui.gui import dialogs, widgets
from etdgui.gui.dialogs import Dialog
from etdgui.gui.shell import Shell
from etdgui.gui.tasks.problems import LISTED, problem_table
from etdgui.gui.widgets import Pill, label, paragraph, row

_REMARKS = 8


def choose_and_apply(shell: Shell) -> None:
    if path := dialogs.file_to_open(shell, "Apply an acknowledgement"):
        apply(shell, path)


def apply(shell: Shell, path: Path) -> None:
    shell.run(
        "Reading the acknowledgement",
        lambda desk: acknowledging.acknowledge(desk, read_file(path), path.name),
        lambda result: Answered(shell, "Acknowledgement applied", path.name, [result]).open(),
    )


def rehearse(shell: Shell, paths: Sequence[Path]) -> None:
    """Answer test-mode files as the checker judges them, and apply the answers."""

    def work(desk: Desk) -> list[Acknowledged]:
        options = [CheckOptions(desk.catalog, name=path.name, progress=desk.progress) for path in paths]
        answers = list(map(acknowledging.write_practice_answer, paths, options))
        return [acknowledging.acknowledge(desk, read_file(each), each.name) for each in answers]

    intro = "The program's own checker wrote this answer. No agency has seen the file."
    shell.run(
        "Checking the file", work, lambda all: Answered(shell, "Practice acknowledgement", intro, all).open()
    )


class Answered(Dialog):
    def __init__(self, shell: Shell, title: str, intro: str, results: Sequence[Acknowledged]) -> None:
        accepted = [each for result in results for each in result.accepted]
        rejected = [each for result in results for each in result.rejected]
        unmatched = [each for result in results for each in result.unmatched]
        super().__init__(shell, title, intro, width=860, height=560 if rejected or unmatched else 0)
        counts = (
            Pill(f"{len(accepted):,} accepted", "success" if accepted else "neutral"),
            Pill(f"{len(rejected):,} rejected", "error" if rejected else "neutral"),
            Pill(f"{len(unmatched):,} unmatched", "warning" if unmatched else "neutral"),
        )
        self.add(row(*counts, None))
        attempts = [(each, each.attempt) for each in accepted + rejected if each.attempt]
        notes = [note for result in results for note in result.notes]
        notes += list({remark: None for _, attempt in attempts for remark in attempt.remarks})[:_REMARKS]
        if not any(result.changed for result in results):
            notes.insert(0, "Nothing changed.")
        if notes:
            self.add(paragraph("\n".join(notes)))
        problems = [
            (each, finding)
            for each, attempt in attempts
            if attempt.state == "rejected"
            for finding in attempt.findings
        ]
        if problems:
            self.add(label("Rejected. Tell each client within 24 hours.", "strong"))
            self.add(problem_table(shell, self, "Rejections", problems), stretch=1)
        if unmatched:
            rows = [
                (answer.reference or answer.transmission or "No number", why) for answer, why in unmatched
            ]
            self.add(label("Matches no filing", "strong"))
            self.add(widgets.table("Unmatched", ("Number", "Why"), rows[:LISTED]), stretch=1)
        self.add_button("Close", self.accept, "" if problems else "primary")
        if problems:
            first, finding = problems[0]

            def correct() -> None:
                self.accept()
                shell.open_filing(first.filing.id, finding.field)

            self.add_button("Correct the first", correct, "primary")
