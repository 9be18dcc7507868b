"""What is done with Forms W-4 alone: another certificate for an employer, and a file that the IRS returned."""

from collections.abc import Sequence
from datetime import date, datetime, time

from etdgui.actions import filings
from etdgui.actions.delivery import Export
from etdgui.actions.desk import Desk
from etdgui.actions.standing import Standing, assess, store_all
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing, Mark
from etdgui.model.findings import error
from etdgui.model.kinds.dates import long_date
from etdgui.store import Transaction
from etdgui.taxforms.formw4.common import EMPLOYER


def for_same_employer(desk: Desk, filing_id: str) -> Standing:
    """Store a new certificate that has another one's employer, and nothing of its employee."""
    (source,) = filings.load(desk, ids=[filing_id])
    employer = {name: text for name, text in source.filing.values.items() if name.startswith(EMPLOYER)}
    if source.edition.form != "w4" or not employer:
        raise EtdError("Choose a Form W-4 whose employer is filled in.")
    return filings.save(desk, filings.blank(source.edition, employer))[0]


def _shipped_with(desk: Desk, transaction: Transaction, ids: Sequence[str]) -> list[Filing]:
    """Every certificate of the exports that these are in. Several diskettes are one file to the IRS."""
    exports = set()
    for filing in transaction.filings(ids=ids):
        attempt = filing.attempt(desk.mode)
        if attempt is None or attempt.format != "qwftax" or attempt.state not in ("exported", "sent"):
            raise EtdError(
                f"{filing.client_id} is in no W-4 file that is out. Choose a certificate of that file."
            )
        exports.add(attempt.export_id)
    members = []
    for export_id in exports:
        export = transaction.get("export", export_id, Export)
        if export is None:
            raise EtdError("That export was cut short. Export into the same folder again to finish it first.")
        members += [member for file in export.files for member in file.filing_ids]
    found = transaction.filings(ids=members)
    return [each for each in found if (attempt := each.attempt(desk.mode)) and attempt.export_id in exports]


def record_returned(desk: Desk, ids: Sequence[str], letter: date) -> list[Standing]:
    """Open all certificates of a returned file, for correction and a replacement. `letter` dates the IRS's."""
    edition = desk.catalog.edition("w4", 1998)
    desk.require("export", edition)
    now = desk.now(edition)
    if letter > now.date():
        raise EtdError(f"The letter is dated after today, {long_date(now.date())}. Check its date.")
    evidence = f"The IRS returned the file with a letter of {long_date(letter)}."
    with desk.store.write() as transaction:
        standings = []
        for filing in _shipped_with(desk, transaction, ids):
            attempt = filing.attempt(desk.mode)
            assert attempt is not None
            if letter < attempt.at.date():
                raise EtdError(
                    f"The file was written on {long_date(attempt.at.date())}, after the letter's date."
                )
            attempt.state, attempt.findings = "rejected", [error("returned", "", evidence)]
            attempt.answered_at = datetime.combine(letter, time(12), now.tzinfo)
            filing.marks.append(Mark("resend", desk.mode, now, desk.actor, evidence, attempt_id=attempt.id))
            standings.append(assess(desk, filing))
        store_all(desk, transaction, standings)
        desk.log(transaction, "rejected", [each.filing.id for each in standings], evidence)
    return standings
