"""A filing's signatures and submissions. Each has a row of its own, which is written only when it changes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from sqlalchemy import Table, select

from etdgui.model.filing import Signature
from etdgui.model.submission import Submission
from etdgui.store.keys import Keys
from etdgui.store.rows import Columns, Rows, encode, place

T = TypeVar("T")


def submission_indexes(keys: Keys, submission: Submission) -> dict[str, str]:
    return {
        "reference": keys.index(submission.reference),
        "transmission": keys.index(submission.transmission),
    }


def read_parts(
    rows: Rows, table: Table, type: type[T], digests: Mapping[str, list[str]]
) -> dict[str, list[T]]:
    """By filing ID: those that open with the digests that the filing lists."""
    query = select(table.c.filing_id, table.c.position, table.c.sealed)
    query = query.order_by(table.c.filing_id, table.c.position)
    owners = [id for id, listed in digests.items() if listed]
    parts = defaultdict(list)
    for id, position, sealed in rows.among(query, table.c.filing_id, owners):
        if position in range(len(digests[id])):
            part = rows.opened(sealed, place(table, id, position, digests[id][position]), type)
            if part is not None:
                parts[id].append(part)
    return parts


class PartChanges:
    """What saving some filings changes in one table. `stored` are the IDs of those that are not new."""

    def __init__(self, rows: Rows, table: Table, stored: Sequence[str]) -> None:
        self._rows, self._table = rows, table
        found = rows.among(select(*table.c["filing_id", "position", "digest"]), table.c.filing_id, stored)
        self._gone = {(id, position): digest for id, position, digest in found}
        self._changed: list[Columns] = []

    def take(self, filing_id: str, parts: Sequence[Signature | Submission]) -> list[str]:
        """Note all that a filing has now, and return their digests."""
        keys, digests = self._rows.keys, []
        for position, part in enumerate(parts):
            plain = encode(part)
            digests.append(digest := keys.digest(plain))
            if self._gone.pop((filing_id, position), None) != digest:
                indexes = submission_indexes(keys, part) if isinstance(part, Submission) else {}
                self._changed.append((filing_id, position, digest, *indexes.values(), plain))
        return digests

    def write(self) -> None:
        table = self._table
        self._rows.put_sealed(table, self._changed)
        for id, position in self._gone:
            self._rows.connection.execute(
                table.delete().where(table.c.filing_id == id, table.c.position == position)
            )
