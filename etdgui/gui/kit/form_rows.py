"""How a form is laid out: fields in rows under their labels, and each row's messages beneath it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from etdgui.gui.kit import widgets
from etdgui.gui.kit.boxes import Edited, FlagBox, box_for
from etdgui.gui.kit.widgets import Notice, Slot, button, column, frame, label, picture, row
from etdgui.model.fields import Field

GAP = 14
_BADGE = 22  # the room around a line's number


class FieldCell(QWidget):
    """A field's line number, label and control, and a note such as last year's figure."""

    def __init__(self, field: Field, name: str, room: int, edited: Edited) -> None:
        super().__init__()
        self.field, self.name = field, name
        self._note: QLabel | None = None
        self.action: QPushButton | None = None
        self.box = box_for(field, room, edited)
        self.box.setObjectName(field.name)
        self.box.setAccessibleName(name)
        self.box.setAccessibleDescription(field.help)
        self.box.setToolTip(widgets.tooltip(field.help))
        head = row(spacing=6)
        if field.line:
            badge = label(field.line, "line")
            badge.setAlignment(Qt.AlignmentFlag.AlignCenter)
            if isinstance(self.box, FlagBox):  # so that the boxes of lines 9 and 10 stand in one column
                badge.setMinimumWidth(badge.fontMetrics().horizontalAdvance("00") + _BADGE - 8)
            head.addWidget(badge, 0, Qt.AlignmentFlag.AlignVCenter)
        self._layout = column(head, spacing=4)
        self.setLayout(self._layout)
        if isinstance(self.box, FlagBox):
            head.addWidget(self.box)
            self.span = self.box.sizeHint().width() + 44
            return
        caption = label(field.label, "muted")
        words = caption.fontMetrics().horizontalAdvance(field.label) + 4
        words += caption.fontMetrics().horizontalAdvance(field.line) + _BADGE if field.line else 0
        caption.setWordWrap(words > room)
        head.addWidget(caption, 1)
        self.span = min(room, max(words, self.box.width()))
        if self.span - self.box.width() < 70:
            self.box.setFixedWidth(self.span)
        self.setFixedWidth(self.span)
        self._layout.addWidget(self.box)

    def add_action(self, text: str, slot: Slot) -> None:
        """Tab and Enter pass over it, so that it swallows no typing. F4 in the field presses it.

        A computed field never has the focus, so its link has a key that works in the whole form.
        """
        key = "Shift+F4" if self.field.computed else "F4"
        self.action = button(f"{text} ({key})", slot, "link")
        if self.field.computed:
            QShortcut(QKeySequence(key), self.action, self.action.click)
        self.action.setAccessibleName(text)
        self.action.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._layout.addWidget(self.action, 0, Qt.AlignmentFlag.AlignLeft)
        self.setFixedWidth(max(self.span, self.action.sizeHint().width()))

    def show_note(self, text: str) -> None:
        if text and self._note is None:
            self._note = label(role="small", wrap=True)
            self._note.setAlignment(Qt.AlignmentFlag.AlignRight)
            self._note.setMaximumWidth(self.box.width())
            self._layout.addWidget(self._note)
        if self._note:
            self._note.setText(text)
            self._note.setVisible(bool(text))


class FieldRow(QWidget):
    def __init__(self, cells: Sequence[FieldCell], *, with_help: bool) -> None:
        super().__init__()
        self.cells = cells
        self.state: list[tuple[object, ...]] = []  # what the form last showed here
        self._shown: list[tuple[object, ...]] = []
        self._buttons: list[QPushButton] = []
        line = row(spacing=GAP)
        mixed = not all(isinstance(cell.box, FlagBox) for cell in cells)
        for cell in cells:
            low = mixed and isinstance(cell.box, FlagBox)
            line.addWidget(cell, 0, Qt.AlignmentFlag.AlignBottom if low else Qt.AlignmentFlag.AlignTop)
        line.addStretch(1)
        self._messages = column(spacing=3)
        self.helps = {cell: label(role="small", wrap=True) for cell in cells if with_help and cell.field.help}
        self.setLayout(column(line, self._messages, *self.helps.values(), spacing=4))

    def about(self, cell: FieldCell, text: str) -> str:
        """A sentence that says which field it is about, where the row has several."""
        named = sum(not each.isHidden() for each in self.cells) == 1 or cell.field.label in text
        return text if named else f"{cell.field.label}: {text}"

    def show_messages(self, messages: Sequence[Notice]) -> None:
        wanted = [each[:3] for each in messages]
        if wanted == self._shown:
            return
        self._shown = list(wanted)
        had_focus = self.window().focusWidget() in self._buttons
        self._buttons = []
        widgets.clear(self._messages)
        for each in messages:
            words = label(each.text, wrap=True)
            words.setProperty("tone", each.tone)
            line = row(spacing=6)
            line.addWidget(
                picture(widgets.TONE_ICONS[each.tone], each.tone), 0, Qt.AlignmentFlag.AlignVCenter
            )
            line.addWidget(words, 1)
            if each.button:
                self._buttons.append(button(each.button, each.slot, "link"))
                line.addWidget(self._buttons[-1])
            self._messages.addWidget(frame(line))
        if had_focus and self._buttons:
            self._buttons[0].setFocus(Qt.FocusReason.TabFocusReason)


def in_rows(cells: Sequence[FieldCell], room: int) -> list[list[FieldCell]]:
    """Fill each row as far as it goes, or up to a field that asks for a new one."""
    rows: list[list[FieldCell]] = []
    used = 0
    for cell in cells:
        if not rows or cell.field.new_row or used + cell.span > room:
            rows.append([])
            used = 0
        rows[-1].append(cell)
        used += cell.span + GAP
    return rows
