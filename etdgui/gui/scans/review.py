"""The review queue: each page that came back, beside its facts."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QPushButton, QWidget

from etdgui.actions.filings import signing_texts
from etdgui.actions.filings.standing import Standing
from etdgui.actions.office import office_details
from etdgui.actions.scans import keeping, review
from etdgui.actions.scans.keeping import Note
from etdgui.actions.scans.review import Item, Returned, Stray
from etdgui.gui.app.commands import Command
from etdgui.gui.app.page import Page
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import dialogs, theme, widgets
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import Slot, button, column, frame, guarded, label, named, notice, row
from etdgui.gui.scans.finding import Finder
from etdgui.gui.scans.pictures import Pictures
from etdgui.gui.scans.recording import ROOM, Signatures, facts_of
from etdgui.model.authorization import REASONS, Reason
from etdgui.model.errors import EtdError

_REFUSALS: dict[Reason, tuple[str, str]] = {
    "unsigned": ("Unsigned", "F3"),
    "changed-by-hand": ("Changed by hand", "F4"),
    "declined": ("Declined", "F6"),
}
_PAPER = "Paper in hand: check the page against the facts on the right."
_EMPTY = "No scans are waiting. Drop scans, faxes or photos on this window to add them."


def _name(standing: Standing) -> str:
    return standing.outcome.taxpayer.name or standing.filing.client_id


def _line(item: Item) -> str:
    if isinstance(item, Returned):
        return f"{_name(item.standing)}\n{item.standing.filing.client_id} · {item.standing.edition.name}"
    return f"{f'Refused: {_name(item.standing)}' if item.standing else 'Not assigned'}\n{item.page.name}"


class ReviewPage(Page):
    topic = Topic.REVIEW

    def __init__(self, shell: Shell, wanted: Collection[str] = ()) -> None:
        """It begins with one of the `wanted` filings, if one waits."""
        super().__init__(shell.stage)
        self._shell = shell
        self._items = review.queue(shell.desk)
        self._item: Item | None = None
        self._list = named(QListWidget(), "Review queue")
        self._list.setFixedWidth(220)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.itemSelectionChanged.connect(guarded(self, self._chosen_in_list))
        self._list.itemClicked.connect(lambda: self.setFocus())
        self._list.itemActivated.connect(lambda: self.setFocus())
        self._pictures = Pictures()
        self._side = column(margins=(14, 10))
        side = frame(self._side, "panel")
        side.setFixedWidth(ROOM + 44)
        self._count, self._last = label(role="muted"), label(role="muted", wrap=True)
        bar = row(button("Home", shell.go_home, "quiet", "back"), label("Review", "title"), margins=(14, 8))
        bar.addWidget(self._count)
        bar.addSpacing(16)
        bar.addWidget(self._last, 1)
        bar.addWidget(button("Paper in hand", lambda: self._show(None)))
        self._add = button("Add scans…", partial(shell.menus.trigger, Command.ADD_SCANS))
        bar.addWidget(self._add)
        body = row(self._list, self._pictures, side, spacing=0)
        self.setLayout(column(frame(bar, "bar"), body, spacing=0))
        for reason, (_, key) in _REFUSALS.items():
            self._key(key, partial(self._put_back, reason))
        self._key("PgDown", partial(self._pictures.turn_page, 1))
        self._key("PgUp", partial(self._pictures.turn_page, -1))
        self._fill_list()
        self._show(min(self._items, key=lambda each: each.key not in wanted, default=None))

    def _key(self, key: str, slot: Slot) -> None:
        shortcut = QShortcut(QKeySequence(key), self)
        shortcut.setAutoRepeat(False)  # a key that is held must not run through the queue
        shortcut.activated.connect(guarded(self, slot))

    def refresh(self) -> None:
        """What is being typed stays, unless its page or facts have changed."""
        self._items = review.queue(self._shell.desk)
        self._fill_list()
        before = self._item
        if isinstance(before, Returned):
            now = self._reread(before)
            if now is None or now.pages != before.pages or now.standing.filing != before.standing.filing:
                self._show(now)
        self._mark_in_list()

    def _reread(self, shown: Returned) -> Returned | None:
        try:
            return review.in_hand(self._shell.desk, shown.key)
        except EtdError:  # it was deleted, or needs no authorization any more
            return None

    def _fill_list(self) -> None:
        with QSignalBlocker(self._list):
            self._list.clear()
            self._list.addItems([_line(each) for each in self._items])
        self._list.setVisible(bool(self._items))
        self._count.setText(f"{len(self._items):,} to go" if self._items else "Nothing is waiting")

    def _place(self) -> int:
        keys = [each.key for each in self._items]
        return keys.index(self._item.key) if self._item and self._item.key in keys else -1

    def _mark_in_list(self) -> None:
        with QSignalBlocker(self._list):
            self._list.setCurrentRow(self._place())

    def _chosen_in_list(self) -> None:
        if self._list.currentRow() >= 0:
            self._show(self._items[self._list.currentRow()], typing=False)

    def _next(self, said: str) -> None:
        """Show the next item. After paper in hand, ask for the next paper."""
        place, self._item = self._place(), None
        self._last.setText(said)
        self._shell.refresh()
        self._show(self._items[min(place, len(self._items) - 1)] if place >= 0 and self._items else None)

    def _show(self, item: Item | None, *, typing: bool = True) -> None:
        self._item = item
        self._mark_in_list()
        if isinstance(item, Returned):
            self._show_pages(item.pages, _PAPER)
            parts = self._for_returned(item)
        elif item:
            self._show_pages([item.page], "")
            parts = self._for_stray(item)
        else:
            self._show_pages([], "" if self._items else _EMPTY)
            parts = self._for_paper()
        widgets.clear(self._side)
        panel = frame(column(*parts))
        self._side.addWidget(panel)
        panel.show()
        has_main = any(each.property("kind") == "primary" for each in panel.findChildren(QPushButton))
        theme.restyle(self._add, kind="" if has_main else "primary")
        if typing:
            self.setFocus()

    def _show_pages(self, pages: Sequence[Note], otherwise: str) -> None:
        try:
            contents = [keeping.reveal(self._shell.desk, each.key) for each in pages]
        except EtdError as problem:
            contents, otherwise = [], f"The page cannot be shown. {problem}"
        self._pictures.show_pages(contents, "" if contents else otherwise)

    def _for_paper(self) -> list[widgets.Item]:
        finder = Finder(self._shell, "Whose page is it?", self._take_paper)
        self.setFocusProxy(finder)
        words = "Whose signed page do you have? Scan it too, now or later, for the binder."
        return [label("Paper in hand", "heading"), label(words, "muted", wrap=True), finder]

    def _take_paper(self, filing_id: str) -> None:
        item = review.in_hand(self._shell.desk, filing_id)
        if not (item.is_awaited or item.pages):
            raise EtdError(f"{_name(item.standing)} has already signed, or the filing was already sent.")
        self._show(item)

    def _for_returned(self, item: Returned) -> list[widgets.Item]:
        standing = item.standing
        about = [standing.filing.client_id, standing.edition.label]
        about += [f"{len(item.pages)} pages: Page Down shows the next"] if len(item.pages) > 1 else []
        drawn = [label(each, "strong", wrap=True) for each in signing_texts.what_is_drawn(standing)]
        heading = [label(_name(standing), "heading", wrap=True), label(" · ".join(about), "muted", wrap=True)]
        parts: list[widgets.Item] = [*drawn]
        if obstacle := self._obstacle(item):
            self.setFocusProxy(self._list)
            parts.append(obstacle)
            main = []
        elif item.is_awaited:
            signatures = Signatures(self._shell, item, self._next)
            self.setFocusProxy(signatures)
            parts.append(signatures)
            main = [button("Record the signature", signatures.record, "primary")]
        else:
            parts.append(notice("This filing is already signed or sent. Is this its signed page?"))
            main = [button("Keep it for the binder", partial(self._accept, item), "primary")]
            self.setFocusProxy(main[0])
        refusals = [
            button(f"{text} ({key})", partial(self._put_back, reason), "quiet")
            for reason, (text, key) in _REFUSALS.items()
        ]
        by_hand = [each for each in item.pages if each.by_hand]
        wrong = (
            [button("Not this client's page", partial(self._unassign, by_hand), "link")] if by_hand else []
        )
        body = widgets.scrolling(column(*parts, facts_of(standing), None))
        return [*heading, body, row(*wrong, None, *main), row(*refusals, spacing=0)]

    def _obstacle(self, item: Returned) -> QWidget | None:
        desk, standing = self._shell.desk, item.standing
        if not desk.may("sign"):
            return notice(f"A {desk.store.role} may not record a signature. Ask a preparer.", "warning")
        if item.is_awaited and not standing.verdict.sound:
            text = f"Correct the filing first. {standing.verdict.errors[0].message}"
            return notice(text, "error", button("Open", partial(self._shell.open_filing, item.key), "link"))
        if item.is_awaited and office_details.needs_confirming(desk, standing.edition, "wording"):
            text = (
                "Before the first real signature, check the wording against the agency's current publication."
            )
            return notice(text, "warning", button("Check…", partial(self._check_wording, item), "link"))
        return None

    def _check_wording(self, item: Returned) -> None:
        from etdgui.gui.office.facts import WordingDialog

        dialog = WordingDialog(self._shell, item.standing.edition, self)
        dialog.finished.connect(guarded(self, lambda: self._show(self._reread(item))))
        dialog.open()

    def _for_stray(self, item: Stray) -> list[widgets.Item]:
        source = label(item.page.name, "muted", wrap=True)
        discard = button("Discard the page…", partial(self._discard, item))
        if item.standing:
            self.setFocusProxy(discard)
            send = button("Go to the chase list", partial(self._shell.menus.trigger, Command.CHASE), "link")
            advice = label("The client must sign a new authorization.", wrap=True)
            heading = label(_name(item.standing), "heading", wrap=True)
            return [heading, source, notice(item.problem, "error"), advice, None, row(send, None, discard)]
        finder = Finder(self._shell, "Whose page is it?", partial(self._assign, item))
        self.setFocusProxy(finder)
        buttons = row(button("Rotate", partial(self._turn, item)), discard, None)
        buttons.addWidget(button("Assign", finder.take, "primary"))
        return [
            label("Whose page is it?", "heading"),
            source,
            notice(item.problem, "warning"),
            finder,
            buttons,
        ]

    def _accept(self, item: Returned) -> None:
        review.accept_pages(self._shell.desk, item)
        self._next(f"{_name(item.standing)}: kept for the binder.")

    def _put_back(self, reason: Reason) -> None:
        if isinstance(item := self._item, Returned):
            review.put_back(self._shell.desk, item, reason)
            after = "They are on the chase list again." if item.is_awaited else "It stays out of the binder."
            self._next(f"{_name(item.standing)}: {REASONS[reason]}. {after}")

    def _assign(self, item: Stray, filing_id: str) -> None:
        assigned = review.assign(self._shell.desk, item.key, filing_id)
        self._shell.refresh()
        self._show(assigned)

    def _unassign(self, pages: Sequence[Note]) -> None:
        for page in pages:
            review.unassign(self._shell.desk, page.key)
        self._next("The page is waiting to be assigned again.")

    def _turn(self, item: Stray) -> None:
        review.turn(self._shell.desk, item.key)
        self._show_pages([item.page], "")

    def _discard(self, item: Stray) -> None:
        if dialogs.ask(self, "Discard the page?", "This cannot be undone.", "Discard", danger=True):
            review.discard(self._shell.desk, [item.key])
            self._next(f"Discarded: {item.page.name}.")
