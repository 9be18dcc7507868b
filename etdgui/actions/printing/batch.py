"""Printing a selection: to a file for each filing, to one merged file, or to bytes for a printer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from etdgui.actions import files, filings, marks
from etdgui.actions.desk import Desk
from etdgui.actions.printing import documents
from etdgui.actions.printing.notes import is_draft
from etdgui.actions.printing.stationery import Stationery
from etdgui.actions.printing.texts import Texts
from etdgui.actions.standing import Standing
from etdgui.formats.pdf.shapes import Page
from etdgui.formats.pdf.writer import write
from etdgui.model.filing import LOCKED
from etdgui.model.progress import tracked


@dataclass
class Printed:
    standings: list[Standing] = field(default_factory=list)  # those that got a page
    skipped: list[tuple[Standing, str]] = field(default_factory=list)  # the others, each with the reason
    files: list[Path] = field(default_factory=list)
    pages: int = 0
    content: bytes = b""  # the merged PDF, where no file was asked for

    @property
    def drafts(self) -> list[Standing]:
        return [each for each in self.standings if is_draft(each)]


def file_name(standing: Standing, whats: Sequence[str]) -> str:
    return f"{files.safe_name(standing.filing.client_id)}-{standing.edition.key}-{'-'.join(whats)}.pdf"


@dataclass
class _Run:
    desk: Desk
    whats: Sequence[str]
    stationery: Stationery
    password: str
    result: Printed

    def _each(self) -> Iterator[tuple[Standing, list[Page]]]:
        for standing in tracked(self.result.standings, "Printing", self.desk.progress, 5):
            wanted = (what for what in self.whats if not documents.why_not(standing, what))
            pages = [
                page
                for what in wanted
                for page in documents.pages(self.desk, standing, what, self.stationery)
            ]
            self.result.pages += len(pages)
            yield standing, pages

    def _bookmarked(self) -> Iterator[Page]:
        for standing, pages in self._each():
            name = Texts(standing, masked=True).text("display_name")
            pages[0].bookmark = " ".join(
                f"{standing.filing.client_id} {name} ({standing.edition.name})".split()
            )
            yield from pages

    def merged(self) -> bytes:
        labels = dict.fromkeys(each.edition.label for each in self.result.standings)
        return write(self._bookmarked(), ", ".join(labels), self.password)

    def write_each(self, folder: Path) -> None:
        """A run that fails or is cancelled takes away the files that it made."""
        files.make_folder(folder)
        before: set[Path] = set()
        try:
            before.update(folder.iterdir())
            for standing, pages in self._each():
                content = write(
                    pages, f"{standing.edition.label}, client {standing.filing.client_id}", self.password
                )
                self.result.files.append(
                    files.write_new(folder / file_name(standing, self.whats), content, durable=False)
                )
        except BaseException as problem:
            for path in set(self.result.files) - before:
                path.unlink(missing_ok=True)
            if isinstance(problem, OSError):
                raise files.failure(problem, "write to", folder) from None
            raise


def _record(desk: Desk, whats: Sequence[str], standings: Sequence[Standing]) -> None:
    with desk.store.write() as transaction:
        desk.log(
            transaction,
            "printed",
            [each.filing.id for each in standings],
            f"{', '.join(whats)}; {desk.mode} mode",
        )
    waiting = [
        each.filing.id for each in standings if "authorization" in whats and _awaits_its_page(desk, each)
    ]
    if waiting:
        marks.mark(desk, waiting, "printed")


def _awaits_its_page(desk: Desk, standing: Standing) -> bool:
    """Printing again does not bring back an authorization that is out with the client."""
    verdict, earlier = standing.verdict, standing.filing.mark(desk.mode, "printed", "out")
    if standing.status in LOCKED or verdict.signed or not verdict.sound:
        return False
    return marks.can_mark(standing, "printed") and not (earlier and earlier.snapshot == verdict.snapshot)


def print_standings(
    desk: Desk,
    standings: Sequence[Standing],
    what: str | Sequence[str] = "copy",
    *,
    folder: Path | None = None,
    file: Path | None = None,
    merged: bool = False,
    password: str = "",
    substitute: bool = False,
) -> Printed:
    """Print one or several documents of each stored filing, in this order.

    With a `folder`, each filing gets a new file there, or with `merged` all get one. With a `file`, which the
    user chose knowingly, all go into that. With neither, the merged PDF is the result's `content`.
    With `substitute`, forms are drawn even where the office has added the official blank.
    """
    whats = [what] if isinstance(what, str) else list(dict.fromkeys(what))
    desk.require("print", *{each.edition for each in standings})
    result = Printed()
    for standing in standings:
        reasons = [documents.why_not(standing, each) for each in whats]
        if all(reasons):
            result.skipped.append((standing, "; ".join(reasons)))
        else:
            result.standings.append(standing)
    if not result.standings:
        return result
    run = _Run(desk, whats, Stationery(desk, substitute=substitute), password, result)
    if folder and not merged:
        run.write_each(folder.resolve())
    else:
        editions = dict.fromkeys(each.edition for each in result.standings)
        content = run.merged()
        if file:
            result.files = [files.replace_file(file.resolve(), content)]
        elif folder:
            name = "-".join([*(each.key for each in editions if len(editions) == 1), *whats, "merged.pdf"])
            result.files = [files.write_new(folder.resolve() / name, content)]
        else:
            result.content = content
    _record(desk, whats, result.standings)
    return result


def print_filings(
    desk: Desk, ids: Sequence[str], what: str | Sequence[str] = "copy", **where: Any
) -> Printed:
    """Read filings and print them in the order of `ids`. `where` is as for `print_standings`."""
    order = {id: place for place, id in enumerate(ids)}
    standings = sorted(filings.load(desk, ids=ids) if ids else (), key=lambda each: order[each.filing.id])
    return print_standings(desk, standings, what, **where)
