"""Which screen takes a file that is dropped, opened or named at the start."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QDropEvent

from etdgui.model.errors import EtdError
from etdgui.model.runtime.progress import Progress, tracked

_HEAD = 65_536


class FileHandler(NamedTuple):
    accepts: Callable[[Path, bytes], bool]
    open: Callable[[list[Path]], object]  # it gets all its files of one drop together
    priority: int
    needs_office: bool


def head_of(path: Path) -> bytes:
    """As much of a file as tells its kind."""
    with path.open("rb") as file:
        return file.read(_HEAD)


class SortedFiles(NamedTuple):
    groups: dict[FileHandler, list[Path]]
    problems: list[Exception]  # one for each file that no handler has


def _handler_of(handlers: Sequence[FileHandler], path: Path) -> FileHandler:
    head = head_of(path)
    for handler in handlers:
        if handler.accepts(path, head):
            return handler
    raise EtdError(
        f"{path.name} is not a client list, a status report, a scan, a transmission file or an acknowledgment."
    )


def sort_files(handlers: Sequence[FileHandler], paths: Sequence[Path], progress: Progress) -> SortedFiles:
    """Telling a status report from a client list takes reading all of it."""
    found = SortedFiles({}, [])
    for path in tracked(paths, "Reading", progress, every=1):
        try:
            found.groups.setdefault(_handler_of(handlers, path), []).append(path)
        except (EtdError, OSError) as problem:
            found.problems.append(problem)
    return found


def dropped(event: QDropEvent) -> Sequence[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
