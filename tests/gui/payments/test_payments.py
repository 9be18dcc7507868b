"""The Payments view, and the rules about money in the window."""

import pytest
from PySide6.QtWidgets import QCheckBox

from etdgui.actions.filings import editing
from etdgui.gui.app.commands import Command
from tests.efile.mef import support as mef
from tests.gui.support import (
    click,
    dialog_of,
    field_labelled,
    fill,
    rows_of,
    select,
    settle,
    trigger,
    unnamed_controls,
    visible_text,
    wait_until,
)
from tests.journeys.money.support import DEBIT, Office
from tests.support import changed


@pytest.fixture
def office(desk, tmp_path):
    made = Office(desk, tmp_path / "out")
    made.add("A")
    made.add("B", amount_paying="700", account_number="5556666")
    return made


def test_a_payment_is_recorded_totaled_and_taken_back(office, open_window):
    shell = open_window()
    trigger(shell, "Payments")
    assert unnamed_controls(shell.page) == []
    click(shell.page, "Record a payment")
    dialog = dialog_of(shell)
    entries = {"Amount": "300", "Date paid": "4/2/2027", "Confirmation or check number": "Direct Pay 7"}
    fill(dialog, {"Client ID": "A", **entries})
    click(dialog, "Record")
    settle(shell)
    assert [row[:6] for row in rows_of(field_labelled(shell.page, "Totals by date"))] == [
        ["04/02/2027", "1", "$300", "$0", "$0", "$300"],
        ["04/15/2027", "2", "$0", "$0", "$1,200", "$1,200"],
    ]
    fill(shell.page, {"Search payments": "online"})
    field_labelled(shell.page, "Payments").selectRow(0)
    click(shell.page, "Take back")
    fill(dialog_of(shell), {"Why": "Wrong client"})
    click(dialog_of(shell), "Take it back")
    settle(shell)
    assert [row[7] for row in rows_of(field_labelled(shell.page, "Payments"))] == ["Void"]


def test_a_second_debit_takes_a_reason_and_a_changed_batch_is_shown_again(office, open_window):
    office.pay("A")
    shell = open_window()
    dialog = trigger(shell, "Create file")
    assert "could pay twice" in visible_text(dialog)
    fill(dialog, {"Folder": str(office.folder), "Reason for a second debit": "The rest of the tax"})
    wait_until(lambda: "2\nto go into the file" in visible_text(dialog))
    changed(office.desk, office.ids["B"], amount_paying="650")
    click(dialog, "Create file")
    assert "were edited after they were shown" in visible_text(dialog_of(shell))
    click(dialog_of(shell), "OK")
    wait_until(lambda: "1\nto go into the file" in visible_text(dialog))
    click(dialog, "Create file")
    settle(shell)
    assert office["A"].submission.despite_debit == "The rest of the tax"


def test_home_keeps_a_notice_of_two_debits_until_one_is_canceled(office, open_window, answers):
    office.export()
    office.mark("A", "withdrawn")
    office.export(ids=[office.ids["A"]])
    office.answer("A", 0)
    office.answer("A", 1)
    shell = open_window()
    wait_until(lambda: "It went out twice: $500" in visible_text(shell))
    click(shell, "Open")
    settle(shell)
    answers.append("A debit was canceled")
    click(shell, "Record what was done")
    dialog = dialog_of(shell)
    field_labelled(dialog, "Which submission").setCurrentIndex(1)
    fill(dialog, {"Confirmation number or proof": "Call 77"})
    click(dialog, "Record")
    settle(shell)
    assert sorted(state for client, _, state in office.ledger() if client == "A") == ["confirmed", "void"]
    assert "It went out twice" not in visible_text(shell.page)


def test_a_mailing_takes_the_postmarks_date(office, open_window):
    office.on(4, 16)
    shell = open_window()
    select(shell, "A")
    dialog = trigger(shell, "Mailed to the IRS or state")
    assert "mailed late" in visible_text(dialog)
    fill(
        dialog,
        {"Date of the postmark": "4/15/2027", "Proof of mailing": "7020", "How the tax is paid": "Check"},
    )
    assert "mailed late" not in visible_text(dialog)
    click(dialog, "Record")
    settle(shell)
    assert "mailed on April 15, 2027" in office.letter("A")


def test_an_unknown_submission_is_matched_to_its_client(office, open_window, chosen_files, tmp_path):
    path = tmp_path / "ack.xml"
    path.write_bytes(
        mef.answer("1400012027099abcdefg").replace(b"<StatusDt>", b"<TIN>400007001</TIN><StatusDt>")
    )
    shell = open_window()
    chosen_files.append(path)
    click(trigger(shell, Command.ACKNOWLEDGE.label), "Match to clients")
    dialog = dialog_of(shell)
    [box] = dialog.findChildren(QCheckBox)
    box.click()
    click(dialog, "Apply")
    settle(shell)
    assert office["A"].status == "accepted"


def test_signing_from_an_outdated_page_takes_a_statement(office, open_window):
    edition = office["A"].edition
    values = editing.example(edition) | DEBIT | {"ssn": "400-00-7003", "pin_method": "practitioner"}
    office.ids["C"] = editing.save(office.desk, editing.blank(edition, values, "C"))[0].filing.id
    office.mark("C", "printed")
    changed(office.desk, office.ids["C"], amount_paying="600")
    shell = open_window()
    select(shell, "C")
    dialog = trigger(shell, "Sign")
    fields = edition.fields
    fill(dialog, {fields["pin"].label: "13579", fields["authorization_signed"].label: "4/9/2027"})
    click(dialog, "Sign")
    assert "printed before the facts changed" in visible_text(dialog)
    fill(dialog, {"The client signed a new authorization, which shows these facts": True})
    click(dialog, "Sign")
    settle(shell)
    assert office["C"].status == "ready"
