"""Backups, and what must be confirmed after a restore."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

from etdgui.actions.desk import Desk
from etdgui.efile.writing import transmission_counters
from etdgui.model.errors import EtdError
from etdgui.model.kinds.dates import long_date
from etdgui.model.office import mode_name
from etdgui.store import Credentials, Store, Transaction, archive, backups, resealing, upkeep, users
from etdgui.store.database import DATABASE_FILE, SERVER_FILE

REMIND_AFTER_DAYS = 7
_ELSEWHERE = "backed-up-elsewhere"  # a document: the day of the latest backup onto another disk


def _on_another_disk(target: Path, folder: Path) -> bool:
    return target.stat().st_dev != folder.stat().st_dev


def reminder(desk: Desk) -> str:
    """For real work that would be lost with this computer's disk."""
    if not (desk.store.folder and desk.mode == "production" and desk.may("administer")):
        return ""
    with desk.store.read() as transaction:
        last = transaction.sound(_ELSEWHERE, date).get("")
    if last is None:
        return "Your work has no backup on another disk. Back up onto a USB drive or a network folder."
    if (date.today() - last).days >= REMIND_AFTER_DAYS:
        return f"The last backup on another disk is from {long_date(last)}. Make a new one."
    return ""


def back_up(desk: Desk, target: Path) -> str:
    """Returns what to tell the user."""
    desk.require("administer")
    backups.write(desk.store, target)
    with desk.store.write() as transaction:
        desk.log(transaction, "backed up")
        if desk.store.folder and _on_another_disk(target, desk.store.folder):
            transaction.put(_ELSEWHERE, "", date.today())
    secret = (
        "your current passphrase or the recovery code" if users.can_ask(desk.store) else "the recovery code"
    )
    return f"Wrote the backup {target}. Keep it away from this computer. To restore it, you need {secret}."


def restore(source: Path, folder: Path, credentials: Credentials) -> Store:
    """Whoever can open a backup may restore it: it makes a new data folder, and changes none."""
    return backups.restore(source, folder, credentials)


def restore_in_place(source: Path, folder: Path, credentials: Credentials, desk: Desk | None = None) -> Store:
    """Restore over an open office, which is closed, or over one that no longer opens. Its data is set aside."""
    if desk:
        desk.require("administer")
    if (folder / SERVER_FILE).exists():
        raise EtdError(
            "This office is on a server. Restore into an empty data folder, then move that to a new database."
        )

    def make_way() -> None:
        if desk:
            desk.store.database.close()
            if (folder / f"{DATABASE_FILE}-wal").exists():  # SQLite removes it with the last connection
                raise EtdError("The office is busy, or open in another window. Close that, and try again.")
            desk.store.close()
        backups.set_aside(folder)

    return backups.restore(source, folder, credentials, make_way)


def back_up_daily(desk: Desk) -> str:
    """The first opening of each day makes one. A failure stops no work, and is returned as a warning."""
    problems = []
    try:
        problems += resealing.reseal_backups(desk.store)
        if backups.write_daily(desk.store, date.today()):
            with suppress(EtdError):  # it stays due
                upkeep.erase_if_due(desk.store)
    except EtdError as problem:
        problems.append(f"Today's automatic backup was not made. {problem}")
    return " ".join(problems)


def back_up_after_export(desk: Desk) -> list[str]:
    """So that a restore knows what went out. A failure is returned as a warning: the export stands."""
    try:
        backups.write_after_export(desk.store)
    except EtdError as problem:
        return [f"The files are complete, but the backup that follows them was not made. {problem}"]
    return []


def restored_from(desk: Desk) -> datetime | None:
    """The time of the backup that was restored, until someone has confirmed the last DCN in this mode."""
    with desk.store.read() as transaction:
        made = transaction.get(backups.RESTORED, desk.mode, datetime)
    return made and made.astimezone(desk.office.zone)


def made_at(backup: Path, desk: Desk | None) -> datetime:
    """In the time zone of the open office, or else of this computer. It needs no key."""
    with archive.reading(backup) as reader:
        return reader.header.made.astimezone(desk.office.zone if desk else None)


def about_dcns(desk: Desk) -> str:
    """Empty unless the last DCN waits to be confirmed."""
    made = restored_from(desk)
    if made is None:
        return ""
    return (
        f"This office was restored from a backup of {long_date(made.date())}, {made:%H:%M}. The retired ETD and "
        "New York files give each form a number, its DCN. No DCN is issued until someone confirms the last one used."
    )


def dcn_warning(desk: Desk) -> str:
    """The same, but only for an office that has filings in those formats."""
    if not (text := about_dcns(desk)):
        return ""
    with desk.store.read() as transaction:
        in_use = transaction.editions_in_use()
    return text if any(desk.catalog.edition(*each).format in ("etd", "nys") for each in in_use) else ""


def _counter_of(desk: Desk, typed: str) -> tuple[str, int]:
    """A DCN is 00, the EFIN, five digits that count from zero, and the year's last digit."""
    dcn = re.sub(r"[\s-]", "", typed)
    if not re.fullmatch("00[0-9]{12}", dcn):
        raise EtdError(
            "A DCN has 14 digits and begins with 00. Copy it from the last file, receipt or acknowledgment."
        )
    if dcn[2:8] != desk.office.efile.efin:
        raise EtdError(
            f"The DCN {dcn} does not belong to this office, whose EFIN is {desk.office.efile.efin or 'not set'}."
        )
    return f"{desk.mode}/dcn/{dcn[:8]}/{dcn[13]}", int(dcn[8:13]) + 1


def _skip_transmission_numbers(desk: Desk, transaction: Transaction, forgotten: int) -> None:
    """Each file has at least one DCN, so no more files than the `forgotten` DCNs went out today."""
    known = transaction.counters()
    for edition in desk.catalog.editions() if forgotten else ():
        of_the_day = transmission_counters(desk.office.efile.etin, desk.now(edition).date())
        if edition.format in of_the_day:
            counter = f"{desk.mode}/{of_the_day[edition.format]}"
            transaction.raise_counter(counter, known.get(counter, 0) + forgotten)


def confirm_last_dcns(desk: Desk, dcns: Sequence[str]) -> None:
    """Give the last DCN of each year used since the backup, or none if none was."""
    desk.require("export")
    with desk.store.write() as transaction:
        known, forgotten = transaction.counters(), dict[str, int]()
        for typed in dcns:
            counter, used = _counter_of(desk, typed)
            if used < known.get(counter, 0):
                raise EtdError(
                    f"The office already knows of a later DCN than {typed}. Look for the very last one."
                )
            transaction.raise_counter(counter, used)
            forgotten[counter] = max(forgotten.get(counter, 0), used - known.get(counter, 0))
        _skip_transmission_numbers(desk, transaction, sum(forgotten.values()))
        transaction.remove(backups.RESTORED, desk.mode)
        detail = ", ".join(dcns) or "none since the backup"
        desk.log(transaction, "last DCN confirmed", detail=f"{detail}; {mode_name(desk.mode)}")
