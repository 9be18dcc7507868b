"""An authorization signs the facts printed on it."""

import pytest

from etdgui.actions.filings import editing, signing
from etdgui.actions.printing.batch import print_filings
from etdgui.model.errors import Refused
from tests.journeys.money.support import DEBIT, EDITION, sheet
from tests.support import changed


@pytest.fixture
def outdated(office):
    """Form 8878 was printed for $2,300, and the amount is now $9,300."""
    edition = office.desk.catalog.edition("4868", 2026)
    values = editing.example(edition) | DEBIT | {"amount_paying": "2300", "total_tax": "99000"}
    office.on(4, 5)
    office.ids["A"] = editing.save(office.desk, editing.blank(edition, values, "A"))[0].filing.id
    office.mark("A", "printed")
    office.on(4, 9)
    changed(office.desk, office.ids["A"], amount_paying="9300")

    def sign(day, **more):
        entries = {"pin_method": "practitioner", "pin": "13579", "authorization_signed": f"2027-04-{day:02}"}
        return signing.sign(office.desk, office["A"].filing, entries, **more).status

    return sign


def test_a_page_printed_for_another_amount_signs_nothing_until_a_new_one_is_printed(office, outdated):
    for day in (6, 9):
        with pytest.raises(Refused):
            outdated(day)
    office.mark("A", "printed")
    with pytest.raises(Refused):
        outdated(6)
    assert outdated(9) == "ready"


def test_a_preparer_may_state_that_the_client_signed_a_new_page(outdated):
    assert outdated(9, new_authorization=True) == "ready"


def test_a_page_that_is_printed_again_after_such_a_statement_counts_again(office, outdated):
    print_filings(office.desk, [office.ids["A"]], "authorization")
    changed(office.desk, office.ids["A"], amount_paying="400")
    assert outdated(9, new_authorization=True) == "ready"
    changed(office.desk, office.ids["A"], amount_paying="9300")
    print_filings(office.desk, [office.ids["A"]], "authorization")
    assert outdated(9) == "ready"
    changed(office.desk, office.ids["A"], amount_paying="400")
    with pytest.raises(Refused):
        outdated(9)


def test_an_import_does_not_sign_from_the_old_page_either(etd, tmp_path):
    etd("import", sheet(tmp_path / "1.csv", {"Authorization signed": ""}), *EDITION)
    etd("print", *EDITION, "--what", "authorization", "--out", tmp_path / "pages")
    result = etd("import", sheet(tmp_path / "2.csv", {"Amount paying": "900"}), *EDITION, "--json")
    assert "old-authorization" in [each["code"] for each in result.json["findings"]]
    assert etd("list", "--json").json[0]["status"] == "unsigned"
