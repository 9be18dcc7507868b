"""A client is corrected or merged, or the office changes its way, in mid-season. The clients are invented."""

import pytest

from etdgui.actions.clients import changing, finding, merging, profile
from etdgui.actions.filings import editing, related_forms
from etdgui.actions.handoff import handing_off
from etdgui.actions.office.office_details import change_details
from etdgui.actions.payments import book
from etdgui.actions.printing import mailings, steps
from etdgui.model import ledger
from tests.actions.clients.support import owed, record
from tests.journeys.money.support import SSNS, held
from tests.support import go_live

SPOUSE = {"spouse_first_name": "Bo", "spouse_last_name": "Invented", "spouse_ssn": SSNS["B"]}
NO_DEBIT = dict.fromkeys(("routing_number", "account_number", "account_type", "debit_date"), "")


def client(office, name):
    return finding.get(office.desk, office[name].filing.client_key)


def change(office, name, **texts):
    changing.change(office.desk, client(office, name).key, texts)


def accepted(office, name, **values):
    office.add(name, **values)
    office.export()
    office.answer(name)


def test_a_debit_sent_under_a_mistyped_ssn_holds_the_merged_clients_debit(office):
    accepted(office, "B")
    office.add("A")
    merging.merge(office.desk, client(office, "A").key, client(office, "B").key)
    assert held(office.export()) == {"A": {"second-debit"}}
    assert "our records show a debit of $500" in office.letter("A")


def test_two_debits_that_left_before_a_merge_are_reported(office):
    accepted(office, "A")
    accepted(office, "B")
    assert ledger.paid_twice(book.entries(office.desk)) == []
    merging.merge(office.desk, client(office, "A").key, client(office, "B").key)
    assert len(ledger.paid_twice(book.entries(office.desk))) == 1


def test_a_payment_after_a_corrected_ssn_warns_of_the_debit(office):
    accepted(office, "A")
    change(office, "A", ssn="400-00-7009")
    [warning] = office.pay("A").warnings
    assert "may pay twice" in warning


def test_a_check_counts_once_and_is_not_asked_for_again_after_the_ssn_is_corrected(office):
    accepted(office, "A", **NO_DEBIT)
    office.pay("A", method="check")
    change(office, "A", ssn="400-00-7009")
    assert office.ledger() == [("A", 500, "confirmed")]
    assert "Pay $500" not in office.letter("A")


def test_a_letter_states_the_joint_debit_after_the_spouse_is_removed(office):
    accepted(office, "A", **SPOUSE)
    change(office, "A", **dict.fromkeys(SPOUSE, ""))
    office.add("B", **NO_DEBIT)
    letter = office.letter("B")
    assert "our records show a debit of $500" in letter and "Pay $500" not in letter


@pytest.mark.parametrize("name", ["ssn", "spouse_ssn"])
def test_a_form_that_left_with_a_wrong_ssn_covers_nobody_and_its_letter_promises_nothing(office, name):
    accepted(office, "A", **SPOUSE)
    assert owed(office.desk, client(office, "A"))["IRS"].status == "settled"
    assert "It gives you until" in office.letter("A")
    change(office, "A", **{name: "400-00-7009"})
    assert owed(office.desk, client(office, "A"))["IRS"].status == "open"
    letter = office.letter("A")
    assert "It gives you until" not in letter and "may not extend" in letter
    assert [each.kind for each in steps.steps(office.desk, office["A"])] == [
        "problem",
        "status",
        "paid",
        "advice",
    ]


def test_a_corrected_ssn_allows_the_form_again_and_no_second_state_form(office):
    def start(form):
        edition = office.desk.catalog.edition(form, 2026)
        [source] = related_forms.sources_of(office.desk, ["A"], edition)
        return [each.values["ssn"] for each in related_forms.start(office.desk, [(source, edition)]).made]

    accepted(office, "A")
    assert (start("4868"), start("it370")) == ([], ["400007001"])
    change(office, "A", ssn="400-00-7009")
    assert (start("it370"), start("4868"), start("4868")) == ([], ["400007009"], [])


def test_a_letter_goes_where_the_client_lives_now(office):
    accepted(office, "A", street="1 Old Rd")
    change(office, "A", street="9 New Rd", city="Austin", state="TX", zip="78701")
    letter = office.letter("A")
    assert "9 New Rd Austin, TX 78701" in letter and "Old Rd" not in letter


def test_a_letter_explains_a_debit_that_stands_although_the_return_is_filed(office):
    office.add("A")
    office.export()
    record(office.desk, client(office, "A"), event="return-filed")
    assert office["A"].status == "not-needed"
    assert [each.code for each in office["A"].concerns] == ["debit-stands"]
    letter = office.letter("A")
    assert "that debit still stands. If the IRS accepts the form, $500" in letter
    assert "do not pay twice" in letter


def test_the_ledger_plans_no_debit_once_the_office_files_on_paper(office):
    office.add("A")
    assert [each.method for each in book.entries(office.desk)] == ["debit"]
    change_details(office.desk, {"way": "paper"})
    assert [each.method for each in book.entries(office.desk)] == ["other"]


def test_a_withdrawn_form_does_not_leave_again_with_the_ssn_that_was_corrected_meanwhile(office):
    office.add("A", **NO_DEBIT)
    office.export()
    change(office, "A", ssn="400-00-7009")
    office.mark("A", "withdrawn")
    assert held(office.export()) == {"A": {"other-tin"}}
    assert held(handing_off.preview(office.desk, office["A"].edition)) == {"A": {"other-tin"}}
    change_details(office.desk, {"way": "paper"})
    assert mailings.waiting(office.desk).left_out == [
        ("A", "its Form 4868 has a different TIN than the client")
    ]
    filing = office["A"].filing
    filing.values["ssn"] = "400-00-7009"
    editing.save(office.desk, filing)
    assert len(mailings.waiting(office.desk).envelopes) == 1


def test_an_inactive_clients_debit_stays_until_the_client_is_active_again(office):
    office.add("A")
    office.add("B", **NO_DEBIT)
    for name in "AB":
        change(office, name, active="no")
    batch = office.export()
    assert (held(batch), batch.count) == ({"A": {"inactive-client"}}, 1)
    change(office, "A", active="yes")
    assert office.export().count == 1


def test_a_new_client_id_reaches_a_filing_that_has_left(office):
    accepted(office, "A")
    change(office, "A", client_id="N-1")
    assert (office["A"].filing.client_id, office["A"].status) == ("N-1", "accepted")
    assert office.ledger() == [("N-1", 500, "confirmed")]


def test_the_history_of_real_work_marks_what_was_practice(office):
    accepted(office, "A")
    office.pay("A", agency="NY")
    key = client(office, "A").key
    go_live(office.desk)
    said = [each.what for each in profile.reread(office.desk, key).history]
    assert {"Form 4868 (2026): exported (practice)", "Recorded $500 paid to NY for 2026 (practice)"} <= set(
        said
    )
