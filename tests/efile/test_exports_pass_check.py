"""Whatever is exported passes `etd check`, in any edition and on any day."""

import random
from datetime import timedelta

import pytest

from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import assess
from etdgui.actions.office import corrections
from etdgui.actions.sending import exporting
from tests.efile.mef.support import BANK

EDITIONS = [
    *((form, 2026) for form in ("4868", "2350", "9465", "56")),
    *((form, 2003) for form in ("4868", "2350", "2688", "9465", "56")),
    ("4868", 2025),
    ("it370", 2010),
]
VARIATIONS = [
    {"spouse_first_name": "Zoë", "spouse_ssn": "400-00-9002"},
    {"last_name": "O'Neil-Ruiz MD", "suffix": "Jr"},
    {"city": "APO", "state": "AE", "zip": "09204", "country": "Germany"},
    {"city": "Toronto", "state": "ON", "zip": "M5H 1A1", "country": "CA"},
    {"out_of_country": "yes"},
    {"care_of": "Ida Invented"},
    {"special_condition": "E3"},
    {"special_condition": "D9"},
    {"estimated_2": "300", "estimated_3": "300"},
]
SIGNER = {"pin": "13579", "birth_date": "1970-01-02", "prior_year_agi": "5"}


def random_filing(desk, edition, chance, number):
    today = desk.now(edition).date()
    typed = {"ssn": f"400-00-{1000 + number}"}
    for variation in chance.sample(VARIATIONS, chance.randrange(3)):
        typed |= variation
    if chance.random() < 0.5:
        day = today + timedelta(chance.choice((-6, -1, 0, 3, 50)))
        typed |= BANK | {"amount_paying": "250", "debit_date": str(day)}
    typed |= SIGNER | {f"spouse_{name}": text for name, text in SIGNER.items()}
    typed["authorization_signed"] = str(today)
    own = {name: text for name, text in typed.items() if name in edition.fields}
    filing = editing.blank(edition, editing.example(edition) | own, f"C-{number}")
    signing_from_rows.sign_from_authorization(desk, assess(desk, filing))
    return filing


@pytest.mark.parametrize(("form", "year"), EDITIONS)
def test_whatever_is_exported_passes_the_check(desk, etd, tmp_path, form, year):
    chance = random.Random(f"{form} {year}")
    if desk.catalog.edition(form, year).is_extension:
        text = f'[[postponements]]\nto = {year + 1}-09-01\nstates = ["NY"]\nsource = "Invented"'
        corrections.correct(desk, form, year, text)
    edition, files = desk.catalog.edition(form, year), []
    for turn, days in enumerate((0, 6, 8, 41, 67, 100)):
        desk.as_of = edition.practice_date + timedelta(days)
        editing.save(desk, *(random_filing(desk, edition, chance, turn * 10 + each) for each in range(6)))
        files += exporting.export(desk, [edition], tmp_path / str(turn), options={}).files
    assert files
    for path in files:
        findings = etd("check", path, "--json").json["findings"]
        assert [each for each in findings if each["severity"] == "error"] == []
