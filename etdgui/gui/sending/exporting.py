"""Creating transmission files: what would go and what would stay."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QWidget

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.sending import delivery, exporting, w4_reports
from etdgui.actions.sending.batches import Batch
from etdgui.actions.sending.delivery import FileMayHaveLeft, Missing
from etdgui.efile.registry import writer_for
from etdgui.gui.app.commands import Command
from etdgui.gui.app.shell import Shell
from etdgui.gui.filings import new
from etdgui.gui.kit import dialogs, file_dialogs, widgets
from etdgui.gui.kit.boxes import check_box
from etdgui.gui.kit.form import Form
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import button, column, frame, label, row
from etdgui.gui.sending.previewing import PreviewDialog, SecondDebit
from etdgui.gui.sending.receipt import Receipt, overview
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError, NothingToDo
from etdgui.model.filing import Summary
from etdgui.model.wording import counted


def create_file(shell: Shell, selected: Sequence[Summary], options: Mapping[str, str] | None = None) -> None:
    """For the selection, or without one for everything that is ready."""
    desk = shell.desk
    keys = dict.fromkeys((each.form, each.year) for each in selected or shell.summaries())
    editions = [each for each in desk.catalog.editions() if (each.form, each.year) in keys]
    if not editions:
        raise NothingToDo("There is no filing to put into a file yet. Start one with New filing.")
    groups: dict[tuple[str, int], list[Edition]] = {}
    for edition in editions:
        if edition.format and desk.context(edition).electronic:
            groups.setdefault((edition.format, edition.year), []).append(edition)
    if groups:
        ExportDialog(shell, list(groups.values()), selected, options or {}).open()
    else:
        _print_instead(shell, editions[0], selected)


def _print_instead(shell: Shell, edition: Edition, selected: Sequence[Summary]) -> None:
    why = "This office files on paper. To e-file, change how it files under Office details."
    if not edition.format:
        why = edition.facts.get("how_to_file", "This form is only printed.")
    command = Command.PRINT if selected else Command.MAIL_FORMS
    if dialogs.ask(shell, f"{edition.label} is printed, not put into a file", why, command.label):
        shell.menus.trigger(command)


class ExportDialog(PreviewDialog):
    topic = Topic.SENDING

    def __init__(
        self,
        shell: Shell,
        groups: list[list[Edition]],
        selected: Sequence[Summary],
        preset: Mapping[str, str],
    ) -> None:
        scope = (
            f"From {counted(len(selected), 'selected filing')}."
            if selected
            else "From all filings that are ready."
        )
        intro = f"{scope} The program writes the file. It does not send it."
        super().__init__(
            shell, "Create a transmission file", intro, width=820, height=0 if len(selected) == 1 else 640
        )
        self._groups, self._selected, self._preset = groups, selected, preset
        self._shown = Batch()
        self._kind = QComboBox()
        self._kind.setAccessibleName("Kind of file")
        for editions in groups:
            forms = ", ".join(each.name for each in editions)
            self._kind.addItem(f"{new.file_kind(editions[0])} for {editions[0].year}: {forms}")
        self._settings = column()
        self._folder = QLineEdit(str(self._usual_folder()))
        self._folder.setAccessibleName("Folder")
        place = row(label("Folder", "muted"), self._folder, button("Choose…", self._choose_folder))
        self.add(self._kind, place, self._settings)
        self.add(self.result_area, stretch=1)
        self._second_debit = SecondDebit(self)
        self.add_cancel()
        self.go = self.add_button("Create file", self._export, "primary")
        self._kind.currentIndexChanged.connect(self._show_settings)
        self._show_settings()

    def _usual_folder(self) -> Path:
        desk = self.shell.desk
        folders = (each.folder for each in (*delivery.pending(desk), *delivery.history(desk)))
        return file_dialogs.folder_for_saving((Path(each) for each in folders if each), files_folder(desk))

    def _choose_folder(self) -> None:
        if folder := file_dialogs.folder_to_use(self, "Folder for the files"):
            self._folder.setText(str(folder))

    def _show_settings(self) -> None:
        editions = self._groups[self._kind.currentIndex()]
        widgets.clear(self._settings)
        self._included = {edition: check_box(edition.name, 400) for edition in editions}
        for box in self._included.values():
            box.setChecked(True)
            box.toggled.connect(self.preview)
        self._options = Form(
            writer_for(editions[0]).options, self._preset or self._usual(editions[0]), width=760
        )
        self._options.edited.connect(self.preview_soon)
        if len(editions) > 1:
            self._settings.addWidget(frame(row(*self._included.values(), None)))
        self._settings.addWidget(self._options)
        self.preview()

    def _usual(self, edition: Edition) -> dict[str, str]:
        """A W-4 file is for the quarter of the one selected certificate, or for the last that has ended."""
        if edition.format != "qwftax":
            return {}
        desk = self.shell.desk
        only = editing.load(desk, ids=[self._selected[0].id]) if len(self._selected) == 1 else []
        quarter = (only and only[0].values.get("quarter")) or w4_reports.last_quarter(desk)
        return {"quarter": str(quarter.number), "year": str(quarter.year)}

    def _request(self) -> tuple[list[Edition], list[str] | None, dict[str, str]]:
        editions = [edition for edition, box in self._included.items() if box.isChecked()]
        return editions, [each.id for each in self._selected] or None, self._options.texts()

    def preview(self) -> None:
        (editions, ids, options), reason = self._request(), self._second_debit.reason
        if not editions:
            self.show_message("Choose at least one form.")
        elif self._options.findings:
            self.show_message(self._options.findings[0].message)
        else:
            self.work_out(
                lambda desk: exporting.preview(desk, editions, ids, options, despite_debit=reason),
                self._show_batch,
            )

    def _show_batch(self, batch: Batch) -> None:
        editions = {(each.form, each.year) for each in self._request()[0]}
        if others := sum((each.form, each.year) not in editions for each in self._selected):
            batch.notes.append(
                f"Selected filings left out because they are for another form or year: {others:,}."
            )
        self.show_result(overview(self.shell, self, batch, "to go into the file"))
        self._shown = batch
        self._second_debit.follow(batch)
        self.go.setEnabled(bool(batch.ids))
        self.go.setDefault(True)

    def ways_on(self) -> list[QPushButton]:
        desk, ways = self.shell.desk, {"Print instead…": Command.PRINT} if self._selected else {}
        if not desk.is_practice and desk.may("administer"):
            ways |= {each.label: each for each in (Command.OFFICE, Command.SCHEMAS)}
        trigger = self.shell.menus.trigger
        return [button(text, self.closing(partial(trigger, entry))) for text, entry in ways.items()]

    def _export(self, missing: Missing = "ask") -> None:
        if not self._folder.text().strip():
            raise EtdError("Choose a folder for the files.")
        folder = Path(self._folder.text().strip().strip('"')).expanduser()
        editions, ids, options = self._request()
        reason, shown = self._second_debit.reason, self._shown.versions
        self.shell.run(
            "Creating the file",
            lambda desk: exporting.export(
                desk, editions, folder, ids, options, missing, despite_debit=reason, shown=shown
            ),
            self._exported,
            self._failed,
        )

    def _exported(self, batch: Batch) -> None:
        self.accept()
        Receipt(self.shell, batch).open()

    def _failed(self, problem: Exception) -> None:
        self.preview_again_after(problem)
        if missing := what_became_of_it(self.shell, self, problem):
            self._export(missing)


def files_folder(desk: Desk) -> Path:
    """Where files go until the user has chosen another folder."""
    return Path.home() / ("etdgui practice" if desk.is_practice else "etdgui files")


def what_became_of_it(shell: Shell, parent: QWidget, problem: Exception) -> Missing | None:
    """Ask about a lost file. Any other problem is only shown."""
    if not isinstance(problem, FileMayHaveLeft):
        shell.show_error(problem)
        return None
    answers: dict[str, Missing] = {"It was sent": "left", "It never left: write it again": "write-again"}
    text = (
        f"Creating the file {problem.path} was cut short, and it is not there. Someone may have moved "
        "or sent it, or it may have been written at another desk. Find out first, so that no filing is sent twice."
    )
    return answers.get(dialogs.choose(parent, "A file is missing", text, list(answers)) or "")


def finish_export(shell: Shell, folder: Path, missing: Missing = "ask") -> None:
    """Finish an export that was cut short. Where its folder is gone, its files go to another."""

    def failed(problem: Exception) -> None:
        if answer := what_became_of_it(shell, shell, problem):
            stays = folder.is_dir() or answer == "left"
            if place := folder if stays else file_dialogs.folder_to_use(shell, "Folder for the files"):
                finish_export(shell, place, answer)

    def done(batch: Batch) -> None:
        if batch.files:
            Receipt(shell, batch).open()
        else:
            shell.say("The file is now complete.")

    shell.run("Finishing the files", lambda desk: exporting.finish(desk, folder, missing), done, failed)
