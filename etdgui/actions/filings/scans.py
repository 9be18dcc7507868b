"""Scans of signed authorizations, sealed in the database beside their filings."""

import re
from pathlib import Path

from etdgui.actions.desk import Desk
from etdgui.actions.files import failure, safe_name, write_new
from etdgui.actions.filings.retention import SCAN
from etdgui.model.errors import EtdError
from etdgui.model.filing import new_id
from etdgui.store import Blob, Transaction

LIMIT_MB = 25
ATTACHED = "The scan is attached and encrypted. The original file is not encrypted, so delete it."
KNOWN = "This scan was attached already."
_TIN = re.compile(r"(?<!\d)\d{3}[-_ ]?\d{2}[-_ ]?(?=\d{4}(?!\d))")  # offices name scans by SSN
_PICTURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\0": ".tif", b"MM\0*": ".tif"}


def suffix_of(data: bytes) -> str:
    """By content, whatever the file was called. Empty if the file is not a scan."""
    picture = next((suffix for start, suffix in _PICTURES.items() if data.startswith(start)), "")
    return picture or (".pdf" if b"%PDF-" in data[:1024] else "")


def masked_name(path: Path) -> str:
    return _TIN.sub("xxx-xx-", path.name.encode("utf-8", "replace").decode())


def new_key(transaction: Transaction, filing_id: str) -> str:
    """It sorts after those of the filing's other scans."""
    positions = (int(key.partition("-")[0]) for key in transaction.blob_owners(SCAN, filing_id))
    return f"{1 + max(positions, default=0):04}-{new_id()}"


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LIMIT_MB * 2**20 + 1)
    except OSError as problem:
        raise failure(problem, "read", path) from None
    if len(data) > LIMIT_MB * 2**20:
        raise EtdError(f"The scan is larger than {LIMIT_MB} MB. Scan it again at 200 or 300 dots per inch.")
    if not suffix_of(data):
        raise EtdError("That file is not a PDF, PNG, JPEG or TIFF. Save the scan as one of those.")
    return data


def attach(desk: Desk, filing_id: str, path: Path) -> bool:
    """False if the filing has this very scan already. A locked filing takes one too."""
    data = _read(path)
    with desk.store.write() as transaction:
        desk.require("edit", desk.edition_of(transaction.filing(filing_id)))
        kept = transaction.blobs(SCAN, filing_id)
        if any(each.data == data for each in kept):
            return False
        transaction.put_blobs(
            [Blob(SCAN, new_key(transaction, filing_id), data, filing_id, masked_name(path))]
        )
        desk.log(transaction, "scan attached", [filing_id], f"{len(data):,} bytes")
    return True


def listed(desk: Desk, filing_id: str) -> list[tuple[str, str, int]]:
    """The key, name and size of each, in the order attached."""
    desk.require("view")
    with desk.store.read() as transaction:
        return [(each.key, each.name, len(each.data)) for each in transaction.blobs(SCAN, filing_id)]


def reveal(desk: Desk, key: str) -> Blob:
    """A signed authorization shows the SSN and the PIN."""
    desk.require("reveal")
    with desk.store.write() as transaction:
        scan = transaction.blob(SCAN, key)
        if scan is None:
            raise EtdError("That scan is no longer kept.")
        desk.log(transaction, "revealed", [scan.filing_id], "a scan")
    return scan


def save_copy(desk: Desk, key: str, folder: Path) -> Path:
    """Named by the client ID, since the name that it came with may hold an SSN."""
    scan = reveal(desk, key)
    with desk.store.read() as transaction:
        filing = transaction.filing(scan.filing_id)
    name = f"{safe_name(filing.client_id)}-{filing.form}-{filing.year}-scan{suffix_of(scan.data)}"
    return write_new(folder / name, scan.data)


def remove(desk: Desk, filing_id: str, key: str) -> None:
    """For one attached by mistake. Once its filing has gone out, a scan stays until its disposal."""
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        desk.require("delete", desk.edition_of(filing))
        if filing.must_be_kept:
            raise EtdError(
                f"{filing.client_id} was put in a file, mailed or marked as not needed, so its scans "
                "must be kept for three years."
            )
        transaction.remove_blob(SCAN, key)
        desk.log(transaction, "scan removed", [filing_id])
