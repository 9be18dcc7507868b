"""The documents that a filing can be printed as, and which of them apply to it."""

from etdgui.actions.desk import Desk
from etdgui.actions.filings import tokens
from etdgui.actions.filings.standing import Standing
from etdgui.actions.printing import authorizations, copies, letters
from etdgui.actions.printing.stationery import Stationery
from etdgui.actions.printing.workpaper import workpaper_pages
from etdgui.efile.qwftax.transmittals import cover_letter
from etdgui.formats.pdf.shapes import Page
from etdgui.formats.pdf.writer import write
from etdgui.model.errors import EtdError
from etdgui.model.jurat import Jurat

WHATS = {
    "copy": "Copy of the form",
    "client": "Client copy, with numbers masked",
    "authorization": "Authorization to sign",
    "jurat": "Jurat to sign",
    "letter": "Letter to the client",
    "voucher": "Payment voucher",
    "workpaper": "Workpaper of the estimate",
    "cover": "Cover letter to the IRS, for a W-4 on paper",
}


def why_not(standing: Standing, what: str, stationery: Stationery | None = None) -> str:
    """Why a document does not apply to a filing; nothing if it does.

    Without `stationery` it knows only of the filing's own payments.
    """
    jurat = standing.verdict.jurat
    if what not in WHATS:
        raise EtdError(f"There is no document {what!r}. Choose one of: {', '.join(WHATS)}.")
    if what == "authorization" and not (jurat and jurat.authorization):
        return "it does not need an authorization"
    if what == "workpaper" and not standing.filing.worksheet:
        return "its tax was not estimated with the worksheet"
    if what == "jurat" and not jurat:
        return "it does not need a signature"
    if what == "cover" and standing.values.get("route") != "paper":
        return "only a Form W-4 that is reported on paper has a cover letter"
    if what != "voucher":
        return ""
    money = stationery.payments.of(standing) if stationery else standing.money()
    return copies.no_voucher(standing, money)


def _authorization(desk: Desk, standing: Standing, jurat: Jurat, stationery: Stationery) -> list[Page]:
    """Each page carries the token of its facts. A filing that is not stored has none to be found by."""
    if jurat.authorization == "jurat":
        made = authorizations.jurat_pages(standing, jurat)
    else:
        made = authorizations.authorization_pages(standing, stationery.authorization(standing.edition, jurat))
    if standing.filing.version:
        token = tokens.issue(desk, standing)
        for page in made:
            page.code = token
    return made


def pages(
    desk: Desk, standing: Standing, what: str = "copy", stationery: Stationery | None = None
) -> list[Page]:
    stationery = stationery or Stationery(desk)
    if why := why_not(standing, what, stationery):
        raise EtdError(f"{standing.filing.client_id} has no {WHATS[what].lower()}: {why}.")
    edition, jurat = standing.edition, standing.verdict.jurat
    if what == "cover":
        return cover_letter(desk.office, [standing.values], standing.context.today).pages()
    if what == "workpaper":
        return workpaper_pages(standing)
    if what == "letter":
        return letters.letter_pages(desk, standing, stationery.template, stationery.payments.of(standing))
    if jurat and what == "jurat":
        return authorizations.jurat_pages(standing, jurat)
    if jurat and what == "authorization":
        return _authorization(desk, standing, jurat, stationery)
    if what == "voucher":
        return copies.voucher_pages(
            desk, standing, stationery.form(edition), stationery.payments.of(standing)
        )
    money = stationery.payments.of(standing)
    return copies.copy_pages(desk, standing, stationery.form(edition), money, masked=what == "client")


def render(desk: Desk, standing: Standing, what: str = "copy") -> bytes:
    """One document as a PDF, for a preview. The filing need not be stored, and nothing is logged."""
    return write(pages(desk, standing, what), f"{standing.edition.label}: {WHATS[what]}")
