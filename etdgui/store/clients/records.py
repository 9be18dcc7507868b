"""Clients. Saving a filing finds or makes its client here, and deleting the last one takes the client along."""

from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
from sqlalchemy import Column, Connection, select

from etdgui.model.clients.client import Client, read, tin_in
from etdgui.model.clients.linking import Register, tells_nothing_new
from etdgui.model.errors import EtdError
from etdgui.model.filing import LOCKED, Filing, Summary
from etdgui.model.office import Mode
from etdgui.model.payment import RecordedPayment
from etdgui.store import schema
from etdgui.store.clients.reports import ReportRows
from etdgui.store.keys import Damaged, Keys
from etdgui.store.rows import AnyRow, encode, place
from etdgui.store.schema import client_records

_COLUMNS = client_records.c
_ROWS = select(_COLUMNS.key, _COLUMNS.sealed)
_decode = msgspec.json.Decoder(Client).decode


def client_indexes(keys: Keys, client: Client) -> dict[str, str]:
    return {
        "tin": keys.index(tin_in(client.values)),
        "spouse_tin": keys.index(read(client.values, "spouse_ssn") or ""),
        "client_id": keys.index(client.client_id.casefold()),
    }


def _identity(client: Client) -> tuple[str, str, tuple[str, ...]]:
    return client.client_id, client.name, client.tins


def _follow(payment: RecordedPayment, before: Client, client: Client) -> None:
    """A payment takes corrected details. It keeps a spouse who has left, and gains none of a later year."""
    payment.client_key, payment.client_id, payment.name = client.key, client.client_id, client.name
    if not client.tins:  # as while an SSN is retyped
        return
    own, spouse = client.tins[:1], client.tins[1:]
    is_current = payment.payment.year >= max(client.filings.values(), default=0)
    if not (spouse and spouse != before.tins[1:] and is_current):
        spouse = payment.tins[1:]
    payment.tins = tuple(dict.fromkeys(own + spouse))


class ClientRows(ReportRows):
    """A client has no version: read it, change it and save it within one writing transaction."""

    def __init__(self, connection: Connection, keys: Keys) -> None:
        super().__init__(connection, keys)
        self.damaged_clients: set[str] = set()

    def client(self, key: str) -> Client:
        if found := self.clients([key]):
            return found[0]
        if key in self.damaged_clients:
            raise Damaged("That client's record")
        raise EtdError("That client no longer exists. Someone may have merged or deleted it at another desk.")

    def clients(self, keys: Sequence[str] | None = None, changed_since: int = 0) -> list[Client]:
        """In no order. Damaged ones are left out and listed in `damaged_clients`."""
        query = _ROWS.where(_COLUMNS.revision > changed_since) if changed_since else _ROWS
        rows = self._few_at_a_time(query) if keys is None else self.among(query, _COLUMNS.key, keys)
        return [client for row in rows if (client := self._client(row))]

    def _client(self, row: AnyRow) -> Client | None:
        key, sealed = row
        plain = self.keys.unseal(sealed, place(client_records, key))
        if plain is None:
            self.damaged_clients.add(str(key))
            return None
        return _decode(plain)

    def client_keys(self) -> list[str]:
        return [str(key) for (key,) in self._few_at_a_time(select(_COLUMNS.key))]

    def editions_in_use(self) -> list[tuple[str, int]]:
        """Each form and year that has filings."""
        query = select(schema.filings.c.form, schema.filings.c.year).distinct()
        return [(form, year) for form, year in self.connection.execute(query)]

    def _clients_by(self, column: Column[Any], texts: Sequence[str]) -> list[Client]:
        rows = self.among(_ROWS, column, [self.keys.index(text) for text in texts if text])
        return [client for row in rows if (client := self._client(row))]

    def clients_by_tin(self, tins: Sequence[str]) -> list[Client]:
        return self._clients_by(_COLUMNS.tin, tins)

    def clients_by_spouse_tin(self, tins: Sequence[str]) -> list[Client]:
        return self._clients_by(_COLUMNS.spouse_tin, tins)

    def clients_by_id(self, client_ids: Sequence[str]) -> list[Client]:
        """In any letter case."""
        return self._clients_by(_COLUMNS.client_id, [each.casefold() for each in client_ids])

    def save_clients(self, clients: Sequence[Client]) -> None:
        """Insert or replace. One that has no filing, and that nobody entered, is removed instead."""
        if not clients:
            return
        self._update_payments([each for each in clients if each.entered])  # recording one enters its client
        revision = self._next_revision()
        rows = [
            (each.key, *client_indexes(self.keys, each).values(), revision, encode(each))
            for each in clients
            if each.filings or each.entered
        ]
        self.put_sealed(client_records, rows)
        self._remove_clients({each.key: "" for each in clients if not (each.filings or each.entered)})

    def _remove_clients(self, heirs: Mapping[str, str]) -> None:
        """With the blobs that they own, and what reports say of them unless an heir's key is given."""
        if heirs:
            self._delete_among(_COLUMNS.key, list(heirs))
            self._delete_among(schema.blobs.c.filing_id, list(heirs))
            self._pass_on_reports(heirs)

    def _update_payments(self, clients: Sequence[Client]) -> None:
        """Before the clients are stored, so that a corrected TIN still holds back a second debit."""
        new = {each.key: each for each in clients}
        stored = self.clients(list(new)) if new else []
        changed = {each.key: each for each in stored if _identity(each) != _identity(new[each.key])}
        for mode, payment in self.payments_of_all_modes() if changed else ():
            if before := changed.get(payment.client_key):
                _follow(payment, before, new[before.key])
                self.put_payment(payment, mode)

    def payments_of(self, key: str) -> list[tuple[Mode, RecordedPayment]]:
        """A client's recorded payments, of practice and of real work."""
        return [(mode, each) for mode, each in self.payments_of_all_modes() if each.client_key == key]

    def delete_client(self, key: str, heir: Client | None = None) -> None:
        """Its filings must be gone, or be the heir's. Its recorded payments go to the heir, or with it."""
        for mode, payment in self.payments_of(key):
            if heir:
                _follow(payment, self.client(key), heir)
                self.put_payment(payment, mode)
            else:
                self.delete_payment(payment, mode)
        self._remove_clients({key: heir.key if heir else ""})
        self._next_revision()

    def save(self, items: Sequence[tuple[Filing, Summary]]) -> None:
        unsure = [
            filing for filing, summary in items if not filing.client_key or summary.status not in LOCKED
        ]
        self._link(unsure)
        super().save(items)

    def _link(self, filings: Sequence[Filing]) -> None:
        known = {
            each.key: each for each in self.clients([one.client_key for one in filings if one.client_key])
        }
        telling = [
            each
            for each in filings
            if each.client_key not in self.damaged_clients  # a backup can still bring that one back
            and not (each.client_key in known and tells_nothing_new(each, known[each.client_key]))
        ]
        before = {each.id: each for each in self.filings(ids=[one.id for one in telling if one.version])}
        tins = [tin_in(each.values) for each in telling]
        others = (
            *self.clients([each.client_key for each in before.values() if each.client_key not in known]),
            *self.clients_by_tin(tins),
            *self.clients_by_id([each.client_id for each in telling]),
        )
        register = Register(({each.key: each for each in others} | known).values())
        for filing, tin in zip(telling, tins, strict=True):
            register.link(filing, tin, before.get(filing.id))
        self.save_clients(list(register.changed.values()))

    def delete(self, ids: Sequence[str]) -> None:
        filings = self.filings(ids=ids)
        is_whole = len(filings) == len(ids)  # a damaged filing cannot say whose it is
        owners = self.clients([each.client_key for each in filings] if is_whole else None)
        gone = set(ids)
        owners = [each for each in owners if not gone.isdisjoint(each.filings)]
        for client in owners:
            client.filings = {id: year for id, year in client.filings.items() if id not in gone}
        self.save_clients(owners)
        super().delete(ids)
