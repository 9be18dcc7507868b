"""Signing: the choices that decide the wording, then the wording, and only then what the signer enters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox

from etdgui.actions.files import safe_name
from etdgui.actions.filings import editing, signing, signing_texts, signing_trial
from etdgui.actions.filings.standing import Standing
from etdgui.actions.office import office_details
from etdgui.gui.app.commands import Command
from etdgui.gui.app.shell import Shell
from etdgui.gui.kit import dialogs
from etdgui.gui.kit.boxes import check_box
from etdgui.gui.kit.dialogs import Dialog
from etdgui.gui.kit.form import Form
from etdgui.gui.kit.prescribed_text import PrescribedText
from etdgui.gui.kit.topics import Topic
from etdgui.gui.kit.widgets import ENTER_KEYS, Notice, Notices, column, fitting, frame, guarded, label, row
from etdgui.gui.office.facts import WordingDialog
from etdgui.model.errors import Conflict, EtdError, NothingToDo
from etdgui.model.fields import Values
from etdgui.model.filing import Role, Summary
from etdgui.model.findings import Finding
from etdgui.model.jurat import Block
from etdgui.model.kinds import Choice
from etdgui.model.kinds.dates import long_date
from etdgui.model.signers import Party, parties

_TALL_ENOUGH_TO_PIN = 600  # on a lower screen, the entries would leave no room for the declaration
_WIDTH = 1120
_HAVE_IT, _PRINT_IT = "I have the page", "Print it first…"


def sign(shell: Shell, summary: Summary) -> None:
    standing = editing.open_filing(shell.desk, summary.id)
    if consent := signing_texts.consent(standing):
        _show_consent(shell, consent)
        return
    signing.refuse_unsignable(shell.desk, standing)
    if standing.verdict.jurat is None:
        raise NothingToDo("This filing needs no signature here.")
    SigningDialog(shell, standing).open()


def remove(shell: Shell, summary: Summary) -> None:
    standing = editing.open_filing(shell.desk, summary.id)
    editing.refuse_locked(standing)
    signed = [each for each in parties(standing.filing, standing.verdict) if each.signed_on]
    if not signed:
        raise NothingToDo("This filing has no signature to remove.")
    answers: dict[str, list[Role]] = {"Remove the signature": []}
    if len(signed) > 1:
        answers = {f"Only {each.name}".replace("&", "&&"): [each.role] for each in signed} | {"Both": []}
    names = " and ".join(each.name for each in signed)
    text = f"Remove what was recorded for {names}? The filing must then be signed again."
    if answer := dialogs.choose(shell, "Remove the signature", text, list(answers)):
        signing.remove(shell.desk, summary.id, answers[answer])
        shell.refresh()
        shell.say("The signature is removed.")


def _show_consent(shell: Shell, blocks: Sequence[Block]) -> None:
    intro = "Without a direct debit this filing needs no signature and no PIN. Let the taxpayer read this."
    dialog, wording = (
        Dialog(shell, "Nothing to sign", intro, width=720, topic=Topic.SIGNING),
        PrescribedText("Declaration", with_sources=False),
    )
    wording.fit_to_text()
    wording.show_blocks(blocks)
    dialog.add(wording, None)
    dialog.add_button("Close", dialog.accept, "primary")
    dialog.open()


class SigningDialog(Dialog):
    topic = Topic.SIGNING

    def __init__(self, shell: Shell, standing: Standing) -> None:
        edition = standing.edition
        about = "  ·  ".join(signing_texts.what_is_signed(standing))
        super().__init__(shell, f"Sign {edition.label}", about, width=_WIDTH)
        self._shell, self._standing = shell, standing
        fields = [field for field in edition.fields.values() if field.name in edition.signing_fields]
        known = signing_texts.known_entries(standing)
        self._trial = signing_trial.trial(standing, known)
        self._notices, self._wording = Notices(), PrescribedText("Declaration", with_sources=False)
        self._wording.fit_to_text()
        room = fitting(self, _WIDTH, 0).width() - 64
        self._choices = Form(
            [field for field in fields if isinstance(field.kind, Choice)],
            known,
            lambda texts: (Values({}, ()), ()),
            width=room,
        )
        self._signed_anew = check_box("The client signed a new authorization, which shows these facts", room)
        self._signers = self._signer_boxes(room)
        self._generate = check_box("Generate a PIN that the signer left empty on Form 8878", room)
        self._entries = Form(fields, known, self._judge, width=room, with_help=False)
        self._hint = label(role="small", wrap=True)
        self._entries.entered.connect(lambda name: self._hint.setText(edition.fields[name].help))
        self.add(self._notices, self._choices, self._wording)
        options = row(*self._signers.values(), self._generate, None, spacing=20)
        if fitting(self, 0, _TALL_ENOUGH_TO_PIN).height() < _TALL_ENOUGH_TO_PIN:
            self.add(options, self._entries, self._signed_anew)
        else:
            self.pinned.addWidget(frame(column(options, self._entries, self._signed_anew, margins=(24, 8))))
        self.add(None)
        for box in (*self._signers.values(), self._generate):
            box.toggled.connect(self._follow_jurat)
        self._signed_anew.setVisible(signing_trial.printed_other_facts(standing))
        self._signed_anew.toggled.connect(self._follow_jurat)
        self.footer.takeAt(0)  # the hint takes the place of the gap
        self.footer.addWidget(self._hint, 1)
        self._print = self.add_button(Command.AUTHORIZATION.label, self._print_authorization, left=True)
        self._turn = self.add_button("Turn the screen to the client", self._to_the_client, left=True)
        if standing.context.test_mode:
            self.add_button("Fill with an example", self._fill_with_example, "link")
        self.add_cancel()
        self._sign_button = self.add_button("Sign", self._sign, "primary")
        self._choices.edited.connect(self._follow_jurat)
        self._entries.edited.connect(self._follow_jurat)
        self._follow_jurat()
        if refused := self._refused():
            self._entries.focus_field(refused[0].field)
        elif not (self._trial.jurat and self._trial.jurat.choices):
            self._entries.focus_field()

    def _signer_boxes(self, room: int) -> dict[Role, QCheckBox]:
        """Where two sign, each can be recorded apart. Those who have yet to sign start checked."""
        everybody, boxes = self._trial.parties, {}
        for party in everybody if len(everybody) > 1 else ():
            since = f" (signed on {long_date(party.signed_on)})" if party.signed_on else ""
            boxes[party.role] = check_box(f"{party.name} signs{since}", room)
            boxes[party.role].setChecked(not party.signed_on or self._standing.verdict.signed)
        return boxes

    def _only(self) -> list[Role]:
        """Empty where everybody signs now."""
        checked = [role for role, box in self._signers.items() if box.isChecked()]
        return checked if len(checked) < len(self._signers) else []

    def _signing_now(self) -> list[Party]:
        only = self._only()
        return [each for each in self._trial.parties if each.role in only or not only]

    def _generated(self, texts: Mapping[str, str]) -> list[Party]:
        empty = [each for each in self._signing_now() if each.may_generate and not texts.get(each.pin)]
        return empty if self._generate.isChecked() else []

    def _refuse_nobody(self) -> None:
        if self._signers and not any(box.isChecked() for box in self._signers.values()):
            raise EtdError("Check the box of each person who is signing.")

    def _refused(self) -> list[Finding]:
        """The agency's reasons for rejecting the last signature."""
        submission = self._standing.submission
        findings = submission.findings if submission and submission.state == "rejected" else ()
        return [each for each in findings if each.stage == "signature"]

    def _chosen(self) -> dict[str, str]:
        texts, jurat = self._choices.texts(), self._trial.jurat
        return {name: texts[name] for name in (jurat.choices if jurat else ()) if name in texts}

    def _judge(self, texts: dict[str, str]) -> tuple[Values, Sequence[Finding]]:
        self._trial = signing_trial.trial(
            self._standing,
            texts | self._chosen(),
            only=self._only(),
            new_authorization=self._signed_anew.isChecked(),
        )
        warnings = [each for each in self._trial.verdict.findings if not each.is_error]
        generated = {each.pin for each in self._generated(texts)}
        problems = [each for each in self._trial.problems if each.field not in generated]
        return self._trial.verdict.values, problems + self._trial.warnings + warnings

    def _follow_jurat(self) -> None:
        """A choice can narrow the other choices, so judge until they stop changing."""
        chosen = None
        while chosen != self._chosen():
            chosen = self._chosen()
            self._entries.rejudge()
            for name, keys in self._trial.jurat.choices.items() if self._trial.jurat else ():
                self._choices.offer(name, keys)
        jurat = self._trial.jurat
        here = self._signing_now()
        absent = {name for each in self._trial.parties if each not in here for name in each.asks}
        asks = [name for name in (jurat.asks if jurat else ()) if name not in absent]
        self._generate.setVisible(any(each.may_generate for each in here))
        self._turn.setVisible(signing_texts.is_signed_by_clients(jurat))
        for form, wanted in ((self._choices, jurat and jurat.choices), (self._entries, asks)):
            form.show_only(wanted or ())
            form.rejudge()
        self._choices.setVisible(bool(jurat and jurat.choices))
        self._wording.show_blocks(jurat.blocks if jurat else ())
        self._print.setVisible(bool(jurat and jurat.authorization))
        self._show_notices()

    def _show_notices(self) -> None:
        notices = [
            Notice(each.message, "error") for each in self._trial.verdict.errors if each.field == "signature"
        ]
        notices += (Notice(f"{each.code}: {each.message}", each.severity) for each in self._refused())
        if self._standing.verdict.signed and not notices:
            notices.append(
                Notice("This filing is already signed. Signing again replaces that signature.", "info")
            )
        if office_details.needs_confirming(self._shell.desk, self._standing.edition, "wording"):
            text = (
                "Before the first real signature, check the wording against the agency's current publication."
            )
            notices.append(Notice(text, "warning", "Check the wording…", self._check_wording))
        self._notices.show_notices(notices)

    def _check_wording(self) -> None:
        dialog = WordingDialog(self._shell, self._standing.edition, self)
        dialog.finished.connect(self._show_notices)
        dialog.open()

    def _fill_with_example(self) -> None:
        from etdgui.actions.demo import invented_entries

        tried = replace(self._standing, verdict=self._trial.verdict)
        self._entries.set_texts(invented_entries(tried) | self._entries.texts())
        self._follow_jurat()
        self._sign_button.setFocus()

    def _print_authorization(self) -> None:
        """The page names the choices, so the filing keeps them. This screen waits behind the preview."""
        from etdgui.actions.printing.batch import print_filings, record_out
        from etdgui.gui.kit.preview import PdfDialog

        desk, filing = self._shell.desk, self._standing.filing.copy()
        filing.values |= self._chosen()
        editing.save(desk, filing)
        printed = print_filings(desk, [filing.id], "authorization", preview=True)

        def reload() -> None:
            [self._standing] = editing.load(desk, ids=[filing.id])
            self._shell.refresh()
            self._follow_jurat()

        def record() -> None:
            record_out(desk, printed)
            reload()

        reload()
        name = f"{safe_name(filing.client_id)}-{filing.form}-{filing.year}-authorization.pdf"
        dialog = PdfDialog(self, "Authorization to sign", printed.content, name)
        dialog.accepted.connect(guarded(self, record))
        dialog.open()

    def _to_the_client(self) -> None:
        from etdgui.gui.signatures.at_the_desk import DeskScreen

        self._refuse_nobody()
        signing.refuse_unconfirmed(self._shell.desk, self._standing)
        known = signing_texts.in_person(self._standing, self._entries.texts() | self._chosen())
        if self._has_the_paper(known):
            DeskScreen(self._shell, self._standing, known, self._only(), self._signed_anew.isChecked()).open()
            self.accept()

    def _has_the_paper(self, known: Mapping[str, str]) -> bool:
        """Where the client must sign a page too and none was printed, it offers to print one."""
        from etdgui.actions.printing.authorizations import page_name

        trip, jurat = self._standing.trip, signing_trial.trial(self._standing, known, only=self._only()).jurat
        if not signing_texts.needs_paper(jurat) or (trip and trip.since) or self._signed_anew.isChecked():
            return True
        text = (
            f"With this PIN method the client also signs {page_name(self._standing)} in ink, and you keep it."
        )
        answer = dialogs.choose(self, "The page has not been printed", text, (_HAVE_IT, _PRINT_IT))
        if answer == _PRINT_IT:
            self._choices.put({name: known[name] for name in self._chosen()})
            self._follow_jurat()
            self._print_authorization()
        return answer == _HAVE_IT

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter goes on to what is still needed, and signs only after that."""
        if event.key() not in ENTER_KEYS or not self._entries.go_to_unasked():
            super().keyPressEvent(event)

    def _sign(self) -> None:
        self._refuse_nobody()
        if not self._entries.check():
            return
        texts = self._entries.texts()
        try:
            signed = signing.sign(
                self._shell.desk,
                self._standing.filing,
                texts | self._chosen(),
                only=self._only(),
                generate=[each.role for each in self._generated(texts)],
                new_authorization=self._signed_anew.isChecked(),
            )
        except Conflict as conflict:  # what this screen shows is out of date
            self.reject()
            self._shell.refresh()
            self._shell.show_error(conflict)
            return
        self.accept()
        self._shell.refresh()
        self._shell.say(
            " ".join([signing_texts.result(signed), *(each.message for each in self._trial.warnings)])
        )
