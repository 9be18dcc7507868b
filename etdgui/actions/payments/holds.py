"""Holding a filing back: for a second debit, after a restore, and where it no longer fits its client."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from msgspec.structs import replace

from etdgui.actions.clients import mismatches
from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing
from etdgui.actions.payments import book
from etdgui.efile.masking import for_the_log, scrub
from etdgui.model import remedies
from etdgui.model.concerns import how_to_cancel
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding
from etdgui.model.kinds.dates import long_date
from etdgui.model.ledger import amount_and_day, entries_of
from etdgui.model.payment import Entry

SECOND_DEBIT = "second-debit"
AFTER_RESTORE = "after-restore"
INACTIVE = "inactive-client"


@dataclass
class Holds:
    held: dict[str, list[Finding]] = field(default_factory=dict)  # by filing ID
    overridden: list[str] = field(default_factory=list)  # the filings that go despite another payment


def restored_backup(desk: Desk) -> date | None:
    """The day of the backup that was restored, for as long as debits are held."""
    with desk.store.read() as transaction:
        made = transaction.debits_held_since()
    return made.astimezone(desk.office.zone).date() if made else None


def restore_notice(day: date) -> str:
    return (
        f"Debits are held, because the office was restored from a backup of {long_date(day)} and has "
        "no record of later files. Apply the acknowledgments that have come since, record any other debit "
        "that went out, and then release the debits."
    )


def release(desk: Desk, evidence: str) -> bool:
    """Confirm what went out since the backup. False if no debit was held."""
    desk.require("export")
    if not evidence.strip():
        raise EtdError("Explain how you know what went out since the backup, such as the transmitter's log.")
    with desk.store.write() as transaction:
        if transaction.debits_held_since() is None:
            return False
        transaction.release_debits()
        desk.log(transaction, "debits released", detail=for_the_log(evidence.strip()))
    return True


def checked_reason(desk: Desk, despite_debit: str | None) -> str:
    """The reason for sending a second debit, as it is kept; empty if none was given."""
    if despite_debit is None:
        return ""
    if not despite_debit.strip():
        raise EtdError("Enter the reason for sending a second debit. It is saved in the audit log.")
    if not desk.may("sign"):
        raise EtdError(f"A {desk.store.role} may not send a second debit. Ask a preparer.")
    return scrub(despite_debit.strip())


def _second_debit(standing: Standing, debit: Entry, others: Sequence[Entry]) -> Finding:
    listed = "; ".join(
        f"{book.describe(each)} for {each.client_id}"
        f" ({'in this same file' if each.state == 'planned' else each.state})"
        for each in others
    )
    message = (
        f"Its debit of {amount_and_day(debit)} could pay twice, since there is already {listed}. "
        "Remove the debit, or have a preparer send it anyway with a reason."
    )
    if any(each.method == "debit" and each.stands for each in others):
        message += f" {how_to_cancel(standing.edition.agency)}"
    return Finding(SECOND_DEBIT, "error", "", message, remedy=remedies.DESPITE_DEBIT)


def _debits(standing: Standing, for_handoff: bool) -> list[Entry]:
    """Another program can send a debit even where no file of ours could carry it."""
    typed = standing.outcome.payments if for_handoff else standing.planned
    entries = entries_of(standing.filing, standing.status, standing.outcome.taxpayer, typed)
    debits = (each for each in entries if each.state == "planned" and each.method == "debit")
    return [replace(each, client_key=standing.filing.client_key) for each in debits]


def _for_their_clients(desk: Desk, ready: Sequence[Standing], for_handoff: bool) -> dict[str, list[Finding]]:
    """Home does not show an inactive client, so nobody would see its debit leave."""
    clients, held = mismatches.clients_of(desk, ready), {}
    for standing in ready:
        client = clients.get(standing.filing.client_key)
        if mismatches.has_other_tin(standing, client):
            message = "It has a different TIN than its client. Correct the one that is wrong."
            held[standing.filing.id] = [Finding(mismatches.OTHER_TIN, "error", "", message)]
        elif client and not client.active and _debits(standing, for_handoff):
            message = (
                "It has a debit, and its client is inactive. Make the client active, remove the debit, "
                "or mark the form as not needed."
            )
            held[standing.filing.id] = [Finding(INACTIVE, "error", "", message)]
    return held


def check(
    desk: Desk, ready: Sequence[Standing], despite_debit: str = "", *, for_handoff: bool = False
) -> Holds:
    """Which of the filings that are to leave together must stay. Of two that pay the same, the first goes."""
    holds = Holds(_for_their_clients(desk, ready, for_handoff))
    drawing = [each for each in ready if each.outcome.debits and each.filing.id not in holds.held]
    if not drawing:
        return holds
    restored, standing_payments = restored_backup(desk), book.standing_payments(desk, ready)
    for standing in drawing:
        debits = _debits(standing, for_handoff)
        seconds = [
            _second_debit(standing, debit, others)
            for debit in debits
            if (others := standing_payments.against(debit))
        ]
        findings = [] if despite_debit else seconds
        if debits and restored:
            message = restore_notice(restored)
            findings = [
                *findings,
                Finding(AFTER_RESTORE, "error", "", message, remedy=remedies.RELEASE_DEBITS),
            ]
        if findings:
            holds.held[standing.filing.id] = findings
            continue
        if seconds:
            holds.overridden.append(standing.filing.id)
        for debit in debits:
            standing_payments.add(debit)
    return holds
