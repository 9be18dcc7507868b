"""What every dialog and message has in common."""

import os
import subprocess
import sys

import pytest

from etdgui.gui import dialogs
from etdgui.gui.widgets import label
from tests.gui_support import visible_text, wait_until


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("Print the forms (`etd print`).", "Print the forms."),
        ("Add it under Office, or with `etd schemas add PATH`.", "Add it under Office."),
        ("Confirm it: `etd dcn confirm DCN`, or Office > Confirm.", "Confirm it: Office > Confirm."),
        ("Apply it with `etd ack`.", "Apply it under File > Apply an acknowledgement."),
        ("`etd check` shows what it is.", "Tools > Inspect a file shows what it is."),
        ("Give its passphrase (ETD_PASSPHRASE).", "Give its passphrase."),
    ],
)
def test_a_message_names_the_menu_and_not_the_command(qtbot, said, shown):
    dialog = dialogs.tell(None, "Title", said)
    assert visible_text(dialog).splitlines()[1] == shown
    dialog.accept()


def test_a_dialog_that_grows_stays_on_the_screen(qtbot):
    dialog = dialogs.Dialog(None, "Title")
    qtbot.addWidget(dialog)
    dialog.add_cancel()
    dialog.show()
    bottom, height = dialog.screen().availableGeometry().bottom(), dialog.height()
    dialog.move(0, bottom - height - 20)
    dialog.add(label("\n" * 10))
    wait_until(lambda: dialog.height() > height + 100)
    assert dialog.geometry().bottom() <= bottom


def test_an_error_in_a_method_that_qt_calls_does_not_end_the_program():
    program = """
from PySide6.QtWidgets import QApplication
from etdgui.gui.dialogs import Dialog

class Faulty(Dialog):
    def showEvent(self, event):
        [][0]

application = QApplication([])
try:
    Faulty(None, "Title").show()
except IndexError:
    pass
print("carried on")
"""
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert "carried on" in run.stdout, run.stderr
