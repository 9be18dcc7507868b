"""A filing on its form: the agency's copy, the client's, and the voucher that goes with a check."""

from etdgui.actions.desk import Desk
from etdgui.actions.printing import notes
from etdgui.actions.printing.texts import Texts
from etdgui.actions.standing import Standing
from etdgui.formats.pdf.layout import Layout
from etdgui.formats.pdf.report import Report
from etdgui.formats.pdf.shapes import Page
from etdgui.model.filing import LOCKED
from etdgui.model.kinds.dates import long_date


def pays_by_check(standing: Standing) -> bool:
    """Whether a payment is meant that no debit draws."""
    return bool(standing.values["paying"]) and not standing.values["debit"]


def _add_mailing(report: Report, desk: Desk, standing: Standing) -> None:
    values = standing.values
    if not values["mail_to"]:
        return
    if standing.status in LOCKED:
        notes.add_address(
            report, desk, standing, "For the record, the address for paper. Do not send it again."
        )
        return
    by = f", postmarked by {long_date(values['due'])}" if values["due"] else ""
    notes.add_address(report, desk, standing, f"To file on paper, mail it to this address{by}:")
    if values["paying"]:
        no_debit = (
            "A mailed form draws no debit. " if values["has_bank"] and standing.edition.is_extension else ""
        )
        report.paragraph(
            f"{no_debit}To pay ${values['paying']:,} by mail: {notes.how_to_write_the_check(standing)}"
        )


def _add_summary(report: Report, standing: Standing, texts: Texts) -> None:
    values, edition = standing.values, standing.edition
    report.heading(f"{edition.label} for {texts.scrubbed(values['display_name'] or 'a new client')}")
    sentences = [texts.scrubbed(notes.progress_sentence(standing))]
    if standing.verdict.signed and values["signature_date"]:
        sentences.append(f"Its electronic signature is dated {long_date(values['signature_date'])}.")
    if edition.is_extension:
        sentences.append("An extension of time to file is not an extension of time to pay.")
    report.paragraph(" ".join(sentences))
    report.paragraph(
        f"Client {standing.filing.client_id}. Keep this part; it is no part of the form.", small=True
    )


def copy_pages(desk: Desk, standing: Standing, layout: Layout, *, masked: bool) -> list[Page]:
    texts = Texts(standing, masked=masked)
    pages, cramped = layout.filled(texts)
    report = notes.new_notes()
    _add_summary(report, standing, texts)
    _add_mailing(report, desk, standing)
    notes.add_rest(report, texts.rest(standing.edition.signing_fields), cramped)
    return notes.assembled(layout, pages, report, notes.marks(standing, *[notes.CLIENT_COPY] * masked))


def no_voucher(standing: Standing) -> str:
    """Why a filing gets no voucher; nothing if it gets one."""
    if standing.edition.form not in ("4868", "it370") or standing.edition.retired:
        return "only a current Form 4868 or IT-370 serves as a voucher"
    if standing.values["debit"] and standing.values["paying"]:
        return "it pays by debit, and a check would pay twice"
    if standing.status == "not-needed":
        return "no form is needed"
    return "" if pays_by_check(standing) else "nothing is paid with it"


def voucher_pages(desk: Desk, standing: Standing, layout: Layout) -> list[Page]:
    """The form itself is the voucher, also after it was e-filed."""
    values = standing.values
    pages, cramped = layout.filled(Texts(standing))
    report = notes.new_notes()
    report.heading(f"Payment voucher for {values['display_name']}: ${values['paying']:,}")
    report.bullets(
        (
            f"Write a check or money order for ${values['paying']:,}. {notes.how_to_write_the_check(standing)}",
            "Cut the voucher off at the dashed line, and put it in the envelope with the check.",
            f"Mail it by {long_date(values['due'])}. Certified mail gives proof of the day.",
        ),
        numbered=True,
    )
    notes.add_address(report, desk, standing, "Mail to:")
    report.paragraph(
        "If this amount has been paid already, by mail or on line, do not send this voucher.", bold=True
    )
    notes.add_rest(report, (), cramped)
    return notes.assembled(layout, pages, report, notes.marks(standing))
