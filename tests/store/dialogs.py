"""A person at the keyboard, for code that waits on modal dialogs."""

import os
import time
from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QProgressBar, QWidget


def control(dialog, name, kind=QWidget):
    [found] = [
        each for each in dialog.findChildren(kind) if each.isVisible() and each.accessibleName() == name
    ]
    return found


def click(dialog, text):
    [button] = [
        each
        for each in dialog.findChildren(QAbstractButton)
        if each.isVisible() and each.text().replace("&", "") == text
    ]
    assert button.isEnabled()
    button.setFocus()
    QTest.keyClick(button, Qt.Key.Key_Space)


def words(dialog):
    return " ".join(label.text() for label in dialog.findChildren(QLabel) if label.isVisible())


def step(title, *actions, sees=""):
    """Wait for a dialog and act: text is a button to press, a dict is what to type, a function is called."""

    def act(dialog):
        assert sees in words(dialog)
        if folder := os.environ.get("ETD_SCREENSHOTS"):
            dialog.grab().save(f"{folder}/{title} {sees}.png")
        for action in actions:
            if isinstance(action, str):
                click(dialog, action)
            elif isinstance(action, dict):
                for name, text in action.items():
                    box = control(dialog, name, QLineEdit)
                    box.selectAll()
                    QTest.keyClicks(box, text() if callable(text) else text)
            else:
                action(dialog)

    return title, act


@contextmanager
def answering(*steps):
    waiting, failures, deadline = list(steps), [], time.monotonic() + 30

    def look():
        if over:
            return
        QTimer.singleShot(5, look)
        dialog = QApplication.activeModalWidget()
        if dialog and (failures or time.monotonic() > deadline):
            failures.append(AssertionError(f"Left open: {dialog.windowTitle()}: {words(dialog)}"))
            dialog.done(0)
        elif dialog and waiting and dialog.windowTitle() == waiting[0][0] and not busy(dialog):
            try:
                waiting.pop(0)[1](dialog)
            except Exception as failure:
                failures.append(failure)

    over = False
    QTimer.singleShot(0, look)
    try:
        yield
    finally:
        over = True
        if failures:
            raise failures[0]
    assert not waiting, f"Never shown: {waiting[0][0]}"


def busy(dialog):
    return any(bar.isVisible() for bar in dialog.findChildren(QProgressBar))
