import csv
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etdgui.model import kinds
from etdgui.model.errors import Unreadable
from etdgui.model.kinds.identifiers import tin_class

ALL = [
    kinds.Account(),
    kinds.Cents(signed=True),
    kinds.Choice({"a": "First", "b": "Second"}),
    kinds.CountryName(),
    kinds.Date(),
    kinds.Date(birth=True),
    kinds.Digits(4, 6),
    kinds.Dollars(signed=True),
    kinds.Ein(),
    kinds.Email(),
    kinds.Flag(),
    kinds.Integer(1, 28),
    kinds.Name(35),
    kinds.Phone(),
    kinds.Pin(),
    kinds.Routing(),
    kinds.State(),
    kinds.Text(20),
    kinds.Tin(),
    kinds.Zip(),
]


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (kinds.Dollars(), "$1,250.00", 1250),
        (kinds.Dollars(), "1250.49", 1250),
        (kinds.Dollars(), "1250.50", 1251),
        (kinds.Dollars(), "-0-", 0),
        (kinds.Dollars(), "12 500", 12500),
        (kinds.Dollars(signed=True), "($75)", -75),
        (kinds.Dollars(signed=True), "-$75", -75),
        (kinds.Cents(), "0.285", Decimal("0.29")),
        (kinds.Date(), "4/15/27", date(2027, 4, 15)),
        (kinds.Date(), "04152027", date(2027, 4, 15)),
        (kinds.Date(), "20270415", date(2027, 4, 15)),
        (kinds.Date(), "15-Apr-2027", date(2027, 4, 15)),
        (kinds.Date(), "Thursday, April 15th, 2027", date(2027, 4, 15)),
        (kinds.Date(), "2027-04-15T00:00:00", date(2027, 4, 15)),
        (kinds.Date(birth=True), "8/23/71", date(1971, 8, 23)),
        (kinds.Tin(), "001-00-1103", "001001103"),
        (kinds.Routing(), "120139013", "120139013"),
        (kinds.Routing(), "011000015", "011000015"),
        (kinds.Account(), "0012345678", "0012345678"),
        (kinds.Pin(), "02468", "02468"),
        (kinds.Phone(), "+1 (585) 555-0102", "5855550102"),
        (kinds.State(), "new york", "NY"),
        (kinds.State(), "N.Y.", "NY"),
        (kinds.Zip(), "01930-1234", "019301234"),
        (kinds.Name(35), "Tra\u0302\u0300n", "Trần"),
    ],
)
def test_what_people_type_is_read(kind, text, value):
    assert kind.parse(text) == value


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (kinds.Dollars(), "12,50"),
        (kinds.Dollars(), "1.250"),
        (kinds.Dollars(), "-5"),
        (kinds.Dollars(), "1e3"),
        (kinds.Dollars(), "١٢"),
        (kinds.Dollars(), "100000000000"),
        (kinds.Date(), "15/04/2027"),
        (kinds.Date(), "2/29/2027"),
        (kinds.Date(birth=True), "8/23/20"),
        (kinds.Tin(), "40000110"),
        (kinds.Routing(), "123456789"),
        (kinds.Routing(), "000000000"),
        (kinds.Routing(), "130000006"),  # the check digit holds, the prefix does not
        (kinds.Account(), "000-000"),
        (kinds.Account(), "1.23457E+16"),
        (kinds.Pin(), "00000"),
        (kinds.Pin(), "2468"),
        (kinds.Zip(), "1930"),
        (kinds.CountryName(), "AU"),
        (kinds.Name(35), "Ada<"),
        (kinds.Text(5), "longer"),
        (kinds.Text(9), "a\x00b"),
    ],
)
def test_wrong_or_ambiguous_text_is_refused(kind, text):
    with pytest.raises(Unreadable) as caught:
        kind.parse(text)
    assert not kind.secret or len(text) < 6 or text not in str(caught.value)


def test_rounding_is_shown():
    assert "$1,251" in kinds.Dollars().remark("1250.50", 1251, "x").message
    assert kinds.Dollars().remark("1,250.00", 1250, "x") is None


@pytest.mark.parametrize("group", range(1, 100))
def test_itin_ranges(group):
    valid = group in [*range(50, 66), *range(70, 89), *range(90, 93), *range(94, 100)]
    assert (tin_class(f"912{group:02}3456") == "itin") == valid


@pytest.mark.parametrize(
    ("tin", "kind"),
    [("123456789", "ssn"), ("400001101", "test"), ("912933456", "atin")]
    + [(tin, "invalid") for tin in ("000123456", "666123456", "123450000", "999999999", "000000000")],
)
def test_ssn_ranges(tin, kind):
    assert tin_class(tin) == kind


@pytest.mark.parametrize(
    ("name", "code"), [("Germany", "GM"), ("austria", "AU"), ("UK", "UK"), ("México", "MX")]
)
def test_countries_get_the_irs_code(name, code):
    assert kinds.CountryName().parse(name).code == code


def test_every_state_of_the_table_is_known_by_name(shared):
    with (shared / "tables/state_zip.csv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table):
            assert kinds.State().parse(row["name"]) == row["state"]


@given(st.one_of(st.text(min_size=1), st.text("0123456789-/.,$() ", min_size=1, max_size=24)))
def test_any_text_is_refused_or_survives_formatting(text):
    for kind in ALL if text.strip() else ():
        try:
            value = kind.parse(text.strip())
        except Unreadable:
            continue
        assert kind.parse(kind.format(value)) == value
