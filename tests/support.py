"""Ways to get filings into a desk without a sheet reader or a window."""

import csv

from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import assess
from etdgui.actions.office import office_details


def sample_filings(desk, shared, form, year):
    """Store the rows of a sample sheet, signed where they say so. Gives their standings by client ID."""
    edition = desk.catalog.edition(form, year)
    names = {field.column: name for name, field in edition.fields.items() if not field.computed}
    made = []
    with (shared / "samples" / f"{form}-{year}.csv").open(encoding="utf-8", newline="") as sheet:
        for row in csv.DictReader(sheet):
            client_id = row.pop("Client ID")
            filing = editing.blank(edition, {names[header]: text for header, text in row.items()}, client_id)
            signing_from_rows.sign_from_authorization(desk, assess(desk, filing))
            made.append(filing)
    return {standing.filing.client_id: standing for standing in editing.save(desk, *made)}


def judged(desk, form, year, **changes):
    """The standing of an edition's example with some fields changed. It is not stored."""
    edition = desk.catalog.edition(form, year)
    return assess(desk, editing.blank(edition, editing.example(edition) | changes))


def codes(standing, severity="error"):
    return {finding.code for finding in standing.findings if finding.severity == severity}


def standing_of(desk, filing_id):
    [standing] = editing.load(desk, ids=[filing_id])
    return standing


def changed(desk, filing_id, **values):
    """Type over some fields of a stored filing."""
    filing = standing_of(desk, filing_id).filing
    filing.values |= values
    return editing.save(desk, filing)[0]


def go_live(desk, **details):
    """Put the desk into production mode, as an invented e-file office."""
    texts = office_details.as_text(desk.office) | {"mode": "production", "firm.name": "Example Tax Service"}
    texts |= {
        "firm.ein": "141234567",
        "efile.efin": "141234",
        "efile.etin": "12345",
        "efile.software_id": "10000001",
    }
    live, findings = office_details.from_text(texts | details, desk.office)
    assert findings == []
    office_details.save_office(desk, live)
