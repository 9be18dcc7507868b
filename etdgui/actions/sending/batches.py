"""Which filings an export takes, and which it leaves and why."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from etdgui.actions.desk import Desk
from etdgui.actions.filings import attachments, editing
from etdgui.actions.filings.standing import Standing
from etdgui.actions.office.auditing import damaged_names
from etdgui.actions.payments import holds
from etdgui.actions.sending import cautions, schemas
from etdgui.efile.writing import Job, Packed, ReadyFiling, Writer
from etdgui.model.authorization import DEBIT_CLEARED
from etdgui.model.edition import Edition
from etdgui.model.fields import Values
from etdgui.model.filing import LOCKED
from etdgui.model.findings import Finding, error
from etdgui.model.wording import some_of

RETIRED = "This form's file format is retired: no agency accepts it today."
PRACTICE_STEP = (
    "This is a practice file: do not send it to any agency. Use a practice acknowledgment to answer it."
)
_WHY_NOT = {
    "exported": "It is already in a file.",
    "sent": "It was already sent.",
    "accepted": "It was already accepted.",
    "rejected": "It was rejected. Correct it first, or mark it to be sent again unchanged.",
    "mailed": "It was already mailed.",
    "not-needed": "It is marked as not needed.",
}
PART = 19_998  # filings judged and committed at a time, which bounds the memory: two full ETD files


@dataclass
class Held:
    standing: Standing
    findings: list[Finding]


@dataclass
class Batch:
    """What an export takes and leaves. `export` fills in the files."""

    ids: list[str] = field(default_factory=list)  # of the filings taken
    taken: list[Standing] = field(default_factory=list)  # empty if there are more than `PART`
    versions: dict[str, int] = field(default_factory=dict)  # of the same, as they were judged
    second_debits: list[str] = field(default_factory=list)  # those of them that go despite another payment
    held: list[Held] = field(default_factory=list)
    passed_over: list[tuple[Standing, str]] = field(default_factory=list)
    debits: dict[date, int] = field(default_factory=dict)  # each day's total, with estimated tax
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # the transmission files
    companions: list[Path] = field(default_factory=list)
    recovered: int = 0  # filings in the files of an earlier export that this one finished
    unfinished: bool = False  # it stopped after something was recorded; the notes say why
    format: str = ""  # of the last file
    next_step: str = ""
    enclosures: list[Callable[[], Packed]] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.ids) + self.recovered

    @property
    def holds_second_debits(self) -> bool:
        return any(each.code == holds.SECOND_DEBIT for held in self.held for each in held.findings)

    def add(self, part: "Batch") -> None:
        self.ids += part.ids
        self.versions |= part.versions
        self.second_debits += part.second_debits
        self.taken += part.taken
        if len(self.ids) > PART:
            part.taken.clear()
            self.taken.clear()
        self.held += part.held
        self.passed_over += part.passed_over
        self.debits = dict(sorted((Counter(self.debits) + Counter(part.debits)).items()))
        self.notes = list(dict.fromkeys(self.notes + part.notes))
        self.enclosures += part.enclosures
        self.next_step = part.next_step


def debits_of(taken: Sequence[Standing]) -> dict[date, int]:
    totals: Counter[date] = Counter()
    for standing in taken:
        for debit in standing.outcome.debits:
            if debit.date:  # a monthly one has none
                totals[debit.date] += debit.amount
    return dict(sorted(totals.items()))


def parts(
    desk: Desk, writer: Writer, editions: Sequence[Edition], ids: Sequence[str] | None
) -> list[list[str]]:
    """The filings to judge, in one or more lists. A taxpayer's stay together, so that duplicates are found."""
    taxpayers: dict[str, list[str]] = {}
    with desk.store.read() as transaction:
        for edition in editions:
            for taxpayer, own in transaction.by_taxpayer(edition.form, edition.year).items():
                taxpayers.setdefault(taxpayer, []).extend(own)
    chosen, found = set(ids or ()), [list[str]()]
    for taxpayer, own in taxpayers.items():
        if ids is None or not taxpayer or not chosen.isdisjoint(own):
            # Files with fixed names are one file to the agency.
            if found[-1] and len(found[-1]) + len(own) > PART and not writer.fixed_names:
                found.append([])
            found[-1] += own
    return found


def _must_stay(standing: Standing, for_handoff: bool) -> bool:
    if for_handoff:  # the other program takes the signature, and prints what no file can carry
        return standing.status == "draft"
    on_paper = standing.status == "ready" and standing.verdict.paper_only and standing.edition.is_extension
    return on_paper or standing.status in ("draft", "unsigned")


def sort(
    batch: Batch, standings: Sequence[Standing], ids: Sequence[str] | None, *, for_handoff: bool = False
) -> list[Standing]:
    """Pick the filings that may leave, and note why each of the others stays."""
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
        if _must_stay(standing, for_handoff):
            batch.held.append(Held(standing, standing.findings))
        elif standing.status not in ("ready", "unsigned"):
            if chosen is not None:
                batch.passed_over.append((standing, _WHY_NOT[standing.status]))
        elif key[1] and key in out:
            tin = standing.edition.definition.key[0]
            message = f"{out[key]} is the same form for the same taxpayer. Delete one of the two, or correct the SSN."
            batch.held.append(
                Held(standing, [error(standing.edition.agency_code(tin, "duplicate", True), tin, message)])
            )
        else:
            out[key] = standing.filing.client_id
            ready.append(standing)
    return ready


def job_for(desk: Desk, writer: Writer, editions: Sequence[Edition], options: Values) -> Job:
    job = Job(editions[0], desk.office, desk.now(editions[0]), options, desk.progress)
    if not writer.writes_xml:
        return job
    own_maps = {edition: schemas.own_map(desk, edition) for edition in editions}
    return replace(job, packages=schemas.stored(desk).packages, own_maps=own_maps)


def for_writer(desk: Desk, standings: Sequence[Standing]) -> list[ReadyFiling]:
    return [
        ReadyFiling(
            each.filing,
            each.context,
            each.verdict,
            each.sent_facts if each.submission else {},
            dict(attachments.load(desk, each.filing)),
        )
        for each in standings
    ]


def judge(
    desk: Desk,
    writer: Writer,
    editions: Sequence[Edition],
    part: Sequence[str],
    ids: Sequence[str] | None,
    options: Values,
    despite_debit: str = "",
) -> Batch:
    """What an export would do with one part right now."""
    batch = Batch(next_step=PRACTICE_STEP if desk.is_practice else writer.next_step)
    order = {edition.form: at for at, edition in enumerate(editions)}
    standings = sorted(editing.load(desk, ids=part), key=lambda each: order[each.filing.form])
    ready = sort(batch, standings, ids)
    debits = holds.check(desk, ready, despite_debit)
    ready = without_held(batch, ready, debits)
    admission = writer.admit(job_for(desk, writer, editions, options), for_writer(desk, ready))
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
    batch.notes = [RETIRED] if editions[0].retired else []
    batch.notes += cautions.without_first_extension(desk, batch.taken)
    batch.notes += admission.notes
    sum_up(desk, batch, debits, despite_debit)
    return batch


def without_held(batch: Batch, ready: Sequence[Standing], debits: holds.Holds) -> list[Standing]:
    """Note the filings whose debit is held, and return the others."""
    batch.held += [Held(each, debits.held[each.filing.id]) for each in ready if each.filing.id in debits.held]
    return [each for each in ready if each.filing.id not in debits.held]


def sum_up(desk: Desk, batch: Batch, debits: holds.Holds, despite_debit: str) -> None:
    """Fill in what follows from the filings that are taken."""
    batch.ids, batch.debits = [each.filing.id for each in batch.taken], debits_of(batch.taken)
    batch.versions = {each.filing.id: each.filing.version for each in batch.taken}
    batch.second_debits = [id for id in debits.overridden if id in batch.versions]
    if seconds := set(batch.second_debits):
        clients = some_of([each.filing.client_id for each in batch.taken if each.filing.id in seconds])
        batch.notes.append(
            f"Despite another payment, a debit is included for {clients}. The reason: {despite_debit}"
        )
    changes = ((each.filing.client_id, each.untold) for each in batch.taken)
    if untold := [client for client, change in changes if change and change.code == DEBIT_CLEARED]:
        batch.notes.append(
            f"The debit was taken off for {some_of(untold)}, who may still count on it. Tell each to pay another way."
        )
    if desk.damaged:
        batch.notes.append(
            f"Damaged, and left out: {', '.join(damaged_names(desk))}. Restore a backup to get them back."
        )
