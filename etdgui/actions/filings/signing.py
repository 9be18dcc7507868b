"""Recording a signature, and taking one back."""

import secrets
from collections.abc import Collection, Mapping
from datetime import date

from msgspec.structs import replace

from etdgui.actions.desk import Desk
from etdgui.actions.filings import tracking
from etdgui.actions.filings.editing import refuse_locked
from etdgui.actions.filings.signing_texts import is_an_act, known_entries
from etdgui.actions.filings.signing_trial import Trial, printed_other_facts, trial, without_signers
from etdgui.actions.filings.standing import Standing, assess, store_all
from etdgui.actions.office.office_details import needs_confirming
from etdgui.model import authorization, remedies
from etdgui.model.errors import Conflict, EtdError, Refused
from etdgui.model.filing import Filing, Mark, Role, Signature, Signer, new_id
from etdgui.model.judging import SNAPSHOT_VERSION, Verdict
from etdgui.model.jurat import AUTHORIZATION_DATE, SIGNED_ON, Jurat
from etdgui.model.kinds import Date
from etdgui.model.office import mode_name
from etdgui.model.signers import Party, date_of, holding, parties

CONFIRM_WORDING = (
    "Before the first real signature, check the wording against the agency's current publication "
    "and confirm it."
)


def refuse_unconfirmed(desk: Desk, standing: Standing) -> None:
    if needs_confirming(desk, standing.edition, "wording"):
        raise EtdError(CONFIRM_WORDING, remedies.CONFIRM_WORDING)


def refuse_unsignable(desk: Desk, standing: Standing) -> None:
    desk.require("sign", standing.edition)
    refuse_locked(standing)
    if not standing.verdict.sound:
        raise Refused(
            "Correct the errors before signing: a change would void the signature.", standing.verdict.errors
        )


def new_signature(desk: Desk, standing: Standing, jurat: Jurat, verdict: Verdict) -> Signature:
    fields, values = standing.edition.fields, verdict.values
    names = (name for name in (*jurat.choices, *jurat.asks) if values[name] is not None)
    entries = {
        name: values[name] if name in jurat.choices else fields[name].kind.format(values[name])
        for name in names
    }
    now = standing.context.now
    entries[SIGNED_ON] = now.date().isoformat()
    return Signature(
        id=new_id(),
        entries=entries,
        snapshot=verdict.snapshot,
        snapshot_version=SNAPSHOT_VERSION,
        code=jurat.code,
        text=jurat.text,
        at=now,
        by=desk.actor,
    )


def _generated_pins(
    standing: Standing, entries: Mapping[str, str], roles: Collection[Role]
) -> dict[str, str]:
    allowed = {each.role: each.pin for each in trial(standing, entries).parties if each.may_generate}
    if not allowed.keys() >= set(roles):
        raise EtdError("The office generates a PIN only where the signer authorized that on Form 8878.")
    return {allowed[role]: f"{1 + secrets.randbelow(99_999):05}" for role in roles}


def _add_signers(
    signature: Signature, standing: Standing, tried: Trial, only: Collection[Role], generate: Collection[Role]
) -> list[Party]:
    """Give each signer their own day, and return those who have yet to sign."""
    earlier, day = holding(standing.filing, standing.verdict), date_of(signature)
    recorded = {each.role: each for each in earlier.signers} if earlier else {}
    waiting = []
    for party in tried.parties:
        if party.role in only or not only:
            signature.signers.append(Signer(role=party.role, day=day, generated=party.role in generate))
        elif party.signed_on:
            signature.signers.append(recorded.get(party.role) or Signer(role=party.role, day=party.signed_on))
        else:
            waiting.append(party)
    if len(waiting) == len(tried.parties) or not {each.role for each in tried.parties} >= set(only):
        raise EtdError("That person does not sign this filing.")
    if waiting:
        signature.entries = without_signers(signature.entries, [each.role for each in waiting], standing)
    elif AUTHORIZATION_DATE in signature.entries:
        signature.entries[AUTHORIZATION_DATE] = Date().format(max(each.day for each in signature.signers))
    return waiting


def sign(
    desk: Desk,
    shown: Filing,
    entries: Mapping[str, str],
    *,
    only: Collection[Role] = (),
    generate: Collection[Role] = (),
    new_authorization: bool = False,
) -> Standing:
    """Sign the stored filing, provided that it is still the one that the signer was `shown`.

    With `only`, it records those signers with the entries' date, and is signed once all are recorded.
    `generate` names the signers who left their PIN to the office.
    `new_authorization` states that the client signed a page with the present facts, which was made elsewhere.
    """
    edition = desk.edition_of(shown)
    with desk.store.write() as transaction:
        filing = transaction.filing(shown.id)
        standing = assess(desk, filing)
        if standing.verdict.snapshot != assess(desk, shown).verdict.snapshot:
            raise Conflict("The filing changed while it was being signed. Review it again, then sign.")
        refuse_unsignable(desk, standing)
        if generate:
            entries = {**entries, **_generated_pins(standing, entries, generate)}
        tried = trial(standing, entries, only=only, new_authorization=new_authorization)
        if tried.jurat is None:
            raise EtdError("This filing needs no signature.")
        if tried.problems:
            raise Refused("The signature is not complete.", tried.problems)
        refuse_unconfirmed(desk, standing)
        signature = new_signature(desk, standing, tried.jurat, tried.verdict)
        waiting = _add_signers(signature, standing, tried, only, generate)
        filing.signatures.append(signature)
        if waiting and tried.jurat.authorization:
            reason = f"{' and '.join(each.name for each in waiting)} has not signed yet"
            tracking.add_mark(desk, standing, authorization.PUT_BACK, reason)
        if new_authorization and printed_other_facts(standing):
            filing.marks.append(
                Mark(kind=authorization.STATED, at=signature.at, by=desk.actor, snapshot=signature.snapshot)
            )
        # PINs now live in the signature alone; the choices stay, for an authorization printed later.
        filing.values = {
            name: text for name, text in filing.values.items() if name not in edition.signing_fields
        }
        filing.values |= known_entries(standing)
        standing = assess(desk, filing)
        store_all(desk, transaction, [standing])
        desk.log(transaction, "signed", [filing.id], f"jurat {signature.code}, {mode_name(desk.mode)}")
    return standing


def remove(desk: Desk, filing_id: str, only: Collection[Role] = ()) -> Standing:
    """Take back a signature that was recorded by mistake: everyone's, or `only` that of some signers."""
    with desk.store.write() as transaction:
        filing = transaction.filing(filing_id)
        standing = assess(desk, filing)
        desk.require("sign", standing.edition)
        refuse_locked(standing)
        signature = holding(filing, standing.verdict)
        signed = {each.role: each for each in parties(filing, standing.verdict) if each.signed_on}
        gone = [role for role in signed if role in only or not only]
        if signature is None or not gone:
            raise EtdError(f"{filing.client_id} has no such signature to remove.")
        filing.signatures[-1] = replace(signature, removed=True)
        listed = signature.signers or [Signer(role=role, day=date_of(signature)) for role in signed]
        if staying := [each for each in listed if each.role not in gone]:
            entries = without_signers(signature.entries, gone, standing)
            filing.signatures.append(replace(signature, id=new_id(), entries=entries, signers=staying))
        # The same row of a sheet must not sign it again.
        filing.outdated_authorization = max(date_of(signature), filing.outdated_authorization or date.min)
        fields, signing_fields = standing.edition.fields, standing.edition.signing_fields
        filing.values = {
            name: text
            for name, text in filing.values.items()
            if not (name in signing_fields and is_an_act(fields[name].kind))
        }
        names = " and ".join(signed[role].name for role in gone)
        tracking.add_mark(desk, standing, "signature-removed", names)
        standing = assess(desk, filing)
        store_all(desk, transaction, [standing])
        desk.log(transaction, "signature removed", [filing.id], ", ".join(gone))
    return standing
