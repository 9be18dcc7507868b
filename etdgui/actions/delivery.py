"""Getting an export's files onto the disk exactly once, whenever the program may be stopped.

The files are written under temporary names inside the transaction that marks their filings as exported, and
renamed after it commits. A journal entry in the store tells the next export what was left undone.
"""

import hashlib
import itertools
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Literal

import msgspec

from etdgui.actions.codecs.base import Packed
from etdgui.actions.desk import Desk
from etdgui.actions.files import failure, free_name, make_folder, sync_folder, write_private
from etdgui.model.errors import EtdError
from etdgui.model.filing import new_id
from etdgui.model.office import Mode
from etdgui.store import Blob, Transaction

# What to do about a file of an unfinished export that is nowhere to be found.
Missing = Literal["ask", "left", "write-again"]


class ExportedFile(msgspec.Struct):
    name: str  # within the folder
    digest: str
    filing_ids: list[str]  # none for a companion


class Export(msgspec.Struct):
    id: str
    mode: Mode
    format: str
    at: datetime
    folder: str
    files: list[ExportedFile]

    def path(self, file: ExportedFile) -> Path:
        return Path(self.folder) / file.name

    @property
    def transmissions(self) -> list[ExportedFile]:
        return [file for file in self.files if file.filing_ids]


class FileMayHaveLeft(EtdError):
    """An export was cut short, and neither its file nor the temporary one is in the folder."""

    def __init__(self, export: Export, file: ExportedFile) -> None:
        super().__init__(
            f"An export was cut short, and its file {export.path(file)} is not there. Someone may have moved or "
            "sent it. Find out, then export again with --missing-file left or --missing-file write-again."
        )
        self.path = export.path(file)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _prefix(transaction: Transaction) -> str:
    """How this store's temporary names begin, so that it clears away none of another's."""
    mark = transaction.get("settings", "temporary-mark", str)
    if mark is None:
        transaction.put("settings", "temporary-mark", mark := new_id()[:8])
    return f".etdgui-{mark}-"


def _temporary(prefix: str, export: Export, index: int) -> Path:
    return Path(export.folder) / f"{prefix}{export.id[:12]}-{index}.part"


def _names(transaction: Transaction, folder: Path, packed: Sequence[Packed], fixed: bool) -> list[str]:
    """Names that neither a file nor another desk's unfinished export has."""
    pending = transaction.all("export-pending", Export).values()
    promised = {export.path(file) for export in pending for file in export.files}

    def free(name: str) -> bool:
        return not (folder / name).exists() and folder / name not in promised

    def numbered(name: str) -> Iterator[str]:
        yield name
        yield from (Path(name).with_stem(f"{Path(name).stem}-{number}").name for number in itertools.count(2))

    if not fixed:
        return [next(filter(free, numbered(each.name))) for each in packed]
    places = itertools.chain([""], (f"export-{number}/" for number in itertools.count(2)))
    place = next(place for place in places if all(free(place + each.name) for each in packed))
    return [place + each.name for each in packed]


def plan(transaction: Transaction, export: Export, packed: Sequence[Packed], *, fixed_names: bool) -> None:
    """Give the export its files, and note them in the journal."""
    names = _names(transaction, Path(export.folder), packed, fixed_names)
    export.files = [
        ExportedFile(name, _digest(each.content), [entry.filing_id for entry in each.entries])
        for name, each in zip(names, packed, strict=True)
    ]
    transaction.put("export-pending", export.id, export)
    transaction.put_blobs(
        [Blob("export-pending", f"{export.id}/{index}", each.content) for index, each in enumerate(packed)]
    )


def stage(transaction: Transaction, export: Export, packed: Sequence[Packed], written: list[Path]) -> None:
    """Write the temporary files, adding each to `written` so that the caller can remove them on failure."""
    prefix = _prefix(transaction)
    for index, each in enumerate(packed):
        path = _temporary(prefix, export, index)
        write_private(path, each.content)
        written.append(path)
    sync_folder(Path(export.folder))


def _deliver(transaction: Transaction, export: Export, index: int, missing: Missing) -> None:
    file, temporary = export.files[index], _temporary(_prefix(transaction), export, index)
    final = export.path(file)
    if final.is_file() and _digest(final.read_bytes()) == file.digest:
        temporary.unlink(missing_ok=True)
        return
    if not (temporary.is_file() and _digest(temporary.read_bytes()) == file.digest):
        if file.filing_ids and not temporary.is_file() and missing != "write-again":
            if missing == "ask":
                raise FileMayHaveLeft(export, file)
            return
        blob = transaction.blob("export-pending", f"{export.id}/{index}")
        assert blob is not None  # it was committed with the journal entry
        make_folder(temporary.parent)
        temporary.unlink(missing_ok=True)
        write_private(temporary, blob.data)
    make_folder(final.parent)
    final = free_name(final)
    temporary.rename(final)
    file.name = final.relative_to(export.folder).as_posix()


def finish(desk: Desk, folder: Path, missing: Missing = "ask", only: str = "") -> list[Export]:
    """Complete the exports into a folder that are committed and not yet under their final names."""
    try:
        with desk.store.write() as transaction:
            pending = transaction.all("export-pending", Export).values()
            exports = [each for each in pending if Path(each.folder) == folder and only in ("", each.id)]
            for export in exports:
                for index in range(len(export.files)):
                    _deliver(transaction, export, index, missing)
                    transaction.remove_blob("export-pending", f"{export.id}/{index}")
                sync_folder(folder)
                transaction.remove("export-pending", export.id)
                transaction.put("export", export.id, export)
            if not only and folder.is_dir():  # what is still there belongs to exports that never committed
                for orphan in folder.glob(f"{_prefix(transaction)}*.part"):
                    orphan.unlink()
    except OSError as problem:
        raise failure(problem, "finish the export in", folder) from None
    return exports


def unfinished(desk: Desk) -> list[Export]:
    """Exports that were cut short. The next export into the same folder finishes each."""
    with desk.store.read() as transaction:
        return list(transaction.all("export-pending", Export).values())


def history(desk: Desk) -> list[Export]:
    """The finished exports of the current mode, the latest first."""
    with desk.store.read() as transaction:
        exports = transaction.all("export", Export).values()
    return sorted(
        (each for each in exports if each.mode == desk.mode), key=lambda each: each.at, reverse=True
    )
