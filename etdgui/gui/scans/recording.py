"""Beside a returned page: its facts, and the boxes for what the signers wrote on it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import msgspec
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from etdgui.actions.filings import signing_trial
from etdgui.actions.filings.standing import Standing
from etdgui.actions.printing import authorizations
from etdgui.actions.scans import review
from etdgui.actions.scans.review import Returned
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit.boxes import check_box
from etdgui.gui.kit.form import Form
from etdgui.gui.kit.widgets import ENTER_KEYS, column, guarded, label, notice
from etdgui.model.fields import Field, Values
from etdgui.model.filing import Role
from etdgui.model.findings import Finding
from etdgui.model.jurat import AUTHORIZATION_DATE
from etdgui.model.signers import Party

ROOM = 400  # pixels across
_OTHER_DATE = "second_signer_date"


def facts_of(standing: Standing) -> QGridLayout:
    grid = QGridLayout()
    grid.setColumnStretch(1, 1)
    grid.setVerticalSpacing(1)
    for place, (name, text) in enumerate(authorizations.signed_facts(standing)):
        grid.addWidget(label(name, "muted", wrap=len(name) > 26), place, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(text, wrap=True), place, 1)
    return grid


class Signatures(QWidget):
    """Enter goes from box to box, and records after the date."""

    def __init__(self, shell: Shell, shown: Returned, done: Callable[[str], object]) -> None:
        super().__init__()
        self._shell, self._shown, self._done = shell, shown, done
        self._known = review.known_entries(shown.standing)
        self._trial = signing_trial.trial(shown.standing, self._known)
        assert self._trial.jurat
        self._jurat, self._parties = self._trial.jurat, self._trial.parties
        self._generated: set[Role] = set()
        self._warned: list[Finding] = []
        self._boxes = {each.role: self._signer_box(each) for each in self._parties if len(self._parties) > 1}
        self._form = Form(self._fields(), self._known, self._judge, width=ROOM, with_help=False)
        self._hint = label(role="small", wrap=True)
        in_person = [notice(review.IN_PERSON, "warning")] if review.is_for_in_person(self._known) else []
        self.setLayout(column(*in_person, *self._boxes.values(), self._form, self._hint, spacing=6))
        for name in self._form.fields:
            self._form.box(name).installEventFilter(self)
        for box in self._form.findChildren(QLineEdit) if shown.pages else ():
            box.setEchoMode(QLineEdit.EchoMode.Normal)  # the page beside it shows the PINs anyway
        self._form.edited.connect(self._typed)
        self._follow_signers()

    def _signer_box(self, party: Party) -> QCheckBox:
        before = f" (recorded for {party.signed_on:%m/%d/%Y})" if party.signed_on else ""
        box = check_box(f"{party.name} signed{before}", ROOM)
        box.setChecked(not party.signed_on)
        box.toggled.connect(self._follow_signers)
        return box

    def _fields(self) -> list[Field]:
        """The PINs stand side by side where nothing else is asked."""
        fields, implied = self._shown.standing.edition.fields, (AUTHORIZATION_DATE, *self._jurat.on_paper)
        asked = [fields[name] for name in self._jurat.asks if name not in implied]
        if len(asked) <= len(self._parties):
            asked = [replace(each, new_row=False) for each in asked]
        day = replace(fields[AUTHORIZATION_DATE], label="Date signed", new_row=True)
        return [
            *asked,
            day,
            replace(day, name=_OTHER_DATE, label="Spouse's date, if different", new_row=False),
        ]

    def _signers(self) -> list[Party]:
        return [each for each in self._parties if not self._boxes or self._boxes[each.role].isChecked()]

    def _asked(self) -> list[str]:
        """In the order of typing."""
        own = (name for each in self._signers() for name in each.asks)
        return [*(name for name in own if name in self._form.fields), AUTHORIZATION_DATE]

    def _follow_signers(self) -> None:
        signers = self._signers()
        self._generated &= {each.role for each in signers}
        self._form.show_only([*self._asked(), *([_OTHER_DATE] if len(signers) > 1 else [])])
        self._form.rejudge()
        self.setFocusProxy(self._form.box(self._asked()[0]))
        for party in (each for each in self._parties if each.pin):
            words = "Generated" if party.role in self._generated else ""
            self._form.box(party.pin).setProperty("placeholderText", words)
        keys = ["G if the signer left it to the office"] if any(each.may_generate for each in signers) else []
        if self._boxes and any(each.pin for each in signers):
            keys.append("N if that person has not signed")
        self._hint.setText(f"For a PIN, type {', or '.join(keys)}." if keys else "")

    def _typed(self) -> None:
        texts = self._form.texts()
        if typed := {each.role for each in self._parties if each.pin in texts} & self._generated:
            self._generated -= typed
            self._follow_signers()

    def _dates(self, texts: dict[str, str]) -> dict[Role, str]:
        signers, day = self._signers(), texts.get(AUTHORIZATION_DATE, "")
        dates = {each.role: day for each in signers}
        if len(signers) > 1:
            dates[signers[1].role] = texts.get(_OTHER_DATE, day)
        return dates

    def _entries(self, texts: dict[str, str]) -> dict[str, str]:
        kept = {name: text for name, text in self._known.items() if name not in self._form_names}
        return kept | {name: text for name, text in texts.items() if name != _OTHER_DATE}

    @property
    def _form_names(self) -> set[str]:
        return set(self._jurat.asks) - set(self._jurat.on_paper)

    def _judge(self, texts: dict[str, str]) -> tuple[Values, Sequence[Finding]]:
        standing, entries, roles = self._shown.standing, self._entries(texts), list(self._dates(texts))
        tried = review.trial(standing, entries, only=roles)
        generated = {each.pin for each in self._parties if each.role in self._generated}
        found = [each for each in tried.problems if each.field not in generated] + tried.warnings
        if len(roles) > 1 and _OTHER_DATE in texts:
            other = review.trial(standing, entries | {AUTHORIZATION_DATE: texts[_OTHER_DATE]}, only=roles)
            about_date = (
                each for each in other.problems + other.warnings if each.field == AUTHORIZATION_DATE
            )
            found += [msgspec.structs.replace(each, field=_OTHER_DATE) for each in about_date]
        return tried.verdict.values, found

    def _go_on(self, name: str) -> None:
        order, asked = list(self._form.fields), self._asked()
        later = (each for each in order[order.index(name) + 1 :] if each in asked)
        if following := next((each for each in later if each not in self._jurat.optional), None):
            self._form.focus_field(following)
        else:
            self.record()

    def _letter(self, party: Party, letter: str) -> None:
        if letter == "g" and party.may_generate:
            self._generated.add(party.role)
            self._form.put({party.pin: ""})
            self._follow_signers()
            self._go_on(party.pin)
        elif letter == "n" and self._boxes:
            self._boxes[party.role].setChecked(False)
            self._go_on(party.pin)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        name, letter = watched.objectName(), event.text().lower()
        party = next((each for each in self._parties if each.pin == name), None)
        if event.key() in ENTER_KEYS:
            if not event.isAutoRepeat():
                guarded(self, partial(self._go_on, name))()
            return True
        if party and letter in ("g", "n") and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._letter(party, letter)
            return True
        return False

    def record(self) -> None:
        """A warning stops it once, so that it is read."""
        if self._signers() and not self._form.check():
            return
        warnings, self._warned = self._warned, list(self._form.findings)
        if self._signers() and self._warned and self._warned != warnings:
            self._hint.setText("If the page does show this date, press Enter again.")
            return
        texts = self._form.texts()
        signed = review.record(
            self._shell.desk, self._shown, self._entries(texts), self._dates(texts), self._generated
        )
        self._done(review.outcome(signed))
