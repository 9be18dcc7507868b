"""The editors' rules and the jurats of the 2003 Forms 2350, 2688, 9465 and 56."""

from datetime import date

import pytest

from etdgui.actions.filings import editing, signing_trial
from tests.efile.etd import support
from tests.efile.etd.support import DEBIT, JOINT, PINS, errors, export, fields_of, ready
from tests.support import codes, judged

PAYING = DEBIT | {"amount_paying": "500", "debit_date": "04/15/2004"}


@pytest.mark.parametrize(
    ("form", "changes", "code"),
    [
        ("2350", {"extension_date": ""}, "0322"),
        ("2350", {"extension_date": "04/15/2004"}, "0322"),
        ("2350", {"return_to_us": ""}, "0321"),
        ("2350", {"period_ends": "01/01/2003"}, "0321"),
        ("2350", {"home_street": "Kurfuerstendamm 1234 Hinterhaus"}, "0033"),
        ("2350", {"spouse_gift_tax": "5", "amount_paying": "5"}, "0314"),
        ("2350", {"self_gift_tax": "5"}, "0320"),
        ("2350", PAYING | {"debit_date": "04/16/2004"}, "0397"),
        ("2350", PAYING | {"phone": ""}, "0318"),
        ("2350", JOINT | {"spouse_ssn": ""}, "0312"),
        ("2350", {"suffix": "Decd"}, "0020"),
        ("2688", {"reason": ""}, "0317"),
        ("2688", {"reason": "word " * 81}, "0033"),
        ("2688", {"filed_4868": "no"}, "0319"),
        ("2688", {"filed_4868": ""}, "0319"),
        ("2688", {"extension_date": "08/16/2004"}, "0322"),
        ("2688", {"spouse_gift_return": "yes"}, "0314"),
        ("9465", {"payment_day": "29"}, "0167"),
        ("9465", {"monthly_payment": "24"}, "0168"),
        ("9465", {"amount_owed": "25,001"}, "0172"),
        ("9465", {"phone": ""}, "0318"),
        ("9465", {"routing_number": "012345672"}, "0396"),
        ("9465", DEBIT | {"account_type": "savings"}, "0396"),
        ("9465", {"home_call_time": "after six at night"}, "0033"),
        ("9465", {"bank_name": "???"}, "0010"),
        ("9465", {"first_name": "\u02bc"}, "0020"),
        ("9465", {"country": "Germany", "state": "", "zip": "", "city": "'"}, "0023"),
        ("56", {"hearing_date": "01/01/1899"}, "date"),
        ("56", {"date_of_death": "01/01/2004"}, "0323"),
        ("56", {"tax_form": "1041"}, "0324"),
        ("56", {"tax_years": ""}, "0325"),
        ("56", {"tax_years": "2000 2001 2002 2003"}, "0325"),
        ("56", {"fiduciary_phone": ""}, "0318"),
        ("56", {"fiduciary_zip": "90210"}, "0016"),
        ("56", {"fiduciary_last_name": ""}, "0020"),
        ("56", {"fiduciary_title": "Personal Representative"}, "0033"),
        ("56", {"grantee_name": "Trust 2"}, "0010"),
        ("56", {"revoked_by_court": "yes"}, "revocation"),
    ],
)
def test_a_fault_in_the_editor_has_the_irss_code(desk, form, changes, code):
    assert codes(judged(desk, form, 2003)) == set()
    assert codes(judged(desk, form, 2003, **changes)) == {code}


@pytest.mark.parametrize(
    ("form", "changes", "last", "code"),
    [
        ("2350", {}, date(2004, 4, 15), "0310"),
        ("2350", {"country": "Germany", "state": "", "zip": ""}, date(2004, 6, 15), "0311"),
        ("2688", {}, date(2004, 8, 16), "0311"),
    ],
)
def test_the_last_day(desk, form, changes, last, code):
    desk.as_of = last
    assert codes(judged(desk, form, 2003, **changes)) == set()
    desk.as_of = last.replace(day=last.day + 2)
    assert codes(judged(desk, form, 2003, **changes)) == {code}


def test_the_reason_is_wrapped_at_words(desk, tmp_path):
    reason = " ".join(f"word-{number:02}" for number in range(50))
    ready(desk, "2688", reason=reason)
    (form,) = fields_of(export(desk, tmp_path, "2688")[0], "2688")
    lines = [form[seq] for seq in (180, 190, 200, 210, 220)]
    assert " ".join(lines) == reason.upper()
    assert {len(line) for line in lines} == {79}


def test_the_marks_that_frame_a_record_never_reach_it(desk, tmp_path):
    ready(desk, "2688", reason="Box #2 [0230] **** née")
    assert fields_of(export(desk, tmp_path, "2688")[0], "2688")[0][180] == "BOX NO 2 (0230) NEE"


@pytest.mark.parametrize(
    ("changes", "indicator"),
    [
        ({"city": "APO", "state": "AE", "zip": "09012"}, "1"),
        ({"stateside_military": "yes"}, "2"),
        ({"country": "Germany", "state": "", "zip": ""}, "3"),
    ],
)
def test_military_and_foreign_addresses(desk, tmp_path, changes, indicator):
    places = {"2350": 150, "2688": 150, "9465": 95, "56": 120}
    for form in places:
        ready(desk, form, **changes)
    (data,) = export(desk, tmp_path, *places)
    assert {fields_of(data, form)[0][seq] for form, seq in places.items()} == {indicator}
    assert not errors(data)


def test_a_second_form_starts_from_the_first(desk):
    first = ready(desk, "4868", **JOINT).filing
    second = editing.started_from(desk, first, desk.catalog.edition("2688", 2003))
    assert {"ssn", "spouse_ssn", "street", "zip"} <= second.values.keys()


# Section 6.03's table: code and selections.
@pytest.mark.parametrize(
    ("form", "changes", "entries", "code", "selections"),
    [
        ("4868", PAYING, {"pin_method": "self-select"}, "E", "C2 D2 T1"),
        ("4868", PAYING, {"pin_method": "practitioner"}, "I", "C2 D2 T9"),
        ("9465", {}, {}, "F", "C2 T1"),
        ("9465", DEBIT, {}, "F", "C2 D3 T1"),
        ("2350", {}, {}, "G", "P3 C2 T3"),
        ("2350", PAYING, {}, "G", "P3 C2 D2 T1"),
        ("2350", {}, {"signer": "preparer"}, "G", "P3 C2 T4"),
        ("2688", {}, {}, "G", "P3 C2 T3"),
        ("2688", {}, {"signer": "preparer"}, "G", "P3 C2 T4"),
        ("56", {}, {}, "H", "C2 T7"),
    ],
)
def test_each_jurat_has_the_words_of_its_exhibit(desk, shared, form, changes, entries, code, selections):
    jurat = signing_trial.trial(judged(desk, form, 2003, **changes), entries).jurat
    assert (jurat.code, [block.key for block in jurat.blocks]) == (code, selections.split())
    text = (shared / support.SPECIFICATION).read_text(encoding="utf-8")
    exhibit = text.partition(f"Jurat/Disclosure - Code {code} Text")[2].partition("Publication 1346")[0]
    position = 0
    for line in filter(None, jurat.text.splitlines()):
        position = exhibit.index(line, position) + len(line)
        if line not in {block.title for block in jurat.blocks}:
            assert exhibit[position:].startswith(("\n", " \\_"))  # the paragraph is whole


@pytest.mark.parametrize(
    ("form", "changes", "entries"),
    [
        ("2350", PAYING, {"signer": "preparer"}),
        ("2350", {}, {"pin_method": "practitioner"}),
        ("2688", {}, {"pin_method": "online"}),
        ("9465", {}, {"pin_method": "practitioner"}),
    ],
)
def test_what_the_table_does_not_allow_cannot_be_chosen(desk, form, changes, entries):
    ((name, choice),) = entries.items()
    tried = signing_trial.trial(judged(desk, form, 2003, **changes), PINS | entries)
    assert choice not in tried.jurat.choices[name]
    assert [(problem.code, problem.field) for problem in tried.problems] == [("0326", name)]


@pytest.mark.parametrize(
    ("taxpayer", "spouse", "code"),
    [("taxpayer", "taxpayer", "1"), ("ero", "taxpayer", "2"), ("taxpayer", "ero", "3"), ("ero", "ero", "4")],
)
def test_authorization_codes(desk, tmp_path, taxpayer, spouse, code):
    standing = ready(desk, "2688", {"pin_entered_by": taxpayer, "spouse_pin_entered_by": spouse}, **JOINT)
    assert standing.verdict.jurat.authorization == ("" if code == "1" else "8878")
    assert fields_of(export(desk, tmp_path, "2688")[0], "ATH")[0][80] == code


def test_a_preparer_signs_by_name(desk, tmp_path):
    ready(
        desk,
        "2350",
        {"signer": "preparer", "signer_name": "Pát O'Sample", "signer_explanation": "Power of attorney"},
    )
    (data,) = export(desk, tmp_path, "2350")
    form = fields_of(data, "2350")[0]
    assert [form.get(seq) for seq in (330, 350, 355, 360)] == [
        None,
        "PAT OSAMPLE",
        "20040406",
        "POWER OF ATTORNEY",
    ]
    assert fields_of(data, "ATH") == [{70: "20040406", 75: "G", 100: "PAT OSAMPLE", 110: "POWER OF ATTORNEY"}]
    assert not errors(data)


def test_each_fiduciary_signs_with_their_own_name(desk):
    standing = judged(
        desk, "56", 2003, second_fiduciary_first_name="Una", second_fiduciary_last_name="Second"
    )
    problems = signing_trial.trial(standing, {"fiduciary_signature": "Someone Else"}).problems
    assert [(each.code, each.field) for each in problems] == [
        ("0328", "fiduciary_signature"),
        ("0328", "second_fiduciary_signature"),
    ]
