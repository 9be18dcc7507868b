"""Files with full SSNs are never offered a folder that a cloud service uploads."""

from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog, QToolButton

from etdgui.actions.filings import editing
from etdgui.gui.kit import file_dialogs, theme
from tests.gui.support import click, dialog_of, field_labelled, fill, settle, trigger


@pytest.mark.parametrize(
    ("opened_in", "stays"),
    [("Clients", True), ("OneDrive - Example Tax/Documents", False), ("Dropbox", False)],
)
def test_saving_starts_where_the_last_file_was_unless_that_is_uploaded(
    monkeypatch, tmp_path, opened_in, stays
):
    offered, folder = [], tmp_path / opened_in
    monkeypatch.setattr(file_dialogs, "_last_folder", [])
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(folder / "clients.csv"), ""))
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *given: (offered.append(Path(given[2]).parent), "")
    )
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *given: offered.append(Path(given[2])))
    file_dialogs.file_to_save(None, "Save", "copy.pdf")
    file_dialogs.file_to_open(None, "Open")
    file_dialogs.file_to_save(None, "Save", "copy.pdf")
    file_dialogs.folder_to_use(None, "Folder")
    assert offered == [Path.home(), *[folder if stays else Path.home()] * 2]


@pytest.mark.parametrize(
    ("typed", "kind", "saved"),
    [
        ("list", "CSV (*.csv)", "list.csv"),
        ("list v1.2", "", "list v1.2.xlsx"),
        ("list.CSV", "Excel (*.xlsx)", "list.CSV"),
        ("taken", "", "taken-2.xlsx"),
    ],
)
def test_a_saved_file_gets_its_ending_and_replaces_nothing_unasked(monkeypatch, tmp_path, typed, kind, saved):
    (tmp_path / "taken.xlsx").touch()
    monkeypatch.setattr(file_dialogs, "_last_folder", [])
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / typed), kind))
    assert (
        file_dialogs.file_to_save(None, "Save", "a.xlsx", "Excel (*.xlsx);;CSV (*.csv)") == tmp_path / saved
    )


@pytest.mark.parametrize(("last", "offered_again"), [("Software", True), ("OneDrive/Documents", False)])
def test_a_handoff_is_offered_no_uploaded_folder(
    open_window, desk, monkeypatch, tmp_path, last, offered_again
):
    monkeypatch.setattr(file_dialogs, "_last_folder", [])
    edition = desk.catalog.edition("4868", 2026)
    editing.save(desk, editing.blank(edition, editing.example(edition)))
    shell = open_window()
    dialog = trigger(shell, "Hand off to your tax software")
    assert Path(field_labelled(dialog, "File").text()).parent == Path.home() / "etdgui practice"
    fill(dialog, {"File": str(tmp_path / last / "sheet.xlsx")})
    settle(shell)
    click(dialog, "Write the sheet")
    click(dialog_of(shell), "Done")
    assert (tmp_path / last / "sheet.xlsx").exists()
    offered = Path(field_labelled(trigger(shell, "Hand off to your tax software"), "File").text()).parent
    assert offered == (tmp_path / last if offered_again else Path.home() / "etdgui practice")


def test_the_dark_arrows_of_qts_own_dialog_stand_on_light_buttons_in_dark_mode(qtbot, tmp_path):
    theme.apply(dark=True)
    try:
        dialog = QFileDialog(directory=str(tmp_path), options=QFileDialog.Option.DontUseNativeDialog)
        qtbot.addWidget(dialog)
        dialog.show()
        picture = dialog.findChild(QToolButton, "toParentButton").grab().toImage()
    finally:
        theme.apply(dark=False)
    middle = picture.height() // 2
    shades = [picture.pixelColor(x, middle).lightness() for x in range(2, picture.width() - 2)]
    assert max(shades) - min(shades) > 128


def test_opening_starts_in_documents_only_if_that_folder_exists(tmp_path, monkeypatch):
    documents = tmp_path / "Documents"
    monkeypatch.setattr(file_dialogs, "_last_folder", [])
    monkeypatch.setattr(file_dialogs.QStandardPaths, "writableLocation", lambda kind: str(documents))
    assert file_dialogs.folder_for_opening() == file_dialogs.Path.home()
    documents.mkdir()
    assert file_dialogs.folder_for_opening() == documents
