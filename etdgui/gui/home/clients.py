"""Home's first view: one row for each client."""

from collections.abc import Sequence
from operator import attrgetter

from etdgui.actions.clients.roster import Roster, status_word
from etdgui.actions.filings import next_steps
from etdgui.gui.app.client_rows import ClientRow
from etdgui.gui.app.snapshot import Snapshot
from etdgui.gui.clients.wording import countdown, look
from etdgui.gui.home.table import TWINS, Column, Filter, HomeModel, TableCell, Tag
from etdgui.model.agency import IRS
from etdgui.model.clients.obligations import Obligation


def _evidence(obligation: Obligation) -> str:
    return (
        f"{obligation.agency}: {obligation.step.text if obligation.status == 'open' else obligation.evidence}"
    )


def _federal(row: ClientRow, practice: bool) -> TableCell:
    found = next((each for each in row.row.obligations if each.agency == IRS), None)
    if not row.row.client.active:
        return TableCell("Inactive", tone="muted")
    if found is None:
        return TableCell("No return", tone="muted", hint="This client has no federal return to extend.")
    text, tone = look(found, row.row.filings, practice)
    return TableCell(text, tags=[Tag(text, tone, found.status != "open")], hint=_evidence(found))


def _states(row: ClientRow, practice: bool) -> TableCell:
    """Those that are open come first, so that they never lack room."""
    states: Sequence[Obligation] = sorted(
        (each for each in row.row.obligations if each.agency != IRS), key=lambda each: each.status != "open"
    )
    if not states:
        return TableCell("None", tone="muted")
    tags = []
    for each in states:
        tone = look(each, row.row.filings, practice)[1]
        if each.status == "open":
            tags.append(Tag(f"{each.agency} open", "error" if tone == "error" else "warning"))
        else:
            tags.append(Tag(each.agency, tone, checked=True))
    text = ", ".join(f"{each.agency} {status_word(each.status, practice).lower()}" for each in states)
    return TableCell(text, tags=tags, hint="\n".join(map(_evidence, states)))


class ClientsModel(HomeModel[ClientRow]):
    columns = (
        Column("Client", 0, attrgetter("name")),
        Column("Federal", 16, attrgetter("federal")),
        Column("States", 17, attrgetter("states")),
        Column("Payment", 11, attrgetter("paying"), is_amount=True, shown_from=760),
        Column("Preparer", 12, attrgetter("preparer"), shown_from=900),
        Column("Next step", 0, attrgetter("urgency")),
        Column("Time", 17, attrgetter("due")),
    )
    preparer, next_step = 4, 5

    def all_rows(self, snapshot: Snapshot) -> list[ClientRow]:
        return snapshot.clients

    def fitting(self, rows: list[ClientRow], wanted: Filter) -> list[ClientRow]:
        """A caller may be in any list, so a search looks through all of them."""
        if wanted.search.strip() and self.snapshot.everyone:
            places = set(self.snapshot.everyone.places(wanted.search))
            return [row for row in rows if row.place in places]
        return [row for row in rows if wanted.view in row.views]

    def cells(self, row: ClientRow) -> list[TableCell]:
        everyone = self.snapshot.everyone
        assert everyone is not None
        step = self._next_step(row, everyone)
        tone = "error" if step.urgent else ""
        first = step.clock.partition(";")[0]
        # Alone, "6 hours late" would read as a missed deadline.
        briefly = (
            "client not told" if first.endswith(f"late{next_steps.TO_TELL}") else first.partition(" to ")[0]
        )
        return [
            TableCell(row.row.name or "No name yet", row.row.client.client_id),
            _federal(row, everyone.practice),
            _states(row, everyone.practice),
            TableCell(f"${row.paying:,}" if row.paying else ""),
            TableCell(row.preparer),
            TableCell(step.action, tone="" if row.row.status == "open" or row.filing else "muted"),
            TableCell(briefly, tone=tone or "muted", hint=step.clock),
        ]

    def _next_step(self, row: ClientRow, everyone: Roster) -> next_steps.NextStep:
        filing, lead = row.filing, row.lead
        if filing:
            step = next_steps.next_step(filing, self.snapshot.clocks[filing.form, filing.year])
            action = TWINS if filing.id in self.snapshot.twins else lead.step.text if lead else step.action
            if not lead or lead.agency != IRS:
                action = f"Form {everyone.season.forms[filing.form].number}: {action}"
            return step._replace(action=action)
        if lead is None:
            return next_steps.NextStep("", "", False)
        today = everyone.season.today
        return next_steps.NextStep(lead.step.text, countdown(lead.due, today), row.due <= today)
