import subprocess
import sys

import pytest

from etdgui.store import Credentials, WrongCredentials, backups, open_store, schema
from tests.store import upgrading
from tests.store.support import OPEN, PASSPHRASE, filings_in, fill, sql

CURRENT = [(str(schema.FORMAT),)]
NEXT = [(str(schema.FORMAT + 1),)]
VERSION = "SELECT version_num FROM alembic_version"


def test_an_upgrade_backs_up_first_and_that_backup_restores(store, kept, tmp_path):
    saved = fill(store)
    with upgrading.as_next_release():
        with pytest.raises(WrongCredentials):
            open_store(store.folder, Credentials("wrong"))
        assert sql(store, VERSION) == CURRENT
        upgraded = kept(open_store(store.folder, OPEN))
        assert (sql(upgraded, VERSION), sql(upgraded, "SELECT DISTINCT added FROM filings")) == (
            NEXT,
            [("new",)],
        )
        assert filings_in(upgraded) == saved
        [backup] = store.folder.glob("backups/before-upgrade-*")
        assert sql(kept(backups.restore(backup, tmp_path / "by-new", OPEN)), VERSION) == NEXT
    assert filings_in(kept(backups.restore(backup, tmp_path / "by-old", OPEN))) == saved


def test_a_kill_in_the_middle_of_a_step_leaves_the_old_format(store, pytestconfig):
    saved = fill(store)
    script = f"""
import os, pathlib, sys
from etdgui.store import Credentials, open_store
from tests.store import upgrading
open_store(pathlib.Path(sys.argv[1]), Credentials({PASSPHRASE!r})).close()
assert "alembic" not in sys.modules, "Alembic is slow to import, and no upgrade was due"
upgrading.midway = lambda: os._exit(9)
with upgrading.as_next_release():
    open_store(pathlib.Path(sys.argv[1]), Credentials({PASSPHRASE!r}))
"""
    assert (
        subprocess.run([sys.executable, "-c", script, store.folder], cwd=pytestconfig.rootpath).returncode
        == 9
    )
    assert sql(store, VERSION) == CURRENT
    assert len(sql(store, "SELECT * FROM filings")[0]) == len(schema.filings.c)
    assert filings_in(store) == saved
