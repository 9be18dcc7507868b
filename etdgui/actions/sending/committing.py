"""What an export and a handoff share: recording what leaves in one transaction, and then finishing its files."""

from collections.abc import Callable, Sequence
from itertools import repeat
from pathlib import Path

from etdgui.actions.desk import Desk
from etdgui.actions.filings import overview
from etdgui.actions.filings.standing import store_all
from etdgui.actions.office.office_backups import back_up_after_export
from etdgui.actions.payments import holds
from etdgui.actions.sending import copies, delivery
from etdgui.actions.sending.batches import Batch
from etdgui.actions.sending.delivery import Export, Missing
from etdgui.efile.masking import for_the_log
from etdgui.efile.writing import Packed
from etdgui.model.errors import EtdError
from etdgui.model.office import mode_name
from etdgui.model.runtime import files
from etdgui.model.runtime.chunking import chunks
from etdgui.model.status import status_of
from etdgui.model.submission import Channel
from etdgui.model.wording import counted
from etdgui.store import Blob, Transaction
from etdgui.store.database import Unreachable

NOT_AS_SHOWN = "The filings were edited after they were shown. Nothing was changed. Review them again."
_TO_FINISH = "To finish, create the files in that folder again."


def record(
    desk: Desk,
    transaction: Transaction,
    export: Export,
    batch: Batch,
    packed: list[Packed],
    reason: str,
    channel: Channel,
) -> None:
    taken, seconds = batch.taken, set(batch.second_debits)
    waiting = {standing.filing.id: standing for standing in taken}
    blobs, details = [], list[tuple[str, str]]()
    for file, pack in zip(export.files, packed, strict=True):
        for entry in pack.filings:
            standing = waiting.pop(entry.filing_id)
            submission = standing.new_submission(channel)
            submission.at, submission.format, submission.export_id = export.at, export.format, export.id
            submission.file_name, submission.transmission = file.name, pack.transmission
            submission.reference, submission.sequence = entry.reference, entry.sequence
            submission.despite_debit = reason if entry.filing_id in seconds else ""
            standing.filing.submissions.append(submission)
            standing.status = status_of(standing.filing, standing.verdict)
            blobs.append(Blob(copies.SENT, submission.id, entry.content, entry.filing_id))
        details += zip(file.filing_ids, repeat(f"{file.name}, {mode_name(desk.mode)}"))
    assert not waiting, "a writer left an admitted filing out of its files"
    desk.log_each(transaction, "exported", details)
    if seconds:
        desk.log(transaction, "second debit sent", batch.second_debits, for_the_log(reason))
    store_all(desk, transaction, taken)
    for some in chunks(blobs, "Keeping copies", desk.progress):
        transaction.put_blobs(some)


def commit(
    desk: Desk,
    export: Export,
    batch: Batch,
    reason: str,
    revision: int,
    fill: Callable[[Transaction], Sequence[Packed]],
    *,
    for_handoff: bool = False,
) -> bool:
    """Mark the filings and write the temporary files; or do nothing, and return False, if one has changed.

    `fill` plans and records the files, and returns them. `revision` is the store's from before the batch was
    judged: another desk may have recorded a payment, or applied an answer, since then.
    """
    written, staged = list[Path](), False
    try:
        with desk.store.write() as transaction:
            if overview.revision(desk) != revision and (
                transaction.versions(batch.ids) != batch.versions
                or holds.check(desk, batch.taken, reason, for_handoff=for_handoff).held
            ):
                return False
            delivery.stage(transaction, export, fill(transaction), written)
            staged = True
    except BaseException as problem:
        # A commit that was interrupted, or whose answer was lost, may stand. The next export finds out.
        if not staged or (isinstance(problem, EtdError) and not isinstance(problem, Unreachable)):
            for path in written:
                files.remove(path)
        if isinstance(problem, KeyboardInterrupt) and any(
            each.id == export.id for each in delivery.pending(desk)
        ):
            batch.unfinished = True
            return True
        raise
    return True


def note_stop(batch: Batch, how_far: str, problem: EtdError | KeyboardInterrupt) -> None:
    """Once something is recorded, no error may say that nothing was changed."""
    cause = str(problem).replace(" Nothing was changed.", "") or "It was interrupted."
    batch.notes.append(f"{how_far} {cause} {_TO_FINISH}")
    batch.unfinished = True


def complete(desk: Desk, export: Export, batch: Batch) -> None:
    """Give a committed export's files their names, and list them in the batch."""
    try:
        export = next(iter(delivery.finish(desk, Path(export.folder))), export)
    except (EtdError, KeyboardInterrupt) as problem:
        note_stop(batch, "The files are recorded, but not finished.", problem)
    _list_files(batch, [export])


def back_up(desk: Desk, batch: Batch) -> None:
    """Make a backup if anything went out. Call this after the export lock is released."""
    if batch.count:
        batch.notes += back_up_after_export(desk)


def _list_files(batch: Batch, exports: Sequence[Export]) -> None:
    for each in exports:
        batch.format = each.format
        for file in each.files:
            if each.path(file).exists():
                (batch.files if file.filing_ids else batch.companions).append(each.path(file))


def add_recovered(batch: Batch, exports: Sequence[Export]) -> None:
    _list_files(batch, exports)
    batch.recovered = sum(len(file.filing_ids) for each in exports for file in each.files)
    if batch.recovered:
        batch.notes.append(
            f"Creating the files of {counted(batch.recovered, 'filing')} had been cut short, and is now finished."
        )


def finish_earlier(desk: Desk, folder: Path, missing: Missing, batch: Batch) -> None:
    """Finish what was cut short in this folder, and name what waits in another."""
    add_recovered(batch, delivery.finish(desk, folder, missing))
    for each in delivery.pending(desk):
        batch.notes.append(f"Creating the files in {each.folder} was cut short earlier. {_TO_FINISH}")
