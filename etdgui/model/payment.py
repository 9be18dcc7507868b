"""Money that goes to an agency."""

import datetime
from collections.abc import Iterable
from typing import Literal

import msgspec

from etdgui.model.kinds import Account

PaymentKind = Literal["extension", "estimate", "installment"]
Method = Literal["debit", "check", "online", "other"]
PaymentState = Literal["planned", "possible", "confirmed", "void"]
Tax = Literal["income", "gift", "spouse-gift"]


class BankAccount(msgspec.Struct, frozen=True):
    """In a draft, a part that is blank or unreadable is empty."""

    routing: str
    number: str
    type: str  # "checking" or "savings"

    @property
    def masked(self) -> str:
        return Account().mask(self.number)

    def __repr__(self) -> str:
        """Masked, so that the number reaches no log or traceback."""
        return f"<account {self.masked}>"


class Payment(msgspec.Struct, frozen=True, omit_defaults=True):
    agency: str  # its code
    year: int  # the tax year that it is for
    kind: PaymentKind
    amount: int  # whole dollars
    date: datetime.date | None  # when a debit is drawn, or by when another payment is due
    method: Method
    account: BankAccount | None = None  # of a debit
    tax: Tax = "income"
    monthly: bool = False  # it is drawn each month, and so has no date


def with_debit(payments: Iterable[Payment], debit: Payment) -> tuple[Payment, ...]:
    """With the debit that another program made in place of ours. One of $0 leaves ours to be paid another way."""
    kept = []
    for each in payments:
        if each.kind != debit.kind:
            kept.append(each)
        elif not debit.amount:
            kept.append(msgspec.structs.replace(each, method="other", account=None))
    return (debit, *kept) if debit.amount else tuple(kept)


class Entry(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """One line of the ledger."""

    client_id: str
    name: str
    tins: tuple[str, ...]  # both spouses'
    agency: str
    year: int
    kind: PaymentKind
    amount: int
    date: datetime.date | None
    method: Method
    state: PaymentState
    account: str = ""  # masked
    reference: str = ""  # the submission's, or the evidence
    tax: Tax = "income"
    monthly: bool = False
    client_key: str = ""  # of one that is not merely planned; it outlasts a corrected TIN and a merge
    filing_id: str = ""
    submission_id: str = ""
    repeat: bool = False  # it was rejected as a duplicate, so an earlier one may be drawing it
    intended: bool = False  # a preparer sent it knowing of another payment, or has dealt with that
    number: int = 0  # of a recorded payment
    as_extension: bool = False

    @property
    def stands(self) -> bool:
        """Whether the money has gone, or may go without anyone doing more."""
        return self.state in ("possible", "confirmed")

    @property
    def draws(self) -> bool:
        """Whether it is a debit that is drawn or is to be drawn, and no repeat of another."""
        return self.method == "debit" and self.state != "void" and not self.repeat

    def __repr__(self) -> str:
        """Without the TINs, so that they reach no log or traceback."""
        return f"<{self.state} {self.method} of {self.amount} for {self.client_id}>"


class RecordedPayment(msgspec.Struct, kw_only=True, omit_defaults=True):
    """A payment that was made outside the program."""

    number: int  # in the order of recording, from 1
    client_id: str
    name: str
    tins: tuple[str, ...]
    payment: Payment  # dated as its evidence is
    evidence: str
    at: datetime.datetime  # when it was typed
    by: str
    client_key: str = ""  # the stored client whom it belongs to
    as_extension: bool = False  # it was marked as an extension, which then needs no form
    taken_back: str = ""  # the reason
