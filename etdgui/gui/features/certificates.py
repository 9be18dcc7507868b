"""The Filing menu's entries for Forms W-4."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from etdgui.actions.standing import Standing
    from etdgui.gui.shell import Shell


def _another(shell: "Shell") -> None:
    from etdgui.actions.certificates import for_same_employer

    if shell.save():
        shell.open_filing(for_same_employer(shell.desk, shell.selection()[0].id).filing.id)


def _returned(shell: "Shell") -> None:
    from etdgui.actions.certificates import record_returned
    from etdgui.gui.dialogs import Dialog, tell
    from etdgui.gui.form import Form
    from etdgui.model.fields import Field
    from etdgui.model.kinds import Date
    from etdgui.model.kinds.dates import long_date

    ids = [each.id for each in shell.selection()]
    intro = (
        "Every certificate in the same file opens again, to be corrected and exported in a replacement file."
    )
    dialog = Dialog(shell, "The IRS returned the W-4 file", intro)
    form = Form([Field("letter", "Date of the IRS's letter", Date(), required=True)])

    def done(opened: list["Standing"]) -> None:
        dialog.accept()
        text = (
            f"All {len(opened):,} certificates of the file are open again. Correct them, and export them as a "
            f"replacement by {long_date(opened[0].values['due'])}."
        )
        tell(shell, "A replacement file is needed", text)

    def record() -> None:
        if form.check():
            letter = form.values["letter"]
            shell.run("Recording", lambda desk: record_returned(desk, ids, letter), done)

    dialog.add(form)
    dialog.add_cancel()
    dialog.add_button("Record", record, "primary")
    dialog.open()


def install(shell: "Shell") -> None:
    def one_certificate() -> bool:
        return [each.form for each in shell.selection()[:2]] == ["w4"]

    def out() -> bool:
        selected = shell.selection()
        return bool(selected) and all(
            each.form == "w4" and each.status in ("exported", "sent") for each in selected
        )

    shell.add_action(
        "Filing", "Another W-4 for this employer", lambda: _another(shell), group=15, enabled=one_certificate
    )
    shell.add_action(
        "Filing/Record", "The IRS returned the W-4 file…", lambda: _returned(shell), group=60, enabled=out
    )
