"""What a step of the migration from format 1 works with."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from sqlalchemy import MetaData, Table, select

from etdgui.store.rows import Rows, place, place_of

# The clear columns that each table's seal authenticates in format 1.
_BOUND = {
    "filings": ("id", "form", "year", "version"),
    "summaries": ("filing_id", "mode", "status"),
    "signatures": ("filing_id", "position", "digest"),
    "attempts": ("filing_id", "position", "digest"),
    "events": ("number", "filing_id"),
    "documents": ("kind", "key"),
    "blobs": ("kind", "key", "filing_id"),
    "counters": ("name",),
}


class Unsealed(NamedTuple):
    columns: dict[str, Any]  # the clear ones
    plain: bytes | None  # None for a damaged row


class Step(Rows):
    """The open transaction (`connection`) and the office's `keys`."""

    def table(self, name: str) -> Table:
        """One of format 1's sealed tables, with the columns that it has at this moment."""
        return Table(name, MetaData(), autoload_with=self.connection, info={"bound": _BOUND[name]})

    def rows(self, name: str, **equal: object) -> Iterator[Unsealed]:
        """In the order of the primary key, like `rows("documents", kind="export")`. Writing meanwhile is safe."""
        table = self.table(name)
        query = select(table).filter_by(**equal).order_by(*table.primary_key)
        for row in self.connection.execute(query).mappings().all():
            columns = dict(row)
            sealed = columns.pop("sealed")
            at = place(table, *[columns[each] for each in _BOUND[name]])
            yield Unsealed(columns, self.keys.unseal(sealed, at))

    def put(self, table: Table, rows: Iterable[tuple[dict[str, Any], bytes]]) -> None:
        """Seal and store rows, each as its clear columns and its content. They replace those with their keys."""
        sealed = (each | {"sealed": self.keys.seal(plain, place_of(table, each))} for each, plain in rows)
        self.put_rows(table, [tuple(row[column.name] for column in table.c) for row in sealed])
