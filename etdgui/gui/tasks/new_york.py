"""Starting New York's extension from the federal one."""

from collections.abc import Sequence

from etdgui.actions import filings
from etdgui.actions.desk import Desk
from etdgui.gui.shell import Shell
from etdgui.gui.widgets import counted
from etdgui.model.errors import EtdError
from etdgui.model.filing import Summary


def start_it370(shell: Shell, selected: Sequence[Summary]) -> None:
    """For each Form 4868 of the selection that has none. For a single client it opens theirs, new or not."""
    federal = [each for each in selected if each.form == "4868"]
    if not federal:
        raise EtdError("Select the client's Form 4868. The IT-370 starts from it.")

    def work(desk: Desk) -> tuple[list[str], int]:
        existing, made = [], []
        for standing in filings.load(desk, ids=[each.id for each in federal]):
            edition = desk.catalog.edition("it370", standing.filing.year)
            others = filings.of_taxpayer(desk, standing.values["ssn"] or "")
            found = [each.id for each in others if (each.form, each.year) == (edition.form, edition.year)]
            existing += found[:1]
            made += [] if found else [filings.started_from(desk, standing.filing, edition)]
        if made:
            filings.save(desk, *made)
        return [each.id for each in made] + existing, len(made)

    def done(result: tuple[list[str], int]) -> None:
        ids, started = result
        if len(ids) == 1:
            shell.open_filing(ids[0])
        shell.say(
            f"Started {counted(started, 'New York extension')}; {len(ids) - started:,} existed already."
        )

    shell.run("Starting IT-370", work, done)
