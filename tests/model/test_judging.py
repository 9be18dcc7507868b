"""What judging says of a field, whatever the form."""

from tests.support import judged


def test_a_missing_value_says_whose_it_is(desk):
    standing = judged(desk, "4868", 2026, last_name="", spouse_first_name="Sam", spouse_ssn="400-00-7002")
    messages = {each.field: each.message for each in standing.findings}
    assert messages["last_name"].startswith("Last name is needed")
    assert messages["spouse_last_name"].startswith("Spouse last name is needed")
