"""From typed text to values, findings and a verdict."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from etdgui.model.edition import Adjust, Context, Derive, Edition, Rule, Section
from etdgui.model.errors import Unreadable
from etdgui.model.fields import Field, Values
from etdgui.model.filing import Signature
from etdgui.model.findings import Finding, error, warning
from etdgui.model.jurat import SIGNED_ON, SIGNER_DATES, Jurat
from etdgui.model.kinds import Date, Dollars
from etdgui.model.outcome import Outcome, outcome_of

SNAPSHOT_VERSION = 1

_REMEMBERED = 512  # texts of each field: an office's cities, days and first names come again and again

# A text's value (None if it is unreadable), its part in the snapshot, and what there is to say of it.
_Reading = tuple[Any, str, Finding | None]


@dataclasses.dataclass(slots=True)
class Verdict:
    context: Context
    values: Values
    findings: list[Finding]
    jurat: Jurat | None  # the signature that the case needs
    signed: bool  # it needs one, and has it
    voided: list[str]  # the labels of what changed since it was signed
    snapshot: dict[str, str]  # the facts that a signer sees, canonical
    _outcome: Outcome | None = dataclasses.field(default=None, init=False, compare=False)

    @property
    def outcome(self) -> Outcome:
        if self._outcome is None:
            self._outcome = outcome_of(self.values, self.context)
        return self._outcome

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def sound(self) -> bool:
        """Whether the facts have no errors, so that the filing can be signed and prints as no draft."""
        return "facts" not in [finding.stage for finding in self.errors]

    @property
    def paper_only(self) -> bool:
        return "paper" in [finding.stage for finding in self.findings]

    @property
    def status(self) -> Literal["draft", "unsigned", "ready"]:
        if self.errors:
            return "draft"
        return "unsigned" if self.jurat and not self.signed else "ready"


class _Plan(NamedTuple):
    """An edition's sections, flattened once for speed."""

    readers: dict[str, Callable[[str], _Reading]]
    # Each section's required fields, after the fields that put it in use if it is optional.
    required: list[tuple[frozenset[str] | None, frozenset[str]]]
    conditional: frozenset[str]  # the fields that do not always apply
    switches: dict[str, Section]
    adjust: list[Adjust]
    derive: list[Derive]
    rules: list[Rule]
    order: dict[str, int]
    facts: frozenset[str]  # the fields that are typed in the editor,
    entries: frozenset[str]  # and those that are typed at signing


def _reading(field: Field, text: str) -> _Reading:
    kind = field.kind
    try:
        value = kind.parse(text)
    except Unreadable as problem:
        return None, text if field.signed else "", error(problem.code, field.name, str(problem))
    return value, kind.canonical(value) if field.signed else "", kind.remark(text, value, field.name)


def _reader(field: Field) -> Callable[[str], _Reading]:
    """A TIN, PIN or account number is never remembered."""
    read = partial(_reading, field)
    return read if field.kind.secret else lru_cache(_REMEMBERED)(read)


@lru_cache(maxsize=128)
def _plan(edition: Edition) -> _Plan:
    definition = edition.definition
    sections = definition.sections
    typed = frozenset(name for name, field in edition.fields.items() if not field.computed)
    return _Plan(
        {name: _reader(field) for name, field in edition.fields.items()},
        [
            (
                frozenset(each.name for each in section.fields) if section.optional else None,
                frozenset(each.name for each in section.fields if each.required),
            )
            for section in sections
            if not section.signing and any(each.required for each in section.fields)
        ],
        frozenset(name for name, field in edition.fields.items() if field.when),
        {section.switch: section for section in sections if section.needs_text},
        [step for section in sections for step in section.adjust],
        [step for section in sections for step in section.derive] + list(definition.derive),
        [rule for section in sections for rule in section.rules] + list(definition.rules),
        {name: index for index, name in enumerate(edition.fields)},
        typed - edition.signing_fields,
        typed & edition.signing_fields,
    )


def _read(plan: _Plan, typed: Mapping[str, str], values: Values) -> tuple[list[Finding], dict[str, str]]:
    """Fill in the values. It gives their findings, and their snapshot."""
    findings, snapshot, readers = [], {}, plan.readers
    for name, text in typed.items():
        value, canonical, finding = readers[name](text)
        if value is not None:
            values[name] = value
        if canonical:
            snapshot[name] = canonical
        if finding:
            findings.append(finding)
    return findings, snapshot


def _needed(field: Field, label: str) -> str:
    if label.endswith("?"):
        return f"Answer this question: {label}"
    if isinstance(field.kind, Date) and "date" not in label.lower():  # such as "Extend until"
        return f"Enter the date for “{label}”."
    if isinstance(field.kind, Dollars):
        return f"Enter the amount for “{label}”."
    return f"{label} is needed. Fill it in."


def read_fields(fields: Iterable[Field], texts: Mapping[str, str]) -> tuple[Values, list[Finding]]:
    """Judge text by its fields alone: each must be readable, and given where it is required."""
    known = {field.name: field for field in fields}
    typed = {name: text.strip() for name, text in texts.items() if name in known and text.strip()}
    values = Values(typed, known)
    findings = []
    for name, text in values.typed.items():
        try:
            values[name] = known[name].kind.parse(text)
        except Unreadable as problem:
            findings.append(error(problem.code, name, str(problem)))
    for name, field in known.items():
        if field.required and name not in values.typed and (field.when is None or field.when(values)):
            findings.append(error("missing", name, _needed(field, field.label)))
    return values, findings


def _named(edition: Edition, field: Field) -> str:
    """A label's later uses go by their sheet header, which says whose value it is: "Spouse last name"."""
    first = next(each for each in edition.fields.values() if each.label == field.label)
    return field.label if first is field else field.column


def _is_needed(field: Field, values: Values) -> bool:
    return (field.when is None or field.when(values)) and not (field.waived and field.waived(values))


def _left_empty(edition: Edition, section: Section, values: Values) -> list[Finding]:
    """For a section whose box is checked. Once it has text, its fields speak for themselves."""
    if values.given(*(field.name for field in section.fields)):
        return []
    fix = f"Fill it in, or uncheck “{section.optional}”."
    return [
        error("missing", field.name, f"{_named(edition, field)} is needed. {fix}")
        for field in section.fields
        if field.required and _is_needed(field, values)
    ]


def _presence(edition: Edition, values: Values, snapshot: Mapping[str, str]) -> list[Finding]:
    """Fields that are required and blank, or filled where they do not apply."""
    findings, plan, typed = [], _plan(edition), values.typed
    for members, required in plan.required:
        if members is None or not members.isdisjoint(snapshot):
            for name in required.difference(typed):
                if _is_needed(field := edition.fields[name], values):
                    findings.append(error("missing", name, _needed(field, _named(edition, field))))
    for name in filter(plan.conditional.__contains__, snapshot):
        field = edition.fields[name]
        if field.when is not None and not field.when(values):
            message = f"{_named(edition, field)} does not apply here. Clear it."
            findings.append(error("not-applicable", name, message))
    return findings


def changes(edition: Edition, before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """The labels of the fields in which two snapshots differ."""
    if before == after:
        return []
    return [field.column for name, field in edition.fields.items() if before.get(name) != after.get(name)]


def _signing(
    context: Context, values: Values, entries: Mapping[str, str]
) -> tuple[Jurat | None, list[Finding]]:
    """Choose the jurat, and leave in `values` only those entries that it has a use for."""
    edition = context.edition
    if edition.definition.jurat is None:
        return None, []
    problems = _read(_plan(edition), entries, values)[0] if entries else []
    jurat = edition.definition.jurat(values, context)
    if jurat is None and not entries:
        values["jurat"] = None
        return None, []
    used = (*jurat.choices, *jurat.asks) if jurat else ()
    for name in entries.keys() - used:
        values.pop(name, None)
    problems = [problem for problem in problems if problem.field in used]
    for name, allowed in jurat.choices.items() if jurat else ():
        if values.setdefault(name, allowed[0]) not in allowed:
            fix = f"This case does not allow that. Choose {' or '.join(allowed)}."
            problems.append(error("not-allowed", name, fix))
    values["jurat"] = jurat
    return jurat, problems


def lacking(jurat: Jurat, values: Values) -> list[str]:
    """The entries that a jurat requires and does not have."""
    required = (name for name in jurat.asks if name not in jurat.optional)
    return [name for name in required if values[name] is None or values[name] is False]


def _unsigned(jurat: Jurat, voided: list[str]) -> Finding:
    if voided:
        message = f"The signature is void, since this changed after signing: {', '.join(voided)}. Sign again."
        return warning("signature-void", "signature", message, "signature")
    return warning(jurat.missing_code, "signature", "This needs a signature. Have it signed.", "signature")


def _left_off_as_warnings(edition: Edition, values: Values, findings: list[Finding]) -> list[Finding]:
    """A value that the form does not carry never holds the form back."""
    left_off = {
        field.name
        for section in edition.definition.sections
        if section.left_off and section.left_off(values)
        for field in section.fields
    }
    return [
        warning("left-off", each.field, f"{each.message} The form can be mailed without it.")
        if each.is_error and each.field in left_off
        else each
        for each in findings
    ]


def _rank(finding: Finding) -> int:
    """What keeps a filing out of a file comes first, since a list shows only the first finding."""
    if finding.is_error:
        return 0
    if finding.field == "signature":
        return 1
    return 2 if finding.stage == "paper" else 3


def _finished(edition: Edition, findings: list[Finding]) -> list[Finding]:
    """Give each finding the agency's code, and put them by rank, in the form's order."""
    done = []
    for finding in findings:
        if finding.code.islower() and finding.code != "doubtful":
            code = edition.agency_code(finding.field, finding.code, finding.is_error)
            finding = replace(finding, code=code)
        if finding.field in edition.signing_fields and finding.stage == "facts":
            finding = replace(finding, stage="signature")
        done.append(finding)
    order = _plan(edition).order
    return sorted(done, key=lambda finding: (_rank(finding), order.get(finding.field, len(order))))


class Case:
    """One filing's text on its way to a verdict, through four stages."""

    def __init__(
        self,
        typed: Mapping[str, str],
        context: Context,
        signature: Signature | None = None,
        doubts: Mapping[str, str] | None = None,
    ) -> None:
        self._typed, self._context, self._signature, self._doubts = typed, context, signature, doubts
        self._plan = _plan(context.edition)
        self._facts: dict[str, str] = {}
        self._entries: dict[str, str] = {}

    def read(self) -> None:
        plan, context, facts = self._plan, self._context, self._facts
        for name, text in self._typed.items():
            if text := text.strip():
                if name in plan.facts:
                    facts[name] = text
                elif name in plan.entries:
                    self._entries[name] = text
        adjusted: list[Finding] = []
        for adjust in plan.adjust:
            adjusted += adjust(facts, context)
        self._values = Values(facts, context.edition.names)
        self._findings, self._snapshot = _read(plan, facts, self._values)
        self._findings += adjusted

    def derive(self) -> None:
        values, context = self._values, self._context
        for step in self._plan.derive:
            step(values, context)
        self._findings += _presence(context.edition, values, self._snapshot)
        for name, section in self._plan.switches.items():
            if self._typed.get(name):
                self._findings += _left_empty(context.edition, section, values)

    def take_signature(self) -> None:
        values, context, signature, entries = self._values, self._context, self._signature, self._entries
        edition = context.edition
        holds = signature is not None and signature.snapshot == self._snapshot
        if signature and holds:
            entries = {name: text for name, text in signature.entries.items() if name in edition.fields}
            values[SIGNED_ON] = Date().parse(signature.entries[SIGNED_ON])
        self._jurat, problems = _signing(context, values, entries)
        self._findings += problems
        values.typed = self._facts | entries if entries else self._facts
        self._signed = self._jurat is not None and holds and not lacking(self._jurat, values)
        if not self._signed:
            values.pop(SIGNED_ON, None)
        elif signature and signature.signers:
            values[SIGNER_DATES] = {each.role: each.day for each in signature.signers}
        for step in edition.definition.after_signing:
            step(values, context)
        if not edition.names.issuperset(values):
            raise KeyError(*(values.keys() - edition.names))

    def apply_rules(self) -> Verdict:
        values, context, findings, jurat = self._values, self._context, self._findings, self._jurat
        edition, signature = context.edition, self._signature
        for rule in self._plan.rules:
            findings += rule(values, context)
        if self._doubts:  # first, since they say why a field is also unreadable
            findings[:0] = (error("doubtful", name, why) for name, why in self._doubts.items())
        voided = changes(edition, signature.snapshot, self._snapshot) if signature else []
        if jurat and not self._signed:
            findings.append(_unsigned(jurat, voided))
        if findings:
            findings = _finished(edition, _left_off_as_warnings(edition, values, findings))
        return Verdict(context, values, findings, jurat, self._signed, voided, self._snapshot)


def judge_all(cases: Sequence[Case]) -> list[Verdict]:
    """Stage by stage, which takes a fifth less time than case by case."""
    for stage in (Case.read, Case.derive, Case.take_signature):
        for case in cases:
            stage(case)
    return [case.apply_rules() for case in cases]


def judge(
    typed: Mapping[str, str],
    context: Context,
    signature: Signature | None = None,
    doubts: Mapping[str, str] | None = None,
) -> Verdict:
    """Judge a filing's text by its edition's rules. Names that the edition lacks are passed over."""
    return judge_all([Case(typed, context, signature, doubts)])[0]
