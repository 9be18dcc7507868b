"""What a signer is shown, and which entries a signing screen starts with."""

from collections.abc import Mapping
from typing import Any

from etdgui.actions.filings.standing import Standing
from etdgui.model.jurat import AUTHORIZATION_DATE, Block, Jurat
from etdgui.model.kinds import Date, Flag, Kind, Name, Pin
from etdgui.model.signers import parties


def is_an_act(kind: Kind[Any]) -> bool:
    """Whether an entry is the act of signing itself: a PIN, a typed name, a checked box, or the date."""
    return isinstance(kind, Pin | Name | Flag) or (isinstance(kind, Date) and not kind.birth)


def known_entries(standing: Standing) -> dict[str, str]:
    """What the signing screen starts with. A sheet may have supplied a PIN, but no signature is ever used twice."""
    edition, filing = standing.edition, standing.filing
    signature = filing.signature
    entries = filing.values | (signature.entries if signature else {})
    kinds = {name: edition.fields[name].kind for name in entries.keys() & edition.signing_fields}
    return {
        name: entries[name]
        for name, kind in kinds.items()
        if not (isinstance(kind, Flag) or (signature and is_an_act(kind)))
    }


def consent(standing: Standing) -> tuple[Block, ...]:
    """What the taxpayer must be shown of a federal form that goes in a file without any signature."""
    edition, verdict = standing.edition, standing.verdict
    unsigned = verdict.jurat is None and standing.context.electronic and not verdict.paper_only
    return (edition.block("C2"),) if unsigned and "C2" in edition.facts.get("wording", {}) else ()


def what_is_signed(standing: Standing) -> list[str]:
    """Who it is for, and all the money that the signature lets an agency withdraw."""
    outcome = standing.outcome
    parts = [outcome.taxpayer.name or standing.filing.client_id]
    if standing.values.get("fiduciary_full_name"):
        names = (each.name for each in parties(standing.filing, standing.verdict))
        parts.append(f"Fiduciary: {' and '.join(names)}")
    return parts + what_is_drawn(standing)


def what_is_drawn(standing: Standing) -> list[str]:
    outcome, parts = standing.outcome, []
    if outcome.debit and outcome.account and outcome.account.number:
        when = f"on {outcome.debit_date:%m/%d/%Y}" if outcome.debit_date else "each month"
        parts.append(f"Debit of ${outcome.debit:,} {when} from account {outcome.account.masked}")
    if outcome.estimates:
        parts.append(
            f"Estimated tax of ${sum(each.amount for each in outcome.estimates):,} is also withdrawn"
        )
    return parts


def result(standing: Standing) -> str:
    """What to say after signing."""
    if waiting := [each.name for each in parties(standing.filing, standing.verdict) if not each.signed_on]:
        return f"Recorded. {' and '.join(waiting)} has yet to sign."
    return "Signed. A change to what was signed voids the signature."


def is_signed_by_clients(jurat: Jurat | None) -> bool:
    """Whether the entries are the clients' own, and not a preparer's."""
    return jurat is not None and {"ero_agrees", "signer_name"}.isdisjoint(jurat.asks)


def in_person(standing: Standing, entries: Mapping[str, str]) -> dict[str, str]:
    """For signers who type their own PINs: the choices and what the office knows, and no act of signing."""
    fields = standing.edition.fields
    return {
        name: "taxpayer" if name.endswith("pin_entered_by") else text
        for name, text in entries.items()
        if not is_an_act(fields[name].kind)
    }


def needs_paper(jurat: Jurat | None) -> bool:
    """Whether these entries count only with a page that is signed in ink."""
    return jurat is not None and AUTHORIZATION_DATE in set(jurat.asks) - set(jurat.optional)
