"""Opening the office when the window starts."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from etdgui.store import Store


def unlock(folder: Path, parent: QWidget | None = None) -> "Store | None":
    """Open the office, or make it, asking only for what is missing. None if the user gives up."""
    from etdgui.gui.safety.entrance import Entrance

    return Entrance(folder, parent).enter()
