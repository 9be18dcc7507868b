"""What is written reads back, and no damage to it upsets the reader."""

import contextlib
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import assess
from etdgui.actions.sending.batches import for_writer, job_for
from etdgui.efile.checking import CheckOptions
from etdgui.efile.etd.layouts import FORMS, layout_of
from etdgui.efile.registry import ETD
from etdgui.model.errors import EtdError
from etdgui.model.fields import Values
from etdgui.model.kinds import Text
from etdgui.store import memory_store
from tests.efile.etd import support
from tests.efile.etd.support import DEBIT, JOINT, PINS, document, errors, fields_of, file_of
from tests.support import judged


def address(prefix, abroad=False):
    place = {"city": "Graz", "country": "Austria", "postal_code": "8010"}
    place = place if abroad else {"city": "Troy", "state": "NY", "zip": "12180"}
    blank = {"state": "", "zip": ""}
    return {prefix + name: text for name, text in (blank | place | {"street": "4 Elm St"}).items()}


GIFTS = {"self_gift_tax": "10", "spouse_gift_tax": "20", "amount_paying": "500", "debit_date": "04/15/2004"}
APPLICATION = JOINT | {"label_agent": "Pat Sample", "fiscal_year_end": "01/31/2004"}
NOTICE = {
    "second_fiduciary_first_name": "Una",
    "second_fiduciary_last_name": "Second",
    "second_fiduciary_title": "Trustee",
    "fiduciary_foreign_phone": "43316123456",
    "authority_date": "12/01/2003",
    "authority_explanation": "By agreement",
    "tax_years": "2001, 2002, 2003",
    "tax_periods": "06/30/2001, 06/30/2002, 06/30/2003",
    "revocation_explanation": "Resigned",
    "grantee_name": "Ida Earlier",
    "grantee_date": "01/05/2002",
    "court_name": "Surrogate's Court",
    "proceeding_type": "Probate",
    "agency_name": "County Clerk",
    "proceeding_began": "11/20/2003",
    "docket_number": "2003-118/A",
    "hearing_date": "05/03/2004",
    "hearing_time": "9:30 AM",
    "other_place": "Albany",
    **dict.fromkeys(("total_revocation", "revoked_by_court", "revoked_by_dissolution"), "yes"),
    **{f"substitute_{number}_{part}": f"The {part}" for number in (1, 2, 3) for part in ("name", "address")},
    **address("court_"),
}
REQUEST = JOINT | DEBIT | address("bank_") | address("employer_")
REQUEST |= {"apartment": "4B", "new_address": "yes", "home_call_time": "6 PM", "work_call_time": "Noon"}
REQUEST |= {
    "work_phone": "518-555-0172",
    "work_extension": "12",
    "foreign_phone": "43316123456",
    "tax_year": "2002",
}
REQUEST |= {
    "bank_name": "Smith & Co, Ltd.",
    "employer_name": "A+ Tools",
    "payment_with_return": "9",
    "payment_day": "5",
}
PREPARER = {"signer": "preparer", "signer_name": "Pat Sample", "signer_explanation": "Abroad"}
YES = {"previously_extended": "yes", "moving_expenses": "yes"}


def filled(form, abroad):
    """Text for a form's fields. The two cases together reach every field of its record."""
    home = address("", abroad)
    label = APPLICATION | address("label_", abroad)
    authorities = ("trust", "other") if abroad else ("will", "court")
    return (
        home
        | {
            "4868": JOINT | DEBIT | GIFTS,
            "2350": label | (YES if abroad else DEBIT | GIFTS),
            "2688": label
            | {"reason": "A long reason. " * 25, "self_gift_return": "yes", "spouse_gift_return": "yes"},
            "9465": REQUEST,
            "56": NOTICE
            | address("fiduciary_", abroad)
            | address("grantee_", abroad)
            | dict(zip(("authority", "second_authority"), authorities, strict=True)),
        }[form]
    )


@pytest.fixture(scope="module")
def office():
    store = memory_store()
    yield Desk(store)
    store.close()


def written(desk, form, typed, entries, fixed=False):
    """The file of one filing, or nothing where the editor finds an error."""
    filing = editing.blank(desk.catalog.edition(form, 2003), typed | PINS | entries)
    standing, _ = signing_from_rows.sign_from_authorization(desk, assess(desk, filing))
    if standing.status != "ready":
        return None
    options = Values({}, ["fixed"])
    options["fixed"] = fixed
    job, numbers = (
        job_for(desk, ETD.writer, [standing.edition], options),
        SimpleNamespace(take=lambda *_: range(1, 2)),
    )
    (packed,) = ETD.writer.pack(job, for_writer(desk, [standing]), numbers)
    return packed.content


@pytest.mark.parametrize("form", FORMS)
def test_every_field_of_a_record_can_be_filled_and_imported(office, form):
    reached = set()
    for abroad in (False, True):
        typed, entries = (
            judged(office, form, 2003, **filled(form, abroad)).filing.values,
            PREPARER if abroad else {},
        )
        data = written(office, form, typed, entries)
        assert not errors(data)
        reached |= fields_of(data, form)[0].keys()
        (draft,) = ETD.drafts(data, office.catalog)
        assert not draft.values.keys() & office.catalog.edition(form, 2003).signing_fields
        assert written(office, form, draft.values, entries) == data
    entries = layout_of(form).by_seq
    unreached = [seq for seq, entry in entries.items() if seq not in reached and entry.format != "blank"]
    assert unreached == ([240] if form == "2688" else [])  # that box is reject code 0319


TEXT = st.text("abzAZ éßø'.,-/&#[]*<12½ ", min_size=1, max_size=24) | st.sampled_from(
    ["Mary Ann", "de la Cruz", "O'Neil-Smith", "Ng", "Jr", "3rd", "X", "Wolfeschlegelsteinhausenberger"]
)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=25)
@given(data=st.data(), abroad=st.booleans())
def test_what_the_editor_passes_reads_back_the_same_in_both_formats(office, form, data, abroad):
    edition = office.catalog.edition(form, 2003)
    typed = editing.example(edition) | filled(form, abroad)
    names = [
        name for name, field in edition.fields.items() if isinstance(field.kind, Text) and not field.computed
    ]
    for name, text in data.draw(
        st.dictionaries(st.sampled_from(names), TEXT, min_size=1, max_size=6)
    ).items():
        if written(office, form, typed | {name: text}, {}):
            typed[name] = text
    variable, fixed = (written(office, form, typed, {}, fixed) for fixed in (False, True))
    assert not errors(variable) | errors(fixed)
    assert ETD.drafts(variable, office.catalog) == ETD.drafts(fixed, office.catalog)
    (draft,) = ETD.drafts(fixed, office.catalog)
    again = written(office, form, draft.values, {})
    assert again
    assert fields_of(again, form)[0].keys() == fields_of(variable, form)[0].keys()


@pytest.mark.parametrize(
    ("line", "control", "expected"),
    [
        ("BEN T & GRACE L<OKAFOR", "OKAF", "BEN|T|OKAFOR||GRACE|L|OKAFOR"),
        ("JOSE<NUNEZ<& MAI VAN TRAN", "VANT", "JOSE||NUNEZ||MAI||VAN TRAN"),
        ("MARY ANN<OBRIEN<JR & SAM B LEE", "LEE", "MARY ANN||OBRIEN|JR|SAM|B|LEE"),
    ],
)
def test_an_import_takes_a_name_line_apart(office, line, control, expected):
    (draft,) = ETD.drafts(file_of(document("4868", form={30: line, 20: control})), office.catalog)
    names = (
        "first_name",
        "middle_name",
        "last_name",
        "suffix",
        "spouse_first_name",
        "spouse_middle_name",
        "spouse_last_name",
    )
    assert "|".join(draft.values.get(name, "") for name in names) == expected


def test_an_imported_part_payment_does_not_become_a_larger_debit(office):
    (draft,) = ETD.drafts(file_of(document("4868", pmt={60: "1000"})), office.catalog)
    assert "debit_date" not in draft.values
    assert "$1,000" in draft.findings[0].message


@pytest.mark.parametrize("cut", [120, 200])
def test_a_cut_off_file_is_not_imported_in_part(office, cut):
    with pytest.raises(EtdError, match="Nothing was imported"):
        ETD.drafts(file_of(document("4868"))[:-cut], office.catalog)


WHOLE = file_of(*(document(form, number) for number, form in enumerate(FORMS, 1)))
PIECES = st.binary(max_size=3) | st.sampled_from(
    [b"#", b"****", b"[", b"]", b"[0035]", b"0120****ACK   ", b"\xb2", b" ", b"-"]
)
EDITS = st.lists(
    st.tuples(st.integers(0, len(WHOLE)), st.sampled_from([0, 1, 1, 2, 40]), PIECES), min_size=1, max_size=8
)


@pytest.mark.parametrize("source", ["variable", "fixed", "acknowledgement"])
@given(edits=EDITS)
def test_no_damage_upsets_the_reader(office, source, edits):
    data = WHOLE
    if source == "fixed":
        data = written(
            office,
            "2350",
            editing.example(office.catalog.edition("2350", 2003)) | filled("2350", False),
            {},
            True,
        )
    elif source == "acknowledgement":
        data = ETD.practice_answer(WHOLE.replace(b"[0310]15", b"[0310]45"), CheckOptions())[1]
    for position, length, piece in edits:
        position %= len(data)
        data = data[:position] + piece + data[position + length :]
    parts = list(ETD.parts(data))
    assert sum(part.length for part in parts) >= len(data.translate(None, b"\r\n\x1a"))
    for part in parts:
        for cell in part.cells():
            assert data[cell.offset : cell.offset + cell.length].decode("latin-1") == cell.value
    assert all(1 <= finding.record <= len(parts) for finding in support.check(data).findings)
    for read in (
        ETD.answers,
        lambda data: ETD.drafts(data, office.catalog),
        lambda data: ETD.practice_answer(data, CheckOptions()),
    ):
        with contextlib.suppress(EtdError):
            read(data)


def test_secrets_are_marked_even_under_a_damaged_field_number():
    for data in (WHOLE, WHOLE.replace(b"[0035]13579", b"[0036]13579").replace(b"[0040]0012", b"(0040]0012")):
        shown = " ".join(cell.value for part in ETD.parts(data) for cell in part.cells() if not cell.secret)
        assert "OKAFOR" in shown
        assert not any(
            secret in shown for secret in (support.SSN, support.SPOUSE, "13579", "02468", "0012345678")
        )
