"""Form 4868 since Modernized e-File. Sources: the form for 2025, and the IRS's rules for 2026v1.0."""

import re
from collections.abc import Iterator
from functools import partial

from etdgui.model.edition import Context, Definition, Edition, Section
from etdgui.model.fields import Field, Values
from etdgui.model.findings import Finding, error, warning
from etdgui.model.kinds import Choice, Date, Ein, Flag, Text
from etdgui.model.people.addresses import irs_text
from etdgui.taxforms.irs.f4868 import common
from etdgui.taxforms.shared import examples
from etdgui.taxforms.shared.address import OFFICE_USE, PHONE, address_section
from etdgui.taxforms.shared.deadlines import in_season, set_deadline, set_interest_start
from etdgui.taxforms.shared.debit import debit_section, derive_debit
from etdgui.taxforms.shared.estimates import ESTIMATES, derive_estimates
from etdgui.taxforms.shared.fiscal import adjust_year_end, fifteenth, first_day, fiscal_year_findings
from etdgui.taxforms.shared.mailing import home_of, mailing_address
from etdgui.taxforms.shared.payments import extension_payments
from etdgui.taxforms.shared.people import NAME_LINE, has_one_name, is_joint, spouse_section, taxpayer_section
from etdgui.taxforms.shared.pins import derive_signature, pin_section
from etdgui.taxforms.shared.xml_filing import on_paper

# Fields whose use leaves no file that could carry the form, and why.
_PAPER_ONLY = {
    "disaster": "This program cannot e-file line 10",
    "fiscal_year_end": "The IRS accepts a fiscal year only on paper",
    "itin_requested": "E-filing requires the taxpayer's SSN or ITIN",
    "spouse_itin_requested": "E-filing requires the spouse's SSN or ITIN",
    "entity": "An estate's or trust's EIN cannot be e-filed",
}


_CARE_OF = Field(
    "care_of", "In care of", Text(60, 24), help="Only if mail goes to someone else's address.", carry="keep"
)
_CARE_OF_MARK = re.compile(r"(?i)^(%|c/o\b|in care of\b) *")
_CARE_OF_LENGTH = 35


def _derive_care_of(values: Values, context: Context) -> None:
    if values["care_of"]:
        values["care_of"] = _CARE_OF_MARK.sub("", values["care_of"])
        if name := irs_text(values["care_of"]):
            values["sent_care_of"] = f"% {name}"


def _care_of_rules(values: Values, context: Context) -> Iterator[Finding]:
    if context.electronic and len(values["sent_care_of"] or "") > _CARE_OF_LENGTH:
        yield error("too-long", "care_of", f"Shorten this to {_CARE_OF_LENGTH - 2} characters.")


def _is_entity(values: Values) -> bool:
    return "entity" in values.typed


def _derive_dates(values: Values, context: Context) -> None:
    later = bool(values["out_of_country"] or values["nonresident"])
    set_deadline(values, context, abroad=later)
    values["extended_to"] = context.edition.day(
        "extended_nonresident" if values["nonresident"] else "extended"
    )
    if end := values["fiscal_year_end"]:
        values["fiscal_year_begin"] = first_day(end)
        values["due"] = values["last_day"] = fifteenth(end, 6 if later else 4)
        values["extended_to"] = fifteenth(end, 12 if values["nonresident"] else 10)
    if not values["nonresident"]:
        set_interest_start(values, context)


def _derive_paper(values: Values, context: Context) -> None:
    values["has_disaster_line"] = context.edition.figure("disaster_line")
    values["paper_only"] = any(values[name] for name in _PAPER_ONLY) or has_one_name(values)
    if _is_entity(values):
        values["display_name"] = values["full_name"] = values["entity_name"] or ""
        where: str | None = "1040nr-estate-or-trust"
    elif values["nonresident"] or values["return_form"] in ("1040-NR", "1040-SS"):
        where = "1040nr-or-1040ss"
    else:
        where = "abroad" if values["foreign_income"] else home_of(values)
    values["mail_to"] = mailing_address(
        context.edition, "payment" if values["paying"] else "no-payment", where
    )


def _special_rules(values: Values, context: Context) -> Iterator[Finding]:
    if values["paper_only"] and context.electronic:
        yield from (on_paper("paper-only", field, why) for field, why in _PAPER_ONLY.items() if values[field])
    if values["out_of_country"] and values["nonresident"]:
        yield warning(
            "both-boxes",
            "nonresident",
            "Line 8 is for citizens and residents, and line 9 is not. Check both.",
        )
    if values["nonresident"] and values["return_form"] not in (None, "1040-NR"):
        yield error(
            "return-form", "return_form", "Line 9 is for Form 1040-NR. Choose that return, or uncheck line 9."
        )
    yield from fiscal_year_findings(values, context)
    if values["state"] in ("GU", "VI") and not context.electronic:
        yield warning(
            "territory", "state", "Permanent residents of this territory file with its own tax office."
        )


def _example(edition: Edition) -> dict[str, str]:
    amounts = {"total_tax": "11,800", "total_payments": "10,550", "amount_paying": "1,250"}
    return examples.TAXPAYER | examples.ADDRESS | amounts | {"phone": "518-555-0170"}


_INCOME_TAX = Section(
    "income_tax",
    "Income tax",
    (
        *common.BALANCE_FIELDS,
        common.amount_paying_field(
            "7", "It may be less than the balance, or nothing. Interest is charged on the rest."
        ),
        Field(
            "out_of_country",
            "Out of the country, and a US citizen or resident",
            Flag(),
            header="Out of country",
            line="8",
            new_row=True,
            help="Home and main place of work, or military duty, are outside the US and Puerto Rico.",
        ),
        Field(
            "nonresident",
            "Files Form 1040-NR, without wages subject to US withholding",
            Flag(),
            header="Nonresident without wages",
            line="9",
            new_row=True,
        ),
        Field(
            "disaster",
            "The disaster box applies (on paper only)",
            Flag(),
            header="Disaster",
            line="10",
            new_row=True,
            when=lambda values: bool(values["has_disaster_line"]),
            help="The wording of this line is unverified. Read it on the IRS's own form.",
        ),
    ),
    derive=(common.derive_balance,),
    rules=(common.amount_rules,),
)

_RETURNS = {name: f"Form {name}" for name in ("1040", "1040-SR", "1040-NR", "1040-SS")}

_SPECIAL = Section(
    "special",
    "Less common cases",
    (
        Field("return_form", "Return to be filed", Choice(_RETURNS), header="Return form", carry="keep"),
        Field("fiscal_year_end", "Fiscal year ends", Date(), help="Leave it blank for a calendar year."),
        Field(
            "foreign_income",
            "Files Form 2555 or 4563, or is a dual-status alien",
            Flag(),
            header="Form 2555 or 4563",
            new_row=True,
            help="This changes the mailing address only.",
        ),
        Field("itin_requested", "ITIN to be requested", Flag(), new_row=True),
        Field("spouse_itin_requested", "Spouse ITIN to be requested", Flag(), when=is_joint),
        Field(
            "entity",
            "Estate or trust",
            Choice({"estate": "Estate", "trust": "Trust"}),
            new_row=True,
            carry="keep",
        ),
        Field(
            "entity_name",
            "Its name",
            Text(60, 28),
            header="Estate or trust name",
            required=True,
            when=_is_entity,
            carry="keep",
        ),
        Field("ein", "EIN", Ein(), line="2", required=True, when=_is_entity, carry="keep"),
        _CARE_OF,
    ),
    optional="Special cases: Form 1040-NR or 1040-SS, fiscal year, no ITIN yet, estate or trust, c/o name",
    adjust=(adjust_year_end,),
    rules=(_special_rules,),
)

DEFINITION = Definition(
    (
        taxpayer_section(
            name_line="1",
            tin_line="2",
            one_name=True,
            named=lambda values: not _is_entity(values),
            numbered=lambda values: not (values["itin_requested"] or _is_entity(values)),
        ),
        spouse_section(tin_line="3", numbered=lambda values: not values["spouse_itin_requested"]),
        address_section(line="1", more=(PHONE,)),
        _INCOME_TAX,
        debit_section(),
        ESTIMATES,
        _SPECIAL,
        NAME_LINE,
        OFFICE_USE,
        pin_section(),
    ),
    example=_example,
    declares=("amount_due", "fiscal_year_begin", "has_disaster_line", "sent_care_of"),
    derive=(_derive_care_of, _derive_dates, _derive_paper, derive_debit, derive_estimates),
    rules=(in_season, _care_of_rules),
    jurat=partial(
        common.debit_jurat, self_select="Form 4868", practitioner="Form 4868 with Practitioner PIN and EFW"
    ),
    after_signing=(derive_signature,),
    payments=extension_payments,
)
