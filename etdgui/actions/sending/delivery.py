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

from etdgui.actions.desk import Desk
from etdgui.actions.files import failure, free_name, make_folder
from etdgui.actions.sending import copies
from etdgui.efile.writing import Packed
from etdgui.model import remedies
from etdgui.model.errors import EtdError
from etdgui.model.filing import new_id
from etdgui.model.office import Mode
from etdgui.model.runtime.files import explained, remove, rename, sync_folder, write_private
from etdgui.store import Transaction
from etdgui.store.keys import Damaged

# What to do about a file of an unfinished export that is nowhere to be found.
Missing = Literal["ask", "left", "write-again"]

_PENDING = "export-pending"  # the kind of the journal's documents
_FOLDERS = "export-folders"  # a setting: where temporary files may lie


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
            f"Creating the file {export.path(file)} was cut short, and it is not there. Someone may have moved or "
            "sent it, or it may have been written at another desk. Find out, then try again.",
            remedies.FILE_HAS_LEFT,
            remedies.WRITE_AGAIN,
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


def announce(desk: Desk, folder: Path) -> None:
    """Commit where temporary files are about to be written, so that a killed export's are found again."""
    with desk.store.write() as transaction:
        _prefix(transaction)
        folders = transaction.get("settings", _FOLDERS, list[str]) or []
        if str(folder) not in folders:
            transaction.put("settings", _FOLDERS, [*folders, str(folder)])


def _sweep(transaction: Transaction, folder: Path) -> None:
    """Delete the temporary files of exports that never committed, in any folder that this desk can reach."""
    prefix = _prefix(transaction)
    committed = tuple(prefix + id[:12] for id in transaction.all(_PENDING, Export))
    noted = transaction.get("settings", _FOLDERS, list[str]) or []
    unreached = [each for each in noted if not Path(each).is_dir()]
    for each in {str(folder), *noted}.difference(unreached):
        for orphan in Path(each).glob(f"{prefix}*.part"):
            if not orphan.name.startswith(committed):
                remove(orphan)
    if unreached != noted:
        transaction.put("settings", _FOLDERS, unreached)


def _temporary(prefix: str, export: Export, index: int) -> Path:
    return Path(export.folder) / f"{prefix}{export.id[:12]}-{index}.part"


def _names(transaction: Transaction, export: Export, packed: Sequence[Packed], fixed: bool) -> list[str]:
    """Names that neither a file nor an unfinished export has."""
    folder, exports = Path(export.folder), [export, *transaction.all(_PENDING, Export).values()]
    promised = {each.path(file) for each in exports for file in each.files}

    def free(name: str) -> bool:
        return not (folder / name).exists() and folder / name not in promised

    def numbered(name: str) -> Iterator[str]:
        yield name
        yield from (
            Path(name).with_stem(f"{Path(name).stem}-{number}").as_posix() for number in itertools.count(2)
        )

    if not fixed:
        return [next(filter(free, numbered(each.name))) for each in packed]
    places = itertools.chain([""], (f"export-{number}/" for number in itertools.count(2)))
    place = next(place for place in places if all(free(place + each.name) for each in packed))
    return [place + each.name for each in packed]


def plan(transaction: Transaction, export: Export, packed: Sequence[Packed], *, fixed_names: bool) -> None:
    """Give the export these files too, each under a free name."""
    names = _names(transaction, export, packed, fixed_names)
    export.files += [
        ExportedFile(name, _digest(each.content), [entry.filing_id for entry in each.filings])
        for name, each in zip(names, packed, strict=True)
    ]


def stage(transaction: Transaction, export: Export, packed: Sequence[Packed], written: list[Path]) -> None:
    """Note the export in the journal and write its temporary files, listing each in `written`."""
    transaction.put(_PENDING, export.id, export)
    copies.keep(transaction, export.id, packed)
    prefix = _prefix(transaction)
    for index, each in enumerate(packed):
        written.append(path := _temporary(prefix, export, index))
        with explained(f"write to {path.parent}"):
            write_private(path, each.content)
    sync_folder(Path(export.folder))


def holds(path: Path, file: ExportedFile) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest() == file.digest


def _deliver(transaction: Transaction, export: Export, index: int, temporary: Path, missing: Missing) -> None:
    file = export.files[index]
    final = export.path(file)
    if holds(final, file):
        remove(temporary)
        return
    if not holds(temporary, file):
        if file.filing_ids and not temporary.is_file() and missing != "write-again":
            return
        content = copies.content(transaction, export.id, index, file.filing_ids)
        if content is None or _digest(content) != file.digest:
            raise Damaged(f"The stored copy of {file.name}")
        make_folder(temporary.parent)
        remove(temporary)
        with explained(f"write to {temporary.parent}"):
            write_private(temporary, content)
    make_folder(final.parent)
    final = free_name(final)
    rename(temporary, final)
    file.name = final.relative_to(export.folder).as_posix()


def _deliver_all(transaction: Transaction, export: Export, missing: Missing) -> None:
    prefix = _prefix(transaction)
    for index in range(len(export.files)):
        _deliver(transaction, export, index, _temporary(prefix, export, index), missing)
    for folder in {export.path(file).parent for file in export.files}:
        sync_folder(folder)
    copies.discard(transaction, export.id, len(export.files))


def _ask_about_lost_files(transaction: Transaction, export: Export) -> None:
    prefix = _prefix(transaction)
    for index, file in enumerate(export.files):
        if file.filing_ids and not (
            _temporary(prefix, export, index).is_file() or holds(export.path(file), file)
        ):
            raise FileMayHaveLeft(export, file)


def _due(pending: Sequence[Export], folder: Path, missing: Missing) -> list[Export]:
    """This folder's exports. If it has none, the user's answer applies to one whose own folder is gone."""
    own = [each for each in pending if Path(each.folder) == folder]
    homeless = [each for each in pending if not Path(each.folder).is_dir()]
    return own if own or missing == "ask" else homeless[:1]


def finish(desk: Desk, folder: Path, missing: Missing = "ask") -> list[Export]:
    """Complete the exports into a folder that are committed and not yet under their final names.

    The caller holds the export lock. Nothing is changed if a question is raised.
    """
    try:
        with desk.store.write() as transaction:
            exports = _due(list(transaction.all(_PENDING, Export).values()), folder, missing)
            for export in exports if missing == "ask" else ():
                _ask_about_lost_files(transaction, export)
            for export in exports:
                export.folder = str(folder)
                _deliver_all(transaction, export, missing)
                transaction.remove(_PENDING, export.id)
                transaction.put("export", export.id, export)
                if missing != "ask":
                    names = ", ".join(file.name for file in export.transmissions)
                    desk.log(transaction, "export finished", detail=f"{names}; missing files: {missing}")
            _sweep(transaction, folder)
    except OSError as problem:
        raise failure(problem, "finish the files in", folder) from None
    return exports


def pending(desk: Desk) -> list[Export]:
    """Exports that are committed and not finished. Unless the caller holds the export lock, one may be running."""
    with desk.store.read() as transaction:
        return list(transaction.sound(_PENDING, Export).values())


def unfinished(desk: Desk) -> list[Export]:
    """Exports that were cut short. The next export into the same folder finishes each."""
    if not pending(desk):
        return []
    with desk.store.database.exporting():
        return pending(desk)


def history(desk: Desk) -> list[Export]:
    """The finished exports of the current mode, the latest first."""
    with desk.store.read() as transaction:
        exports = transaction.sound("export", Export).values()
    return sorted(
        (each for each in exports if each.mode == desk.mode), key=lambda each: each.at, reverse=True
    )


def find(transaction: Transaction, export_id: str) -> Export | None:
    """The export with this ID, whether it is finished or not."""
    return transaction.get("export", export_id, Export) or transaction.get(_PENDING, export_id, Export)


def finished(transaction: Transaction, export_id: str) -> Export:
    export = transaction.get("export", export_id, Export)
    if export is None:
        raise EtdError("Creating those files was cut short. Finish that first, in the same folder.")
    return export
