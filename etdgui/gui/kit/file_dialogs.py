"""The system's dialogs for choosing a file or a folder."""

import re
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from etdgui.actions.files import free_name
from etdgui.model.errors import EtdError
from etdgui.model.runtime.cloud import synced_part

_ENDING = re.compile(r"\*(\.\w+)")
_last_folder: list[Path] = []


def folder_for_opening() -> Path:
    """Where the user last chose a file, or else their documents, if they have that folder."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    if _last_folder:
        return _last_folder[0]
    return Path(documents) if documents and Path(documents).is_dir() else Path.home()


def folder_for_saving(used: Iterable[Path] = (), otherwise: Path | None = None) -> Path:
    """The first of the folders used before that no cloud service uploads: what is saved may hold full SSNs.

    It is never Documents unasked, which OneDrive and iCloud often upload.
    """
    local = (each for each in used if each.is_dir() and not synced_part(each))
    last = (each for each in _last_folder if not synced_part(each))
    return next(local, None) or otherwise or next(last, Path.home())


def _chosen(name: str, *, is_folder: bool = False) -> Path | None:
    if not name:
        return None
    _last_folder[:] = [Path(name) if is_folder else Path(name).parent]
    return Path(name)


def file_to_open(parent: QWidget | None, title: str, kinds: str = "") -> Path | None:
    """`kinds` is a filter such as "PDF (*.pdf)"."""
    return _chosen(QFileDialog.getOpenFileName(parent, title, str(folder_for_opening()), kinds)[0])


def files_to_open(parent: QWidget | None, title: str, kinds: str = "") -> list[Path]:
    names = QFileDialog.getOpenFileNames(parent, title, str(folder_for_opening()), kinds)[0]
    return list(filter(None, map(_chosen, names)))


def file_to_save(parent: QWidget | None, title: str, name: str, kinds: str = "") -> Path | None:
    """A name that has none of the endings in `kinds` gets that of the chosen kind. Not every system adds it."""
    typed, kind = QFileDialog.getSaveFileName(parent, title, str(folder_for_saving() / name), kinds)
    path, endings = _chosen(typed), _ENDING.findall(kind) + _ENDING.findall(kinds)
    if path is None or not endings or path.suffix.lower() in endings:
        return path
    return free_name(path.with_name(path.name + endings[0]))  # nobody was asked about overwriting this one


def file_of_type(dialog: QWidget, name: str, ending: str) -> Path | None:
    return file_to_save(dialog, dialog.windowTitle(), f"{name}.{ending}", f"{ending.upper()} (*.{ending})")


def folder_to_use(parent: QWidget | None, title: str) -> Path | None:
    return _chosen(QFileDialog.getExistingDirectory(parent, title, str(folder_for_saving())), is_folder=True)


def show_folder(folder: Path) -> None:
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(folder)):
        raise EtdError(f"The folder could not be opened. You can find it at {folder}.")
