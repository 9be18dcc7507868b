"""Sealed documents and counters. Kinds, keys and counter names stay clear, so they hold nothing personal."""

from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Table, select

from etdgui.store.keys import Damaged
from etdgui.store.rows import Rows, encode, place
from etdgui.store.schema import counters, documents

T = TypeVar("T")


def at_key(table: Table, kind: str, key: str) -> ColumnElement[bool]:
    return (table.c.kind == kind) & (table.c.key == key)


class DocumentRows(Rows):
    def get(self, kind: str, key: str, type: type[T]) -> T | None:
        sealed = self.connection.scalar(select(documents.c.sealed).where(at_key(documents, kind, key)))
        return None if sealed is None else self._document(kind, key, sealed, type)

    def all(self, kind: str, type: type[T]) -> dict[str, T]:
        return {key: self._document(kind, key, sealed, type) for key, sealed in self._of_kind(kind)}

    def sound(self, kind: str, type: type[T]) -> dict[str, T]:
        """All but the damaged ones, for a list in which one must not hide the others."""
        found = (
            (key, self.opened(sealed, place(documents, kind, key), type))
            for key, sealed in self._of_kind(kind)
        )
        return {key: value for key, value in found if value is not None}

    def _of_kind(self, kind: str) -> list[Any]:
        query = select(documents.c.key, documents.c.sealed).where(documents.c.kind == kind)
        return sorted(self.connection.execute(query))

    def _document(self, kind: str, key: str, sealed: bytes, type: type[T]) -> T:
        value = self.opened(sealed, place(documents, kind, key), type)
        if value is None:
            raise Damaged(f"The stored record {kind}/{key}")
        return value

    def put(self, kind: str, key: str, value: object) -> None:
        if value is None:
            self.remove(kind, key)
        else:
            self.put_sealed(documents, [(kind, key, encode(value))])

    def remove(self, kind: str, key: str) -> None:
        self.connection.execute(documents.delete().where(at_key(documents, kind, key)))

    def counters(self) -> dict[str, int]:
        """The last number taken from each counter."""
        return {name: self._count(name, sealed) for name, sealed in self.connection.execute(select(counters))}

    def take_numbers(self, counter: str, count: int, limit: int) -> range | None:
        """The next numbers, from 1. None, and nothing taken, if they would pass `limit`."""
        last = self._last(counter)
        if last + count > limit:
            return None
        self.raise_counter(counter, last + count)
        return range(last + 1, last + count + 1)

    def raise_counter(self, counter: str, value: int) -> None:
        """A counter never goes down."""
        if value > self._last(counter):
            self.put_sealed(counters, [(counter, encode(value))])

    def _last(self, counter: str) -> int:
        sealed = self.connection.scalar(select(counters.c.sealed).where(counters.c.name == counter))
        return 0 if sealed is None else self._count(counter, sealed)

    def _count(self, counter: str, sealed: bytes) -> int:
        value = self.opened(sealed, place(counters, counter), int)
        if value is None:
            raise Damaged(f"The counter {counter}")
        return value
