"""Reading the ledger. Whatever states an amount that is paid or withdrawn takes it from here."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from etdgui.actions.desk import Desk
from etdgui.actions.filings import overview
from etdgui.actions.filings.standing import Standing
from etdgui.model import ledger
from etdgui.model.concerns import how_to_cancel
from etdgui.model.filing import Summary
from etdgui.model.ledger import Money
from etdgui.model.payment import Entry, RecordedPayment

_METHODS = {"debit": "a debit", "check": "a check", "online": "an online payment", "other": "a payment"}


def recorded(desk: Desk) -> list[RecordedPayment]:
    """The payments made outside the program, in the order of recording."""
    desk.require("view")
    with desk.store.read() as transaction:
        return transaction.recorded_payments()


def entries(desk: Desk, year: int | None = None, summaries: Sequence[Summary] | None = None) -> list[Entry]:
    """The office's ledger, or its payments for one tax year. A caller that has all `summaries` may pass them."""
    if summaries is None:
        summaries = overview.recorded(desk)
    whole = ledger.combined((entry for each in summaries for entry in each.payments), recorded(desk))
    return whole if year is None else [each for each in whole if each.year == year]


def standing_payments(desk: Desk, at_hand: Sequence[Standing]) -> ledger.StandingPayments:
    """The office's. The filings `at_hand` have just been read, so their summaries need not be."""
    others = overview.recorded(desk, without=[each.filing.id for each in at_hand])
    lines = [entry for each in others for entry in each.payments]
    for standing in at_hand:
        if standing.filing.submissions or standing.filing.marks:  # otherwise all is only planned
            lines += standing.payments
    return ledger.StandingPayments(ledger.combined(lines, recorded(desk)))


def describe(entry: Entry) -> str:
    """Such as "a debit of $500 on April 15, 2027 from account XXXX5678"."""
    account = f" from account {entry.account}" if entry.account else ""
    return f"{_METHODS[entry.method]} of {ledger.amount_and_day(entry)}{account}"


def paying_twice(desk: Desk, first: Entry, second: Entry) -> str:
    """What to tell a person of two payments for the same thing."""
    both = " and ".join(f"{describe(each)} ({each.client_id}, {each.state})" for each in (first, second))
    text = f"{first.name or first.client_id} may pay twice: {both}."
    agency = next((each.agency for each in desk.catalog.editions() if each.agency.code == first.agency), None)
    return f"{text} {how_to_cancel(agency)}" if agency and "debit" in (first.method, second.method) else text


class ClientPayments:
    """The ledger of one household at a time. One of these serves a whole run of printing."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    @cached_property
    def _lines(self) -> dict[str, list[Entry]]:
        """By payer: what the filings have sent."""
        found = defaultdict(list)
        for summary in overview.recorded(self._desk):
            for each in summary.payments:
                for payer in ledger.payers(each) if each.stands else ():
                    found[payer].append(each)
        return found

    @cached_property
    def _recorded(self) -> dict[str, list[RecordedPayment]]:
        found = defaultdict(list)
        for each in recorded(self._desk):
            for payer in ledger.payers(ledger.recorded_entry(each)):
                found[payer].append(each)
        return found

    def of(self, standing: Standing) -> Money:
        """With what else is paid to its agency, for its client or under its TINs."""
        filing = standing.filing
        payers = (*(ledger.tins_of(standing.outcome.taxpayer) or (filing.client_id,)), filing.client_key)
        shared = {id(each): each for payer in payers for each in self._lines.get(payer, ())}
        lines = [*standing.payments, *(each for each in shared.values() if each.filing_id != filing.id)]
        made = {each.number: each for payer in payers for each in self._recorded.get(payer, ())}
        whole = ledger.combined(lines, [made[number] for number in sorted(made)])
        return standing.money([each for each in whole if each.agency == standing.edition.agency.code])
