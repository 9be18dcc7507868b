"""Importing sheets and transmission files, and what follows from it."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from etdgui.cli.invocation import (
    EXISTING_FILE,
    Invocation,
    edition_options,
    emit,
    examples,
    json_option,
    say,
    show_findings,
)

if TYPE_CHECKING:
    from etdgui.actions.importing.entries import Plan

_dry_run_option = click.option("--dry-run", is_flag=True, help="Show what would happen, and store nothing.")


def _report(plan: "Plan", import_id: str, dry_run: bool, as_json: bool) -> int:
    changed = [outcome for outcome in plan.outcomes if outcome.result == "updated"]
    if as_json:
        changes = [
            {
                "row": each.entry.row,
                "client_id": each.client_id,
                "field": name,
                "before": before,
                "after": after,
            }
            for each in changed
            for name, _, before, after in each.changes
        ]
        findings = [finding.as_json() for finding in plan.findings]
        more = {"changes": changes, "import_id": import_id or None}
        emit({"rows": len(plan.outcomes), **plan.counts, "findings": findings, **more})
    else:
        for outcome in changed:
            for _, label, before, after in outcome.changes:
                say(f"  {outcome.client_id}: {label} from {before} to {after}")
        show_findings(plan.findings)
    say(f"{plan.account}.{' Nothing was stored: this was a dry run.' * dry_run}")
    if not dry_run and any(outcome.waits for outcome in plan.outcomes):
        say("Skipped taxpayers wait to be resolved: see `etd skipped`.")
    return int(plan.needs_person)


def _pairs(texts: tuple[str, ...]) -> dict[str, str]:
    if any("=" not in text for text in texts):
        raise click.UsageError("Write --map like 'Soc Sec=SSN', or 'Notes=' to leave a column out.")
    return {header.strip(): target for header, _, target in (text.rpartition("=") for text in texts)}


@click.command(
    "import",
    epilog=examples(
        "etd import clients.xlsx --form 4868 --year 2026",
        "etd import clients.csv --form 4868 --year 2026 --map 'Liability=Total tax' --dry-run",
    ),
)
@click.argument("file", type=EXISTING_FILE)
@edition_options(required=False)
@click.option(
    "--sheet", "worksheet", default="", metavar="NAME", help="The worksheet, where there are several."
)
@click.option(
    "--map",
    "pairs",
    multiple=True,
    metavar="HEADER=COLUMN",
    help="What a header (or a column's letter) means, as a template names it. It is remembered.",
)
@_dry_run_option
@json_option
@click.pass_obj
def import_(
    run: Invocation,
    file: Path,
    form: str | None,
    year: int | None,
    worksheet: str,
    pairs: tuple[str, ...],
    dry_run: bool,
    as_json: bool,
) -> int:
    """Make or update one filing per row of a sheet, or per form in a transmission file."""
    from etdgui.actions.codecs import read_file
    from etdgui.actions.importing import columns, planning, sources, storing

    given, data = _pairs(pairs), read_file(file)
    desk = run.desk()
    batches = sources.transmitted(desk, data)
    headers: list[str] = []
    mapping: list[str] = []
    if batches is None:
        if form is None or year is None:
            raise click.UsageError(
                f"{file.name} is no transmission file. For a sheet, give --form and --year."
            )
        batch, headers, mapping = sources.sheet_batch(
            desk, desk.catalog.edition(form, year), data, worksheet, given
        )
        batches = [batch]
    plan = planning.plan(desk, file.name, batches)
    import_id = "" if dry_run else storing.store(desk, plan)
    if given and headers and not dry_run:
        columns.remember(desk, batches[0].edition, headers, mapping)
    return _report(plan, import_id, dry_run, as_json)


COMMANDS = [import_]
