"""The audit log. Each entry's keyed link covers the one before, and a sealed head marks the end."""

from collections.abc import Iterable, Sequence
from datetime import datetime

import msgspec
from sqlalchemy import func, select

from etdgui.store.documents import DocumentRows
from etdgui.store.keys import Damaged
from etdgui.store.rows import encode, place
from etdgui.store.schema import events

_HEAD = ("store", "audit-head")


class Event(msgspec.Struct, frozen=True, gc=False):
    number: int
    at: datetime
    actor: str
    action: str
    filing_id: str = ""
    detail: str = ""


class _Head(msgspec.Struct):
    number: int = 0
    link: bytes = b""


class AuditRows(DocumentRows):
    def start_log(self) -> None:
        self.put(*_HEAD, _Head())

    def log(
        self, actor: str, at: datetime, action: str, filing_ids: Sequence[str] = (), detail: str = ""
    ) -> None:
        """Append one event for each filing, or a single one if there are none."""
        self.log_each(actor, at, action, [(id, detail) for id in filing_ids or [""]])

    def log_each(self, actor: str, at: datetime, action: str, details: Iterable[tuple[str, str]]) -> None:
        """Append an event for each filing ID, with its own detail."""
        head = self._head()
        if head is None:  # work goes on, and the entry that cannot follow its predecessor shows the break
            head = _Head(0, b"lost")
        number = max(head.number, self.connection.scalar(select(func.max(events.c.number))) or 0)
        link, rows = head.link, []
        for filing_id, detail in details:
            number += 1
            entry = encode(Event(number, at, actor, action, filing_id, detail))
            link = self.keys.link(link, entry)
            rows.append((number, filing_id, link, entry))
        self.put_sealed(events, rows)
        self.put(*_HEAD, _Head(number, link))

    def events(self, filing_id: str | None = None, last: int | None = None) -> list[Event]:
        """Oldest first. Damaged entries are left out here, and named by `check_log`."""
        query = select(events.c.number, events.c.filing_id, events.c.sealed).order_by(events.c.number.desc())
        if filing_id is not None:
            query = query.where(events.c.filing_id == filing_id)
        rows = reversed(self.connection.execute(query.limit(last)).all())
        found = (self.opened(sealed, place(events, number, id), Event) for number, id, sealed in rows)
        return [event for event in found if event]

    def first_event(self) -> Event | None:
        row = self.connection.execute(select(events).order_by(events.c.number).limit(1)).first()
        return (
            None if row is None else self.opened(row.sealed, place(events, row.number, row.filing_id), Event)
        )

    def check_log(self) -> tuple[int, list[str]]:
        """The number of entries, and what is wrong with them."""
        problems, count, previous = [], 0, _Head()
        query = select(events).order_by(events.c.number).execution_options(yield_per=5000)
        for number, filing_id, link, sealed in self.connection.execute(query):
            count += 1
            entry = self.keys.unseal(sealed, place(events, number, filing_id))
            follows = number == previous.number + 1
            if not follows:
                problems.append(_missing(previous.number + 1, number - 1))
            if entry is None:
                problems.append(f"Log entry {number} is damaged or was altered.")
            elif follows and link != self.keys.link(previous.link, entry):
                problems.append(f"Log entry {number} does not follow from the entry before it.")
            previous = _Head(number, link if isinstance(link, bytes) else b"")
        head = self._head()
        if head is not None and head.number > previous.number:
            problems.append(_missing(previous.number + 1, head.number))
        elif head != previous:
            problems.append("The log's end marker is missing or was altered, so entries may be missing.")
        return count, problems

    def _head(self) -> _Head | None:
        try:
            return self.get(*_HEAD, _Head)
        except Damaged:
            return None


def _missing(first: int, last: int) -> str:
    return (
        f"Log entry {first} is missing." if first == last else f"Log entries {first} to {last} are missing."
    )
