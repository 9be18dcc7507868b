"""Types of value. A kind parses what people type, formats it and masks it."""

from etdgui.model.kinds.base import Choice, Email, Flag, Kind, Name, Text
from etdgui.model.kinds.dates import Date
from etdgui.model.kinds.identifiers import Account, Digits, Ein, Phone, Pin, Routing, Tin
from etdgui.model.kinds.numbers import Cents, Dollars, Integer
from etdgui.model.kinds.places import CountryName, State, Zip

__all__ = [
    "Account",
    "Cents",
    "Choice",
    "CountryName",
    "Date",
    "Digits",
    "Dollars",
    "Ein",
    "Email",
    "Flag",
    "Integer",
    "Kind",
    "Name",
    "Phone",
    "Pin",
    "Routing",
    "State",
    "Text",
    "Tin",
    "Zip",
]
