"""`check`, `show` and import of MeF files: each fault that the guide or a rule names, one at a time."""

import csv
import re
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

from etdgui.actions.inspecting.file_contents import Inspection
from etdgui.efile.checking import CheckOptions
from etdgui.efile.mef import envelopes
from etdgui.efile.mef.containers import MefFile
from etdgui.efile.mef.documents import parse
from etdgui.efile.mef.maps import shipped_map
from etdgui.efile.mef.returns import ReturnWriter
from etdgui.efile.registry import MEF, find_format
from etdgui.model.errors import EtdError
from etdgui.model.judging import judge
from etdgui.taxforms.catalog import Catalog
from tests.efile.mef import support as mef

ID = "12345620271000000002"
NOW = datetime.fromisoformat("2027-04-10T09:30:00-04:00")
XML, MANIFEST = "xml/submission.xml", "manifest/manifest.xml"


@pytest.fixture(scope="module")
def files(shared):
    """The reference return with a debit, and its manifest."""
    names = {MANIFEST: "irs_submission_manifest", XML: "return4868_2026_debit_practitioner_pin"}
    return {path: (shared / f"mef/examples/{name}.xml").read_bytes() for path, name in names.items()}


def transmission(files, ids=(ID,), now=NOW, mode=None):
    envelope = envelopes.envelope("00111202710000000001", list(ids), now, now)
    return envelopes.transmission_file(envelope, [(each, mef.zipped(files)) for each in ids], now, mode)


def with_attachment(data, attachment):
    head, _, rest = data.partition(b"SubmissionZip\r\n\r\n")
    return head + b"SubmissionZip\r\n\r\n" + attachment + rest[rest.rindex(b"\r\n\r\n--") :]


def found(data, severity="error", **options):
    return {
        each.code for each in MEF.check(data, CheckOptions(**options)).findings if each.severity == severity
    }


def edited(files, *edits, name=XML):
    text = files[name].decode()
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        text, count = re.subn(old, new, text, flags=re.DOTALL)
        assert count, old
    return files | {name: text.encode()}


def without(*names):
    return [part for name in names for part in (f"<{name}[ >].*?</{name}>", "")]


def test_the_reference_files_are_clean(files, shared):
    report = MEF.check(transmission(files), CheckOptions(schemas=shared / "mef/xsd"))
    assert (report.documents, report.findings, report.totals["Debit total"]) == (1, [], "$4,000.00")
    assert any("type 4868" in each for each in report.not_checked)
    assert "no package" in MEF.check(transmission(files), CheckOptions()).not_checked[0]
    for path in (shared / "mef/examples").glob("*.xml"):
        assert find_format(path.read_bytes()) is MEF
        assert found(path.read_bytes(), schemas=shared / "mef/xsd") == set(), path.name


@pytest.mark.parametrize("form", ["4868", "2350"])
def test_our_own_export_is_clean(desk, shared, tmp_path, form):
    data = mef.export_sample(desk, shared, tmp_path, form).files[0].read_bytes()
    assert MEF.check(data, CheckOptions(schemas=shared / "mef/xsd")).findings == []


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (b"MIME-Version", b"\xef\xbb\xbfMIME-Version", "X0000-005"),
        (b"\r\n\r\n<?xml", b"\r\n\r\n\xef\xbb\xbf<?xml", "X0000-005"),
        (b"MIME-Version: 1.0\r\n", b"", "mime"),
        (b"RoutingCode: MEF", b"RoutingCode: ELF", "mime"),
        (b'; type="text/xml"', b"", "mime"),
        (b"1.0\r\n", b"1.0\n", "mime"),
        (b"Encoding: 8Bit", b"Encoding: 7bit", "mime"),
        (b"application/octet-stream", b"application/zip", "mime"),
        (b"charset=UTF-8", b"charset=latin1", "mime"),
        (b"Envelope>\r\n\r\n", b"Envelope>\r\n", "mime"),
        (b"\r\nContent-Type: text/xml", b"\r\n\r\nContent-Type: text/xml", "mime"),
        (b"Envelope\r\n\r\n<?xml", b"Envelope\r\n<?xml", "mime"),
        (b"--\r\n", b"\r\n", "mime"),
        (b"<Cnt>1", b"<Cnt>2", "count"),
        (b"0000002</SubmissionId>", b"0000003</SubmissionId>", "X0000-010"),
        (b"<ETIN>00111", b"<ETIN>00112", "T0000-015"),
        (b"<MessageId>00111202710000000001", b"<MessageId>0011120271000000000A", "T0000-016"),
        (b"<ETIN>00111</ETIN>", b"", "X0000-005"),
    ],
)
def test_faults_of_the_frame(files, old, new, code):
    data = transmission(files)
    assert old in data
    assert found(data.replace(old, new, 1)) == {code}


def test_a_file_cut_short_anywhere_gets_one_error(files):
    data = transmission(files, (ID, ID.replace("02", "03")))
    for end in range(data.index(b"\r\n\r\n") + 4, len(data) - 3, 61):
        (finding,) = MEF.check(data[:end], CheckOptions()).findings
        assert "cut short" in finding.message
    outer = mef.opened(data)[1]
    with pytest.raises(EtdError, match="cut short"):  # it now ends with the end of an inner archive
        MEF.check(outer[: outer.rindex(b"PK\x05\x06", 0, -22) + 22], CheckOptions())


def test_faults_of_the_outer_zip(files):
    data, inner = transmission(files), mef.zipped(files)
    stored = zipfile.ZIP_STORED
    assert found(with_attachment(data, mef.zipped({f"{ID}.zip": inner}))) == {"compressed"}
    assert found(with_attachment(data, mef.zipped({f"{ID}.zip": inner, "a.txt": "x"}, stored))) == {
        "X0000-015"
    }
    assert found(with_attachment(data, mef.zipped({f"a/{ID}.zip": inner}, stored))) == {"X0000-015"}
    assert found(with_attachment(data, mef.zipped({f"{ID}.zip": inner[:99]}, stored))) == {"X0000-032"}
    assert found(data, name="transmission.XML") == {"file-name"}
    ids = [f"1234562027100{number:07}" for number in range(101)]
    assert "too-many" in found(transmission(files, ids))
    assert "too-many" not in found(transmission(files, ids[:100]))


def test_faults_of_a_submission_zip(files):
    def of(changed):
        return found(transmission(changed))

    assert of({"manifest/": b"", "xml/": b""} | files) == {"X0000-018"}
    assert of({f"/{name}": data for name, data in files.items()}) == set()
    assert of({XML: files[XML]}) == {"X0000-018"}
    assert of(files | {"xml/more.xml": files[XML]}) == {"X0000-019"}
    assert of(files | {"notes.txt": b"x"}) == {"X0000-011"}
    assert of(files | {XML: b"\xef\xbb\xbf" + files[XML]}) == {"X0000-005"}
    assert of(files | {XML: files[XML].replace(b"UTF-8", b"ISO-8859-1")}) == {"X0000-033"}
    assert of(files | {XML: files[XML][:-20]}) == {"X0000-025"}
    assert of(files | {"attachment/a.pdf": b"%PDF-1.4"}) == {"R0000-195", "attachment", "attachment-count"}
    assert of(files | {f"attachment/{'a' * 61}.pdf": b"GIF"}) >= {"X0000-012", "X0000-029"}
    assert found(mef.zipped(files), name="other.zip") == {"X0000-010"}
    assert found(mef.zipped(files), name=f"{ID}.zip") == set()


@pytest.mark.parametrize(
    ("edits", "codes"),
    [
        ((">4868<", ">2350<"), {"R0000-051"}),
        (("<TaxYr>2026", "<TaxYr>2025"), {"R0000-052", "R0000-228", "R0000-229"}),
        (("<EFIN>123456", "<EFIN>123457"), {"R0000-054", "R0000-060"}),
        (("2026-01-01", "2026-02-01"), {"R0000-080", "R0000-114"}),
        (("2026-12-31", "2026-11-30"), {"R0000-081", "R0000-115"}),
        (("400009002", "400009003"), {"IND-052"}),
        (without("TaxYr"), {"R0000-143"}),
        (without("TaxPeriodEndDt"), {"R0000-082"}),
        ((ID, "12345620261000000002"), {"X0000-010", "X0000-027"}),
    ],
)
def test_rules_of_the_manifest(files, edits, codes):
    assert found(transmission(edited(files, *edits, name=MANIFEST))) == codes


SELF_SELECT = (">Practitioner<", ">Self-Select Practitioner<")
ONLINE = (">Practitioner<", ">Self-Select On-Line<")
ESTIMATE = (
    "<IRSESPayment documentId='E{}'><PaymentAmt>5</PaymentAmt>"
    "<EstimatedPaymentDueDt>{}</EstimatedPaymentDueDt></IRSESPayment>"
)


def estimates(*days):
    added = "".join(ESTIMATE.format(*each) for each in enumerate(days))
    return ('documentCnt="2"', f'documentCnt="{2 + len(days)}"', "</ReturnData>", f"{added}</ReturnData>")


RETURN_RULES = [
    ((" &amp; ROBIN", ""), {"F4868-003"}),
    (SELF_SELECT, {"F4868-007", "R0000-670", "R0000-671"}),
    ((" with Practitioner PIN and EFW", ""), {"F4868-008"}),
    (ONLINE, {"F4868-009", "R0000-681", "R0000-682", "IND-673"}),
    (estimates("2027-06-15", "2027-06-15"), {"FPYMT-045"}),
    (estimates("2027-06-15", "2027-09-15"), set()),
    (
        (
            *estimates("2027-06-15"),
            "(<IRSESPayment[^>]*>)",
            r"\1<RoutingTransitNum>012345678</RoutingTransitNum>",
        ),
        {"R0000-075"},
    ),
    (("&amp; ROBIN", "&amp; ROBIN#"), set()),
    (("(PrimaryNameControlTxt>)[A-Z]+", r"\1DE L"), set()),
    (("(BankAccountNum>)[0-9]+", r"\1ABCDEF"), set()),
    (("2027-04-15", "2027-04-16"), {"FPYMT-050"}),
    (("2027-04-15", "2027-04-04"), {"FPYMT-050"}),
    (("2027-04-15", "2027-04-05"), set()),
    (
        ("2027-04-15", "2027-06-16", "</IRS4868>", "<TaxpayerAbroadInd>X</TaxpayerAbroadInd></IRS4868>"),
        {"FPYMT-051"},
    ),
    (("4000.00", "4000.01"), {"FPYMT-052"}),
    (("Amt>4000", "Amt>100000000"), {"FPYMT-057"}),
    (("(<IRSPayment.*Payment>)", r"\1\1", 'Cnt="2"', 'Cnt="3"'), {"FPYMT-129", "X0000-005"}),
    (("400009003", "400009002"), {"IND-006"}),
    (
        (
            "<PINTypeCd>",
            "<SelfSelectPINGrp><SpousePriorYearPIN>1</SpousePriorYearPIN></SelfSelectPINGrp><PINTypeCd>",
        ),
        {"IND-699"},
    ),
    ((' returnVersion="2026v1.0"', ""), {"R0000-003"}),
    (('documentCnt="2"', 'documentCnt="1"'), {"R0000-019"}),
    ((r"(PINGrp>\s*<EFIN>)123456", r"\g<1>654321"), {"R0000-030"}),
    (("12207", "12200"), {"R0000-046"}),
    (("012345672", "012345678"), {"R0000-075"}),
    (("400009002", "900931234"), {"R0000-092", "IND-052"}),
    (("400009003", "666123456"), {"R0000-093"}),
    (("11111", "00000"), {"R0000-095"}),
    (("22222", "00000"), {"R0000-096"}),
    (without("PrimarySignaturePIN"), {"R0000-098", "R0000-697"}),
    (without("SpouseSignaturePIN"), {"R0000-099", "R0000-698"}),
    (without("SpouseSignatureDt"), {"IND-059"}),
    (("ALBANY", "APO"), {"R0000-116"}),
    ((">NY<", ">AE<"), {"R0000-117"}),
    (without("SpouseSSN"), {"R0000-123"}),
    (("&lt;", " "), {"R0000-125"}),
    (("TESTER", "TESTER&lt;JR&lt;X"), {"R0000-126"}),
    (("&lt;", "&lt;-"), {"R0000-127"}),
    (("5185550100", "0000000000"), {"R0000-192"}),
    ((">1234567<", ">0000<"), {"R0000-193"}),
    ((' xmlns:efile="[^"]*"', ""), {"X0000-008"}),
    (('documentName="IRS4868"', 'referenceDocumentId="nothing"'), {"reference"}),
]


@pytest.mark.parametrize(("edits", "codes"), RETURN_RULES)
def test_rules_of_the_return(files, edits, codes):
    assert found(transmission(edited(files, *edits))) == codes


def test_every_rule_of_the_4868_list_is_named_by_a_test(shared):
    with (shared / "mef/rules/form4868_2026v1.0.csv").open(encoding="utf-8") as table:
        listed = {"-".join(row["rule"].split("-")[:2]) for row in csv.DictReader(table)}
    here = Path(__file__).parent
    paths = [*here.glob("test_*.py"), here.parents[1] / "taxforms/irs/test_editions_2026.py"]
    paths += [
        here.parents[1] / "actions" / name
        for name in ("filings/test_next_steps.py", "sending/test_composing.py", "sending/test_schemas.py")
    ]
    tests = "".join(path.read_text(encoding="utf-8") for path in paths)
    assert len(listed) == 52
    assert {rule for rule in listed if f'"{rule}"' not in tests} == set()


def test_the_version_must_be_of_the_packages_major_version(shared, tmp_path):
    example = (shared / "mef/examples/return2350_2020v3.0.xml").read_bytes()
    package = mef.package_copy(shared, tmp_path, "2020v3.2")
    assert found(example, "warning", schemas=package) == set()
    assert found(example.replace(b'"2020v3.0"', b'"2020v2.0"'), "warning", schemas=package) == {"R0000-004"}


def test_a_tax_year_must_have_ended(shared):
    example = (shared / "mef/examples/return2350_2020v3.0.xml").read_bytes()
    assert "IND-002" in found(re.sub(rb"<ReturnTs>[0-9-]{10}", b"<ReturnTs>2020-12-31", example))
    assert "IND-002" not in found(re.sub(rb"<ReturnTs>[0-9-]{10}", b"<ReturnTs>2021-01-01", example))


@pytest.mark.parametrize(
    ("pin_type", "given", "codes"),
    [
        (SELF_SELECT, (), {"IND-023", "IND-024"}),
        (SELF_SELECT, ("BirthDt",), {"IND-026", "IND-028"}),
        (SELF_SELECT, ("BirthDt", "PriorYearPIN"), set()),
        ((*ONLINE, *without("PractitionerPINGrp")), (), {"IND-021", "IND-022"}),
        ((*ONLINE, *without("PractitionerPINGrp")), ("BirthDt",), {"IND-025", "IND-027"}),
        ((*ONLINE, *without("PractitionerPINGrp")), ("BirthDt", "PriorYearAGIAmt"), set()),
        (without("PractitionerPINGrp"), (), {"IND-672"}),
        (without("PrimaryPINEnteredByCd", "SpousePINEnteredByCd"), (), {"IND-056", "IND-057"}),
        (without("PrimarySignatureDt"), (), {"IND-058"}),
    ],
)
def test_rules_of_a_pin_without_a_payment(files, pin_type, given, codes):
    names = [f"{who}{name}" for name in given for who in ("Primary", "Spouse")]
    group = "".join(f"<{name}>{'1970-01-02' if 'Dt' in name else '12345'}</{name}>" for name in names)
    edits = ("<PINTypeCd>", f"<SelfSelectPINGrp>{group}</SelfSelectPINGrp><PINTypeCd>", 'Cnt="2"', 'Cnt="1"')
    assert found(transmission(edited(files, *without("IRSPayment"), *pin_type, *edits))) == codes


def with_body(line):
    return ("</IRS9465>", f"{line}</IRS9465>")


@pytest.mark.parametrize(
    ("edits", "codes"),
    [
        (("(<IRS9465.*<PrimarySSN>)[0-9]+", r"\g<1>400009999"), {"F9465-014"}),
        (with_body("<SpouseSSN>400009999</SpouseSSN>"), {"F9465-015"}),
        (with_body("<SpouseName><PersonFirstNm>SAM</PersonFirstNm></SpouseName>"), {"F9465-020"}),
        (without("IATaxYrDt"), {"F9465-030"}),
        (with_body("<TaxPeriodDetailGrp/>"), {"F9465-038"}),
        (with_body("<CanNotIncreasePaymentInd>X</CanNotIncreasePaymentInd>"), {"F9465-037"}),
        (
            with_body(
                "<RevisedMonthlyPaymentAmt>300</RevisedMonthlyPaymentAmt>"
                "<CanNotIncreasePaymentInd>X</CanNotIncreasePaymentInd>"
            ),
            {"F9465-042"},
        ),
        (("<TotalBalanceDueAmt>7200", "<TotalBalanceDueAmt>7199"), {"F9465-041"}),
        (
            ("</ReturnData>", "<IRSPayment><PaymentAmt>5</PaymentAmt></IRSPayment></ReturnData>"),
            {"F9465-019"},
        ),
    ],
)
def test_rules_of_a_9465_in_a_file(desk, tmp_path, edits, codes):
    mef.stored_example(desk, "9465")
    (own,) = mef.submissions(mef.export(desk, tmp_path, "9465").files[0].read_bytes()).values()
    assert found(own[XML]) == set()
    assert found(edited(own, *edits)[XML]) >= codes


@pytest.mark.parametrize(
    ("edits", "codes"),
    [
        (("NYST", "NYST"), set()),
        (("<TaxYr>2024", "<TaxYr>2023"), {"STATE-010"}),
        (("177001011", "177001012"), {"STATE-011"}),
        ((">IND<", ">INDEP<"), {"STATE-017"}),
        ((">IND<", ">INDEP<", "<TaxYr>2024", "<TaxYr>2025"), {"STATE-010", "STATE-016", "STATE-017"}),
        (without("PrimaryNameControlTxt"), {"STATE-019"}),
    ],
)
def test_rules_of_a_state_submission(shared, edits, codes):
    state = edited(mef.state_files(shared), *edits, name=MANIFEST)
    sent = datetime.fromisoformat("2024-12-03T12:00:00-05:00")
    assert found(transmission(state, ["1234562024338ryw53s8"], sent)) == codes


def test_references_to_a_pdf_follow_section_6_2(files):
    def of(reference, second="Merger"):
        pdf = "<BinaryAttachment documentId='{}'><Description>{}</Description><AttachmentLocation>m.pdf"
        pdf += "</AttachmentLocation></BinaryAttachment>"
        xml = (
            f"<Return><ReturnHeader binaryAttachmentCount='1'/><ReturnData documentCount='1'>{pdf.format('P1', 'Merger')}"
            f"</ReturnData><SubsidiaryReturn><ReturnData><IRS1120 referenceDocumentId='{reference}'/>"
            f"{pdf.format('P2', second)}</ReturnData></SubsidiaryReturn></Return>"
        )
        (submission,) = MefFile(mef.zipped(files | {XML: xml, "attachment/m.pdf": "%PDF-"})).submissions
        return {each.code for each in submission.findings()}

    assert of("P2") == set()
    assert of("P1") == {"reference"}
    assert of("P2", "Another description") == {"attachment"}


def test_deadlines_go_by_the_postmark(files):
    def on(moment, *edits):
        plain = edited(files, *without("IRSPayment"), 'Cnt="2"', 'Cnt="1"', *edits)
        data = transmission(plain, now=datetime.fromisoformat(moment))
        return found(data), found(data, "warning")

    abroad = ("</IRS4868>", "<TaxpayerAbroadInd>X</TaxpayerAbroadInd></IRS4868>")
    assert on("2027-04-15T23:59:59-04:00") == (set(), set())
    assert on("2027-04-15T21:00:00-07:00") == (set(), {"F4868-001"})  # midnight in Albany
    assert on("2027-04-21T09:00:00-04:00") == ({"F4868-001"}, set())
    assert on("2027-04-21T09:00:00-04:00", *abroad) == (set(), set())
    assert on("2027-06-21T09:00:00-04:00", *abroad) == ({"F4868-002"}, set())


def test_days_of_estimated_payments(files):
    def on(day, due):
        now = datetime.fromisoformat(f"{day}T12:00:00-04:00")
        return transmission(edited(files, *estimates(due)), now=now)

    assert "FPYMT-086" in found(on("2027-04-21", "2027-04-15"))
    assert "FPYMT-087" in found(on("2027-01-10", "2028-01-18"))
    assert found(on("2027-04-10", "2027-07-04"), "warning") == {"FPYMT-088"}


def test_a_test_tin_is_an_error_only_in_a_production_file(files):
    assert found(transmission(files, mode="production")) == {"R0000-092", "R0000-093"}
    real = edited(edited(files, "40000900", "40012900"), "40000900", "40012900", name=MANIFEST)
    assert found(transmission(real, mode="test"), "warning") == {"R0000-129", "R0000-130"}
    assert MEF.check(transmission(real, mode="production"), CheckOptions()).findings == []


def test_a_schema_fault_points_at_its_bytes_and_quotes_no_value(shared):
    data = (shared / "mef/examples/return2350_2020v3.0.xml").read_bytes().replace(b"400009004", b"40000900X")
    (finding,) = MEF.check(data, CheckOptions(schemas=shared / "mef/xsd")).findings
    assert (finding.code, finding.field) == ("X0000-005", "PrimarySSN")
    assert data[finding.offset : finding.offset + finding.length] == b"40000900X"
    assert "40000900" not in finding.message


def test_show_masks_every_secret(files, shared):
    damaged = files | {XML: files[XML].replace(b"</SoftwareId>", b"")}
    for data in (transmission(files), transmission(damaged), mef.zipped(mef.state_files(shared))):
        inspection = Inspection(data)
        shown = str([(inspection.record(part), inspection.raw(part)) for part in inspection.parts()])
        assert not re.search(r"400009002|\b(11111|54321|1234567)\b|177001011|99990000001011", shown)
        assert "TESTER" in shown or "JIMENEZ" in shown


def test_cells_point_at_their_bytes(files):
    data = transmission(files)
    cells = [(part.source or data, cell) for part in MEF.parts(data) for cell in part.cells()]
    assert len(cells) > 50
    for source, cell in cells:
        raw = source[cell.offset : cell.offset + cell.length].decode()
        assert raw.replace("&amp;", "&").replace("&lt;", "<") == cell.value


@pytest.mark.parametrize(
    ("form", "changes"), [("4868", None), ("2350", None), ("9465", mef.WHOLE_9465), ("56", mef.WHOLE_56)]
)
def test_an_imported_file_gives_the_same_return_without_its_signature(desk, shared, tmp_path, form, changes):
    if changes:
        mef.stored_example(desk, form, **changes)
    batch = mef.export(desk, tmp_path, form) if changes else mef.export_sample(desk, shared, tmp_path, form)
    drafts = MEF.drafts(batch.files[0].read_bytes(), Catalog())
    assert found(batch.files[0].read_bytes()) == set()
    edition, writer = batch.taken[0].edition, ReturnWriter(shipped_map(form, "2026"), {})
    for draft, standing in zip(drafts, batch.taken, strict=True):
        assert not draft.findings
        assert edition.signing_fields.isdisjoint(draft.values)
        assert not {"name_line", "name_control"} & draft.values.keys()
        facts = {
            name: text for name, text in standing.filing.values.items() if name not in edition.signing_fields
        }
        again, before = (writer.write(judge(each, standing.context).values) for each in (draft.values, facts))
        assert again == before


def test_a_spreadsheet_is_not_taken_for_a_zip_of_xml():
    for first in ("[Content_Types].xml", "mimetype", "xl/workbook.xml"):
        assert not MEF.recognizes(mef.zipped({first: "<a/>", "content.xml": "<a/>"}))


def test_deep_xml_names_the_limit():
    with pytest.raises(EtdError, match="more than 256 elements deep"):
        parse(b"<a>" * 5000 + b"</a>" * 5000, "The return")
