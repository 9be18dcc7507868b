"""What the window offers its features."""

import threading

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from etdgui.actions.filings import editing, overview
from etdgui.gui.app.commands import Command
from etdgui.gui.kit.dialogs import Dialog, ask
from etdgui.gui.kit.form import Form
from etdgui.gui.kit.widgets import Notice
from etdgui.gui.welcome import Starter
from etdgui.model.errors import EtdError
from etdgui.model.fields import Field
from etdgui.model.kinds import Dollars, Routing
from tests.gui.support import click, dialog_of, fill, press, select, settle, trigger, visible_text, wait_until


def test_a_selection_action_gets_the_selected_filings(open_window, desk):
    edition = desk.catalog.edition("4868", 2026)
    editing.save(desk, editing.blank(edition, {}, "A"), editing.blank(edition, {}, "B"))
    shell, got = open_window(), []
    action = shell.add_selection_action("Try", got.extend)
    shell.menus.update()
    assert not action.isEnabled()
    select(shell, "B")
    trigger(shell, "Try")
    assert [each.client_id for each in got] == ["B"]


def test_work_runs_in_another_thread_and_its_refusal_is_shown_as_plain_text(open_window):
    shell, threads = open_window(), []
    shell.run("Trying", lambda desk: threading.current_thread(), threads.append)
    assert dialog_of(shell) is None
    assert threads[0] is not threading.main_thread()

    def refuse(desk):
        raise EtdError("<b>No</b>. Do this instead.")

    shell.run("Trying", refuse)
    assert "<b>No</b>. Do this instead." in visible_text(dialog_of(shell))


def test_cancel_stops_the_work(open_window):
    shell, done = open_window(), []

    def endless(desk):
        while True:
            desk.progress("Counting", 1, 2)

    shell.run("Trying", endless, done.append)
    click(QApplication.activeModalWidget(), "Cancel")
    assert dialog_of(shell) is None
    assert not done
    assert "Canceled" in shell.statusBar().currentMessage()


def test_an_unexpected_error_gives_a_report_without_its_text(open_window):
    shell = open_window()
    shell.run("Trying", lambda desk: int("400-00-1234"))
    dialog = dialog_of(shell)
    click(dialog, "Copy report")
    assert "ValueError" in QApplication.clipboard().text()
    assert "1234" not in QApplication.clipboard().text() + visible_text(dialog)


def test_a_feature_can_put_a_notice_on_home(open_window, answers):
    shell, said = open_window(), []
    slot = lambda: said.append(ask(shell, "Sure?", "Really.", "Do it"))  # noqa: E731
    shell.add_notices(lambda desk, summaries: [Notice("Look here.", "warning", "Mend", slot)])
    shell.refresh()
    settle(shell)
    answers.append("Do it")
    click(shell, "Mend")
    assert said == [True]


def test_a_field_is_marked_once_it_is_left_or_cannot_become_right(open_window):
    shell = open_window()
    dialog = Dialog(shell, "Try")
    form = Form([Field("routing", "Routing", Routing()), Field("sum", "Sum", Dollars(), required=True)])
    dialog.add(form)
    dialog.open()
    fill(dialog, {"Routing": "0210"})
    assert "nine digits" not in visible_text(dialog)
    press(shell, "Tab")
    assert "nine digits" in visible_text(dialog)
    assert "Enter the amount" not in visible_text(dialog)
    fill(dialog, {"Routing": "021000022"})
    assert "check digit" in visible_text(dialog)
    assert not form.check()
    assert "Enter the amount for “Sum”." in visible_text(dialog)
    fill(dialog, {"Routing": "021000021", "Sum": "$1,250.00"})
    assert form.check()
    assert form.values["sum"] == 1250


def test_a_dropped_file_goes_to_its_handler_and_an_unknown_one_is_refused(open_window, tmp_path):
    shell, opened = open_window(), []
    threads = set()

    def accepts(path, head):
        threads.add(threading.current_thread())
        return head == b"mine"

    shell.add_file_handler(accepts, opened.append, priority=99)
    (tmp_path / "known.bin").write_bytes(b"mine")
    (tmp_path / "other.bin").write_bytes(b"\0\1")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in ("other.bin", "known.bin")])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    shell.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    settle(shell)
    assert opened == [tmp_path / "known.bin"]
    assert "other.bin is not a client list" in visible_text(dialog_of(shell))
    assert threading.main_thread() not in threads  # telling a long sheet's kind would stall the window


def test_a_backup_that_is_opened_as_a_file_points_to_the_restore(open_window, tmp_path):
    shell = open_window()
    (tmp_path / "office.etdbackup").write_bytes(b"etdgui backup\n{}")
    shell.open_files(tmp_path / "office.etdbackup")
    settle(shell)
    assert "choose “Restore a backup”" in visible_text(dialog_of(shell))


def test_the_window_opens_where_it_was_closed(open_window):
    first = open_window()
    first.take_place()
    first.resize(first.width(), 555)
    first.close()
    second = open_window()
    second.take_place()
    assert second.height() == 555


def test_home_says_while_statuses_are_being_judged_again(open_window, desk, monkeypatch):
    editing.save(desk, editing.blank(desk.catalog.edition("4868", 2026), {}, "A"))
    shell, may_end = open_window(), threading.Event()

    def rejudge(desk, ids):
        desk.progress("Checking filings", 1, 4)
        may_end.wait(30)
        return []

    monkeypatch.setattr(overview, "rejudge", rejudge)
    shell.refresh()
    wait_until(lambda: shell.listing._poll() or "Checking filings: 25%" in visible_text(shell))
    may_end.set()
    settle(shell)
    assert "out of date" not in visible_text(shell)


def test_every_command_has_a_menu_entry(open_window):
    shell = open_window(None)
    Starter(shell)
    assert [shell.menus.button(each).text() for each in Command] == [each.label for each in Command]


def test_a_dropped_job_stops_and_calls_nothing_back(open_window):
    shell, heard = open_window(None), []

    def endless(progress):
        while True:
            progress("Counting", 1, 2)

    shell.jobs.start(shell, endless, heard.append, heard.append).drop()
    settle(shell)
    assert heard == []
