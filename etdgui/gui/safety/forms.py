"""A small dialog that asks for a few things, tries them, and says in place what was wrong."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from etdgui.model.errors import EtdError

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)
WIDTH = 460


def wait_for(work: Callable[[], T]) -> T:
    """Run work on another thread while the windows go on painting. It serves before there is a main window."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        if not wait([future], timeout=0.02).done:
            loop, timer = QEventLoop(), QTimer(interval=10)
            timer.timeout.connect(lambda: future.done() and loop.quit())
            timer.start()
            loop.exec()
            timer.stop()
        return future.result()


def paragraph(text: str) -> QLabel:
    return QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)


class Form(QDialog, Generic[T]):
    """`attempt` reads the fields and returns the work to do. If that raises `EtdError`, the dialog stays."""

    def __init__(
        self, parent: QWidget | None, title: str, intro: str, ok: str, cancel: str = "Cancel"
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.outcome: T | None = None
        self._working = False
        heading = paragraph(title)
        heading.setProperty("role", "heading")
        heading.setFixedWidth(WIDTH)
        self.intro = paragraph(intro)
        self.rows = QFormLayout()
        self.problem = paragraph("")
        self.problem.setProperty("role", "error")
        self.problem.hide()
        self._bar = QProgressBar(maximum=0, textVisible=False, accessibleName="Working", visible=False)
        self.buttons = QDialogButtonBox()
        self.ok = self.buttons.addButton(ok, QDialogButtonBox.ButtonRole.AcceptRole)
        if cancel:
            self.buttons.addButton(cancel, QDialogButtonBox.ButtonRole.RejectRole)
        self.ok.setDefault(True)
        self.buttons.accepted.connect(self._submit)
        self.buttons.rejected.connect(self.reject)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(24, 20, 24, 20)
        self.column.setSpacing(12)
        self.column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for widget in (heading, self.intro):
            self.column.addWidget(widget)
        self.column.addLayout(self.rows)
        for each in (self.problem, self._bar, self.buttons):
            self.column.addWidget(each)

    def add(self, label: str, widget: W) -> W:
        widget.setAccessibleName(label)
        self.rows.addRow(label, widget)
        if self.rows.rowCount() == 1:
            widget.setFocus()
        return widget

    def line(self, label: str, *, secret: bool = False, hint: str = "") -> QLineEdit:
        mode = QLineEdit.EchoMode.Password if secret else QLineEdit.EchoMode.Normal
        return self.add(label, QLineEdit(echoMode=mode, placeholderText=hint))

    def button(self, text: str, clicked: Callable[[], object]) -> QPushButton:
        button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ResetRole)
        button.setAutoDefault(False)
        button.clicked.connect(lambda: clicked())
        return button

    def say(self, problem: str) -> None:
        self.problem.setText(problem and f"⚠ {problem}")
        self.problem.setVisible(bool(problem))

    def attempt(self) -> Callable[[], T]:
        raise NotImplementedError

    def failed(self, problem: EtdError) -> None:
        self.say(str(problem))

    def _submit(self) -> None:
        if self._working:
            return
        self.say("")
        try:
            work = self.attempt()
            self._set_working(True)
            try:
                self.outcome = wait_for(work)
            finally:
                self._set_working(False)
        except EtdError as problem:
            self.failed(problem)
        else:
            self.accept()

    def _set_working(self, working: bool) -> None:
        self._working = working
        self._bar.setVisible(working)
        self.buttons.setEnabled(not working)

    def reject(self) -> None:
        if not self._working:
            super().reject()

    def ask(self) -> T | None:
        """None if the user gave up."""
        self.exec()
        self.deleteLater()
        return self.outcome


class Confirmation(Form[T]):
    """A question with nothing to fill in."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        intro: str,
        ok: str,
        work: Callable[[], T],
        cancel: str = "Cancel",
    ) -> None:
        super().__init__(parent, title, intro, ok, cancel)
        self._work = work

    def attempt(self) -> Callable[[], T]:
        return self._work


def tell(parent: QWidget | None, title: str, text: str) -> None:
    Confirmation(parent, title, text, "OK", lambda: None, cancel="").ask()
