from datetime import date

import pypdfium2
import pytest
from msgspec.structs import replace

from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import assess
from etdgui.actions.inspecting.file_contents import Inspection
from etdgui.actions.office.office_details import read_office, save_office
from etdgui.actions.sending import exporting, w4_reports
from etdgui.efile.checking import CheckOptions
from etdgui.efile.registry import QWFTAX, format_of
from etdgui.model.errors import EtdError
from tests.support import judged, sample_filings

EMPLOYER = (
    f"{'':6}147654321{'EXAMPLE MILLS INC':69}{'210 N QUEEN ST SUITE 300':35}{'ST LOUIS':25}MO63101000012AB3"
)
ADA = (
    f"400001101{'ADA M<WHITFIELD':70}{'18 MAPLE ST':35}{'ALBANY':25}NY122030000"
    f"S  0110001250{EMPLOYER}19980504{'':17}"
)
CORMAC = (
    f"001001103{'CORMAC<OBRIEN<JR':70}{'7 HARBOR RD':35}{'GLOUCESTER':25}MA019300000"
    f"ME 0000000000{EMPLOYER}19980612{'':17}"
)

VARIANTS = [
    ({}, f"{ADA}\r\n{CORMAC}\r\n".encode()),
    ({"ebcdic": "yes"}, f"{ADA}  {CORMAC}  ".encode("cp037")),
    ({"block": "5"}, f"{ADA}\r\n{CORMAC}\r\n{'9' * 1050}".encode()),
    ({"block": "3", "ebcdic": "yes"}, f"{ADA}  {CORMAC}  {'9' * 350}".encode("cp037")),
]
NAMES = ["ascii", "ebcdic", "blocked", "ebcdic-blocked"]


@pytest.fixture
def samples(desk, shared):
    save_office(desk, read_office(shared / "samples" / "office.toml", desk.office))
    return sample_filings(desk, shared, "w4", 1998)


def export(desk, folder, **options):
    return exporting.export(
        desk, [desk.catalog.edition("w4", 1998)], folder, options={"quarter": "2"} | options
    )


def words(batch, name):
    (path,) = (each for each in batch.companions if name in each.name)
    return " ".join(
        " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)).split()
    )


@pytest.mark.parametrize(("options", "content"), VARIANTS, ids=NAMES)
def test_the_sample_file_byte_for_byte(desk, samples, tmp_path, options, content):
    assert {each.status for each in samples.values()} == {"ready"}
    batch = export(desk, tmp_path, **options)
    assert [(path.name, path.read_bytes()) for path in batch.files] == [("QWFTAX", content)]
    assert not batch.held
    assert sorted(each.filing.client_id for each, _ in batch.passed_over) == ["A-106", "A-107", "A-108"]


@pytest.mark.parametrize("content", [content for _, content in VARIANTS], ids=NAMES)
def test_each_variant_is_checked_shown_and_imported(desk, samples, tmp_path, content):
    assert format_of(content) is QWFTAX
    report = QWFTAX.check(content, CheckOptions())
    assert (report.documents, report.findings) == (2, [])
    shown = {cell.name: cell for cell in next(Inspection(content).records()).fields}
    assert (shown["Employee TIN"].value, shown["Additional amount"].meaning) == ("XXXXX1101", "$12.50")
    editing.delete(desk, [each.filing.id for each in samples.values()])
    edition = desk.catalog.edition("w4", 1998)
    drafts = QWFTAX.drafts(content, desk.catalog)
    editing.save(desk, *(editing.blank(edition, each.values, f"I-{each.record}") for each in drafts))
    assert export(desk, tmp_path).files[0].read_bytes() == VARIANTS[0][1]


@pytest.mark.parametrize(
    "changes",
    [
        {"country": "France", "city": "Paris", "postal_code": "75001", "state": "", "zip": ""},
        {"country": "United Kingdom", "city": "London", "postal_code": "SW1A 1AA", "state": "", "zip": ""},
        {
            "city": "APO",
            "state": "AE",
            "zip": "09012",
            "first_name": "",
            "middle_name": "",
            "care_of": "% A&B",
        },
        {"employer_name": "Amalgamated Invented Textile Mills & Dye Works", "employer_zip": ""},
    ],
)
def test_unusual_certificates_pass_the_checker_and_come_back(desk, tmp_path, changes):
    (standing,) = editing.save(desk, judged(desk, "w4", 1998, **changes).filing)
    content = export(desk, tmp_path).files[0].read_bytes()
    assert not [each for each in QWFTAX.check(content, CheckOptions()).findings if each.is_error]
    again = assess(desk, editing.blank(standing.edition, QWFTAX.drafts(content, desk.catalog)[0].values))
    sent = [name for name in standing.values if "sent_" in name and name != "sent_name_control"]
    assert again.status == "ready"
    assert [again.values[name] for name in sent if name != "sent_zip"] == [
        standing.values[name] for name in sent if name != "sent_zip"
    ]


def test_the_papers(desk, samples, tmp_path):
    editing.save(desk, judged(desk, "w4", 1998).filing)
    batch = export(desk, tmp_path, submission="original", ebcdic="yes", block="10", medium="cartridge")
    transmittal = words(batch, "transmittal")
    for text in (
        "12AB3",
        "June 30, 1998",
        "Original",
        "14-7654321 2",
        "14-0000002 1",
        "Total 3",
        "Form 6467",
    ):
        assert text in transmittal
    assert "EBCDIC" in words(batch, "label") and "3,500 positions" in words(batch, "label")
    letter = words(batch, "letter")
    assert (
        "EIN 14-7654321 Number of Forms W-4 1" in letter and "Hal Yarrow" in letter and "1108" not in letter
    )


def test_other_quarters_and_years_stay_out(desk, samples, tmp_path):
    editing.save(desk, judged(desk, "w4", 1998, date_signed="2001-05-01").filing)
    assert export(desk, tmp_path, quarter="3").files == []
    assert len(export(desk, tmp_path, year="2001").taken) == 1
    assert export(desk, tmp_path).files == [tmp_path / "export-2" / "QWFTAX"]


def test_diskettes_split_the_file_between_records(desk, tmp_path):
    edition = desk.catalog.edition("w4", 1998)
    example = editing.example(edition)
    editing.save(desk, *(editing.blank(edition, example | {"ssn": f"40000{1000 + n}"}) for n in range(460)))
    batch = export(desk, tmp_path, medium="160kb")
    assert [(path.name, path.stat().st_size / 350) for path in batch.files] == [
        ("QWFTAX.001", 457),
        ("QWFTAX.002", 3),
    ]
    assert "QWFTAX.002, 2 of 2" in words(batch, "label")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"block": "94"}, "32,550"),
        ({"block": "11", "medium": "cartridge"}, "3,500"),
        ({"ebcdic": "yes", "medium": "1.44mb"}, "tape or cartridge"),
        ({"ebcdic": "yes", "medium": "electronic"}, "tape or cartridge"),
        ({"quarter": "5"}, "Quarter"),
        ({"quarter": ""}, "Quarter"),
        ({"year": "2006"}, "1998 to 2005"),
    ],
)
def test_options_that_the_procedure_forbids(desk, samples, tmp_path, options, cause):
    with pytest.raises(EtdError, match=cause):
        export(desk, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_production_needs_a_control_code_and_writes_no_test_file(desk, tmp_path):
    save_office(desk, replace(desk.office, mode="production", efile=replace(desk.office.efile, tcc="")))
    with pytest.raises(EtdError, match="control code"):
        export(desk, tmp_path)
    with pytest.raises(EtdError, match="practice mode"):
        export(desk, tmp_path, submission="test")


def test_a_returned_file_is_replaced_whole_within_45_days(desk, samples, tmp_path):
    export(desk, tmp_path)
    assert export(desk, tmp_path, submission="replacement").files == []
    desk.as_of = date(1998, 8, 12)
    with pytest.raises(EtdError, match="not in any W-4 file that is out"):
        w4_reports.record_returned(desk, [samples["A-106"].filing.id], date(1998, 8, 10))
    opened = w4_reports.record_returned(desk, [samples["A-101"].filing.id], date(1998, 8, 10))
    assert [(each.status, each.values["due"]) for each in opened] == [("ready", date(1998, 9, 24))] * 2
    assert export(desk, tmp_path).files == []
    batch = export(desk, tmp_path, submission="replacement", replaces="12AB3P01")
    assert batch.files[0].read_bytes() == VARIANTS[0][1]
    assert "Magnetic Media Replacement" in words(batch, "label") and "12AB3P01" in words(batch, "transmittal")


@pytest.mark.parametrize(
    ("position", "text", "field", "start"),
    [
        (1, "111111111", "ssn", 1),
        (4, "-", "ssn", 1),
        (10, "ADA M.<WHITFIELD", "last_name", 10),
        (10, "ADA M WHITFIELD", "last_name", 10),
        (10, "ADA<M<WHIT<FIELD", "last_name", 10),
        (10, "ADA <WHITFIELD ", "last_name", 10),
        (10, "-DA M", "last_name", 10),
        (45, "% BEN", "care_of", 45),
        (45, "A&B", "care_of", 45),
        (80, " 8", "street", 80),
        (80, "18 - APLE", "street", 80),
        (115, "albany", "city", 115),
        (115, "      ", "city", 115),
        (140, "ZZ", "state", 140),
        (147, "    ", "zip", 142),
        (151, "X", "marital_status", 151),
        (152, "Y", "exempt", 152),
        (154, " 11", "allowances", 154),
        (157, "0012.50", "additional_amount", 157),
        (164, "980504", "", 164),
        (170, "000000000", "employer_ein", 170),
        (179, "EXAMPLE, ", "employer_name", 179),
        (319, "     ", "tcc", 319),
        (324, "19980231", "date_signed", 324),
        (349, "XX", "", 349),
    ],
)
def test_each_fault_is_found_at_its_position(position, text, field, start):
    record = ADA + "  "
    content = (CORMAC + "  " + record[: position - 1] + text + record[position - 1 + len(text) :]).encode()
    found = [each for each in QWFTAX.check(content, CheckOptions()).findings if each.is_error]
    assert [(each.record, each.offset, each.field) for each in found] == [(2, 350 + start - 1, field)]


def test_a_short_record_spoils_no_other(desk):
    content = f"{ADA[:20]}{ADA[21:]}\r\n{CORMAC}\r\n".encode()
    assert [(each.code, each.record) for each in QWFTAX.check(content, CheckOptions()).findings] == [
        ("length", 1)
    ]
    with pytest.raises(EtdError, match="Record 1, at byte 0"):
        QWFTAX.drafts(content, desk.catalog)


def test_blank_padding_is_refused():
    findings = QWFTAX.check(f"{ADA}  {'':350}".encode(), CheckOptions()).findings
    assert [each.code for each in findings] == ["blank-padding"]


@pytest.mark.parametrize(
    "saved",
    [
        f"{ADA.rstrip()}\r\n{CORMAC.rstrip()}",
        f"{'VOL1':80}{'HDR1QWFTAX':80}{ADA}  {CORMAC}  {'EOF1':80}",
        f"{ADA}\n{CORMAC}\n",
        f"\ufeff{ADA}\r\n{CORMAC}",
        f"{ADA}\r\n{CORMAC}\r\n\r\n\x1a",
    ],
)
def test_a_file_as_an_editor_saves_it_imports_the_same(desk, saved):
    assert format_of(saved.encode()).drafts(saved.encode(), desk.catalog) == QWFTAX.drafts(
        VARIANTS[0][1], desk.catalog
    )
