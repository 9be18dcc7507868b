"""Home, on the demo office."""

from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from etdgui.actions import demo
from etdgui.actions.filings import editing
from etdgui.actions.office.office_details import from_text, save_office
from etdgui.actions.sending import marks
from etdgui.gui.app.page import Page
from etdgui.gui.editor.page import edit
from etdgui.gui.home.progress import Chart
from etdgui.gui.home.table import TWINS
from etdgui.gui.kit import preferences, theme
from etdgui.gui.kit.widgets import Notice
from tests.gui.support import (
    click,
    field_labelled,
    focused,
    keys,
    press,
    rows_of,
    select,
    settle,
    shown,
    trigger,
    visible_text,
    wait_until,
)
from tests.support import sample_filings


@pytest.fixture
def shell(open_window, desk):
    demo.populate(desk)
    return open_window()


def add(desk, *names):
    edition = desk.catalog.edition("4868", 2026)
    made = (
        editing.blank(
            edition, editing.example(edition) | {"last_name": name, "ssn": f"400-00-{1001 + n}"}, name
        )
        for n, name in enumerate(names)
    )
    return [each.filing.id for each in editing.save(desk, *made)]


def listed(shell, what="client_id"):
    return [getattr(each, what) for each in shell.home.listed()]


def choose_list(shell, name):
    lists = field_labelled(shell, "Lists")
    [item] = lists.findItems(f"{name}:", Qt.MatchFlag.MatchStartsWith)
    QTest.mouseClick(lists.viewport(), Qt.MouseButton.LeftButton, pos=lists.visualItemRect(item).center())
    return int(item.text().partition(": ")[2])


def test_a_client_who_was_not_told_in_time_is_not_shown_as_late(open_window, desk):
    desk.as_of = datetime(2027, 4, 9, 12)
    demo.populate(desk)
    desk.as_of = datetime(2027, 4, 10, 12)
    [rejected] = (row for row in rows_of(open_window().home.table) if row[1] == "Rejected")
    assert rejected[-1] == "client not told"


def test_the_most_urgent_come_first_with_their_clocks(open_window, desk):
    desk.as_of = datetime(2027, 4, 9, 12)
    demo.populate(desk)
    desk.as_of = datetime(2027, 4, 9, 12, 30)
    shell = open_window()
    first, second = rows_of(shell.home.table)[:2]
    assert first[1:3] == ["Rejected", "VT open"] and first[-1] == "18 hours left"
    assert second[1] == "Ready" and second[-1] == "ready for 4 days"
    press(shell, "Ctrl+2")
    statuses = list(dict.fromkeys(listed(shell, "status")))
    assert statuses[:6] == ["rejected", "ready", "sent", "exported", "unsigned", "draft"]
    first, second = ("\n".join(row) for row in rows_of(shell.home.table)[:2])
    assert "to tell the client" in first and "to resend" in first and "ready for 4 days" in second
    assert "6 days left" in visible_text(shell) and "April 15, 2027" in visible_text(shell)
    assert "400007100" not in visible_text(shell).replace("-", "")


def test_each_count_filters_to_that_many(shell):
    assert f"Still open: {choose_list(shell, 'Still open')} of" in visible_text(shell)
    for name in ("All clients", "Still open", "Rehearsed", "Return filed", "Send", "Confirm a state's rule"):
        assert 0 < choose_list(shell, name) == len(rows_of(shell.home.table)), name
    press(shell, "Ctrl+2")
    for status, (name, _) in theme.STATUS_LOOKS.items():
        count = choose_list(shell, name)
        assert count and listed(shell, "status") == [status] * count
    assert choose_list(shell, "Unfinished extensions") == len(listed(shell))
    assert not {"9465", "56", "w4"} & set(listed(shell, "form"))
    assert not {"accepted", "mailed", "not-needed"} & set(listed(shell, "status"))


def test_search_ignores_case_accents_and_dashes_and_enter_opens_what_it_found(shell):
    for text in ("celine FICTIVE", "400-00-7102", "400007102", "demo-03"):
        press(shell, "Ctrl+F")
        keys(shell, text)
        assert listed(shell) == ["DEMO-03"], text
    keys(shell, "x\n")
    assert listed(shell) == [] and focused(shell) == "Search"
    press(shell, "Escape")
    press(shell, "Ctrl+2")
    assert len(listed(shell)) == len(shell.summaries())
    keys(shell, "demo-08\n")
    assert shell.page.standing.filing.client_id == "DEMO-08"


def test_sorting_goes_by_last_name_and_keeps_the_selection(open_window, desk):
    add(desk, "Zed", "Ábel", "Moss", "Baker", "Cole")
    shell = open_window()
    press(shell, "Down")
    trigger(shell, "Client")
    assert listed(shell) == ["Ábel", "Baker", "Cole", "Moss", "Zed"]
    trigger(shell, "Client")
    assert listed(shell) == ["Zed", "Moss", "Cole", "Baker", "Ábel"]
    assert [each.client_id for each in shell.selection()] == ["Ábel"]


def test_a_last_name_of_several_words_sorts_by_its_first(open_window, desk):
    add(desk, "Van der Berg", "Cole", "Zed")
    shell = open_window()
    trigger(shell, "Client")
    assert listed(shell) == ["Cole", "Van der Berg", "Zed"]


def test_a_second_4868_for_one_ssn_is_flagged(open_window, desk):
    add(desk, "Able")
    add(desk, "Abel")
    shell = open_window()
    wait_until(lambda: "has Form 4868 (2026) twice" in visible_text(shell))
    assert f"Form 4868: {TWINS}" in rows_of(shell.home.table)[0]


def test_the_chart_and_the_count_follow_another_desks_work(open_window, desk):
    ids = add(desk, "Able", "Baker", "Cole")
    shell = open_window()
    press(shell, "Ctrl+2")
    chart = shell.findChild(Chart)
    before = chart.grab().toImage()
    assert chart.accessibleDescription() == "0 of 3 done" and "Still open: 3 of 3" in visible_text(shell)
    marks.mark(desk, ids[:1], "not-needed", "Paid on line, confirmation 77")
    editing.delete(desk, ids[2:])
    shell.listing._poll()
    settle(shell)
    assert chart.accessibleDescription() == "1 of 2 done" and chart.grab().toImage() != before
    assert "Still open: 2 of 2" in visible_text(shell) and "confirmation 77" in visible_text(shell)


def test_only_real_work_speaks_of_being_covered(open_window, desk):
    add(desk, "Able")
    assert "overed" not in visible_text(open_window())
    firm = {"name": "Sample Tax", "street": "1 Main St", "city": "Tampa", "state": "FL", "zip": "33602"}
    texts = {"mode": "production"} | {f"firm.{key}": text for key, text in firm.items()}
    save_office(desk, from_text(texts, desk.office)[0])
    assert "Not yet covered: 1 of 1 client." in visible_text(open_window())


def test_a_federal_extension_never_hides_a_missing_new_york_one(open_window, desk):
    marks.mark(desk, add(desk, "Able"), "mailed", "Certified mail 7001", "by check")
    shell = open_window()
    [cells] = rows_of(shell.home.table)
    assert cells[1:3] == ["Rehearsed", "NY open"] and cells[5] == "Start Form IT-370"
    press(shell, "Down")
    trigger(shell, "Start the New York IT-370")
    shell.go_home()
    settle(shell)
    [cells] = rows_of(shell.home.table)
    assert (
        cells[2] == "NY open"
        and cells[5].startswith("Form IT-370: ")
        and "Still open: 1" in visible_text(shell)
    )


def test_many_notices_leave_room_for_the_list_with_the_gravest_on_show(open_window):
    shell = open_window()
    tones = ("info", "info", "warning", "error")
    shell.add_notices(lambda *_: [Notice(f"Notice {n}.", tone) for n, tone in enumerate(tones)])
    shell.refresh()
    settle(shell)
    assert [f"Notice {n}." in visible_text(shell) for n in range(4)] == [False, False, False, True]
    click(shell, "More notices")
    assert all(f"Notice {n}." in visible_text(shell) for n in range(4))


def test_the_appearance_is_chosen_and_remembered(open_window):
    shell = open_window()
    for choice, dark in (("Dark", True), ("Light", False)):
        trigger(shell, choice)
        assert (shell.grab().toImage().pixelColor(900, 650).lightness() < 128) == dark
        assert preferences.recall("appearance") == choice.lower()


def test_a_refresh_that_changes_nothing_keeps_the_table_as_it_is(open_window, desk, shared):
    sample_filings(desk, shared, "4868", 2026)
    shell, resets = open_window(), []
    select(shell, "A-102", "A-105")
    shell.home.table.model().modelReset.connect(lambda: resets.append(1))
    shell.refresh()
    settle(shell)
    assert not resets and {each.client_id for each in shell.selection()} == {"A-102", "A-105"}
    marks.mark(desk, [shell.selection()[0].id], "not-needed", "Return filed")
    shell.refresh()
    settle(shell)
    assert resets and {each.status for each in shell.selection()} == {"ready", "not-needed"}


def test_create_file_says_what_comes_first(open_window, desk):
    shell = open_window()
    edit(shell, editing.blank(shell.edition()))
    refusal = trigger(shell, "Create file")
    assert "Fill in the form first" in visible_text(refusal)
    refusal.reject()
    shell.set_front_page(Page())  # as the set-up stands in for home
    assert "Set up the office first" in visible_text(trigger(shell, "Create file"))


def test_fourteen_clients_show_on_a_small_screen_below_a_notice(shell):
    shell.resize(1366, 700)  # what a screen of 768 lines leaves, without its title bar and task bar
    settle(shell)
    table = shell.home.table
    assert "1 rejected" in visible_text(shell) and table.viewport().height() // table.rowHeight(0) >= 14


@pytest.mark.parametrize(
    ("way", "main"),
    [
        ("software", "Hand off to your tax software"),
        ("paper", "Mail the paper forms"),
        ("efile", "Create file"),
    ],
)
def test_the_one_main_button_follows_the_offices_way(open_window, desk, way, main):
    add(desk, "Able")
    save_office(desk, from_text({"way": way, "mode": "test"}, desk.office)[0])
    buttons = shown(open_window(), QPushButton)
    assert [each.accessibleName() for each in buttons if each.property("kind") == "primary"] == [main]


def test_the_demo_has_a_commuter_a_business_a_client_without_state_tax_and_one_who_has_filed(shell):
    rows = {cells[0].partition("\n")[2]: cells for cells in rows_of(shell.home.table)}
    assert rows["DEMO-09"][2] == "CT open, NY open" and rows["DEMO-13"][1:3] == ["Rehearsed", "None"]
    assert "Form 7004" in rows["DEMO-INC"][5] and rows["DEMO-15"][1:3] == ["Return filed", "CA return filed"]
