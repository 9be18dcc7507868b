from datetime import date

import pytest

from etdgui.actions.filings import editing, signing, signing_trial, tokens, tracking
from etdgui.actions.printing.batch import print_filings
from etdgui.model.errors import Canceled, EtdError
from etdgui.model.signers import parties
from tests.actions.signatures.support import change, codes, debit, now


def printed_token(desk, standing):
    found = codes(print_filings(desk, [standing.filing.id], "authorization").content)
    assert found == [found[0]] * len(found) and len(found[0]) == 1
    return found[0][0]


@pytest.mark.parametrize("form", ["4868", "it370", "9465"])
def test_the_code_on_every_page_finds_its_filing(desk, form):
    standing = debit(desk, form)
    found = tokens.find(desk, printed_token(desk, standing))
    assert (found.standing.filing.id, found.changes) == (standing.filing.id, [])
    assert (standing.trip.state, found.standing.trip.state) == ("not-sent", "out")


def test_a_late_cancel_does_not_lose_the_record_of_pages_that_are_printed(desk, monkeypatch):
    monkeypatch.setattr("etdgui.actions.filings.standing.TOGETHER", 1)
    printed = [debit(desk, form) for form in ("4868", "it370")]

    def cancel(*_):
        raise Canceled

    tracking.record_sent(desk.reporting_to(cancel), printed, "printed")
    assert [now(desk, each).trip.state for each in printed] == ["out", "out"]


def test_a_reprint_keeps_its_token_and_new_facts_get_a_new_one(desk):
    standing = debit(desk)
    first = printed_token(desk, standing)
    assert printed_token(desk, standing) == first
    change(desk, standing, amount_paying="700", account_number="99887766")
    assert now(desk, standing).trip.state == "not-sent"
    assert printed_token(desk, standing) != first
    assert tokens.find(desk, first).changes == [
        "Amount paying was 500 and is now 700",
        "Account number has changed",
    ]
    editing.delete(desk, [standing.filing.id])
    assert [tokens.find(desk, text) for text in (first, "https://example.com", "")] == [None] * 3


def test_a_page_that_signs_nothing_puts_the_client_back_with_the_reason(desk):
    standing = debit(desk)
    print_filings(desk, [standing.filing.id], "authorization")
    tracking.record_back(desk, [standing.filing.id])
    print_filings(desk, [standing.filing.id], "authorization")
    assert (now(desk, standing).trip.state, now(desk, standing).status) == ("back", "unsigned")
    tracking.put_back(desk, standing.filing.id, "declined")
    trip = now(desk, standing).trip
    assert (trip.state, trip.reason) == ("out", "The client declined")


def test_each_signer_is_recorded_apart_and_can_be_removed(desk):
    standing = debit(desk, joint=True)
    first = {"pin": "11111", "spouse_pin": "99999", "authorization_signed": "4/2/2027"}
    half = signing.sign(desk, standing.filing, first, only=["primary"])
    assert (half.status, half.values["spouse_pin"]) == ("unsigned", None)
    assert half.trip.reason == "Robin Sample has not signed yet"
    second = {"spouse_pin": "22222", "authorization_signed": "4/5/2027"}
    whole = signing.sign(desk, half.filing, second, only=["spouse"])
    assert (whole.status, whole.values["pin"], whole.values["spouse_pin"]) == ("ready", "11111", "22222")
    days = [date(2027, 4, 2), date(2027, 4, 5)]
    assert [whole.values["signature_date"], whole.values["spouse_signature_date"]] == days
    left = signing.remove(desk, whole.filing.id, ["primary"])
    assert (left.status, left.values["pin"]) == ("unsigned", None)
    assert [each.signed_on for each in parties(left.filing, left.verdict)] == [None, days[1]]
    assert signing.remove(desk, whole.filing.id).values["spouse_pin"] is None
    with pytest.raises(EtdError, match="no such signature"):
        signing.remove(desk, whole.filing.id)


def test_both_spouses_sign_new_yorks_page_although_it_has_no_pin(desk):
    standing = debit(desk, "it370", joint=True)
    entries = {"ero_agrees": "yes", "authorization_signed": "4/2/2027"}
    assert signing.sign(desk, standing.filing, entries, only=["primary"]).status == "unsigned"
    assert signing.sign(desk, standing.filing, entries, only=["spouse"]).status == "ready"


def test_a_pin_is_generated_only_where_the_signer_authorized_it(desk):
    standing, entries = debit(desk), {"authorization_signed": "4/2/2027"}
    with pytest.raises(EtdError, match="only where the signer authorized"):
        signing.sign(desk, standing.filing, entries | {"pin_entered_by": "taxpayer"}, generate=["primary"])
    signed = signing.sign(desk, standing.filing, entries, generate=["primary"])
    assert signed.status == "ready" and signed.filing.signature.signers[0].generated


def test_a_signature_dated_before_the_printing_warns(desk):
    standing = debit(desk)
    print_filings(desk, [standing.filing.id], "authorization")
    standing = now(desk, standing)

    def warnings(day):
        tried = signing_trial.trial(standing, {"pin": "11111", "authorization_signed": day})
        assert not tried.problems
        return [each.code for each in tried.warnings]

    assert warnings("3/1/2027") == ["signed-before-printed"]
    assert warnings(standing.context.today.isoformat()) == []
