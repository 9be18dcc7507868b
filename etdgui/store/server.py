"""The office's PostgreSQL server: its address, its password and its encryption."""

import ipaddress
import os
from pathlib import Path

from sqlalchemy import URL, create_engine, inspect, make_url, select
from sqlalchemy.exc import ArgumentError

from etdgui.model.errors import EtdError
from etdgui.model.runtime import files
from etdgui.store import vault
from etdgui.store.database import SERVER_FILE, Database
from etdgui.store.schema import state

PASSWORD_VARIABLE = "ETD_DATABASE_PASSWORD"
ARRIVING = "a server, by a move that has not finished"
_ENCRYPTED = ("require", "verify-ca", "verify-full")
# The options that name a file, and the name of its copy in the data folder.
_FILES = {"sslrootcert": "server.crt", "sslcert": "desk.crt", "sslkey": "desk.key"}
_OPTIONS = ("sslmode", *_FILES)
_EXAMPLE = "postgresql://etd@front-desk:5432/office"
# A desk that loses the network notices within seconds, and the server frees the write lock that it held.
_PATIENCE = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 3,
    "keepalives_count": 3,
    "tcp_user_timeout": 15_000,
    "options": "-c tcp_keepalives_idle=10 -c tcp_keepalives_interval=3 -c tcp_keepalives_count=3",
}


def parse(text: str) -> URL:
    """The address to connect to. Off this computer, it insists on TLS."""
    try:
        url = make_url(text.strip())
    except (ArgumentError, ValueError):
        raise EtdError(f"That is not a database address. Write it like {_EXAMPLE}.") from None
    if url.get_backend_name() not in ("postgresql", "postgres") or not url.host or not url.database:
        raise EtdError(f"The address must name a PostgreSQL server and a database, like {_EXAMPLE}.")
    if unknown := sorted(set(url.query) - set(_OPTIONS)):
        raise EtdError(f"The address has the option {unknown[0]}. It may only have {', '.join(_OPTIONS)}.")
    url = url.set(drivername="postgresql")
    if _is_local(url.host or ""):
        return url
    mode = url.query.get("sslmode", "verify-full" if "sslrootcert" in url.query else "require")
    if mode not in _ENCRYPTED:
        raise EtdError(
            "A server on another computer must be reached with TLS. "
            f"Leave sslmode out, or use one of {', '.join(_ENCRYPTED)}."
        )
    return url.update_query_dict({"sslmode": str(mode)})


def _is_local(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def address(url: URL) -> str:
    """The URL without its password."""
    return URL.create(
        url.drivername, url.username, None, url.host, url.port, url.database, url.query
    ).render_as_string()


def _named_files(url: URL) -> dict[str, Path]:
    """To PostgreSQL, "system" means the certificates that the system trusts."""
    return {name: Path(str(url.query[name])) for name in _FILES if url.query.get(name, "system") != "system"}


def _found_files(url: URL, folder: Path | None) -> dict[str, Path]:
    """A remembered address finds its files in the data folder, unless it names their whole path."""
    found = {}
    for option, path in _named_files(url).items():
        if folder and (folder / _FILES[option]).is_file() and not (path.is_absolute() and path.is_file()):
            path = folder / _FILES[option]
        if not path.is_file():
            raise EtdError(
                f"The file {path.absolute()} ({option} in the server's address) was not found. "
                "Copy it to this computer, and enter the address again with the file's full path."
            )
        found[option] = path.absolute()
    return found


def connect(url: URL, folder: Path | None = None) -> Database:
    found = {option: str(path) for option, path in _found_files(url, folder).items()}
    password = url.password or os.environ.get(PASSWORD_VARIABLE) or vault.recall(address(url))
    # Where no certificate is checked, the server proves over this very connection that it knows the password.
    proof = {"channel_binding": "require"} if url.query.get("sslmode") == "require" else {}
    engine = create_engine(
        url.set(drivername="postgresql+psycopg", password=password).update_query_dict(found),
        connect_args=_PATIENCE | proof | {"client_encoding": "utf8"},
        pool_pre_ping=True,
        max_overflow=-1,
        hide_parameters=True,
        paramstyle="format",  # by position, as on SQLite
    )
    return Database(engine, address(url))


def remembered(folder: Path) -> Database:
    path = folder / SERVER_FILE
    with files.explained(f"read {path}"):
        url = parse(path.read_text(encoding="utf-8-sig", errors="replace"))
        for option, source in _found_files(url, folder).items():
            if not (folder / _FILES[option]).exists():  # an earlier release kept no copy
                files.write_whole(folder / _FILES[option], source.read_bytes())
        database = connect(url, folder)
    try:
        finish_arrival(database)
    except BaseException:
        database.close()
        raise
    return database


def finish_arrival(database: Database) -> None:
    arriving = state.c.moved_to == ARRIVING
    with database.reading() as connection:
        if not (inspect(connection).has_table(state.name) and connection.scalar(select(arriving))):
            return
    with database.writing() as connection:
        connection.execute(state.update().where(arriving).values(moved_to=""))


def remember(folder: Path, url: URL) -> bool:
    """Point the data folder at the server. False if there is a password, and no keyring to keep it."""
    path = folder / SERVER_FILE
    with files.explained(f"write {path}"):
        files.make_private_folder(folder)
        for option, source in _named_files(url).items():
            files.write_whole(folder / _FILES[option], source.read_bytes())
        files.write_whole(path, f"{address(url)}\n".encode())
    password = url.password or os.environ.get(PASSWORD_VARIABLE)
    return not password or vault.remember(address(url), password)
