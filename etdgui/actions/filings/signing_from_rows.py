"""Signing a filing from the authorization date and PINs in an imported row."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from msgspec.structs import replace

from etdgui.actions.desk import Desk
from etdgui.actions.filings.signing import CONFIRM_WORDING, new_signature
from etdgui.actions.filings.signing_trial import (
    OLD_AUTHORIZATION,
    other_facts_findings,
    trial_of_entries,
    trial_of_verdict,
)
from etdgui.actions.filings.standing import Standing, assess
from etdgui.actions.office.office_details import needs_confirming
from etdgui.model import remedies
from etdgui.model.errors import Unreadable
from etdgui.model.findings import Finding, warning
from etdgui.model.jurat import AUTHORIZATION_DATE, SIGNED_ON
from etdgui.model.kinds import Date
from etdgui.model.signers import date_of

_UNCONFIRMED = Finding(
    "confirm-wording",
    "warning",
    AUTHORIZATION_DATE,
    CONFIRM_WORDING,
    "signature",
    remedy=remedies.CONFIRM_WORDING,
)


def outdated_by(standing: Standing, changed: Iterable[str]) -> date | None:
    """The date of the authorization that a change to these fields leaves behind, whether it has signed yet or not.

    Correcting a field that has an error changes no fact: it corrects how the signed page was copied.
    """
    edition, filing = standing.edition, standing.filing
    facts = {name for name in changed if edition.fields[name].signed} - edition.signing_fields
    if facts - {each.field for each in standing.verdict.errors}:
        with suppress(Unreadable):
            day = Date().parse(filing.values.get(AUTHORIZATION_DATE, ""))
            if (filing.outdated_authorization or date.min) < day <= standing.context.today:
                return day
    return filing.outdated_authorization


def sign_from_authorization(desk: Desk, standing: Standing) -> tuple[Standing, list[Finding]]:
    """For an import: record the signature that a row's authorization date and PINs stand for.

    It changes the filing in memory only. The findings say why a date that is there signed nothing.
    """
    filing, edition, jurat = standing.filing, standing.edition, standing.verdict.jurat
    if jurat is None or not filing.values.get(AUTHORIZATION_DATE, "").strip():
        return standing, []
    entries = dict(jurat.on_paper) | {
        name: text for name, text in filing.values.items() if name in edition.signing_fields
    }
    judged_already = not (jurat.on_paper or filing.signatures or standing.doubts)
    tried = trial_of_verdict(standing.verdict) if judged_already else trial_of_entries(standing, entries)
    if tried.jurat is None or not tried.verdict.sound or tried.problems:
        if standing.verdict.signed:
            return standing, []
        missing = (each for each in tried.problems if each.field not in entries)
        return standing, [replace(each, severity="warning") for each in missing]
    day = tried.verdict.values[AUTHORIZATION_DATE]
    if day is None:
        return standing, []
    signature = new_signature(desk, standing, tried.jurat, tried.verdict)
    earlier = filing.signature
    if earlier and earlier.snapshot == signature.snapshot:
        same_entries = earlier.entries | {SIGNED_ON: ""} == signature.entries | {SIGNED_ON: ""}
        if same_entries or day < date_of(earlier):
            return standing, []
    elif (earlier and day <= date_of(earlier)) or day <= (filing.outdated_authorization or date.min):
        return standing, [warning("old-authorization", AUTHORIZATION_DATE, OLD_AUTHORIZATION, "signature")]
    if other_facts := [replace(each, severity="warning") for each in other_facts_findings(standing, day)]:
        return standing, other_facts
    if not desk.may("sign"):
        message = f"A {desk.store.role} may not record a signature. A preparer can, in the signing screen."
        return standing, [warning("may-not-sign", AUTHORIZATION_DATE, message, "signature")]
    if needs_confirming(desk, edition, "wording"):
        return standing, [_UNCONFIRMED]
    filing.signatures.append(signature)
    return assess(desk, filing, standing.context), []
