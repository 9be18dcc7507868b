"""Putting ready filings into transmission files: never twice, never half."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from etdgui.actions.desk import Desk
from etdgui.actions.files import make_folder, write_new
from etdgui.actions.filings import overview
from etdgui.actions.office.office_backups import restored_from
from etdgui.actions.payments import holds
from etdgui.actions.sending import batches, committing, delivery
from etdgui.actions.sending.batches import Batch
from etdgui.actions.sending.delivery import Export, Missing
from etdgui.actions.sending.receipts import receipt
from etdgui.efile.registry import writer_for
from etdgui.efile.writing import DCN_COUNTER, Packed, Writer
from etdgui.model import remedies
from etdgui.model.edition import Edition
from etdgui.model.errors import Conflict, EtdError, Unreadable
from etdgui.model.fields import Values
from etdgui.model.filing import new_id
from etdgui.model.wording import counted
from etdgui.store import Transaction

__all__ = ["Batch", "export", "finish", "preview"]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _options(writer: Writer, typed: Mapping[str, str]) -> Values:
    known = {option.name: option for option in writer.options}
    options = Values({name: text.strip() for name, text in typed.items() if text.strip()}, known)
    for name, text in options.typed.items():
        if name not in known:
            raise EtdError(
                f"{_flag(name)} does not apply to this form's file. Leave it out. "
                f"The file's options are: {', '.join(known) or 'none'}."
            )
        try:
            options[name] = known[name].kind.parse(text)
        except Unreadable as problem:
            raise EtdError(f"{known[name].label}: {problem}") from None
    for name, option in known.items():
        if option.required and name not in options:
            raise EtdError(f"{option.label} is needed for this file ({_flag(name)}).")
    return options


def _writer(desk: Desk, editions: Sequence[Edition]) -> Writer:
    desk.require("export", *editions)
    if len({(edition.format, edition.year) for edition in editions}) != 1:
        raise EtdError(
            "A file can hold the forms of only one format and tax year. Create another for the rest."
        )
    return writer_for(editions[0])


def preview(
    desk: Desk,
    editions: Sequence[Edition],
    ids: Sequence[str] | None = None,
    options: Mapping[str, str] | None = None,
    *,
    despite_debit: str | None = None,
) -> Batch:
    """What an export would include and leave out right now. It changes nothing."""
    writer = _writer(desk, editions)
    parsed = _options(writer, options or {})
    batch, reason = Batch(), holds.checked_reason(desk, despite_debit)
    for part in batches.parts(desk, writer, editions, ids):
        batch.add(batches.judge(desk, writer, editions, part, ids, parsed, reason))
    return batch


@dataclass
class _Numbers:
    desk: Desk
    transaction: Transaction

    def take(self, counter: str, count: int, limit: int, used_up: str) -> range:
        if counter.startswith(DCN_COUNTER) and restored_from(self.desk) is not None:
            raise EtdError(
                "This data was restored from a backup. Confirm the last DCN used.", remedies.CONFIRM_DCN
            )
        numbers = self.transaction.take_numbers(f"{self.desk.mode}/{counter}", count, limit)
        if numbers is None:
            raise EtdError(used_up)
        return numbers

    def used(self, references: Sequence[str]) -> set[str]:
        filings = self.transaction.by_reference(references)
        known = {each.reference for filing in filings for each in filing.whole().submissions}
        return known.intersection(references)


def _commit(
    desk: Desk, writer: Writer, batch: Batch, folder: Path, options: Values, reason: str, revision: int
) -> Export | None:
    """Take the numbers, write the temporary files and mark the filings; or do nothing if one has changed."""
    editions = list(dict.fromkeys(standing.edition for standing in batch.taken))
    job = batches.job_for(desk, writer, editions, options)
    export = Export(new_id(), desk.mode, job.edition.format, job.now, str(folder), [])

    def fill(transaction: Transaction) -> list[Packed]:
        packed = writer.pack(job, batches.for_writer(desk, batch.taken), _Numbers(desk, transaction))
        delivery.plan(transaction, export, packed, fixed_names=writer.fixed_names)
        committing.record(desk, transaction, export, batch, packed, reason, "file")
        paper = receipt(desk, export, batch)
        paper.name = PurePosixPath(export.files[0].name).with_name(paper.name).as_posix()
        delivery.plan(transaction, export, [paper], fixed_names=False)
        return [*packed, paper]

    return export if committing.commit(desk, export, batch, reason, revision, fill) else None


def finish(desk: Desk, folder: Path, missing: Missing = "ask") -> Batch:
    """Finish an export that was cut short, and start no new one."""
    desk.require("export")
    batch = Batch()
    with desk.store.database.exporting():
        committing.add_recovered(batch, delivery.finish(desk, folder.resolve(), missing))
    committing.back_up(desk, batch)
    return batch


def export(
    desk: Desk,
    editions: Sequence[Edition],
    folder: Path,
    ids: Sequence[str] | None = None,
    options: Mapping[str, str] | None = None,
    missing: Missing = "ask",
    *,
    despite_debit: str | None = None,
    shown: Mapping[str, int] | None = None,
) -> Batch:
    """Write the ready filings of some editions (or those among `ids`) to a folder, and mark them exported.

    `despite_debit` is the reason for sending a debit although another payment stands. With `shown`, the
    `versions` of a preview, it writes exactly those filings as they were then, or raises `Conflict`.
    """
    writer = _writer(desk, editions)
    parsed, reason = _options(writer, options or {}), holds.checked_reason(desk, despite_debit)
    folder, batch = folder.resolve(), Batch()

    def judge(part: Sequence[str]) -> Batch:
        judged = batches.judge(desk, writer, editions, part, ids, parsed, reason)
        if shown is not None and judged.versions != {id: shown[id] for id in part if id in shown}:
            raise Conflict(committing.NOT_AS_SHOWN)
        return judged

    def export_part(part: Sequence[str], first: bool) -> None:
        revision = overview.revision(desk)
        judged, committed = judge(part), None
        if first:  # only now, so that a writer's refusal changes nothing
            committing.finish_earlier(desk, folder, missing, batch)
        while judged.taken and not committed:
            make_folder(folder)
            delivery.announce(desk, folder)
            if not (committed := _commit(desk, writer, judged, folder, parsed, reason, revision)):
                revision = overview.revision(desk)  # someone changed something meanwhile
                judged = judge(part)
        batch.add(judged)
        if committed:
            committing.complete(desk, committed, batch)
        if judged.unfinished:
            raise KeyboardInterrupt

    try:
        with desk.store.database.exporting():
            parts = batches.parts(desk, writer, editions, ids)
            if shown and shown.keys() - {id for part in parts for id in part}:
                raise Conflict(committing.NOT_AS_SHOWN)
            for number, part in enumerate(parts):
                if not batch.unfinished:
                    export_part(part, first=number == 0)
    except (EtdError, KeyboardInterrupt) as problem:
        if not batch.count:
            raise
        committing.note_stop(
            batch, f"Creating the files stopped after {counted(batch.count, 'filing')}.", problem
        )
    for enclosure in batch.enclosures:
        companion = enclosure()
        try:
            batch.companions.append(write_new(folder / companion.name, companion.content))
        except EtdError as problem:
            batch.notes.append(f"The files are complete, but {companion.name} is missing. {problem}")
    committing.back_up(desk, batch)
    return batch
