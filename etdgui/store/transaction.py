"""All that can be read or written in one transaction."""

from collections.abc import Sequence

import msgspec
from sqlalchemy import select

from etdgui.store import schema
from etdgui.store.access import Pass
from etdgui.store.audit import AuditRows
from etdgui.store.clients.records import ClientRows
from etdgui.store.clients.rules import RuleRows
from etdgui.store.documents import at_key
from etdgui.store.keys import Damaged
from etdgui.store.rows import AnyRow, place

_TABLE = schema.blobs


class Blob(msgspec.Struct, frozen=True):
    """Sealed bytes. The name is sealed with them; kind and key are not."""

    kind: str
    key: str
    data: bytes
    filing_id: str = ""  # it is deleted with this filing, or with the client who has this key
    name: str = ""


class Transaction(ClientRows, RuleRows, AuditRows):
    next_pass: Pass | None = None  # what opens the store once this transaction has replaced its wrap

    def put_blobs(self, blobs: Sequence[Blob]) -> None:
        """Each replaces the blob of the same kind and key."""
        encode = msgspec.msgpack.encode
        self.put_sealed(
            _TABLE, ((each.kind, each.key, each.filing_id, encode((each.name, each.data))) for each in blobs)
        )

    def blob(self, kind: str, key: str) -> Blob | None:
        row = self.connection.execute(select(_TABLE).where(at_key(_TABLE, kind, key))).first()
        return None if row is None else self._blob(row)

    def blobs(self, kind: str, filing_id: str | None = None) -> list[Blob]:
        """In the order of their keys."""
        query = select(_TABLE).where(_TABLE.c.kind == kind)
        if filing_id is not None:
            query = query.where(_TABLE.c.filing_id == filing_id)
        return sorted(map(self._blob, self.connection.execute(query).all()), key=lambda blob: blob.key)

    def blob_owners(self, kind: str, filing_id: str | None = None) -> dict[str, str]:
        """Each key's filing, without unsealing anything."""
        query = select(_TABLE.c.key, _TABLE.c.filing_id).where(_TABLE.c.kind == kind)
        if filing_id is not None:
            query = query.where(_TABLE.c.filing_id == filing_id)
        return {row.key: row.filing_id for row in self.connection.execute(query)}

    def _blob(self, row: AnyRow) -> Blob:
        kind, key, filing_id, sealed = row
        plain = self.keys.unseal(sealed, place(_TABLE, kind, key, filing_id))
        if plain is None:
            raise Damaged(f"The stored file {kind}/{key}")
        name, data = msgspec.msgpack.decode(plain, type=tuple[str, bytes])
        return Blob(kind, key, data, filing_id, name)

    def remove_blob(self, kind: str, key: str) -> None:
        self.remove_blobs(kind, [key])

    def remove_blobs(self, kind: str, keys: Sequence[str]) -> None:
        self.connection.execute(
            _TABLE.delete().where(_TABLE.c.kind == kind, self._is_among(_TABLE.c.key, keys))
        )
