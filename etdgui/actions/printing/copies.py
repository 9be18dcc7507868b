"""A filing on its form: the agency's copy, the client's, and the voucher that goes with a check."""

from collections.abc import Iterator

from etdgui.actions.desk import Desk
from etdgui.actions.filings import signing_texts
from etdgui.actions.filings.standing import Standing
from etdgui.actions.payments.book import describe
from etdgui.actions.printing import authorizations, notes
from etdgui.actions.printing.texts import Texts
from etdgui.formats.pdf.layout import Layout
from etdgui.formats.pdf.report import Report
from etdgui.formats.pdf.shapes import Page
from etdgui.model.filing import LOCKED
from etdgui.model.kinds.dates import long_date
from etdgui.model.ledger import Money
from etdgui.taxforms.catalog import forms


def _add_payment(report: Report, standing: Standing, money: Money) -> None:
    for each in money.elsewhere:
        report.paragraph(f"Our records already show {describe(each)}. Do not pay it again.", bold=True)
    how = f"by check or online. {notes.how_to_write_the_check(standing)}"
    debit = sum(each.amount for each in money.debits if each.kind != "estimate" and not each.monthly)
    if debit and any(each.stands for each in money.debits):
        report.paragraph(
            f"A debit of ${debit:,} has been submitted and may be withdrawn from your account. Do not pay it again."
        )
    elif debit:
        left = standing.outcome.paying - sum(each.amount for each in money.elsewhere)
        if left > 0:
            report.paragraph(
                "A mailed form does not authorize a direct debit. "
                f"If you mail the form instead of e-filing it, pay ${left:,} {how}"
            )
    elif money.to_pay:
        report.paragraph(f"Pay ${money.to_pay:,} {how}")


def _add_mailing(report: Report, desk: Desk, standing: Standing, money: Money) -> None:
    outcome, due = standing.outcome, standing.outcome.dates.due
    if not outcome.mail_to:
        return
    if standing.status in LOCKED:
        notes.add_address(
            report, desk, standing, "This mailing address is for reference only. Do not send the form again."
        )
        return
    by = f", postmarked by {long_date(due)}" if due else ""
    notes.add_address(report, desk, standing, f"To file on paper, mail it to this address{by}:")
    if standing.paper_warning:
        report.paragraph(standing.paper_warning, small=True)
    _add_payment(report, standing, money)


def _add_paper_advice(report: Report, standing: Standing, layout: Layout) -> None:
    """An employer takes a signature that was made on screen. An agency wants ink on paper."""
    shown = standing.verdict.signed and any(box.value.endswith(":signed") for box in layout.boxes)
    if standing.edition.traits.signed_on_paper and (standing.outcome.mail_to or not shown):
        report.paragraph(f"A paper form must be signed. {notes.who_signs(standing)}", bold=True)
    if not layout.leaves[0].backdrop:
        report.paragraph(notes.substitute_risk(standing.edition), small=True)


def _at_a_glance(standing: Standing) -> Iterator[tuple[str, str]]:
    values, dates, submission = standing.values, standing.outcome.dates, standing.submission
    yield "Client", standing.filing.client_id
    if standing.verdict.signed and values["signature_date"]:
        yield "Signature dated", long_date(values["signature_date"])
    if submission and submission.state != "rejected":
        yield "Reference", submission.reference
    if standing.edition.is_extension and dates.due:
        yield "This form is due", long_date(dates.due)
    if standing.edition.traits.voucher and dates.extended_to:
        yield "The return is then due", long_date(dates.extended_to)


def _add_summary(report: Report, standing: Standing, texts: Texts) -> None:
    edition = standing.edition
    name = texts.scrubbed(standing.outcome.taxpayer.name or "a new client")
    report.heading(f"For your records: {edition.label} for {name}")
    progress = texts.scrubbed(notes.progress_sentence(standing))
    report.paragraph(f"{progress} {notes.NOT_TO_PAY}" if edition.is_extension else progress)
    report.facts(_at_a_glance(standing))
    for block in signing_texts.consent(standing):
        report.paragraph(f"{block.title}. {block.text}", small=True)


def _add_worksheet(report: Report, standing: Standing, texts: Texts) -> None:
    """New York's worksheet stays with the filer."""
    for section in standing.edition.definition.sections:
        if section.key == "worksheet":
            rows = [(each.line, each.label, texts(each.name)) for each in section.fields if each.line]
            report.table(("Line", section.title, "Amount"), rows, right={2})


def copy_pages(desk: Desk, standing: Standing, layout: Layout, money: Money, *, masked: bool) -> list[Page]:
    texts = Texts(standing, masked=masked)
    filled = layout.filled(texts)
    report = notes.new_notes()
    _add_summary(report, standing, texts)
    if not (masked or standing.locked or standing.edition.retired):
        _add_paper_advice(report, standing, layout)
    if masked and standing.status == "unsigned" and standing.trip:
        report.paragraph(authorizations.please_sign(standing), bold=True)
    else:
        _add_mailing(report, desk, standing, money)
    _add_worksheet(report, standing, texts)
    notes.add_rest(report, texts.rest(standing.edition.signing_fields), filled.cramped)
    if not (standing.edition.retired or standing.edition.traits.voucher):
        filled = filled._replace(free=(0, 0))  # the whole sheet is handed in
    return notes.assembled(filled, report, notes.marks(standing, *([notes.CLIENT_COPY] if masked else [])))


def form_pages(standing: Standing, layout: Layout, *, masked: bool = False) -> list[Page]:
    """The form without the notes of a copy, for a packet or a mailing whose own pages say what to do."""
    texts = Texts(standing, masked=masked)
    filled = layout.filled(texts)
    report = notes.new_notes()
    _add_worksheet(report, standing, texts)
    notes.add_rest(report, (), filled.cramped)
    if not standing.edition.traits.voucher:
        filled = filled._replace(free=(0, 0))
    return notes.assembled(filled, report, notes.marks(standing, *([notes.CLIENT_COPY] if masked else [])))


def no_voucher(standing: Standing, money: Money) -> str:
    """Why a filing gets no voucher; nothing if it gets one."""
    if not standing.edition.traits.voucher or standing.edition.retired:
        numbers = " or ".join(form.number for form in forms().values() if form.voucher)
        return f"only a current Form {numbers} serves as a voucher"
    if any(each.kind != "estimate" for each in money.debits):
        return "it is paid by direct debit, so a check would pay twice"
    if standing.status == "not-needed":
        return "no form is needed"
    if money.elsewhere and not money.to_pay:
        return f"our records show {describe(money.elsewhere[0])}, so a check would pay twice"
    return "" if money.to_pay else "no payment goes with it"


def voucher_pages(desk: Desk, standing: Standing, layout: Layout, money: Money) -> list[Page]:
    """The form itself is the voucher, even after it was e-filed."""
    outcome, due = standing.outcome, standing.outcome.dates.due
    assert due  # a voucher goes with an extension
    filled = layout.filled(Texts(standing))
    report = notes.new_notes()
    report.heading(f"Payment voucher for {outcome.taxpayer.name}: ${money.to_pay:,}")
    if money.elsewhere:
        paid = "; ".join(map(describe, money.elsewhere))
        report.paragraph(
            f"The form shows ${outcome.paying:,}. Our records show {paid}, so pay only the rest."
        )
    report.bullets(
        (
            f"Write a check or money order for ${money.to_pay:,}. {notes.how_to_write_the_check(standing)}",
            "Cut the voucher off at the dashed line, and put it in the envelope with the check.",
            f"Mail it by {long_date(due)}. Certified mail gives you proof of the mailing date.",
        ),
        numbered=True,
    )
    notes.add_address(report, desk, standing, "Mail to:")
    report.paragraph(
        "If you have already paid this amount by mail or online, do not send this voucher.", bold=True
    )
    notes.add_rest(report, (), filled.cramped)
    return notes.assembled(filled, report, notes.marks(standing))
