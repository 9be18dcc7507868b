"""Withdrawn files."""

import pytest

from etdgui.actions.sending import composing


def test_a_withdrawn_file_cannot_be_taken_for_a_live_one(withdrawn):
    live = withdrawn.export().files
    assert list(withdrawn.folder.glob("*.mime")) == live
    assert len(list(withdrawn.folder.glob("*.mime.withdrawn"))) == 1


def test_a_withdrawal_names_the_zip_and_the_file_that_it_was_packed_into(office):
    office.add("A")
    [archive] = office.export(options={"zips": "yes"}).files
    [packed] = composing.compose(office.desk, [archive], office.folder, composing.Choices()).files
    said = " ".join(office.mark("A", "withdrawn").warnings)
    assert archive.name in said and packed.name in said
    assert not archive.exists() and not packed.exists()


@pytest.mark.parametrize("ending", ["withdrawn", "canceled"])
def test_a_debit_that_is_not_needed_stays_listed_and_urgent(office, ending):
    office.add("A")
    office.export()
    if ending == "canceled":
        office.mark("A", "sent")
    office.mark("A", "not-needed")
    assert office.reported() == [(0, 500)] and office.urgent("A")
    office.mark("A", ending)
    assert (office.reported(), office.urgent("A"), office["A"].status) == ([], False, "not-needed")
