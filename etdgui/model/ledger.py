"""The ledger: every payment, derived from submissions, evidence and what people recorded."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from etdgui.model.edition import Edition
from etdgui.model.filing import Filing, Status
from etdgui.model.kinds.dates import long_date
from etdgui.model.outcome import Outcome, Taxpayer
from etdgui.model.payment import Entry, Payment, PaymentState, RecordedPayment
from etdgui.model.status import settling_mark
from etdgui.model.submission import Submission

# A payer, and what a payment is for. Two payments that share one pay the same thing.
Purpose = tuple[str, str, int, str, date | None]


def tins_of(taxpayer: Taxpayer) -> tuple[str, ...]:
    return tuple([each.digits for each in (taxpayer.tin, taxpayer.spouse_tin) if each])


def without_debits(payments: Iterable[Payment]) -> tuple[Payment, ...]:
    """What is left to pay where no file carries the form. Only an installment request draws from paper."""
    return tuple(
        each if each.monthly else replace(each, method="other", account=None)
        for each in payments
        if each.kind != "estimate"
    )


def _is_repeat(submission: Submission) -> bool:
    """Whether it was rejected for another submission, which may be drawing the same."""
    answer = submission.answer
    if answer is None or answer.outcome == "accepted" or submission.went_twice:
        return False
    return answer.duplicate or answer.already_submitted is not None


def payment_state(submission: Submission, payment: Payment) -> PaymentState:
    if submission.canceled and payment.method == "debit":
        return "void"
    if submission.state == "accepted" and not submission.assumed:
        return "confirmed"
    return "possible" if submission.may_be_filed or _is_repeat(submission) else "void"


def standing_debits(submission: Submission) -> list[Payment]:
    """What a submission draws, or may draw."""
    return [each for each in submission.debits if payment_state(submission, each) != "void"]


def _entry(
    client_id: str,
    name: str,
    tins: tuple[str, ...],
    payment: Payment,
    state: PaymentState,
    filing_id: str = "",
) -> Entry:
    return Entry(
        client_id=client_id,
        name=name,
        tins=tins,
        agency=payment.agency,
        year=payment.year,
        kind=payment.kind,
        amount=payment.amount,
        date=payment.date,
        method=payment.method,
        state=state,
        account=payment.account.masked if payment.account and payment.account.number else "",
        tax=payment.tax,
        monthly=payment.monthly,
        filing_id=filing_id,
    )


def entries_of(filing: Filing, status: Status, taxpayer: Taxpayer, typed: Sequence[Payment]) -> list[Entry]:
    """A filing's lines: those of each submission, and what is `typed` on it as long as that has not left."""

    def entry(tins: tuple[str, ...], payment: Payment, state: PaymentState) -> Entry:
        return _entry(filing.client_id, taxpayer.name, tins, payment, state, filing.id)

    entries = [
        replace(
            entry(submission.tins, payment, payment_state(submission, payment)),
            client_key=filing.client_key,
            submission_id=submission.id,
            reference=submission.reference,
            repeat=_is_repeat(submission),
            intended=bool(submission.despite_debit) or submission.resolved,
        )
        for submission in filing.submissions
        for payment in submission.paid
    ]
    if status in ("draft", "unsigned", "ready"):
        return entries + [entry(tins_of(taxpayer), each, "planned") for each in typed]
    mark = settling_mark(filing)
    if mark and (mark.payment or mark.kind == "mailed") and not any(each.stands for each in entries):
        # The evidence says how the tax is paid instead, or is of a mailing that kept no facts.
        paid = (entry(tins_of(taxpayer), each, "possible") for each in without_debits(typed))
        evidence = mark.payment or mark.evidence
        entries += [replace(each, client_key=filing.client_key, reference=evidence) for each in paid]
    return entries


def recorded_entry(recorded: RecordedPayment) -> Entry:
    state: PaymentState = "void" if recorded.taken_back else "confirmed"
    entry = _entry(recorded.client_id, recorded.name, recorded.tins, recorded.payment, state)
    return replace(
        entry,
        client_key=recorded.client_key,
        reference=recorded.evidence,
        number=recorded.number,
        as_extension=recorded.as_extension,
    )


def payers(entry: Entry) -> tuple[str, ...]:
    """Each spouse, and the client: what was sent under a wrong TIN still leaves the client's account."""
    people = entry.tins or (entry.client_id,)
    return (*people, entry.client_key) if entry.client_key else people


def purposes(entry: Entry) -> list[Purpose]:
    """One for each payer. Estimates also match by their due date."""
    due = _estimate_due(entry) if entry.kind == "estimate" else None
    return [(payer, entry.agency, entry.year, entry.kind, due) for payer in payers(entry)]


def _estimate_due(entry: Entry) -> date:
    """The first of the month in which the estimate is due. One that is paid early counts for the next."""
    months = [*(date(entry.year, month, 1) for month in (4, 6, 9)), date(entry.year + 1, 1, 1)]
    paid = (entry.date or months[0]).replace(day=1)
    return next((each for each in months if paid <= each), months[-1])


def combined(of_filings: Iterable[Entry], recorded: Iterable[RecordedPayment]) -> list[Entry]:
    """The whole ledger. A recorded payment takes the place of an amount that a form left to be paid somehow."""
    made = [recorded_entry(each) for each in recorded]
    if not made:
        return list(of_filings)
    unspent = {each.number: each.amount for each in made}
    standing, entries = StandingPayments(made), []
    for entry in of_filings:
        rest = entry.amount
        if entry.method == "other" and entry.state != "void":
            for paid in standing.against(entry):
                part = min(rest, unspent[paid.number])
                rest, unspent[paid.number] = rest - part, unspent[paid.number] - part
        if rest:
            entries.append(entry if rest == entry.amount else replace(entry, amount=rest))
    return entries + made


class StandingPayments:
    """The possible and confirmed payments, by what each is for."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._by_purpose: dict[Purpose, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.stands:
                self.add(entry)

    def add(self, entry: Entry) -> None:
        for purpose in purposes(entry):
            self._by_purpose[purpose].append(entry)

    def against(self, entry: Entry) -> list[Entry]:
        """The others that pay the same thing, for the client or under either spouse's TIN, in any form."""
        found = {id(other): other for each in purposes(entry) for other in self._by_purpose.get(each, ())}
        return [other for other in found.values() if other is not entry]


def counted(entries: Sequence[Entry]) -> list[Entry]:
    """Those that add to a total: none that is void, and no repeat of a payment that the ledger has."""
    live = [each for each in entries if each.state != "void"]
    if not any(each.repeat for each in live):
        return live
    first = StandingPayments(each for each in live if not each.repeat)
    return [each for each in live if not (each.repeat and first.against(each))]


def paid_twice(entries: Sequence[Entry]) -> list[tuple[Entry, Entry]]:
    """Each standing debit with another payment for the same thing, unless a person meant that."""
    made = [each for each in entries if each.stands and not each.repeat and each.method != "other"]
    earlier, pairs = StandingPayments([]), []
    for entry in made:
        for other in earlier.against(entry):
            apart = other.submission_id != entry.submission_id
            if apart and "debit" in (entry.method, other.method) and not (entry.intended or other.intended):
                pairs.append((other, entry))
        earlier.add(entry)
    return pairs


class Money(NamedTuple):
    """What is paid for the tax of one filing."""

    debits: list[Entry]  # its own, which draw or are to draw
    elsewhere: list[Entry]  # recorded, or drawn by another form
    to_pay: int  # what is left of its amount for the client to pay

    @property
    def made(self) -> list[Entry]:
        """What goes to the year's own tax without the client doing more."""
        return [
            each for each in (*self.debits, *self.elsewhere) if each.kind != "estimate" and not each.monthly
        ]


def money_of(own_id: str, edition: Edition, outcome: Outcome, lines: Sequence[Entry]) -> Money:
    """From the filing's own lines, or from its household's."""
    wanted = {(each.year, each.kind) for each in outcome.payments}
    if edition.is_extension:
        wanted.add((edition.year, "extension"))
    debits = [each for each in lines if each.filing_id == own_id and each.draws]
    elsewhere = [
        each
        for each in lines
        if each.filing_id != own_id
        and each.stands
        and (each.year, each.kind) in wanted
        and (each.number or each.method == "debit")
    ]
    paid = sum(each.amount for each in Money(debits, elsewhere, 0).made)
    return Money(debits, elsewhere, max(0, outcome.paying - paid))


class DayTotal(NamedTuple):
    day: date | None  # a monthly debit has none
    payments: int
    confirmed: int
    possible: int
    planned: int

    @property
    def total(self) -> int:
        return self.confirmed + self.possible + self.planned


def totals_by_date(entries: Sequence[Entry]) -> list[DayTotal]:
    sums: dict[date | None, Counter[str]] = defaultdict(Counter)
    for entry in counted(entries):
        sums[entry.date][entry.state] += entry.amount
        sums[entry.date]["payments"] += 1
    return [
        DayTotal(day, *(sums[day][key] for key in ("payments", "confirmed", "possible", "planned")))
        for day in sorted(sums, key=lambda day: day or date.max)
    ]


def amount_and_day(payment: Payment | Entry) -> str:
    if payment.monthly:
        return f"${payment.amount:,} a month"
    return f"${payment.amount:,} on {long_date(payment.date)}" if payment.date else f"${payment.amount:,}"
