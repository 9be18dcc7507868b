"""Form 4868's rules. The codes are those of Publication 1346 and of the IRS's MeF business rules."""

import csv
from datetime import date, datetime

import pytest
from msgspec.structs import replace

from etdgui.actions.filings.signing_trial import trial
from etdgui.model.errors import EtdError
from etdgui.model.office import Efile, Preparer
from tests.support import codes, judged, sample_filings

SPOUSE = {"spouse_first_name": "Sam", "spouse_last_name": "Invented", "spouse_ssn": "400-00-7002"}
ABROAD = {"country": "Germany", "city": "Berlin", "state": "", "zip": ""}


def debit(year, **more):
    bank = {"routing_number": "012345672", "account_number": "123", "account_type": "savings"}
    return bank | {"debit_date": f"4/15/{year + 1}"} | more


# What is changed in the example, and the error codes of 2003 and of 2026.
FAULTS = [
    ({"ssn": "000-00-0000"}, "0004", "R0000-092"),
    ({"ssn": "912-93-1234"}, "0004", "R0000-092"),
    ({"ssn": ""}, "0004", "R0000-092"),
    (SPOUSE | {"spouse_ssn": "999-99-9999"}, "0071", "R0000-093"),
    (SPOUSE | {"spouse_ssn": "400-00-7001"}, "0071", "IND-006"),
    (SPOUSE | {"spouse_ssn": ""}, "0312", "R0000-123"),
    ({"spouse_ssn": "400-00-7002"}, "0312", "F4868-003"),
    (SPOUSE | {"name_line": "NELL<INVENTED"}, "0312", "F4868-003"),
    ({"name_line": "NELL & SAM<INVENTED"}, "0312", "R0000-123"),
    ({"name_line": "NELL INVENTED"}, "0020", "R0000-125"),
    ({"name_line": "NELL<INVENTED<JR<II"}, "0020", "R0000-126"),
    ({"name_line": "NELL<-INVENTED"}, "0020", "R0000-127"),
    ({"name_line": "NELL <INVENTED"}, "0020", "X0000-005"),
    ({"last_name": "W" * 34}, "0033", "X0000-005"),
    ({"name_control": "1NVE"}, "0006", "X0000-005"),
    ({"street": "#"}, "0007", "X0000-005"),
    ({"street": "1 " + "W" * 34}, "0033", "X0000-005"),
    ({"city": "29 Palms"}, "0023", "X0000-005"),
    ({"state": "XX"}, "0022", "X0000-005"),
    ({"zip": "12200"}, "0016", "R0000-046"),
    (ABROAD | {"state": "NY"}, "0306", "X0000-005"),
    ({"total_tax": "lots"}, "0010", "amount"),
    ({"total_payments": ""}, "missing", "missing"),
]
DEBIT_FAULTS = [
    ({"routing_number": "012345678"}, "0396", "R0000-075"),
    ({"routing_number": ""}, "0396", "R0000-075"),
    ({"account_number": "0000"}, "0396", "R0000-193"),
    ({"account_type": "brokerage"}, "0396", "X0000-005"),
    ({"phone": "000-000-0000"}, "0318", "R0000-192"),
    ({"debit_date": ""}, "0397", "FPYMT-050"),
    ({"debit_date": "4/16/2027"}, "0397", "FPYMT-050"),
    ({"amount_paying": "0"}, "0320", "FPYMT-057"),
    ({"amount_paying": ""}, "0320", "FPYMT-057"),
    ({"pin": "00000"}, "0010", "R0000-095"),
    (SPOUSE | {"spouse_pin": "00000"}, "0010", "R0000-096"),
]


@pytest.mark.parametrize("year", [2003, 2025, 2026])
@pytest.mark.parametrize(
    "changes",
    [{}, SPOUSE, ABROAD, {"state": "DC", "zip": "20500"}, {"city": "APO", "state": "AE", "zip": "09012"}],
)
def test_sound_filings_are_ready_without_a_pin(desk, year, changes):
    standing = judged(desk, "4868", year, **changes)
    assert (standing.status, standing.findings, standing.verdict.jurat) == ("ready", [], None)


@pytest.mark.parametrize(("changes", "etd", "mef"), FAULTS)
def test_faults_have_the_agency_code(desk, changes, etd, mef):
    assert codes(judged(desk, "4868", 2003, **changes)) == {etd}
    assert codes(judged(desk, "4868", 2026, **changes)) == {mef}


@pytest.mark.parametrize(("changes", "etd", "mef"), DEBIT_FAULTS)
def test_faults_of_a_debit(desk, changes, etd, mef):
    for year, code in ((2003, etd), (2026, mef)):
        assert judged(desk, "4868", year, **debit(year)).status == "unsigned"
        assert codes(judged(desk, "4868", year, **debit(year, **changes))) == {code}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"city": "APO"}, "R0000-116"),
        ({"state": "AE", "zip": "09012"}, "R0000-117"),
        (ABROAD | {"country": "Germny"}, "X0000-005"),
        (debit(2026, total_tax="200,000,000", amount_paying="100,000,000"), "FPYMT-057"),
        (debit(2026, debit_date="4/3/2027"), "FPYMT-050"),
        (debit(2026, debit_date="4/4/2027"), None),
        (debit(2026, out_of_country="yes", debit_date="6/15/2027"), None),
        (debit(2026, out_of_country="yes", debit_date="6/16/2027"), "FPYMT-051"),
        (debit(2026, nonresident="yes", debit_date="4/3/2027"), "FPYMT-051"),
        (debit(2026, estimated_2="900", amount_paying="", debit_date=""), None),
        ({"estimated_2": "900"}, "estimate-without-debit"),
        ({"nonresident": "yes", "return_form": "1040"}, "return-form"),
        ({"fiscal_year_end": "01/29/2027"}, "fiscal-year"),
    ],
)
def test_rules_of_2026_alone(desk, changes, code):
    assert codes(judged(desk, "4868", 2026, **changes)) == {code} - {None}


@pytest.mark.parametrize(
    ("year", "day", "changes", "code"),
    [
        (2003, "2004-04-15", {}, None),
        (2003, "2004-04-16", {}, "0310"),
        (2003, "2004-06-15", ABROAD, None),
        (2003, "2004-06-16", ABROAD, "0311"),
        (2026, "2026-12-31", {}, "F4868-001"),
        (2026, "2027-01-01", {}, None),
        (2026, "2027-04-15T23:59:59-04:00", {}, None),
        (2026, "2027-04-16T00:00:00-04:00", {}, "F4868-001"),
        (2026, "2027-04-16T02:59:00-04:00", {"state": "CA", "zip": "94102"}, None),
        (2026, "2027-06-15", {"nonresident": "yes"}, None),
        (2026, "2027-06-16", {"out_of_country": "yes"}, "F4868-002"),
        (
            2026,
            "2027-04-21",
            debit(2026, out_of_country="yes", debit_date="6/1/2027", estimated_1="5"),
            "FPYMT-086",
        ),
        (2026, "2027-01-17", debit(2026, estimated_4="5"), "FPYMT-087"),
        (2026, "2027-01-18", debit(2026, estimated_4="5"), None),
    ],
)
def test_the_clock_holds_back_the_export_and_nothing_else(desk, year, day, changes, code):
    desk.as_of = datetime.fromisoformat(day) if "T" in day else date.fromisoformat(day)
    standing = judged(desk, "4868", year, **changes)
    assert codes(standing) == {code} - {None}
    assert standing.verdict.sound


def test_a_zip_of_another_state_is_an_error_in_2003_and_a_warning_today(desk):
    assert codes(judged(desk, "4868", 2003, zip="90210")) == {"0016"}
    assert codes(judged(desk, "4868", 2026, zip="90210"), "warning") == {"R0000-007"}
    assert codes(judged(desk, "4868", 2003, zip="00101"), "warning") == {"0016"}


def test_test_numbers_are_for_test_mode(desk):
    real = judged(desk, "4868", 2026, ssn="123-45-6789", **SPOUSE | {"spouse_ssn": "123-45-6780"})
    assert (real.status, codes(real, "warning")) == ("ready", {"R0000-129", "R0000-130"})
    desk.office = replace(desk.office, mode="production")
    assert codes(judged(desk, "4868", 2003)) == {"0004"}
    assert codes(judged(desk, "4868", 2003, ssn="123-45-6789")) == set()


@pytest.mark.parametrize(
    ("amounts", "payments", "pins"),
    [
        ((900, 100, 200), [("income", 600), ("gift", 100), ("spouse-gift", 200)], {"pin", "spouse_pin"}),
        ((300, 100, 200), [("gift", 100), ("spouse-gift", 200)], {"pin", "spouse_pin"}),
        ((100, 100, 0), [("gift", 100)], {"pin"}),
        ((200, 0, 200), [("spouse-gift", 200)], {"spouse_pin"}),
        ((201, 0, 200), [("income", 1), ("spouse-gift", 200)], {"pin", "spouse_pin"}),
    ],
)
def test_gift_tax_becomes_payments_and_decides_who_signs(desk, amounts, payments, pins):
    typed = dict(zip(("amount_paying", "self_gift_tax", "spouse_gift_tax"), map(str, amounts), strict=True))
    standing = judged(desk, "4868", 2003, **debit(2003), **SPOUSE, **typed)
    assert [(each.tax, each.amount) for each in standing.outcome.debits] == payments
    assert standing.values["amount_due"] == 500 + amounts[1] + amounts[2]
    assert {name for name in standing.verdict.jurat.asks if name.endswith("pin")} == pins


def test_faults_of_gift_tax(desk):
    assert codes(judged(desk, "4868", 2003, spouse_gift_tax="100")) == {"0314"}
    assert codes(judged(desk, "4868", 2003, self_gift_tax="501")) == {"0320"}
    assert codes(judged(desk, "4868", 2003, self_gift_tax="500")) == set()


@pytest.mark.parametrize(
    ("year", "method", "lacks"),
    [
        (2003, "practitioner", {"0697", "0698"}),
        (2003, "self-select", {"0670", "0671"}),
        (2003, "online", {"0681", "0682"}),
        (2026, "practitioner", {"R0000-697", "R0000-698"}),
        (2026, "self-select", {"R0000-670", "R0000-671"}),
        (2026, "online", {"R0000-681", "R0000-682"}),
    ],
)
def test_each_pin_method_asks_for_its_own_entries(desk, year, method, lacks):
    desk.office = replace(desk.office, efile=replace(desk.office.efile, online=method == "online"))
    standing = judged(desk, "4868", year, **debit(year), **SPOUSE)
    chosen = {"pin_method": method, "authorization_signed": f"4/6/{year + 1}"}
    assert {problem.code for problem in trial(standing, chosen).problems} == lacks
    own = {"pin": "12345", "birth_date": "1/2/1970", "prior_year_agi": "0"}
    tried = trial(standing, chosen | own | {f"spouse_{name}": text for name, text in own.items()})
    assert tried.problems == []
    assert tried.verdict.values["prior_year_agi"] == (
        None if method == "practitioner" else 0
    )  # 0699, IND-699


@pytest.mark.parametrize(
    ("method", "enterer", "needed"),
    [
        ("practitioner", "taxpayer", "8878"),
        ("practitioner", "ero", "8878"),
        ("self-select", "ero", "8878"),
        ("self-select", "taxpayer", ""),
    ],
)
def test_form_8878_is_needed_as_its_chart_says(desk, method, enterer, needed):
    jurat = judged(desk, "4868", 2026, **debit(2026), pin_method=method, pin_entered_by=enterer).verdict.jurat
    assert jurat.authorization == needed
    assert ("authorization_signed" in jurat.asks) == bool(needed)


@pytest.mark.parametrize(
    ("method", "etd", "mef", "closing"),
    [
        ("self-select", "E", "Form 4868", "by entering my Self Select PIN below."),
        ("practitioner", "I", "Form 4868 with Practitioner PIN and EFW", "by entering my PIN below."),
    ],
)
def test_the_jurat_is_word_for_word(desk, shared, method, etd, mef, closing):
    specification = " ".join((shared / "specs/irs-pub1346-part3-etd-2003.txt").read_text("utf-8").split())
    exhibit = specification.partition(f"Code {etd} Text")[2].partition("Taxpayer's PIN")[0]
    for year, code in ((2003, etd), (2026, mef)):
        jurat = judged(desk, "4868", year, **debit(year), pin_method=method).verdict.jurat
        assert jurat.code == code
        assert len(jurat.blocks) == 3
        assert all(block.text in exhibit and block.title in exhibit for block in jurat.blocks)
        assert jurat.text.endswith(closing)


def test_the_preparers_pin_is_needed_for_a_debit(desk):
    desk.office = replace(desk.office, preparer=Preparer())
    assert codes(judged(desk, "4868", 2003, **debit(2003))) == {"0697"}
    assert codes(judged(desk, "4868", 2026, **debit(2026), pin_method="self-select")) == {"R0000-670"}


def test_a_child_is_warned_off_the_self_select_pin(desk):
    def warned(born):
        return codes(
            judged(desk, "4868", 2003, **debit(2003), pin_method="self-select", birth_date=born), "warning"
        )

    assert "0677" in warned("1/1/1990")
    assert "0677" not in warned("1/1/1980")


@pytest.mark.parametrize(
    "changes",
    [
        {"disaster": "yes"},
        {"fiscal_year_end": "1/31/2027"},
        {"itin_requested": "yes", "ssn": ""},
        {"entity": "trust", "entity_name": "Invented Trust", "ein": "14-7654321"}
        | dict.fromkeys(("first_name", "middle_name", "last_name", "ssn"), ""),
    ],
)
def test_what_no_file_can_carry_goes_on_paper_and_draws_no_debit(desk, changes):
    standing = judged(desk, "4868", 2026, **debit(2026), **changes)
    assert (standing.status, standing.verdict.paper_only, standing.values["debit"]) == ("ready", True, False)


def test_2025_has_its_own_dates_and_no_line_10(desk):
    assert judged(desk, "4868", 2025).values["due"] == date(2026, 4, 15)
    assert codes(judged(desk, "4868", 2025, disaster="yes")) == {"not-applicable"}


def test_a_paper_office_asks_for_no_pin(desk):
    desk.office = replace(desk.office, mode="production", efile=Efile())
    desk.as_of = date(2027, 4, 9)
    standing = judged(desk, "4868", 2026, ssn="123-45-6789", **debit(2026))
    assert (standing.status, codes(standing, "warning")) == ("ready", {"no-debit-on-paper"})


@pytest.mark.parametrize(
    "fault", [{"routing_number": "012345678"}, {"account_number": ""}, {"debit_date": "soon"}]
)
def test_bad_bank_details_only_warn_where_the_form_is_mailed(desk, fault):
    desk.as_of = date(2027, 4, 9)
    assert judged(desk, "4868", 2026, **debit(2026, **fault)).status == "draft"
    desk.office = replace(desk.office, mode="production", efile=Efile())
    standing = judged(desk, "4868", 2026, ssn="123-45-6789", **debit(2026, **fault))
    assert (standing.status, codes(standing, "warning")) == ("ready", {"no-debit-on-paper", "left-off"})
    assert not standing.outcome.debits


def test_every_mailing_address_of_the_table(desk, shared):
    special = {
        "abroad": ABROAD,
        "1040nr-or-1040ss": {"return_form": "1040-SS"},
        "1040nr-estate-or-trust": {"entity": "estate"},
    }
    with (shared / "paper/addresses.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["form"] == "4868"]
    assert len(rows) == 108
    for row in rows:
        paying = "1" if row["case"] == "payment" else ""
        standing = judged(
            desk, "4868", 2026, amount_paying=paying, **special.get(row["where"], {"state": row["where"]})
        )
        assert "|".join(standing.values["mail_to"]) == row["address"]


@pytest.mark.parametrize(("year", "routing"), [(2003, "0396"), (2026, "R0000-075")])
def test_the_samples(desk, shared, year, routing):
    standings = sample_filings(desk, shared, "4868", year)
    assert {key: each.status for key, each in standings.items() if each.status != "ready"} == {
        "A-107": "unsigned",
        "A-108": "draft",
    }
    assert codes(standings["A-108"]) == {routing}
    assert standings["A-104"].values["sent_name_line"] == "JOSE<NUNEZ<& MAI TRAN"
    assert standings["A-104"].values["display_name"] == "José Núñez & Mai Trần"
    assert (standings["A-101"].values["balance_due"], standings["A-103"].values["balance_due"]) == (0, 2100)


def test_a_year_without_an_edition_is_refused_with_those_there_are(desk):
    with pytest.raises(EtdError, match="2003, 2025, 2026"):
        desk.catalog.edition("4868", 2024)


def test_every_editions_example_is_sound(desk):
    for edition in desk.catalog.editions():
        assert codes(judged(desk, edition.form, edition.year)) == set(), edition.key
