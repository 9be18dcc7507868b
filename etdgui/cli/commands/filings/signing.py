"""Signing at the terminal: the choices, then the prescribed words, and only then what the signer enters."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from etdgui.cli.invocation import (
    Invocation,
    client_filings,
    edition_options,
    emit,
    examples,
    json_option,
    say,
)

if TYPE_CHECKING:
    from etdgui.actions.desk import Desk
    from etdgui.actions.filings.standing import Standing
    from etdgui.model.filing import Role
    from etdgui.model.jurat import Block, Jurat

_ROLES: "dict[str, tuple[Role, ...]]" = {"first": ("primary",), "second": ("spouse", "second_fiduciary")}


def _show(blocks: Sequence["Block"]) -> None:
    for block in blocks:
        lines = (textwrap.fill(line, 100, break_on_hyphens=False) for line in block.text.splitlines())
        say("\n".join(filter(None, (block.title, *lines))) + "\n")


def _jurat(standing: "Standing", entries: dict[str, str]) -> "Jurat":
    from etdgui.actions.filings import signing_trial

    jurat = signing_trial.trial(standing, entries).jurat
    assert jurat is not None  # the facts decide that, and no entry does
    return jurat


def _choose(standing: "Standing") -> dict[str, str]:
    """One choice can narrow the next, so only what the case allows is offered."""
    chosen: dict[str, str] = {}
    while left := [each for each in _jurat(standing, chosen).choices.items() if each[0] not in chosen]:
        name, keys = left[0]
        kinds = click.Choice(keys, case_sensitive=False)
        label = standing.edition.fields[name].label
        chosen[name] = click.prompt(label, keys[0], type=kinds, err=True) if len(keys) > 1 else keys[0]
    return chosen


def _enter(
    standing: "Standing", entries: dict[str, str], name: str, only: Sequence["Role"], new_authorization: bool
) -> None:
    """Ask until the entry is right. A blank one is judged at the end, since a later entry may stand in."""
    from etdgui.actions.filings import signing_trial
    from etdgui.model.errors import Refused
    from etdgui.model.kinds import Flag

    field = standing.edition.fields[name]
    label = f"{field.label} (yes or no)" if isinstance(field.kind, Flag) else field.label
    while True:
        text = click.prompt(label, "", hide_input=field.kind.secret, show_default=False, err=True)
        entries[name] = text.strip()
        tried = signing_trial.trial(standing, entries, only=only, new_authorization=new_authorization)
        wrong = [each for each in tried.problems if each.field == name]
        if not (entries[name] and wrong) or isinstance(field.kind, Flag):
            return
        if wrong[0].remedy:  # no other entry would help
            raise Refused("Nothing was signed.", wrong)
        say(wrong[0].message)


def _sign(
    desk: "Desk", standing: "Standing", only: Sequence["Role"], generate_pin: bool, new_authorization: bool
) -> "Standing":
    from etdgui.actions.filings import signing, signing_texts, signing_trial

    signing.refuse_unsignable(desk, standing)
    say("\n".join(signing_texts.what_is_signed(standing)))
    entries = _choose(standing)
    tried = signing_trial.trial(standing, entries, only=only)
    assert tried.jurat
    here = [each for each in tried.parties if each.role in only or not only]
    unasked = {name for each in tried.parties if each not in here for name in each.asks}
    generated = here if generate_pin else []
    unasked |= {each.pin for each in generated}
    say("")
    _show(tried.jurat.blocks)
    for name in tried.jurat.asks:
        if name not in unasked:
            _enter(standing, entries, name, only, new_authorization)
    roles = [each.role for each in generated]
    signed = signing.sign(
        desk, standing.filing, entries, only=only, generate=roles, new_authorization=new_authorization
    )
    for warning in signing_trial.trial(standing, entries, only=only).warnings:
        say(warning.message)
    say(signing_texts.result(signed))
    return signed


@click.command(epilog=examples("etd sign A-107 --form 4868 --year 2026"))
@click.argument("client")
@edition_options()
@click.option(
    "--new-authorization",
    is_flag=True,
    help="The client signed a new page, not the one printed before a change.",
)
@click.option(
    "--signer",
    type=click.Choice(list(_ROLES)),
    help="Record or remove only this one of two signers: the first, or the spouse or second fiduciary.",
)
@click.option("--generate-pin", is_flag=True, help="The signers left their PINs to the office, on Form 8878.")
@click.option("--remove", is_flag=True, help="Remove a signature that was recorded by mistake.")
@json_option
@click.pass_obj
def sign(
    run: Invocation,
    client: str,
    form: str,
    year: int,
    new_authorization: bool,
    signer: str | None,
    generate_pin: bool,
    remove: bool,
    as_json: bool,
) -> None:
    """Show a filing's prescribed wording, and ask for the signature that it needs."""
    from etdgui.actions.filings import editing, signing, signing_texts
    from etdgui.model.errors import EtdError
    from etdgui.model.signers import parties

    desk = run.desk()
    ids = client_filings(desk, client, form, year)
    found = [editing.open_filing(desk, each) for each in ids]
    standing = min(found, key=lambda each: each.status != ("ready" if remove else "unsigned"))
    if standing.verdict.jurat is None:
        if consent := signing_texts.consent(standing):
            _show(consent)
        raise EtdError("This filing needs no signature.")
    everybody = parties(standing.filing, standing.verdict)
    only = [each.role for each in everybody if signer and each.role in _ROLES[signer]]
    if signer and not only:
        raise EtdError(f"This filing has no {signer} signer.")
    if remove:
        after = signing.remove(desk, standing.filing.id, only)
        say("The signature was removed.")
    else:
        if not (signer or standing.verdict.signed) and any(each.signed_on for each in everybody):
            only = [each.role for each in everybody if not each.signed_on]
        after = _sign(desk, standing, only, generate_pin, new_authorization)
    say(f"{after.filing.client_id} is {after.status}.")
    if as_json:
        jurat = after.verdict.jurat
        emit({"client_id": after.filing.client_id, "status": after.status, "jurat": jurat and jurat.code})
