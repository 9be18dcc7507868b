"""Writing a submission's manifest and ZIP, and the envelope and MIME file that carry submissions."""

import secrets
import string
from collections.abc import Mapping, Sequence
from copy import copy
from datetime import datetime

from lxml.builder import ElementMaker

from etdgui.efile.mef.archives import write_zip
from etdgui.efile.mef.documents import NAMESPACES, SOAP, E, Template, serialized, timestamp
from etdgui.model.edition import Edition
from etdgui.model.office import Mode

MOST_SUBMISSIONS = 100
MANIFEST = "manifest/manifest.xml"

_SOAP = ElementMaker(namespace=SOAP, nsmap={**NAMESPACES, "SOAP": SOAP})
_CHARACTERS = ((string.digits + string.ascii_lowercase) * 8)[:256].encode()  # for each value of a byte


def new_ids(owner: str, now: datetime, count: int) -> list[str]:
    """Submission IDs from an EFIN, or message IDs from an ETIN: the day, then random characters."""
    start = f"{owner}{now:%Y%j}"
    size = 20 - len(start)
    return [start + secrets.token_bytes(size).translate(_CHARACTERS).decode() for _ in range(count)]


class ManifestWriter:
    """Writes the manifests of one edition's submissions."""

    def __init__(self, edition: Edition) -> None:
        year = edition.year
        root = E.IRSSubmissionManifest(
            id := E.SubmissionId(),
            efin := E.EFIN(),
            E.TaxYr(str(year)),
            E.GovernmentCd(edition.agency.mef_code),
            E.FederalSubmissionTypeCd(edition.form),
            E.TaxPeriodBeginDt(f"{year}-01-01"),
            E.TaxPeriodEndDt(f"{year}-12-31"),
            tin := E.TIN(),
        )
        self._template = Template(root, [(id, "id"), (efin, "efin"), (tin, "tin")])

    def write(self, submission_id: str, tin: str) -> bytes:
        return self._template.filled({"id": submission_id, "efin": submission_id[:6], "tin": tin})


def submission_zip(manifest: bytes, xml: bytes, pdfs: Mapping[str, bytes], now: datetime) -> bytes:
    attachments = ((f"attachment/{name}", data) for name, data in pdfs.items())
    return write_zip([(MANIFEST, manifest), ("xml/submission.xml", xml), *attachments], now, compress=True)


def envelope(message_id: str, submission_ids: Sequence[str], postmark: datetime, now: datetime) -> bytes:
    """The `postmark` is when the transmitter received the submissions."""
    header = E.IFATransmissionHeader(
        E.MessageId(message_id), E.TransmissionTs(timestamp(now)), E.TransmitterDetail(E.ETIN(message_id[:5]))
    )
    listed = E.SubmissionDataList(E.Cnt(str(len(submission_ids))))
    entry = E.SubmissionData(id := E.SubmissionId(), E.ElectronicPostmarkTs(timestamp(postmark)))
    for submission_id in submission_ids:
        id.text = submission_id
        listed.append(copy(entry))
    body = E.TransmissionManifest(listed)
    return serialized(_SOAP.Envelope(_SOAP.Header(header), _SOAP.Body(body))).rstrip()


def description(mode: Mode) -> str:
    """MeF has no mark for a test file, and passes over this header, so the mode is noted there."""
    return f"MeF transmission file, written in {mode} mode"


def transmission_file(
    envelope: bytes, submissions: Sequence[tuple[str, bytes]], now: datetime, mode: Mode | None
) -> bytes:
    """The MIME file for the IFA channel, from each submission's ID and ZIP."""
    attachment = write_zip(((f"{name}.zip", data) for name, data in submissions), now, compress=False)
    boundary = f"MIMEBoundary{secrets.token_hex(12)}"
    lines: list[str | bytes] = [
        "MIME-Version: 1.0",
        f'Content-Type: Multipart/Related; boundary={boundary}; type="text/xml"',
        f"Content-Description: {description(mode) if mode else 'MeF transmission file'}",
        "X-eFileRoutingCode: MEF",
        "",
        f"--{boundary}",
        "Content-Type: text/xml; charset=UTF-8",
        "Content-Transfer-Encoding: 8Bit",
        "Content-Location: Envelope",
        "",
        envelope,
        "",
        f"--{boundary}",
        "Content-Type: application/octet-stream",
        "Content-Transfer-Encoding: Binary",
        "Content-Location: SubmissionZip",
        "",
        attachment,
        "",
        f"--{boundary}--",
        "",
    ]
    return b"\r\n".join(line.encode() if isinstance(line, str) else line for line in lines)
