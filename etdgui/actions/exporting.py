"""Putting ready filings into transmission files: never twice, never half."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from etdgui.actions import delivery, filings
from etdgui.actions.codecs import writer_for
from etdgui.actions.codecs.base import Numbers, Packed, Writer
from etdgui.actions.delivery import Export, Missing
from etdgui.actions.desk import Desk
from etdgui.actions.files import make_folder, write_new
from etdgui.actions.receipts import receipt
from etdgui.actions.standing import Standing, store_all
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError, Unreadable
from etdgui.model.fields import Values
from etdgui.model.filing import LOCKED, Attempt, new_id
from etdgui.model.findings import Finding, error
from etdgui.store import Blob, Transaction

RETIRED = "This edition is retired: no agency takes its files today."


@dataclass
class Held:
    standing: Standing
    findings: list[Finding]


@dataclass
class Batch:
    """What an export takes and leaves. `export` fills in the files."""

    taken: list[Standing] = field(default_factory=list)
    held: list[Held] = field(default_factory=list)
    passed_over: list[tuple[Standing, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # the transmission files
    companions: list[Path] = field(default_factory=list)
    recovered: int = 0  # filings in the files of an earlier export that this one finished
    next_step: str = ""
    enclosures: list[Callable[[], Packed]] = field(default_factory=list)

    @property
    def debits(self) -> dict[date, int]:
        """The total to be drawn on each day, estimated tax included."""
        totals: Counter[date] = Counter()
        for standing in self.taken:
            values = standing.values
            if values["debit_amount"] and values["debit_date"]:
                totals[values["debit_date"]] += int(values["debit_amount"])
            for day, amount in values["estimates"] or ():
                totals[day] += amount
        return dict(sorted(totals.items()))


def _options(writer: Writer, typed: Mapping[str, str]) -> Values:
    known = {option.name: option for option in writer.options}
    options = Values({name: text.strip() for name, text in typed.items() if text.strip()})
    for name, text in options.typed.items():
        if name not in known:
            raise EtdError(
                f"This format has no option {name!r}. Its options are: {', '.join(known) or 'none'}."
            )
        try:
            options[name] = known[name].kind.parse(text)
        except Unreadable as problem:
            raise EtdError(f"{known[name].label}: {problem}") from None
    for name, option in known.items():
        if option.required and name not in options:
            raise EtdError(f"{option.label} is needed for this file (--{name.replace('_', '-')}).")
    return options


def _writer(desk: Desk, editions: Sequence[Edition]) -> Writer:
    desk.require("export", *editions)
    if len({(edition.format, edition.year) for edition in editions}) != 1:
        raise EtdError("One export takes the forms of one format and tax year. Export the others separately.")
    return writer_for(editions[0])


def _sort(batch: Batch, standings: Sequence[Standing], ids: Sequence[str] | None) -> list[Standing]:
    """Pick the ready filings, and note why each of the others stays."""
    chosen = None if ids is None else set(ids)
    out = {
        (each.filing.form, each.key): each.filing.client_id
        for each in standings
        if each.status in LOCKED - {"not-needed"}
    }
    ready = []
    for standing in standings:
        if chosen is not None and standing.filing.id not in chosen:
            continue
        key = (standing.filing.form, standing.key)
        if standing.status in ("draft", "unsigned") or (
            standing.status == "ready" and standing.verdict.paper_only and standing.edition.is_extension
        ):
            batch.held.append(Held(standing, standing.findings))
        elif standing.status != "ready":
            if chosen is not None:
                batch.passed_over.append((standing, f"It is {standing.status}."))
        elif standing.key and key in out:
            tin = standing.edition.definition.key[0]
            message = f"{out[key]} is the same form for the same taxpayer. Delete one of the two, or correct the SSN."
            batch.held.append(
                Held(standing, [error(standing.edition.agency_code(tin, "duplicate", True), tin, message)])
            )
        else:
            out[key] = standing.filing.client_id
            ready.append(standing)
    return ready


def preview(
    desk: Desk,
    editions: Sequence[Edition],
    ids: Sequence[str] | None = None,
    options: Mapping[str, str] | None = None,
) -> Batch:
    """What an export would take and leave, judged by the clock now. It changes nothing."""
    writer = _writer(desk, editions)
    parsed = _options(writer, options or {})
    batch = Batch(next_step=writer.next_step)
    ready = _sort(
        batch, [each for edition in editions for each in filings.load(desk, edition.form, edition.year)], ids
    )
    admission = writer.admit(desk, ready, parsed)
    for standing in ready:
        if findings := admission.held.get(standing.filing.id):
            batch.held.append(Held(standing, findings))
        elif why := admission.passed_over.get(standing.filing.id):
            batch.passed_over.append((standing, why))
        elif standing.verdict.paper_only:
            batch.held.append(Held(standing, standing.findings))
        else:
            batch.taken.append(standing)
    batch.enclosures = admission.enclosures
    batch.notes = [RETIRED] * editions[0].retired + admission.notes
    if desk.damaged:
        batch.notes.append(
            f"{len(desk.damaged)} damaged filings could not be read. Restore them from a backup."
        )
    return batch


def _numbers(desk: Desk, transaction: Transaction) -> Numbers:
    def take(counter: str, count: int, limit: int, used_up: str) -> range:
        if counter.startswith("dcn/") and transaction.get("restored", desk.mode, datetime):
            raise EtdError(
                "This data was restored from a backup. Confirm the last DCN used: "
                "`etd dcn confirm DCN`, or Office > Confirm the last DCN."
            )
        numbers = transaction.take_numbers(f"{desk.mode}/{counter}", count, limit)
        if numbers is None:
            raise EtdError(used_up)
        return numbers

    return take


def _record(
    desk: Desk, transaction: Transaction, export: Export, taken: list[Standing], packed: list[Packed]
) -> None:
    waiting = {standing.filing.id: standing for standing in taken}
    blobs = []
    for file, pack in zip(export.files, packed, strict=True):
        for entry in pack.entries:
            standing = waiting.pop(entry.filing_id)
            signature = standing.filing.signature(desk.mode) if standing.verdict.signed else None
            debit = int(standing.values["debit_amount"] or 0)
            attempt = Attempt(
                new_id(),
                desk.mode,
                export.format,
                export.id,
                file.name,
                entry.reference,
                export.at,
                standing.sent_facts,
                entry.sequence,
                pack.transmission,
                signature.id if signature else "",
                debit,
                standing.values["debit_date"] if debit else None,
            )
            standing.filing.attempts.append(attempt)
            standing.status = "exported"
            blobs.append(Blob("sent", attempt.id, entry.content, entry.filing_id))
        if pack.entries:
            desk.log(transaction, "exported", file.filing_ids, f"{file.name}, {desk.mode} mode")
    assert not waiting, "a writer left an admitted filing out of its files"
    store_all(desk, transaction, taken)
    transaction.put_blobs(blobs)


def _commit(desk: Desk, writer: Writer, batch: Batch, folder: Path, options: Values) -> Export | None:
    """Take the numbers, write the temporary files and mark the filings; or do nothing if one has changed."""
    edition, written = batch.taken[0].edition, list[Path]()
    export = Export(new_id(), desk.mode, edition.format, desk.now(edition), str(folder), [])
    try:
        with desk.store.write() as transaction:
            judged = {standing.filing.id: standing.filing.version for standing in batch.taken}
            if transaction.versions(list(judged)) != judged:
                return None
            packed = writer.pack(desk, batch.taken, options, _numbers(desk, transaction), export.at)
            delivery.plan(transaction, export, packed, fixed_names=writer.fixed_names)
            _record(desk, transaction, export, batch.taken, packed)
            delivery.stage(transaction, export, packed, written)
    except EtdError:
        for path in written:
            path.unlink(missing_ok=True)
        raise
    return export


def _write_companion(batch: Batch, folder: Path, companion: Packed) -> None:
    try:
        batch.companions.append(write_new(folder / companion.name, companion.content))
    except EtdError as problem:
        batch.notes.append(f"The export is complete, but lacks {companion.name}. {problem}")


def export(
    desk: Desk,
    editions: Sequence[Edition],
    folder: Path,
    ids: Sequence[str] | None = None,
    options: Mapping[str, str] | None = None,
    missing: Missing = "ask",
) -> Batch:
    """Write the ready filings of some editions (or those among `ids`) to a folder, and mark them exported."""
    writer = _writer(desk, editions)
    parsed = _options(writer, options or {})
    folder = folder.resolve()
    done = delivery.finish(desk, folder, missing)
    recovered = sum(len(file.filing_ids) for each in done for file in each.files)
    while (batch := preview(desk, editions, ids, options)).taken:  # again only if another desk got in between
        make_folder(folder)
        if committed := _commit(desk, writer, batch, folder, parsed):
            done += delivery.finish(desk, folder, only=committed.id) or [committed]
            beside = committed.path(committed.files[0]).parent
            _write_companion(batch, beside, receipt(desk, done[-1], batch))
            break
    for enclosure in batch.enclosures:
        _write_companion(batch, folder, enclosure())
    for each in done:
        for file in each.files:
            if each.path(file).exists():
                (batch.files if file.filing_ids else batch.companions).append(each.path(file))
    batch.recovered = recovered
    if recovered:
        batch.notes.append(f"An export of {recovered} filings that had been cut short is now finished.")
    return batch
