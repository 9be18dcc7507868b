"""The Office menu, the other ways to begin, and the notices about the office as a whole."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from etdgui.actions.desk import Desk
from etdgui.actions.office.office_details import missing_for_efile
from etdgui.gui.app.commands import Command, Menu
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit.widgets import Notice
from etdgui.gui.office import facts
from etdgui.gui.office.banner import add_banner
from etdgui.gui.office.chores import Chores
from etdgui.gui.office.details import edit_details
from etdgui.gui.office.idle_lock import Guard
from etdgui.gui.office.practice_date import change_practice_date
from etdgui.model.errors import EtdError
from etdgui.model.filing import Summary
from etdgui.model.wording import counted


def install(shell: Shell) -> None:
    add = partial(shell.add_action, Menu.OFFICE)
    if_saved = partial(shell.add_action, enabled=lambda: not shell.in_memory)
    fact, secure = partial(shell.add_action, Menu.AGENCY_FACTS), partial(shell.add_action, Menu.SECURITY)
    add(Command.OFFICE, partial(edit_details, shell), "Ctrl+,", group=10)
    add(Command.PRACTICE_DATE, partial(change_practice_date, shell), group=10)
    fact(Command.WORDING, lambda: facts.WordingDialog(shell, shell.edition()).open(), group=21)
    fact(Command.MAILING_ADDRESSES, lambda: facts.MailingDialog(shell, shell.edition()).open(), group=21)
    fact("Correct dates and fees…", lambda: facts.CorrectionsDialog(shell, shell.edition()).open(), group=21)
    if_saved(Menu.SECURITY, "&Users and keys…", partial(_users, shell), group=10)
    if_saved(Menu.SECURITY, "Change passphrase…", partial(_change_passphrase, shell), group=10)
    if_saved(Menu.OFFICE, Command.BACK_UP, partial(_back_up, shell), group=70)
    if_saved(Menu.OFFICE, "Restore a backup…", partial(_restore, shell), group=70)
    if_saved(Menu.TOOLS, Command.LAST_DCN, partial(_confirm_last_dcn, shell), group=60)
    if_saved(Menu.SECURITY, Command.SEVERAL_DESKS, partial(_share, shell), group=10)
    secure("&Audit log…", partial(_show_log, shell), group=80)
    secure("Check the stored data", partial(_verify, shell), group=80)
    chores = Chores(shell)
    secure(Command.DISPOSE, partial(_offer_disposal, shell, chores), group=80)
    if_saved(Menu.OFFICE, "&Lock now", Guard(shell).on_demand, "Ctrl+L", group=90)
    shell.add_start(
        "Restore a backup", "Bring an office over from another computer.", "save", partial(_restore, shell)
    )
    shell.add_start(
        "Join an office", "Work with other desks on one shared database.", "office", partial(_join, shell)
    )
    shell.add_file_handler(_is_backup, _point_to_restore, needs_office=False)
    shell.add_notices(partial(_notices, shell))
    shell.add_notices(chores.notices)
    add_banner(shell)


def _notices(shell: Shell, desk: Desk, summaries: Sequence[Summary]) -> Iterator[Notice]:
    if desk.office.way == "efile" and (missing := missing_for_efile(desk.office)):
        yield Notice(
            f"E-filing still needs: {', '.join(missing)}.",
            "warning",
            Command.OFFICE.label,
            partial(edit_details, shell),
        )
    if desk.damaged:
        yield Notice(
            f"{counted(len(desk.damaged), 'damaged filing')} cannot be read. Restore a backup.", "error"
        )


def _is_backup(path: Path, head: bytes) -> bool:
    from etdgui.store.archive import MAGIC

    return head.startswith(MAGIC)


def _point_to_restore(path: Path) -> None:
    raise EtdError(
        f"{path.name} is a backup. To go back to it, choose “Restore a backup” in the Office menu."
    )


def _users(shell: Shell) -> None:
    from etdgui.gui.office.users import UsersDialog

    UsersDialog(shell).open()


def _change_passphrase(shell: Shell) -> None:
    from etdgui.gui.office.users import change_passphrase

    change_passphrase(shell, shell)


def _back_up(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import back_up

    back_up(shell)


def _restore(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import restore

    restore(shell)


def _confirm_last_dcn(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import confirm_last_dcn

    confirm_last_dcn(shell)


def _share(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import share

    share(shell)


def _join(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import join

    join(shell)


def _show_log(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import show_log

    show_log(shell)


def _verify(shell: Shell) -> None:
    from etdgui.gui.office.upkeep import verify

    verify(shell)


def _offer_disposal(shell: Shell, chores: Chores) -> None:
    from etdgui.gui.office.upkeep import offer_disposal

    offer_disposal(shell, chores.forget)
