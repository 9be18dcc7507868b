"""The screen that the clerk turns to the client. It shows this client alone, until the clerk takes over."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QApplication,
    QDialog,
    QGridLayout,
    QLineEdit,
    QStackedLayout,
    QWidget,
)

from etdgui.actions.filings import signing, signing_texts, signing_trial
from etdgui.actions.filings.standing import Standing
from etdgui.actions.printing import authorizations
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import widgets
from etdgui.gui.kit.boxes import FlagBox, LineBox
from etdgui.gui.kit.prescribed_text import PrescribedText
from etdgui.gui.kit.widgets import ENTER_KEYS, ShowsErrors, button, column, frame, label, named, row
from etdgui.gui.office.lock import Lock, cover
from etdgui.model.filing import Role
from etdgui.model.jurat import AUTHORIZATION_DATE, Jurat
from etdgui.model.kinds import Flag, Name
from etdgui.model.signers import Party

_AGAIN = "_again"
_PER_ROW = 3  # of a signer's boxes, unless they all fit in one row
_GAP = 12  # pixels between those boxes
_SMALLEST = 12  # points


def _points(window: QWidget) -> int:
    """The size of the text, which grows with the window: 14 points on a laptop, 20 on a full HD screen."""
    return max(13, min(window.height() // 48, window.width() // 95))


def _style(points: int) -> str:
    return f"""
        QLabel, QLineEdit, QCheckBox, QPushButton {{ font-size: {points}pt; }}
        QLabel[role="heading"] {{ font-size: {points + 2}pt; }}
        QLabel[role="display"] {{ font-size: {points + 7}pt; }}
    """


class DeskScreen(QDialog, ShowsErrors):
    def __init__(
        self, shell: Shell, standing: Standing, known: Mapping[str, str], only: Sequence[Role], anew: bool
    ) -> None:
        """`known` has the choices and the office's entries. `only` names who is here, where not all signers are."""
        super().__init__(shell, Qt.WindowType.Dialog | Qt.WindowType.FramelessWindowHint)
        self._shell, self._standing, self._only, self._anew = shell, standing, only, anew
        self._texts, self._points = dict(known), _points(shell)
        self._for_the_clerk = ""
        self._boxes: dict[str, QWidget] = {}
        self._is_over = False
        tried = self._trial()
        assert tried.jurat
        self.setWindowTitle(f"Sign {standing.edition.label}")
        self._problem = label(wrap=True)
        self._problem.setProperty("tone", "error")
        self._outcome = label(role="display", wrap=True)
        self._outcome.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._jurat = tried.jurat
        self._here = [each for each in tried.parties if each.role in only or not only]
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._last_page())

    def open(self) -> None:
        for hiding in [cover(each) for each in QApplication.topLevelWidgets() if each.isVisible()]:
            self.finished.connect(hiding.hide)
            self.finished.connect(hiding.deleteLater)
        self.finished.connect(self.deleteLater)
        self._shell.statusBar().clearMessage()
        self.setModal(True)
        self.setGeometry(self._shell.geometry())
        self.show()
        self._lay_out()
        next(iter(self._boxes.values())).setFocus()

    def _lay_out(self) -> None:
        """Use smaller text where that lets the client see everything without scrolling."""
        while True:
            self.setStyleSheet(_style(self._points))
            page = self._signing_page(self._jurat, self._here)
            self._pages.insertWidget(0, page)
            self._pages.setCurrentIndex(0)
            self._pages.activate()
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            scrolls = any(
                each.verticalScrollBar().maximum() for each in page.findChildren(QAbstractScrollArea)
            )
            if not scrolls or self._points <= _SMALLEST:
                return
            page.setParent(None)
            page.deleteLater()
            self._points -= 1

    def _facts(self) -> QWidget:
        grid = QGridLayout()
        grid.setColumnStretch(1, 1)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(2)
        for place, (name, text) in enumerate(authorizations.signed_facts(self._standing)):
            grid.addWidget(label(name, "muted", wrap=len(name) > 24), place, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(label(text, "strong", wrap=True), place, 1)
        area = named(widgets.scrolling(column(grid, None)), "What you are signing")
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return area

    def _box(self, name: str, key: str) -> QWidget:
        def edited(text: str) -> None:
            self._texts[key] = text

        field = self._standing.edition.fields[name]
        box: QWidget
        if isinstance(field.kind, Flag):
            box = FlagBox(replace(field, label="I have read this and agree"), 500, edited)
        else:
            box = LineBox(field, 240, edited)
            box.setFixedWidth(self._points * (24 if isinstance(field.kind, Name) else 9))
            box.setText(self._texts.get(key, ""))
        self._boxes[key] = named(box, field.label if key == name else f"{field.label} again")
        return box

    def _signer(self, party: Party) -> QWidget:
        fields, grid, cells = self._standing.edition.fields, QGridLayout(), []
        for name in party.asks:
            words = fields[name].label.removeprefix("Taxpayer's ").removeprefix("Spouse's ")
            if name == party.pin:
                cells += [
                    ("PIN, five digits", self._box(name, name)),
                    ("PIN again", self._box(name, name + _AGAIN)),
                ]
            else:
                is_flag = isinstance(fields[name].kind, Flag)
                cells.append(("" if is_flag else words[0].upper() + words[1:], self._box(name, name)))
        widths = (box.maximumWidth() + _GAP for _, box in cells)  # a check box has no limit, and never fits
        per_row = len(cells) if sum(widths) < self.width() // len(self._here) - 60 else _PER_ROW
        for place, (words, box) in enumerate(cells):
            grid.addLayout(column(label(words, "muted"), box, spacing=2), *divmod(place, per_row))
        grid.setColumnStretch(per_row, 1)
        grid.setHorizontalSpacing(_GAP)
        return frame(
            column(label(party.name, "heading", wrap=True), grid, spacing=4, margins=(14, 8)), "card"
        )

    def _signing_page(self, jurat: Jurat, here: Sequence[Party]) -> QWidget:
        standing = self._standing
        wording = PrescribedText("Declaration", self._points - 1, with_sources=False)
        wording.show_blocks(jurat.blocks)
        letter = f" (jurat {jurat.code})" if len(jurat.code) == 1 else ""
        reading = row(spacing=20)
        reading.addLayout(column(label("What you are signing", "heading"), self._facts(), spacing=4), 1)
        reading.addLayout(column(label(f"Please read{letter}", "heading"), wording, spacing=4), 2)
        signers = row(spacing=12)
        for party in here:
            signers.addWidget(self._signer(party), 1)
        if signing_texts.needs_paper(jurat):
            heading = label(f"Also sign {authorizations.page_name(standing)}", "heading")
            day = self._box(AUTHORIZATION_DATE, AUTHORIZATION_DATE)
            words = column(label("Date on the paper", "muted"), day, spacing=2)
            signers.addWidget(frame(column(heading, words, None, spacing=4, margins=(14, 8)), "card"))
        page = column(label(f"Sign your {standing.edition.label}", "display"), spacing=8, margins=(24, 12))
        if money := signing_texts.what_is_drawn(standing):
            page.addWidget(label(". ".join(money) + ".", "heading", wrap=True))
        page.addLayout(reading, 1)
        page.addLayout(signers)
        last = row()
        last.addWidget(self._problem, 1)
        for each in (button("Cancel", self.reject), button("Sign", self._sign, "primary")):
            each.setAutoDefault(False)
            last.addWidget(each)
        page.addLayout(last)
        return frame(page)

    def _last_page(self) -> QWidget:
        words = label("Please turn the screen back.", "heading")
        self._take_over_button = button("Office staff: continue", self._take_over)
        self._take_over_button.setAutoDefault(False)
        middle = (self._outcome, row(None, words, None))
        return frame(column(None, *middle, None, row(None, self._take_over_button), spacing=14, margins=24))

    def _entries(self) -> dict[str, str]:
        return {name: text for name, text in self._texts.items() if not name.endswith(_AGAIN)}

    def _trial(self) -> signing_trial.Trial:
        return signing_trial.trial(
            self._standing, self._entries(), only=self._only, new_authorization=self._anew
        )

    def _first_problem(self) -> tuple[str, str] | None:
        """Its box and its message."""
        problems = {each.field: each.message for each in reversed(self._trial().problems)}
        for key in self._boxes:
            if key in problems:
                return key, problems[key]
            pin = key.removesuffix(_AGAIN)
            if key != pin and self._texts.get(key, "").strip() != self._texts.get(pin, "").strip():
                return key, "The two PINs do not match. Type your PIN again in both boxes."
        return None

    def _sign(self) -> None:
        if problem := self._first_problem():
            key, message = problem
            self._problem.setText(message)
            pin = key.removesuffix(_AGAIN)
            for box in (self._boxes[pin], self._boxes[key]) if key != pin else ():
                assert isinstance(box, QLineEdit)
                box.clear()
            self._boxes[pin].setFocus()
            return
        desk, filing = self._shell.desk, self._standing.filing
        signed = signing.sign(desk, filing, self._entries(), only=self._only, new_authorization=self._anew)
        warnings = (each.message for each in self._trial().warnings)
        self._for_the_clerk = " ".join([signing_texts.result(signed), *warnings])
        self._end("Thank you. Your signature is recorded.")

    def show_error(self, problem: BaseException) -> None:
        """What went wrong is for the clerk, who reads it after taking over."""
        self._end("Nothing was signed. The office needs to look at this.")
        self.finished.connect(lambda: self._shell.show_error(problem), Qt.ConnectionType.QueuedConnection)

    def _end(self, outcome: str) -> None:
        self._is_over = True
        self._texts.clear()
        self._outcome.setText(outcome)
        self._pages.setCurrentIndex(1)
        self._outcome.setFocus()  # so that no key that the client still presses reaches the button

    def reject(self) -> None:
        """Cancel, Escape and closing all lead to the last page, and no further."""
        if not self._is_over:
            self._end("Nothing was signed.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter goes to the next box, and signs from the last."""
        boxes, focus = list(self._boxes.values()), self.focusWidget()
        if event.key() not in ENTER_KEYS or focus not in boxes or self._is_over:
            super().keyPressEvent(event)
        elif focus is boxes[-1]:
            widgets.guarded(self, self._sign)()
        else:
            boxes[boxes.index(focus) + 1].setFocus()

    def _take_over(self) -> None:
        """If the office has a passphrase, the clerk must enter it."""
        if self._shell.desk.store.can_lock:
            Lock(self._shell).engage()
        self.accept()
        self._shell.refresh()
        self._shell.say(self._for_the_clerk or "Nothing was signed.")
