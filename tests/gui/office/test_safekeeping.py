"""The window's side of users, the lock, history, backups, disposal and several desks."""

import time
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabWidget

from etdgui.actions import demo
from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.printing.documents import render
from etdgui.gui.kit import dialogs
from etdgui.gui.office import chores, idle_lock
from etdgui.model.errors import EtdError
from etdgui.store import Credentials, open_store
from tests.actions.clients.support import add_business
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
from tests.store.support import PASSPHRASE, code, spoil, twice, typed


def add(desk, client):
    edition = desk.catalog.edition("4868", 2026)
    return editing.save(desk, editing.blank(edition, editing.example(edition), client))[0]


@pytest.fixture
def shell(local, open_window, monkeypatch):
    monkeypatch.setattr(idle_lock, "CHECK_MS", 10)
    monkeypatch.setattr(chores, "AFTER_OPENING_MS", 0)
    desk = Desk(local)
    add(desk, "A-1")
    shell = open_window(desk)
    yield shell
    settle(shell)
    shell.listing.stop()
    shell.desk.store.close()


def test_an_owner_adds_changes_and_removes_users(shell, answers, local):
    keys = []

    def enrol(dialog):
        keys.append(field_labelled(dialog, "Or type this key").text())
        assert not field_labelled(dialog, "QR code").pixmap().isNull()
        typed({"Code from the app": "12345"}, "Finish")(dialog)
        assert "code does not match" in visible_text(dialog)
        typed({"Code from the app": code(keys[-1])}, "Finish")(dialog)

    users = trigger(shell, "Users and keys")
    for name in ("Ann", "Bo"):
        answers += [typed({"Name": name} | twice(f"{name}'s own words"), "Next"), enrol]
        click(users, "Add a user")
    field_labelled(users, "Users").selectRow(1)
    answers.append(typed({"Role": "Preparer: prepares, signs, creates files and deletes"}, "Change"))
    click(users, "Change role")
    bo = open_store(local.folder, Credentials("Bo's own words", None, "Bo", code(keys[1])))
    bo.close()
    assert (bo.user, bo.role, shell.desk.actor) == ("Bo", "preparer", "Ann")
    settle(shell)
    field_labelled(users, "Users").selectRow(1)
    answers.append("Remove")
    click(users, "Remove")
    settle(shell)
    assert [row[:2] for row in rows_of(field_labelled(users, "Users"))] == [["Ann", "Owner"]]


def is_covered(window):
    """Whether it shows one flat colour."""
    image = window.grab().toImage()
    return (
        len({image.pixel(x, y) for x in range(0, image.width(), 7) for y in range(0, image.height(), 3)}) == 1
    )


def test_the_lock_covers_every_window_and_keeps_what_was_open(shell):
    assert not is_covered(shell)
    press(shell, "Ctrl+L")
    lock = dialog_of(shell)
    late = dialogs.tell(shell, "Finished", "Work that ended behind the lock")
    wait_until(lambda: QApplication.activeModalWidget() is lock)
    press(shell, "Esc")
    typed({"Passphrase": "a guess"}, "Unlock")(lock)
    assert "is wrong" in visible_text(lock)
    assert is_covered(shell) and is_covered(late)
    typed({"Passphrase": PASSPHRASE}, "Unlock")(lock)
    assert dialog_of(shell) is late
    assert not is_covered(shell) and not is_covered(late)


def test_thirty_minutes_without_input_lock_the_window(shell, monkeypatch):
    def after(minutes):
        monkeypatch.setattr(idle_lock, "now", lambda: time.time() + minutes * 60)
        QTest.qWait(40)
        return dialog_of(shell)

    wait_until(shell.isActiveWindow)
    assert after(29) is None
    QTest.mouseClick(shell.windowHandle(), Qt.MouseButton.LeftButton, pos=QPoint(4, shell.height() - 4))
    assert after(58) is None
    assert after(60).windowTitle() == "Locked"


def test_an_office_in_the_keyring_gets_a_passphrase_before_it_locks(
    tmp_path, keyring_entries, kept, open_window, answers
):
    shell = open_window(Desk(kept(open_store(tmp_path / "data", Credentials()))))
    answers.append(typed(twice(PASSPHRASE), "Set the passphrase"))
    assert trigger(shell, "Lock now").windowTitle() == "Locked"
    with pytest.raises(EtdError, match="Enter its passphrase"):
        open_store(tmp_path / "data", Credentials())


def tab(dialog, title):
    tabs = dialog.findChild(QTabWidget)
    tabs.setCurrentIndex(
        next(index for index in range(tabs.count()) if tabs.tabText(index).startswith(title))
    )
    return visible_text(dialog)


def test_the_history_shows_events_submissions_and_marks(desk, open_window):
    demo.populate(desk)
    shell = open_window()
    [rejected] = [each for each in editing.load(desk) if each.status == "rejected"]
    select(shell, rejected.filing.client_id)
    history = trigger(shell, "History and scans")
    assert "owner\tcreated" in tab(history, "Events")
    assert rejected.submission.findings[0].code in tab(history, "Transmissions")
    assert rejected.submission.reference in tab(history, "Transmissions")
    click(history, "Close")
    [mailed] = [each.filing for each in editing.load(desk) if each.status == "mailed"]
    select(shell, mailed.client_id)
    assert mailed.marks[-1].evidence in tab(trigger(shell, "History and scans"), "Signatures and marks")


@pytest.mark.parametrize(("name", "shown"), [("scan.pdf", "Scan"), ("scan.png", "Page 1 of the scan")])
def test_a_scan_is_attached_viewed_and_removed(shell, chosen_files, answers, tmp_path, name, shown):
    (tmp_path / "scan.pdf").write_bytes(render(shell.desk, editing.load(shell.desk)[0]))
    picture = QImage(85, 110, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.gray)
    picture.save(str(tmp_path / "scan.png"))
    select(shell, "A-1")
    history = trigger(shell, "History and scans")
    chosen_files.append(tmp_path / name)
    click(history, "Attach a scan")
    click(dialog_of(shell), "OK")
    click(history, "View")
    assert field_labelled(dialog_of(shell), shown)
    click(dialog_of(shell), "Close")
    answers.append("Remove")
    click(history, "Remove")
    assert name not in tab(history, "Scans")
    assert all(action in tab(history, "Events") for action in ("scan attached", "revealed", "scan removed"))


def test_backing_up_restoring_and_confirming_the_last_dcn(shell, chosen_files, answers, tmp_path, local):
    wait_until((local.folder / "backups" / f"daily-{date.today()}.etdbackup").exists)
    editing.save(shell.desk, editing.blank(shell.desk.catalog.edition("4868", 2003), {}, "OLD-1"))
    chosen_files += [tmp_path / "backup", tmp_path / "backup.etdbackup"]
    click(trigger(shell, "Back up"), "OK")
    add(shell.desk, "A-2")
    answers += ["Restore", typed({"Passphrase": PASSPHRASE}, "Open")]
    trigger(shell, "Restore a backup")
    assert [each.client_id for each in shell.summaries()] == ["A-1", "OLD-1"]
    assert "Debits are held" in visible_text(shell)
    click(shell, "More notices")
    assert "No DCN is issued" in visible_text(shell)
    answers.append(typed({"Last DCN used": "00140001-00041-4"}, "Confirm"))
    click(shell, "Confirm the last DCN")
    settle(shell)
    assert "No DCN is issued" not in visible_text(shell)
    with shell.desk.store.read() as transaction:
        # Each of the 42 forgotten DCNs may have had a file, so the day's transmission numbers skip as many.
        skipped = {"test/etd/0000100100": 42, "test/nys/00001/2011-04-08": 42}
        assert transaction.counters() == {"test/dcn/00140001/4": 42} | skipped


def test_the_log_is_shown_and_checked(shell, local):
    editing.delete(shell.desk, [add(shell.desk, "B-1").filing.id])
    log = trigger(shell, "Audit log")
    assert "owner\tcreated\tA-1 (4868, 2026)" in visible_text(log)
    fill(log, {"Search the log": "OWNER a-1"})
    wait_until(
        lambda: [row[2] for row in rows_of(field_labelled(dialog_of(shell), "Audit log"))] == ["created"]
    )
    fill(log, {"Search the log": "owner A-2"})
    wait_until(lambda: not rows_of(field_labelled(dialog_of(shell), "Audit log")))
    click(log, "Close")
    sound = trigger(shell, "Check the stored data")
    assert "log is intact" in visible_text(sound)
    click(sound, "OK")
    spoil(local, "events", "number = 1")
    assert "Log entry 1 is damaged" in visible_text(trigger(shell, "Check the stored data"))


def test_home_offers_old_filings_for_disposal(shell, local, answers):
    add(shell.desk, "A-2")
    shell.attach(Desk(local, date(2099, 1, 1)))
    settle(shell)
    click(shell, "More notices")
    assert "2 filings are past" in visible_text(shell)
    click(shell, "Review")
    offer = dialog_of(shell)
    field_labelled(offer, "Records past their retention period").selectRow(0)
    answers.append("Destroy")
    click(offer, "Dispose")
    assert "Disposed of 1 filing." in visible_text(dialog_of(shell))
    assert [each.client_id for each in shell.summaries()] == ["A-2"]


def test_homes_offer_counts_a_client_without_filings_until_it_is_disposed_of(shell, local, answers):
    add_business(shell.desk, "1065")
    shell.attach(Desk(local, date(2099, 1, 1)))
    settle(shell)
    assert "2 records are past" in visible_text(shell)
    click(shell, "Review")
    offer = dialog_of(shell)
    field_labelled(offer, "Records past their retention period").selectRow(1)
    answers.append("Destroy")
    click(offer, "Dispose")
    assert "Disposed of 1 client." in visible_text(dialog_of(shell))
    click(dialog_of(shell), "OK")
    assert "1 filing is past" in visible_text(shell)


def test_the_office_moves_to_a_server_and_home_shows_another_desks_work(
    shell, server_url, answers, kept, local
):
    answers.append(typed({"Address": server_url}, "Move the office"))
    click(trigger(shell, "Several desks"), "OK")
    other = kept(open_store(local.folder, Credentials(PASSPHRASE)))
    assert other.database.is_server
    trigger(shell, "Filings")
    add(Desk(other), "B-2")
    wait_until(lambda: "B-2" in visible_text(shell))
