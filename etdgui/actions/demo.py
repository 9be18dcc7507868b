"""A practice office with invented clients in every form and status."""

from datetime import timedelta
from pathlib import Path

from etdgui.actions import exporting, filings, marks, signing
from etdgui.actions.delivery import Export, ExportedFile
from etdgui.actions.desk import Desk
from etdgui.actions.office import save_office
from etdgui.actions.standing import Standing, assess, store_all
from etdgui.model.edition import Edition
from etdgui.model.filing import Attempt, Filing, new_id
from etdgui.model.findings import error
from etdgui.model.judging import lacking
from etdgui.model.kinds import Date, Dollars, Flag, Pin
from etdgui.model.office import PRACTICE_OFFICE
from etdgui.taxforms.shared.examples import BANK

_FIRST = (
    "Alma", "Boris", "Céline", "Dev", "Esther", "Farid", "Greta", "Hiro", "Inés", "Jonah", "Kiri", "Lamar", "Minh",
    "Nora", "Otto", "Priya", "Quinn",
)  # fmt: skip
_LAST = (
    "Sample",
    "Example",
    "Fictive",
    "Madeup",
    "Specimen",
    "O'Mock",
    "Notreal",
    "Dummy",
    "Testa",
    "Pretend",
)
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
_EVIDENCE = {
    "mailed": "Certified mail, invented receipt 7000 0001",
    "not-needed": "Paid on line, invented confirmation 0001",
}


def _person(number: int) -> dict[str, str]:
    return {
        "first_name": _FIRST[number % len(_FIRST)],
        "last_name": _LAST[number % len(_LAST)],
        "ssn": f"400-00-71{number:02}",
    }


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
    return filings.blank(edition, values, f"DEMO-{number + 1:02}")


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
                text = "03/14/1970" if birth else standing.context.today.isoformat()
            case Dollars():
                text = "52,000"
            case Flag():
                text = "yes"
            case _:
                text = standing.values["full_name"]
        entries.setdefault(name, text)
    return signing.known_entries(standing) | entries


def _signed(desk: Desk, standing: Standing) -> Standing:
    if standing.status != "unsigned":
        return standing
    return signing.sign(desk, standing.filing, invented_entries(standing))


def _pretend_sent(desk: Desk, standing: Standing, fate: str, number: int) -> Standing:
    """Give a filing the history of an export some days ago, without leaving a file anywhere."""
    filing, now = standing.filing, standing.context.now
    then = now - timedelta(days=2 + (number % 7 if fate == "accepted" else 0))
    signature = filing.signature(desk.mode)
    attempt = Attempt(
        new_id(),
        desk.mode,
        standing.edition.format,
        new_id(),
        f"demo-{number + 1:02}.mime",
        f"{desk.office.efile.efin}{then:%Y%j}demo{number:03}",
        then,
        standing.sent_facts,
        signature_id=signature.id if signature else "",
        debit=standing.values["debit_amount"] or 0,
        debit_date=standing.values["debit_date"],
    )
    if fate != "exported":
        attempt.state, attempt.sent_at = "sent", then
    if fate in ("accepted", "rejected"):
        attempt.state = "accepted" if fate == "accepted" else "rejected"
        attempt.answered_at = then + timedelta(1) if fate == "accepted" else now - timedelta(hours=5)
        attempt.remarks = ["Invented for the demo. No agency has seen this filing."]
    if fate == "rejected":
        message = "The SSN and name control do not match the IRS's records. Check both against the card."
        attempt.findings = [error("R0000-500", "name_control", message)]
    filing.attempts.append(attempt)
    standing = assess(desk, filing)
    export = Export(
        attempt.export_id,
        desk.mode,
        attempt.format,
        then,
        "",
        [ExportedFile(attempt.file_name, "", [filing.id])],
    )
    with desk.store.write() as transaction:
        transaction.put("export", export.id, export)
        store_all(desk, transaction, [standing])
    return standing


def _season(desk: Desk, edition: Edition) -> None:
    for number, (fate, debit) in enumerate(_SEASON):
        filing = _client(edition, number, debit)
        if fate == "draft":
            del filing.values["total_tax"]
        [standing] = filings.save(desk, filing)
        if fate != "unsigned":
            standing = _signed(desk, standing)
        if fate in ("exported", "sent", "accepted", "rejected"):
            _pretend_sent(desk, standing, fate, number)
        elif fate in _EVIDENCE:
            marks.mark(desk, [filing.id], "mailed" if fate == "mailed" else "not-needed", _EVIDENCE[fate])
        elif fate == "waiting":
            standing.filing.ready_since[desk.mode] = standing.context.now - timedelta(days=4)
            with desk.store.write() as transaction:
                store_all(desk, transaction, [standing])


def populate(desk: Desk) -> None:
    """Fill an empty store: a season of Forms 4868, and each edition's example."""
    save_office(desk, PRACTICE_OFFICE)
    editions = desk.catalog.editions()
    _season(desk, editions[0])
    for number, edition in enumerate(editions, len(_SEASON)):
        values, client_id = filings.example(edition), f"DEMO-{len(_SEASON) + 1}"
        if edition.retired or edition.form not in (
            "4868",
            "it370",
        ):  # those show one client's filings together
            values |= {name: text for name, text in _person(number).items() if name in values}
            client_id = f"DEMO-{number + 1}"
        [standing] = filings.save(desk, filings.blank(edition, values, client_id))
        _signed(desk, standing)


def write_everything(desk: Desk, folder: Path) -> tuple[list[Path], list[Path]]:
    """Print every filing and export those that are ready, each edition into a folder of its own."""
    from etdgui.actions import printing

    files: list[Path] = []
    pdfs: list[Path] = []
    for edition in desk.catalog.editions():
        ids = [standing.filing.id for standing in filings.load(desk, edition.form, edition.year)]
        for what in ("copy", "authorization"):
            pdfs += printing.print_filings(desk, ids, what, folder=folder / edition.key).files
        if edition.format:
            options = {"quarter": "2"} if edition.format == "qwftax" else {}
            batch = exporting.export(desk, [edition], folder / edition.key, options=options)
            files += batch.files
            pdfs += batch.companions
    return files, pdfs
