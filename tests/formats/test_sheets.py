"""Every kind of file gives the clean sheet's result, or is refused with the cause."""

import html
import io
import random
import zipfile
from contextlib import suppress
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing
from etdgui.actions.importing import columns, planning, storing
from etdgui.actions.importing.reading import read_table
from etdgui.formats.sheets import cells
from etdgui.formats.sheets.cells import Row, Sheet
from etdgui.formats.sheets.reading import read_sheets
from etdgui.formats.sheets.tables import table_at
from etdgui.formats.sheets.writing import Page, csv_bytes, xlsx_bytes
from etdgui.model.errors import EtdError
from etdgui.model.runtime.progress import silent
from etdgui.store import memory_store
from etdgui.taxforms.catalog import forms
from tests.actions.importing.support import (
    ADA,
    BEN,
    WORKBOOKS,
    as_csv,
    as_xls,
    as_xlsx,
    counts,
    found,
    imported,
    natively,
    only,
    planned,
    rows_from,
    sample_rows,
    saved,
    stored,
    workbook,
)
from tests.support import sample_filings

# The samples, with those that their README says are held back.
SAMPLES = {
    "4868-2026": {"A-107": "unsigned", "A-108": "draft"},
    "4868-2003": {"A-107": "unsigned", "A-108": "draft"},
    "2350-2003": {},
    "2350-2026": {},
    "2688-2003": {"A-103": "draft"},
    "9465-2003": {"A-108": "draft"},
    "56-2003": {},
    "it370-2010": {},
    "it370-2026": {},
    "w4-1998": {},
}


def as_web_page(rows):
    lines = ("".join(f"<td>{html.escape(cell) or '&nbsp;'}</td>" for cell in row) for row in rows)
    return f"<html><body><table><tr>{'<tr>'.join(lines)}</table></body></html>".encode()


def as_excel_xml(rows):
    def cell(place, value):
        kind = "DateTime" if isinstance(value, date) else "String" if isinstance(value, str) else "Number"
        text = f"{value}T00:00:00.000" if kind == "DateTime" else html.escape(str(value))
        return f'<Cell ss:Index="{place}"><Data ss:Type="{kind}">{text}</Data></Cell>' * (value != "")

    body = "".join(f"<Row>{''.join(map(cell, range(1, 99), row))}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Worksheet ss:Name="Clients"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode()


FORMATS = {
    "csv": as_csv,
    "tsv": lambda rows: as_csv(rows, "\t", "utf-16"),
    "web page": as_web_page,
    "excel xml": lambda rows: as_excel_xml(natively(rows)),
    **{name: lambda rows, write=write: write(natively(rows)) for name, write in WORKBOOKS.items()},
}


def facts(standings):
    return {client: (each.status, each.verdict.snapshot) for client, each in standings.items()}


def typed_in(shared, name):
    """What a sample's rows are when each is typed into a filing, with no sheet reader."""
    store = memory_store()
    form, year = name.split("-")
    try:
        return facts(sample_filings(Desk(store), shared, form, int(year)))
    finally:
        store.close()


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_the_same_in_every_format(desk, shared, name):
    rows, (form, year), expected = sample_rows(shared, name), name.split("-"), typed_in(shared, name)
    assert {client: status for client, (status, _) in expected.items() if status != "ready"} == SAMPLES[name]
    for kind, write in FORMATS.items():
        assert counts(imported(desk, write(rows), form, int(year))) == {"created": len(rows) - 1}, kind
        assert facts(stored(desk)) == expected, kind
        assert counts(planned(desk, rows, form, int(year))) == {"unchanged": len(rows) - 1}, kind
        editing.delete(desk, [each.filing.id for each in stored(desk).values()])


TEXTS = {
    "semicolons": lambda rows: as_csv(rows, ";"),
    "bars": lambda rows: as_csv(rows, "|"),
    "declared separator": lambda rows: b"sep=;\r\n" + as_csv(rows, ";"),
    "byte order mark": lambda rows: as_csv(rows, encoding="utf-8-sig"),
    "UTF-16 without a mark": lambda rows: as_csv(rows, encoding="utf-16-be"),
    "old Mac line ends": lambda rows: as_csv(rows).replace(b"\r\n", b"\r"),
    "padded": lambda rows: as_csv([[f" {cell}\xa0" for cell in row] for row in rows]),
    "NUL padding": lambda rows: as_csv([[*row[:3], row[3] + "\0", *row[4:]] for row in rows]),
    "kept as text": lambda rows: as_csv([[f'="{cell}"' for cell in row] for row in rows]),
    "capitals": lambda rows: as_csv([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "reversed": lambda rows: as_csv([row[::-1] for row in rows]),
    "title": lambda rows: as_csv([["Extensions, 2026"], ["Printed:", "4/9/2027"], [], *rows]),
    "empty rows": lambda rows: as_csv([*rows[:3], [], [""] * 34, ["  "], *rows[3:]]),
    "a million empty rows": lambda rows: as_csv(rows) + b",,,\r\n" * 1_048_000,
    "12.0": lambda rows: as_csv(natively(rows)),
}


@pytest.mark.parametrize("how", TEXTS)
def test_text_as_people_save_it(desk, shared, how):
    plan = imported(desk, TEXTS[how](sample_rows(shared, "4868-2026")))
    assert counts(plan) == {"created": 8}
    assert facts(stored(desk)) == typed_in(shared, "4868-2026")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16", "utf-32"])
def test_accents_survive_the_encoding(desk, encoding):
    client = ADA | {"First name": "José", "Last name": "O’Núñez"}
    assert only(desk, as_csv(rows_from(client), encoding=encoding)).values["display_name"] == "José O’Núñez"


def test_a_mac_roman_list_is_read_right_or_held(desk, shared):
    imported(desk, (shared / "faults/mac-roman.csv").read_bytes())
    for client, name in (("M-1", "Muñoz"), ("M-2", "O’Brien")):
        filing = stored(desk)[client].filing
        assert filing.values["last_name"] == name or "CSV UTF-8" in filing.doubts["last_name"]


@pytest.mark.parametrize("name", ["Muñoz", "O’Brien", "O’BRIEN", "José", "López", "Müller", "Chávez"])
@pytest.mark.parametrize(("saved_as", "read_as"), [("mac_roman", "cp1252"), ("cp1252", "mac_roman")])
def test_a_garbled_name_is_held(desk, name, saved_as, read_as):
    standing = only(desk, as_csv(rows_from(ADA | {"Last name": name.encode(saved_as).decode(read_as)})))
    assert standing.status == "draft"
    assert "CSV UTF-8" in standing.findings[0].message


@pytest.mark.parametrize("name", ["MUÑOZ", "O’Brien", "De Ávila", "Saint-Étienne", "SIMÕES", "Nguyễn"])
def test_a_name_with_accents_is_not_held(desk, name):
    assert only(desk, as_csv(rows_from(ADA | {"Last name": name}))).status == "ready"


def test_a_workbooks_parts_may_stand_in_any_folder(shared):
    [sheet] = read_sheets((shared / "faults/parts-at-root.xlsx").read_bytes())
    assert "SSN" in sheet.rows[0].cells and len(sheet.rows) > 1


@pytest.mark.parametrize("error", ["#DIV/0!", "#SPILL!"])
def test_an_error_cell_keeps_its_text(error):
    book = workbook(Clients=[["SSN", error]])
    book["Clients"]["B1"].data_type = "e"
    assert read_sheets(saved(book))[0].rows[0].cells == ["SSN", error]


@pytest.mark.parametrize("kind", ["csv", *WORKBOOKS])
def test_rows_are_numbered_as_the_spreadsheet_does(desk, kind):
    header, ada, ben = rows_from(ADA | {"Street": "18 Maple St\nRear"}, BEN | {"Total tax": ""})
    plan = planned(desk, WORKBOOKS.get(kind, as_csv)([["Title"], [], header, ada, [], ben]))
    assert [(each.row, each.field) for each in plan.findings if each.is_error] == [(6, "total_tax")]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_hidden_row_is_imported_and_held(desk, kind):
    plan = planned(desk, WORKBOOKS[kind](rows_from(ADA, BEN), hidden=[3]))
    assert counts(plan) == {"created": 2}
    assert [(each.code, each.row) for each in plan.findings] == [("doubtful", 3)]


@pytest.mark.parametrize(
    ("kind", "cell", "words"),
    [
        *((kind, "#N/A", "error #N/A") for kind in ("csv", *WORKBOOKS)),
        *((kind, "=8200-7000", "formula without a value") for kind in ("csv", "xlsx", "ods")),
    ],
)
def test_a_cell_without_a_value_is_never_read_as_no_payment(desk, kind, cell, words):
    standing = only(desk, WORKBOOKS.get(kind, as_csv)(rows_from(ADA | {"Amount paying": cell})))
    assert standing.status == "draft"
    assert (standing.findings[0].field, words in standing.findings[0].message) == ("amount_paying", True)


@pytest.mark.parametrize(("cached", "paying"), [(1200, 1200), (0, None)])
def test_a_formula_counts_only_once_it_is_calculated(desk, cached, paying):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows_from(ADA | {"Amount paying": ""})):
            sheet.write_row(number, 0, row)
        sheet.write_formula(1, len(ADA), "=I2-J2", None, cached)
    standing = only(desk, content.getvalue())
    assert (standing.values["amount_paying"], standing.status) == (paying, "ready" if paying else "draft")


def test_the_client_list_is_found_among_the_worksheets(desk):
    book = workbook(Notes=[["Ask Ann first"]], Old=rows_from(BEN), Clients=rows_from(ADA))
    book["Old"].sheet_state = "hidden"
    plan = planned(desk, saved(book))
    assert [each.client_id for each in plan.outcomes] == ["A-1"]
    assert "'Old' also has 1 row" in found(plan, "other-worksheet")[0].message


def test_this_years_worksheet_outranks_a_fuller_one(desk):
    book = workbook(**{"2025": rows_from(BEN | {"Phone": "585-555-0102"}), "2026": rows_from(ADA)})
    assert [each.client_id for each in planned(desk, saved(book)).outcomes] == ["A-1"]


def test_worksheets_that_look_alike_are_not_guessed_between(desk):
    data = saved(workbook(Ann=rows_from(ADA), Bob=rows_from(BEN)))
    with pytest.raises(EtdError, match="'Ann' and 'Bob' look alike"):
        planned(desk, data)
    assert planned(desk, data, worksheets=["bob"]).outcomes[0].client_id == "B-2"
    with pytest.raises(EtdError, match="has 'Ann', 'Bob'"):
        planned(desk, data, worksheets=["Cy"])


def test_several_worksheets_are_imported_as_one_list(etd, tmp_path):
    backwards = [row[::-1] for row in rows_from(BEN | {"City": ""}, ADA | {"Total tax": "1"})]
    (path := tmp_path / "clients.xlsx").write_bytes(saved(workbook(Ann=rows_from(ADA), Bob=backwards)))
    result = etd(
        "import", path, "--form", "4868", "--year", "2026", "--sheet", "Ann", "--sheet", "Bob", "--json"
    ).json
    assert (result["created"], result["skipped"]) == (2, 1)
    assert [(each["row"], each["message"][:44]) for each in result["findings"]] == [
        (2, "In 'Ann': A row of clients.xlsx is not resol"),
        (2, "In 'Bob': City is needed. Fill it in."),
        (3, "In 'Bob': Skipped: row 2 of 'Ann' is for the"),
    ]
    assert etd("skipped", "--json").json[0]["source"] == "clients.xlsx, row 3 of 'Bob'"


def test_a_text_file_that_is_cut_short_holds_its_last_row(desk):
    whole = as_csv(rows_from(*(each | {"Amount paying": "1200", "Preparer": ""} for each in (ADA, BEN))))
    assert planned(desk, whole).findings == []
    assert [each.row for each in found(planned(desk, whole[:-5]), "doubtful")] == [3]


def test_a_web_pages_merged_cells_keep_the_columns_in_place():
    page = b"<table><tr><th rowspan=2>ID<th colspan=2>Spouse<tr><th>First<th>Last"
    page += b"<tr><td>1<td>A<br>B<td><comment>Call her</comment>C</table>"
    [sheet] = read_sheets(page)
    assert [row.cells for row in sheet.rows] == [
        ["ID", "Spouse", ""],
        ["", "First", "Last"],
        ["1", "A\nB", "C"],
    ]


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as package:
        for name, data in parts.items():
            package.writestr(name, data)
    return content.getvalue()


def with_cell_at(place):
    book = workbook(Clients=rows_from(ADA))
    book["Clients"][place] = "stray"
    return saved(book)


def locked_xls():
    """A FILEPASS record takes the place of the one after the first, which is of the same length."""
    return as_xls(rows_from(ADA)).replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x00\x00", 1)


REFUSED = {
    "empty": (lambda: b"", "empty"),
    "PDF": (lambda: b"%PDF-1.7\n1 0 obj", "not a CSV"),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 9, "not a CSV"),
    "letter": (lambda: zipped({"[Content_Types].xml": "<t/>", "word/document.xml": "<w/>"}), "not a CSV"),
    "web page": (lambda: b"<html><p>Sign in again</p></html>", "not a CSV"),
    "prose": (lambda: b"Dear Ann,\nhere is the list.\n", "No row of this file has headers"),
    "cut short": (lambda: as_xlsx(rows_from(ADA))[:2000], "damaged"),
    "XLSX with a password": (
        lambda: b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"),
        "password",
    ),
    "XLS with a password": (locked_xls, "password"),
    "ODS with a password": (
        lambda: zipped({"content.xml": "?", "META-INF/manifest.xml": "<manifest:encryption-data/>"}),
        "password",
    ),
    "open quote": (lambda: as_csv(rows_from(ADA, BEN)).replace(b",Ada", b',"Ada'), "Row 2 opens a quotation"),
    "too long": (lambda: b"SSN,Last name\n" + b"1,a\n" * 500_001, "500,000 rows"),
    "too wide": (lambda: b"SSN," * 1002 + b"x", "1,000 columns"),
    "a far row": (lambda: with_cell_at("A1048576"), "500,000 rows"),
    "a far column": (lambda: with_cell_at("XFD2"), "1,000 columns"),
    "a stray cell": (lambda: with_cell_at("AZ99999"), "nearly empty"),
    "a far corner": (lambda: with_cell_at("ZZ400000"), "25,000,000 cells"),
}


@pytest.mark.parametrize("what", REFUSED)
def test_bad_input_is_refused_with_its_cause(etd, tmp_path, what):
    make, cause = REFUSED[what]
    (path := tmp_path / "clients.xlsx").write_bytes(make())
    result = etd("import", path, "--form", "4868", "--year", "2026", "--json")
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


@pytest.mark.parametrize("step", [7, 500_000])
def test_the_cells_of_an_ordinary_workbook_are_not_walked(monkeypatch, step):
    monkeypatch.delattr("etdgui.formats.sheets.packages._xlsx_sheet")
    monkeypatch.setattr("etdgui.formats.sheets.packages._STEP", step)
    [sheet] = read_sheets(xlsx_bytes([Page("Clients", ["Name"], [["Ada"]])]))
    assert [row.cells for row in sheet.rows] == [["Name"], ["Ada"]]


def test_a_workbook_that_unpacks_too_far_is_not_unpacked(monkeypatch):
    monkeypatch.setattr("etdgui.formats.sheets.packages.MOST_UNPACKED", 1_000_000)
    with pytest.raises(EtdError, match="unpacks to more than 1 MB"):
        read_sheets(zipped({"xl/workbook.xml": bytes(1_000_001)}))


def test_the_limits_are_well_above_a_hundred_thousand_rows():
    cells.check_size(300_000, 80)
    assert cells.MOST_BYTES > 300_000 * 400


@pytest.mark.parametrize("kind", FORMATS)
def test_damaged_bytes_are_read_or_refused_and_never_crash(desk, kind):
    whole, chance, read = FORMATS[kind](rows_from(ADA, BEN)), random.Random(kind), 0
    parts = {}
    if whole.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(whole)) as package:
            parts = {name: package.read(name) for name in package.namelist()}
    main = next((name for name in parts if name.endswith(("sheet1.xml", "content.xml"))), None)
    for _ in range(40):
        data = bytearray(parts[main] if main else whole)
        data[chance.randrange(len(data))] = chance.choice(b'09<>",\0\n\xff')
        with suppress(EtdError):
            read += bool(planned(desk, zipped(parts | {main: bytes(data)}) if main else bytes(data)).outcomes)
    assert read


FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "＝1"]


def test_written_cells_never_run():
    sheet = openpyxl.load_workbook(
        io.BytesIO(xlsx_bytes([Page("P", ["=h"], [[each] for each in FORMULAS])]))
    )["P"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        (each, "s") for each in ["=h", *FORMULAS]
    ]
    lines = csv_bytes([[each] for each in [*FORMULAS, -5, "Ada"]]).decode("utf-8-sig").splitlines()
    assert lines == [*(f"'{each}" for each in FORMULAS), "-5", "Ada"]


ODD_CELLS = [
    *(
        "",
        "0",
        "-",
        "#N/A",
        "=1",
        "&",
        "and",
        ",",
        ", ,",
        "Mr & Mrs",
        "A & B & C",
        "& Sam",
        "Jr",
        "Total",
        "SSN",
        "x" * 300,
    ),
    *(
        "1E+400",
        "9.9E+999",
        "99999",
        "00000",
        "31/12/99",
        "13/13/2027",
        "٣",
        "²",
        "1" * 40,
        "a,NY 1",
        "NY 12203",
        "\n",
    ),
    *(400001101, 1.5, -1, 1e300, True, date(1900, 1, 1), date(9999, 12, 31), "Germany", "400-00-1101", "Ada"),
]


@pytest.mark.parametrize("form", forms())
def test_any_cell_in_any_column_is_accounted_for(desk, form):
    chance = random.Random(form)
    for year in desk.catalog.years(form):
        every = list(columns.targets(desk.catalog.edition(form, year)).values())
        for width in (4, 12, len(every) // 2):
            header = list(dict.fromkeys(["SSN", "Full name", *chance.sample(every, width)]))
            rows = [Row(n, [cells.as_text(chance.choice(ODD_CELLS)) for _ in header]) for n in range(2, 22)]
            edition, table = (
                desk.catalog.edition(form, year),
                table_at(Sheet("S", [Row(1, header), *rows]), 0),
            )
            batch = read_table(edition, table, columns.Columns(desk, edition).propose(table), silent)
            plan = planning.plan(desk, "odd", [batch])
            storing.store(desk, plan)
            assert sum(plan.counts.values()) == len(rows)
            assert all(each.findings for each in plan.outcomes if each.result == "skipped")
