"""Making backups, by hand and each day, and restoring one."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import get_args

from etdgui.model import remedies
from etdgui.model.errors import EtdError
from etdgui.model.office import Mode
from etdgui.model.runtime import files
from etdgui.store import archive, migrating, users
from etdgui.store.access import unwrap
from etdgui.store.clients.payments import DEBITS_HELD
from etdgui.store.credentials import Credentials
from etdgui.store.database import BACKUPS, DATABASE_FILE, Database, store_exists
from etdgui.store.opening import open_database
from etdgui.store.safekeeping import leftovers
from etdgui.store.safekeeping.shares import refuse_network_share, refuse_synced_folder
from etdgui.store.store import Store

KEPT = 14  # automatic backups
# A document for each mode, with the backup's time, from a restore until someone confirms the last DCN.
RESTORED = "restored"
AFTER_EXPORT = "after-last-export"


def write(store: Store, target: Path) -> None:
    """It replaces an earlier backup of this office, and no other file."""
    if store.folder is None:
        raise EtdError("This office is kept in memory only, so it cannot be backed up.")
    with store.read() as transaction:
        with files.explained(f"write the backup {target}"):
            if target.is_dir():
                raise EtdError(f"{target} is a folder. Name a file in it, like office{archive.SUFFIX}.")
            if target.exists() and target.stat().st_size and not _is_backup_of(store, target):
                raise EtdError(f"{target} exists and is not a backup of this office. Choose another name.")
        archive.write(transaction.connection, transaction.keys.master, target, store.folder)


def _is_backup_of(store: Store, path: Path) -> bool:
    path.open("rb").close()  # one that another program holds may well be this office's
    with suppress(EtdError), archive.reading(path) as reader:
        return reader.header.office == store.office_id
    return False


def write_automatic(store: Store, name: str, *, replace: bool = False) -> Path | None:
    """Into the data folder, where one of that name stays unless `replace` is set. The oldest make room."""
    if store.folder is None:
        return None
    folder = store.folder / BACKUPS
    target = folder / f"{name}{archive.SUFFIX}"
    with files.explained(f"write the backup {target}"):
        if target.exists() and not replace:
            return None
        files.make_private_folder(folder)
    write(store, target)
    with suppress(OSError):  # another process may be tidying too
        _tidy(folder)
    return target


def write_daily(store: Store, today: date) -> Path | None:
    return write_automatic(store, f"daily-{today}")


def write_after_export(store: Store) -> None:
    write_automatic(store, AFTER_EXPORT, replace=True)


def _tidy(folder: Path) -> None:
    ours = [path for start in ("daily-", "before-") for path in folder.glob(f"{start}*{archive.SUFFIX}")]
    for path in sorted(ours, key=lambda path: (path.stat().st_mtime, path.name))[:-KEPT]:
        files.remove(path)


def set_aside(folder: Path) -> None:
    """Move the database into a folder of its own, which opens like any data folder."""
    aside = folder / f"replaced-{datetime.now():%Y%m%d-%H%M%S}"
    with files.explained(f"move the current data to {aside}"):
        files.make_private_folder(aside)
        for path in sorted(folder.glob(f"{DATABASE_FILE}*")):
            files.rename(path, aside / path.name)


def restore(
    source: Path, folder: Path, credentials: Credentials, make_way: Callable[[], None] | None = None
) -> Store:
    """Fill a data folder that holds no office, or one that `make_way` clears.

    Nothing in the folder changes until the whole backup has proved sound.
    """
    taken = EtdError(
        f"{folder} already holds an office. Restore into an empty data folder.", remedies.OTHER_FOLDER
    )
    if store_exists(folder) and not make_way:
        raise taken
    refuse_network_share(folder)
    if not make_way:
        refuse_synced_folder(folder)
    leftovers.sweep(folder)
    final = folder / DATABASE_FILE
    with archive.reading(source) as reader:
        header = reader.header
        migrating.refuse_newer(header.format, f"The backup {source}")
        master = unwrap(header.office, header.wraps, credentials, migrating.wrap_kind(header.format)).master
        with (
            files.explained(f"restore into {folder}"),
            files.new_folder(folder),
            leftovers.scratch(final, folder) as path,
        ):
            with path.open("wb") as image:
                image.writelines(reader.image(master))
            store = open_database(Database.in_file(path), folder, credentials, restoring=True)
            try:
                with store.write() as transaction:
                    for mode in get_args(Mode):
                        transaction.put(RESTORED, mode, header.made)
                        transaction.put(DEBITS_HELD, mode, header.made)
                    detail = f"backup of {header.made:%Y-%m-%d %H:%M} UTC"
                    transaction.log(
                        store.user or users.OWNER, datetime.now().astimezone(), "restored", detail=detail
                    )
                if store.recovered:
                    users.keep_in_keyring(store)
            finally:
                store.database.close()
            if make_way:
                make_way()
            try:
                files.publish(path, final)
            except FileExistsError:
                raise taken from None
    store.database = Database.in_file(final)
    return store
