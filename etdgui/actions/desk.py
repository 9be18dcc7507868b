"""What every action is given: the store, who acts, the clock, the mode and a way to report progress."""

import copy
import hashlib
import tomllib
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
import platformdirs

from etdgui.actions.permissions import ROLES, Permission, refusal
from etdgui.model import remedies
from etdgui.model.edition import Context, Edition
from etdgui.model.errors import EtdError
from etdgui.model.filing import Filing
from etdgui.model.office import PRACTICE_OFFICE, Mode, Office
from etdgui.model.runtime.progress import Progress, silent
from etdgui.model.submission import Submission
from etdgui.model.version import __version__
from etdgui.taxforms.catalog import Catalog

if TYPE_CHECKING:  # the store imports SQLAlchemy, which is slow
    from etdgui.store import Store, Transaction

AsOf = datetime | date | None


def default_folder() -> Path:
    return platformdirs.user_data_path("etdgui", appauthor=False)


def parse_as_of(text: str | None) -> AsOf:
    if text is None:
        return None
    try:
        when = date.fromisoformat(text) if len(text) <= 10 else datetime.fromisoformat(text)
    except ValueError:
        when = None
    if when is None or not 1990 <= when.year <= 2099:
        raise EtdError("Write the date or time like 2027-04-10 or 2027-04-10T09:30:00-04:00.")
    return when


def clock(office: Office, as_of: AsOf, edition: Edition | None = None) -> datetime:
    """The time in the office's zone: as given, or an edition's practice date, or the real one."""
    zone = office.zone
    if isinstance(as_of, datetime):
        return as_of.astimezone(zone) if as_of.tzinfo else as_of.replace(tzinfo=zone)
    if as_of:
        return datetime.combine(as_of, time(12), zone)
    now = datetime.now(zone).replace(microsecond=0)
    if edition and (office.mode == "test" or edition.retired):
        return datetime.combine(office.practice_dates.get(edition.key, edition.practice_date), now.timetz())
    return now


def _was_late(edition: Edition, submission: Submission) -> bool:
    """Only a timely filing earns days to send it again."""
    late = tuple(edition.agency_code("date", word, False) for word in ("late", "late-abroad"))
    return any(each.code.startswith(late) for each in submission.findings)


class Desk:
    def __init__(self, store: "Store", as_of: AsOf = None, progress: Progress = silent) -> None:
        self.store = store
        self.as_of = as_of
        self.progress = progress
        self.damaged: set[str] = set()  # filings that failed to unseal
        self._settings = ""
        self.reload()

    def reload(self) -> None:
        """Read the office's settings again, which another desk may have changed."""
        with self.store.read() as transaction:
            office = transaction.get("settings", "office", Office)
            corrections = transaction.all("corrections", str)
        self.is_set_up = office is not None
        self.office = office or PRACTICE_OFFICE
        self.store.mode = self.office.mode
        encoded = msgspec.json.encode([__version__, self.office, corrections])
        settings = hashlib.sha256(encoded).hexdigest()[:12]
        if settings != self._settings:
            self._settings = settings
            self.catalog = Catalog({key: tomllib.loads(text) for key, text in corrections.items()})
            self._stamps: dict[tuple[str, int, date, int], str] = {}

    def reporting_to(self, progress: Progress) -> "Desk":
        """This desk as it is now, for one piece of long work."""
        desk = copy.copy(self)
        desk.progress = progress
        return desk

    @property
    def mode(self) -> Mode:
        return self.office.mode

    @property
    def is_practice(self) -> bool:
        return self.office.mode == "test"

    @property
    def actor(self) -> str:
        return self.store.user or "owner"

    def may(self, permission: Permission) -> bool:
        return permission in ROLES[self.store.role]

    def require(self, permission: Permission, *editions: Edition) -> None:
        """Refuse what the role may not do, and backdating where it is done to these editions' filings."""
        if not self.may(permission):
            raise EtdError(refusal(self.store.role, permission))
        if self.as_of and self.mode == "production" and not all(edition.retired for edition in editions):
            raise EtdError(
                "Another date can be used only in practice mode and for retired tax years, "
                "since a real filing keeps the real date.",
                remedies.SET_CLOCK,
            )

    def edition_of(self, filing: Filing) -> Edition:
        return self.catalog.edition(filing.form, filing.year)

    def now(self, edition: Edition | None = None) -> datetime:
        return clock(self.office, self.as_of, edition)

    def context(self, edition: Edition, filing: Filing | None = None) -> Context:
        zone = self.office.zone
        rejections = tuple(
            (submission.at.astimezone(zone), submission.answered_at.astimezone(zone))
            for submission in (filing.submissions if filing else ())
            if submission.state == "rejected"
            and submission.answered_at
            and not _was_late(edition, submission)
        )
        return Context(edition, self.office, self.now(edition), rejections)

    def stamp(self, edition: Edition, now: datetime) -> str:
        """Names all that a verdict depends on besides the filing. Around a due date it changes hourly."""
        moment = (edition.form, edition.year, now.date(), now.hour)
        if moment not in self._stamps:
            days = (*edition.facts.get("due", {}).values(), *edition.facts.get("dates", {}).values())
            near = any(-1 <= (now.date() - day).days <= 9 for day in days)
            self._stamps[moment] = f"{self._settings} {now.date()}" + (f" {now.hour}" if near else "")
        return self._stamps[moment]

    def has_settings_of(self, stamp: str) -> bool:
        """Whether a verdict with this stamp can differ from today's only by the date."""
        return stamp.startswith(f"{self._settings} ")

    def log(
        self, transaction: "Transaction", action: str, filing_ids: Sequence[str] = (), detail: str = ""
    ) -> None:
        """Add to the audit log, which always keeps the real time."""
        transaction.log(self.actor, datetime.now(UTC), action, filing_ids, detail)

    def log_each(self, transaction: "Transaction", action: str, details: Iterable[tuple[str, str]]) -> None:
        """The same, with a detail for each filing ID."""
        transaction.log_each(self.actor, datetime.now(UTC), action, details)
