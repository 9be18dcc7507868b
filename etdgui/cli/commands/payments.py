"""The ledger: listing it, recording a payment made elsewhere, and releasing debits after a restore."""

from datetime import date
from typing import TYPE_CHECKING

import click

from etdgui.cli.invocation import (
    Invocation,
    date_option,
    emit,
    examples,
    json_option,
    say,
    say_practice,
    show_table,
)

if TYPE_CHECKING:
    from etdgui.model.payment import Entry, Method, PaymentKind


def _as_json(entry: "Entry") -> dict[str, object]:
    return {
        "client_id": entry.client_id,
        "name": entry.name,
        "agency": entry.agency,
        "year": entry.year,
        "kind": entry.kind,
        "amount": entry.amount,
        "date": entry.date,
        "method": entry.method,
        "state": entry.state,
        "account": entry.account or None,
        "reference": entry.reference or None,
        "tax": entry.tax,
        "monthly": entry.monthly,
        "number": entry.number or None,
        "as_extension": entry.as_extension,
    }


def _row(entry: "Entry") -> list[str]:
    day = "monthly" if entry.monthly else str(entry.date or "")
    reference = f"No. {entry.number}: {entry.reference}" if entry.number else entry.reference
    what = (entry.client_id, entry.agency, str(entry.year), entry.kind, f"${entry.amount:,}")
    return [*what, day, entry.method, entry.state, entry.account, reference]


@click.group(epilog=examples("etd payments list --year 2026"))
def payments() -> None:
    """List each client's payments, and record those made elsewhere."""


@payments.command("list", epilog=examples("etd payments list --year 2026"))
@click.option("--year", type=int, metavar="Y", help="Only payments for this tax year.")
@json_option
@click.pass_obj
def list_(run: Invocation, year: int | None, as_json: bool) -> int:
    """List every payment, with the totals by date."""
    from etdgui.actions.office import auditing
    from etdgui.actions.payments import book
    from etdgui.model import ledger

    desk = run.desk()
    entries = book.entries(desk, year)
    if as_json:
        emit([_as_json(each) for each in entries])
    elif entries:
        headers = (
            "Client",
            "Agency",
            "Year",
            "Kind",
            "Amount",
            "Date",
            "Method",
            "Status",
            "Account",
            "Reference",
        )
        show_table(headers, [_row(each) for each in entries])
        click.echo()
        totals = [
            [
                str(each.day or "No date"),
                f"{each.payments:,}",
                *(f"${sum:,}" for sum in (*each[2:], each.total)),
            ]
            for each in ledger.totals_by_date(entries)
        ]
        show_table(("Date", "Payments", "Confirmed", "Possible", "Planned", "Total"), totals)
    else:
        say("No payments.")
    for first, second in ledger.paid_twice(entries):
        say(f"Warning: {book.paying_twice(desk, first, second)}")
    if desk.damaged:
        say(f"Damaged, and left out: {', '.join(auditing.damaged_names(desk))}. Restore them from a backup.")
    say_practice(desk)
    return int(bool(desk.damaged))


@payments.command(
    epilog=examples(
        "etd payments add A-103 1000 --agency IRS --year 2026 --method online --evidence 'Direct Pay 2204' --extension"
    )
)
@click.argument("client")
@click.argument("amount")
@click.option("--agency", required=True, metavar="A", help="IRS, or a state's two letters.")
@click.option("--year", required=True, type=int, metavar="Y", help="The tax year that it pays.")
@click.option(
    "--method",
    required=True,
    type=click.Choice(["debit", "check", "online", "other"], case_sensitive=False),
    help="How it was paid.",
)
@click.option("--evidence", required=True, metavar="TEXT", help="A confirmation or check number.")
@date_option()
@click.option(
    "--kind",
    type=click.Choice(["extension", "estimate", "installment"], case_sensitive=False),
    default="extension",
    help="What it pays; by default the year's own tax.",
)
@click.option(
    "--extension", "as_extension", is_flag=True, help="It was marked as an extension when it was paid."
)
@json_option
@click.pass_obj
def add(
    run: Invocation,
    client: str,
    amount: str,
    agency: str,
    year: int,
    method: "Method",
    evidence: str,
    day: date | None,
    kind: "PaymentKind",
    as_extension: bool,
    as_json: bool,
) -> None:
    """Record a payment that was made outside this program."""
    from etdgui.actions.payments import book, recording
    from etdgui.model.errors import Unreadable
    from etdgui.model.kinds import Dollars

    try:
        dollars = Dollars().parse(amount.strip())
    except Unreadable as problem:
        raise click.BadParameter(str(problem), param_hint="AMOUNT") from None
    desk = run.desk()
    entry, warnings = recording.add(
        desk,
        client,
        dollars,
        agency=agency,
        year=year,
        method=method,
        evidence=evidence,
        day=day,
        kind=kind,
        as_extension=as_extension,
    )
    say(f"Recorded for {entry.client_id} as number {entry.number}: {book.describe(entry)}.")
    for text in warnings:
        say(f"Warning: {text}")
    say_practice(desk)
    if as_json:
        emit(_as_json(entry) | {"warnings": warnings})


@payments.command("take-back", epilog=examples("etd payments take-back 1 --reason 'Wrong client'"))
@click.argument("number", type=int)
@click.option("--reason", required=True, metavar="TEXT", help="Why it no longer counts.")
@json_option
@click.pass_obj
def take_back(run: Invocation, number: int, reason: str, as_json: bool) -> None:
    """Void a recorded payment. Give the number that `etd payments list` shows."""
    from etdgui.actions.payments import book, recording

    entry = recording.take_back(run.desk(), number, reason)
    say(f"Taken back for {entry.client_id}: {book.describe(entry)}.")
    if as_json:
        emit(_as_json(entry))


@payments.command(epilog=examples("etd payments release --evidence 'Checked the transmitter log'"))
@click.option(
    "--evidence", required=True, metavar="TEXT", help="How you know what went out since the backup."
)
@json_option
@click.pass_obj
def release(run: Invocation, evidence: str, as_json: bool) -> None:
    """Confirm what went out since the backup, which releases the debits that a restore holds."""
    from etdgui.actions.payments import holds

    released = holds.release(run.desk(notices=False), evidence)
    say(
        "Debits can be exported again."
        if released
        else "No debits are on hold after a restore. Nothing changed."
    )
    if as_json:
        emit({"released": released})
