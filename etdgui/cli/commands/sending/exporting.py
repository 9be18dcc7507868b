"""Writing transmission files."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from etdgui.cli.invocation import (
    ANY_PATH,
    Invocation,
    edition_options,
    emit,
    examples,
    json_option,
    say,
    say_practice,
    show_findings,
)

if TYPE_CHECKING:
    from etdgui.actions.desk import Desk
    from etdgui.actions.sending.batches import Batch
    from etdgui.actions.sending.delivery import Missing

missing_file_option = click.option(
    "--missing-file",
    type=click.Choice(["ask", "left", "write-again"]),
    default="ask",
    help="What became of the file of an export that was cut short.",
)


_REASONS = 3  # shown for each filing that is held back


def _show_receipt(batch: "Batch") -> None:
    for held in batch.held:
        say(f"Held back: {held.standing.filing.client_id} ({held.standing.status})")
        show_findings(held.findings[:_REASONS])
        if more := len(held.findings[_REASONS:]):
            say(f"  And {more} more. With `--json`, all are listed.")
    for standing, why in batch.passed_over:
        say(f"Not in the file: {standing.filing.client_id}. {why}")
    say(f"Exported {batch.count}, held back {len(batch.held)}.")
    if not (batch.count or batch.held or batch.passed_over or batch.files):
        say("No filing of this form and year is waiting to go out. To see each one's status, use `etd list`.")
    for day, total in batch.debits.items():
        say(f"Debits on {day}: ${total:,}")
    for path in (*batch.files, *batch.companions):
        say(f"Wrote {path}")
    for note in batch.notes:
        say(note)
    if batch.files:
        say(f"Nothing has been filed yet. {batch.next_step}")


def _as_json(batch: "Batch") -> dict[str, object]:
    return {
        "files": batch.files,
        "exported": batch.count,
        "held": [
            {
                "client_id": held.standing.filing.client_id,
                "findings": [each.as_json() for each in held.findings],
            }
            for held in batch.held
        ],
        "passed_over": [{"client_id": each.filing.client_id, "why": why} for each, why in batch.passed_over],
        "debits": {day.isoformat(): total for day, total in batch.debits.items()},
        "other_files": batch.companions,
        "notes": batch.notes,
    }


def show_batch(desk: "Desk", batch: "Batch", as_json: bool, more: dict[str, object] | None = None) -> int:
    """Report what was exported, and return the exit status. `more` is added to the JSON."""
    try:
        _show_receipt(batch)
        say_practice(desk)
        if as_json:
            emit(_as_json(batch) | (more or {}))
    except (OSError, KeyboardInterrupt):
        if not batch.count:
            raise
        with suppress(OSError):
            files = ", ".join(map(str, batch.files))
            say(f"The result could not be printed, but the export of {batch.count:,} filings stands: {files}")
        with suppress(OSError):  # or Python would try the rest again on leaving, and end with another status
            sys.stdout.close()
        return 1
    return int(bool(batch.held or batch.unfinished or desk.damaged))


@click.command(
    epilog=examples(
        "etd export --form 4868 --year 2026 --out out",
        "etd export --form w4 --year 1998 --quarter 2 --out out",
    )
)
@edition_options()
@click.option("--out", required=True, type=ANY_PATH, metavar="DIR", help="The folder for the files.")
@click.option("--client", "clients", multiple=True, metavar="ID", help="Only this client; may be repeated.")
@click.option("--also", multiple=True, metavar="F", help="Another form of that year for the same file.")
@click.option("--fixed", is_flag=True, help="ETD: fixed format instead of variable.")
@click.option("--zips", is_flag=True, help="MeF: the submission ZIPs alone, for a transmitter.")
@click.option("--quarter", metavar="N", help="W-4: the quarter to report.")
@click.option("--ebcdic", is_flag=True, help="W-4: EBCDIC instead of ASCII.")
@click.option("--block", metavar="N", help="W-4: records per block.")
@click.option("--option", "more", multiple=True, metavar="NAME=VALUE", help="Another option of the format.")
@missing_file_option
@click.option("--despite-debit", metavar="REASON", help="Send a debit even though another payment exists.")
@json_option
@click.pass_obj
def export(
    run: Invocation,
    /,
    form: str,
    year: int,
    out: Path,
    clients: tuple[str, ...],
    also: tuple[str, ...],
    more: tuple[str, ...],
    missing_file: "Missing",
    despite_debit: str | None,
    as_json: bool,
    **flags: str | bool | None,
) -> int:
    """Write the transmission files for the filings that are ready."""
    from etdgui.actions.filings import editing
    from etdgui.actions.sending import exporting

    desk = run.desk()
    editions = list(dict.fromkeys(desk.catalog.edition(each, year) for each in (form, *also)))
    options = {name: "yes" if value is True else value for name, value in flags.items() if value}
    options |= {
        name.replace("-", "_"): value or "yes" for name, _, value in (each.partition("=") for each in more)
    }
    if year != editions[0].year:  # an edition that serves several years
        options.setdefault("year", str(year))
    ids = editing.of_client(desk, editions[0], *clients) or None
    batch = exporting.export(desk, editions, out, ids, options, missing_file, despite_debit=despite_debit)
    return show_batch(desk, batch, as_json)
