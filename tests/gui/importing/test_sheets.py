"""The import screen, undo, roll forward, the grid, doubtful values, Next problem, templates and the report."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from etdgui.actions.filings import editing
from etdgui.actions.importing import storing
from etdgui.formats.sheets.reading import read_sheets
from tests.actions.importing.support import (
    ADA,
    BEN,
    SIGNED,
    as_csv,
    as_xlsx,
    imported,
    rows_from,
    saved,
    stored,
    workbook,
)
from tests.gui.keyboard import keys, type_keys
from tests.gui.screen_checks import faults
from tests.gui.support import (
    click,
    dialog_of,
    field_labelled,
    fill,
    press,
    rows_of,
    select,
    settle,
    trigger,
    visible_text,
    wait_until,
)
from tests.support import changed

CY = ADA | {"Client ID": "C-3", "First name": "Cy", "Last name": "Yarrow", "SSN": "400-00-1103"}


def paste(shell, rows):
    QApplication.clipboard().setText(as_csv(rows, "\t").decode())
    keys(shell, "Ctrl+V")


def preview(shell):
    settle(shell)
    return rows_of(field_labelled(shell, "What each row becomes"))


def test_pasted_cells_are_previewed_and_escape_stores_nothing(open_window, desk):
    shell = open_window()
    paste(shell, [*rows_from(ADA | SIGNED, BEN | {"Total tax": ""}), ["Total"]])
    assert [row[:5] for row in preview(shell)] == [
        ["2", "A-1", "Ada Whitfield", "New", "Ready"],
        ["3", "B-2", "Ben Okafor", "New", "Draft"],
        ["4", "", "", "Skipped", ""],
    ]
    shell.page.table.selectRow(0)
    seen = visible_text(shell)
    assert "SSN: XXX-XX-1101" in seen and "Total tax: 8,200" in seen
    assert not any(secret in seen for secret in ("400-00-1101", "0012345678", "13579"))
    assert faults(shell.page) == []
    fill(shell, {"Show": "With errors (1)"})
    assert [row[1] for row in preview(shell)] == ["B-2"]
    page = shell.page
    keys(shell, "Esc")
    assert (shell.page, page.plan, stored(desk)) == (shell.home, None, {})


def test_cells_without_a_header_lose_no_first_row(open_window, desk):
    shell = open_window()
    paste(shell, [["Ada Whitfield", "400-00-1101"], ["Ben Okafor", "400-00-1102"]])
    assert "No column is mapped" in visible_text(shell)
    fill(shell, {"Column A": "SSN", "Column B": "SSN"})
    settle(shell)
    assert "Columns A and B are both SSN" in visible_text(shell)
    fill(shell, {"Column A": "Full name"})
    assert [row[2] for row in preview(shell)] == ["Ada Whitfield", "Ben Okafor"]


def test_the_mapping_is_remembered(open_window):
    shell, rows = open_window(), rows_from(ADA | {"Total tax": None, "Liability": "8300"})
    paste(shell, rows)
    fill(shell, {"Column Liability": "Total tax"})
    settle(shell)
    click(shell, "Import")
    settle(shell)
    paste(shell, rows)
    assert field_labelled(shell, "Column Liability").currentText() == "Total tax"
    assert preview(shell)[0][3:5] == ["Unchanged", "Ready"]


@pytest.mark.parametrize("name", ["2350-2026", "2688-2003", "9465-2003", "56-2003", "it370-2010", "w4-1998"])
def test_the_form_is_proposed_from_the_file(open_window, shared, desk, name):
    shell, (form, year) = open_window(), name.split("-")
    shell.open_files(shared / "samples" / f"{name}.csv")
    settle(shell)
    assert field_labelled(shell, "Form").chosen is desk.catalog.edition(form, int(year))
    assert "All are imported." in visible_text(shell)


def test_another_worksheet_can_be_chosen(open_window, tmp_path):
    (path := tmp_path / "clients.xlsx").write_bytes(saved(workbook(Ann=rows_from(ADA), Bob=rows_from(BEN))))
    shell = open_window()
    shell.open_files(path)
    assert preview(shell)[0][1] == "A-1"
    assert "'Bob' also has 1 row" in visible_text(shell)
    fill(shell, {"Worksheet": "Bob"})
    assert preview(shell)[0][1] == "B-2"
    click(shell, "Also 1 other worksheet with these headers")
    assert [row[:2] for row in preview(shell)] == [["Bob 2", "B-2"], ["Ann 2", "A-1"]]
    assert "is not imported" not in visible_text(shell)
    assert faults(shell.page) == []


def test_a_long_sheet_is_imported_whole(open_window, desk, monkeypatch, tmp_path):
    monkeypatch.setattr("etdgui.actions.importing.sources._TOP", 2)
    (path := tmp_path / "clients.xlsx").write_bytes(as_xlsx(rows_from(ADA, BEN, CY | {"": "Ann"})))
    shell = open_window()
    shell.open_files(path)
    settle(shell)
    fill(shell, {"Column K": "Preparer"})
    settle(shell)
    click(shell, "Import")
    settle(shell)
    assert [each.preparer for each in shell.summaries()] == ["", "", "Ann"]
    assert "3 rows: 3 created" in shell.statusBar().currentMessage()


def test_a_file_that_is_no_sheet_is_refused(open_window, chosen_files, tmp_path):
    (path := tmp_path / "clients.xlsx").write_bytes(as_xlsx(rows_from(ADA))[:900])
    chosen_files.append(path)
    assert "damaged or cut short" in visible_text(trigger(open_window(), "Import a sheet"))


def test_importing_again_shows_what_changes_and_can_be_undone(open_window, desk):
    imported(desk, ADA | SIGNED)
    shell = open_window()
    paste(shell, rows_from(ADA | SIGNED | {"Amount paying": "900"}, BEN))
    assert preview(shell)[0][3:5] == ["Updated", "Unsigned"]
    assert "Amount paying: 1,200 → 900" in preview(shell)[0][5]
    assert "This voids 1 signature, because it changes what was signed." in visible_text(shell)
    click(shell, "Import")
    settle(shell)
    assert [each.status for each in shell.summaries()] == ["unsigned", "ready"]
    click(trigger(shell, "Undo an import"), "Undo this import")
    assert "1 deleted, 1 restored" in visible_text(dialog_of(shell))
    assert [(each.status, each.paying) for each in shell.summaries()] == [("ready", 1200)]


def test_cancel_while_storing_stores_nothing(open_window, desk, monkeypatch):
    shell, storing_began, cancelled = open_window(), threading.Event(), threading.Event()
    paste(shell, rows_from(ADA, BEN))
    preview(shell)
    refuse_overtaken = storing._refuse_overtaken

    def slowly(*arguments):
        storing_began.set()
        cancelled.wait(30)
        refuse_overtaken(*arguments)

    monkeypatch.setattr(storing, "_refuse_overtaken", slowly)
    click(shell, "Import")
    wait_until(storing_began.is_set)
    click(QApplication.activeModalWidget(), "Cancel")
    cancelled.set()
    settle(shell)
    assert stored(desk) == {}
    click(shell, "Import")
    settle(shell)
    assert list(stored(desk)) == ["A-1", "B-2"]


def test_a_preview_that_another_desk_overtook_is_made_again(open_window, desk):
    shell = open_window()
    paste(shell, rows_from(ADA))
    imported(desk, ADA | {"Total tax": "9000"})
    click(shell, "Import")
    assert "so nothing was stored" in visible_text(dialog_of(shell))
    assert preview(shell)[0][3] == "Updated"


def test_rolling_forward_and_confirming_the_bank(open_window, desk):
    imported(desk, rows_from(ADA | SIGNED, BEN), year=2025)
    shell = open_window()
    trigger(shell, "Roll forward")
    assert [(row[1], "Confirm it with the client" in row[5]) for row in preview(shell)] == [
        ("A-1", True),
        ("B-2", False),
    ]
    assert faults(shell.page) == []
    click(shell, "Roll forward")
    settle(shell)
    click(shell, "Review")
    assert [row[2] for row in rows_of(field_labelled(dialog_of(shell), "Values to confirm"))] == [
        "Routing number",
        "Account number",
        "Account type",
    ]
    assert faults(dialog_of(shell)) == []
    type_keys(shell, "12\n")
    assert "nine digits" in visible_text(dialog_of(shell))
    fill(dialog_of(shell), {"Value": "212345676"})
    type_keys(shell, "\n\n\n")
    assert dialog_of(shell) is None
    ada = stored(desk)["A-1"]
    assert (ada.edition.year, ada.filing.doubts, ada.values["routing_number"]) == (2026, {}, "212345676")
    assert "Values to confirm" not in visible_text(shell)


def test_rolling_forward_shows_again_what_another_desk_corrected(open_window, desk):
    imported(desk, ADA, year=2025)
    shell = open_window()
    trigger(shell, "Roll forward")
    preview(shell)
    changed(desk, stored(desk)["A-1"].filing.id, street="7 New St")
    click(shell, "Roll forward")
    assert "so nothing was stored" in visible_text(dialog_of(shell))
    click(dialog_of(shell), "OK")
    preview(shell)
    click(shell, "Roll forward")
    settle(shell)
    assert [each.values["street"] for each in editing.load(desk, "4868", 2026)] == ["7 New St"]


def test_a_doubtful_authorization_date_can_be_settled_from_the_editor(open_window, desk):
    imported(desk, ADA | SIGNED | {"Debit date": "15/04/2027", "Authorization signed": "04/06/2027"})
    shell = open_window()
    shell.open_filing(stored(desk)["A-1"].filing.id)
    assert "To confirm: Authorization signed." in visible_text(shell)
    click(shell, "Review")
    assert "April 6, 2027 or June 4, 2027" in visible_text(dialog_of(shell))
    type_keys(shell, "\n")
    assert "To confirm:" not in visible_text(shell)
    click(trigger(shell, "Sign"), "Sign")
    assert stored(desk)["A-1"].status == "ready"


def test_next_problem_visits_errors_then_warnings_and_ends(open_window, desk):
    signed = (
        ADA
        | SIGNED
        | {
            "PIN": "2468",
            "Account number": "77-1234",
            "Routing number": "212345676",
            "Client ID": "D-4",
            "SSN": "400-00-1104",
        }
    )  # with no place for its warning
    imported(
        desk, rows_from(ADA | {"Total tax": "8200.40"}, BEN | {"City": "", "Total payments": ""}, CY, signed)
    )
    shell, visited = open_window(), []
    for _ in range(4):
        press(shell, "F8")
        settle(shell)
        visited.append((shell.page.standing.filing.client_id, shell.focusWidget().objectName()))
    assert visited == [("B-2", "city"), ("B-2", "total_payments"), ("A-1", "total_tax"), ("A-1", "total_tax")]
    assert "no more problems" in shell.statusBar().currentMessage()


def test_checking_the_selection_leads_to_the_field(open_window, desk):
    imported(desk, rows_from(ADA, BEN | {"ZIP": "1"}, CY | {"City": ""}))
    shell = open_window()
    select(shell, "A-1", "B-2")
    press(shell, "F7")
    assert "With errors: 1. Without: 1." in visible_text(dialog_of(shell))
    press(shell, "Return")
    settle(shell)
    assert (shell.page.standing.filing.client_id, shell.focusWidget().objectName()) == ("B-2", "zip")


def test_a_template_is_saved_without_an_office(open_window, chosen_files, tmp_path):
    dialog = trigger(open_window(None), "Save a template")
    chosen_files.append(tmp_path / "blank")
    fill(dialog, {"Form": "Form 9465 (2026)"})
    click(dialog, "Save XLSX")
    assert "Monthly payment" in read_sheets((tmp_path / "blank.xlsx").read_bytes())[0].rows[0].cells


def test_the_report_shows_debit_totals_and_saves_a_pdf(open_window, desk, chosen_files, tmp_path):
    shell = open_window()
    assert "0 of 0 filings" in visible_text(trigger(shell, "Season report"))
    click(dialog_of(shell), "Close")
    imported(desk, rows_from(ADA | SIGNED, BEN | SIGNED, CY | SIGNED))
    select(shell, "A-1", "B-2")
    dialog = trigger(shell, "Season report")
    assert rows_of(field_labelled(dialog, "Debits by date"))[-1][-1] == "3,600"
    fill(dialog, {"Report on": "The 2 selected"})
    settle(shell)
    assert rows_of(field_labelled(dialog, "Debits by date"))[0] == [
        "04/15/2027",
        "Form 4868 (2026)",
        "2",
        "0",
        "0",
        "2,400",
        "2,400",
    ]
    assert faults(dialog) == []
    chosen_files.append(tmp_path / "status.pdf")
    click(dialog, "Save PDF")
    settle(shell)
    assert (tmp_path / "status.pdf").read_bytes().startswith(b"%PDF")


def test_an_offices_list_needs_no_mapping(open_window, desk, shared):
    shell = open_window()
    QApplication.clipboard().setText((shared / "faults/office-list.csv").read_text(encoding="utf-8-sig"))
    keys(shell, "Ctrl+V")
    assert len(preview(shell)) == 121
    assert "All are imported." in visible_text(shell)
    click(shell, "Import")
    settle(shell)
    assert {(each.edition.key, each.outcome.debit) for each in stored(desk).values()} == {("4868-2026", 0)}


def test_confirming_all_leaves_what_must_be_typed_again(open_window, desk, answers):
    over = SIGNED | {"Amount paying": "12000"}
    masked = BEN | SIGNED | {"Client ID": "C-3", "SSN": "400-00-1103", "Account number": "XXXX5678"}
    imported(desk, rows_from(ADA | over, BEN | over, masked))
    shell = open_window()
    keys(shell, "Ctrl+D")
    dialog = dialog_of(shell)
    assert [row[3] for row in rows_of(field_labelled(dialog, "Values to confirm"))] == [
        "12000",
        "12000",
        "XXXX5678",
    ]
    assert faults(dialog) == []
    answers.append("Confirm all")
    click(dialog, "Confirm all 2")
    settle(shell)
    assert [each.status for each in stored(desk).values()] == ["ready", "ready", "draft"]
    assert [row[0] for row in rows_of(field_labelled(dialog, "Values to confirm"))] == ["C-3"]


def test_income_columns_show_as_those_of_the_estimate(open_window):
    shell = open_window()
    person = {name: text for name, text in BEN.items() if not name.startswith("Total")}
    paste(shell, rows_from(person | {"Filing status": "joint", "Wages": "75000", "Withholding": "4000"}))
    settle(shell)
    assert field_labelled(shell, "Column Wages").currentText() == "For the tax estimate"
    seen = visible_text(shell)
    assert "All are imported." in seen and "also needs" not in seen
