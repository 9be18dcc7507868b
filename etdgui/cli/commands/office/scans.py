"""Authorizations that come back: matching scans, reviewing them, and the binder."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from etdgui.cli.invocation import (
    ANY_PATH,
    EXISTING_FILE,
    Invocation,
    client_filings,
    edition_options,
    emit,
    examples,
    json_option,
    say,
    show_table,
)

if TYPE_CHECKING:
    from etdgui.actions.desk import Desk
    from etdgui.actions.filings.standing import Standing
    from etdgui.actions.scans.keeping import Note
    from etdgui.actions.scans.review import Item, Returned
    from etdgui.model.authorization import Reason
    from etdgui.model.filing import Role

_REASONS = ("unsigned", "changed-by-hand", "declined")


def _whose(standing: "Standing | None") -> dict[str, Any]:
    filing = standing.filing if standing else None
    return {
        "client_id": filing and filing.client_id,
        "form": filing and filing.form,
        "year": filing and filing.year,
    }


def _client_cells(standing: "Standing | None") -> tuple[str, str]:
    return (standing.filing.client_id, standing.edition.label) if standing else ("", "")


@click.command(epilog=examples("etd scan match fax.tif photo.jpg"))
@click.argument("files", nargs=-1, required=True, type=EXISTING_FILE, metavar="FILE...")
@json_option
@click.pass_obj
def match(run: Invocation, files: tuple[Path, ...], as_json: bool) -> int:
    """Find each page's filing by its QR code, and keep the page for review. It signs nothing."""
    from etdgui.actions.scans import matching

    matches = matching.match(run.desk(), files)
    if as_json:
        emit(
            [
                {"file": each.file, "page": each.page, "result": each.result}
                | _whose(each.standing)
                | {"message": each.problem}
                for each in matches
            ]
        )
    else:
        rows = [(each.place, each.result, *_client_cells(each.standing)) for each in matches]
        show_table(("Page", "Result", "Client", "Form"), rows)
    for each in matches:
        if each.problem:
            say(f"{each.place}: {each.problem}")
    say(f"{matching.summary(matches)} To see what is waiting, use `etd scan queue`. {matching.NOT_ENCRYPTED}")
    return int(any(each.result in ("stale", "unknown") for each in matches))


def _short(page: "Note") -> str:
    """A page's name on the command line. With a letter before it, it is never taken for an SSN."""
    return f"p{page.digest[:7]}"


def _page(desk: "Desk", name: str) -> "Note":
    from etdgui.actions.scans import review
    from etdgui.model.errors import EtdError

    for page in (page for item in review.queue(desk) for page in item.pages):
        if _short(page) == name.strip().lower():
            return page
    raise EtdError(f"No page {name} is waiting. To list the pages, use `etd scan queue`.")


def _state(item: "Item") -> str:
    from etdgui.actions.scans.review import Stray

    if isinstance(item, Stray):
        return "stale" if item.standing else "unassigned"
    return "waiting"


@click.command(epilog=examples("etd scan queue", "etd scan queue --out pages"))
@click.option("--out", type=ANY_PATH, metavar="DIR", help="Write the pages there, not encrypted, to look at.")
@json_option
@click.pass_obj
def queue(run: Invocation, out: Path | None, as_json: bool) -> None:
    """List the pages that are waiting to be reviewed or assigned."""
    from etdgui.actions import files
    from etdgui.actions.filings.scans import suffix_of
    from etdgui.actions.scans import keeping, review

    desk = run.desk()
    listed = [(item, page) for item in review.queue(desk) for page in item.pages]
    rows = []
    for item, page in listed:
        problem = item.problem if isinstance(item, review.Stray) else ""
        row = {"page": _short(page), "name": page.name, "state": _state(item), "message": problem}
        if out:
            content = keeping.reveal(desk, page.key)
            path = files.write_new(out.resolve() / f"{_short(page)}{suffix_of(content)}", content)
            row["file"] = str(path)
        rows.append(row | _whose(item.standing))
    if as_json:
        emit(rows)
    elif rows:
        cells = [
            (row["page"], row["name"], row["state"], *_client_cells(item.standing), row["message"])
            for row, (item, _) in zip(rows, listed, strict=True)
        ]
        show_table(("Page", "From", "Status", "Client", "Form", "Note"), cells)
    say(
        f"Pages waiting: {len(rows):,}."
        + (f" Their copies in {out} are not encrypted." if out and rows else "")
    )


def _filing(desk: "Desk", client: str, form: str, year: int) -> str:
    from etdgui.model.errors import EtdError

    id, *others = client_filings(desk, client, form, year)
    if others:
        raise EtdError(f"{client} has {len(others) + 1} such filings. Choose the right one in the window.")
    return id


@click.command(epilog=examples("etd scan assign p3fa90c1 A-102 --form 4868 --year 2026"))
@click.argument("page")
@click.argument("client")
@edition_options()
@json_option
@click.pass_obj
def assign(run: Invocation, page: str, client: str, form: str, year: int, as_json: bool) -> None:
    """Assign a page without a readable code to its filing, for review."""
    from etdgui.actions.scans import review

    desk = run.desk()
    assigned = review.assign(desk, _page(desk, page).key, _filing(desk, client, form, year))
    say(f"The page is waiting for review under {assigned.standing.filing.client_id}.")
    if as_json:
        emit(_whose(assigned.standing))


@click.command(epilog=examples("etd scan discard p3fa90c1"))
@click.argument("pages", nargs=-1, required=True, metavar="PAGE...")
@json_option
@click.pass_obj
def discard(run: Invocation, pages: tuple[str, ...], as_json: bool) -> None:
    """Destroy waiting pages that are not needed, such as a fax cover sheet."""
    from etdgui.actions.scans import review

    desk = run.desk()
    keys = list({_page(desk, each).key for each in pages})
    review.discard(desk, keys)
    say(f"Pages discarded: {len(keys):,}.")
    if as_json:
        emit({"discarded": len(keys)})


def _ask(
    shown: "Returned", entries: dict[str, str], role: "Role", name: str, keys: tuple[str, ...] = ()
) -> str:
    """Ask until the entry is right, or is one of the `keys`."""
    from etdgui.actions.scans import review

    field = shown.standing.edition.fields[name]
    label = f"{field.label} (or g to generate it)" if keys else field.label
    while True:
        text = click.prompt(
            label, entries.get(name, ""), field.kind.secret, show_default=False, err=True
        ).strip()
        if text.lower() in keys:
            return text.lower()
        tried = review.trial(shown.standing, entries | {name: text}, only=[role])
        wrong = [each for each in tried.problems if each.field == name]
        if wrong and (text or not name.endswith("prior_year_agi")):  # last year's PIN may stand in for that
            say(wrong[0].message)
            continue
        warnings = [each.message for each in tried.warnings if each.field == name]
        if not warnings or click.confirm(f"{warnings[0]} Does the page show it?", err=True):
            return text


def _record(desk: "Desk", shown: "Returned") -> "Standing":
    from etdgui.actions.filings import signing, signing_trial
    from etdgui.actions.scans import review
    from etdgui.model.jurat import AUTHORIZATION_DATE

    signing.refuse_unsignable(desk, shown.standing)
    signing.refuse_unconfirmed(desk, shown.standing)
    entries = review.known_entries(shown.standing)
    tried = signing_trial.trial(shown.standing, entries)
    assert tried.jurat
    if review.is_for_in_person(entries):
        say(review.IN_PERSON)
    signed: dict[Role, str] = {}
    generate: list[Role] = []
    for party in tried.parties:
        if party.signed_on or not click.confirm(f"Did {party.name} sign the page?", None, err=True):
            continue
        for name in (each for each in party.asks if each not in tried.jurat.on_paper):
            keys = ("g",) if name == party.pin and party.may_generate else ()
            entries[name] = _ask(shown, entries, party.role, name, keys)
            if entries[name] in keys:
                generate.append(party.role)
                del entries[name]
        signed[party.role] = _ask(shown, entries, party.role, AUTHORIZATION_DATE)
    return review.record(desk, shown, entries, signed, generate)


@click.command(
    "review",
    epilog=examples(
        "etd scan review A-102 --form 4868 --year 2026",
        "etd scan review A-107 --form 4868 --year 2026 --refuse unsigned",
    ),
)
@click.argument("client")
@edition_options()
@click.option("--refuse", type=click.Choice(_REASONS), help="Reject the page, and follow up with the client.")
@json_option
@click.pass_obj
def review_page(
    run: Invocation, client: str, form: str, year: int, refuse: str | None, as_json: bool
) -> None:
    """Record what a returned page signs, from its scan or from the paper in hand."""
    from etdgui.actions.printing.authorizations import signed_facts
    from etdgui.actions.scans import review
    from etdgui.model.errors import EtdError

    desk = run.desk()
    shown = review.in_hand(desk, _filing(desk, client, form, year))
    if not (shown.is_awaited or shown.pages):
        raise EtdError(f"{client} has already signed, or the filing was sent. No page is waiting.")
    if refuse:
        review.put_back(desk, shown, cast("Reason", refuse))
        say(
            f"{client} is on the chase list again."
            if shown.is_awaited
            else "The page stays out of the binder."
        )
    else:
        desk.require("sign", shown.standing.edition)
        say("\n".join(f"{name}: {text}" for name, text in signed_facts(shown.standing)))
        say("\n".join(f"Page {_short(each)}: {each.name}" for each in shown.pages) or "There is no scan.")
        if shown.is_awaited:
            say(review.outcome(_record(desk, shown)))
        elif click.confirm("This filing is already signed or sent. Is this its signed page?", None, err=True):
            review.accept_pages(desk, shown)
            say("The page is kept for the binder.")
    if as_json:
        after = review.in_hand(desk, shown.key).standing
        emit(_whose(after) | {"status": after.status})


@click.command("binder", epilog=examples("etd scan binder --year 2026 --out out"))
@click.option("--year", required=True, type=int, metavar="Y", help="The tax year.")
@click.option("--out", required=True, type=ANY_PATH, metavar="DIR", help="The folder for the PDF.")
@json_option
@click.pass_obj
def make_binder(run: Invocation, year: int, out: Path, as_json: bool) -> int:
    """Write a season's signed authorizations with their submission IDs, and list any that are missing."""
    from etdgui.actions import files
    from etdgui.actions.scans import binder

    files.check_folder(out.resolve())
    made = binder.make(run.desk(), year)
    path = files.write_new(out.resolve() / binder.file_name(year), made.content)
    for each in made.missing:
        say(f"Missing: {each.standing.filing.client_id}, {each.standing.edition.name}. {each.missing}")
    say(f"Wrote {path}\n{made.summary} {binder.NOT_ENCRYPTED}")
    if as_json:
        entries = [
            _whose(each.standing)
            | {"references": each.references, "signed": each.signed_on, "pages": len(each.pictures)}
            | {"missing": each.missing or None}
            for each in made.entries
        ]
        emit({"files": [path], "missing": len(made.missing), "authorizations": entries})
    return int(bool(made.missing))


COMMANDS = (match, queue, assign, discard, review_page, make_binder)
