"""A practice office with invented clients in every form and status."""

from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from etdgui.actions.clients import changing, finding, recording, state_rules
from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, signing, signing_texts
from etdgui.actions.filings.standing import Standing, assess, store_all
from etdgui.actions.office.office_details import save_office
from etdgui.actions.sending import exporting, marks
from etdgui.actions.sending.delivery import Export, ExportedFile
from etdgui.efile.mef.acknowledge import Practice, write_practice
from etdgui.efile.mef.answer_elements import Objection
from etdgui.model.agency import IRS
from etdgui.model.clients.rules import shipped_years
from etdgui.model.edition import Edition
from etdgui.model.filing import Filing, new_id
from etdgui.model.findings import error
from etdgui.model.judging import lacking
from etdgui.model.kinds import Date, Dollars, Flag, Pin
from etdgui.model.office import PRACTICE_OFFICE
from etdgui.model.submission import Reply
from etdgui.taxforms.shared.examples import BANK

_FIRST = (
    "Alma", "Boris", "Céline", "Dev", "Esther", "Farid", "Greta", "Hiro", "Inés", "Jonah", "Kiri", "Lamar", "Minh",
    "Nora", "Otto", "Priya", "Quinn", "Ravi", "Selma", "Tomás", "Uma", "Viktor", "Wren", "Xavier", "Yara",
    "Zeke", "Anouk", "Bram", "Carys", "Dario", "Elke", "Femi", "Gwen",
)  # fmt: skip
_LAST = (
    "Sample", "Example", "Fictive", "Madeup", "Specimen", "O'Mock", "Notreal", "Dummy", "Testa", "Pretend",
)  # fmt: skip
_HOMES = (
    ("14 Sample Ave", "Burlington", "VT", "05401"),
    ("203 Example Rd", "Pittsfield", "MA", "01201"),
    ("77 Invented Ln", "Tampa", "FL", "33602"),
    ("5 Fiction Ct", "Hartford", "CT", "06103"),
    ("410 Pretend Blvd", "Oakland", "CA", "94607"),
)

# The season's Forms 4868: what becomes of each, and whether it has a debit.
_SEASON = (
    ("rejected", False),
    ("waiting", True),
    ("sent", True),
    ("exported", False),
    ("ready", True),
    ("ready", False),
    ("unsigned", True),
    ("draft", False),
    *(("accepted", number % 3 == 0) for number in range(9)),
    ("mailed", False),
    ("not-needed", False),
)
_MISMATCH = "The SSN and name control do not match the IRS's records. Check both against the card."
_EVIDENCE = {
    "mailed": "Certified mail, invented receipt 7000 0001",
    "not-needed": "Paid online, invented confirmation 0001",
}

_BUSINESS = {
    "client_id": "DEMO-INC",
    "entity_name": "Invented Bakery Inc",
    "ein": "12-3456789",
    "return_type": "1120",
    "street": "9 Invented Ln",
    "city": "Austin",
    "state": "TX",
    "zip": "78701",
    "phone": "518-555-0199",
    "preparer": "Desk 1",
}

# A client list as an office might keep it, with two rows that need fixing.
SHEET = """\
Extensions 2026 (invented clients)

Client,Taxpayer SSN,Address,City,St,Zip Code,Total tax,Total payments,Amount paying
Rosa Invented,400-00-7301,8 Sample Rd,Boston,Massachusetts,2108,"$12,400","$11,000","$1,400"
Sven Madeup,400-00-7302,19 Example Ave,Tampa,FL,33602,"8,900","8,900",
Tara Notreal,400007303,4 Fiction Ct,Oakland,CA,94607,"21,350","19,000","2,350"
Umar Specimen,400-00-730,72 Pretend Blvd,Denver,CO,80202,"5,600","5,000",600
Vera Testa,400-00-7305,3 Invented Ln,Austin,TX,78701,,"4,200",
Walt Fictive,400-00-7306,55 Sample St,Hartford,CT,6103,"16,000","15,250",750
"""


def _person(number: int) -> dict[str, str]:
    return {
        "first_name": _FIRST[number % len(_FIRST)],
        "last_name": _LAST[number % len(_LAST)],
        "ssn": f"400-00-71{number:02}",
    }


def unused_example(desk: Desk, edition: Edition, filing_id: str = "") -> dict[str, str]:
    """The edition's example, for a taxpayer who has no other filing of that edition."""
    values = editing.example(edition)
    for number in range(200):
        others = editing.of_taxpayer(desk, values["ssn"].replace("-", ""))
        if all(
            (each.form, each.year) != (edition.form, edition.year) or each.id == filing_id for each in others
        ):
            break
        values = _example_for(
            edition, _person(number) | {"last_name": "Invented", "ssn": f"400-00-{7400 + number}"}
        )
    return values


def _example_for(edition: Edition, person: dict[str, str]) -> dict[str, str]:
    values = editing.example(edition)
    return values | {name: text for name, text in person.items() if name in values}


def _client(edition: Edition, number: int, debit: bool) -> Filing:
    street, city, state, zip_code = _HOMES[number % len(_HOMES)]
    tax, owed = 4_200 + number * 1_850, 300 + number * 175
    values = _person(number) | {
        "street": street,
        "city": city,
        "state": state,
        "zip": zip_code,
        "phone": f"518-555-01{number + 20}",
    }
    values |= {"total_tax": f"{tax:,}", "total_payments": f"{tax - owed:,}", "amount_paying": f"{owed:,}"}
    values["preparer"] = ("Desk 1", "Desk 2")[number % 2]
    if number % 3 == 1:
        values |= {
            "spouse_first_name": _FIRST[-number],
            "spouse_last_name": values["last_name"],
            "spouse_ssn": f"400-00-72{number:02}",
        }
    if debit:
        values |= BANK | {"debit_date": Date().format(edition.day("file"))}
    return editing.blank(edition, values, f"DEMO-{number + 1:02}")


def invented_entries(standing: Standing) -> dict[str, str]:
    """Entries that complete whatever signature a filing needs."""
    jurat = standing.verdict.jurat
    if jurat is None:
        return {}
    entries = dict(jurat.on_paper)
    for name in lacking(jurat, standing.values):
        match standing.edition.fields[name].kind:
            case Pin():
                text = "13579"
            case Date(birth=birth):
                text = "03/14/1970" if birth else Date().format(standing.context.today)
            case Dollars():
                text = "52,000"
            case Flag():
                text = "yes"
            case _:
                text = standing.values["full_name"]
        entries.setdefault(name, text)
    return signing_texts.known_entries(standing) | entries


def _signed(desk: Desk, standing: Standing) -> Standing:
    if standing.status != "unsigned":
        return standing
    return signing.sign(desk, standing.filing, invented_entries(standing))


def _pretend_sent(desk: Desk, standing: Standing, fate: str, number: int) -> Standing:
    """Give a filing the history of an export some days ago, without leaving a file anywhere."""
    filing, now = standing.filing, standing.context.now
    then = now - timedelta(days=2 + (number % 7 if fate == "accepted" else 0))
    submission = standing.new_submission("file")
    submission.at, submission.format, submission.export_id = then, standing.edition.format, new_id()
    submission.file_name = f"demo-{number + 1:02}.mime"
    submission.reference = f"{desk.office.efile.efin}{then:%Y%j}demo{number:03}"
    if fate != "exported":
        submission.sent_at = then
    remarks = ["Invented for the demo. No agency has seen this filing."]
    if fate == "accepted":
        submission.take(Reply(outcome="accepted", source="agency", at=then + timedelta(1), remarks=remarks))
    elif fate == "rejected":
        at, findings = now - timedelta(hours=5.5), [error("R0000-500", "name_control", _MISMATCH)]
        submission.take(Reply(outcome="rejected", source="agency", at=at, findings=findings, remarks=remarks))
    filing.submissions.append(submission)
    standing = assess(desk, filing)
    export = Export(
        submission.export_id,
        desk.mode,
        submission.format,
        then,
        "",
        [ExportedFile(submission.file_name, "", [filing.id])],
    )
    with desk.store.write() as transaction:
        transaction.put("export", export.id, export)
        store_all(desk, transaction, [standing])
    return standing


def invented_answer(desk: Desk, filing_ids: Sequence[str], *, reject: bool = False) -> bytes:
    """An acknowledgment for one of the demo's own files, which exist only as records."""
    mismatch = Objection("R0000-500-01", _MISMATCH, "/Return/ReturnHeader/Filer/PrimaryNameControlTxt")
    objections = [mismatch] if reject else []
    standings = editing.load(desk, ids=filing_ids)
    answers = [
        Practice(
            submission.reference,
            each.edition.form,
            each.edition.agency.mef_code,
            objections,
            bool(submission.debit),
        )
        for each in standings
        for submission in each.filing.submissions[:1]
    ]
    return write_practice(answers, standings[0].context.today)


def _season(desk: Desk, edition: Edition) -> None:
    for number, (fate, debit) in enumerate(_SEASON):
        filing = _client(edition, number, debit)
        if fate == "draft":
            del filing.values["total_tax"]
        [standing] = editing.save(desk, filing)
        if fate != "unsigned":
            standing = _signed(desk, standing)
        if fate in ("exported", "sent", "accepted", "rejected"):
            _pretend_sent(desk, standing, fate, number)
        elif fate in _EVIDENCE:
            marks.mark(desk, [filing.id], "mailed" if fate == "mailed" else "not-needed", _EVIDENCE[fate])
        elif fate == "waiting":
            standing.filing.ready_at = standing.context.now - timedelta(days=4)
            with desk.store.write() as transaction:
                store_all(desk, transaction, [standing])


def _clients(desk: Desk, edition: Edition) -> None:
    """A commuter, a business, a client without a state tax, and one who has already filed."""
    year, today = edition.year, desk.now(edition).date()
    notes = {
        "DEMO-09": {"other_states": "NY", "notes": "Lives in Connecticut and commutes to New York."},
        "DEMO-13": {"notes": "Lives in Florida, which has no income tax."},
        "DEMO-15": {"notes": "Has already filed both returns."},
    }
    keys = {client_id: finding.find(desk, client_id).key for client_id in notes}
    for client_id, texts in notes.items():
        changing.change(desk, keys[client_id], texts, year)
    changing.create(desk, _BUSINESS, year)
    if year in shipped_years():
        state_rules.confirm(desk, ["CA", "VT"], year)  # the others are left for the user to try
    returns = {agency: [keys["DEMO-15"]] for agency in (IRS, "CA")}
    recording.record_each(desk, returns, "return-filed", year, "Invented acknowledgment 0001", today)


def populate(desk: Desk) -> None:
    """Fill an empty store: a season of Forms 4868, and each edition's example."""
    save_office(desk, PRACTICE_OFFICE)
    editions = desk.catalog.editions()
    _season(desk, editions[0])
    for number, edition in enumerate(editions, len(_SEASON)):
        # The federal extension and the state forms that follow it belong to one client.
        together = editions[0].form in (edition.form, edition.traits.follows) and not edition.retired
        client = len(_SEASON) if together else number
        values = _example_for(edition, _person(client))
        [standing] = editing.save(desk, editing.blank(edition, values, f"DEMO-{client + 1}"))
        _signed(desk, standing)
    _clients(desk, editions[0])


def write_everything(desk: Desk, folder: Path) -> tuple[list[Path], list[Path]]:
    """Print every filing and export those that are ready, each edition into a folder of its own."""
    from etdgui.actions.printing.batch import print_filings

    files: list[Path] = []
    pdfs: list[Path] = []
    for edition in desk.catalog.editions():
        ids = [standing.filing.id for standing in editing.load(desk, edition.form, edition.year)]
        for what in ("copy", "authorization"):
            pdfs += print_filings(desk, ids, what, folder=folder / edition.key).files
        if edition.format:
            options = {"quarter": "2"} if edition.format == "qwftax" else {}
            batch = exporting.export(desk, [edition], folder / edition.key, options=options)
            files += batch.files
            pdfs += batch.companions
    return files, pdfs
