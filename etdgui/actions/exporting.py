"""Putting ready filings into transmission files: never twice, never half."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path, PurePosixPath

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
from etdgui.store.database import Unreachable

RETIRED = "This edition is retired: no agency takes its files today."
_TO_FINISH = "Export into that folder again to finish it."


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
    unfinished: bool = False  # the filings are marked, and their files may not have their names yet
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
    edition, written, staged = batch.taken[0].edition, list[Path](), False
    export = Export(new_id(), desk.mode, edition.format, desk.now(edition), str(folder), [])
    try:
        with desk.store.write() as transaction:
            judged = {standing.filing.id: standing.filing.version for standing in batch.taken}
            if transaction.versions(list(judged)) != judged:
                return None
            packed = writer.pack(desk, batch.taken, options, _numbers(desk, transaction), export.at)
            delivery.plan(transaction, export, packed, fixed_names=writer.fixed_names)
            _record(desk, transaction, export, batch.taken, packed)
            paper = receipt(desk, export, batch)
            paper.name = PurePosixPath(export.files[0].name).with_name(paper.name).as_posix()
            delivery.plan(transaction, export, [paper], fixed_names=False)
            delivery.stage(transaction, export, [*packed, paper], written)
            staged = True
    except BaseException as problem:
        # A commit that was interrupted, or whose answer was lost, may stand. The next export finds out.
        if not staged or (isinstance(problem, EtdError) and not isinstance(problem, Unreachable)):
            for path in written:
                path.unlink(missing_ok=True)
        raise
    return export


def _complete(desk: Desk, export: Export, batch: Batch) -> Export:
    """Give a committed export's files their names. From here on, no error may say that nothing was changed."""
    try:
        return next(iter(delivery.finish(desk, Path(export.folder))), export)
    except EtdError as problem:
        cause = str(problem).replace(" Nothing was changed.", "")
        batch.notes.append(f"The export is recorded, but not finished. {cause} {_TO_FINISH}")
        batch.unfinished = True
        return export


def _list_files(batch: Batch, exports: Sequence[Export]) -> None:
    for each in exports:
        for file in each.files:
            if each.path(file).exists():
                (batch.files if file.filing_ids else batch.companions).append(each.path(file))


def _add_recovered(batch: Batch, exports: Sequence[Export]) -> None:
    _list_files(batch, exports)
    batch.recovered = sum(len(file.filing_ids) for each in exports for file in each.files)
    if batch.recovered:
        batch.notes.append(
            f"An export of {batch.recovered:,} filings that had been cut short is now finished."
        )


def finish(desk: Desk, folder: Path, missing: Missing = "ask") -> Batch:
    """Finish an export that was cut short, and start no new one."""
    desk.require("export")
    batch = Batch()
    with desk.store.database.exporting():
        _add_recovered(batch, delivery.finish(desk, folder.resolve(), missing))
    return batch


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
    folder, committed = folder.resolve(), None
    with desk.store.database.exporting():
        batch = preview(desk, editions, ids, options)  # first, so that a refusal changes nothing
        recovered = delivery.finish(desk, folder, missing)
        elsewhere = delivery.pending(desk)
        while batch.taken and not committed:
            make_folder(folder)
            if not (committed := _commit(desk, writer, batch, folder, parsed)):  # someone edited meanwhile
                batch = preview(desk, editions, ids, options)
        _add_recovered(batch, recovered)
        if committed:
            _list_files(batch, [_complete(desk, committed, batch)])
    for enclosure in batch.enclosures:
        companion = enclosure()
        try:
            batch.companions.append(write_new(folder / companion.name, companion.content))
        except EtdError as problem:
            batch.notes.append(f"The export is complete, but lacks {companion.name}. {problem}")
    for each in elsewhere:
        batch.notes.append(f"An earlier export into {each.folder} was cut short. {_TO_FINISH}")
    return batch
