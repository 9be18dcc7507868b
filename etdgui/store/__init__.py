"""The office's encrypted database: SQLite in the data folder, or PostgreSQL for several desks."""

from etdgui.store.audit import Event
from etdgui.store.credentials import Credentials, NeedsCredentials, WrongCredentials
from etdgui.store.database import store_exists
from etdgui.store.opening import memory_store, open_store
from etdgui.store.store import Store
from etdgui.store.transaction import Blob, Transaction

__all__ = [
    "Blob",
    "Credentials",
    "Event",
    "NeedsCredentials",
    "Store",
    "Transaction",
    "WrongCredentials",
    "memory_store",
    "open_store",
    "store_exists",
]
