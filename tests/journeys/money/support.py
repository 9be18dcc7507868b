"""An office for ordinary sequences of events that could erase an acceptance, send a debit twice or misstate one.

A and B are invented clients with signed debits of $500. It is April 9, 2027, unless a test says otherwise.
"""

import csv
from datetime import date

from etdgui.actions.filings import next_steps
from etdgui.actions.filings.standing import summarize
from etdgui.actions.payments import book, recording
from etdgui.actions.printing import season_report
from etdgui.actions.sending import exporting, marks
from etdgui.actions.sending.acknowledging import acknowledge
from tests.actions.printing.support import printed
from tests.efile.mef import support as mef
from tests.support import standing_of

SSNS = {"A": "400-00-7001", "B": "400-00-7002"}
DEBIT = {
    "amount_paying": "500",
    "routing_number": "012345672",
    "account_number": "11112222",
    "account_type": "checking",
    "debit_date": "2027-04-15",
    "phone": "518-555-0101",
}
EDITION = ("--form", 4868, "--year", 2026)
CANCEL = "1-888-353-4537"


class Office:
    def __init__(self, desk, folder):
        self.desk, self.folder, self.ids = desk, folder, {}
        self.on(4, 9)

    def on(self, month, day):
        self.desk.as_of = date(2027, month, day)

    def add(self, client, form="4868", **values):
        typed = DEBIT | {"ssn": SSNS[client[0]]} | values
        self.ids[client] = mef.stored_example(self.desk, form, client, **typed).filing.id

    def __getitem__(self, client):
        return standing_of(self.desk, self.ids[client])

    def export(self, *forms, **more):
        editions = [self.desk.catalog.edition(form, 2026) for form in forms or ["4868"]]
        return exporting.export(self.desk, editions, self.folder, **more)

    def mark(self, client, kind, **more):
        return marks.mark(self.desk, [self.ids[client]], kind, "the evidence", **more)

    def answer(self, client, nth=0, rule="", day="2027-04-09"):
        reference = self[client].filing.submissions[nth].reference
        return acknowledge(self.desk, mef.answer(reference, rule, day=day))

    def pay(self, client, amount=500, method="online", **more):
        about = {"agency": "IRS", "year": 2026, "evidence": "No. 123456789"} | more
        return recording.add(self.desk, client, amount, method=method, **about)

    def ledger(self):
        return [(each.client_id, each.amount, each.state) for each in book.entries(self.desk)]

    def letter(self, client):
        return printed(self.desk, self[client], "letter")

    def urgent(self, client):
        standing = self[client]
        return next_steps.next_step(summarize(self.desk, standing), standing.context.now).urgent

    def reported(self):
        return [(each.accepted, each.unanswered) for each in season_report.gather(self.desk).debits]


def held(batch):
    return {each.standing.filing.client_id: {one.code for one in each.findings} for each in batch.held}


def sheet(path, *rows):
    """For the command line: A's row, with other cells."""
    usual = {
        "Client ID": "A", "First name": "Ann", "Last name": "Invented", "SSN": SSNS["A"], "Street": "1 Sample St",
        "City": "Albany", "State": "NY", "ZIP": "12203", "Phone": "518-555-0101", "Total tax": "9000",
        "Total payments": "8000", "Amount paying": "500", "Routing number": "012345672",
        "Account number": "11112222", "Account type": "checking", "Debit date": "2027-04-15",
        "PIN method": "practitioner", "PIN": "13579", "Authorization signed": "2027-04-06",
    }  # fmt: skip
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(usual | rows[0]))
        writer.writeheader()
        writer.writerows(usual | each for each in rows)
    return path
