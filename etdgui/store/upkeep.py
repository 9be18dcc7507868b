"""Work on every row at once: checking them, sealing them under new keys, and erasing what was deleted."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

import msgspec
from sqlalchemy import Table, select, text, tuple_

from etdgui.model.clients.client import Client
from etdgui.model.errors import EtdError
from etdgui.model.filing import Summary
from etdgui.model.submission import Submission
from etdgui.store import schema
from etdgui.store.access import put_wrap, read_wraps
from etdgui.store.clients.records import client_indexes
from etdgui.store.database import Database
from etdgui.store.filings import DELETED
from etdgui.store.keys import Damaged, Keys
from etdgui.store.parts import submission_indexes
from etdgui.store.rows import place_of
from etdgui.store.store import Store
from etdgui.store.transaction import Transaction
from etdgui.store.wraps import Wrap

_BATCH = 500
_FORMER = "store.former-masters"  # kinds of document
_UNERASED = "store.unerased"
_OF_FILINGS = (schema.filings, schema.summaries, schema.signatures, schema.submissions)


def _batches(transaction: Transaction, table: Table) -> Iterator[list[dict[str, Any]]]:
    """Every row, a few at a time, so that the caller may replace them in between."""
    key = list(table.primary_key)
    first = query = select(table).order_by(*key).limit(_BATCH)
    while rows := [dict(row) for row in transaction.connection.execute(query).mappings()]:
        query = first.where(tuple_(*key) > tuple_(*(rows[-1][column.name] for column in key)))
        yield rows


def _genuine(id: str, stored: bytes, keys: Keys) -> bool:
    with suppress(Damaged):
        wrap = Wrap.decode(stored)
        return wrap.id == id and wrap.is_genuine(keys.master)
    return False


def _misfiled(transaction: Transaction, summaries: list[Summary]) -> Iterator[str]:
    """Filings with a row whose clear columns, by which it is looked up, do not fit what is sealed in it."""
    keys = transaction.keys
    tins = {each.id: each.tin for each in summaries}
    for id, client in transaction.connection.execute(
        select(schema.filings.c.id, schema.filings.c.client)
    ).all():
        if client and tins.get(id) and client != keys.index(tins[id]):
            yield id
    for table in (schema.signatures, schema.submissions):
        for row in chain.from_iterable(_batches(transaction, table)):
            plain = keys.unseal(row["sealed"], place_of(table, row))
            if plain is None or (
                table is schema.submissions
                and row != row | submission_indexes(keys, msgspec.json.decode(plain, type=Submission))
            ):
                yield row["filing_id"]


def _client_problems(transaction: Transaction, names: dict[str, str]) -> Iterator[str]:
    """Clients that can no longer be looked up, and filings whose client is gone."""
    table, owned, is_whole = schema.client_records, set[str](), True
    for row in chain.from_iterable(_batches(transaction, table)):
        plain = transaction.keys.unseal(row["sealed"], place_of(table, row))
        if plain is None:
            is_whole = False
            continue
        client = msgspec.json.decode(plain, type=Client)
        owned.update(client.filings)
        if row != row | client_indexes(transaction.keys, client):
            yield f"Client {client.client_id} is damaged or was altered."
    for filing in transaction.filings(ids=[id for id in names if id not in owned] if is_whole else []):
        yield f"The client of filing {filing.client_id} was removed outside this program."


def damage(transaction: Transaction) -> list[str]:
    """Name each row that is not as it was sealed. The audit log has a check of its own."""
    listed = transaction.summaries()
    names = {summary.id: summary.client_id for summary in listed}
    ids = transaction.filing_ids()
    problems = [f"The list entry of filing {id} is damaged or missing." for id in ids if id not in names]
    transaction.damaged.clear()
    for start in range(0, len(ids), _BATCH):
        transaction.filings(ids=ids[start : start + _BATCH])
    altered = dict.fromkeys([*transaction.damaged, *_misfiled(transaction, listed)])
    problems += [f"Filing {names.get(id, id)} is damaged or was altered." for id in altered]
    problems += _client_problems(transaction, names)
    logged = transaction.connection.scalars(select(schema.events.c.filing_id).distinct())
    deleted = chain(*transaction.sound(DELETED, list[str]).values())
    gone = {*names, *logged} - {"", *ids, *deleted}
    problems += [
        f"Filing {names.get(id, id)} was removed outside this program." for id in sorted(gone, key=str)
    ]
    problems += [
        f"The wrapped key {id} is damaged or was altered."
        for id, stored in read_wraps(transaction.connection).items()
        if not _genuine(id, stored, transaction.keys)
    ]
    for table in schema.SEALED:
        if table not in (*_OF_FILINGS, schema.events):
            for row in chain.from_iterable(_batches(transaction, table)):
                if transaction.keys.unseal(row["sealed"], place_of(table, row)) is None:
                    key = "/".join(str(row[column.name]) for column in table.primary_key)
                    problems.append(f"Row {key} of {table.name} is damaged or was altered.")
    return problems


def rotate(transaction: Transaction) -> None:
    """Seal everything under new keys, and wrap those for everyone who has access now."""
    connection, old = transaction.connection, transaction.keys
    new = Keys.new(after=old)
    for id, stored in read_wraps(connection).items():
        if not _genuine(id, stored, old):
            raise EtdError(
                f"The wrapped key {id} was not made by this office, so no new key was made. Restore a backup."
            )
        put_wrap(connection, Wrap.decode(stored).around(new.master))
    reseal(transaction, new)
    keep_former_masters(transaction, [*former_masters(transaction), old.master])


def former_masters(transaction: Transaction) -> list[bytes]:
    """They are needed to reseal the backups that were made under them."""
    return transaction.sound(_FORMER, list[bytes]).get("", [])


def keep_former_masters(transaction: Transaction, masters: list[bytes]) -> None:
    transaction.put(_FORMER, "", masters)


def reseal(transaction: Transaction, new: Keys) -> None:
    """Put every row under other keys. The wraps are the caller's to renew."""
    old, transaction.keys = transaction.keys, new
    transaction.connection.execute(schema.state.update().values(keys=new.stored()))
    tins = _tins(transaction, old)
    for table in schema.SEALED:
        for rows in _batches(transaction, table):
            for row in rows:
                plain = old.unseal(row["sealed"], place_of(table, row))
                if plain is None:
                    continue  # it stays as damaged as it was
                row["sealed"] = transaction.keys.seal(plain, place_of(table, row))
                if table is schema.filings:
                    row["client"] = new.index(tins.get(row["id"], ""))
                elif table is schema.client_records:
                    row |= client_indexes(new, msgspec.json.decode(plain, type=Client))
                elif table is schema.submissions:
                    row |= submission_indexes(new, msgspec.json.decode(plain, type=Submission))
            transaction.put_rows(table, [tuple(row.values()) for row in rows])


def _tins(transaction: Transaction, keys: Keys) -> dict[str, str]:
    """By filing ID."""
    table = schema.summaries
    rows = chain.from_iterable(_batches(transaction, table))
    unsealed = (keys.unseal(row["sealed"], place_of(table, row)) for row in rows)
    summaries = (msgspec.json.decode(plain, type=Summary) for plain in unsealed if plain)
    return {each.id: each.tin for each in summaries}


def erase_deleted(store: Store) -> bool:
    """Leave no deleted bytes in the database's files. False if some stay, for `erase_if_due` to try again."""
    with store.write() as transaction:
        transaction.put(_UNERASED, "", True)
    erased = _rewrite_tables(store.database) if store.database.is_server else _rewrite_file(store.database)
    if erased:
        with store.write() as transaction:
            transaction.remove(_UNERASED, "")
    return erased


def erase_if_due(store: Store) -> None:
    with store.read() as transaction:
        due = transaction.sound(_UNERASED, bool)
    if due:
        erase_deleted(store)


def _rewrite_file(database: Database) -> bool:
    database.run("VACUUM")
    return database.empty_log()


def _rewrite_tables(database: Database) -> bool:
    """PostgreSQL silently keeps the rows that an older snapshot may need, and skips another owner's tables.

    Each table's `relfrozenxid` tells up to which transaction it was really cleared.
    """
    names = list(schema.metadata.tables)
    with database.writing() as connection:
        after_deletion = connection.scalar(text("SELECT mod(txid_current(), 4294967296)::text"))
    database.run("SET lock_timeout = '5s'", "VACUUM FULL " + ", ".join(names))  # a wait holds up every desk
    cleared = text(
        "SELECT bool_and(age(relfrozenxid) <= age(CAST(:mark AS xid))) FROM pg_class "
        "WHERE relname = ANY(:names) AND pg_table_is_visible(oid)"
    )
    with database.reading() as connection:
        return bool(connection.scalar(cleared, {"mark": after_deletion, "names": names}))
