"""Everything that prints. Importing this loads reportlab, so the window and the commands do it late."""

from etdgui.actions.printing.batch import Printed, by_client, print_filings
from etdgui.actions.printing.documents import WHATS, applicable, pages, render, why_not

__all__ = [
    "WHATS",
    "Printed",
    "applicable",
    "by_client",
    "pages",
    "print_filings",
    "render",
    "why_not",
]
