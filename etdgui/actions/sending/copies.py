"""The office's own copies of what it exports.

Each filing's part of a file is kept with that filing, and goes when it is disposed of. Until a file has its final
name, the rest of it is kept too, so that it can be written again.
"""

from collections.abc import Sequence
from itertools import chain

import msgspec

from etdgui.efile.writing import Packed
from etdgui.store import Blob, Transaction

SENT = "sent"  # the kind of a filing's part, under its submission's ID
_WHOLE = "export-pending"
_FRAME = "export-frame"


def _frame(packed: Packed) -> list[bytes] | None:
    """What stands before, between and after the filings' parts. None if the file does not hold them as they are."""
    pieces, start = [], 0
    for entry in packed.filings:
        at = packed.content.find(entry.content, start)
        if at < 0:
            return None
        pieces.append(packed.content[start:at])
        start = at + len(entry.content)
    return [*pieces, packed.content[start:]]


def keep(transaction: Transaction, export_id: str, files: Sequence[Packed]) -> None:
    blobs = []
    for index, packed in enumerate(files):
        frame = _frame(packed)
        kind, data = (_FRAME, msgspec.msgpack.encode(frame)) if frame else (_WHOLE, packed.content)
        blobs.append(Blob(kind, f"{export_id}/{index}", data))
    transaction.put_blobs(blobs)


def _parts(transaction: Transaction, export_id: str, filing_ids: Sequence[str]) -> dict[str, bytes]:
    """By filing ID."""
    return {
        filing.id: blob.data
        for filing in transaction.filings(ids=filing_ids)
        for submission in filing.whole().submissions
        if submission.export_id == export_id and (blob := transaction.blob(SENT, submission.id))
    }


def content(transaction: Transaction, export_id: str, index: int, filing_ids: Sequence[str]) -> bytes | None:
    """A file as it was made, or None if some of it is gone."""
    if whole := transaction.blob(_WHOLE, f"{export_id}/{index}"):
        return whole.data
    frame, parts = (
        transaction.blob(_FRAME, f"{export_id}/{index}"),
        _parts(transaction, export_id, filing_ids),
    )
    if frame is None or len(parts) != len(filing_ids):
        return None
    *pieces, end = msgspec.msgpack.decode(frame.data, type=list[bytes])
    return b"".join([*chain(*zip(pieces, map(parts.__getitem__, filing_ids), strict=True)), end])


def discard(transaction: Transaction, export_id: str, count: int) -> None:
    """All but the filings' parts."""
    for kind in (_WHOLE, _FRAME):
        transaction.remove_blobs(kind, [f"{export_id}/{index}" for index in range(count)])
