"""The editor's top bar: whose filing it is, and the buttons for what comes next."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QPushButton

from etdgui.actions.filings.standing import Standing
from etdgui.gui.app.commands import Command, Menu
from etdgui.gui.app.shell import Shell
from etdgui.gui.editor.advice import is_for_the_site
from etdgui.gui.kit import theme, widgets
from etdgui.gui.kit.widgets import Pill, button, column, frame, label, row
from etdgui.model.edition import Edition

_TITLE = 520  # pixels for the taxpayer's name


def is_of_signing(edition: Edition, field: str) -> bool:
    return field == "signature" or field in edition.signing_fields


def must_sign(standing: Standing) -> bool:
    """Also where it is signed, and the agency has rejected what the signer entered."""
    if standing.locked or standing.verdict.jurat is None:
        return False
    submission = standing.submission
    faults = submission.findings if submission and standing.status == "rejected" else ()
    return not standing.verdict.signed or any(
        each.stage == "signature" or is_of_signing(standing.edition, each.field) for each in faults
    )


class Bar:
    def __init__(self, shell: Shell, edition: Edition) -> None:
        self._name, self._pill = label(role="title"), Pill()
        self._name.setMinimumWidth(60)
        self._title_metrics = QFontMetrics(theme.font("title", bold=True))
        purpose = edition.facts.get("purpose", edition.title)
        about = widgets.Shortened(
            f"{edition.label}{', retired' if edition.retired else ''}  ·  {purpose}", "small"
        )
        self._sign = shell.menus.button(Command.SIGN, icon="sign")
        self._create = shell.menus.button(Command.CREATE_FILE, icon="export")
        self._hand_off = shell.menus.button(Command.HAND_OFF, icon="export")
        self._site = shell.menus.button(Command.STATE_SITE, icon="export")
        self.print = shell.menus.button(Command.PRINT, icon="print")
        self.home = button("Home", shell.go_home, "quiet", "back")
        bar = row(self.home, spacing=4, margins=(12, 8))
        bar.addSpacing(6)
        bar.addLayout(column(row(self._name, self._pill, None, spacing=10), about, spacing=0), 1)
        for each in (
            self.print,
            shell.menus.button(Command.SAVE_PDF, "quiet", "save"),
            self._sign,
            self._create,
            self._hand_off,
            self._site,
            shell.menus.opener(Menu.FILING, "More", "more"),
        ):
            bar.addWidget(each)
        self.widget = frame(bar, "bar")

    def show_standing(self, standing: Standing) -> None:
        name = standing.outcome.taxpayer.name or "New filing"
        self._name.setText(self._title_metrics.elidedText(name, Qt.TextElideMode.ElideRight, _TITLE))
        self._pill.show_status(standing.status)
        comes_next, is_to_sign = self.next_button(standing), must_sign(standing)
        just_signed = self.widget.window().focusWidget() is self._sign and not is_to_sign
        self._sign.setVisible(is_to_sign)
        senders = dict.fromkeys((self._create, self._hand_off, self._site), "export")
        for each in senders:
            each.setVisible(not standing.locked and each is self._way_out(standing))
        if just_signed:
            comes_next.setFocus()
        for each, icon in ({self.print: "print", self._sign: "sign"} | senders).items():
            theme.restyle(each, kind="primary" if each is comes_next else "quiet")
            theme.set_icon(each, icon, "on_accent" if each is comes_next else "muted")

    def _way_out(self, standing: Standing) -> QPushButton:
        """The button that sends this filing, the way that the office files."""
        if standing.on_paper:
            return self._site if standing.status == "ready" and is_for_the_site(standing) else self.print
        hands_off = standing.context.office.route == "software" and not standing.edition.retired
        return self._hand_off if hands_off else self._create

    def next_button(self, standing: Standing) -> QPushButton:
        if must_sign(standing) and standing.verdict.sound:
            return self._sign
        if standing.status == "ready":
            return self._way_out(standing)
        # A filing whose only problem is today's date can still be printed.
        only_the_date = standing.status == "draft" and standing.verdict.sound
        return self.print if only_the_date and standing.on_paper else self.home
