"""Connections and transactions, the same for SQLite and PostgreSQL. Nothing here knows a key."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from itertools import product
from operator import methodcaller
from pathlib import Path

from sqlalchemy import Connection, Engine, LargeBinary, MetaData, QueuePool, StaticPool, create_engine
from sqlalchemy.exc import DBAPIError

from etdgui.model.errors import EtdError
from etdgui.model.runtime import files

DATABASE_FILE = "office.db"
SERVER_FILE = "server.txt"  # holds the server's URL, without its password, where the office has moved to one
BACKUPS = "backups"  # the folder of automatic backups
EXPORT_LOCK_FILE = "export.lock"
WRITE_LOCK_FILE = "write.lock"
LOCK_WAIT_SECONDS = 60
_WRITE_LOCK = int.from_bytes(b"etdgui")
_EXPORT_LOCK = _WRITE_LOCK + 1

_FULL = "The database's disk is full. Nothing was changed. Free some space and try again."
_BUSY = "Another desk or window has been writing for over a minute. Nothing was changed. Try again."
_READ_ONLY = "The data folder cannot be written to. Nothing was changed. Check its permissions."
_BROKEN = "The database is damaged, or is not an etdgui database. Restore a backup into an empty data folder."
_NO_RIGHT = (
    "The database user does not have permission to create or use the office's tables. Nothing was changed. "
    "Connect as the user who owns the database and its tables, or make this user their owner."
)
_CAUSES = {
    "SQLITE_BUSY": _BUSY,
    "SQLITE_READONLY": _READ_ONLY,
    "SQLITE_CANTOPEN": _READ_ONLY,
    "SQLITE_CORRUPT": _BROKEN,
    "SQLITE_NOTADB": _BROKEN,
    "53100": _FULL,
    "55P03": _BUSY,
    "42501": _NO_RIGHT,
    "3F000": _NO_RIGHT,  # there is no schema that the user may use
}


class Unreachable(EtdError):
    """The database server does not answer. The same call may succeed later."""


class NoRoom(EtdError):
    """SQLite could not write to a file's disk."""


def store_exists(folder: Path) -> bool:
    try:
        return (folder / DATABASE_FILE).exists() or (folder / SERVER_FILE).exists()
    except OSError:
        return False  # making the store then fails, and says why


def _explain(error: DBAPIError) -> EtdError:
    sqlite_name = "_".join(getattr(error.orig, "sqlite_errorname", "").split("_")[:2])
    code = sqlite_name or getattr(error.orig, "sqlstate", None)
    if code == "SQLITE_FULL":
        return NoRoom(_FULL)
    if code == "SQLITE_IOERR":
        return NoRoom("The disk is full or failing. Nothing was changed. Free some space and try again.")
    if code in _CAUSES:
        return EtdError(_CAUSES[code])
    said = str(error.orig).strip().partition("\n")[0]
    if error.connection_invalidated or (not code and not isinstance(error.orig, sqlite3.Error)):
        return Unreachable(
            f"The office's database server cannot be reached ({said}). Check the network, the server "
            "and its password, then try again."
        )
    advice = "restore a backup" if isinstance(error.orig, sqlite3.Error) else "look in the server's log"
    return EtdError(
        f"The database reported an error ({said}). Nothing was changed. If this continues, {advice}."
    )


def _connect(target: str) -> sqlite3.Connection:
    connection = sqlite3.connect(
        target, uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False
    )
    connection.text_factory = methodcaller("decode", "utf-8", "replace")  # a damaged row must not end a query
    try:
        for pragma in (
            "page_size = 16384",
            "synchronous = FULL",
            "fullfsync = ON",  # on macOS, a plain sync leaves the data in the disk's cache
            "secure_delete = ON",
            "temp_store = MEMORY",
            "cache_size = -32000",
        ):
            connection.execute(f"PRAGMA {pragma}")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def uri_of(path: Path) -> str:
    """SQLite takes no host in a URI, so the server of a Windows share goes into the path."""
    place = path.absolute().as_uri().removeprefix("file://")
    return f"file://{place}?mode=rw" if place.startswith("/") else f"file:////{place}?mode=rw"


@contextmanager
def _file_lock(path: Path) -> Iterator[None]:
    """SQLite's own lock on an empty file, which works on every system and ends with the process."""
    with files.explained(f"write {path}"):
        if not path.exists():
            path.touch(mode=0o600)
    with ExitStack() as held:
        try:
            lock = held.enter_context(closing(_connect(uri_of(path))))
            lock.execute("PRAGMA journal_mode = MEMORY")
            lock.execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            raise _explain(DBAPIError(None, None, error)) from error
        yield


def _wait_for_lock(connection: Connection, lock: int) -> None:
    connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{LOCK_WAIT_SECONDS}s'")
    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({lock})")


class Database:
    def __init__(self, engine: Engine, place: str) -> None:
        self.engine = engine
        self.place = place  # for messages: a path, or a URL without its password
        self.is_server = engine.dialect.name == "postgresql"
        self._one_connection = isinstance(engine.pool, StaticPool)
        self._export_turn = threading.Lock()
        self._turn: AbstractContextManager[object] = (
            threading.RLock() if self._one_connection else nullcontext()
        )

    @classmethod
    def in_file(cls, path: Path) -> "Database":
        target = uri_of(path)
        engine = create_engine(
            "sqlite://",
            creator=lambda: _connect(target),
            poolclass=QueuePool,
            max_overflow=-1,
            hide_parameters=True,
        )
        return cls(engine, str(path))

    @classmethod
    def in_memory(cls) -> "Database":
        engine = create_engine("sqlite://", creator=lambda: _connect(":memory:"), poolclass=StaticPool)
        return cls(engine, "memory")

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self._turn, self.engine.connect() as connection:
                yield connection
        except DBAPIError as error:
            raise _explain(error) from error

    def _alone(self) -> AbstractContextManager[None]:
        """Keep every write to the office's file apart from every checkpoint, which follows a commit.

        SQLite before 3.51.3 can lose a commit when the two race (sqlite.org/wal.html#walresetbug).
        """
        path = Path(self.place)
        if self.is_server or path.name != DATABASE_FILE:
            return nullcontext()
        return _file_lock(path.with_name(WRITE_LOCK_FILE))

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent view, which holds up no writer."""
        with self._connection() as connection:
            if self.is_server:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            elif not self._one_connection:
                connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """The office's one write lock, on either database."""
        with self._alone(), self._connection() as connection:
            if self.is_server:
                _wait_for_lock(connection, _WRITE_LOCK)
            else:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            connection.commit()

    @contextmanager
    def exporting(self) -> Iterator[None]:
        """A second lock, held across transactions and freed if the process dies. Take it before the write lock.

        Whoever holds it knows that an unfinished export was cut short, and is not just running elsewhere.
        """
        if self.is_server:
            with self._connection() as connection:
                _wait_for_lock(connection, _EXPORT_LOCK)
                try:
                    yield
                finally:
                    connection.invalidate()  # closing frees the lock, and cannot fail as a rollback can
        elif self._one_connection:
            with self._export_turn:
                yield
        else:
            with _file_lock(Path(self.place).with_name(EXPORT_LOCK_FILE)):
                yield

    def run(self, *statements: str) -> None:
        """Statements that may not stand in a transaction."""
        with self._alone(), self._connection() as connection:
            if self.is_server:
                connection.execution_options(isolation_level="AUTOCOMMIT")
                connection.detach()  # so that no later work inherits what the statements set
            for statement in statements:
                connection.exec_driver_sql(statement).close()

    def empty_log(self) -> bool:
        """Fold SQLite's write-ahead log into the file. False if a reader still needs it."""
        with self._alone(), self._connection() as connection:
            return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()

    def close(self) -> None:
        self.engine.dispose()


def copy_tables(source: Connection, target: Connection, tables: MetaData) -> None:
    tables.create_all(target)
    for table in tables.sorted_tables:
        rows = source.execute(table.select().execution_options(yield_per=200))
        binary = [column.name for column in table.c if isinstance(column.type, LargeBinary)]
        for batch in rows.mappings().partitions():
            copies = [dict(row) for row in batch]
            for row, name in product(copies, binary):
                if not isinstance(row[name], bytes | None):  # SQLite lets an alteration put any type there
                    row[name] = str(row[name]).encode()
            target.execute(table.insert(), copies)
