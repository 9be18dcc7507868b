"""Numbering ready filings and packing them into ETD transmissions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from etdgui.efile.etd import framing
from etdgui.efile.etd.codes import explain
from etdgui.efile.etd.layouts import MOST_DOCUMENTS, YEAR
from etdgui.efile.writing import (
    Admission,
    Job,
    Numbers,
    Packed,
    PackedFiling,
    ReadyFiling,
    Writer,
    take_dcns,
    take_transmission_number,
)
from etdgui.formats.records import Misfit
from etdgui.model.errors import EtdError
from etdgui.model.fields import Field
from etdgui.model.findings import Finding, error
from etdgui.model.kinds import Flag
from etdgui.model.kinds.dates import long_date
from etdgui.model.office import Office
from etdgui.model.people.addresses import irs_street, irs_text
from etdgui.model.runtime.progress import tracked
from etdgui.model.status import counting_submission
from etdgui.model.version import __version__
from etdgui.model.wording import some_of

_USE_CODE = "00"  # two digits after the ETIN that are the transmitter's own
_ZONES = {-5: "E", -6: "C", -7: "M", -8: "P", -9: "A", -10: "H"}  # by standard time's hours from Greenwich
# What the IRS holds against its own records, by the code for a mismatch.
_MATCHED = {
    "0315": ("ssn", "last_name", "name_control"),
    "0316": ("spouse_ssn", "spouse_last_name", "spouse_name_control"),
    "0679": ("prior_year_agi", "pin_method"),
    "0680": ("spouse_prior_year_agi", "pin_method"),
}
_FORM_56_LENGTH = (
    "Form 56 is written with 1679 bytes, which is what its fields add up to. The specification declares 1678. "
    "The variable format avoids the question."
)


def _transmitter(office: Office) -> dict[str, Any]:
    """What TRANA and TRANB say of the office, whichever the day."""
    firm, efile = office.firm, office.efile
    needed = {
        "the firm's EIN": firm.ein,
        "the EFIN": efile.efin,
        "the ETIN": efile.etin,
        "the software ID": efile.software_id,
        "the processing site": efile.processing_site,
    }
    if lacking := [label for label, value in needed.items() if not value]:
        raise EtdError(f"An ETD file needs {', '.join(lacking)}. Add that to the office's details.")
    texts = {
        "name": irs_text(firm.name),
        "street": irs_street(firm.street),
        "place": irs_text(f"{firm.city} {firm.state} {firm.zip[:9]}"),
    }
    for label, text in zip(("name", "street", "city, state and ZIP code"), texts.values(), strict=True):
        if not 0 < len(text) <= 35:
            raise EtdError(
                f"An ETD file holds 35 characters of the firm's {label}, but yours has {len(text)}. "
                "Change that in the office's details."
            )
    return texts | {
        "ein": firm.ein,
        "phone": firm.phone,
        "transmitter_type": "Preparer's Agent" if efile.online else "Preparer",
        "site": efile.processing_site,
        "etin": efile.etin + _USE_CODE,
        "efin": efile.efin,
        "mode": "T" if office.mode == "test" else "P",
        "transmission_type": "N" if efile.online else "D",
    }


def _postmark(now: datetime) -> dict[str, str]:
    """In the office's time where the IRS has a letter for its zone, and otherwise in Greenwich time."""
    standard = ((now.utcoffset() or timedelta()) - (now.dst() or timedelta())) / timedelta(hours=1)
    zone = _ZONES.get(int(standard)) if standard.is_integer() else None
    when = now if zone else now.astimezone(UTC)
    return {"postmark_date": f"{when:%Y%m%d}", "postmark_time": f"{when:%H%M}", "postmark_zone": zone or "G"}


def _summary(office: Office, now: datetime) -> dict[str, str]:
    return {
        "name": irs_text(office.firm.name),
        "efin": office.efile.efin,
        "provider": office.efile.intermediate_provider,
        "software_id": office.efile.software_id,
        "software_version": __version__.upper(),
    } | (_postmark(now) if office.efile.postmarks else {})


def _transmissions(filings: Sequence[ReadyFiling]) -> Iterator[list[ReadyFiling]]:
    """A transmission holds 9,999 documents, and one form of a kind for each taxpayer (reject code 0045)."""
    rounds: dict[int, list[ReadyFiling]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for ready in filings:
        key = (ready.filing.form, ready.values["ssn"])
        rounds.setdefault(seen[key], []).append(ready)
        seen[key] += 1
    for members in rounds.values():
        for start in range(0, len(members), MOST_DOCUMENTS):
            yield members[start : start + MOST_DOCUMENTS]


def _clock_findings(ready: ReadyFiling) -> list[Finding]:
    """The IRS goes by the file's own dates, wherever the taxpayer lives."""
    context, values = ready.context, ready.values
    if context.office.efile.postmarks and _postmark(context.now)["postmark_date"][:4] != str(YEAR + 1):
        message = f"An electronic postmark must be dated in {YEAR + 1}. Move the practice date."
        return [error("0490", "date", message, "clock")]
    if values["last_day"] and values["due"] < values["last_day"] < context.today:
        code = ready.edition.agency_code("date", "late-abroad" if values["due_abroad"] else "late", True)
        message = f"A corrected form had to reach the IRS by {long_date(values['last_day'])}."
        return [error(code, "date", message, "clock")]
    return []


def _repeats_rejection(ready: ReadyFiling, code: str) -> bool:
    """Whether what the IRS's records did not match is the same as it was."""
    submission, signatures = counting_submission(ready.filing), ready.filing.signatures
    if submission is None or all(finding.code != code for finding in submission.findings):
        return False
    earlier = next((each.entries for each in signatures if each.id == submission.signature_id), {})
    latest = ready.filing.signature
    before, now = submission.snapshot | earlier, {**ready.sent_facts, **(latest.entries if latest else {})}
    return all(before.get(name) == now.get(name) for name in _MATCHED[code])


def _unchanged_rejections(ready: Sequence[ReadyFiling]) -> Iterator[str]:
    again = [each for each in ready if each.filing.submissions]
    for code in _MATCHED:
        if clients := [each.filing.client_id for each in again if _repeats_rejection(each, code)]:
            yield f"{some_of(clients)}: what the IRS rejected with code {code} is unchanged. {explain(code)}"


def _entry(ready: ReadyFiling, sequence: str, dcn: str, summary: dict[str, str], fixed: bool) -> PackedFiling:
    filing, values = ready.filing, ready.values
    identity = {"form": filing.form, "id_ssn": values["ssn"], "period": f"{filing.year}12"}
    tax_types = {"income": f"{filing.form}E", "gift": "0709P", "spouse-gift": "0709S"}
    payments = [(tax_types[each.tax], each.amount) for each in ready.outcome.debits if not each.monthly]
    try:
        text = framing.document(
            {**values, **identity, "payments": payments, "sequence": sequence, "dcn": dcn},
            summary,
            fixed=fixed,
        )
    except Misfit as problem:
        raise EtdError(
            f"{filing.client_id} cannot go into an ETD file, so none was written. {problem}"
        ) from None
    return PackedFiling(filing.id, dcn, text.encode("ascii"), sequence)


class EtdWriter(Writer):
    options = (
        Field(
            "fixed",
            "Fixed-length records",
            Flag(),
            help="Every field at its full width. Without this, the file has the shorter variable format.",
        ),
    )
    next_step = "Send the file to your transmitter, record that you sent it, and load the acknowledgment."

    def admit(self, job: Job, ready: Sequence[ReadyFiling]) -> Admission:
        if ready:
            _transmitter(job.office)
        held = {each.filing.id: findings for each in ready if (findings := _clock_findings(each))}
        notes = [*_unchanged_rejections(ready)]
        if job.options["fixed"] and any(each.filing.form == "56" for each in ready):
            notes.append(_FORM_56_LENGTH)
        return Admission(held, notes=notes)

    def pack(self, job: Job, admitted: Sequence[ReadyFiling], numbers: Numbers) -> list[Packed]:
        now = job.now
        fixed, summary = bool(job.options["fixed"]), _summary(job.office, now)
        day = {"date": now.date(), "julian_day": f"{now:%j}", "record_type": "F" if fixed else "V"}
        transmitter: dict[str, Any] = _transmitter(job.office) | day
        of_day = transmitter["etin"] + transmitter["julian_day"]
        files = []
        for members in _transmissions(admitted):
            number = f"{take_transmission_number(numbers, 'etd', job.office.efile.etin, now.date()):02}"
            dcns = take_dcns(numbers, transmitter["efin"], YEAR, len(members))
            entries = [
                _entry(each, f"{of_day}{number}{index + 1:04}", dcns[index], summary, fixed)
                for index, each in enumerate(tracked(members, "Writing", job.progress, 200))
            ]
            documents = [entry.content for entry in entries]
            content = framing.transmission(transmitter | {"transmission_number": number}, documents)
            name = f"ETD-{'TEST-' if job.office.mode == 'test' else ''}{now:%Y%m%d}-{number}.txt"
            files.append(Packed(name, content, entries, of_day + number))
        return files
