"""Sheets of households, the costs of paying late, and the workpaper."""

from decimal import Decimal

import pytest

import etdgui
from etdgui.actions.estimating import households, worksheets
from etdgui.actions.estimating.costs import costs
from etdgui.actions.filings import editing
from etdgui.actions.printing import documents
from etdgui.model.errors import EtdError

SINGLE = {"filing_status": "single", "wages": "75,000", "withholding": "5000"}


def test_the_sample_sheet(etd, shared):
    result = etd("estimate", shared / "estimate" / "households.csv", "--year", 2026, "--json")
    first, second, third = result.json
    wanted = {
        "client_id": "E-1",
        "agi": 75000,
        "taxable_income": 58900,
        "total_tax": 7670,
        "total_payments": 7000,
        "balance": 670,
        "new_york": None,
        "findings": [],
    }
    assert result.status == 0 and first.items() >= wanted.items()
    assert second["total_tax"] == 15_755
    assert (third["new_york"]["state_tax"], third["new_york"]["city_tax"]) == (4566, 3247)
    assert not etd.data.exists()


def test_a_bad_row_leaves_the_others(etd, tmp_path):
    sheet = tmp_path / "list.csv"
    sheet.write_text(
        "Our clients\n\nCLIENT ID;filing status;Wages;Tax year;Rents\n"
        "A;MFJ;-5;;\nB;Single;75000;2019;\nC;single;$75,000.00;2025;\nD;single;75000;;900\nTotal;;225000;;\n"
    )
    result = etd("estimate", sheet, "--year", 2026, "--json")
    assert result.status == 1
    assert [each["total_tax"] for each in result.json] == [None, None, 7949, 7670]
    found = [(finding["row"], finding["code"]) for each in result.json for finding in each["findings"]]
    assert found == [(4, "amount"), (5, "no-figures"), (7, "ignored-column")]


def test_a_dash_or_n_a_is_no_amount_and_a_row_of_them_is_no_household():
    [household] = households.from_sheet(
        b"Filing status,Wages,Interest,Tips\n,-,-,\nsingle,75000,-,n/a\n", 2026
    )
    assert (household.total_tax, household.findings) == (7670, [])


@pytest.mark.parametrize("text", ["Name,City\nA,B\n", "Filing status,Wages\n", "Wages,wages\n1,2\n"])
def test_a_sheet_that_cannot_be_used_is_refused(text):
    with pytest.raises(EtdError):
        households.from_sheet(text.encode(), 2026)


def test_the_costs_of_each_payment(desk):
    context = desk.context(desk.catalog.edition("4868", 2026))
    found = costs(context, {"total_tax": "10,005", "total_payments": "6005"}, own=2999)
    assert [each.paying for each in found.choices.values()] == [0, 3000, 4000, 2999]
    assert [each.penalty for each in found.choices.values()] == [120, 0, 0, Decimal("30.03")]
    assert float(found.choices["nothing"].interest) == pytest.approx(
        4000 * ((1 + 0.07 / 365) ** 183 - 1), abs=0.01
    )
    assert costs(context, {"total_tax": "10,005"}) is None


def test_the_workpaper_shows_the_answers_and_a_tax_typed_over_them(desk):
    edition = desk.catalog.edition("4868", 2026)
    (plain,) = editing.save(desk, editing.blank(edition, editing.example(edition)))
    assert documents.why_not(plain, "workpaper")
    filing = worksheets.keep(desk, plain.filing, SINGLE).filing
    filing.values["total_tax"] = "9000"
    pages = documents.pages(desk, editing.save(desk, filing)[0], "workpaper")
    text = " ".join(getattr(shape, "text", "") for page in pages for shape in page.shapes)
    assert "75,000.00" in text and "the form has 9000, but this estimate gives 7,670" in text


def test_answers_that_change_no_amount_change_nothing_that_is_signed(desk):
    edition = desk.catalog.edition("4868", 2026)
    first = worksheets.keep(desk, editing.blank(edition, editing.example(edition)), SINGLE)
    second = worksheets.keep(desk, first.filing, SINGLE | {"age": "40"})
    assert second.filing.worksheet["age"] == "40"
    assert second.verdict.snapshot == first.verdict.snapshot


def test_a_nonresident_gets_no_new_york_figure(desk):
    filing = editing.blank(desk.catalog.edition("it370", 2026))
    with pytest.raises(EtdError, match="full-year resident"):
        worksheets.keep(desk, filing, SINGLE | {"resident_state": "NJ"})


def test_the_api_takes_a_sheet_or_rows(shared):
    assert [each.total_tax for each in etdgui.estimate(shared / "estimate" / "households.csv", 2026)][:2] == [
        7670,
        15_755,
    ]
    good, bad = etdgui.estimate(
        [{"Filing status": "single", "Wages": text} for text in ("75000", "-1")], 2026
    )
    assert (good.total_tax, bad.total_tax, bad.findings[0].row) == (7670, None, 2)
