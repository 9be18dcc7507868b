"""The export itself."""

import errno
import io
import sys
from pathlib import Path

import pytest

from etdgui.actions.filings import editing
from etdgui.actions.sending import delivery, exporting
from etdgui.model.errors import Conflict
from tests.journeys.money.support import EDITION
from tests.support import changed


def test_practice_is_called_practice(etd, imported):
    exported = imported()
    marked = etd("mark", "A", "sent", *EDITION, "--evidence", "Receipt 1")
    assert all("This is practice" in each.err for each in (exported, marked, etd("list")))
    assert "Upload" not in exported.err


@pytest.mark.parametrize("meanwhile", ["changed", "added", "deleted"])
def test_an_export_runs_on_exactly_what_was_shown(office, meanwhile):
    office.add("A")
    editions = [office["A"].edition]
    shown = exporting.preview(office.desk, editions).versions
    if meanwhile == "changed":
        changed(office.desk, office.ids["A"], preparer="Pat")
    elif meanwhile == "added":
        office.add("B")
    else:
        editing.delete(office.desk, [office.ids["A"]])
    with pytest.raises(Conflict):
        office.export(shown=shown)
    assert not office.folder.exists()
    shown = exporting.preview(office.desk, editions).versions
    assert office.export(shown=shown).versions == shown


@pytest.mark.parametrize("next_folder", ["out", "elsewhere"])
def test_a_killed_first_export_leaves_no_hidden_file(office, monkeypatch, tmp_path, next_folder):
    def die(folder):
        raise SystemExit

    office.add("A")
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(delivery, "sync_folder", die)
        patch.setattr(Path, "unlink", lambda *_, **__: None)  # a killed program tidies nothing
        office.export()
    assert list(tmp_path.rglob("*.part"))
    office.folder = tmp_path / next_folder
    assert office.export().count == 1
    assert list(tmp_path.rglob("*.part")) == []


def test_ctrl_c_after_the_commit_says_what_stands(imported, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", interrupt)
        result = imported()
    assert (result.status, result.json["exported"]) == (1, 1)
    assert "are recorded, but not finished" in result.err
    assert len(imported().json["files"]) == 1


def test_a_full_device_after_the_commit_says_what_stands(imported, monkeypatch):
    class Full(io.StringIO):
        def flush(self):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(sys, "stdout", Full())
    result = imported()
    assert result.status == 1 and "stands" in result.err
