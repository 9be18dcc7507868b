import os
from datetime import date, timedelta

import pytest

from etdgui.actions.desk import Desk
from etdgui.actions.office import office_backups
from etdgui.model.errors import EtdError
from etdgui.store import Blob, Credentials, archive, backups, open_store, schema, upkeep
from tests.store.support import OPEN, filings_in, fill, flip


@pytest.mark.parametrize("by_code", [False, True])
def test_a_backup_restores_everything_elsewhere(store, tmp_path, kept, by_code):
    saved, scan = fill(store), Blob("scan", "1", os.urandom(2_500_000))
    with store.write() as transaction:
        transaction.put_blobs([scan])
        transaction.take_numbers("dcn", 7, 99)
    backups.write(store, tmp_path / "backup")
    assert b"SQLite" not in (tmp_path / "backup").read_bytes()
    given = Credentials(recovery_code=store.new_recovery_code) if by_code else OPEN
    backups.restore(tmp_path / "backup", tmp_path / "new", given).close()
    restored = kept(open_store(tmp_path / "new", OPEN))
    saved += fill(restored, 1)
    with restored.read() as transaction:
        assert (transaction.filings(), transaction.blobs("scan"), transaction.counters()) == (
            saved,
            [scan],
            {"dcn": 7},
        )
        assert upkeep.damage(transaction) == transaction.check_log()[1] == []


def test_a_keyring_office_restores_by_its_code_and_then_opens_by_itself(tmp_path, keyring_entries, kept):
    store = kept(open_store(tmp_path / "old", Credentials()))
    saved = fill(store)
    backups.write(store, tmp_path / "backup")
    keyring_entries.clear()
    with pytest.raises(EtdError, match="recovery code"):
        backups.restore(tmp_path / "backup", tmp_path / "new", Credentials())
    backups.restore(
        tmp_path / "backup", tmp_path / "new", Credentials(recovery_code=store.new_recovery_code)
    ).close()
    assert filings_in(kept(open_store(tmp_path / "new", Credentials()))) == saved


def without_last_piece(data):
    start = data.index(b"\n", len(archive.MAGIC)) + 33
    return data[: start + archive._SEALED_PIECE]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: flip(data, 300), "damaged"),
        (lambda data: flip(data, len(data) // 2), "damaged"),
        (lambda data: data[:-1], "damaged"),
        (lambda data: data[:40], "damaged"),
        (lambda data: data + b"\n", "damaged"),
        (without_last_piece, "damaged"),
        (lambda data: b"", "not an etdgui backup"),
    ],
)
def test_a_damaged_backup_is_named_and_restores_nothing(local, tmp_path, change, message):
    with local.write() as transaction:
        transaction.put_blobs([Blob("scan", "1", bytes(1_100_000))])
    path = tmp_path / "backup"
    backups.write(local, path)
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(EtdError, match=message):
        backups.restore(path, tmp_path / "new", OPEN)
    assert not (tmp_path / "new").exists()


def test_restore_refuses_a_wrong_passphrase_a_used_folder_and_a_newer_format(local, tmp_path, monkeypatch):
    path = tmp_path / "backup"
    backups.write(local, path)
    with pytest.raises(EtdError, match="passphrase is wrong"):
        backups.restore(path, tmp_path / "new", Credentials("wrong"))
    with pytest.raises(EtdError, match="already holds an office"):
        backups.restore(path, local.folder, OPEN)
    monkeypatch.setattr(schema, "FORMAT", 0)
    with pytest.raises(EtdError, match="newer release"):
        backups.restore(path, tmp_path / "new", OPEN)
    assert not (tmp_path / "new").exists()


def test_a_backup_replaces_only_a_backup_of_its_own_office(local, tmp_path, kept):
    path = tmp_path / "backup"
    backups.write(local, path)
    backups.write(local, path)
    with pytest.raises(EtdError, match="not a backup of this office"):
        backups.write(kept(open_store(tmp_path / "other", OPEN)), path)
    with pytest.raises(EtdError, match="not a backup of this office"):
        backups.write(local, local.folder / "office.db")
    with pytest.raises(EtdError, match="Could not write the backup"):
        backups.write(local, tmp_path / "missing" / "backup")


def test_one_backup_a_day_is_made_and_the_oldest_make_room(local, monkeypatch):
    monkeypatch.setattr(backups, "KEPT", 2)
    days = [date(2027, 4, 1) + timedelta(n) for n in (0, 0, 1, 2)]
    assert [backups.write_daily(local, day) is not None for day in days] == [True, False, True, True]
    names = sorted(path.name for path in (local.folder / "backups").iterdir())
    assert names == ["daily-2027-04-02.etdbackup", "daily-2027-04-03.etdbackup"]


def test_a_backup_inside_a_write_holds_what_that_write_has_done(local, tmp_path, kept):
    with local.write():
        saved = fill(local)
        backups.write(local, tmp_path / "backup")
    assert filings_in(kept(backups.restore(tmp_path / "backup", tmp_path / "new", OPEN))) == saved


def test_a_backups_time_is_told_in_the_offices_zone(local, tmp_path):
    backups.write(local, tmp_path / "backup")
    desk = Desk(local)
    assert office_backups.made_at(tmp_path / "backup", desk).tzinfo == desk.office.zone


def test_a_sound_office_is_not_copied_row_by_row(local, tmp_path, kept, monkeypatch):
    saved = fill(local)
    monkeypatch.delattr(archive, "copy_tables")
    backups.write(local, tmp_path / "backup")
    assert filings_in(kept(backups.restore(tmp_path / "backup", tmp_path / "new", OPEN))) == saved


def test_a_damaged_index_is_not_carried_into_the_backup(local, tmp_path, kept):
    saved = fill(local)
    local.database.run(  # the index now claims to be of another column
        "PRAGMA writable_schema = ON",
        "UPDATE sqlite_schema SET sql = 'CREATE INDEX ix_filings_client ON filings (form)' "
        "WHERE name = 'ix_filings_client'",
        "PRAGMA writable_schema = RESET",
    )
    assert integrity(local) != "ok"
    backups.write(local, tmp_path / "backup")
    restored = kept(backups.restore(tmp_path / "backup", tmp_path / "new", OPEN))
    assert (integrity(restored), filings_in(restored)) == ("ok", saved)


def integrity(store):
    with store.read() as transaction:
        return transaction.connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()
