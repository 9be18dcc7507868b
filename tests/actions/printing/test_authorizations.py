"""Form 8878, Form TR-579.1-IT and the jurat: exactly where one is needed, with the prescribed words."""

import re

import pytest

from etdgui.actions.filings import editing, signing
from etdgui.actions.filings.standing import summarize
from etdgui.actions.printing.batch import print_filings
from etdgui.actions.printing.documents import render
from etdgui.actions.sending import exporting
from etdgui.model.errors import EtdError
from tests.actions.printing.support import applicable, printed, squeezed
from tests.support import judged, sample_filings

DEBIT = {
    "routing_number": "012345672",
    "account_number": "55501234",
    "account_type": "checking",
    "debit_date": "2027-04-15",
}


@pytest.mark.parametrize(
    ("form", "year", "clients", "title"),
    [
        ("4868", 2026, {"A-102", "A-106", "A-107", "A-108"}, "Form 8878 (2026)"),
        ("4868", 2003, {"A-102", "A-106", "A-107", "A-108", "A-109"}, "Form 8878 (2003)"),
        ("2688", 2003, {"A-101", "A-103"}, "Form 8878 (2003)"),
        ("56", 2003, {"A-110"}, "Fiduciary Certification"),
        ("it370", 2026, {"A-102"}, "TR-579.1-IT"),
        ("w4", 1998, set(), ""),
    ],
)
def test_the_samples_get_an_authorization_only_where_one_is_needed(desk, shared, form, year, clients, title):
    standings = sample_filings(desk, shared, form, year)
    assert {key for key, each in standings.items() if "authorization" in applicable(each)} == clients
    for client in clients:
        assert title in printed(desk, standings[client], "authorization")


def test_a_taxpayer_who_enters_a_self_select_pin_needs_no_form_8878(desk):
    standing = judged(desk, "4868", 2026, **DEBIT, pin_method="self-select", pin_entered_by="taxpayer")
    with pytest.raises(EtdError, match="does not need an authorization"):
        render(desk, standing, "authorization")


def test_form_8878_has_the_quoted_declaration_the_amount_and_the_account(desk, shared):
    readme = (shared / "paper" / "README.md").read_text(encoding="utf-8")
    quoted = re.search(r"> (Under penalties of perjury, I declare that I have examined a copy.*)", readme)[1]
    content = printed(desk, sample_filings(desk, shared, "4868", 2026)["A-102"], "authorization")
    assert squeezed(quoted.replace("2021", "2026")) in squeezed(content)
    assert all(each in content for each in ("Substitute", "400-00-1102", "3,500", "0012345678", "04/15/2027"))
    assert "02468" in squeezed(content)


def test_only_the_practitioner_method_fills_part_three(desk, shared):
    standings, number = (
        sample_filings(desk, shared, "4868", 2026),
        desk.office.efile.efin + desk.office.preparer.pin,
    )
    assert number in squeezed(printed(desk, standings["A-102"], "authorization"))
    assert number not in squeezed(printed(desk, standings["A-106"], "authorization"))


def test_the_submission_id_is_empty_before_the_export_and_filled_after(desk, shared, tmp_path):
    before = sample_filings(desk, shared, "4868", 2026)["A-102"]
    exporting.export(desk, [before.edition], tmp_path)
    after = editing.open_filing(desk, before.filing.id)
    assert after.submission.reference in printed(desk, after, "authorization")
    assert not re.search(r"\d{13}\w{7}", printed(desk, before, "authorization"))


@pytest.mark.parametrize("form", ["4868", "2350", "2688", "9465", "56"])
def test_the_jurat_page_has_the_words_that_are_signed(desk, shared, form):
    spec = squeezed((shared / "specs" / "irs-pub1346-part3-etd-2003.txt").read_text(encoding="utf-8"))
    consent = "I consent to allow my Intermediate Service Provider"
    standing = next(each for each in sample_filings(desk, shared, form, 2003).values() if each.verdict.jurat)
    text = squeezed(printed(desk, standing, "jurat"))
    assert squeezed(standing.verdict.jurat.text) in text
    assert squeezed(consent) in spec and squeezed(consent) in text and "signatureDate" in text


def test_a_pin_that_the_signer_typed_is_not_printed(desk):
    (standing,) = editing.save(desk, judged(desk, "4868", 2026, **DEBIT).filing)
    entries = {"pin_entered_by": "taxpayer", "pin": "97531", "authorization_signed": "2027-04-08"}
    signed = signing.sign(desk, standing.filing, entries)
    for what in applicable(signed):
        assert "97531" not in squeezed(printed(desk, signed, what))


def test_printing_an_authorization_records_it_once_and_not_for_a_draft(desk, shared):
    standings = sample_filings(desk, shared, "4868", 2026)
    ids = [each.filing.id for each in standings.values()]

    def queue():
        return {
            each.filing.client_id: (summarize(desk, each).authorization, len(each.filing.marks))
            for each in editing.load(desk)
        }

    print_filings(desk, ids, "copy")
    assert queue()["A-107"] == ("not-sent", 0)
    for _ in range(2):
        print_filings(desk, ids, "authorization")
    assert [queue()[key] for key in ("A-107", "A-108", "A-102")] == [
        ("out", 1),
        ("not-sent", 0),
        ("signed", 1),
    ]
