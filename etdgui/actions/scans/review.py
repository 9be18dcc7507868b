"""The review queue: a person looks at each page that came back, and records what it signs."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, overview, signing, signing_texts, signing_trial, tokens, tracking
from etdgui.actions.filings.standing import Standing, assess, store_all
from etdgui.actions.scans import keeping
from etdgui.actions.scans.keeping import GONE, Note, State
from etdgui.actions.scans.matching import refusal
from etdgui.formats.scans.reading import turned
from etdgui.model import authorization
from etdgui.model.authorization import Reason
from etdgui.model.errors import Conflict, EtdError, Refused
from etdgui.model.filing import Role
from etdgui.model.jurat import AUTHORIZATION_DATE
from etdgui.model.signers import parties
from etdgui.store import Transaction

IN_PERSON = "This page says that the signer, not the office, enters the PIN. Have the signer type it."


@dataclass(frozen=True)
class Returned:
    """A filing with the pages that show its present facts. Paper in hand has none."""

    standing: Standing
    pages: list[Note] = field(default_factory=list)

    @property
    def key(self) -> str:
        return self.standing.filing.id

    @property
    def is_awaited(self) -> bool:
        """Otherwise it is signed or has gone out, and its pages only go into the binder."""
        return tracking.is_awaited(self.standing)


@dataclass(frozen=True)
class Stray:
    """A page that cannot be accepted as it is: its filing is unknown, or its facts have changed."""

    page: Note
    problem: str
    standing: Standing | None = None  # where it is refused

    @property
    def key(self) -> str:
        return self.page.key

    @property
    def pages(self) -> list[Note]:
        return [self.page]


Item = Returned | Stray


def _changes(page: Note, standing: Standing) -> list[str]:
    return tokens.differences(standing.edition, page.facts, standing.verdict.snapshot)


def queue(desk: Desk) -> list[Item]:
    """Filings in the order in which their pages came, and then the strays."""
    back = [each.id for each in overview.cached(desk) if each.authorization == "back"]
    with desk.store.read() as transaction:
        pages = [each for each in keeping.notes(transaction) if each.is_unreviewed]
    ids = list({each.filing_id for each in pages if each.filing_id} | set(back))
    standings = {each.filing.id: each for each in editing.load(desk, ids=ids)}
    waiting: dict[str, list[Note]] = defaultdict(list)
    strays = []
    for page in pages:
        standing = standings.get(page.filing_id)
        if standing and (changes := _changes(page, standing)):
            strays.append(Stray(page, refusal(changes), standing))
        elif standing and page.state == "waiting":
            waiting[page.filing_id].append(page)
        elif standing:
            client = standing.filing.client_id
            strays.append(
                Stray(page, f"It was refused, but now matches {client} again. Assign it to that client.")
            )
        else:
            strays.append(Stray(page, page.problem or "Its filing cannot be read."))
    returned = [Returned(standings[id], own) for id, own in waiting.items()]
    for id in back:
        standing = standings.get(id)
        if standing and id not in waiting and standing.trip and standing.trip.state == "back":
            returned += [Returned(standing)] if tracking.is_awaited(standing) else []
    return [*returned, *strays]


def in_hand(desk: Desk, filing_id: str) -> Returned:
    """Any filing that needs an authorization, with its waiting pages if it has some."""
    standing = next(iter(editing.load(desk, ids=[filing_id])), None)
    if standing is None or standing.trip is None:
        raise EtdError("This filing needs no signed authorization.")
    with desk.store.read() as transaction:
        pages = keeping.notes(transaction, filing_id)
    return Returned(
        standing, [each for each in pages if each.state == "waiting" and not _changes(each, standing)]
    )


def known_entries(standing: Standing) -> dict[str, str]:
    """The choices that the page was printed with, what it implies, and a PIN that a sheet supplied."""
    known = signing_texts.known_entries(standing)
    known.pop(AUTHORIZATION_DATE, None)
    jurat = signing_trial.trial(standing, known).jurat
    if jurat is None:
        return known
    return {name: keys[0] for name, keys in jurat.choices.items()} | dict(jurat.on_paper) | known


def is_for_in_person(entries: Mapping[str, str]) -> bool:
    return any(name.endswith("pin_entered_by") and key == "taxpayer" for name, key in entries.items())


def trial(standing: Standing, entries: Mapping[str, str], only: Collection[Role]) -> signing_trial.Trial:
    """A page that has come back cannot be dated after today, so that is a problem here too."""
    tried = signing_trial.trial(standing, entries, only=only)
    early = [
        each for each in tried.verdict.errors if each.stage == "clock" and each.field == AUTHORIZATION_DATE
    ]
    return replace(tried, problems=tried.problems + early)


def _settle(desk: Desk, transaction: Transaction, shown: Returned, state: State) -> None:
    """Change only the pages that were shown. One that has arrived since then still waits."""
    for page in shown.pages:
        stored = keeping.note_of(transaction, page.key)
        if stored.state != "waiting":
            raise Conflict(GONE)
        stored.state = state
        keeping.save_note(transaction, stored)
    if shown.pages:
        desk.log(transaction, f"scan {state}", [shown.key])


def record(
    desk: Desk,
    shown: Returned,
    entries: Mapping[str, str],
    signed: Mapping[Role, str],
    generate: Collection[Role] = (),
) -> Standing:
    """Record those who `signed`, each with the date beside their signature. The others stay on the chase list."""
    if not signed:
        raise EtdError("Nobody has signed this page. Record it as unsigned.")
    by_date: dict[str, list[Role]] = defaultdict(list)
    for role, day in signed.items():
        by_date[day].append(role)
    with desk.store.write() as transaction:
        if not tracking.is_awaited(assess(desk, transaction.filing(shown.key))):
            raise Conflict(f"{shown.standing.filing.client_id} is already signed or sent.")
        _settle(desk, transaction, shown, "accepted")
        everything = known_entries(shown.standing) | dict(entries)
        for day, roles in by_date.items():
            dated = everything | {AUTHORIZATION_DATE: day}
            problems = trial(shown.standing, dated, roles).problems
            if wrong := [each for each in problems if each.field == AUTHORIZATION_DATE]:
                raise Refused("Nothing was recorded.", wrong)
            standing = signing.sign(
                desk,
                shown.standing.filing,
                dated,
                only=roles,
                generate=[each for each in generate if each in roles],
            )
    return standing


def outcome(standing: Standing) -> str:
    """What to say after recording."""
    everybody = parties(standing.filing, standing.verdict)
    signed = " and ".join(each.name for each in everybody if each.signed_on)
    waiting = " and ".join(each.name for each in everybody if not each.signed_on)
    return f"Recorded: {signed}." + (
        f" {waiting} has yet to sign, and is on the chase list." if waiting else ""
    )


def accept_pages(desk: Desk, shown: Returned) -> None:
    """For the binder: pages of a filing that was signed before they were scanned."""
    desk.require("sign", shown.standing.edition)
    with desk.store.write() as transaction:
        _settle(desk, transaction, shown, "accepted")


def put_back(desk: Desk, shown: Returned, reason: Reason) -> None:
    """The pages stay with the filing and out of the binder. A signature that is already recorded stands."""
    desk.require("mark", shown.standing.edition)
    with desk.store.write() as transaction:
        _settle(desk, transaction, shown, "refused")
        if shown.is_awaited or not shown.pages:
            tracking.put_back(desk, shown.key, reason)


def _unreviewed(transaction: Transaction, key: str) -> Note:
    page = keeping.note_of(transaction, key)
    if not page.is_unreviewed:
        raise Conflict(GONE)
    return page


def assign(desk: Desk, key: str, filing_id: str) -> Returned:
    """Give a page to a filing, for review. A code that was read overrules the person."""
    with desk.store.write() as transaction:
        page, standing = _unreviewed(transaction, key), in_hand(desk, filing_id).standing
        desk.require("edit", standing.edition)
        if page.by_hand and page.filing_id != filing_id:
            page = _unreviewed(transaction, unassign(desk, key))
        if page.filing_id not in ("", filing_id):
            raise EtdError(
                f"Its code says that this page is for {transaction.filing(page.filing_id).client_id}."
            )
        if page.filing_id and (changes := _changes(page, standing)):
            raise EtdError(refusal(changes))
        content = keeping.take_out(transaction, page)
        page.by_hand = page.by_hand or not page.filing_id
        page.state, page.filing_id, page.facts = "waiting", filing_id, standing.verdict.snapshot
        keeping.keep(transaction, page, content)
        tracking.record_back(desk, [filing_id])
        desk.log(transaction, "scan assigned", [filing_id])
        return in_hand(desk, filing_id)


def _await_again(desk: Desk, transaction: Transaction, filing_id: str) -> None:
    """A filing that has lost its only page goes back on the chase list."""
    standing = assess(desk, transaction.filing(filing_id))
    if standing.trip and standing.trip.state == "back" and not in_hand(desk, filing_id).pages:
        tracking.add_mark(desk, standing, authorization.PUT_BACK)
        store_all(desk, transaction, [standing])


def unassign(desk: Desk, key: str) -> str:
    """For a page that a person gave to the wrong filing. Returns its new key."""
    desk.require("edit")
    with desk.store.write() as transaction:
        page = _unreviewed(transaction, key)
        if not page.by_hand:
            raise EtdError("This page was not assigned by hand.")
        filing_id, content = page.filing_id, keeping.take_out(transaction, page)
        page.state, page.filing_id, page.facts, page.by_hand = "unassigned", "", {}, False
        keeping.keep(transaction, page, content)
        _await_again(desk, transaction, filing_id)
        desk.log(transaction, "scan unassigned", [filing_id])
    return page.key


def discard(desk: Desk, keys: Sequence[str]) -> None:
    """Destroy pages that nobody has accepted."""
    desk.require("delete")
    with desk.store.write() as transaction:
        for key in keys:
            page = _unreviewed(transaction, key)
            keeping.take_out(transaction, page)
            if page.state == "waiting":
                _await_again(desk, transaction, page.filing_id)
            desk.log(transaction, "scan discarded", [page.filing_id] if page.filing_id else [])


def turn(desk: Desk, key: str) -> None:
    """A quarter turn to the right, for a page without a code to tell which way is up."""
    desk.require("edit")
    with desk.store.write() as transaction:
        page = _unreviewed(transaction, key)
        keeping.keep(transaction, page, turned(keeping.content_of(transaction, page)))
