"""What the benchmarks share: a figure, a stopwatch, and an office full of invented clients."""

import csv
import io
import time
from typing import NamedTuple

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import assess, store_all
from etdgui.actions.office.office_details import save_office
from etdgui.model.office import PRACTICE_OFFICE
from etdgui.store import Credentials, open_store

PASSPHRASE = "a phrase for the benchmarks"


class Figure(NamedTuple):
    work: str
    value: float
    unit: str = "s"  # "s", "ms", "MB", or a rate such as "pages/s"
    target: float | None = None  # the most, or for a rate the least; None where this size has none
    baseline: float | None = None  # in the same unit, from the same run
    baseline_name: str = ""
    scales: bool = False  # it should grow no faster than the number of filings


def timed(work):
    """The seconds that some work takes, by the wall clock."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def client(number, year):
    """A Form 4868 as typed. Every third is joint, and every fourth has a signed debit."""
    letters = "".join(chr(97 + number // 26**place % 26) for place in range(4))
    area, serial = 400 + number // 9999, 1 + number % 9999
    owed = 100 + number % 5000
    values = {
        "first_name": f"A{letters[::-1]}",
        "last_name": f"Inv{letters}",
        "ssn": f"{area}-00-{serial:04}",
    }
    values |= {
        "street": f"{1 + number % 900} Sample St",
        "city": "Rochester",
        "state": "NY",
        "zip": f"146{4 + number % 24:02}",
    }
    values |= {"total_tax": str(9000 + owed), "total_payments": "9000", "amount_paying": str(owed)}
    if number % 3 == 0:
        values |= {
            "spouse_first_name": "Sam",
            "spouse_last_name": values["last_name"],
            "spouse_ssn": f"{area + 100}-00-{serial:04}",
        }
    if number % 4 == 0:
        values |= {
            "routing_number": "012345672",
            "account_number": f"{number + 1:010}",
            "account_type": "checking",
        }
        values |= {
            "debit_date": f"{year + 1}-04-15",
            "phone": "585-555-0102",
            "pin_method": "practitioner",
            "pin": "13579",
        }
        values |= {"authorization_signed": f"{year + 1}-04-06"} | (
            {"spouse_pin": "24680"} if number % 3 == 0 else {}
        )
    return values


def sheet(edition, size):
    """The same clients as a CSV file's bytes."""
    names = list(client(0, edition.year))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["Client ID", *(edition.fields[name].column for name in names)])
    for number in range(size):
        values = client(number, edition.year)
        writer.writerow([f"B-{number}", *(values.get(name, "") for name in names)])
    return text.getvalue().encode()


def office(folder, size=0, year=2026):
    """A desk on a real data folder, with that many Forms 4868, all ready."""
    desk = Desk(open_store(folder, Credentials(PASSPHRASE)))
    save_office(desk, PRACTICE_OFFICE)
    edition = desk.catalog.edition("4868", year)
    context = desk.context(edition)
    for start in range(0, size, 2000):
        made = (
            editing.blank(edition, client(n, year), f"B-{n}") for n in range(start, min(size, start + 2000))
        )
        standings = [
            signing_from_rows.sign_from_authorization(desk, assess(desk, each, context))[0] for each in made
        ]
        assert all(each.status == "ready" for each in standings)
        with desk.store.write() as transaction:
            store_all(desk, transaction, standings)
    return desk
