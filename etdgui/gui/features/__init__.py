"""Each module here has `install(shell)`, which adds its menu entries and notices to the window.

All are imported at every start, so each imports its dialogs and actions only when they are used.
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from etdgui.gui.shell import Shell


def install_all(shell: "Shell") -> None:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}").install(shell)
