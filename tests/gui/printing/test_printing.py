"""Printing a selection, the letter's template, official blanks and the estimate, in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from etdgui.actions.printing import blanks, letter_template
from etdgui.actions.printing.packets import TITLE as PACKET_TITLE
from etdgui.gui.kit import preview
from tests.actions.printing.support import fillable, next_years_4868, page_texts, text_of, text_on_blank
from tests.gui.support import (
    click,
    dialog_of,
    field_labelled,
    fill,
    select,
    settle,
    trigger,
    unnamed_controls,
    visible_text,
)
from tests.support import sample_filings


@pytest.fixture
def shell(desk, shared, open_window):
    sample_filings(desk, shared, "4868", 2026)
    return open_window()


def test_letters_and_vouchers_go_into_one_pdf_with_a_password(shell, chosen_files, tmp_path):
    select(shell, "A-102", "A-103")
    dialog = trigger(shell, "Print documents")
    assert unnamed_controls(dialog) == []
    fill(dialog, {"Copy of the form": False, "Letter to the client": True, "Payment voucher": True})
    fill(dialog, {"Password": "open sesame", "Password again": "open sesam"})
    click(dialog, "Save PDF")
    assert "The passwords do not match" in visible_text(dialog)
    fill(dialog, {"Password again": "open sesame"})
    chosen_files.append(tmp_path / "letters.pdf")
    click(dialog, "Save PDF")
    assert "Saved 3 pages for 2 filings" in visible_text(dialog_of(shell))
    text = text_of((tmp_path / "letters.pdf").read_bytes(), "open sesame")
    assert "Do not pay this amount again" in text and "Payment voucher for Cormac" in text


def test_authorizations_go_to_a_folder_and_the_others_are_named(shell, chosen_files, tmp_path):
    select(shell, "A-101", "A-107")
    dialog = trigger(shell, "Print documents")
    fill(dialog, {"Copy of the form": False, "Authorization to sign": True})
    click(dialog, "A PDF for each filing, in a folder")
    chosen_files.append(tmp_path)
    click(dialog, "Save PDF")
    assert "Not printed: A-101: it does not need an authorization" in visible_text(dialog_of(shell))
    assert [each.name for each in tmp_path.iterdir()] == ["A-107-4868-2026-authorization.pdf"]
    assert {each.client_id: each.authorization for each in shell.summaries()}["A-107"] == "out"


def test_a_selection_goes_to_the_printer(shell, monkeypatch):
    sent = []
    monkeypatch.setattr(preview, "print_pdf", lambda parent, content: sent.append(content) or True)
    select(shell, "A-101", "A-104")
    dialog = trigger(shell, "Print documents")
    click(dialog, "A printer")
    click(dialog, "Print")
    assert dialog_of(shell) is None and len(page_texts(sent[0])) == 2
    assert "sent to the printer. Check that they came out" in visible_text(shell)


def test_the_template_is_judged_and_previewed_as_it_is_typed(shell):
    dialog = trigger(shell, "Letter template")
    assert unnamed_controls(dialog) == []
    fill(dialog, {"Template": "Hi {nam} {status} {payment}"})
    assert "Did you mean {name}?" in visible_text(dialog)
    fill(dialog, {"Template": "Hi {name} {status} {payment}"})
    assert "Hi Nell R Invented" in text_of(dialog.preview.content)
    click(dialog, "Save")
    assert letter_template.current(shell.desk) == "Hi {name} {status} {payment}"


def test_a_blank_is_added_remapped_on_its_sample_and_removed(shell, shared, chosen_files, answers, tmp_path):
    listing = trigger(shell, "Official blanks")
    chosen_files.append(next_years_4868(shared, tmp_path))
    click(listing, "Add a blank")
    dialog = dialog_of(shell)
    assert unnamed_controls(dialog) == []
    for _ in range(4):
        QTest.keyClick(field_labelled(dialog, "Boxes"), Qt.Key.Key_Down)
    street = (0, 38, 86, 300, 108)
    assert text_on_blank(dialog.preview.content, *street) == "21 Sample St"
    fill(dialog, {"Value of this box": "Whole address"})
    assert text_on_blank(dialog.preview.content, *street) == "21 Sample St, Albany, NY 12203"
    click(dialog, "Use this blank")
    assert "Form 4868 (2026)\tIn use" in visible_text(listing)
    assert blanks.stored(shell.desk, "4868", 2026).map.slots[4].value == "whole_address"
    answers.append("Remove")
    click(listing, "Remove")
    assert blanks.listed(shell.desk) == []


def test_a_dropped_blank_that_does_not_name_itself_is_asked_about(shell, answers, tmp_path):
    answers.append(
        lambda asked: (fill(asked, {"Form and tax year": "Form 8878 (2026)"}), click(asked, "Continue"))
    )
    shell.open_files(fillable(tmp_path / "scan.pdf", "", ["Taxpayer's name"]))
    text = visible_text(dialog_of(shell))
    assert "Official blank of Form 8878 (2026)" in text and "No tax year could be read" in text


def test_the_estimate_follows_the_day_of_payment(shell):
    select(shell, "A-103")
    dialog = trigger(shell, "Penalty and interest")
    assert "$33.00 for 6 months" in visible_text(dialog) and "unverified" in visible_text(dialog)
    fill(dialog, {"The rest is paid on": "5/1/2027"})
    assert "$5.50 for 1 month" in visible_text(dialog)


def test_a_pdf_that_goes_on_in_numbered_files_says_so(shell, chosen_files, tmp_path, monkeypatch):
    monkeypatch.setattr("etdgui.actions.printing.batch.VOLUME", 1)
    select(shell, "A-101", "A-102", "A-103")
    chosen_files.append(tmp_path / "all.pdf")
    trigger(shell, "Save PDF")
    assert "all.pdf and 2 numbered files beside it: 3 filings" in shell.statusBar().currentMessage()
    assert len(list(tmp_path.glob("all*.pdf"))) == 3


def authorization_of(shell, client_id):
    settle(shell)
    return {each.client_id: each.authorization for each in shell.summaries()}[client_id]


def test_a_previewed_authorization_is_out_only_once_it_is_printed(shell, monkeypatch):
    answers = [False, True]
    monkeypatch.setattr(preview, "print_pdf", lambda parent, content: answers.pop(0))
    select(shell, "A-107")
    dialog = trigger(shell, "Print the authorization")
    click(dialog, "Print")  # and cancel in the system's dialog
    click(dialog, "Close")
    assert authorization_of(shell, "A-107") == "not-sent"
    click(trigger(shell, "Print the authorization"), "Print")
    assert authorization_of(shell, "A-107") == "out"


@pytest.mark.parametrize("document", ["Authorization to sign", PACKET_TITLE])
@pytest.mark.parametrize(("prints", "state"), [(False, "not-sent"), (True, "out")])
def test_an_authorization_is_out_only_if_the_printer_got_it(shell, monkeypatch, document, prints, state):
    monkeypatch.setattr(preview, "print_pdf", lambda parent, content: prints)
    select(shell, "A-107")
    dialog = trigger(shell, "Print documents")
    fill(dialog, {"Copy of the form": False, document: True})
    click(dialog, "A printer")
    click(dialog, "Print")
    assert authorization_of(shell, "A-107") == state


def test_closing_the_signing_screens_preview_sends_nothing_out(shell, chosen_files, tmp_path):
    select(shell, "A-107")
    dialog = trigger(shell, "Sign")
    click(dialog, "Print the authorization")
    click(dialog_of(shell), "Close")
    assert authorization_of(shell, "A-107") == "not-sent"
    click(dialog, "Print the authorization")
    chosen_files.append(tmp_path / "page.pdf")
    click(dialog_of(shell), "Save PDF")
    assert authorization_of(shell, "A-107") == "out"
