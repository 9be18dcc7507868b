"""No second debit by accident."""

from datetime import date

import pytest

import etdgui
from etdgui.actions.office.office_details import save_office
from etdgui.actions.payments import book
from etdgui.model.errors import EtdError
from tests.efile.mef import support as mef
from tests.journeys.money.support import EDITION, SSNS, held, sheet
from tests.support import changed, go_live


def test_a_restore_holds_debits_and_offers_the_unknown_acceptance(etd, imported, tmp_path):
    etd("backup", tmp_path / "office.etdbackup")
    imported()
    [before] = etd("list", "--json").json
    etd.data = tmp_path / "restored"
    etd("restore", tmp_path / "office.etdbackup")
    again = imported("--despite-debit", "It makes no difference")
    assert (again.status, again.json["exported"]) == (1, 0)
    assert [each["code"] for each in again.json["held"][0]["findings"]] == ["after-restore"]

    answer = tmp_path / "ack.xml"
    answer.write_bytes(
        mef.answer(before["reference"]).replace(b"<StatusDt>", b"<TIN>400007001</TIN><StatusDt>")
    )
    offered = etd("ack", answer, "--json").json
    assert (offered["unmatched"], offered["offers"][0]["client_id"]) == (1, "A")
    assert etd("list", "--json").json[0]["status"] == "ready"
    assert etd("ack", answer, "--adopt", "A", "--json").json["accepted"] == 1
    [after] = etd("list", "--json").json
    assert (after["status"], after["reference"]) == ("accepted", before["reference"])

    etd(
        "import",
        sheet(tmp_path / "b.csv", {"Client ID": "B", "SSN": SSNS["B"], "Account number": "5556666"}),
        *EDITION,
    )
    assert imported().json["exported"] == 0
    assert etd("payments", "release", "--evidence", "The transmitter's log", "--json").json == {
        "released": True
    }
    assert imported().json["exported"] == 1


def test_a_couple_in_the_other_order_is_held(office):
    spouse = {"spouse_first_name": "Sam", "spouse_last_name": "Invented"}
    office.add("A", spouse_ssn=SSNS["B"], **spouse)
    office.export()
    office.add("B", spouse_ssn=SSNS["A"], **spouse)
    assert held(office.export()) == {"B": {"second-debit"}}


def test_of_two_forms_in_one_file_the_second_is_held_until_a_reason_is_given(office):
    office.add("A")
    office.add("A2", "2350")
    assert held(office.export("4868", "2350")) == {"A2": {"second-debit"}}
    with pytest.raises(EtdError, match="reason"):
        office.export("2350", despite_debit=" ")
    assert office.export("2350", despite_debit="A second part of the tax").count == 1
    with office.desk.store.read() as transaction:
        logged = {each.action: each.detail for each in transaction.events(office.ids["A2"])}
    assert logged["second debit sent"] == "A second part of the tax"


@pytest.mark.parametrize(("quarter", "is_held"), [("estimated_2", True), ("estimated_4", False)])
def test_estimates_are_debits_and_match_by_their_due_date(office, quarter, is_held):
    office.add("A", amount_paying="", estimated_2="9000", estimated_3="9000")
    office.export()
    office.mark("A", "sent")
    [warning] = office.mark("A", "not-needed").warnings
    assert warning.count("$9,000") == 2 and "There is no direct debit" not in warning
    office.add("A2", "2350", amount_paying="", **{quarter: "9000"})
    assert held(office.export("2350")) == ({"A2": {"second-debit"}} if is_held else {})


def test_a_recorded_payment_holds_a_debit_until_it_is_taken_back(etd, imported):
    paid = ("payments", "add", "a", "$500", "--agency", "irs", "--year", 2026, "--method", "online")
    paid += ("--evidence", "123456789 for 400-00-7001", "--date", "4/2/2027", "--extension")
    assert etd(*paid).status == 0
    assert "already recorded" in etd(*paid).err
    planned, recorded = etd("payments", "list", "--year", 2026, "--json").json
    assert planned.items() >= {
        "client_id": "A", "agency": "IRS", "year": 2026, "kind": "extension", "amount": 500,
        "date": "2027-04-15", "method": "debit", "state": "planned", "account": "XXXX2222",
    }.items()  # fmt: skip
    assert [recorded[key] for key in ("date", "state", "reference", "as_extension")] == [
        "2027-04-02", "confirmed", "123456789 for XXXXX7001", True,
    ]  # fmt: skip
    assert imported().json["held"][0]["findings"][0]["code"] == "second-debit"
    assert etd("payments", "take-back", recorded["number"], "--reason", "Wrong client").status == 0
    assert imported().json["exported"] == 1
    assert [each["state"] for each in etd("payments", "list", "--json").json] == ["possible", "void"]


@pytest.mark.parametrize(
    ("wrong", "fix"),
    [
        ({"amount": 0}, "above zero"),
        ({"agency": "Mars"}, "two letters"),
        ({"evidence": " "}, "evidence"),
        ({"year": 2062}, "tax year"),
        ({"day": date(2025, 4, 1)}, "Check the date"),
        ({"method": "check", "as_extension": True}, "electronic"),
    ],
)
def test_a_faulty_payment_is_refused(office, wrong, fix):
    office.add("A")
    with pytest.raises(EtdError, match=fix):
        office.pay("A", **wrong)
    assert book.recorded(office.desk) == []


def test_the_python_api_holds_a_second_debit_too(etd, imported, tmp_path):
    etd(
        "payments",
        "add",
        "A",
        500,
        "--agency",
        "IRS",
        "--year",
        2026,
        "--method",
        "check",
        "--evidence",
        "204",
    )
    filing = etdgui.Filing("4868", 2026, {"ssn": SSNS["A"]})
    with pytest.raises(etdgui.Refused) as refused:
        etdgui.write([filing], tmp_path / "out", data=etd.data)
    assert [each.code for each in refused.value.findings] == ["second-debit"]
    assert len(etdgui.write([filing], tmp_path / "out", data=etd.data, despite_debit="It bounced").files) == 1


def test_a_rehearsals_payments_and_submissions_are_not_real_ones(office, in_april):
    office.add("A", ssn="412-34-5678")
    office.export()
    office.pay("A")
    practice, office.desk.as_of = office.desk.office, None
    go_live(office.desk)
    assert office.ledger() == [("A", 500, "planned")]
    changed(office.desk, office.ids["A"], preparer="Pat")
    save_office(office.desk, practice)
    assert office.ledger() == [("A", 500, "possible"), ("A", 500, "confirmed")]
