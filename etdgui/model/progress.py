"""How long work reports its progress, learns that it was cancelled, and frees its memory."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

T = TypeVar("T")

# Called with what is being done, the count done and the total. It may raise `Cancelled`.
Progress = Callable[[str, int, int], None]


def silent(label: str, done: int, total: int) -> None:
    """Report to nobody."""


def tracked(items: Sequence[T], label: str, progress: Progress, every: int = 50) -> Iterator[T]:
    """Yield the items, reporting every so often."""
    total = len(items)
    for done, item in enumerate(items):
        if done % every == 0:
            progress(label, done, total)
        yield item
    progress(label, total, total)


def drain(*collections: list[Any] | dict[Any, Any]) -> None:
    """Empty them item by item. Freeing 100,000 in one step would keep the interpreter from the window's thread."""
    for collection in collections:
        remove = collection.pop if isinstance(collection, list) else collection.popitem
        while collection:
            remove()
