"""The backup file: a header with the wrapped keys, then an SQLite image of the office in sealed pieces.

Each piece authenticates the header, its own number and whether it is the last, so that no piece
can be changed, moved or cut off unnoticed. An image carries its own tables, so that an old backup
restores like an old data folder.
"""

import errno
import hashlib
import os
import sqlite3
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import BinaryIO

import msgspec
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from sqlalchemy import Connection, MetaData, Table, event, select
from sqlalchemy.engine import Inspector
from sqlalchemy.engine.interfaces import ReflectedColumn

from etdgui.model.errors import EtdError
from etdgui.model.runtime import files
from etdgui.store import schema
from etdgui.store.access import read_wraps
from etdgui.store.database import Database, NoRoom, copy_tables, uri_of
from etdgui.store.keys import NONCE_BYTES, decrypt, derive, encrypt
from etdgui.store.safekeeping import leftovers

SUFFIX = ".etdbackup"
MAGIC = b"etdgui backup\n"
_PIECE = 1 << 20
_SEALED_PIECE = NONCE_BYTES + _PIECE + 16


class Header(msgspec.Struct):
    format: int
    office: str
    made: datetime
    salt: bytes
    wraps: dict[str, bytes]

    def cipher(self, master: bytes) -> AESGCM:
        return AESGCM(derive(master, b"backup" + self.salt))


def _place(digest: bytes, number: int, *, is_last: bool) -> bytes:
    """A piece's associated data."""
    return digest + number.to_bytes(8) + (b"last" if is_last else b"more")


def _seal(image: Path, header: Header, master: bytes) -> None:
    """Seal an image where it lies, so that a backup needs only its own size in room, and read it back.

    It works from the end, since the pieces grow.
    """
    line = msgspec.json.encode(header) + b"\n"
    digest, cipher = hashlib.sha256(line).digest(), header.cipher(master)
    start, last = MAGIC + line + digest, (image.stat().st_size - 1) // _PIECE
    with image.open("r+b") as file:
        for number in range(last, -1, -1):
            file.seek(number * _PIECE)
            sealed = encrypt(cipher, file.read(_PIECE), _place(digest, number, is_last=number == last))
            file.seek(len(start) + number * _SEALED_PIECE)
            file.write(sealed)
        file.seek(0)
        file.write(start)
    with reading(image) as written:
        for _ in written.image(master):
            pass


def _tables_as_they_are(connection: Connection) -> MetaData:
    """Before an upgrade they are not those of `schema`."""
    tables = MetaData()

    @event.listens_for(tables, "column_reflect")
    def portable(inspector: Inspector, table: Table, column: ReflectedColumn) -> None:
        column["type"] = column["type"].as_generic()
        column["autoincrement"] = False
        if str(column["default"]).startswith("nextval("):  # PostgreSQL's own way to count
            column["default"] = None

    tables.reflect(connection)
    return tables


def write(
    connection: Connection, master: bytes, target: Path, data_folder: Path, made: datetime | None = None
) -> None:
    """Write what the connection sees, and read it back before it gets its name."""
    found = int(connection.execute(select(schema.format_version)).scalar_one())
    office = connection.execute(select(schema.state.c.office)).scalar_one()
    header = Header(found, office, made or datetime.now(UTC), os.urandom(16), read_wraps(connection))
    with files.explained(f"write the backup {target}"), leftovers.scratch(target, data_folder) as part:
        if not _write_pages(connection, part, header, master):
            part.write_bytes(b"")
            _copy_rows(connection, part)
            _seal(part, header, master)
        files.publish(part, target, replace=True)


def _write_pages(connection: Connection, part: Path, header: Header, master: bytes) -> bool:
    """False where the rows must be copied instead: on a server, within a write, or from a damaged file."""
    source = connection.connection.driver_connection
    if not isinstance(source, sqlite3.Connection):
        return False
    database = Path(source.execute("PRAGMA database_list").fetchone()[2])
    with ThreadPoolExecutor(1) as beside:  # the check takes about as long as all the rest
        check = beside.submit(_is_sound, database)
        if not _copy_pages(source, part):
            return False
        _seal(part, header, master)
        return check.result()


def _give_up_if_busy(status: int, remaining: int, total: int) -> None:
    """A connection that holds the write lock is busy for good, and Python would go on asking."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise sqlite3.OperationalError


def _copy_pages(source: sqlite3.Connection, path: Path) -> bool:
    """SQLite's own copy is many times quicker. It carries any damage along, which a copy of the rows does not."""
    try:
        with closing(sqlite3.connect(path)) as image:
            image.execute("PRAGMA synchronous = OFF")  # it is synced once it is sealed
            source.backup(image, progress=_give_up_if_busy)
    except sqlite3.Error:  # copying the rows explains it, if it fails too
        return False
    return True


def _is_sound(database: Path) -> bool:
    try:
        with closing(sqlite3.connect(uri_of(database), uri=True)) as connection:
            return connection.execute("PRAGMA integrity_check(1)").fetchall() == [("ok",)]
    except sqlite3.Error:
        return False


def _copy_rows(connection: Connection, path: Path) -> None:
    image = Database.in_file(path)
    try:
        with image.writing() as copy:
            copy_tables(connection, copy, _tables_as_they_are(connection))
        image.run("PRAGMA journal_mode = WAL")
    except NoRoom as problem:  # the office is only read, so it is the backup's disk
        raise OSError(errno.ENOSPC, "its disk is full or failing") from problem
    finally:
        image.close()


class Reader:
    def __init__(self, file: BinaryIO, path: Path) -> None:
        self._file = file
        self._damaged = EtdError(
            f"The backup {path} is damaged, cut short or was altered. Use another copy of it."
        )
        if file.read(len(MAGIC)) != MAGIC:
            raise EtdError(f"{path} is not an etdgui backup. Choose a backup that this program wrote.")
        line = file.readline(_PIECE)
        self._digest = hashlib.sha256(line).digest()
        if file.read(len(self._digest)) != self._digest:  # so that damage is not taken for a wrong passphrase
            raise self._damaged
        try:
            self.header = msgspec.json.decode(line, type=Header)
        except (msgspec.DecodeError, UnicodeDecodeError):
            raise self._damaged from None

    def image(self, master: bytes) -> Iterator[bytes]:
        cipher = self.header.cipher(master)
        piece = self._file.read(_SEALED_PIECE)
        for number in count():
            following = self._file.read(_SEALED_PIECE)
            plain = decrypt(cipher, piece, _place(self._digest, number, is_last=not following))
            if plain is None:
                raise self._damaged
            yield plain
            if not following:
                return
            piece = following


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    with files.explained(f"read the backup {path}"), path.open("rb") as file:
        yield Reader(file, path)
