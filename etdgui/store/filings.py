"""Filings, with their signatures, submissions and summaries.

A transaction hands out the records of its `mode` alone, and gives that mode to new ones.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import count
from operator import itemgetter
from typing import TypeVar

import msgspec
from sqlalchemy import Connection, func, select

from etdgui.model.errors import Conflict, EtdError
from etdgui.model.filing import Filing, Mark, Records, Signature, Summary, new_id
from etdgui.model.office import Mode
from etdgui.model.runtime.chunking import chunks
from etdgui.model.runtime.progress import Progress, silent
from etdgui.model.submission import Submission
from etdgui.store import schema
from etdgui.store.documents import DocumentRows
from etdgui.store.keys import Damaged, Keys
from etdgui.store.parts import PartChanges, read_parts
from etdgui.store.rows import AnyRow, encode, place
from etdgui.store.schema import filings, signatures, state, submissions, summaries

R = TypeVar("R", Signature, Submission, Mark)
DELETED = "store.deleted"  # documents that list the filings which this program deleted
_AT_A_TIME = 1000  # filings unsealed between two reports of progress


class _Stored(msgspec.Struct, gc=False):
    number: int
    version: int
    client: str


class _Body(msgspec.Struct, gc=False):
    """A filing's own row. It lists the digests of its parts, so that a missing or older one is noticed."""

    filing: Filing
    signatures: list[str]
    submissions: list[str]
    ready_since: dict[Mode, datetime]


def _other(mode: Mode) -> Mode:
    return "test" if mode == "production" else "production"


def _set_aside(filing: Filing, mode: Mode, ready_since: Mapping[Mode, datetime]) -> None:
    """Leave a filing the records of one mode."""
    other = _other(mode)
    filing.ready_at = ready_since.get(mode)
    if other in ready_since or other in [each.mode for each in _records(filing)]:
        aside = filing.aside = Records(other == "production", ready_at=ready_since.get(other))
        filing.signatures, aside.signatures = _split(filing.signatures, mode)
        filing.submissions, aside.submissions = _split(filing.submissions, mode)
        filing.marks, aside.marks = _split(filing.marks, mode)


def _split(records: list[R], mode: Mode) -> tuple[list[R], list[R]]:
    return [each for each in records if each.mode == mode], [each for each in records if each.mode != mode]


def _records(filing: Filing) -> list[Signature | Submission | Mark]:
    return [*filing.signatures, *filing.submissions, *filing.marks]


def _give_mode(filing: Filing, mode: Mode) -> Mode:
    """Give new records the mode of those at hand: `mode`, unless the office has left it since they were read."""
    records = _records(filing)
    if filing.aside:
        mode = "test" if filing.aside.real else "production"
    elif modes := [each.mode for each in records if each.mode]:
        mode = modes[0]
    for each in records:
        each.mode = each.mode or mode
    return mode


def _ready_since(filing: Filing, mode: Mode) -> dict[Mode, datetime]:
    times = {mode: filing.ready_at} if filing.ready_at else {}
    if filing.aside and filing.aside.ready_at:
        times[_other(mode)] = filing.aside.ready_at
    return times


class FilingRows(DocumentRows):
    mode: Mode = "test"

    def __init__(self, connection: Connection, keys: Keys) -> None:
        super().__init__(connection, keys)
        self.damaged: list[str] = []
        self._versions_before: list[tuple[Filing, int]] = []

    def filing(self, id: str) -> Filing:
        found = self.filings(ids=[id])
        if found:
            return found[0]
        if id in self.damaged:
            raise Damaged(f"Filing {id}")
        raise EtdError("That filing no longer exists. Someone may have deleted it at another desk.")

    def filings(
        self,
        form: str | None = None,
        year: int | None = None,
        ids: Sequence[str] | None = None,
        progress: Progress = silent,
    ) -> list[Filing]:
        """In order of creation. Damaged ones are left out and listed in `damaged`."""
        query = select(filings)
        if form is not None:
            query = query.where(filings.c.form == form)
        if year is not None:
            query = query.where(filings.c.year == year)
        rows = self._few_at_a_time(query) if ids is None else self.among(query, filings.c.id, ids)
        parts = chunks(sorted(rows, key=itemgetter(0)), "Reading the filings", progress, _AT_A_TIME)
        return [each for some in parts for each in self._assemble(some)]

    def _assemble(self, rows: Sequence[AnyRow]) -> list[Filing]:
        bodies = []
        for _, id, _, form, year, version, sealed in rows:
            body = self.opened(sealed, place(filings, id, form, year, version), _Body)
            if body is None:
                self._note_damage(id)
            else:
                bodies.append(body)
        signed = read_parts(self, signatures, Signature, {each.filing.id: each.signatures for each in bodies})
        sent = read_parts(
            self, submissions, Submission, {each.filing.id: each.submissions for each in bodies}
        )
        whole = []
        for body in bodies:
            filing = body.filing
            filing.signatures, filing.submissions = signed[filing.id], sent[filing.id]
            if (len(filing.signatures), len(filing.submissions)) == (
                len(body.signatures),
                len(body.submissions),
            ):
                _set_aside(filing, self.mode, body.ready_since)
                whole.append(filing)
            else:
                self._note_damage(filing.id)
        return whole

    def _note_damage(self, id: str) -> None:
        if str(id) not in self.damaged:  # the ID may be what is damaged
            self.damaged.append(str(id))

    def filing_ids(self) -> list[str]:
        return [str(id) for (id,) in self._few_at_a_time(select(filings.c.id).order_by(filings.c.number))]

    def versions(self, ids: Sequence[str]) -> dict[str, int]:
        return {row[0]: row[1] for row in self.among(select(*filings.c["id", "version"]), filings.c.id, ids)}

    def by_taxpayer(self, form: str, year: int) -> dict[str, list[str]]:
        """An edition's filing IDs under each taxpayer's keyed hash, which is empty if there is no TIN."""
        query = select(*filings.c["client", "id"]).where(filings.c.form == form, filings.c.year == year)
        found = defaultdict(list)
        for client, id in self._few_at_a_time(query.order_by(filings.c.number)):
            found[client].append(str(id))
        return found

    def by_tin(self, tin: str) -> list[Filing]:
        if not tin:
            return []
        query = select(filings).where(filings.c.client == self.keys.index(tin)).order_by(filings.c.number)
        return self._assemble(self.connection.execute(query).all())

    def by_reference(self, references: Sequence[str]) -> list[Filing]:
        """Filings with a submission whose reference or transmission is one of these."""
        hashes = [self.keys.index(each) for each in references if each]
        columns = (submissions.c.reference, submissions.c.transmission)
        rows = [
            row for column in columns for row in self.among(select(submissions.c.filing_id), column, hashes)
        ]
        return self.filings(ids=[id for (id,) in rows])

    def summaries(self, changed_since: int = 0, without: Sequence[str] = ()) -> list[Summary]:
        """In order of creation: those written after the given `revision`. The other mode's have no stamp."""
        query = select(*summaries.c["filing_id", "mode", "status", "sealed"]).order_by(summaries.c.number)
        if changed_since:
            query = query.where(summaries.c.revision > changed_since)
        if without:
            query = query.where(~self._is_among(summaries.c.filing_id, without))
        decode = msgspec.json.Decoder(Summary).decode
        found = []
        for id, mode, status, sealed in self._few_at_a_time(query):
            plain = self.keys.unseal(sealed, place(summaries, id, mode, status))
            if plain is None:
                self._note_damage(id)
            else:
                found.append(summary := decode(plain))
                if mode != self.mode:
                    summary.stamp, summary.payments = "", ()
        return found

    def revision(self) -> int:
        return int(self.connection.execute(select(state.c.revision)).scalar_one())

    def _next_revision(self) -> int:
        self.connection.execute(state.update().values(revision=state.c.revision + 1))
        return self.revision()

    def _stored(self, ids: Sequence[str]) -> dict[str, _Stored]:
        query = select(filings.c.id, filings.c.number, filings.c.version, filings.c.client)
        return {
            id: _Stored(number, version, client)
            for id, number, version, client in self.among(query, filings.c.id, ids)
        }

    def save(self, items: Sequence[tuple[Filing, Summary]]) -> None:
        """Insert filings of version 0 and replace the others, unless someone else has changed them."""
        latest = {item[0].id: item for item in items}
        if not latest:
            return
        stored = self._stored(list(latest))
        for id, (filing, _) in latest.items():
            if filing.version != (stored[id].version if id in stored else 0):
                done = "changed" if id in stored else "deleted"
                raise Conflict(
                    f"Someone else {done} filing {filing.client_id} in the meantime. Nothing was saved."
                )
        new_numbers = count((self.connection.scalar(select(func.max(filings.c.number))) or 0) + 1)
        signed, sent = (PartChanges(self, table, list(stored)) for table in (signatures, submissions))
        rows, numbered = [], []
        for id, (filing, summary) in latest.items():
            self._versions_before.append((filing, filing.version))
            filing.version += 1
            mode = _give_mode(filing, self.mode)
            if mode != self.mode:
                summary.stamp, summary.payments = "", ()
            whole = filing.whole()
            body = _Body(
                msgspec.structs.replace(whole, signatures=[], submissions=[], ready_at=None),
                signed.take(id, whole.signatures),
                sent.take(id, whole.submissions),
                _ready_since(filing, mode),
            )
            number = stored[id].number if id in stored else next(new_numbers)
            client = self.keys.index(summary.tin)
            rows.append((number, id, client, filing.form, filing.year, filing.version, encode(body)))
            numbered.append((summary, number))
        signed.write()
        sent.write()
        self.put_sealed(filings, rows)
        self._put_summaries(numbered)

    def _put_summaries(self, numbered: Sequence[tuple[Summary, int]]) -> None:
        revision = self._next_revision()
        rows = (
            (number, each.id, self.mode, each.status, revision, encode(each)) for each, number in numbered
        )
        self.put_sealed(summaries, rows)

    def save_summaries(self, items: Sequence[tuple[Summary, int]]) -> None:
        """Refresh the cache. A summary made from an older version of its filing is passed over."""
        stored = self._stored([summary.id for summary, _ in items])
        fresh = {
            each.id: each
            for each, version in items
            if each.id in stored and stored[each.id].version == version
        }
        if not fresh:
            return
        self._put_summaries([(summary, stored[id].number) for id, summary in fresh.items()])
        for each in fresh.values():
            if each.tin and not stored[each.id].client:  # the keys changed while its summary was damaged
                indexed = filings.update().values(client=self.keys.index(each.tin))
                self.connection.execute(indexed.where(filings.c.id == each.id))

    def delete(self, ids: Sequence[str]) -> None:
        """Remove filings with their signatures, submissions and blobs. Their events stay."""
        stored = self._stored(ids)
        if stored:
            self._delete_among(filings.c.id, list(stored))
            for table in (summaries, signatures, submissions, schema.blobs):
                self._delete_among(table.c.filing_id, list(stored))
            self.put(DELETED, new_id(), list(stored))
            self._next_revision()

    def take_back_versions(self) -> None:
        """After a rollback, so that the caller can save the same objects again."""
        for filing, version in reversed(self._versions_before):
            filing.version = version
