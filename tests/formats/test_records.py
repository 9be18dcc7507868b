import pytest

from etdgui.formats.records import Layout, Misfit

TABLE = {
    "name": "Sample",
    "length": 37,
    "head": 8,
    "tail": 1,
    "entry": [
        {"label": "Byte count", "length": 4, "format": "count"},
        {"label": "Sentinel", "length": 4, "literal": "****"},
        {"seq": "010", "label": "Name", "field": "name", "length": 8, "format": "upper", "required": True},
        {"seq": "020", "label": "Income", "field": "income", "length": 6, "format": "signed"},
        {"seq": "030", "label": "ZIP", "field": "zip", "length": 9, "format": "left-digits"},
        {"seq": "040", "label": "Year", "field": "year", "length": 4, "format": "digits"},
        {"seq": "2000", "label": "Kind", "field": "kind", "length": 1, "codes": {"A": "All"}, "closed": True},
        {"label": "Terminus", "length": 1, "literal": "#"},
    ],
}
LAYOUT = Layout(TABLE)
VALUES = {"name": "ANN", "income": "-12", "zip": "01234", "kind": "A"}
FIXED = "0037****ANN     00012-01234        A#"
VARIABLE = "0042****[010]ANN[020]12-[030]01234[2000]A#"


def test_both_forms_are_written_and_read():
    assert LAYOUT.render(VALUES) == FIXED
    assert LAYOUT.render_variable(VALUES, digits=3) == VARIABLE
    assert LAYOUT.expand(VARIABLE) == ("0042" + FIXED[4:], [])
    assert LAYOUT.values(FIXED) == {**VALUES, "income": "00012-", "year": ""}
    assert LAYOUT.faults(FIXED) == []
    assert LAYOUT.locate(VARIABLE, LAYOUT.by_field["zip"]) == (VARIABLE.index("01234"), 5)


def test_lengths_must_add_up():
    with pytest.raises(ValueError, match="add up to 37, not 38"):
        Layout({**TABLE, "length": 38})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("name", "ANNABELLE"),
        ("name", "ann"),
        ("name", "É"),
        ("name", ""),
        ("name", "A[020]"),
        ("income", "-123456"),
        ("zip", "12 34"),
        ("year", "203"),
        ("kind", "B"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(name, value):
    with pytest.raises(Misfit) as refusal:
        LAYOUT.render_variable({**VALUES, name: value})
    assert refusal.value.entry.field == name


def test_faults_name_their_field_and_place():
    faults = LAYOUT.faults(FIXED.replace("ANN", "   ").replace("01234", "0x234"))
    assert [(fault.kind, fault.entry.field, fault.offset) for fault in faults] == [
        ("missing", "name", 8),
        ("format", "zip", 22),
    ]


@pytest.mark.parametrize(
    ("body", "kind", "offset"),
    [
        ("x[010]A", "stray", 8),
        ("[010]A[011]B", "unknown", 14),
        ("[010]A[010]B", "order", 14),
        ("[020]1[010]A", "order", 14),
        ("[010]A[040]20034", "long", 19),
    ],
)
def test_faults_of_the_variable_form(body, kind, offset):
    fixed, faults = LAYOUT.expand(f"0000****{body}#")
    assert [(fault.kind, fault.offset) for fault in faults] == [(kind, offset)]
    assert LAYOUT.values(fixed)["name"] == "A"
