"""The chase list, reminders, and the way out: filing without the debit, which needs no signature."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from etdgui.actions import files
from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, overview, tracking
from etdgui.actions.filings.standing import Standing, assess, assess_all, store_all
from etdgui.actions.signatures import drafts
from etdgui.actions.signatures.waiting import Waiting, by_client, no_address
from etdgui.model import authorization
from etdgui.model.authorization import REASONS
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.filing import LOCKED
from etdgui.model.kinds.dates import long_date

_DEBIT_SECTIONS = ("debit", "estimates")
_TO_THE_CLIENT = {
    REASONS["unsigned"]: "The page that you returned was not signed.",
    REASONS["changed-by-hand"]: "The page that you returned was changed by hand, so we cannot use it. "
    "Please tell us what is wrong, and we will send you a new one.",
}


@dataclass
class Done:
    ids: list[str] = field(default_factory=list)  # of filings
    skipped: list[tuple[str, str]] = field(default_factory=list)  # client IDs, each with the reason
    files: list[Path] = field(default_factory=list)


def _is_chased(standing: Standing) -> bool:
    """A draft whose page never went out is the office's work, and so is a page that has come back."""
    trip = standing.trip
    if trip is None or trip.state == "back" or not tracking.is_awaited(standing):
        return False
    return standing.verdict.sound or trip.state == "out" or standing.untold is not None


def _urgency(waiting: Waiting) -> tuple[date, bool, date, int]:
    """By deadline; then those who will send nothing unless the office acts; then the longest wait."""
    last_word = waiting.reminded or waiting.since or date.min
    return waiting.deadline or date.max, bool(waiting.since and not waiting.reason), last_word, -waiting.debit


def chase_list(desk: Desk) -> list[Waiting]:
    """The active clients, the most urgent first."""
    ids = [
        each.id
        for each in overview.current(desk)
        if each.authorization in ("not-sent", "out") and each.status not in LOCKED
    ]
    chased = [each for each in editing.load(desk, ids=ids) if _is_chased(each)]
    return sorted((each for each in by_client(desk, chased) if each.client.active), key=_urgency)


def _reminder(desk: Desk, waiting: Waiting, since: date) -> list[str]:
    paragraphs = [
        f"We still need your signed authorization for your {' and '.join(waiting.forms)}, which we prepared "
        f"on {long_date(since)}. Please return it to us {waiting.return_by}.",
        *(_TO_THE_CLIENT.get(reason, f"{reason}.") for reason in waiting.put_back_for),
    ]
    if waiting.deadline:
        paragraphs.append(f"The deadline is {long_date(waiting.deadline)}.")
    paragraphs.append(f"If you have sent it already, or need another copy, {drafts.call_us(desk.office)}.")
    return paragraphs


def _out(desk: Desk, ids: Sequence[str], done: Done) -> list[Standing]:
    """Only a page that is with the client can be asked for."""
    standings = [each for each in editing.load(desk, ids=ids) if tracking.is_awaited(each)]
    desk.require("mark", *(each.edition for each in standings))
    out = [each for each in standings if each.trip and each.trip.state == "out"]
    for each in standings:
        if each.trip and each.trip.state == "not-sent":
            done.skipped.append(
                (each.filing.client_id, f"send the authorization for {each.edition.name} first")
            )
    return out


def remind(desk: Desk, ids: Sequence[str], folder: Path) -> Done:
    """Write a draft for each client. It holds no figure and no attachment, so it needs no password."""
    done, folder = Done(), folder.resolve()
    files.check_folder(folder)
    for waiting in by_client(desk, _out(desk, ids, done)):
        if REASONS["declined"] in waiting.put_back_for:
            done.skipped.append((waiting.client.client_id, "the client declined, so call instead"))
            continue
        if not (waiting.address and waiting.since):
            done.skipped.append((waiting.client.client_id, no_address(waiting)))
            continue
        text = _reminder(desk, waiting, waiting.since)
        draft = drafts.draft(desk.office, waiting.address, "Reminder: we still need your signature", text)
        name = f"{files.safe_name(waiting.client.client_id)}-reminder.eml"
        done.files.append(files.write_new(folder / name, draft, durable=False))
        done.ids += waiting.ids
    tracking.record_reminded(desk, done.ids, "Email draft")
    return done


def record_call(desk: Desk, ids: Sequence[str]) -> Done:
    done = Done()
    done.ids = [each.filing.id for each in _out(desk, ids, done)]
    tracking.record_reminded(desk, done.ids, "Phone call")
    return done


def _debit_fields(edition: Edition) -> set[str]:
    sections = (each for each in edition.definition.sections if each.key in _DEBIT_SECTIONS)
    return {name for each in sections for name in (each.switch, *(one.name for one in each.fields))}


def drop_debits(desk: Desk, ids: Sequence[str]) -> Done:
    """Take the debit off each filing that then needs no signature. Its bank details are kept in its history.

    Each keeps a notice until `record_told` says that the client knows, as by the letter on how to pay.
    """
    done = Done()
    with desk.store.write() as transaction:
        for filing in transaction.filings(ids=ids):
            standing = assess(desk, filing)
            form, debit = standing.edition.name, _debit_fields(standing.edition)
            if not tracking.is_awaited(standing):
                done.skipped.append((filing.client_id, f"{form} is not waiting for a signature"))
                continue
            tracking.add_mark(desk, standing, authorization.DEBIT_DROPPED)
            filing.values = {name: text for name, text in filing.values.items() if name not in debit}
            if assess(desk, filing).verdict.jurat:
                done.skipped.append((filing.client_id, f"{form} needs a signature even without a debit"))
                continue
            editing.save(desk, filing)
            done.ids.append(filing.id)
    return done


def kept_debit(standing: Standing) -> dict[str, str]:
    """The debit that was last printed, signed or taken off, for a filing that has none now."""
    filing, debit = standing.filing, _debit_fields(standing.edition) & standing.edition.fields.keys()
    earlier = [each.snapshot for each in filing.signatures] + [each.snapshot for each in filing.marks]
    earlier.append(authorization.given_facts(filing, told_or_not=True))
    found = ({name: facts[name] for name in debit & facts.keys()} for facts in reversed(earlier))
    return {} if standing.outcome.account else next(filter(None, found), {})


def restore_debit(desk: Desk, filing_id: str) -> Standing:
    """Bring back the bank details that the client was given. A page that is out for them counts again."""
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        standing = assess(desk, filing)
        if not (kept := kept_debit(standing)):
            raise EtdError(f"{filing.client_id} has no debit that was taken off its {standing.edition.name}.")
        fields = standing.edition.fields
        for name, text in kept.items():
            filing.values[name] = fields[name].kind.format(fields[name].kind.parse(text))
        return editing.save(desk, filing)[0]


def record_told(desk: Desk, ids: Sequence[str], how: str) -> Done:
    """The client knows that their debit was taken off, and that they must pay another way."""
    with desk.store.write() as transaction:
        standings = assess_all(desk, transaction.filings(ids=ids))
        desk.require("mark", *(each.edition for each in standings))
        told = [each for each in standings if each.untold and each.untold.code == authorization.DEBIT_CLEARED]
        for standing in told:
            tracking.add_mark(desk, standing, authorization.TOLD, how)
        done = Done([each.filing.id for each in told])
        if told:
            store_all(desk, transaction, told)
            desk.log(transaction, "client told of the debit", done.ids)
    return done
