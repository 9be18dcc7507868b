"""Where a bundle starts. Its two programs share this file, and each is known by its name."""

import sys
from pathlib import Path

if Path(sys.executable).stem.lower() == "etd":
    from etdgui.cli.main import main as command_line

    command_line()
else:
    from etdgui.gui.main import main as window

    sys.exit(window())
