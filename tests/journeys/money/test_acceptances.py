"""An acceptance is final, and an answer proves that its file left."""

import pytest

from etdgui.actions.handoff import handing_off, reconciling, report_columns
from etdgui.actions.sending.acknowledging import acknowledge
from etdgui.formats.sheets.reading import read_sheets
from etdgui.model.errors import EtdError
from tests.actions.printing.support import printed
from tests.efile.mef import support as mef
from tests.journeys.money.support import CANCEL
from tests.support import changed


@pytest.mark.parametrize("kind", ["withdrawn", "sent"])
def test_no_mark_on_another_filing_of_the_file_erases_an_acceptance(withdrawn, kind):
    office = withdrawn
    office.add("B")
    office.export()
    office.answer("A")
    office.mark("B", kind, whole_file=True)
    with pytest.raises(EtdError, match="A is accepted"):
        office.mark("A", "withdrawn")
    assert office["A"].status == "accepted"
    assert office.ids["A"] not in office.export().ids


def test_two_accepted_submissions_are_two_debits_with_a_lasting_notice(withdrawn):
    office = withdrawn
    office.export()
    office.answer("A", 0)
    [alert] = office.answer("A", 1).alerts
    assert alert.count("$500") == 2 and CANCEL in alert
    assert office.ledger() == [("A", 500, "confirmed")] * 2
    assert office.reported() == [(1000, 0)]
    assert office.urgent("A") and office.letter("A").count("$500 will be withdrawn") == 2
    with pytest.raises(EtdError, match="submissions by its reference"):
        office.mark("A", "canceled")
    office.mark("A", "canceled", reference=office["A"].filing.submissions[0].reference)
    assert office.ledger() == [("A", 500, "void"), ("A", 500, "confirmed")]
    assert not office.urgent("A") and office["A"].status == "accepted"
    office.mark("A", "not-canceled")
    assert office.urgent("A")
    office.mark("A", "resolved")
    assert not office.urgent("A") and office.reported() == [(1000, 0)]


def test_a_handoff_beside_a_later_file_is_chosen_by_its_sheets_name(office):
    office.add("A")
    office.add("B")
    handing_off.hand_off(office.desk, office["A"].edition, office.folder / "sheet.csv")
    office.mark("A", "withdrawn")
    office.export()
    report = report_columns.chosen(office.desk, read_sheets(b"Client ID,Form,Status\nB,4868,Accepted"))
    reconciling.reconcile(office.desk, reconciling.Request(report, "report.csv", 2026))  # the sheet was used
    assert "(exported, sheet.csv)" in office["A"].concerns[0].message
    office.mark("A", "withdrawn", reference="sheet.csv")
    assert [each.state for each in office["A"].filing.submissions] == ["withdrawn", "exported"]


@pytest.mark.parametrize("end", ["withdrawn", "rejected", "canceled"])
def test_a_resolved_submission_that_ends_and_comes_back_raises_the_notice_again(withdrawn, end):
    office = withdrawn
    office.export()
    office.answer("A", 0)
    office.mark("A", "resolved")
    second = office["A"].filing.submissions[1].reference
    if end == "canceled":
        office.mark("A", "sent", reference=second)
    if end == "rejected":
        office.answer("A", 1, "R0000-500-01")
    else:
        office.mark("A", end, reference=second)
    assert not office.urgent("A")
    if end == "canceled":
        office.mark("A", "not-canceled", reference=second)
    else:
        office.answer("A", 1)
    assert office.urgent("A")


@pytest.mark.parametrize("rule", ["", "R0000-500-01"])
def test_an_answer_for_one_client_revives_the_whole_withdrawn_file(office, rule):
    office.add("A")
    office.add("B")
    office.export()
    office.mark("A", "withdrawn")
    assert "These count again: B" in office.answer("A", rule=rule).alerts[0]
    assert (office["B"].status, office.export().count) == ("sent", 0)
    assert ("B", 500, "possible") in office.ledger()
    for kind in ("withdrawn", "not-sent"):
        with pytest.raises(EtdError):
            office.mark("B", kind)


def test_the_letter_and_report_state_what_was_sent_and_not_the_later_draft(withdrawn):
    office = withdrawn
    changed(office.desk, office.ids["A"], amount_paying="900", account_number="33334444")
    office.answer("A")
    letter = office.letter("A")
    assert "$500 will be withdrawn from your account XXXX2222" in letter
    assert "$900" not in letter and "4444" not in letter
    assert "33334444" not in printed(office.desk, office["A"])
    assert office.reported() == [(500, 0)]
    assert "changes-not-sent" in [each.code for each in office["A"].findings]


def test_a_duplicate_rejection_voids_nothing_and_another_does(office):
    office.add("A")
    office.add("B")
    office.export()
    office.answer("A", rule="IND-900")
    office.answer("B", rule="R0000-500-01")
    assert office.ledger() == [("A", 500, "possible"), ("B", 500, "void")]
    assert "Nothing will be withdrawn" not in office.letter("A")


def test_only_an_answer_that_is_not_the_agencys_can_be_taken_back(withdrawn):
    withdrawn.answer("A")
    with pytest.raises(EtdError, match="the agency's is final"):
        withdrawn.mark("A", "answer-taken-back")


@pytest.mark.parametrize("received", [False, True])
def test_an_acceptance_that_does_not_confirm_the_payment_warns(office, received):
    office.add("A")
    office.export()
    code = b"<PaymentRequestRcvdCd>Payment Request Received</PaymentRequestRcvdCd>" if received else b""
    answer = mef.answer(office["A"].submission.reference).replace(b"<StatusDt>", code + b"<StatusDt>")
    found = [each.code for _, each in acknowledge(office.desk, answer).findings]
    assert found == ([] if received else ["payment-unconfirmed"])
