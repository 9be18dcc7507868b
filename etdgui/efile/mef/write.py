"""Ready filings into MeF transmission files, each document validated by the office's schemas first."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from etdgui.efile.mef import envelopes
from etdgui.efile.mef.documents import parse, timestamp
from etdgui.efile.mef.element_fields import SCHEMA_RULE, fault_finding
from etdgui.efile.mef.maps import XmlMap, map_of
from etdgui.efile.mef.returns import ReturnWriter
from etdgui.efile.mef.schema_packages import HOW_TO_GET
from etdgui.efile.mef.validation import Schemas
from etdgui.efile.packages import Package
from etdgui.efile.writing import Admission, Job, Numbers, Packed, PackedFiling, ReadyFiling, Writer
from etdgui.model import remedies
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.fields import Field
from etdgui.model.findings import Finding, error
from etdgui.model.kinds import Flag
from etdgui.model.office import Office
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import tracked

ONLINE_EFINS = ("10", "21", "32", "44", "53")

_FRAME = ("IRSSubmissionManifest", "IFATransmissionHeader", "TransmissionManifest")
_ON_PAPER = "Until then, print the forms and mail them."


def header_values(edition: Edition, office: Office, version: str, now: datetime) -> dict[str, Any]:
    """What an XML map may use besides the filing's values."""
    return {
        "version": version,
        "timestamp": timestamp(now),
        "return_year": edition.year,
        "tax_period_begin": f"{edition.year}-01-01",
        "tax_period_end": f"{edition.year}-12-31",
        "software_id": office.efile.software_id_for(edition.key),
        "efin": office.efile.efin,
        "etin": office.efile.etin,
        "originator_type": "OnlineFiler" if office.efile.online else "ERO",
        "intermediate_provider": office.efile.intermediate_provider,
        "firm_name": office.firm.name,
        "firm_ein": office.firm.ein,
        "firm_phone": office.firm.phone,
        "preparer_name": office.preparer.name,
        "preparer_ptin": office.preparer.ptin,
    }


def attachment_values(names: Collection[str]) -> dict[str, Any]:
    """What an XML map may use of a filing's PDFs."""
    return {
        "pdfs": [(name.removesuffix(".pdf").replace("-", " "), name) for name in names],
        "pdf_count": len(names),
        "pdf_ids": " ".join([f"BinaryAttachment-{number + 1}" for number in range(len(names))]),
    }


_NO_ATTACHMENTS = attachment_values(())


@dataclass(frozen=True)
class _Plan:
    """How one edition's returns are written and validated."""

    edition: Edition
    xml_map: XmlMap
    returns: ReturnWriter
    manifests: envelopes.ManifestWriter
    schemas: Schemas
    package: Package | None

    def write(self, ready: ReadyFiling) -> bytes:
        pdfs = attachment_values(ready.attachments) if ready.attachments else _NO_ATTACHMENTS
        return self.returns.write(ready.values | pdfs)

    def findings(self, xml: bytes) -> list[Finding]:
        root, year = parse(xml, "The return"), self.edition.year
        if self.package:
            faults = self.schemas.faults(self.package, root, year)
        else:
            faults = self.schemas.faults_within(root, year)[0]
        return [fault_finding(fault, self.xml_map, self.edition) for fault in faults]

    @property
    def note(self) -> str:
        label, package = self.edition.label, self.package
        if package and package.serves(self.edition.year):
            note = f"{label} is validated against the office's schema package {package.version}."
            if lacking := [name for name in _FRAME if not self.schemas.for_element(name, package.year)]:
                return f"{note} It has no schema for {' and '.join(lacking)}, so that was not checked."
            return note
        provisional = f"The XML of {label} is provisional until the office's schema package has validated it."
        if package is None:
            return provisional
        return f"{provisional} It is written and validated as {package.version}, which is for practice only."


def _plans(job: Job, filings: Sequence[ReadyFiling]) -> dict[Edition, _Plan]:
    packages, plans = Schemas(job.packages), {}
    for edition in dict.fromkeys(ready.edition for ready in filings):
        package = packages.for_return(edition.form, edition.year)
        if job.office.mode == "production" and not (package and package.serves(edition.year)):
            other = (
                f" {package.version} is for another year, and can be used only for practice."
                if package
                else ""
            )
            raise EtdError(
                f"Production mode cannot create a MeF file for {edition.label} without the IRS's schema package for "
                f"that form and tax year.{other} {HOW_TO_GET} {_ON_PAPER}",
                remedies.ADD_SCHEMAS,
                remedies.PRINT,
            )
        version = package.version if package else edition.facts["schema_version"]
        header = header_values(edition, job.office, version, job.now)
        xml_map = map_of(edition, job.own_maps.get(edition))
        writers = ReturnWriter(xml_map, header), envelopes.ManifestWriter(edition)
        plans[edition] = _Plan(edition, xml_map, *writers, packages, package)
    return plans


def _require_identifiers(office: Office, editions: set[Edition], zips_alone: bool) -> None:
    if office.way == "self":
        raise EtdError(
            "A MeF file needs an e-file provider's EFIN. Pay online, print and mail the form, "
            "or take it to a tax office.",
            remedies.PRINT,
        )
    efile = office.efile
    software_id = all(efile.software_id_for(edition.key) for edition in editions)
    if not editions:
        software_id = bool(efile.software_id or efile.software_ids)
    needed = {"EFIN": efile.efin, "software ID": software_id, "ETIN": efile.etin or zips_alone}
    if lacking := [name for name, value in needed.items() if not value]:
        raise EtdError(
            f"A MeF file needs the office's {', '.join(lacking)}, and the IRS's schema package. Add what is "
            f"missing to the office's details. {_ON_PAPER}",
            remedies.SET_UP_OFFICE,
            remedies.PRINT,
        )
    if office.route != "efile":
        raise EtdError(
            "This office does not file directly, so it cannot create a MeF file. To change that, choose "
            "Directly in the office's details."
        )


def _originator_fault(office: Office) -> str:
    if office.efile.efin.startswith(ONLINE_EFINS) == office.efile.online:
        return ""
    rule = "R0000-119" if office.efile.online else "R0000-118"
    return (
        f"{rule}: an EFIN that begins with {', '.join(ONLINE_EFINS)} is for online filing, and no other is. "
        "In the office's details, check the EFIN and whether taxpayers sign online."
    )


def _require_valid(schemas: Schemas, xml: bytes, what: str, year: int) -> None:
    """Refuse a manifest or an envelope that the office's schemas do not accept."""
    if schemas.packages and (faults := schemas.faults_within(parse(xml, what), year)[0]):
        raise EtdError(
            f"{what} fails validation ({SCHEMA_RULE}), so nothing was written. {faults[0].message} "
            "Check the office's details, and that the schema package is the current one."
        )


def _submission_ids(job: Job, count: int, numbers: Numbers) -> list[str]:
    """Random IDs that have never been used."""
    ids: set[str] = set()
    while len(ids) < count:
        drawn = set(envelopes.new_ids(job.office.efile.efin, job.now, count - len(ids)))
        ids |= drawn - numbers.used(list(drawn))
    return sorted(ids)


def _documents(plan: _Plan, ready: ReadyFiling, submission_id: str) -> tuple[bytes, bytes]:
    """The manifest and the return."""
    edition, xml = plan.edition, plan.write(ready)
    if plan.schemas.packages and plan.findings(xml):
        raise EtdError(
            "The office's schemas or XML map changed while the files were being created. Try again."
        )
    tin = ready.values[edition.definition.key[0]]
    manifest = plan.manifests.write(submission_id, tin)
    _require_valid(plan.schemas, manifest, "The submission manifest", edition.year)
    return manifest, xml


def _submissions(
    plans: Mapping[Edition, _Plan], numbered: Sequence[tuple[ReadyFiling, str]], now: datetime
) -> list[PackedFiling]:
    """Writing all and then zipping all is quicker than taking turns."""
    documents = [_documents(plans[ready.edition], ready, id) for ready, id in numbered]
    return [
        PackedFiling(ready.filing.id, id, envelopes.submission_zip(*both, ready.attachments, now))
        for (ready, id), both in zip(numbered, documents, strict=True)
    ]


def transmission(
    office: Office,
    schemas: Schemas,
    year: int,
    zips: Sequence[tuple[str, bytes]],
    postmark: datetime,
    now: datetime,
) -> tuple[str, bytes]:
    """The message ID and bytes of a transmission file, from each submission's ID and ZIP."""
    [message_id] = envelopes.new_ids(office.efile.etin, now, 1)
    envelope = envelopes.envelope(message_id, [name for name, _ in zips], postmark, now)
    _require_valid(schemas, envelope, "The envelope", year)
    return message_id, envelopes.transmission_file(envelope, zips, now, office.mode)


def _packed(office: Office, plan: _Plan, entries: list[PackedFiling], now: datetime) -> Packed:
    zips = [(entry.reference, entry.content) for entry in entries]
    message_id, content = transmission(office, plan.schemas, plan.edition.year, zips, now, now)
    return Packed(f"{message_id}.mime", content, entries, message_id)


class MefWriter(Writer):
    options = (
        Field(
            "zips",
            "Submission ZIPs only, for a transmitter",
            Flag(),
            help="One ZIP file for each filing, and no transmission file. It needs no ETIN.",
        ),
    )
    writes_xml = True
    next_step = (
        "This program does not transmit. Upload each .mime file in the IRS's Internet "
        "Filing Application (IFA), or give the files to your transmitter. Then mark them as sent, and load "
        "the acknowledgments."
    )

    def admit(self, job: Job, ready: Sequence[ReadyFiling]) -> Admission:
        _require_identifiers(job.office, {each.edition for each in ready}, bool(job.options["zips"]))
        ready = [each for each in ready if not each.verdict.paper_only]
        plans = _plans(job, ready)
        admission = Admission(notes=[plan.note for plan in plans.values()])
        if fault := _originator_fault(job.office):
            if job.office.mode == "production":
                raise EtdError(fault)
            admission.notes.append(fault)
        for each in tracked(ready, "Validating", job.progress):
            plan = plans[each.edition]
            if not all(each.attachments.values()):
                message = "This names a PDF that was never attached. Attach it, or remove its name."
                admission.held[each.filing.id] = [error("X0000-024", "attachments", message)]
            elif plan.schemas.packages and (findings := plan.findings(plan.write(each))):
                admission.held[each.filing.id] = findings
        return admission

    def pack(self, job: Job, admitted: Sequence[ReadyFiling], numbers: Numbers) -> list[Packed]:
        plans, ids = _plans(job, admitted), _submission_ids(job, len(admitted), numbers)
        parts = chunks(list(zip(admitted, ids, strict=True)), "Packing", job.progress, 50)
        entries = [entry for part in parts for entry in _submissions(plans, part, job.now)]
        if job.options["zips"]:
            return [Packed(f"{entry.reference}.zip", entry.content, [entry]) for entry in entries]
        files = chunks(entries, "Making the files", job.progress, envelopes.MOST_SUBMISSIONS)
        return [_packed(job.office, plans[admitted[0].edition], list(some), job.now) for some in files]
