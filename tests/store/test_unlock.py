import pytest
from PySide6.QtWidgets import QFileDialog

from etdgui.actions import accounts, safekeeping
from etdgui.actions.desk import Desk
from etdgui.gui.unlock import unlock
from etdgui.store import Credentials, backups, moving, open_store
from tests.store.dialogs import answering, control, step
from tests.store.postgres import PASSWORD
from tests.store.support import OPEN, PASSPHRASE, code, filings_in, fill

pytestmark = pytest.mark.usefixtures("qtbot")
WELCOME, SIGN_IN = "Welcome to etdgui", "Open the office"


def twice(passphrase, again=None):
    return {"New passphrase": passphrase, "The same again": again or passphrase}


def test_a_new_office_asks_for_a_passphrase_and_shows_its_recovery_code(tmp_path, kept):
    seen = []
    with answering(
        step(WELCOME, "Continue"),
        step("Choose a passphrase", twice("short"), "Set the passphrase"),
        step("Choose a passphrase", twice(PASSPHRASE, "mistyped"), "Set the passphrase", sees="at least 8"),
        step("Choose a passphrase", twice(PASSPHRASE), "Set the passphrase", sees="differ"),
        step(
            "Keep the recovery code",
            lambda box: seen.append(control(box, "Recovery code").text()),
            lambda box: box.close(),
        ),
        step("Keep the recovery code", "I have written it down", "Continue", sees="tick the box"),
    ):
        kept(unlock(tmp_path / "data"))
    for given in (OPEN, Credentials(recovery_code=seen[0])):
        open_store(tmp_path / "data", given).close()


def test_with_a_keyring_nothing_is_typed_then_or_later(tmp_path, kept, keyring_entries):
    with answering(
        step(WELCOME, "Continue"), step("Keep the recovery code", "I have written it down", "Continue")
    ):
        saved = fill(kept(unlock(tmp_path / "data")))
    with answering():
        assert filings_in(kept(unlock(tmp_path / "data"))) == saved


def test_a_passphrase_in_the_environment_asks_nothing(tmp_path, kept, monkeypatch, capsys):
    monkeypatch.setenv("ETD_PASSPHRASE", PASSPHRASE)
    with answering():
        store = kept(unlock(tmp_path / "data"))
    assert store.new_recovery_code in capsys.readouterr().err


def test_trying_it_out_or_quitting_leaves_no_folder(tmp_path, kept):
    with answering(step(WELCOME, "Try it without saving anything", "Continue")):
        assert kept(unlock(tmp_path / "data")).folder is None
    with answering(step(WELCOME, "Quit")):
        assert unlock(tmp_path / "data") is None
    assert not (tmp_path / "data").exists()


def test_a_forgotten_passphrase_is_replaced_through_the_recovery_code(local, kept):
    with answering(
        step(SIGN_IN, {"Passphrase": "forgotten"}, "Open"),
        step(
            SIGN_IN,
            "Use the recovery code",
            {"Recovery code": local.new_recovery_code},
            "Open",
            sees="is wrong",
        ),
        step("The recovery code opened the office", twice("a new passphrase"), "Set the passphrase"),
    ):
        kept(unlock(local.folder))
    open_store(local.folder, Credentials("a new passphrase")).close()


def test_a_named_user_signs_in_with_a_code(local, kept):
    phone = accounts.Enrolment.new()
    accounts.add_user(Desk(local), "Ann Lee", "owner", "ann's own words", phone)
    with answering(
        step(SIGN_IN, {"Name": "ann lee", "Passphrase": "ann's own words"}, "Open", sees="your own name"),
        step(SIGN_IN, {"Authenticator code": code(phone.secret)}, "Open", sees="six-digit code"),
    ):
        assert kept(unlock(local.folder)).user == "Ann Lee"


@pytest.mark.parametrize("ruined", [False, True])
def test_a_backup_is_restored_at_the_start(local, tmp_path, monkeypatch, kept, ruined):
    saved, folder = fill(local), tmp_path / "new"
    backups.write(local, tmp_path / "backup")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "backup"), ""))
    first = step(WELCOME, "Restore a backup", "Continue")
    if ruined:
        folder.mkdir()
        (folder / "office.db").write_bytes(b"ruined" * 100)
        choice = "Restore a backup, and set the present data aside"
        first = step("The office cannot be opened", choice, "Continue", sees="damaged")
    with answering(first, step("Open the backup", {"Passphrase": PASSPHRASE}, "Open")):
        store = kept(unlock(folder))
    assert filings_in(store) == saved
    assert "unknown to it" in safekeeping.restore_warning(Desk(store))
    assert [path.read_bytes() for path in folder.glob("replaced-*/office.db")] == [b"ruined" * 100] * ruined


def test_a_second_desk_joins(local, postgres, keyring_entries, tmp_path, kept):
    saved, url = fill(local), postgres.new_database()
    moving.move(local, url.replace("etd@", f"etd:{PASSWORD}@"))
    with answering(
        step(WELCOME, "Join an office that other desks share", "Continue"),
        step("Join an office", {"Address": url, "Server's password": "mis:typed@"}, "Connect"),
        step("Join an office", {"Server's password": PASSWORD}, "Connect", sees="authentication failed"),
        step(SIGN_IN, {"Passphrase": PASSPHRASE}, "Open"),
    ):
        assert filings_in(kept(unlock(tmp_path / "second"))) == saved
