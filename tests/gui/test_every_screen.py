"""Every page and dialog that the menus lead to: names, tab order, shortcuts, one main button, fit and contrast."""

from collections import Counter

import pytest
from PySide6.QtGui import QAction, QColor, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QMenu, QPlainTextEdit

from etdgui.actions import demo
from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.gui.app.commands import Menu
from etdgui.gui.editor.page import edit
from etdgui.gui.kit import theme, widgets
from etdgui.gui.kit.dialogs import Dialog
from etdgui.gui.kit.manual_window import ManualWindow
from etdgui.store import Credentials, open_store
from tests.conftest import PASSPHRASE
from tests.gui.clerk import finish_export
from tests.gui.screen_checks import faults, tab_order
from tests.gui.support import click, dialog_of, fill, rows_of, settle, trigger, visible_text

_NOT_SCREENS = {"Quit", "Lock now", "Same as the system", "Light", "Dark"}


@pytest.fixture
def shell(open_window, tmp_path):
    """The demo on a real data folder, where every menu entry is on offer."""
    desk = Desk(open_store(tmp_path / "data", Credentials(PASSPHRASE)))
    demo.populate(desk)
    made = open_window(desk, folder=tmp_path / "data")
    made.resize(1280, 690)
    yield made
    made.listing.stop()
    made.jobs.stop()
    desk.store.close()


def entries(menu):
    for action in menu.actions():
        if submenu := QMenu.menuInAction(action):
            yield from entries(submenu)
        elif not action.isSeparator():
            yield action


def visit_menus(shell, look, monkeypatch):
    """Choose each entry with a fitting row selected, `look` at what opens, and leave it again."""

    def wait(dialog):
        dialog.show()
        look(name, dialog)
        dialog.hide()
        dialog.deleteLater()
        return 0

    monkeypatch.setattr(Dialog, "exec", wait)
    by_status = {each.status: each.id for each in reversed(shell.summaries())}
    rows = {"Sign…": "unsigned", "Print the authorization…": "unsigned", "Sent…": "exported"}
    rows |= {"Withdraw…": "exported", "Client told of the rejection…": "rejected"}
    for action in list(entries(shell.menuBar())):
        name = action.text().replace("&", "")
        shell.home.select([by_status[rows.get(name, "ready")]])
        shell.menus.update()
        if name in _NOT_SCREENS or not action.isEnabled():
            continue
        action.trigger()
        while dialog := dialog_of(shell):
            look(name, dialog)
            dialog.reject()
        for manual in shell.findChildren(ManualWindow):
            if manual.isVisible():
                look(name, manual)
                manual.close()
        if shell.page is not shell.home:
            look(name, shell.page)
            shell.go_home()
            settle(shell)


def test_all_that_the_menus_open_is_named_ordered_and_fits(shell, monkeypatch):
    found = [("Home", fault) for fault in faults(shell.home)]
    seen = set()

    def look(name, screen):
        settle(shell)
        seen.add(name)
        found.extend((name, fault) for fault in faults(screen))

    visit_menus(shell, look, monkeypatch)
    assert {"New filing…", "Sign…", "Create file…", "Office details…", "Users and keys…", "Manual"} <= seen
    assert {"Open the client", "States' rules…", "Chase list", "Review returned authorizations"} <= seen
    assert not found, "\n".join(map(": ".join, found))


def test_the_screens_that_follow_other_screens(shell, tmp_path):
    found = []

    def look(title):
        screen = dialog_of(shell)
        assert title in screen.windowTitle()
        found.extend(f"{title}: {fault}" for fault in faults(screen))
        return screen

    shell.home.select([each.id for each in shell.summaries() if (each.form, each.year) == ("it370", 2026)])
    trigger(shell, "File on the state's site")
    look("New York's site").reject()
    shell.home.select([])
    fill(trigger(shell, "Hand off to your tax software"), {"File": str(tmp_path / "handoff.xlsx")})
    click(dialog_of(shell), "Write the sheet")
    click(look("Sheet written"), "Practice report")
    click(look("Reconcile"), "Apply the report")
    look("leaves to do").reject()
    finish_export(shell, trigger(shell, "Create file"), tmp_path / "out")
    click(look("File created"), "Practice a rejection")
    look("Practice acknowledgment").reject()
    (tmp_path / "clients.csv").write_text(demo.SHEET, encoding="utf-8")
    shell.open_files(tmp_path / "clients.csv")
    settle(shell)
    assert "What each row becomes" in visible_text(shell.page)
    found += faults(shell.page)
    assert not found, "\n".join(found)


def test_the_first_screens_and_an_empty_office(start_program, open_window):
    shell = start_program()
    assert faults(shell.page) == []
    click(shell, "For an office")
    assert faults(shell.page) == []
    shell.hide()
    shell = open_window()
    assert "No clients yet" in visible_text(shell) and faults(shell.page) == []


def test_home_explains_the_clients_that_its_headline_leaves_out(shell):
    rows = {row[0].split("\n")[1]: row for row in rows_of(shell.home.clients)}
    assert len(rows) == 32
    assert "of 29 clients." in visible_text(shell) and "3 other clients have no return" in visible_text(shell)
    assert rows["DEMO-29"][1:3] == ["No return", "None"] and rows["DEMO-29"][5] == "Form 56: Create the file"


def test_every_editions_editor_is_named_ordered_and_fits(open_window, desk):
    shell, found = open_window(), []
    shell.resize(1280, 690)
    for edition in desk.catalog.editions():
        edit(shell, editing.blank(edition))
        for section in edition.definition.sections:
            if section.optional and not section.signing:
                shell.page.form.focus_field(section.fields[0].name)
        settle(shell)
        tabbing = (edition.form, edition.year) in (("4868", 2026), ("56", 2003))  # one layout makes them all
        found += [f"{edition.label}: {fault}" for fault in faults(shell.page, tabbing=tabbing)]
    assert not found, "\n".join(found)


def test_the_checks_notice_each_kind_of_fault(open_window):
    dialog = Dialog(open_window(), "Faulty")
    dialog.setMinimumWidth(1400)
    dialog.topic = "season#nowhere"
    boxes, narrow = [QLineEdit() for _ in range(3)], widgets.label("Too long for its room")
    narrow.setFixedWidth(20)
    upside_down = widgets.column(*boxes)
    upside_down.setDirection(upside_down.Direction.BottomToTop)
    dialog.add(upside_down, narrow)
    QShortcut(QKeySequence("F1"), dialog)
    dialog.add_cancel("Close")
    dialog.open()
    found = "\n".join(faults(dialog))
    for words in (
        "no accessible name",
        "manual lacks",
        "jumps back",
        "1400 by",
        "cut off",
        "F1 has 2",
        "0 main",
    ):
        assert words in found
    for text in ("Save", "Print"):
        dialog.add_button(text, dialog.accept, "primary")
    dialog.add(QPlainTextEdit())  # which keeps the Tab key for itself
    settle(dialog.parent())
    tab_order(dialog)
    assert {"Tab never reaches Button 'Close'", "It has 2 main buttons: ['Save', 'Print']"} <= set(
        faults(dialog)
    )


def test_no_menu_repeats_an_entry_or_a_letter(open_window):
    shell = open_window()
    texts = Counter(each.text() for each in shell.findChildren(QAction) if each.parent() is shell)
    assert [text for text, count in texts.items() if count > 1] == []
    for menu in shell.findChildren(QMenu):
        menu.aboutToShow.emit()
        letters = [key for each in menu.actions() if (key := QKeySequence.mnemonic(each.text()).toString())]
        assert len(letters) == len(set(letters)), menu.title()
    assert "&New filing…" in [each.text() for each in shell.menus.menu(Menu.FILE).actions()]


def contrast(one, other):
    """WCAG 2.1, "contrast ratio"."""

    def luminance(color):
        parts = [
            c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(color).getRgbF()[:3]
        ]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2]

    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def test_contrast_is_worked_out_as_wcag_does():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#777777", "#ffffff") < 4.5 < contrast("#767676", "#ffffff")


@pytest.mark.parametrize("colors", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_text_and_outlines_meet_wcag_aa(colors):
    tones = ("neutral", "info", "success", "warning", "error")
    plain = ("window", "surface", "field")
    grounds = (*plain, "hover", *(f"{tone}_soft" for tone in tones))
    pairs = [(ink, ground, 4.5) for ink in ("text", "muted", *tones) for ground in grounds]
    pairs += [("on_accent", "accent", 4.5), ("on_accent", "accent_hover", 4.5)]
    pairs += [("edge", ground, 3) for ground in plain] + [(f"{tone}_mark", "surface", 3) for tone in tones]
    assert [pair for pair in pairs if contrast(colors[pair[0]], colors[pair[1]]) < pair[2]] == []
