"""What a judged filing comes to: who, by when, how much, and where it goes.

Code above `taxforms/` reads this, and never a form's own names for money.
"""

from datetime import date

import msgspec

from etdgui.model.edition import Context
from etdgui.model.fields import Values
from etdgui.model.payment import BankAccount, Payment
from etdgui.model.people.tins import TaxId


class Taxpayer(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    """Text that is blank or unreadable is empty."""

    name: str  # to show: both spouses' names, or an estate's
    tin: TaxId | None
    joint: bool
    spouse_name: str
    spouse_tin: TaxId | None
    address: tuple[str, ...]
    state: str
    zip: str  # five digits
    phone: str
    email: str
    preparer: str


class Dates(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    due: date | None  # the last day to file the form
    last_day: date | None  # the same, or later after a rejection
    extended_to: date | None  # when the return is then due
    interest_from: date | None


class Figures(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    """Whole dollars. A figure that the form lacks, or that is blank or unreadable, is `None`."""

    tax: int | None  # expected for the year
    already_paid: int | None
    balance: int | None  # with any gift tax
    sales_tax: int  # the part of `tax` that is no income tax
    monthly_offer: int | None
    complete: bool  # the balance and the amount being paid are both known


class Outcome(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    taxpayer: Taxpayer
    tax_year: int  # that the filing is about: for an installment request, the year owed
    paid_toward: str  # the form that a check names, such as "Form 1040"
    dates: Dates
    figures: Figures
    payments: tuple[Payment, ...]
    account: BankAccount | None  # the bank details that were typed, even where nothing draws on them
    by_debit: bool  # what is paid is drawn from that account
    mail_to: tuple[str, ...]
    next_step: str  # for a ready filing that is not simply exported or mailed

    @property
    def paying(self) -> int:
        """What is paid with the form itself, in any way."""
        return sum([each.amount for each in self.payments if each.kind != "estimate" and not each.monthly])

    @property
    def unpaid(self) -> int:
        return max(0, (self.figures.balance or 0) - self.paying)

    @property
    def debits(self) -> list[Payment]:
        return [each for each in self.payments if each.method == "debit"]

    @property
    def estimates(self) -> list[Payment]:
        return [each for each in self.payments if each.kind == "estimate"]

    @property
    def debit(self) -> int:
        """What the form itself draws, once or each month. Estimated tax comes on top."""
        return sum(each.amount for each in self.debits if each.kind != "estimate")

    @property
    def debit_date(self) -> date | None:
        return next((each.date for each in self.debits if each.kind != "estimate"), None)


def bank_account(values: Values) -> BankAccount | None:
    if not values["has_bank"]:
        return None
    return BankAccount(
        values["routing_number"] or "", values["account_number"] or "", values["account_type"] or ""
    )


def _taxpayer(values: Values) -> Taxpayer:
    ssn, ein, spouse_ssn = values.get("ssn"), values.get("ein"), values.get("spouse_ssn")
    tin = TaxId(ein, "EIN") if ein else None
    return Taxpayer(
        name=values["display_name"] or "",
        tin=TaxId.of_person(ssn) if ssn else tin,
        joint=bool(values["joint"]),
        spouse_name=values.get("spouse_full_name") or "",
        spouse_tin=TaxId.of_person(spouse_ssn) if spouse_ssn else None,
        address=tuple(values["address_lines"]),
        state=values["state"] or "",
        zip=(values["zip"] or "")[:5],
        phone=values.get("phone") or "",
        email=values["email"] or "",
        preparer=values["preparer"] or "",
    )


def _figures(values: Values) -> Figures:
    balance = values.get("amount_due", values.get("balance_due"))
    unreadable = values.given("amount_paying") and values["paying"] is None
    return Figures(
        tax=values.get("total_tax"),
        already_paid=values.get("total_payments"),
        balance=balance,
        sales_tax=values.get("sales_tax") or 0,
        monthly_offer=values.get("installment", values.get("monthly_payment")),
        complete=balance is not None and not unreadable,
    )


def outcome_of(values: Values, context: Context) -> Outcome:
    due = values["due"]
    return Outcome(
        taxpayer=_taxpayer(values),
        tax_year=values.get("request_year") or context.edition.year,
        paid_toward=values.get("owed_form") or context.edition.name,
        dates=Dates(
            due=due,
            last_day=values["last_day"] or due,
            extended_to=values["extended_to"],
            interest_from=values["interest_from"] or due,
        ),
        figures=_figures(values),
        payments=tuple(context.edition.definition.payments(values, context)),
        account=bank_account(values),
        by_debit=bool(values["debit"]),
        mail_to=tuple(values["mail_to"] or ()),
        next_step=values["next_step"] or "",
    )
