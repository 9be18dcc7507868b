"""Signing: the choices that decide the wording, then the wording, and only then what the signer enters."""

from collections.abc import Sequence

from PySide6.QtGui import QTextBlockFormat, QTextCharFormat
from PySide6.QtWidgets import QTextEdit

from etdgui.actions import filings, office, signing
from etdgui.actions.standing import Standing
from etdgui.gui import theme
from etdgui.gui.dialogs import Dialog
from etdgui.gui.form import Form
from etdgui.gui.shell import Shell
from etdgui.gui.tasks import names
from etdgui.gui.widgets import Notice, Notices, column, row
from etdgui.model.errors import EtdError, Refused
from etdgui.model.fields import Values
from etdgui.model.filing import Summary
from etdgui.model.findings import Finding
from etdgui.model.jurat import Block
from etdgui.model.kinds import Choice

_WIDTH, _ENTRIES_WIDTH = 1060, 380


class Wording(QTextEdit):
    """Prescribed text, word for word, with where each piece comes from."""

    def __init__(self, name: str) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setMinimumHeight(170)
        self.document().setDocumentMargin(8)
        self._blocks: Sequence[Block] = ()

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        if blocks == self._blocks:
            return
        self._blocks = blocks
        self.clear()
        cursor = self.textCursor()
        for block in blocks:
            pieces = (
                (block.title, theme.font(bold=True), 2),
                (block.text, theme.font(), 2),
                (f"Source: {block.source}", theme.font("small"), 12),
            )
            for text, font, gap in pieces:
                if not text:
                    continue
                letters, spacing = QTextCharFormat(), QTextBlockFormat()
                letters.setFont(font)
                spacing.setBottomMargin(gap)
                if not cursor.atStart():
                    cursor.insertBlock()
                cursor.setBlockFormat(spacing)
                cursor.insertText(text, letters)
        self.moveCursor(cursor.MoveOperation.Start)


def sign(shell: Shell, summary: Summary) -> None:
    standing = filings.open_filing(shell.desk, summary.id)
    shell.desk.require("sign", standing.edition)
    filings.refuse_locked(standing)
    if not standing.verdict.sound:
        raise Refused(
            "Correct the errors before signing: a change would void the signature.", standing.verdict.errors
        )
    if standing.verdict.jurat is None:
        raise EtdError("This filing needs no signature here.")
    SigningDialog(shell, standing).open()


class SigningDialog(Dialog):
    def __init__(self, shell: Shell, standing: Standing) -> None:
        edition = standing.edition
        super().__init__(shell, f"Sign {edition.label}", _what_is_signed(standing), width=_WIDTH, height=900)
        self._shell, self._standing = shell, standing
        fields = [field for field in edition.fields.values() if field.name in edition.signing_fields]
        known = signing.known_entries(standing)
        self._trial = signing.trial(standing, known)
        self._notices, self._wording = Notices(), Wording("Declaration")
        self._choices = Form(
            [field for field in fields if isinstance(field.kind, Choice)],
            known,
            lambda texts: (Values({}), ()),
            width=_WIDTH - 64,
        )
        self._entries = Form(fields, known, self._judge, width=_ENTRIES_WIDTH)
        self._entries.setFixedWidth(_ENTRIES_WIDTH)
        self.add(self._notices, self._choices)
        self.add(row(self._wording, column(self._entries, None), spacing=22), stretch=1)
        self._print = self.add_button(names.AUTHORIZATION, self._print_authorization, left=True)
        self.add_cancel()
        self.add_button("Sign", self._sign, "primary")
        self._choices.edited.connect(self._follow_jurat)
        self._entries.edited.connect(self._follow_jurat)
        self._follow_jurat()

    def _chosen(self) -> dict[str, str]:
        texts, jurat = self._choices.texts(), self._trial.jurat
        return {name: texts[name] for name in (jurat.choices if jurat else ()) if name in texts}

    def _judge(self, texts: dict[str, str]) -> tuple[Values, Sequence[Finding]]:
        self._trial = signing.trial(self._standing, texts | self._chosen())
        warnings = [each for each in self._trial.verdict.findings if not each.is_error]
        return self._trial.verdict.values, self._trial.problems + warnings

    def _follow_jurat(self) -> None:
        """A choice can narrow the other choices, so judge until they rest."""
        chosen = None
        while chosen != self._chosen():
            chosen = self._chosen()
            self._entries.rejudge()
            for name, keys in self._trial.jurat.choices.items() if self._trial.jurat else ():
                self._choices.offer(name, keys)
        jurat = self._trial.jurat
        for form, wanted in ((self._choices, jurat and jurat.choices), (self._entries, jurat and jurat.asks)):
            form.show_only(wanted or ())
            form.rejudge()
        self._wording.show_blocks(jurat.blocks if jurat else ())
        self._print.setVisible(bool(jurat and jurat.authorization))
        self._show_notices()

    def _show_notices(self) -> None:
        notices = [
            Notice(each.message, "error") for each in self._trial.verdict.errors if each.field == "signature"
        ]
        if office.needs_confirming(self._shell.desk, self._standing.edition, "wording"):
            text = (
                "Before the first real signature, check the wording against the agency's current publication."
            )
            notices.append(Notice(text, "warning", "Check the wording…", self._check_wording))
        self._notices.show_notices(notices)

    def _check_wording(self) -> None:
        from etdgui.gui.office.facts import WordingDialog

        dialog = WordingDialog(self._shell, self._standing.edition, self)
        dialog.finished.connect(self._show_notices)
        dialog.open()

    def _print_authorization(self) -> None:
        """The page names the choices, so the filing keeps them."""
        filing = self._standing.filing
        filing.values |= self._chosen()
        filings.save(self._shell.desk, filing)
        self.accept()
        self._shell.refresh()
        self._shell.menus.trigger(names.AUTHORIZATION)

    def _sign(self) -> None:
        if self._entries.check():
            signing.sign(self._shell.desk, self._standing.filing, self._entries.texts() | self._chosen())
            self.accept()
            self._shell.refresh()
            self._shell.say("Signed. A change to what was signed voids the signature.")


def _what_is_signed(standing: Standing) -> str:
    values = standing.values
    parts = [values["display_name"] or standing.filing.client_id]
    account, day = standing.edition.fields.get("account_number"), values["debit_date"]
    if values["debit_amount"] and account and day:
        shown = account.kind.mask(values["account_number"])
        parts.append(f"Debit of ${values['debit_amount']:,} on {day:%m/%d/%Y} from account {shown}")
    if estimates := values["estimates"]:
        parts.append(f"Estimated tax of ${sum(amount for _, amount in estimates):,} is drawn too")
    return "  ·  ".join(parts)
