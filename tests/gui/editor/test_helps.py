"""What the editor formats and fills in for the typist."""

from datetime import date

import pytest

from etdgui.actions.filings import editing
from etdgui.gui.editor.helps import formatted
from etdgui.gui.editor.page import edit
from etdgui.model import kinds
from etdgui.model.fields import Field
from tests.gui.support import click, dialog_of, field_labelled, fill, press, settle, visible_text

DEBIT = "Pay by direct debit from a bank account"


@pytest.fixture
def start(open_window, desk):
    """Opens a form's example, with changes, in the editor."""

    def make(form="4868", **changes):
        edition = desk.catalog.edition(form, 2026)
        filing = editing.save(desk, editing.blank(edition, editing.example(edition) | changes))[0].filing
        shell = open_window()
        edit(shell, filing)
        settle(shell)
        return shell

    return make


def texts(shell, *labels):
    settle(shell)
    return [field_labelled(shell, each).text() for each in labels]


@pytest.mark.parametrize(
    ("kind", "typed", "shown"),
    [
        (kinds.Tin(), "400005001", "400-00-5001"),
        (kinds.Tin(), "40000", "40000"),
        (kinds.Dollars(), "18400", "18,400"),
        (kinds.Dollars(), "18400.60", "18400.60"),
        (kinds.Name(35), "o'neil-kowalski", "O'Neil-Kowalski"),
        (kinds.Name(35), "van der Berg", "van der Berg"),
        (kinds.State(), "California", "CA"),
        (kinds.Date(), "4/15", "04/15/2027"),
        (kinds.Date(), "041527", "04/15/2027"),
        (kinds.Date(), "4/31", "4/31"),
        (kinds.Date(birth=True), "4/15", "4/15"),
    ],
)
def test_a_finished_value_is_formatted_unless_that_would_hide_something(kind, typed, shown):
    assert formatted(Field("any", "Any", kind), typed, date(2027, 4, 9)) == shown


def test_a_zip_code_gives_the_state_and_a_known_city(start):
    shell = start(city="Albany", state="NY", zip="12203")
    press(shell, "Ctrl+Shift+N")
    settle(shell)
    fill(shell, {"First name": "martin", "ZIP code": "12203"})
    press(shell, "Tab")
    assert texts(shell, "First name", "City", "State") == ["Martin", "Albany", "NY"]
    fill(shell, {"ZIP code": "33602"})
    press(shell, "Tab")
    assert texts(shell, "City", "State") == ["Albany", "NY"]


def test_a_debit_gets_the_balance_and_the_due_date_and_a_slip_in_its_account_holds_it(start, desk):
    shell = start(total_tax="9000", total_payments="7750", amount_paying="")
    field_labelled(shell, "Amount paying").setFocus()
    press(shell, "F4")
    fill(shell, {DEBIT: True, "Account number": "0099887766", "Account number again": "0099887706"})
    press(shell, "Ctrl+S")
    assert texts(shell, "Amount paying", "Debit date") == ["1,250", "04/15/2027"]
    assert "two account numbers do not match" in visible_text(shell)
    assert list(editing.load(desk)[0].filing.doubts) == ["account_number"]
    fill(shell, {"Account number again": "0099887766"})
    press(shell, "Ctrl+S")
    [standing] = editing.load(desk)
    assert not standing.filing.doubts and "account_again" not in standing.filing.values


def test_enter_passes_over_confirm_and_tab_reaches_it(start, desk):
    shell = start(total_tax="9000", total_payments="7750", amount_paying="1250")
    fill(shell, {DEBIT: True, "Account number": "0099887766", "Account number again": "0099887706"})
    field_labelled(shell, "Debit date").setFocus()
    for key in ("Return", "Return", "Ctrl+S"):
        press(shell, key)
    assert list(editing.load(desk)[0].filing.doubts) == ["account_number"]
    field_labelled(shell, "Debit date").setFocus()
    for key in ("Tab", "Return", "Ctrl+S"):
        press(shell, key)
    assert not editing.load(desk)[0].filing.doubts


def test_confirm_keeps_the_focus_when_a_message_appears_beside_it(start):
    shell = start(total_tax="9000", total_payments="7750", amount_paying="1250")
    fill(shell, {DEBIT: True, "Account number": "0099887766", "Account number again": "0099887706"})
    field_labelled(shell, "Debit date").setFocus()
    for key in ("End", "9", "Tab"):
        press(shell, key)
    assert "Enter a date as" in visible_text(shell) and shell.focusWidget().text() == "Confirm"


def test_form_2350_takes_the_foreign_home_from_the_address_above(start):
    shell = start(
        "2350", street="1 Rue Inventee", city="Lyon", country="France", home_street="", home_city=""
    )
    click(shell, "Same as above")
    values = shell.page.standing.filing.values
    assert (values["home_street"], values["home_city"], values["home_country"]) == (
        "1 Rue Inventee",
        "Lyon",
        "France",
    )


def test_history_brings_an_overwritten_ssn_back(start, desk):
    shell = start(ssn="400-00-7001")
    id = shell.page.standing.filing.id
    fill(shell, {"SSN or ITIN": "400007002"})
    click(shell, "Home")
    shell.open_filing(id)
    shell.page.side.tabs.setCurrentIndex(1)
    settle(shell)
    assert "It was XXX-XX-7001." in visible_text(shell)
    click(shell, "Restore it")
    click(shell, "Home")
    assert editing.load(desk)[0].values["ssn"] == "400007001"


def test_ctrl_e_reaches_the_menu_from_a_text_field(start):
    shell = start()
    field_labelled(shell, "City").setFocus()
    press(shell, "Ctrl+E")
    assert dialog_of(shell).windowTitle().startswith("Create")


def test_an_empty_question_is_asked_in_a_sentence_and_all_findings_are_in_view(start):
    shell = start("2350", ssn="", city="", last_name="", first_name="")
    form, findings = shell.page.form, shell.page.side.findings
    question = next(each for each in form.fields.values() if each.required and each.label.endswith("?"))
    form.put({question.name: ""})
    settle(shell)
    assert f"Answer this question: {question.label}" in visible_text(shell)
    form.put({"extension_date": ""})
    assert "Enter the date for “Extend until”." in visible_text(shell)
    assert findings.count() > 4 and findings.verticalScrollBar().maximum() == 0


def test_form_56_has_check_boxes_for_its_taxes(start):
    shell = start("56", type_of_tax="Income")
    assert field_labelled(shell, "Income").isChecked()
    fill(shell, {"Gift": True, "Estate": True, "Income": False})
    assert shell.page.standing.filing.values["type_of_tax"] == "Gift, Estate"
    assert len(shell.page.standing.values["type_of_tax"]) == 2


def test_m_in_the_filing_status_is_married_filing_jointly(start):
    shell = start("w4", filing_status="")
    field_labelled(shell, "Filing status").setFocus()
    press(shell, "M")
    assert shell.page.standing.values["filing_status"] == "joint"
