"""What the commands share: the global options, opening the office, and ways to print."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from etdgui.cli.paths import UserPath

if TYPE_CHECKING:
    from etdgui.actions.desk import Desk
    from etdgui.model.findings import Finding
    from etdgui.model.remedies import Remedy
    from etdgui.model.runtime.progress import Progress
    from etdgui.store import Credentials, NeedsCredentials

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_WIDEST, _LONGEST = 60, 500  # characters of a table's column, and of one value in it
_MAP_USAGE = "Write --map like 'Soc Sec=SSN', or 'Notes=' to leave a column out."
EXISTING_FILE = UserPath(exists=True, dir_okay=False)
ANY_PATH = UserPath()

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON value.")


class FormOption(click.Option):
    """Its help ends with the catalog's forms, which are read only when that help is shown."""

    def keys(self) -> list[str]:
        from etdgui.taxforms.catalog import forms

        return list(forms())

    def get_help_record(self, ctx: click.Context) -> tuple[str, str]:
        flags, text = super().get_help_record(ctx) or ("", "")
        return flags, f"One of {', '.join(self.keys())}. {text}"


def _read_date(context: click.Context, option: click.Parameter, text: str | None) -> date | None:
    from etdgui.model.errors import Unreadable
    from etdgui.model.kinds import Date

    try:
        return Date().parse(text.strip()) if text else None
    except Unreadable as problem:
        raise click.BadParameter(str(problem)) from None


def date_option(text: str = "The day on the evidence; by default today.") -> Callable[[F], F]:
    return click.option("--date", "day", metavar="D", callback=_read_date, help=text)


def edition_options(*, required: bool = True) -> Callable[[F], F]:
    form = click.option("--form", cls=FormOption, required=required, metavar="F")
    year = click.option("--year", required=required, type=int, metavar="Y", help="The tax year.")
    return lambda command: form(year(command))


def read_pairs(texts: Sequence[str], usage: str = _MAP_USAGE) -> dict[str, str]:
    """The values of an option such as `--map NAME=VALUE`."""
    if any("=" not in text for text in texts):
        raise click.UsageError(usage)
    return {name.strip(): value.strip() for name, _, value in (text.rpartition("=") for text in texts)}


def examples(*lines: str) -> str:
    """A command's epilog."""
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


def say(text: str) -> None:
    """A message for a person, on standard error."""
    click.echo(text, err=True)


def with_remedies(message: object, *remedies: "Remedy | None") -> str:
    """A message, and what to type about it."""
    ways = (f"{each.purpose}, use `{each.typed}`." for each in remedies if each and each.typed)
    return " ".join([str(message), *ways])


def say_practice(desk: "Desk") -> None:
    if desk.is_practice:
        say("This is practice: nothing counts as filed, and no money is withdrawn.")


def _as_text(value: object) -> str:
    return value.isoformat(timespec="seconds") if isinstance(value, datetime) else str(value)


def emit(value: object) -> None:
    """The one JSON value of `--json`."""
    click.echo(json.dumps(value, default=_as_text))


def show_findings(findings: Iterable["Finding"], indent: str = "  ") -> None:
    for finding in findings:
        place = [
            f"row {finding.row}" if finding.row else "",
            f"record {finding.record}" if finding.record else "",
            finding.field,
        ]
        where = f" ({', '.join(filter(None, place))})" if any(place) else ""
        message = with_remedies(finding.message, finding.remedy)
        say(f"{indent}{finding.severity} {finding.code}{where}: {message}")


def show_table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Plain aligned columns on standard output. A long value widens no other row; a huge one ends in dots."""
    table = [headers, *([" ".join(filter(str.isprintable, cell.split())) for cell in row] for row in rows)]
    table = [[cell if len(cell) <= _LONGEST else cell[:_LONGEST] + "..." for cell in row] for row in table]
    widths = [min(_WIDEST, max(map(len, column))) for column in zip(*table, strict=True)]
    click.echo("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table))


@contextmanager
def progress_bars() -> Iterator["Progress"]:
    """Bars on a terminal, and nothing elsewhere."""
    from etdgui.model.runtime.progress import silent

    if not sys.stderr.isatty():
        yield silent
        return
    from rich.console import Console
    from rich.progress import Progress as Bars

    bars = Bars(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
    task = bars.add_task("")

    def report(label: str, done: int, total: int) -> None:
        bars.update(task, description=label, completed=done, total=total or None)
        (bars.stop if done >= total > 0 else bars.start)()

    try:
        yield report
    finally:
        bars.stop()


def client_filings(desk: "Desk", client: str, form: str, year: int) -> list[str]:
    """The IDs of the filings that a command's CLIENT, --form and --year name."""
    from etdgui.actions.filings.editing import of_client

    return of_client(desk, desk.catalog.edition(form, year), client)


def on_opening(desk: "Desk") -> None:
    """Do and say what is due when a command opens the office."""
    from etdgui.actions.office.office_backups import back_up_daily, dcn_warning
    from etdgui.actions.payments import holds
    from etdgui.model import remedies

    if failure := back_up_daily(desk):
        say(failure)
    if day := holds.restored_backup(desk):
        say(with_remedies(holds.restore_notice(day), remedies.RELEASE_DEBITS))
    if warning := dcn_warning(desk):
        say(with_remedies(warning, remedies.CONFIRM_DCN))


def show_recovery_code(code: str) -> None:
    say(f"Recovery code (shown only now; keep it away from this computer): {code}")


def ask_new_passphrase(label: str) -> str:
    from etdgui.store.credentials import check_passphrase

    passphrase = str(click.prompt(label, hide_input=True, confirmation_prompt=True, err=True))
    check_passphrase(passphrase)
    return passphrase


def _completed(given: "Credentials", needs: "NeedsCredentials") -> "Credentials":
    from dataclasses import replace

    if needs.keyring_locked:
        say(str(needs))
        if click.confirm("Try the keyring again?", default=True, err=True):
            return given
    if needs.new:
        return replace(given, passphrase=ask_new_passphrase("Choose a passphrase for the new data folder"))
    if needs.second_factor:
        return replace(given, totp=click.prompt("Code from your authenticator", err=True))
    if needs.keyring_only:
        say(str(needs))
        return replace(given, recovery_code=click.prompt("Recovery code", hide_input=True, err=True))
    if needs.named_users and not given.user:
        return replace(given, user=click.prompt("User", err=True))
    return replace(given, passphrase=click.prompt("Passphrase", hide_input=True, err=True))


class Invocation:
    """One run of `etd`. A command gets it with `@click.pass_obj`."""

    def __init__(self, data: Path | None, as_of: str | None) -> None:
        self._data = data
        self.as_of = as_of
        self._opened = ExitStack()

    @property
    def folder(self) -> Path:
        from etdgui.actions.desk import default_folder

        return self._data or default_folder()

    def signed_in(self, opening: Callable[["Credentials"], T]) -> T:
        """Open something with what the environment gives. On a terminal, ask for whatever is missing."""
        from etdgui.store import Credentials, NeedsCredentials

        given = Credentials.from_environment()
        while True:
            try:
                return opening(given)
            except NeedsCredentials as needs:
                if not sys.stdin.isatty():
                    raise
                given = _completed(given, needs)

    def desk(self, *, notices: bool = True) -> "Desk":
        """Open the data folder, making it on first use."""
        from etdgui.actions.desk import Desk, parse_as_of
        from etdgui.store import open_store

        as_of = parse_as_of(self.as_of)
        store = self.signed_in(lambda given: open_store(self.folder, given))
        self._opened.callback(store.close)
        if store.new_recovery_code:
            show_recovery_code(store.new_recovery_code)
            say(f"Created a new, empty office in {self.folder.absolute()}.")
        desk = Desk(store, as_of, self._opened.enter_context(progress_bars()))
        if notices:
            on_opening(desk)
        return desk

    def close(self) -> None:
        self._opened.close()
