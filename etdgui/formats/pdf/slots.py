"""What is known of a fillable PDF. Printing needs these shapes without the libraries that read one."""

from typing import Literal

import msgspec

SIZE_LIMIT = 10_000_000


class Slot(msgspec.Struct, frozen=True):
    """A box of a blank. The office's maps are stored in this shape."""

    name: str  # the last part of the field's name, made unique
    page: int  # from 0
    rect: tuple[float, float, float, float]
    type: Literal["text", "comb", "check"]
    cells: int = 0
    caption: str = ""  # its tooltip, or the words printed nearest to it
    value: str = ""
    framed: bool = False  # the field itself draws its cells, so the page under it lacks them


class Blank(msgspec.Struct, frozen=True):
    title: str
    text: str  # of the first page that has a box
    sizes: list[tuple[float, float]]
    slots: list[Slot]
