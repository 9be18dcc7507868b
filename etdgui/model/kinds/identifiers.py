"""Numbers that name something. They stay text, so that a leading zero is never lost."""

import re

from etdgui.model.errors import Unreadable
from etdgui.model.kinds.base import MASK, Kind
from etdgui.model.people.tins import TaxId

_SEPARATORS = str.maketrans("", "", " -‐‑–\u00a0")


def _digits(text: str, count: int, fix: str, code: str) -> str:
    digits = text.replace("-", "")
    if not digits.isdigit():
        digits = digits.translate(_SEPARATORS)
    if len(digits) != count or not (digits.isascii() and digits.isdigit()):
        raise Unreadable(fix, code)
    return digits


def tin_class(tin: str) -> str:
    """What nine digits are: "ssn", "itin", "atin", "test" (the IRS's group 00) or "invalid"."""
    area, group, serial = tin[:3], tin[3:5], tin[5:]
    if area in ("000", "666") or tin == "999999999":
        return "invalid"
    if group == "00" or area < "900":
        return "invalid" if serial == "0000" else "test" if group == "00" else "ssn"
    if group == "93":
        return "atin"
    return "itin" if "50" <= group <= "65" or "70" <= group <= "88" or group >= "90" else "invalid"


def routing_checks(digits: str) -> bool:
    """Whether nine digits end in the right check digit."""
    return sum(int(digit) * weight for digit, weight in zip(digits, (3, 7, 1) * 3, strict=True)) % 10 == 0


class Digits(Kind[str]):
    """A fixed number of digits, or from `count` to `most` of them."""

    def __init__(self, count: int, most: int = 0) -> None:
        self.count = count
        self.most = most or count
        self.width = self.most + 1

    def parse(self, text: str) -> str:
        size = min(max(len(text.translate(_SEPARATORS)), self.count), self.most)
        wanted = self.count if self.most == self.count else f"{self.count} to {self.most}"
        return _digits(text, size, f"Enter {wanted} digits.", "digits")


class Tin(Kind[str]):
    """An SSN or ITIN. Whether a test number will do depends on the mode, so a rule decides that."""

    width = 12
    secret = True
    example = "000-00-0000"

    def parse(self, text: str) -> str:
        if text.upper() == "NRA":
            raise Unreadable(
                "A nonresident alien without a number cannot be e-filed. On Form 4868, check “ITIN to be "
                "requested” and mail it on paper. A spouse who will not be on the return stays off the form.",
                "tin",
            )
        tin = _digits(text, 9, "Enter all nine digits of the SSN or ITIN.", "tin")
        match tin_class(tin):
            case "invalid":
                raise Unreadable("No SSN or ITIN has these digits. Check them against the card.", "tin")
            case "atin":
                raise Unreadable("This is an adoption number (ATIN). Enter an SSN or ITIN.", "tin")
        return tin

    def format(self, value: str) -> str:
        return TaxId.of_person(value).formatted

    def mask(self, value: str) -> str:
        return TaxId.of_person(value).masked


class Ein(Kind[str]):
    width = 11
    secret = True
    example = "00-0000000"

    def parse(self, text: str) -> str:
        ein = _digits(text, 9, "Enter all nine digits of the EIN.", "ein")
        if len(set(ein)) == 1:
            raise Unreadable(
                "An EIN cannot be nine identical digits. Check it against the IRS's notice.", "ein"
            )
        return ein

    def format(self, value: str) -> str:
        return TaxId(value, "EIN").formatted

    def mask(self, value: str) -> str:
        return TaxId(value, "EIN").masked


class Routing(Kind[str]):
    width = 11

    def parse(self, text: str) -> str:
        digits = _digits(text, 9, "Enter all nine digits of the routing number, from a check.", "routing")
        if not ("01" <= digits[:2] <= "12" or "21" <= digits[:2] <= "32"):
            raise Unreadable(
                "A routing number begins with 01 to 12 or 21 to 32. Copy it from a check.", "routing"
            )
        if not routing_checks(digits):
            raise Unreadable(
                "A digit of the routing number is wrong, so its check digit does not match. Copy it again from a check.",
                "routing",
            )
        return digits


class Account(Kind[str]):
    width = 18
    secret = True
    _SHAPE = re.compile(r"(?=.*[0-9])[0-9A-Za-z-]{1,17}")

    def parse(self, text: str) -> str:
        account = "".join(text.split())
        if not self._SHAPE.fullmatch(account):
            raise Unreadable("Enter the account number: up to 17 digits, letters and hyphens.", "account")
        if not account.strip("0-"):
            raise Unreadable("An account number cannot be all zeros. Copy it from a check.", "zeros")
        return account.upper()

    def mask(self, value: str) -> str:
        shown = min(4, len(value) // 2)
        return "X" * (len(value) - shown) + value[len(value) - shown :]


class Pin(Kind[str]):
    width = 7
    secret = True

    def parse(self, text: str) -> str:
        pin = _digits(text, 5, "Enter a five-digit PIN.", "pin")
        if pin == "00000":
            raise Unreadable("A PIN cannot be all zeros. Choose five other digits.", "zeros")
        return pin

    def mask(self, value: str) -> str:
        return MASK * 5


class Phone(Kind[str]):
    width = 14
    example = "000-000-0000"

    def parse(self, text: str) -> str:
        if re.match(r"\s*\(?\+\s*[2-9]", text):  # with its country code, it may have ten digits too
            raise Unreadable("This is a foreign number. Enter a ten-digit US phone number.", "phone")
        text = re.sub(r"[().+/]", "", text).translate(_SEPARATORS)
        if len(text) == 11:
            text = text.removeprefix("1")
        phone = _digits(text, 10, "Enter a ten-digit US phone number, with its area code.", "phone")
        if not phone.strip("0"):
            raise Unreadable("A phone number cannot be all zeros. Enter the real one.", "zeros")
        return phone

    def format(self, value: str) -> str:
        return f"{value[:3]}-{value[3:6]}-{value[6:]}"
