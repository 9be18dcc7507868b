"""Choosing a quarter's certificates, and writing their records."""

from collections.abc import Sequence
from functools import partial

from etdgui.efile.qwftax import media
from etdgui.efile.qwftax.shipment import OPTIONS, Shipment, shipment
from etdgui.efile.writing import Admission, Job, Numbers, Packed, PackedFiling, ReadyFiling, Writer
from etdgui.model.errors import EtdError
from etdgui.model.fields import Values
from etdgui.model.kinds.dates import long_date
from etdgui.model.status import counting_submission
from etdgui.taxforms.irs.fw4.reporting import Quarter

_FIRST_QUARTER = Quarter(1998, 2)


def record(values: Values, tcc: str) -> str:
    return media.LAYOUT.render(
        {name: values.get(name) or "" for name in media.LAYOUT.by_field}
        | {
            "exempt_code": "E" if values["exempt"] else "",
            "sent_allowances": str(values["sent_allowances"]),
            "additional_cents": str(values["additional_cents"]),
            "tcc": tcc,
            "form_date": values["form_date"].isoformat().replace("-", ""),
        }
    )


def _why_not(ready: ReadyFiling, wanted: Shipment) -> str:
    values, submission = ready.values, counting_submission(ready.filing)
    if values["route"] != "file":
        return str(values["reporting"])
    if values["quarter"] not in (None, wanted.quarter):
        return f"It belongs to {values['quarter']}."
    returned = submission is not None and submission.state == "rejected"
    if returned and wanted.submission != "replacement":
        return "The IRS returned its file, so it goes in a replacement file."
    if wanted.submission == "replacement" and not returned:
        return "It was not in a file that the IRS returned, so it goes in an original file."
    return ""


def _notes(job: Job, wanted: Shipment, taken: int, on_paper: int) -> list[str]:
    quarter = wanted.quarter
    notes = [f"The report for {quarter} is due on {long_date(quarter.due)}."]
    if taken and quarter < _FIRST_QUARTER:
        notes.append(f"This record format applies from {_FIRST_QUARTER} on.")
    if taken and job.now.date() <= quarter.end:
        notes.append("The quarter has not ended. Create another file for certificates that come later.")
    if wanted.submission == "replacement" and not taken:
        notes.append("Record first that the IRS returned the file.")
    if on_paper:
        notes.append(
            f"On paper, with the cover letter: {on_paper}. Record each as mailed once it is in the mail."
        )
    return notes


def _letters(job: Job, on_paper: Sequence[ReadyFiling], quarter: Quarter) -> Packed:
    from etdgui.efile.qwftax import transmittals  # it loads reportlab

    name = f"W-4-cover-letter-{quarter.year}-Q{quarter.number}.pdf"
    return Packed(
        name,
        transmittals.cover_letter(
            job.office, [each.values for each in on_paper], on_paper[0].context.today
        ).pdf(),
    )


class QwftaxWriter(Writer):
    options = OPTIONS
    fixed_names = True
    next_step = (
        "This program sends nothing. Copy the transmittal's facts to Form 6466, sign it, and send it the same day "
        "as the file. Then mark the file as sent."
    )

    def admit(self, job: Job, ready: Sequence[ReadyFiling]) -> Admission:
        wanted = shipment(job.options, job.edition, job.office.mode)
        if not job.office.efile.tcc:
            raise EtdError(
                "A W-4 file needs a transmitter control code (Form 4419). Add it to the office's details."
            )
        admission = Admission()
        admission.passed_over = {each.filing.id: why for each in ready if (why := _why_not(each, wanted))}
        on_paper = [
            each
            for each in ready
            if each.values["route"] == "paper" and each.values["quarter"] in (None, wanted.quarter)
        ]
        admission.notes = _notes(job, wanted, len(ready) - len(admission.passed_over), len(on_paper))
        if on_paper:
            admission.enclosures.append(partial(_letters, job, on_paper, wanted.quarter))
        return admission

    def pack(self, job: Job, admitted: Sequence[ReadyFiling], numbers: Numbers) -> list[Packed]:
        from etdgui.efile.qwftax import transmittals  # it loads reportlab

        wanted, tcc = shipment(job.options, job.edition, job.office.mode), job.office.efile.tcc
        ordered = sorted(admitted, key=lambda each: (each.values["employer_ein"], each.filing.client_id))
        entries = [
            PackedFiling(each.filing.id, "", media.encode(record(each.values, tcc), ebcdic=wanted.ebcdic))
            for each in ordered
        ]
        files = [
            Packed(
                name,
                media.join([entry.content for entry in entries[part]], wanted.block, ebcdic=wanted.ebcdic),
                entries[part],
            )
            for name, part in media.volumes(len(entries), wanted.medium)
        ]
        return [
            *files,
            Packed("W-4-transmittal.pdf", transmittals.transmittal(job.office, wanted, ordered, files).pdf()),
            Packed("W-4-media-label.pdf", transmittals.labels(job.office, wanted, files).pdf()),
        ]
