"""Working out what each row would become. It reads the store and changes nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from etdgui.actions.desk import Desk
from etdgui.actions.estimating import worksheets
from etdgui.actions.filings import editing, signing_from_rows
from etdgui.actions.filings.standing import TOGETHER, Standing, assess, assess_all, storable, summarize
from etdgui.actions.importing import merging
from etdgui.actions.importing.client_cells import add_note
from etdgui.actions.importing.entries import (
    RETURN_FILED,
    Change,
    EditionRows,
    ImportRow,
    Plan,
    PlannedRow,
    Result,
)
from etdgui.actions.importing.header_words import OF_CLIENT
from etdgui.actions.importing.matching import Identity, Register, identify
from etdgui.model.clients.fields import BANK, client_fields
from etdgui.model.doubts import add_doubt, drop_doubts
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.filing import LOCKED, Filing, Mark
from etdgui.model.findings import Finding, error, warning
from etdgui.model.judging import judge
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import tracked

if TYPE_CHECKING:
    from etdgui.store import Transaction

_TIN_IN_ID = "The client ID looks like a TIN and would appear in file names, so the filing gets another ID."
_ALSO_SPOUSE = "This taxpayer is also the spouse on another filing. Delete one of the two, or confirm this."
_NAMESAKE = (
    "Another filing has this name and street, and another TIN. "
    "If the TIN was corrected, delete the wrong filing. If they are two people, confirm this."
)


def unresolved(source: str) -> str:
    """The first words of the doubt that a skipped row of `source` puts on a filing."""
    return f"A row of {source} is not resolved"


def _place(entry: ImportRow) -> str:
    return entry.place or "an earlier entry"


class _Planner:
    def __init__(self, desk: Desk, source: str, batch: EditionRows, stored: Sequence[Filing]) -> None:
        self.source, self.tin_field = source, batch.edition.definition.key[0]
        self.desk, self.batch, self.edition = desk, batch, batch.edition
        self.context = desk.context(batch.edition)
        entries = tracked(batch.entries, "Matching rows", desk.progress, every=500)
        self.identities = [identify(self.context, entry.values) for entry in entries]
        known = tracked(stored, "Matching filings", desk.progress, every=500)
        self.register = Register(self.context, known, self.identities)
        self.latest: dict[str, Filing] = {}  # by ID: as its row leaves it
        self.held: dict[str, Filing] = {}  # by ID: those that another row casts doubt on
        self.reasons: dict[str, list[str]] = defaultdict(list)

    def outcome(self, entry: ImportRow, identity: Identity) -> PlannedRow:
        findings = list(entry.findings)
        looks_like_tin = merging.could_be_ssn(entry.client_id) and not self.register.has_client(
            entry.client_id
        )
        if looks_like_tin or merging.holds_tin(self.edition, entry):
            entry = replace(entry, client_id="")
            findings.append(warning("tin-in-client-id", "client_id", _TIN_IN_ID))
        if entry.refusal:
            return self._skipped(entry, identity, entry.refusal, waits=entry.refusal.is_error)
        filing, refusal, rival = self.register.find(entry.client_id, identity)
        if refusal:
            outcome = self._skipped(entry, identity, refusal)
            if rival:
                self._hold_for(outcome, rival, "it has this client ID and another TIN")
            return outcome
        entry = self._without_bank_on_file(entry, filing)
        if filing is None:
            outcome = self._created(entry, findings)
            assert outcome.filing is not None
            if not entry.client_id and (namesakes := self.register.namesakes(outcome.filing, identity)):
                for each in (outcome.filing, *namesakes):
                    self.hold(each, _NAMESAKE)
        elif filing.id in self.register.taken:
            return self._duplicate(entry, identity, self.latest[filing.id])
        else:
            outcome = self._known(entry, identity, assess(self.desk, filing, self.context), findings)
        assert outcome.filing is not None
        outcome.identity = identity.key or identity.likeness
        self.register.taken[outcome.filing.id] = _place(entry)
        self.latest[outcome.filing.id] = outcome.filing
        if outcome.result in ("created", "updated"):
            self.register.add(outcome.filing, identity)
        return outcome

    def _without_bank_on_file(self, entry: ImportRow, filing: Filing | None) -> ImportRow:
        """Bank details that are only on file stay off the form, unless they correct a debit that it has."""
        if not entry.bank_on_file:
            return entry
        has_debit = filing is not None and not filing.values.keys().isdisjoint(BANK)
        if has_debit and "debit_date" not in entry.stated:
            return entry
        doubtful = entry.doubts.keys() & BANK
        entry = replace(
            entry, values=dict(entry.values), doubts=dict(entry.doubts), remarks=dict(entry.remarks)
        )
        entry.set_aside([name for name in BANK if name in entry.values])
        if doubtful:
            entry.client = dict(entry.client)
            add_note(entry, "The bank details on file may have lost digits in a spreadsheet.")
        return entry

    def hold(self, filing: Filing, why: str) -> None:
        self.held[filing.id] = filing
        self.reasons[filing.id].append(why)

    def _hold_for(self, skipped: PlannedRow, filing: Filing, how: str) -> None:
        skipped.holds = filing.id
        self.hold(filing, f"{unresolved(self.source)}: {how}. Use or dismiss that skipped row.")

    def hold_all(self, outcomes: list[PlannedRow]) -> list[PlannedRow]:
        """Put the doubts that rows cast on other filings. Return those filings that have no row."""
        places = {
            each.filing.id: n for n, each in enumerate(outcomes) if each.filing and each.result != "skipped"
        }
        others = []
        for id, reasons in self.reasons.items():
            own = outcomes[places[id]] if id in places else None
            before = own.filing if own and own.filing else self.held[id]
            was = assess(self.desk, before, self.context)
            if was.locked:
                continue
            filing = before.copy()
            for why in reasons[:3]:
                add_doubt(filing, self.tin_field, why)
            standing = assess(self.desk, filing, self.context)
            if own is None:
                own = PlannedRow(self.edition, ImportRow(), "updated", [])
                others.append(own)
            if own.result != "created":
                own.before = own.before or before
            own.findings = standing.findings + [each for each in own.findings if each not in was.findings]
            self._fill(own, standing)
            if own.before and replace(filing, ready_at=None) == replace(own.before, ready_at=None):
                own.result, own.is_written = "unchanged", False
        return others

    def _skipped(
        self,
        entry: ImportRow,
        identity: Identity,
        why: Finding,
        own: Filing | None = None,
        *,
        waits: bool = True,
    ) -> PlannedRow:
        name = judge(entry.values, self.context).outcome.taxpayer.name
        outcome = PlannedRow(self.edition, entry, "skipped", [why], name, identity.key or identity.likeness)
        outcome.filing, outcome.waits = own, waits
        if entry.client_only:
            outcome.client, outcome.name = entry.client, entry.client.get("entity_name", "")
            outcome.return_filed = self._is_filed(entry)
        outcome.changes = merging.differences(self.edition, own, entry) if own else []
        return outcome

    def _duplicate(self, entry: ImportRow, identity: Identity, filing: Filing) -> PlannedRow:
        labels = [change.label for change in merging.differences(self.edition, filing, entry)]
        how = f"This one differs in: {', '.join(labels)}. Decide which is right." if labels else "Delete one."
        message = f"Skipped: {self.register.taken[filing.id]} is for the same taxpayer. {how}"
        why = error("duplicate-row", self.edition.definition.key[0], message)
        outcome = self._skipped(entry, identity, why, filing, waits=bool(labels))
        if labels:
            values = ", ".join(
                f"{label} ({after} instead of {before})" for _, label, before, after in outcome.changes
            )
            self._hold_for(outcome, filing, f"it is for the same taxpayer, and differs in {values}")
        return outcome

    def _locked(
        self, entry: ImportRow, identity: Identity, standing: Standing, changes: list[Change]
    ) -> PlannedRow:
        state = standing.status if standing.status in LOCKED else "already out as real work"
        message = f"Skipped: {standing.filing.client_id} is {state}, so it is locked and an import cannot change it."
        fields, signing_fields = self.edition.fields, self.edition.signing_fields
        labels = [
            label for name, label, _, _ in changes if fields[name].signed and name not in signing_fields
        ]
        if labels:
            why = error("locked", "", f"{message} This row differs in: {', '.join(labels)}.")
        else:
            why = warning("locked", "", message)
        outcome = self._skipped(entry, identity, why, standing.filing, waits=bool(labels))
        outcome.client, outcome.return_filed = (
            self._client_updates(entry, standing.filing),
            self._is_filed(entry),
        )
        return outcome

    def _is_filed(self, entry: ImportRow) -> bool:
        """When a list says that the return is filed, it means the federal return."""
        return entry.return_filed and self.edition.is_extension and self.edition.agency.code == "IRS"

    @staticmethod
    def _client_updates(entry: ImportRow, filing: Filing) -> dict[str, str]:
        """What a row says about the client that the last import did not say."""
        return {
            name: text for name, text in entry.client.items() if filing.imported.get(OF_CLIENT + name) != text
        }

    def _take_client_updates(self, entry: ImportRow, filing: Filing) -> dict[str, str]:
        updates = self._client_updates(entry, filing)
        filing.imported |= {OF_CLIENT + name: text for name, text in updates.items()}
        if self._is_filed(entry):
            filing.marks.append(
                Mark(kind="not-needed", at=self.context.now, by=self.desk.actor, evidence=RETURN_FILED)
            )
        return updates

    def _created(self, entry: ImportRow, findings: list[Finding]) -> PlannedRow:
        """`check_new` judges it later. To save memory, the filing shares its entry's dictionaries."""
        filing = editing.blank(self.edition, client_id=entry.client_id)
        filing.values, filing.doubts, filing.remarks = entry.values, entry.doubts, entry.remarks
        if "" in entry.values.values():
            filing.values = {name: text for name, text in entry.values.items() if text}
        findings += worksheets.offer(self.edition, filing, entry.answers)
        if not self.batch.new_only:
            filing.imported = merging.cells_of(self.edition, entry)
        outcome = PlannedRow(self.edition, entry, "created", findings, filing=filing)
        outcome.client, outcome.return_filed = self._take_client_updates(entry, filing), self._is_filed(entry)
        return outcome

    def check_new(self, outcomes: Sequence[PlannedRow]) -> None:
        """Judge, sign and summarize the filings that rows created. Step by step is quicker than row by row."""
        judged = assess_all(self.desk, [each.filing for each in outcomes if each.filing], self.context)
        signed = list(map(self._signed, judged, [each.findings for each in outcomes]))
        for outcome, standing in zip(outcomes, signed, strict=True):
            outcome.findings[:0] = standing.findings
            self._fill(outcome, standing)

    def _known(
        self, entry: ImportRow, identity: Identity, old: Standing, findings: list[Finding]
    ) -> PlannedRow:
        if self.batch.new_only:
            return self._finished(entry, "unchanged", old, findings)
        edition, changes = self.edition, []
        for change in merging.differences(edition, old.filing, entry):
            if merging.is_stale(edition, old.filing, entry, change.field):
                findings.append(merging.kept_correction(change))
            else:
                changes.append(change)
        if old.locked:
            return self._locked(entry, identity, old, changes)
        filing = old.filing.copy()
        if identity.tin:  # if the source still has the skipped row, that row holds the filing again
            drop_doubts(filing, self.tin_field, unresolved(self.source))
        if changes:
            filing.outdated_authorization = signing_from_rows.outdated_by(
                old, (change.field for change in changes)
            )
        findings += merging.merge(edition, filing, entry, changes)
        findings += worksheets.offer(edition, filing, entry.answers)
        if entry.client_id not in ("", filing.client_id):
            changes.insert(0, Change("client_id", "Client ID", filing.client_id, entry.client_id))
            filing.client_id = entry.client_id
        changes += self._client_changes(entry, filing)
        merging.remember_cells(edition, filing, entry)
        updates = self._take_client_updates(entry, filing)
        is_current = filing == old.filing and (old.verdict.signed or not old.verdict.jurat)
        standing = old if is_current else self._signed(assess(self.desk, filing, self.context), findings)
        if filing == old.filing:
            return self._finished(entry, "unchanged", old, findings)
        only_remembers = not changes and replace(filing, imported=old.filing.imported) == old.filing
        outcome = self._finished(entry, "updated", standing, findings)
        outcome.result = "unchanged" if only_remembers else "updated"
        outcome.before, outcome.changes, outcome.client = old.filing, changes, updates
        outcome.voids = old.verdict.signed and not standing.verdict.signed
        return outcome

    def _client_changes(self, entry: ImportRow, filing: Filing) -> Iterator[Change]:
        for name, text in self._client_updates(entry, filing).items():
            field, before = client_fields()[name], filing.imported.get(OF_CLIENT + name, "")
            yield Change(
                name, field.column, merging.shown(field.kind, before), merging.shown(field.kind, text)
            )

    def _signed(self, standing: Standing, findings: list[Finding]) -> Standing:
        """Sign from the row's authorization, unless its PIN or date is in doubt or the tax is estimated."""
        doubts = standing.filing.doubts
        if worksheets.ESTIMATED not in doubts.values() and self.edition.signing_fields.isdisjoint(doubts):
            standing, reasons = signing_from_rows.sign_from_authorization(self.desk, standing)
            findings += reasons
        return standing

    def _finished(
        self, entry: ImportRow, result: Result, standing: Standing, findings: list[Finding]
    ) -> PlannedRow:
        outcome = PlannedRow(self.edition, entry, result, standing.findings + findings)
        outcome.return_filed = self._is_filed(entry)
        if result == "unchanged":
            outcome.filing, outcome.summary = standing.filing, summarize(self.desk, standing)
            outcome.name = outcome.summary.name
        else:
            self._fill(outcome, standing)
        return outcome

    def _fill(self, outcome: PlannedRow, standing: Standing) -> None:
        """Give the outcome the filing to be stored, and its summary."""
        outcome.filing, outcome.summary = storable(self.desk, standing)
        outcome.name, outcome.is_written = outcome.summary.name, True


def _note_couples(planner: _Planner, outcomes: Sequence[PlannedRow]) -> None:
    """A list of people, unlike a list of returns, has each couple twice: once under each spouse."""
    brought = [each for each in outcomes if each.summary and each.summary.tin]
    by_tin = {each.summary.tin: each for each in brought if each.summary}
    for outcome in brought:
        spouse = outcome.entry.values.get("spouse_ssn")
        other = spouse and by_tin.get("".join(filter(str.isdigit, spouse)))
        if other and other is not outcome:
            message = f"This taxpayer is also the spouse in {_place(outcome.entry)}. Keep only one of the two filings."
            other.findings.append(warning("also-spouse", "ssn", message))
            if other.filing and "created" in (outcome.result, other.result):
                planner.hold(other.filing, _ALSO_SPOUSE)


def _stored(desk: Desk, transaction: "Transaction", edition: Edition) -> list[Filing]:
    found: list[Filing] = []
    for ids in chunks(transaction.filing_ids(), "Reading the filings", desk.progress):
        found += transaction.filings(edition.form, edition.year, ids)
    return found


def plan(desk: Desk, source: str, batches: Sequence[EditionRows]) -> Plan:
    desk.require("import", *(batch.edition for batch in batches))
    with desk.store.read() as transaction:
        made = Plan(source, desk.mode, transaction.revision())
        stored = [_stored(desk, transaction, batch.edition) for batch in batches]
        if transaction.damaged:
            raise EtdError(
                f"Filing {transaction.damaged[0]} is damaged, so a row could duplicate it. Restore a backup first."
            )
    for batch, known in zip(batches, stored, strict=True):
        planner = _Planner(desk, source, batch, known)
        entries = tracked(batch.entries, "Checking rows", desk.progress)
        outcomes = list(map(planner.outcome, entries, planner.identities))
        created = [each for each in outcomes if each.result == "created"]
        for some in chunks(created, "Checking new filings", desk.progress, TOGETHER):
            planner.check_new(some)
        _note_couples(planner, outcomes)
        made.others += planner.hold_all(outcomes) if planner.held else []
        made.outcomes += outcomes
        made.notes += batch.findings
    return made
