"""The latest imports, and taking one back.

An import's record holds no taxpayer's data. What a filing was before is kept with that filing, and goes with it.
"""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from etdgui.actions.desk import Desk
from etdgui.actions.filings.retention import SCAN
from etdgui.actions.filings.standing import assess, store_all
from etdgui.actions.importing import client_records, skipped_rows
from etdgui.actions.importing.entries import Plan, PlannedRow
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing
from etdgui.model.runtime.chunking import chunks
from etdgui.model.wording import some_of
from etdgui.store import Blob

if TYPE_CHECKING:
    from etdgui.store import Transaction

KEPT = 30

_IMPORTS, _LEFT, _BEFORE = "imports", "import-result", "import-before"


class Import(msgspec.Struct):
    id: str
    at: datetime
    by: str
    source: str
    editions: list[str]  # their labels
    account: str
    sequence: int = 0  # a clock can be set back


class Undone(NamedTuple):
    of: Import
    deleted: int
    restored: int
    kept: list[str]  # the client IDs of filings that have moved on since

    @property
    def account(self) -> str:
        text = f"Undid the import of {self.of.source}: {self.deleted:,} deleted, {self.restored:,} restored."
        if self.kept:
            text += f" These were kept, since they were later changed, signed or put in a file: {some_of(self.kept, 20)}."
        return text


def _fingerprint(filing: Filing) -> str:
    """Of the content, so that undoing a later import lets an earlier one be undone too."""
    content = msgspec.structs.replace(filing.whole(), version=0, ready_at=None, client_key="")
    return hashlib.blake2b(msgspec.json.encode(content), digest_size=8).hexdigest()


def _forget(transaction: "Transaction", import_id: str) -> None:
    transaction.remove(_IMPORTS, import_id)
    transaction.remove(_LEFT, import_id)
    kind = f"{_BEFORE}/{import_id}"
    transaction.remove_blobs(kind, list(transaction.blob_owners(kind)))
    client_records.forget(transaction, import_id)
    skipped_rows.forget_settled(transaction, import_id)


def _latest_first(transaction: "Transaction") -> list[Import]:
    return sorted(
        transaction.all(_IMPORTS, Import).values(), key=lambda each: (each.sequence, each.at), reverse=True
    )


def record(
    desk: Desk, transaction: "Transaction", import_id: str, plan: Plan, changed: Sequence[PlannedRow]
) -> None:
    earlier_imports = _latest_first(transaction)
    sequence = earlier_imports[0].sequence + 1 if earlier_imports else 1
    for old in earlier_imports[KEPT - 1 :]:
        _forget(transaction, old.id)
    labels = sorted(edition.label for edition in {outcome.edition for outcome in plan.outcomes})
    about = Import(import_id, datetime.now(UTC), desk.actor, plan.source, labels, plan.account, sequence)
    transaction.put(_IMPORTS, import_id, about)
    left: dict[str, str] = {}
    for some in chunks(changed, "Saving the undo information", desk.progress):
        left.update((each.filing.id, _fingerprint(each.filing)) for each in some if each.filing)
        earlier = (each.before for each in some if each.before)
        transaction.put_blobs(
            [Blob(f"{_BEFORE}/{import_id}", each.id, msgspec.json.encode(each), each.id) for each in earlier]
        )
    transaction.put(_LEFT, import_id, left)


def history(desk: Desk) -> list[Import]:
    """The imports that can be undone, the latest first."""
    desk.require("view")
    with desk.store.read() as transaction:
        return _latest_first(transaction)


def undo(desk: Desk, import_id: str = "last") -> Undone:
    """Take back an import, by default the latest. A filing that has changed since stays as it is."""
    with desk.store.write() as transaction:
        about = next((each for each in _latest_first(transaction) if import_id in ("last", each.id)), None)
        if about is None:
            raise EtdError(f"There is no such import to undo. Only the last {KEPT} are kept.")
        left = transaction.get(_LEFT, about.id, dict[str, str]) or {}
        earlier = {blob.key: blob.data for blob in transaction.blobs(f"{_BEFORE}/{about.id}")}
        deleted, restored, kept = [], [], []
        scanned = set(transaction.blob_owners(SCAN).values())
        desk.require("import")
        for chunk in chunks(list(left), "Undoing", desk.progress):
            filings = transaction.filings(ids=chunk)
            desk.require("import", *set(map(desk.edition_of, filings)))
            standings = []
            for filing in filings:
                if _fingerprint(filing) != left[filing.id] or filing.id in scanned:
                    kept.append(filing.client_id)
                elif filing.id in earlier:
                    before = msgspec.json.decode(earlier[filing.id], type=Filing)
                    before.version, before.client_key = filing.version, filing.client_key
                    if len(before.signatures) < len(filing.signatures):
                        desk.require("delete")
                    standings.append(assess(desk, before))
                    restored.append(filing.id)
                else:
                    desk.require("delete")
                    deleted.append(filing.id)
            store_all(desk, transaction, standings)
        client_records.take_back(desk, transaction, about.id)
        skipped_rows.take_back(desk, transaction, about.id)
        transaction.delete(deleted)
        _forget(transaction, about.id)
        desk.log(
            transaction,
            "import undone",
            deleted + restored,
            f"{len(deleted)} deleted, {len(restored)} restored",
        )
    return Undone(about, len(deleted), len(restored), kept)
