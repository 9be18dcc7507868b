"""The taxpayer and the spouse, and their names as the IRS gets them.

For each prefix ("" and "spouse_") this derives `full_name` (as typed), `sent_name` (one person's name line)
and `sent_name_control`; and for the filing `joint`, `display_name` and `sent_name_line`.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from etdgui.model.edition import Context, Section
from etdgui.model.fields import Condition, Field, Values
from etdgui.model.findings import Finding, error, warning
from etdgui.model.kinds import Name, Text, Tin
from etdgui.model.kinds.identifiers import tin_class
from etdgui.model.people import names
from etdgui.model.people.names import Person

_NAME_CONTROL = re.compile(r"[A-Z]{2}[A-Z\-]{0,2}")
_NO_NUMBER_YET = re.compile(r"(?i)(itin )?(to be requested|requested|applied for|pending)")
_ONE_LETTER_CONTROL = re.compile(r"[A-Z][A-Z\-]{0,3}")


def header(who: str, label: str) -> str:
    """A sheet header for someone's field: "Spouse first name", "Spouse SSN"."""
    if not who:
        return label
    return f"{who} {label if label[:2].isupper() else label[0].lower() + label[1:]}"


def name_fields(
    prefix: str = "", who: str = "", *, line: str = "", when: Condition | None = None
) -> tuple[Field, ...]:
    parts = (
        ("first_name", "First name", Name(35, 16), True),
        ("middle_name", "Middle initial", Name(35, 6), False),
        ("last_name", "Last name", Name(35, 20), True),
        ("suffix", "Suffix", Text(8, 5), False),
    )
    return tuple(
        Field(
            prefix + name,
            label,
            kind,
            header=header(who, label),
            line=line if name == "first_name" else "",
            required=required,
            when=when,
            carry="keep",
        )
        for name, label, kind, required in parts
    )


def person_names(prefix: str = "") -> tuple[str, ...]:
    """What a section with a person's name declares."""
    sent = ("sent_name", "sent_name_control", "sent_first_name", "sent_last_name")
    return tuple(prefix + name for name in ("full_name", "name_control", "name_shortened", *sent))


def person_of(values: Values, prefix: str = "") -> Person | None:
    first, last = values[prefix + "first_name"], values[prefix + "last_name"]
    if not (first and last):
        return None
    return Person(first, values[prefix + "middle_name"] or "", last, values[prefix + "suffix"] or "")


def derive_name(values: Values, prefix: str = "") -> None:
    person = person_of(values, prefix)
    if person is None:
        parts = (values.typed.get(prefix + part) for part in ("first_name", "last_name"))
        values[prefix + "full_name"] = " ".join(filter(None, parts))
        return
    values[prefix + "full_name"] = str(person)
    values[prefix + "sent_name"], values[prefix + "name_shortened"] = names.name_line(person)
    override = values[prefix + "name_control"]
    values[prefix + "sent_name_control"] = override.upper() if override else names.name_control(person.last)


def has_one_name(values: Values) -> bool:
    return "first_name" not in values.typed and "last_name" in values.typed


def one_name_findings(values: Values, context: Context) -> Iterator[Finding]:
    if not has_one_name(values):
        return
    message = "There is no first name. Fill it in, unless the taxpayer has only one name."
    if context.electronic and context.edition.format:
        yield warning(
            "one-name", "first_name", f"{message} In that case, this form must be filed on paper.", "paper"
        )
    else:
        yield warning("one-name", "first_name", message)


def _adjust_number(texts: dict[str, str], context: Context, prefix: str = "") -> Iterator[Finding]:
    """The form's instructions have people write "ITIN to be requested" in place of the number."""
    box = prefix + "itin_requested"
    if box in context.edition.fields and _NO_NUMBER_YET.fullmatch(texts.get(prefix + "ssn", "")):
        del texts[prefix + "ssn"]
        texts[box] = "yes"
        yield warning("itin-requested", prefix + "ssn", "This is read as “ITIN to be requested”.")


def _adjust_spouse(texts: dict[str, str], context: Context) -> Iterator[Finding]:
    if "spouse_first_name" not in texts:
        return
    if texts["spouse_first_name"] == "NRA":
        texts.setdefault("spouse_ssn", "NRA")
    yield from _adjust_number(texts, context, "spouse_")
    if "spouse_last_name" not in texts and "last_name" in texts:
        texts["spouse_last_name"] = texts["last_name"]
        message = "This is blank, so the taxpayer's last name is used. Fill it in if the spouse's differs."
        yield warning("same-last-name", "spouse_last_name", message)


def _derive_taxpayer(values: Values, context: Context) -> None:
    derive_name(values)
    values["display_name"] = values["full_name"]


def _derive_spouse(values: Values, context: Context) -> None:
    values["joint"] = values.given("spouse_first_name", "spouse_last_name", "spouse_ssn")
    if values["joint"]:
        derive_name(values, "spouse_")
        values["display_name"] = " & ".join(filter(None, (values["full_name"], values["spouse_full_name"])))


def tin_findings(values: Values, context: Context, field: str) -> Iterator[Finding]:
    """The IRS's test numbers (group 00) are for test mode alone."""
    if not (tin := values[field]):
        return
    if tin_class(tin) == "test":
        if not context.test_mode:
            yield error("test-tin", field, "A number with 00 in the middle is for tests. Enter the real one.")
    elif context.test_mode and context.edition.format == "mef":
        message = (
            "The IRS's test system takes only numbers with 00 in the middle. This one is fine for practice."
        )
        yield warning("real-tin", field, message)


def script_findings(values: Values, context: Context, prefix: str = "") -> Iterator[Finding]:
    """A name in another script has no spelling that the program could know."""
    if (values[prefix + "full_name"] or "").isascii():
        return
    for part in ("first_name", "middle_name", "last_name"):
        if not names.is_latin(values[prefix + part] or ""):
            message = (
                "Write the name in Latin letters, as it appears on the Social Security card or ITIN letter."
            )
            yield error("name", prefix + part, message)


def _taxpayer_rules(values: Values, context: Context) -> Iterator[Finding]:
    yield from tin_findings(values, context, "ssn")
    yield from script_findings(values, context)
    yield from _suffix_findings(values, "suffix")


def _spouse_rules(values: Values, context: Context) -> Iterator[Finding]:
    if not values["joint"]:
        return
    yield from tin_findings(values, context, "spouse_ssn")
    yield from script_findings(values, context, "spouse_")
    yield from _suffix_findings(values, "spouse_suffix")
    if values["spouse_ssn"] and values["spouse_ssn"] == values["ssn"]:
        yield error("same-tin", "spouse_ssn", "This is the taxpayer's number. Enter the spouse's own.")


def _suffix_findings(values: Values, field: str) -> Iterator[Finding]:
    if values[field] and not names.is_suffix(values[field]):
        yield error("name", field, "Write the suffix in letters, like Jr or III.")


def taxpayer_section(
    *,
    title: str = "Taxpayer",
    name_line: str = "",
    tin_line: str = "",
    named: Condition | None = None,
    numbered: Condition | None = None,
    one_name: bool = False,
) -> Section:
    """`named` and `numbered` say when a person's name and an SSN apply; by default, always.

    With `one_name`, a last name alone will do on paper.
    """
    ssn = Field(
        "ssn", "SSN or ITIN", Tin(), header="SSN", line=tin_line, required=True, when=numbered, carry="keep"
    )
    first, *others = name_fields(line=name_line, when=named)
    fields = (replace(first, waived=has_one_name) if one_name else first, *others, ssn)
    return Section(
        "taxpayer",
        title,
        fields,
        declares=person_names(),
        adjust=(_adjust_number,),
        derive=(_derive_taxpayer,),
        rules=(_taxpayer_rules, one_name_findings) if one_name else (_taxpayer_rules,),
    )


def spouse_section(*, tin_line: str = "", numbered: Condition | None = None) -> Section:
    ssn = Field(
        "spouse_ssn",
        "SSN or ITIN",
        Tin(),
        header="Spouse SSN",
        line=tin_line,
        required=True,
        when=numbered,
        carry="keep",
    )
    return Section(
        "spouse",
        "Spouse",
        (*name_fields("spouse_", "Spouse"), ssn),
        optional="Filing jointly with a spouse",
        declares=person_names("spouse_"),
        adjust=(_adjust_spouse,),
        derive=(_derive_spouse,),
        rules=(_spouse_rules,),
    )


def is_joint(values: Values) -> bool:
    return bool(values["joint"])


def name_control_field(prefix: str = "", who: str = "", when: Condition | None = None) -> Field:
    return Field(
        prefix + "name_control",
        header(who, "Name control"),
        Text(4, 6),
        help="Usually the last name's first four letters. Type over it if the IRS's records differ.",
        overrides=prefix + "sent_name_control",
        when=when,
        signed=False,
        carry="keep",
    )


def name_control_findings(values: Values, context: Context, prefix: str = "") -> Iterator[Finding]:
    control = values[prefix + "sent_name_control"]
    shape = _NAME_CONTROL if context.edition.format == "etd" else _ONE_LETTER_CONTROL
    if control is not None and context.electronic and not shape.fullmatch(control):
        message = "Type the name control that the IRS has: up to four letters or hyphens, letters first."
        yield error("name-control", prefix + "name_control", message)


def _shortened(field: str, line: str) -> Finding:
    return warning("shortened", field, f"The name is too long for the file, and is sent as {line}.")


def sent_name_findings(values: Values, context: Context, prefix: str = "") -> Iterator[Finding]:
    """For forms that send each person's name in a field of its own."""
    line = values[prefix + "sent_name"]
    if line and context.electronic:
        if len(line) > names.NAME_LINE_LENGTH:
            yield error(
                "too-long", prefix + "last_name", "Even with an initial this name is too long. Shorten it."
            )
        elif values[prefix + "name_shortened"]:
            yield _shortened(prefix + "last_name", line)


def _derive_name_line(values: Values, context: Context) -> None:
    if values["name_line"]:
        values["sent_name_line"] = values["name_line"].upper()
    elif not values["joint"]:
        values["sent_name_line"], values["name_line_shortened"] = (
            values["sent_name"],
            values["name_shortened"],
        )
    elif (taxpayer := person_of(values)) and (spouse := person_of(values, "spouse_")):
        values["sent_name_line"], values["name_line_shortened"] = names.name_line(taxpayer, spouse)


def _name_line_rules(values: Values, context: Context) -> Iterator[Finding]:
    line = values["sent_name_line"]
    if not line or not context.electronic:
        return
    if fault := names.name_line_fault(line, joint_allowed=True):
        yield error(fault, "name_line", names.NAME_LINE_FIXES[fault])
    elif values["joint"] and "&" not in line:
        yield error("ampersand-needed", "name_line", "Put & and the spouse's name in a joint name line.")
    elif not values["joint"] and "&" in line:
        yield error("ampersand-unwanted", "name_line", "Remove the &, or add the spouse and their SSN.")
    elif values["name_line_shortened"]:
        yield _shortened("name_line", line)


def _name_control_rules(values: Values, context: Context) -> Iterator[Finding]:
    yield from name_control_findings(values, context)
    yield from name_control_findings(values, context, "spouse_")


def _sent_name_rules(values: Values, context: Context) -> Iterator[Finding]:
    yield from sent_name_findings(values, context)
    yield from sent_name_findings(values, context, "spouse_")


_CONTROLS = (name_control_field(), name_control_field("spouse_", "Spouse", is_joint))
_AS_SENT = "The IRS matches these against its own records. Leave them as they are unless it rejects them."

# For a form with one line for both names.
NAME_LINE = Section(
    "as_sent",
    "Name as sent to the IRS",
    (
        Field("name_line", "Name line", Text(70, 36), overrides="sent_name_line", signed=False, carry="keep"),
        *_CONTROLS,
    ),
    help=_AS_SENT,
    declares=("sent_name_line", "name_line_shortened"),
    derive=(_derive_name_line,),
    rules=(_name_line_rules, _name_control_rules),
)

# For a form with a field for each person's name.
SEPARATE_NAMES = Section(
    "as_sent",
    "Name as sent to the IRS",
    (
        Field("sent_name", "Name", Text(70, 28), computed=True),
        Field("spouse_sent_name", "Spouse's name", Text(70, 28), computed=True, when=is_joint),
        *_CONTROLS,
    ),
    help=_AS_SENT,
    declares=("sent_name_line",),
    rules=(_sent_name_rules, _name_control_rules),
)
