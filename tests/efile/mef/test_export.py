"""Form 4868 into a transmission file, held against the composition guide and the IRS's schemas."""

import io
import random
import re
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from lxml import etree
from msgspec.structs import replace

from etdgui.actions.filings import editing
from etdgui.actions.office import office_details
from etdgui.actions.sending import exporting
from etdgui.efile.mef.archives import write_zip
from etdgui.efile.mef.maps import shipped_map
from etdgui.efile.mef.returns import ReturnWriter
from etdgui.efile.mef.schema_packages import read_packages
from etdgui.model.errors import EtdError
from etdgui.model.judging import judge
from etdgui.model.office import PRACTICE_OFFICE, Efile, Preparer
from tests.efile.mef import support as mef
from tests.efile.mef.support import BANK, NS, schema, value


@pytest.fixture
def batch(desk, shared, tmp_path):
    return mef.export_sample(desk, shared, tmp_path)


def test_the_sample_sheet_gives_what_its_notes_say(batch):
    returns = mef.returns(batch)
    assert sorted(returns) == [f"A-10{number}" for number in range(1, 7)]
    assert sorted(held.standing.filing.client_id for held in batch.held) == ["A-107", "A-108"]
    expected = {
        "A-101": {"NameLine1Txt": "ADA M<WHITFIELD", "PrimaryNameControlTxt": "WHIT", "PINTypeCd": None},
        "A-102": {"BankAccountNum": "0012345678", "SpouseSignaturePIN": "02468", "PINTypeCd": "Practitioner"},
        "A-103": {
            "PrimarySSN": "001001103",
            "ZIPCd": "01930",
            "TaxpayerIsPayingAmt": "1000",
            "IRSPayment": None,
        },
        "A-104": {"NameLine1Txt": "JOSE<NUNEZ<& MAI TRAN", "SpouseNameControlTxt": "TRAN"},
        "A-105": {"CountryCd": "GM", "TaxpayerAbroadInd": "X", "USAddress": None},
        "A-106": {"PINTypeCd": "Self-Select Practitioner", "JuratDisclosureCd": "Form 4868"},
    }
    for client, wanted in expected.items():
        assert {name: value(returns[client], name) for name in wanted} == wanted
    assert any("provisional" in note for note in batch.notes)


def test_a_joint_debit_equals_the_reference_return(desk, shared, tmp_path):
    efile = Efile(efin="123456", etin="00111", software_id="00000001")
    office_details.save_office(desk, replace(PRACTICE_OFFICE, efile=efile, preparer=Preparer(pin="54321")))
    desk.as_of = datetime.fromisoformat("2027-04-10T09:30:00-04:00")
    people = {"first_name": "Pat", "middle_name": "", "last_name": "Tester", "ssn": "400009002"}
    people |= {"spouse_first_name": "Robin", "spouse_last_name": "Tester", "spouse_ssn": "400009003"}
    amounts = {"total_tax": "14000", "total_payments": "8075", "amount_paying": "4000"}
    more = {"street": "12 Example St", "zip": "12207", "phone": "5185550100", "debit_date": "2027-04-15"}
    mef.stored_example(desk, "4868", **people, **amounts, **more, **BANK)
    written = mef.returns(mef.export(desk, tmp_path))["X"]
    text = (shared / "mef/examples/return4868_2026_debit_practitioner_pin.xml").read_text(encoding="utf-8")
    for old, new in {"11111": "13579", "22222": "13579", "4000.00": "4000", "04-09": "04-10"}.items():
        text = text.replace(old, new)
    reference = etree.fromstring(text.encode())
    assert mef.leaves(written) == mef.leaves(reference)
    assert [dict(each.attrib) for each in written.iter()] == [dict(each.attrib) for each in reference.iter()]
    assert written.nsmap == reference.nsmap


def test_envelope_manifests_and_payments_pass_the_irs_schemas(batch, shared):
    data = batch.files[0].read_bytes()
    envelope, _ = mef.opened(data)
    schema(shared, "2022v5.0/Common/efileMessageIFA.xsd").assertValid(envelope.find("s:Header", NS)[0])
    schema(shared, "2025v5.2/Common/efileMessageCommon.xsd").assertValid(envelope.find("s:Body", NS)[0])
    found = mef.submissions(data)
    assert [each.text for each in envelope.iter("{*}SubmissionId")] == list(found)
    payments = []
    for submission_id, files in found.items():
        assert re.fullmatch("1400012027099[a-z0-9]{7}", submission_id)  # April 9 is day 99
        assert list(files) == ["manifest/manifest.xml", "xml/submission.xml"]
        manifest, xml = map(etree.fromstring, files.values())
        schema(shared, "2022v5.0/Common/efileAttachments.xsd").assertValid(manifest)
        assert (value(manifest, "SubmissionId"), value(manifest, "TIN")) == (
            submission_id,
            value(xml, "PrimarySSN"),
        )
        payments += xml.iter("{*}IRSPayment")
    assert len(payments) == 2
    for payment in payments:
        schema(shared, "2025v5.2/CorporateIncomeTax/Common/Dependencies/IRSPayment.xsd").assertValid(payment)


TYPES = {
    "ReturnTs": "TimestampType",
    "TaxYr": "YearType",
    "SoftwareId": "SoftwareIdType",
    "EFIN": "EFINType",
    "OriginatorTypeCd": "OriginatorType",
    "PINTypeCd": "PINCodeType",
    "NameLine1Txt": "NameLine1Type",
    "USAddress": "USAddressType",
    "ForeignAddress": "ForeignAddressType",
    "SSN": "SSNType",
    "PIN": "PINType",
    "EnteredByCd": "PINEnteredByType",
    "NameControlTxt": "PersonNameControlType",
    "Amt": "USAmountType",
    "Dt": "DateType",
    "Ind": "CheckboxType",
}


def test_every_value_passes_its_irs_type(batch, shared):
    elements = [each for xml in mef.returns(batch).values() for each in xml.iter()]
    names = {etree.QName(each).localname for each in elements}
    typed = {name: kind for name in names for ending, kind in TYPES.items() if name.endswith(ending)}
    assert set(typed.values()) == set(TYPES.values())
    types = etree.XMLSchema(
        etree.fromstring(
            f'<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema" xmlns="{NS["e"]}" targetNamespace="{NS["e"]}">'
            f'<x:include schemaLocation="{(shared / "mef/xsd/2025v5.2/Common/efileTypes.xsd").as_uri()}"/>'
            + "".join(f'<x:element name="{name}" type="{kind}"/>' for name, kind in typed.items())
            + "</x:schema>"
        )
    )
    for each in elements:
        if etree.QName(each).localname in typed:
            types.assertValid(each)


def test_the_mime_file_follows_section_3_of_the_guide(batch):
    (path,) = batch.files
    data = path.read_bytes()
    assert path.suffix == ".mime"
    assert data.startswith(b"MIME-Version: 1.0\r\n")
    boundary = re.search(rb'Content-Type: Multipart/Related; boundary=(\w+); type="text/xml"\r\n', data)[1]
    head, envelope, attachment, end = data.split(b"\r\n\r\n--" + boundary)
    assert head.endswith(b"\r\nX-eFileRoutingCode: MEF")
    assert envelope.startswith(
        b"\r\nContent-Type: text/xml; charset=UTF-8\r\nContent-Transfer-Encoding: 8Bit\r\n"
    )
    assert b"\r\n\r\n<?xml" in envelope
    assert attachment.startswith(
        b"\r\nContent-Type: application/octet-stream\r\nContent-Transfer-Encoding: Binary"
    )
    assert end == b"--\r\n"
    outer = zipfile.ZipFile(io.BytesIO(attachment.partition(b"\r\n\r\n")[2]))
    for info in outer.infolist():
        assert info.compress_type == zipfile.ZIP_STORED
        for inner in zipfile.ZipFile(io.BytesIO(outer.read(info))).infolist():
            assert (inner.compress_type, inner.flag_bits & 8) == (zipfile.ZIP_DEFLATED, 0)


def test_our_zip_writer_is_read_by_the_standard_library():
    files = {"xml/a.xml": b"<a/>" * 9, "attachment/Größe.pdf": random.Random(1).randbytes(70_000), "b": b""}
    for compress in (True, False):
        data = write_zip(files.items(), datetime(2027, 4, 15, 23, 59, 58), compress=compress)
        assert mef.unzip(data) == files
        assert {each.date_time for each in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {
            (2027, 4, 15, 23, 59, 58)
        }


def test_a_file_holds_at_most_100_submissions(desk, tmp_path):
    edition = desk.catalog.edition("4868", 2026)
    example = editing.example(edition)
    editing.save(desk, *(editing.blank(edition, example | {"ssn": f"40000{n + 1:04}"}) for n in range(101)))
    files = [path.read_bytes() for path in mef.export(desk, tmp_path).files]
    assert [value(mef.opened(data)[0], "Cnt") for data in files] == ["100", "1"]
    assert len({key for data in files for key in mef.submissions(data)}) == 101
    assert mef.export(desk, tmp_path).files == []


@pytest.mark.parametrize("paying", ["500", ""])
def test_estimated_payments_join_the_debit(desk, tmp_path, paying):
    debit = BANK | {"amount_paying": paying, "debit_date": paying and "2027-04-15"}
    mef.stored_example(desk, "4868", **debit, estimated_2="300", estimated_4="400")
    data = mef.returns(mef.export(desk, tmp_path))["X"].find("e:ReturnData", NS)
    estimates = data.findall("e:IRSESPayment", NS)
    assert [(value(each, "EstimatedPaymentDueDt"), value(each, "PaymentAmt")) for each in estimates] == [
        ("2027-06-15", "300"),
        ("2028-01-18", "400"),
    ]
    assert value(data, "IRSPayment/PaymentAmt") == (paying or None)
    assert (
        data.get("documentCnt")
        == str(len({each.get("documentId") for each in data}))
        == str(3 + bool(paying))
    )


def test_zips_alone_are_named_by_their_submission_ids(desk, shared, tmp_path):
    batch = mef.export_sample(desk, shared, tmp_path, zips="yes")
    assert [path.name for path in batch.files] == [f"{each.submission.reference}.zip" for each in batch.taken]
    assert list(mef.unzip(batch.files[0].read_bytes())) == ["manifest/manifest.xml", "xml/submission.xml"]


@pytest.mark.parametrize(
    ("efile", "rule"),
    [({"efin": "211234"}, "R0000-118"), ({"online": True}, "R0000-119"), ({"efin": ""}, "EFIN.*print")],
)
def test_production_refuses_an_office_that_the_irs_would(desk, tmp_path, efile, rule):
    mef.go_live(desk, **efile)
    with pytest.raises(EtdError, match=rule):
        mef.export(desk, tmp_path)


def test_each_form_and_year_has_its_own_software_id_and_kind_of_version(desk, tmp_path):
    office_details.change_details(desk, {"efile.software_ids": "9465-2026: 20000002, 4868-2025: 30000003"})
    found = []
    for form in ("4868", "9465"):
        mef.stored_example(desk, form)
        xml = mef.returns(mef.export(desk, tmp_path, form))["X"]
        found.append((mef.value(xml, "SoftwareId"), xml.get("returnVersion")))
    assert found == [("00000001", "2026v1.0"), ("20000002", "CUv24.1")]


def test_a_continuous_use_package_serves_any_year(shared, tmp_path):
    [package] = read_packages(mef.package_copy(shared, tmp_path, "CUv24.1"), ["2350"])
    assert (package.version, package.serves(2026)) == ("CUv24.1", True)


def test_a_paper_office_that_keeps_its_efin_writes_no_file(desk, tmp_path):
    office_details.change_details(desk, {"way": "paper"})
    mef.stored_example(desk, "4868")
    with pytest.raises(EtdError, match="does not file directly"):
        mef.export(desk, tmp_path)


def test_a_return_holds_nothing_of_the_one_written_before_it(desk):
    """One writer fills in the same elements again and again. A new writer has written nothing yet."""
    edition, xml_map, chance = (
        desk.catalog.edition("4868", 2026),
        shipped_map("4868", "2026"),
        random.Random(4),
    )
    parts = [
        {"spouse_first_name": "Sam", "spouse_last_name": "O'Neil", "spouse_ssn": "400009003"},
        BANK | {"debit_date": "2027-04-15"},
        {"estimated_1": "300"},
        {"out_of_country": "yes"},
        {"care_of": "A & B"},
        {"country": "Germany", "state": "", "zip": ""},
        {"amount_paying": "0"},
    ]
    writer = ReturnWriter(xml_map, {"version": "2026v1.0"})
    for number in range(1, 300):
        typed = dict(edition.definition.example(edition)) | {"ssn": f"40000{number:04}"}
        for part in chance.sample(parts, chance.randrange(4)):
            typed |= part
        values = judge(typed, desk.context(edition)).values
        written = writer.write(values)
        assert written == ReturnWriter(xml_map, {"version": "2026v1.0"}).write(values)
        assert value(etree.fromstring(written), "PrimarySSN") == typed["ssn"]


def test_a_lost_file_is_written_again_byte_for_byte(desk, shared, tmp_path, monkeypatch):
    def stop(*arguments):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Path, "rename", stop)
        mef.export_sample(desk, shared, tmp_path / "out")
    lost = set()
    for path in (tmp_path / "out").iterdir():
        lost.add(path.read_bytes())
        path.unlink()
    batch = exporting.finish(desk, tmp_path / "out", "write-again")
    assert batch.recovered == 6
    assert {path.read_bytes() for path in (*batch.files, *batch.companions)} == lost
