"""Everything that prints. Importing this loads reportlab, so the window and the commands do it late."""

from etdgui.actions.printing.batch import Printed, file_name, print_filings, print_standings
from etdgui.actions.printing.documents import WHATS, applicable, pages, render, why_not

__all__ = [
    "WHATS",
    "Printed",
    "applicable",
    "file_name",
    "pages",
    "print_filings",
    "print_standings",
    "render",
    "why_not",
]
