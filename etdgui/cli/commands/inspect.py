"""Judging and showing a file of any format."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from etdgui.cli.invocation import EXISTING_FILE, Invocation, emit, examples, json_option, progress_bars, say

if TYPE_CHECKING:
    from etdgui.actions.codecs.base import Report
    from etdgui.actions.inspecting import Record

LISTED = 500  # findings on a terminal; --json has them all


def _tell(report: "Report") -> None:
    from etdgui.actions.inspecting import consequence, printable, verdict

    for finding in report.findings[:LISTED]:
        place = [
            f"record {finding.record}" if finding.record else "",
            finding.field,
            consequence(finding).lower(),
        ]
        where = f" ({', '.join(filter(None, place))})" if any(place) else ""
        say(printable(f"  {finding.severity} {finding.code}{where}: {finding.message}"))
    if len(report.findings) > LISTED:
        say(f"  ... and {len(report.findings) - LISTED:,} more. --json lists them all.")
    for label, figure in report.totals.items():
        say(printable(f"{label}: {figure}"))
    for text in report.not_checked:
        say(printable(f"Not checked: {text}"))
    say(verdict(report))


@click.command(
    epilog=examples("etd check out/transmission.txt", "etd check out/batch.mime --schemas schemas.zip")
)
@click.argument("file", type=EXISTING_FILE)
@click.option(
    "--schemas",
    type=click.Path(exists=True, path_type=Path),
    metavar="PATH",
    help="MeF: the IRS's schemas, as a folder or ZIP.",
)
@json_option
@click.pass_obj
def check(run: Invocation, file: Path, schemas: Path | None, as_json: bool) -> int:
    """Judge a transmission file as its agency would."""
    from etdgui.actions.desk import parse_as_of
    from etdgui.actions.inspecting import check_file, check_options
    from etdgui.model.findings import has_errors

    with progress_bars() as progress:
        report = check_file(file, check_options(file.name, parse_as_of(run.as_of), schemas, progress))
    _tell(report)
    if as_json:
        emit(
            {
                "format": report.format,
                "documents": report.documents,
                "findings": [finding.as_json() for finding in report.findings],
                "not_checked": report.not_checked,
                "totals": report.totals,
            }
        )
    return int(has_errors(report.findings))


def _lines(record: "Record", blanks: bool) -> list[str]:
    from etdgui.actions.inspecting import position, printable

    cells = [cell for cell in record.fields if blanks or cell.value.strip()]
    numbers = max((len(cell.number) for cell in cells), default=0)
    names = min(max((len(cell.name) for cell in cells), default=0), 48)
    lines = [f"Record {record.number}: {', '.join(filter(None, (record.group, record.label)))}"]
    for cell in cells:
        meaning = f"  ({cell.meaning})" if cell.meaning else ""
        lines.append(
            f"  {cell.number:{numbers}}  {cell.name:{names}}  {position(cell, record):>9}  {cell.value.rstrip()}{meaning}"
        )
    return [printable(line) for line in lines]


@click.command(epilog=examples("etd show out/transmission.txt"))
@click.argument("file", type=EXISTING_FILE)
@click.option("--reveal", is_flag=True, help="Show TINs, PINs and accounts in full.")
@click.option("--blanks", is_flag=True, help="Also list the fields that are blank. --json always does.")
@json_option
def show(file: Path, reveal: bool, blanks: bool, as_json: bool) -> None:
    """Print a transmission or acknowledgement file field by field."""
    from etdgui.actions.inspecting import Inspection

    inspection = Inspection.open(file)
    inspection.reveal = reveal
    if not as_json:
        for record in inspection.records():
            click.echo("\n".join(_lines(record, blanks)))
        return
    parts = list(inspection.parts())  # a file that cannot be read to its end must print no half of a value
    click.echo(f'{{"format": {json.dumps(inspection.format)}, "records": [', nl=False)
    for index, part in enumerate(parts):
        click.echo(", " * bool(index) + json.dumps(inspection.record(part).as_json()), nl=False)
    click.echo("]}")


COMMANDS = [check, show]
