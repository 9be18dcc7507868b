"""PDFs that go with a filing. Its field `attachments` names them, so that a change voids the signature."""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import Standing
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing, new_id
from etdgui.store import Blob

FIELD = "attachments"
PDF_LIMIT = 60_000_000  # rule X0000-028
MOST = 10

_KIND = "attachment"


class Attachment(NamedTuple):
    name: str
    data: bytes


def allowed(edition: Edition) -> bool:
    return FIELD in edition.fields


def names(filing: Filing) -> list[str]:
    return list(dict.fromkeys(filing.values.get(FIELD, "").replace(",", " ").split()))


def _kept(desk: Desk, filing: Filing) -> dict[str, bytes]:
    """Includes the PDFs that were removed, so that a name never stands for two files."""
    with desk.store.read() as transaction:
        return {blob.name: blob.data for blob in transaction.blobs(_KIND, filing.id)}


def load(desk: Desk, filing: Filing) -> list[Attachment]:
    """The attached PDFs. One that the field names and that was never attached has no data."""
    if not filing.values.get(FIELD):
        return []
    kept = _kept(desk, filing)
    return [Attachment(name, kept.get(name, b"")) for name in names(filing)]


def read_pdf(path: Path, description: str = "") -> Attachment:
    """A PDF under a name that the IRS accepts, made from its description or its own name."""
    with path.open("rb") as file:
        data = file.read(PDF_LIMIT + 1)
    if len(data) > PDF_LIMIT:
        raise EtdError(
            f"{path.name} is larger than 60 MB, the IRS's limit (X0000-028). Scan it at a lower resolution."
        )
    if not data.startswith(b"%PDF-"):
        raise EtdError(
            f"{path.name} is not a PDF, and the IRS accepts only PDFs (X0000-029). Save it as a PDF."
        )
    stem = "-".join(re.findall(r"[A-Za-z0-9]+", anyascii(description or path.stem)))
    if not 0 < len(stem) <= 56 or re.search(r"[0-9]{3}-?[0-9]{2}-?[0-9]{4}", stem):
        raise EtdError(
            "The description becomes the PDF's name. Enter up to 56 letters and digits, without an SSN."
        )
    return Attachment(f"{stem}.pdf", data)


def _save(desk: Desk, filing: Filing, listed: Sequence[str]) -> Standing:
    filing.values[FIELD] = ", ".join(listed)
    return editing.save(desk, filing)[0]


def attach(desk: Desk, filing_id: str, path: Path, description: str = "") -> Standing:
    pdf = read_pdf(path, description)
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        if not allowed(edition := desk.edition_of(filing)):
            code = edition.facts.get("codes", {}).get("no-attachment")
            rule = f" ({code})" if code else ""
            raise EtdError(
                f"{edition.label} cannot have attachments{rule}. Keep the PDF in the client's file."
            )
        kept = _kept(desk, filing)
        numbered = (f"{pdf.name[:-4]}-{number}.pdf" for number in itertools.count(2))
        name = next(
            each for each in itertools.chain([pdf.name], numbered) if kept.get(each, pdf.data) == pdf.data
        )
        listed = list(dict.fromkeys([*names(filing), name]))
        if len(listed) > MOST:
            raise EtdError(f"A filing can have at most {MOST} PDFs. Combine some of them into one.")
        standing = _save(desk, filing, listed)
        if name not in kept:
            transaction.put_blobs([Blob(_KIND, new_id(), pdf.data, filing.id, name)])
    return standing


def detach(desk: Desk, filing_id: str, name: str) -> Standing:
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        if name not in (listed := names(filing)):
            raise EtdError(f"No PDF of that name is attached. Attached PDFs: {', '.join(listed) or 'none'}.")
        return _save(desk, filing, [each for each in listed if each != name])
