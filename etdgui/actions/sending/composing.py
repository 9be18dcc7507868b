"""A transmitter's work: packing submissions that were made elsewhere into transmission files."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from etdgui.actions.desk import Desk
from etdgui.actions.files import write_new
from etdgui.actions.filings.standing import assess_all, store_all
from etdgui.actions.sending import schemas
from etdgui.efile.answers import REPEATED_SUBMISSION_ID
from etdgui.efile.checking import CheckOptions
from etdgui.efile.mef import envelopes
from etdgui.efile.mef.check import OWN_FORMS, Checker
from etdgui.efile.mef.documents import day_of
from etdgui.efile.mef.parcels import Parcel, gather, with_federal_copies
from etdgui.efile.mef.schema_packages import HOW_TO_GET
from etdgui.efile.mef.validation import Schemas
from etdgui.efile.mef.write import transmission
from etdgui.model import remedies
from etdgui.model.errors import EtdError
from etdgui.model.findings import Finding, error, has_errors
from etdgui.model.office import mode_name
from etdgui.model.runtime.files import remove
from etdgui.model.runtime.progress import tracked

if TYPE_CHECKING:
    from etdgui.store import Transaction

NEXT_STEP = (
    "Nothing is filed yet: this program does not transmit. "
    "Upload each .mime file in the IRS's Internet Filing Application (IFA)."
)

_PACKED = "composed"  # by mode and submission ID, the file that it went into


@dataclass(frozen=True)
class Choices:
    received: datetime | None = None  # the electronic postmark; now, without one
    federal_copies: bool = False  # add one to each linked state submission that has none
    despite_rules: bool = False  # only structure and schemas hold a submission back
    again: bool = False  # the earlier file never left


@dataclass
class Judged:
    parcel: Parcel
    findings: list[Finding]

    @property
    def held(self) -> bool:
        return has_errors(self.findings)


@dataclass
class Composition:
    submissions: list[Judged]
    not_checked: list[str]
    files: list[Path] = field(default_factory=list)

    @property
    def taken(self) -> list[Parcel]:
        return [each.parcel for each in self.submissions if not each.held]


def now(desk: Desk) -> datetime:
    """The current time. In practice mode, this is the practice clock of the latest year."""
    return desk.now(max(schemas.mef_editions(desk), key=lambda edition: edition.year))


def read_moment(desk: Desk, text: str) -> datetime | None:
    """A time of receipt as typed. Without a zone it is the office's."""
    if not (text := text.strip()):
        return None
    if len(text) <= 10 or not (day_of(text) and (moment := _moment(text))):
        raise EtdError("Enter the date and time of receipt, like 2027-04-15 23:30.")
    return moment if moment.tzinfo else moment.replace(tzinfo=desk.office.zone)


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return None


def _require_office(desk: Desk, packages: Schemas) -> None:
    desk.require("export", *schemas.mef_editions(desk))
    if not desk.office.efile.etin:
        raise EtdError(
            "A transmission file needs the transmitter's ETIN. Add it to the office's details.",
            remedies.SET_UP_OFFICE,
        )
    if not desk.is_practice and not packages.for_element("IFATransmissionHeader", 0):
        raise EtdError(
            f"Production mode cannot write an MeF file without the IRS's schemas. {HOW_TO_GET}",
            remedies.ADD_SCHEMAS,
        )


def _postmark(desk: Desk, received: datetime | None, moment: datetime) -> datetime:
    if received is None:
        return moment
    if received > moment:
        raise EtdError("The time of receipt is in the future. Check it.")
    if not desk.is_practice and not desk.office.efile.postmarks:
        raise EtdError(
            "Only a transmitter that is authorized to give electronic postmarks may name an earlier time of "
            "receipt. If your office is authorized, turn that on under Office details."
        )
    return received


def _repeats(desk: Desk, transaction: "Transaction", ids: Sequence[str], again: bool) -> dict[str, str]:
    """Why each of some submission IDs must not go into another file."""
    found, wanted = {}, set(ids)
    for each in [] if again else ids:
        if name := transaction.get(_PACKED, f"{desk.mode}/{each}", str):
            found[each] = f"It is already packed into {name}. Pack it again only if that file never left."
    for filing in transaction.by_reference(ids):
        for submission in (each for each in filing.whole().submissions if each.reference in wanted):
            whose = f"It is {filing.client_id}'s own submission, which"
            if submission.mode != desk.mode:
                found[submission.reference] = f"{whose} was put in a file in {mode_name(submission.mode)}."
            elif submission.state not in ("exported", "sent"):
                found[submission.reference] = f"{whose} is {submission.state}."
            elif submission.transmission and not submission.packed_into:
                found[submission.reference] = f"{whose} is already in {submission.file_name}."
    return found


def _package_findings(desk: Desk, packages: Schemas, parcel: Parcel) -> Iterable[Finding]:
    form, year = parcel.form, parcel.submission.stated("TaxYr")
    own = (each for each in packages.packages if (each.form, str(each.year)) == (form, year))
    if not desk.is_practice and form in OWN_FORMS and not any(own):
        yield error("no-schemas", "", f"The office has no schema package for Form {form} of tax year {year}.")


def preview(desk: Desk, paths: Sequence[Path], choices: Choices) -> Composition:
    """What would be packed, and what held back. It changes nothing."""
    packages, moment = schemas.stored(desk), now(desk)
    _require_office(desk, packages)
    postmark = _postmark(desk, choices.received, moment)
    parcels = gather(paths, moment)
    if choices.federal_copies:
        parcels = with_federal_copies(parcels, moment)
    with desk.store.read() as transaction:
        repeats = _repeats(desk, transaction, [each.id for each in parcels], choices.again)
    checker, judged = Checker(packages, CheckOptions(desk.catalog, moment), desk.mode), []
    for parcel in tracked(parcels, "Checking", desk.progress, every=10):
        findings = [error(REPEATED_SUBMISSION_ID, "", repeats[parcel.id])] if parcel.id in repeats else []
        findings += checker.soundness(parcel.submission, moment)
        findings += _package_findings(desk, packages, parcel)
        for breach in checker.business(parcel.submission, postmark):
            findings.append(replace(breach, severity="warning") if choices.despite_rules else breach)
        judged.append(Judged(parcel, [replace(each, record=None, rejects=None) for each in findings]))
        if not judged[-1].held:
            repeats[parcel.id] = f"{parcel.source} has the same submission ID, and goes in its place."
    return Composition(judged, list(checker.not_checked))


def _note_packing(
    desk: Desk, transaction: "Transaction", ids: Sequence[str], message_id: str, path: Path
) -> None:
    """The office's own submissions remember this file too, so that a withdrawal or an answer takes it in."""
    filings = transaction.by_reference(ids)
    for submission in (each for filing in filings for each in filing.submissions if each.reference in ids):
        submission.transmission = message_id
        submission.packed_into.append(str(path))
    store_all(desk, transaction, assess_all(desk, filings))


def compose(desk: Desk, paths: Sequence[Path], folder: Path, choices: Choices) -> Composition:
    """Write the valid submissions into files of at most 100, each with its bytes unchanged, and only once."""
    result, packages, moment = preview(desk, paths, choices), schemas.stored(desk), now(desk)
    taken, postmark = result.taken, choices.received or moment
    try:
        with desk.store.write() as transaction:
            if _repeats(desk, transaction, [each.id for each in taken], choices.again):
                raise EtdError("Another desk has just packed some of these. Nothing was written. Try again.")
            for start in range(0, len(taken), envelopes.MOST_SUBMISSIONS):
                group = taken[start : start + envelopes.MOST_SUBMISSIONS]
                zips = [(each.id, each.data) for each in group]
                message_id, content = transmission(
                    desk.office, packages, group[0].year, zips, postmark, moment
                )
                result.files.append(path := write_new(folder.resolve() / f"{message_id}.mime", content))
                for each in group:
                    transaction.put(_PACKED, f"{desk.mode}/{each.id}", path.name)
                _note_packing(desk, transaction, [each.id for each in group], message_id, path)
                detail = (
                    f"{path.name}: {len(group)} made elsewhere, postmarked {postmark}, {mode_name(desk.mode)}"
                )
                desk.log(transaction, "composed", detail=detail)
    except BaseException:
        for path in result.files:
            remove(path)
        raise
    return result
