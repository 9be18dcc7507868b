"""The office: who it is, and how it works."""

from datetime import date
from typing import Literal
from zoneinfo import ZoneInfo

import msgspec

Mode = Literal["test", "production"]
Way = Literal["practice", "paper", "efile", "self"]


class Firm(msgspec.Struct, frozen=True):
    name: str = ""
    ein: str = ""
    street: str = ""
    city: str = ""
    state: str = ""
    zip: str = ""
    phone: str = ""
    email: str = ""


class Efile(msgspec.Struct, frozen=True):
    efin: str = ""
    etin: str = ""
    software_id: str = ""
    processing_site: str = ""  # ETD: C to G
    tcc: str = ""  # W-4 transmitter control code
    intermediate_provider: str = ""  # the intermediate service provider's EFIN or SBIN
    online: bool = False  # taxpayers prepare and sign on line; the office only passes the forms on
    postmarks: bool = False  # the office is a transmitter authorized to give electronic postmarks


class Preparer(msgspec.Struct, frozen=True):
    name: str = ""
    ptin: str = ""
    pin: str = ""


class Office(msgspec.Struct, frozen=True):
    mode: Mode = "test"
    time_zone: str = "America/New_York"
    firm: Firm = Firm()
    efile: Efile = Efile()
    preparer: Preparer = Preparer()
    self_filer: bool = False
    practice_dates: dict[str, date] = {}  # by edition key, where the user moved the practice clock
    confirmed: dict[str, str] = {}  # digests of the wording and addresses that the office has checked

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def way(self) -> Way:
        if self.self_filer:
            return "self"
        if self.mode == "test":
            return "practice"
        return "efile" if self.efile.efin else "paper"


# None of these numbers was issued to anyone.
PRACTICE_OFFICE = Office(
    firm=Firm(
        "Invented Practice Office", "140000001", "1 Invented Way", "Albany", "NY", "12207", "5185550199"
    ),
    efile=Efile(efin="140001", etin="00001", software_id="00000001", processing_site="C", tcc="00AA1"),
    preparer=Preparer("Invented Preparer", "P00000000", "12345"),
)
