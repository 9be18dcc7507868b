from datetime import date

import pytest

from etdgui.actions.filings import editing, signing, signing_from_rows, signing_texts
from etdgui.actions.filings.standing import assess
from etdgui.actions.office import office_details
from etdgui.model.errors import Conflict, EtdError, Refused
from tests.support import changed, codes, go_live, judged, standing_of

BY_OFFICE = {"pin_method": "practitioner", "pin": "24680", "authorization_signed": "4/8/2004"}


def sign(desk, filing_id, entries):
    return signing.sign(desk, standing_of(desk, filing_id).filing, entries)


def test_a_pin_entered_by_the_office_needs_the_date_of_the_authorization(desk, clients):
    with pytest.raises(Refused) as refused:
        sign(desk, clients["A-107"], BY_OFFICE | {"authorization_signed": ""})
    assert [finding.field for finding in refused.value.findings] == ["authorization_signed"]
    signed = sign(desk, clients["A-107"], BY_OFFICE)
    assert (signed.status, signed.values["pin_authorization_code"]) == ("ready", "2")
    assert signed.values["signature_date"] == date(2004, 4, 8)
    assert "24680" not in signed.filing.values.values()


def test_a_taxpayer_who_enters_a_self_select_pin_needs_no_paper(desk, clients):
    entries = {"pin_method": "self-select", "pin_entered_by": "taxpayer", "pin": "24680"}
    signed = sign(desk, clients["A-107"], entries | {"birth_date": "1/2/1960", "prior_year_agi": "-300"})
    assert (signed.status, signed.values["pin_authorization_code"], signed.values["jurat_code"]) == (
        "ready",
        "1",
        "E",
    )
    assert signed.values["signature_date"] == date(2004, 4, 9)
    assert "Consent to Disclosure" in signed.filing.signatures[-1].text


@pytest.mark.parametrize(
    "change",
    [
        {"amount_paying": "3400"},
        {"account_number": "12345678"},
        {"debit_date": "4/14/2004"},
        {"street": "9 Elm St"},
    ],
)
def test_a_change_to_what_was_signed_voids_the_signature_in_view(desk, clients, change):
    standing = changed(desk, clients["A-102"], **change)
    assert standing.status == "unsigned"
    assert codes(standing, "warning") == {"signature-void"}
    assert len(standing.verdict.voided) == 1
    assert "pin" not in signing_texts.known_entries(standing)


@pytest.mark.parametrize(
    "change",
    [{"amount_paying": "$3,500.00"}, {"preparer": "Desk 2"}, {"country": "USA"}, {"ssn": "400001102"}],
)
def test_the_same_facts_spelt_otherwise_stay_signed(desk, clients, change):
    assert changed(desk, clients["A-102"], **change).status == "ready"


def test_an_old_authorization_does_not_sign_new_facts(desk, clients):
    standing = changed(desk, clients["A-102"], amount_paying="3400")
    standing, findings = signing_from_rows.sign_from_authorization(desk, standing)
    assert (standing.status, [finding.code for finding in findings]) == ("unsigned", ["old-authorization"])
    standing.filing.values["authorization_signed"] = "2004-04-08"
    assert signing_from_rows.sign_from_authorization(desk, assess(desk, standing.filing))[0].status == "ready"


def test_a_draft_and_a_filing_without_a_debit_are_not_signed(desk, clients):
    with pytest.raises(Refused, match="Correct the errors"):
        sign(desk, clients["A-108"], BY_OFFICE)
    with pytest.raises(EtdError, match="needs no signature"):
        sign(desk, clients["A-101"], BY_OFFICE)


def test_nobody_signs_what_they_were_not_shown(desk, clients):
    shown = standing_of(desk, clients["A-107"]).filing
    changed(desk, clients["A-107"], amount_paying="399")
    with pytest.raises(Conflict):
        signing.sign(desk, shown, BY_OFFICE)


def test_a_rehearsed_signature_does_not_count_in_production(desk, clients):
    changed(desk, clients["A-107"], ssn="123-45-6789")
    assert sign(desk, clients["A-107"], BY_OFFICE).status == "ready"
    go_live(desk)
    assert standing_of(desk, clients["A-107"]).status == "unsigned"


def test_the_office_confirms_todays_wording_before_its_first_real_signature(desk):
    go_live(desk)
    bank = {
        "routing_number": "012345672",
        "account_number": "1",
        "account_type": "savings",
        "debit_date": "4/15/2027",
    }
    [standing] = editing.save(desk, judged(desk, "4868", 2026, ssn="123-45-6789", **bank).filing)
    entries = BY_OFFICE | {"authorization_signed": "4/8/2027"}
    with pytest.raises(EtdError, match="confirm"):
        signing.sign(desk, standing.filing, entries)
    office_details.confirm(desk, standing.edition, "wording")
    assert signing.sign(desk, standing.filing, entries).verdict.signed
