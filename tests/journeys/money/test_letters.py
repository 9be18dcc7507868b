"""Letters."""

from datetime import date

import pytest

from etdgui.actions.filings import penalties
from etdgui.actions.payments import recording
from etdgui.actions.printing import season_report
from etdgui.actions.printing.documents import render
from etdgui.model.errors import EtdError
from tests.actions.printing.support import printed, text_of
from tests.journeys.money.support import DEBIT
from tests.support import judged, sample_filings


def test_the_letter_states_a_debit_through_other_software(office):
    office.add("A")
    office.mark("A", "not-needed", payment="Debit through our tax software")
    assert "Debit through our tax software" in office.letter("A")
    assert "Nothing will be withdrawn" not in office.letter("A")
    office.pay("A", method="debit", day=date(2027, 4, 15))
    assert "a debit of $500 on April 15, 2027" in office.letter("A")
    assert office.ledger() == [("A", 500, "confirmed")]


def test_a_recorded_payment_takes_the_place_of_the_check(desk, shared):
    standing = sample_filings(desk, shared, "4868", 2026)["A-103"]
    paid = {"agency": "IRS", "year": 2026, "method": "online"}
    recording.add(desk, "A-103", 400, evidence="First", **paid)
    assert "Pay $600 by" in printed(desk, standing, "letter")
    assert "money order for $600" in printed(desk, standing, "voucher")
    recording.add(desk, "A-103", 600, evidence="Second", **paid)
    assert "Pay $" not in printed(desk, standing, "letter")
    with pytest.raises(EtdError, match="would pay twice"):
        render(desk, standing, "voucher")


def test_a_debit_that_no_file_carries_is_not_promised(desk, shared):
    letter = printed(desk, sample_filings(desk, shared, "it370", 2026)["A-102"], "letter")
    assert "will be withdrawn" not in letter and "Pay $940 by April 15, 2027" in letter


def test_a_mailing_has_the_postmarks_date(office):
    office.add("A")
    office.on(4, 16)
    with pytest.raises(EtdError, match="after today"):
        office.mark("A", "mailed", day=date(2027, 4, 17))
    assert office.mark("A", "mailed", day=date(2027, 4, 15), payment="Check 204").warnings == []
    assert "mailed on April 15, 2027" in office.letter("A") and "October 15" in office.letter("A")
    assert not office.urgent("A")


def test_a_late_mailing_stays_late(office):
    office.add("A")
    office.on(5, 20)
    office.mark("A", "mailed", payment="Check 204")
    letter = office.letter("A")
    assert "mailed late" in letter and "gives you until" not in letter
    assert office.urgent("A") and season_report.gather(office.desk).settled == 0


@pytest.mark.parametrize(("paying", "at_risk"), [("", True), ("8000", False)])
def test_an_unpaid_state_extension_stays_at_risk(etd, shared, tmp_path, paying, at_risk):
    state = ("--form", "it370", "--year", 2026)
    path = tmp_path / "it370.csv"
    path.write_text((shared / "faults/defaults/it370-unpaid.csv").read_text().strip() + paying)
    etd("import", path, *state)
    assert etd("mark", "B-1", "mailed", *state, "--evidence", "Certified 1").status == 0
    [row] = etd("list", "--json").json
    assert ("at-risk" in [each["code"] for each in row["findings"]]) == row["urgent"] == at_risk
    etd("print", *state, "--what", "letter", "--out", tmp_path / "letters")
    letter = text_of(next((tmp_path / "letters").iterdir()).read_bytes())
    assert ("at risk" in letter) == ("gives you until" not in letter) == at_risk


@pytest.mark.parametrize(
    ("today", "words"),
    [
        (15, "can be resubmitted through April 15"),
        (17, "can still be mailed by April 19"),
        (20, "File your return"),
    ],
)
def test_a_rejections_letter_says_what_can_still_be_done(office, today, words):
    office.add("A")
    office.export()
    office.answer("A", rule="R0000-500-01")
    office.on(4, today)
    letter = office.letter("A")
    assert words in letter
    assert ("Pay $500 by April 15" in letter) == (today == 15)


def test_the_check_for_an_installment_request_names_the_return_that_is_owed(desk):
    standing = judged(desk, "9465", 2026, tax_year="2025", payment_with_return="500")
    assert '"2025 Form 1040"' in printed(desk, standing)


def test_interest_on_a_june_debit_runs_from_april(desk):
    owing = {"total_tax": "60000", "total_payments": "0", "amount_paying": "50000", "out_of_country": "yes"}
    june, april = (
        penalties.estimate(judged(desk, "4868", 2026, **DEBIT | owing | {"debit_date": day})).interest
        for day in ("2027-06-15", "2027-04-15")
    )
    assert round(june - april) == 588
