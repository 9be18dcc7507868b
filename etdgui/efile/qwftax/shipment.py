"""What the options of a W-4 export ask for."""

from dataclasses import dataclass

from etdgui.efile.qwftax.media import LENGTH, MEDIA, Medium
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.fields import Field, Values
from etdgui.model.kinds import Choice, Flag, Integer, Text
from etdgui.model.office import Mode
from etdgui.taxforms.irs.fw4.reporting import Quarter

SUBMISSIONS = {"original": "Original", "replacement": "Replacement", "test": "Test"}
_QUARTERS = {
    "1": "January to March",
    "2": "April to June",
    "3": "July to September",
    "4": "October to December",
}

QUARTER = Field("quarter", "Quarter", Choice(_QUARTERS, {f"Q{key}": key for key in _QUARTERS}), required=True)
OPTIONS = (
    QUARTER,
    Field("year", "Year", Integer(1900, 2099), help="1998 if blank."),
    Field(
        "submission",
        "Kind of file",
        Choice(SUBMISSIONS),
        help="If blank, this is a test file in practice mode, and an original otherwise.",
    ),
    Field(
        "medium",
        "Medium",
        Choice({key: medium.label for key, medium in MEDIA.items()}),
        help="If blank, it is electronic, or tape if you choose EBCDIC or blocks. Diskettes split the file.",
        new_row=True,
    ),
    Field("block", "Records per block", Integer(1, 9999), help="For a tape or cartridge."),
    Field("ebcdic", "EBCDIC instead of ASCII", Flag(), new_row=True),
    Field("replaces", "File being replaced", Text(40, 16), help="For a replacement: its name at the IRS."),
)


@dataclass(frozen=True)
class Shipment:
    quarter: Quarter
    submission: str
    medium: Medium
    ebcdic: bool
    block: int
    replaces: str


def _medium(options: Values) -> Medium:
    ebcdic, block = options["ebcdic"], options["block"]
    medium = MEDIA[options["medium"] or ("tape" if ebcdic or block else "electronic")]
    if not medium.longest_block and (ebcdic or (block or 1) > 1):
        raise EtdError(
            "Only a tape or cartridge takes EBCDIC or blocks. Choose one of those, or leave both out."
        )
    if medium.longest_block and (block or 1) * LENGTH > medium.longest_block:
        raise EtdError(
            f"A block on this medium holds at most {medium.longest_block:,} positions, which is "
            f"{medium.longest_block // LENGTH} records. Choose fewer records per block."
        )
    return medium


def shipment(options: Values, edition: Edition, mode: Mode) -> Shipment:
    years, year = edition.facts["serves"], options["year"] or edition.year
    if year not in years:
        raise EtdError(f"This file reports the years {years[0]} to {years[-1]}. Choose one of them.")
    submission = options["submission"] or ("test" if mode == "test" else "original")
    if submission == "test" and mode != "test":
        raise EtdError(
            "A test file would lock real certificates. Switch the office to practice mode, and create it there."
        )
    if options["replaces"] and submission != "replacement":
        raise EtdError(
            "Only a replacement names a file being replaced. Choose that kind of file, or clear the name."
        )
    return Shipment(
        Quarter(year, int(options["quarter"])),
        submission,
        _medium(options),
        bool(options["ebcdic"]),
        options["block"] or 1,
        options["replaces"] or "",
    )
