"""The editor's page: a bar of actions, the form, and the side panel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSplitter, QVBoxLayout

from etdgui.actions.demo import unused_example
from etdgui.actions.filings import doubts, editing
from etdgui.actions.filings.standing import Standing, assess, summarize
from etdgui.gui.app.commands import Command
from etdgui.gui.app.page import Page
from etdgui.gui.app.shell import Shell
from etdgui.gui.editor.advice import advice
from etdgui.gui.editor.bar import Bar, is_of_signing, must_sign
from etdgui.gui.editor.draft import CLIENT_ID, Draft, Texts, differing, texts_of
from etdgui.gui.editor.helps import Helps
from etdgui.gui.editor.relatives import Relatives, relatives
from etdgui.gui.editor.saving import Saver
from etdgui.gui.editor.siblings import Siblings
from etdgui.gui.editor.side import SidePanel
from etdgui.gui.kit import theme, widgets
from etdgui.gui.kit.dialogs import ask
from etdgui.gui.kit.form import Form
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import Notice, Notices, button, column, frame, label, row
from etdgui.model.edition import Edition, Section
from etdgui.model.fields import Field, Values
from etdgui.model.filing import Filing, Summary
from etdgui.model.findings import Finding
from etdgui.model.kinds import Account, Text

_ROW = 740  # pixels; with the side panel it fits a window of 1280
_NARROW_ROW = 620  # still an address in one row
_BESIDE_ROW = 335  # the margins, the scroll bar and the narrowest side panel
_CLIENT = Field(
    CLIENT_ID, "Client ID", Text(60, 14), help="The office's own name for the client. Never the SSN."
)
_ACCOUNT = "account_number"
_AGAIN = Field(
    "account_again",
    "Account number again",
    Account(),
    help="Type it again from the check to catch a typo. This copy is not stored.",
)
_DIFFERS = (
    "The two account numbers do not match. Compare both with the check. Confirm only if the first is right."
)
_HINT = "Enter goes to the next field, Ctrl+Enter past the last, and F8 to the next problem."


def open_editor(shell: Shell, filing_id: str, field: str = "") -> None:
    page = shell.page
    if isinstance(page, Editor) and page.draft.stored.id == filing_id:
        page.go_to(field)
    elif shell.save():
        edit(shell, editing.open_filing(shell.desk, filing_id).filing, field)


def edit(shell: Shell, filing: Filing, field: str = "") -> None:
    """Show a filing, stored or new. A rejected one opens at the field that the agency names."""
    if shell.save() and shell.show_page(editor := Editor(shell, filing)):
        if not field and editor.standing.status == "rejected":
            field = next(
                (each.field for each in editor.standing.findings if each.field in editor.form.fields), ""
            )
        editor.go_to(field)


def _asking_twice(section: Section) -> Section:
    fields: list[Field] = []
    for field in section.fields:
        fields.append(field)
        if field.name == _ACCOUNT:
            fields.append(replace(_AGAIN, when=field.when))
    return replace(section, fields=tuple(fields))


def _sections(edition: Edition) -> list[Section]:
    *sections, last = (_asking_twice(each) for each in edition.definition.sections if not each.signing)
    if last.optional or any(field.signed or field.overrides for field in last.fields):
        return [*sections, last, Section("client", "For the office", (_CLIENT,))]
    return [*sections, replace(last, fields=(_CLIENT, *last.fields))]


def _topic(standing: Standing) -> Topic:
    edition = standing.edition
    if standing.status == "rejected" and edition.format == "etd":
        return Topic.REJECT_CODES
    return Topic(edition.traits.manual or Topic.EDITOR)


class Editor(Page):
    is_editor = True

    def __init__(self, shell: Shell, filing: Filing) -> None:
        super().__init__(shell.stage)
        self._shell = shell
        self.draft = Draft(shell.desk, filing)
        self.standing: Standing = assess(shell.desk, filing)
        self._relatives, self._looked_up = Relatives(), ""
        self._visited: set[str] = set()
        self._saver = Saver(self, shell)
        self._saver.add(self.draft)
        self._siblings = Siblings(self, shell, self.draft)
        self._typing: Callable[[], str] = lambda: ""  # the form judges once before it exists
        self.side = SidePanel(shell)
        self._notices, self._notes, self._hint = Notices(), Notices(), label(_HINT, "small", wrap=True)
        self._bar = Bar(shell, self.standing.edition)
        content = self._lay_out()
        self.form = Form(
            _sections(self.standing.edition),
            self.draft.texts,
            self._judge,
            width=min(_ROW, max(_NARROW_ROW, shell.width() - _BESIDE_ROW)),
            cards=True,
            with_help=False,
            enter_moves=True,
            inside=content.parentWidget(),
        )
        self.form.own_undo = True
        self._typing = lambda: self.form.typing
        self._helps = Helps(shell, self.form, lambda: self.standing)
        self._helps.filled.connect(partial(self._edited, ""))
        self.form.finished.connect(self._finished)
        self.side.events.restored.connect(lambda name, text: self._replace(self.draft.texts | {name: text}))
        content.insertWidget(1, self.form)
        self.form.judged.connect(self._show)
        self.form.edited.connect(self._edited)
        self.form.entered.connect(self._entered)
        self.form.ended.connect(self._go_on)
        self.form.confirmed.connect(lambda name: widgets.guarded(self, partial(self._confirm, name))())
        self.side.findings.chosen.connect(self._go_to_finding)
        self._saver.tried.connect(self._show)
        self._saver.replaced.connect(self._load)
        self._saver.tried.connect(self._siblings.look)
        self._siblings.found.connect(self._show)
        self._siblings.look()
        self._load()
        if filing.version:
            self.form.reveal()
        if self.draft.unsaved:
            self._saver.soon()

    def _lay_out(self) -> QVBoxLayout:
        """Return the layout that the form goes into."""
        self._example = button("Fill with an example", self.fill_with_example, "link")
        self._saved = label(role="small")
        foot = row(spacing=12, margins=(20, 5))
        foot.addWidget(self._hint, 1)
        foot.addStretch()
        foot.addWidget(self._saved)
        foot.addWidget(self._example)
        self._problem = self._shell.menus.button(Command.NEXT_PROBLEM, "primary")
        self._done = button("Done", self._shell.go_home, "primary")
        foot.addWidget(self._problem)
        foot.addWidget(self._done)
        self._hint.setMinimumHeight(self._hint.fontMetrics().height() * 2)
        content = column(self._notes, None, spacing=10, margins=(20, 14))
        self._notices.setContentsMargins(20, 10, 20, 6)
        left = column(self._notices, spacing=0)
        left.addWidget(widgets.scrolling(content), 1)
        left.addWidget(frame(foot, "footer"))
        split = QSplitter(childrenCollapsible=False, handleWidth=1)
        split.addWidget(frame(left))
        split.addWidget(self.side)
        split.setSizes([_ROW + 100, 440])
        split.setStretchFactor(1, 1)
        layout = column(self._bar.widget, spacing=0)
        layout.addWidget(split, 1)
        self.setLayout(layout)
        return content

    # Judging and showing

    def _judge(self, texts: Texts) -> tuple[Values, Sequence[Finding]]:
        self.draft.doubts = self._own_doubts(texts)
        self.draft.texts = {name: text for name, text in texts.items() if name != _AGAIN.name}
        self.standing = assess(self.draft.desk, self.draft.filing())
        return self.standing.values, self.standing.findings

    def _own_doubts(self, texts: Texts) -> dict[str, str]:
        typing, own = self._typing(), {}
        first, again = ("".join(filter(str.isalnum, texts.get(name, ""))) for name in (_ACCOUNT, _AGAIN.name))
        if again and again.upper() != first.upper() and typing != _AGAIN.name:
            own[_ACCOUNT] = _DIFFERS
        if (field := self.standing.edition.fields.get(typing)) and field.signed:
            own[typing] = editing.UNFINISHED
        return own

    def _load(self) -> None:
        self.form.doubtful = self.form.fields
        again = self.form.texts().get(_AGAIN.name, "") if _ACCOUNT in self.draft.doubts else ""
        if not self.draft.doubts:
            self.form.typing = ""
        self.form.set_texts(self.draft.texts | {_AGAIN.name: again})
        self.form.set_locked(self.standing.locked or not self.draft.desk.may("edit"))

    def _show(self) -> None:
        standing = self.standing
        self._bar.show_standing(standing)
        saved = "In memory only" if self._shell.in_memory else "Saved"
        self._saved.setText("Saving…" if self.draft.unsaved else saved if self.draft.stored.version else "")
        self._hint.setVisible(not standing.locked)
        self._example.setVisible(standing.context.test_mode and not standing.locked)
        theme.restyle(self._example, kind="link" if standing.filing.values else "primary")
        is_blank_practice = standing.context.test_mode and not standing.filing.values
        lacks_main = self._next_button() is self._bar.home and not is_blank_practice
        to_fix = not standing.locked and any(each.is_error for each in standing.findings)
        self._problem.setVisible(lacks_main and to_fix)
        self._done.setVisible(lacks_main and not to_fix)
        notices = list(self._all_notices())  # what needs no action scrolls away with the form
        self._notices.show_notices([each for each in notices if each.tone != "neutral"])
        self._notes.show_notices([each for each in notices if each.tone == "neutral"])
        self.side.show_standing(standing, self.form, self._relatives.findings(standing))
        if standing.key != self._looked_up:
            self._look_up()
        self.topic = _topic(standing)

    def _all_notices(self) -> Iterator[Notice]:
        if self._saver.problems:
            self._saved.setText("Not saved yet")
        yield from self._saver.notices()
        twin, source, known, _ = self._relatives
        if twin:
            text = f"This taxpayer already has this form, under {twin.client_id}. Only one of the two can be sent."
            yield Notice(text, "warning", "Open it", partial(self._shell.open_filing, twin.id))
        elif known and not self.standing.locked and self._lacks(known):
            yield Notice(
                f"This taxpayer is known from {source}.", "info", "Use their details", self._use_known
            )
        yield from self._siblings.notices()
        yield from advice(self._shell, self.standing)
        for source_of_notices in self._shell.editor_notices:
            yield from source_of_notices(self.standing)

    def _look_up(self) -> None:
        desk, standing = self.draft.desk, self.standing
        self._looked_up = standing.key

        def found(result: Relatives) -> None:
            if standing.key == self._looked_up:
                self._relatives = result
                self.form.show_notes(dict(result.last_year))
                self._show()

        self._shell.jobs.start(
            self, lambda _: relatives(desk, standing), found, lambda problem: found(Relatives())
        )

    def _lacks(self, known: Filing) -> bool:
        fields = self.form.fields
        return any(
            each.field in known.values
            and each.field not in known.doubts
            and each.field not in self.draft.texts
            for each in self.standing.verdict.errors
            if each.field in fields
        )

    def _entered(self, name: str) -> None:
        self.draft.end_step()
        field = self.form.fields.get(name)
        hints = [field.help] if field else []
        if field and field.kind.forbidden:
            hints.append(
                f"These characters are reserved, and cannot be typed: {' '.join(field.kind.forbidden)}"
            )
        self._hint.setText(" ".join(filter(None, hints)) or _HINT)

    # Editing

    def _edited(self, name: str) -> None:
        self.draft.remember(name)
        self._saver.soon()
        if not self.draft.stored.version and self._bar.print.isEnabled() != self.draft.unsaved:
            self._shell.menus.update()  # the first key gives the menus a filing to act on

    def _finished(self, name: str) -> None:
        self._helps.follow(name)
        self.draft.amend()
        self._saver.now()

    def _replace(self, texts: Texts) -> None:
        self.form.typing = ""
        self.form.set_texts(texts)
        self._edited("")

    def fill_with_example(self) -> None:
        question = (
            "Replace what is typed with an invented taxpayer? This also changes the filing for real work."
        )
        if self.standing.filing.values and not ask(
            self, "Fill with an example", question, "Replace", danger=True
        ):
            return
        filing = self.standing.filing
        example = unused_example(self.draft.desk, self.standing.edition, filing.id)
        self._replace(example | {CLIENT_ID: filing.client_id})
        self._next_button().setFocus()

    def _use_known(self) -> None:
        """Bank details stay behind here, since nobody would be asked to confirm them."""
        if known := self._relatives.known:
            carried = {name: text for name, text in known.values.items() if name not in known.doubts}
            self._replace(carried | self.draft.texts | {CLIENT_ID: known.client_id})

    def undo(self, *, back: bool = True) -> None:
        before = self.draft.texts
        if not self.standing.locked and (texts := self.draft.step(back=back)) is not None:
            self.form.typing = ""
            self.form.set_texts(texts)
            self.form.focus_field(
                next((name for name in differing(before, texts) if name in self.form.fields), "")
            )
            self._saver.soon()

    def _confirm(self, name: str) -> None:
        if name == _ACCOUNT:
            self.form.put({_AGAIN.name: ""})
        if self.save():
            self.draft.take(
                doubts.confirm_field(self.draft.desk, self.draft.stored, name).filing, keep_mine=True
            )
            self._load()
            self.form.focus_field(name)

    # Going to problems

    def go_to(self, field: str) -> None:
        self._visited.add(field)
        if not self.form.focus_field(field):
            self.form.focus_field()
            standing = self.standing
            if is_of_signing(standing.edition, field) and must_sign(standing) and standing.verdict.sound:
                self._shell.menus.trigger(Command.SIGN)

    def _go_on(self) -> None:
        """Past the last field: to the first error, or else to the button that comes next."""
        wrong = any(each.is_error and each.field in self.form.fields for each in self.form.findings)
        if wrong:
            self.form.check()
        else:
            self._next_button().setFocus(Qt.FocusReason.TabFocusReason)

    def _next_button(self) -> QPushButton:
        return self._bar.next_button(self.standing)

    def _go_to_finding(self, finding: Finding) -> None:
        if finding.field in self.form.fields:
            self.go_to(finding.field)
        elif is_of_signing(self.standing.edition, finding.field):
            self._shell.menus.trigger(Command.SIGN)

    def next_problem(self) -> bool:
        """Go to a finding not yet visited. False once there is none, after which it starts over."""
        for place, finding in enumerate(self.form.findings):
            if finding.field in self._visited - {""} or finding.code in self._visited:
                continue
            if finding.field in self.form.fields:
                self.go_to(finding.field)
                return True
            if finding.is_error:
                self._visited.add(finding.code)
                self.side.findings.setCurrentRow(place)
                self.side.findings.setFocus(Qt.FocusReason.TabFocusReason)
                return True
        self._visited.clear()
        return False

    # As a page

    def keep_typing(self) -> bool:
        return self._saver.keep()

    def selection(self) -> list[Summary]:
        exists = self.draft.stored.version or self.draft.unsaved
        return [summarize(self.draft.desk, self.standing)] if exists else []

    def edition(self) -> Edition:
        return self.standing.edition

    def save(self) -> bool:
        self.form.finish_typing()
        return self._saver.save()

    def refresh(self) -> None:
        if self.draft.stored.version and not self.draft.unsaved and (latest := self.draft.latest()):
            self.draft.take(latest, keep_mine=not differing(texts_of(latest), self.draft.texts))
        self._load()
