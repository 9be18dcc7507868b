"""A seeded few of the trials in `crashing.py`, which runs by hand for the full 200."""

import errno
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.model.errors import EtdError
from tests.benchmarks.harness import sheet
from tests.portable import needs_fork
from tests.store.support import filings_in, fill

EDITION = ("--form", "4868", "--year", "2003")


@pytest.fixture
def trials(pytestconfig):
    def run(*arguments):
        command = [sys.executable, "-m", "tests.store.crashing", *map(str, arguments)]
        done = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        tally = Counter()
        for count, *words in (line.split("\t") for line in done.stdout.splitlines()):
            tally.update(dict.fromkeys(words, int(count)))
        return tally

    return run


@needs_fork
def test_kills_and_full_disks_lose_nothing_and_send_nothing_twice(trials):
    tally = trials("--kills", 6, "--last-steps", 12, "--full-disks", 6, "--upgrades", 2)
    assert tally["format 1"] == 2
    assert tally["killed"] >= 6 and tally["disk full, refused"]
    assert tally["unchanged"] and tally["saved, files not yet named"] and tally["saved"]


@needs_fork
def test_kills_lose_nothing_on_a_server(trials, server_url):
    assert trials("--kills", 6, "--postgresql", server_url)["killed"] == 6


def test_a_full_database_is_named_and_keeps_what_was_saved(local):
    saved = fill(local)
    with pytest.raises(EtdError, match="disk is full"), local.write() as transaction:
        transaction.connection.exec_driver_sql("PRAGMA max_page_count = 1")
        fill(local, 500)
    assert filings_in(local) == saved


def test_a_failure_after_the_commit_does_not_claim_that_nothing_changed(etd, local, tmp_path, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    desk, out = Desk(local), tmp_path / "out"
    (tmp_path / "in.csv").write_bytes(sheet(desk.catalog.edition("4868", 2003), 3))
    etd("import", tmp_path / "in.csv", *EDITION)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", full)
        stopped = etd("export", *EDITION, "--out", out, "--json")
    assert (stopped.status, stopped.json["files"]) == (1, [])
    assert "recorded, but not finished" in stopped.err
    assert {each.status for each in editing.load(desk)} == {"exported"}
    assert f"the files in {out} was cut short" in etd("export", *EDITION, "--out", tmp_path / "other").err
    finished = etd("export", *EDITION, "--out", out, "--json")
    assert (finished.status, finished.json["exported"], len(finished.json["files"])) == (0, 3, 1)
