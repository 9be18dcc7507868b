"""What every part of a transaction does with sealed rows."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any, TypeAlias, TypeVar

import msgspec
from sqlalchemy import (
    ARRAY,
    Column,
    ColumnElement,
    Connection,
    Dialect,
    Row,
    Select,
    Table,
    Text,
    any_,
    func,
    literal,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite

from etdgui.store.keys import Keys

T = TypeVar("T")
AnyRow: TypeAlias = "Row[*tuple[Any, ...]]"
AnySelect: TypeAlias = "Select[*tuple[Any, ...]]"
Columns: TypeAlias = tuple[Any, ...]  # a row's values, in the order of its table

encode = msgspec.json.encode  # JSON, unlike MessagePack, keeps the offset of a time


def _place_pattern(table: Table, columns: int) -> str:
    return table.name + "\0%s" * columns


def place(table: Table, *bound: object) -> bytes:
    """The associated data of a sealed value: its table and row."""
    return (_place_pattern(table, len(bound)) % bound).encode()


def place_of(table: Table, row: dict[str, Any]) -> bytes:
    return place(table, *[row[name] for name in table.info["bound"]])


@lru_cache(maxsize=32)
def _upsert(table: Table, dialect: Dialect) -> str:
    """As SQL, since SQLAlchemy caches no upsert and would take longer over the rows than the database does."""
    insert = postgresql.insert(table) if dialect.name == "postgresql" else sqlite.insert(table)
    changes = {column.name: insert.excluded[column.name] for column in table.c if not column.primary_key}
    upsert = insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=changes)
    return str(upsert.compile(dialect=dialect))


class Rows:
    def __init__(self, connection: Connection, keys: Keys) -> None:
        self.connection = connection
        self.keys = keys

    def opened(self, sealed: bytes, at: bytes, type: type[T]) -> T | None:
        """None for a damaged value."""
        plain = self.keys.unseal(sealed, at)
        return None if plain is None else msgspec.json.decode(plain, type=type)

    def _few_at_a_time(self, query: AnySelect) -> Iterator[AnyRow]:
        """Making or freeing 100,000 rows in one step would keep the interpreter from the window's thread."""
        return chain.from_iterable(self.connection.execute(query).partitions(2000))

    def _is_among(self, column: Column[Any], values: Sequence[str]) -> ColumnElement[bool]:
        """The values travel as one parameter, which has no limit and is far quicker to bind."""
        if len(values) == 1:
            return column == values[0]
        if self.connection.dialect.name == "postgresql":
            return column == any_(literal(list(values), ARRAY(Text)))
        return column.in_(select(func.json_each(encode(values).decode()).table_valued("value")))

    def among(self, query: AnySelect, column: Column[Any], values: Sequence[str]) -> Iterable[AnyRow]:
        return self._few_at_a_time(query.where(self._is_among(column, values))) if values else ()

    def _delete_among(self, column: Column[Any], values: Sequence[str]) -> None:
        if values:
            self.connection.execute(column.table.delete().where(self._is_among(column, values)))

    def put_sealed(self, table: Table, rows: Iterable[Columns]) -> None:
        """Seal the last column of each row, and store the rows."""
        seal, bound = self.keys.seal, table.info["bound"]
        at, authenticated = _place_pattern(table, len(bound)), itemgetter(*map(table.c.keys().index, bound))
        self.put_rows(table, [(*row[:-1], seal(row[-1], (at % authenticated(row)).encode())) for row in rows])

    def put_rows(self, table: Table, rows: Sequence[Columns]) -> None:
        """Insert rows, or replace those with their primary keys."""
        if rows:
            self.connection.exec_driver_sql(_upsert(table, self.connection.dialect), rows)
