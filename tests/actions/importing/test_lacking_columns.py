"""Which columns the import screen says that a new filing still needs."""

import pytest

from etdgui.actions.importing import columns

REST = ["street", "city", "total_tax", "total_payments"]


@pytest.mark.parametrize(
    ("mapped", "lacking"),
    [([], ["Last name", "SSN"]), (["whole_name"], ["SSN"]), (["last_name", "ssn"], []), (["ein"], [])],
)
def test_a_person_needs_a_name_and_a_number_and_an_estate_does_not(desk, mapped, lacking):
    assert columns.lacking(desk.catalog.edition("4868", 2026), [*mapped, *REST]) == lacking
