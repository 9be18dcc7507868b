"""An office takes the program up: from a first start, by each way to the IRS, until its clients are covered."""

import csv
from pathlib import Path

from PySide6.QtWidgets import QApplication

from etdgui.actions.office.office_details import as_text
from etdgui.formats.sheets.reading import read_sheets
from tests.actions.handoff.support import rows_in
from tests.conftest import PASSPHRASE
from tests.gui.clerk import drop, finish_export, hand_off
from tests.gui.screen_checks import faults
from tests.gui.support import (
    click,
    dialog_of,
    field_labelled,
    fill,
    press,
    rows_of,
    settle,
    trigger,
    visible_text,
)

SOFTWARE = "Through my tax software or a filing service"
FIRM = {
    "Firm's name": "Sample Tax",
    "Street": "1 Main St",
    "City": "Tampa",
    "State": "FL",
    "ZIP code": "33602",
}


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def floridians(path, count):
    """Invented, with numbers that production mode takes. Florida has no income tax."""
    header = ["Client No", "Taxpayer First Name", "Taxpayer Last Name", "SSN/EIN", "Street Address"]
    rows = [
        [
            f"F{n}",
            "Ada",
            "Invented",
            f"400-01-{n + 1000}",
            f"{n + 1} Sample St",
            "Tampa",
            "FL",
            "33602",
            900,
            900,
        ]
        for n in range(count)
    ]
    return write(path, [[*header, "City", "State", "Zip", "Total Tax", "Total Payments"], *rows])


def report_on(path, rows):
    """Each row has a client ID, a form, a status and a reject code."""
    return write(path, [["Client #", "Form Type", "EF Status", "Error Code"], *rows])


def set_up(shell, way, details=None):
    click(shell, "For an office")
    click(shell, way)
    if dialog := dialog_of(shell):
        fill(dialog, details or {})
        assert not faults(dialog)
        click(dialog, "Save")
    assert dialog_of(shell) is None


def import_list(shell, path):
    drop(shell, path)
    click(shell, "Import")
    assert dialog_of(shell) is None


def lists(shell):
    """The count beside each of home's lists of clients."""
    settle(shell)
    entries = (text.rpartition(": ") for (text,) in rows_of(field_labelled(shell, "Lists")))
    return {name: int(count) for name, _, count in entries if name}


def test_600_clients_go_from_a_first_start_to_the_answer_in_25_clicks(
    start_program, in_april, monkeypatch, answers, chosen_files, tmp_path
):
    monkeypatch.delenv("ETD_PASSPHRASE")
    monkeypatch.setattr("etdgui.store.vault.remember", lambda id, secret: False)  # the longer way in
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    shell, clicks = start_program(), []

    def push(text, *, on=None, choosing=None):
        """A file takes two more clicks in the system's chooser."""
        clicks.append(text)
        if choosing:
            chosen_files.append(choosing)
            clicks.extend([choosing.name, "Open"])
        click(on or dialog_of(shell) or shell, text)

    def enter(dialog, entries, button):
        clicks.extend(entries)
        fill(dialog, entries)
        push(button, on=dialog)

    passphrase = {"New passphrase": PASSPHRASE, "Confirm passphrase": PASSPHRASE}
    answers.append(lambda dialog: enter(dialog, passphrase, "Set the passphrase"))
    answers.append(lambda dialog: enter(dialog, {"I have written it down": True}, "Continue"))
    for text in ("For an office", SOFTWARE):
        push(text)
    push("Import a sheet", choosing=floridians(tmp_path / "clients.csv", 600))
    for text in ("Import", "Hand off to your tax software", "Write the sheet", "Done"):
        push(text)
    [sheet] = tmp_path.glob("etdgui files/handoff-*.xlsx")
    assert len(read_sheets(sheet.read_bytes())[0].rows) == 601
    assert "Not yet covered: 600 of 600 clients." in visible_text(shell)
    accepted = [[f"F{n}", "4868", "Accepted", ""] for n in range(598)]
    report = report_on(tmp_path / "status.csv", [*accepted, ["F598", "4868", "Rejected", "R0000-500-01"]])
    push("Reconcile its status report", choosing=report)
    push("Apply the report")
    left = rows_of(field_labelled(dialog_of(shell), "What is left to do"))
    assert [row[:2] for row in left] == [["Rejected", "F598 Ada Invented"], ["Missing", "F599 Ada Invented"]]
    push("Done")
    assert lists(shell)["Covered"] == 598 and "Not yet covered: 2 of 600 clients." in visible_text(shell)
    assert len(clicks) <= 25, clicks


def test_a_real_office_list_ends_at_a_home_that_accounts_for_every_row(start_program, shared, tmp_path):
    path = shared / "faults/office-list.csv"
    listed = rows_in(path)
    filed = {row["Client No"] for row in listed if row["Return Status"] == "EF Accepted"}
    businesses = {row["Client No"] for row in listed if not row["Return Type"].startswith("1040")}
    shell = start_program()
    shell.resize(1366, 738)
    set_up(shell, "Practice")
    fill(trigger(shell, "Office details"), {"Way to rehearse": SOFTWARE})
    click(dialog_of(shell), "Save")
    import_list(shell, path)
    assert (len(listed), lists(shell)["All clients"]) == (121, 120)

    trigger(shell, "Type amounts in a grid")  # the list has no figures for this year
    QApplication.clipboard().setText("9000\t9000\n" * 82)
    press(shell, "Ctrl+V")
    assert dialog_of(shell) is None, visible_text(dialog_of(shell))
    click(shell, "Home")
    settle(shell)
    click(hand_off(shell, tmp_path / "sheet.csv"), "Done")
    missed, rejected, *accepted = (row["Client ID"] for row in rows_in(tmp_path / "sheet.csv"))
    rows = [[each, "4868", "Accepted", ""] for each in accepted] + [
        [each, "7004", "Accepted", ""] for each in businesses
    ]
    rows += [[rejected, "4868", "Rejected", "R0000-500-01"], ["9999", "4868", "Accepted", ""]]
    click(drop(shell, report_on(tmp_path / "status.csv", rows)), "Apply the report")
    left = rows_of(field_labelled(dialog_of(shell), "What is left to do"))
    assert [row[0] for row in left] == ["Rejected", "Missing", "Missing", "Not applied"]
    click(dialog_of(shell), "Done")

    settle(shell)
    federal = {client.split()[-1]: status for client, status, *_ in rows_of(field_labelled(shell, "Clients"))}
    expected = {
        row["Client No"]: "Return filed" if row["Client No"] in filed else "Rehearsed" for row in listed
    }
    del expected["1999"]  # a second row for client 1006
    expected |= {missed: "Handed off", rejected: "Rejected", "1021": "Draft"}  # which lacks the spouse's SSN
    assert federal == expected
    counts = lists(shell)
    assert counts["Still open"] + counts["Rehearsed"] + counts["Return filed"] == 120
    assert counts["Get the answer"] == 1


def test_on_paper_the_main_button_leads_to_a_postmark(start_program, in_april, tmp_path):
    shell = start_program()
    set_up(shell, "On paper", {"Firm's name": "Sample Tax"})
    import_list(shell, floridians(tmp_path / "clients.csv", 2))
    click(shell, "Mail the paper forms")
    click(dialog_of(shell), "Make the mailing")
    click(dialog_of(shell), "Use the substitute")
    fill(dialog_of(shell), {"Postmark date": "4/9/2027", "Proof of mailing": "Certified"})
    click(dialog_of(shell), "Record as mailed")
    assert lists(shell)["Covered"] == 2 and "Every client is covered." in visible_text(shell)


def test_filing_directly_asks_for_the_schemas_and_another_way_stays_open(start_program, in_april, tmp_path):
    shell = start_program()
    efile = {"EFIN": "591234", "ETIN": "54321", "Software ID": "10000001", "Preparer's PIN": "97531"}
    set_up(shell, "Directly", FIRM | efile)
    import_list(shell, floridians(tmp_path / "clients.csv", 2))
    click(shell, "Create file")
    assert "schemas" in visible_text(dialog_of(shell))
    click(dialog_of(shell), "Cancel")
    given = {name: text for name, text in as_text(shell.desk.office).items() if text}
    for way, step in (
        ("On paper", "Print and mail it"),
        (SOFTWARE, "Hand it off"),
        ("Practice", ""),
        ("Directly", "Create the"),
    ):
        fill(trigger(shell, "Office details"), {"How do your extensions reach the IRS?": way})
        click(dialog_of(shell), "Save")
        assert dialog_of(shell) is None and step in visible_text(shell)
    assert given.items() <= as_text(shell.desk.office).items()


def test_practice_ends_with_a_practice_acknowledgment(start_program, tmp_path):
    shell = start_program()
    set_up(shell, "Practice")
    import_list(shell, floridians(tmp_path / "clients.csv", 2))
    click(shell, "Create file")
    click(finish_export(shell, dialog_of(shell), tmp_path / "out"), "Practice acknowledgment")
    dialog_of(shell).accept()
    assert lists(shell)["Rehearsed"] == 2
