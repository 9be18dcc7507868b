"""An address, domestic, military or foreign, under any prefix.

It derives `foreign` and `address_lines` (as typed, for print), and for a file either `us_street`, `us_city`,
`us_state` and `us_zip`, or `foreign_street`, `foreign_city`, `foreign_province`, `foreign_postal_code`,
`foreign_place` (the last three as one), `foreign_country` and `foreign_country_code`; and ETD's
`address_indicator`.
"""

import difflib
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from etdgui.model.edition import Context, Section
from etdgui.model.errors import Unreadable
from etdgui.model.fields import Field, Values
from etdgui.model.findings import Finding, error, warning
from etdgui.model.kinds import CountryName, Email, Flag, Kind, Phone, State, Text, Zip
from etdgui.model.kinds.base import simplified
from etdgui.model.kinds.places import UNITED_STATES
from etdgui.model.people.addresses import (
    MILITARY_CITIES,
    MILITARY_STATES,
    irs_city,
    irs_street,
    irs_text,
    states_of,
    whole_street,
)
from etdgui.taxforms.shared.people import header

_ZIP = Zip()
# The IRS's code, and the postal one.
_TERRITORIES = {"AQ": "AS", "CQ": "MP", "GQ": "GU", "RQ": "PR", "VQ": "VI"}
_CANADIAN_PROVINCES = frozenset(
    {"AB", "BC", "MB", "NB", "NL", "NS", "NT", "NU", "ON", "PE", "QC", "SK", "YT"}
)
_LETTERS = re.compile(r"[A-Z]+(?: [A-Z]+)*")
_PARTS = ("street", "city", "state", "zip", "country", "province", "postal_code", "stateside_military")
_DERIVED = (
    *("foreign", "address_lines", "address_indicator"),
    *(f"us_{part}" for part in ("street", "city", "state", "zip")),
    *(f"foreign_{part}" for part in ("street", "city", "province", "postal_code", "place", "country")),
    "foreign_country_code",
)


def address_names(prefix: str = "") -> tuple[str, ...]:
    """What a section with an address declares. A part that its form does not ask for stays blank."""
    return tuple(prefix + name for name in (*_PARTS, *_DERIVED))


def _readable(kind: Kind[Any], text: str) -> Any:
    try:
        return kind.parse(text)
    except Unreadable:
        return None


def adjust_country(texts: dict[str, str], context: Context, prefix: str = "") -> Iterator[Finding]:
    """Lists put a country beside addresses that have a state. Source: IRM 3.11.3.9.2.5.1 for the military."""
    field = prefix + "country"
    if field not in texts or prefix + "state" not in texts:
        return
    country, state = _readable(CountryName(), texts[field]), _readable(State(), texts[prefix + "state"])
    if country == UNITED_STATES:
        return
    territory = _TERRITORIES.get(country.code) if country else texts[field].upper()
    province = texts[prefix + "state"].upper()
    if state in MILITARY_STATES:
        del texts[field]
        yield warning("military", field, "A military address is a US address, so the country is left out.")
    elif state == territory and state in _TERRITORIES.values():
        del texts[field]
    elif province in _CANADIAN_PROVINCES and simplified(texts[field]) in ("ca", "can", "canada"):
        texts[field] = "Canada"
        for domestic, foreign in (("state", "province"), ("zip", "postal_code")):
            if prefix + domestic in texts and prefix + foreign not in texts:
                texts[prefix + foreign] = texts.pop(prefix + domestic)
        yield warning(
            "canada", field, f"This is read as an address in the province {province} of Canada. Check it."
        )


def _left_out(texts: dict[str, str], field: Field) -> Iterator[Finding]:
    """A value that the form can do without never blocks it."""
    try:
        field.kind.parse(texts[field.name])
    except Unreadable as problem:
        del texts[field.name]
        yield warning("left-out", field.name, f"The form does not need this, so it is left out. {problem}")


def _adjust_phone(texts: dict[str, str], context: Context) -> Iterator[Finding]:
    """Today's extensions need a phone number only with a debit."""
    edition = context.edition
    debit = context.electronic and ("routing_number" in texts or "account_number" in texts)
    if "phone" in texts and edition.is_extension and not edition.retired and not debit:
        yield from _left_out(texts, PHONE)


def _adjust_email(texts: dict[str, str], context: Context) -> Iterator[Finding]:
    if "email" in texts and context.edition.format != "nys":  # whose file carries it
        yield from _left_out(texts, context.edition.fields["email"])


def derive_address(values: Values, context: Context, prefix: str = "") -> None:
    country = values[prefix + "country"]
    foreign = values[prefix + "foreign"] = values.given(prefix + "country") and country != UNITED_STATES
    street, city = values[prefix + "street"], values[prefix + "city"]
    side = prefix + ("foreign_" if foreign else "us_")
    values[side + "street"] = street and irs_street(street)
    values[side + "city"] = city and irs_city(city)
    if foreign:
        province, postal_code = values[prefix + "province"], values[prefix + "postal_code"]
        place = " ".join(filter(None, (city, province, postal_code)))
        values[side + "province"] = province and irs_text(province)
        values[side + "postal_code"] = postal_code and irs_text(postal_code)
        values[side + "place"] = irs_text(place)
        values[side + "country"] = country and irs_city(country.name)
        values[side + "country_code"] = country and country.code
        values[prefix + "address_indicator"] = "3"
        lines = (street, place, country and country.name)
    else:
        state = values[side + "state"] = values[prefix + "state"]
        zip_code = values[side + "zip"] = values[prefix + "zip"]
        if values[side + "city"] in MILITARY_CITIES:
            values[prefix + "address_indicator"] = "1"
        elif values[prefix + "stateside_military"]:
            values[prefix + "address_indicator"] = "2"
        region = f"{state or ''} {_ZIP.format(zip_code) if zip_code else ''}".strip()
        lines = (street, f"{city}, {region}" if city and region else city or region, None)
    values[prefix + "address_lines"] = [line for line in lines if line]


def zip_findings(values: Values, context: Context, prefix: str = "") -> Iterator[Finding]:
    state, zip_code, field = values[prefix + "state"], values[prefix + "zip"], prefix + "zip"
    if not zip_code:
        return
    facts = context.edition.facts.get("address", {})
    states = states_of(zip_code)
    if zip_code[3:5] == "00" and zip_code[:5] not in facts.get("zip_ending_00", (zip_code[:5],)):
        yield error("zip-00", field, "The IRS rejects a ZIP code that ends in 00. Look it up again.")
    elif not states:
        yield warning("zip-unknown", field, "No state is known to use this ZIP code. Check it.")
    elif state and state not in states:
        report = error if facts.get("zip_mismatch") == "error" else warning
        yield report(
            "zip-state", field, f"This ZIP code is in {' or '.join(states)}, not {state}. Check both."
        )


def _fits(text: str | None, limit: int, field: str, what: str) -> Iterator[Finding]:
    if text and len(text) > limit:
        yield error(
            "too-long", field, f"Shorten {what} to {limit} characters. In the file, it has {len(text)}."
        )


def _city_findings(city: str | None, field: str, least: int, most: int, what: str) -> Iterator[Finding]:
    if city is None:
        return
    if not _LETTERS.fullmatch(city) or len(city.replace(" ", "")) < least:
        yield error("place", field, f"Write {what} in full, in letters and spaces only.")
    yield from _fits(city, most, field, what)


def _domestic_findings(values: Values, prefix: str, etd: bool) -> Iterator[Finding]:
    city, state = values[prefix + "us_city"], values[prefix + "state"]
    yield from _city_findings(city, prefix + "city", 3 if etd else 1, 22, "the city")
    report = warning if etd else error  # only MeF has a rule for these
    if city in MILITARY_CITIES and state and state not in MILITARY_STATES:
        yield report("military-state", prefix + "state", f"With {city}, the state must be AA, AE or AP.")
    elif state in MILITARY_STATES and city and city not in MILITARY_CITIES:
        yield report("military-city", prefix + "city", f"With {state}, the city must be APO, DPO or FPO.")


def _foreign_findings(values: Values, prefix: str, etd: bool) -> Iterator[Finding]:
    side = prefix + "foreign_"
    if etd:
        if values[prefix + "city"] and not irs_text(values[prefix + "city"]):
            yield error("place", prefix + "city", "Write the city in letters.")
        yield from _fits(
            values[side + "place"], 35, prefix + "city", "city, province and postal code together"
        )
        yield from _city_findings(values[side + "country"], prefix + "country", 3, 22, "the country")
        return
    yield from _city_findings(values[side + "city"], prefix + "city", 1, 50, "the city")
    yield from _fits(values[side + "province"], 17, prefix + "province", "the province")
    yield from _fits(values[side + "postal_code"], 16, prefix + "postal_code", "the postal code")
    if (country := values[prefix + "country"]) and not country.code:
        near = difflib.get_close_matches(country.name.title(), CountryName().suggestions(), 1)
        hint = f"Did you mean {near[0]}?" if near else "Choose one from the list, or Other Country."
        yield error("country", prefix + "country", f"The IRS's list has no such country. {hint}")


def address_findings(values: Values, context: Context, prefix: str = "") -> Iterator[Finding]:
    yield from zip_findings(values, context, prefix)
    if (country := values[prefix + "country"]) and (state := _TERRITORIES.get(country.code)):
        message = f"{country.name} has US addresses. Clear the country, and enter the state {state} and the ZIP code."
        yield warning("territory", prefix + "country", message)
    style = context.edition.facts.get("address", {}).get("style")
    if not context.electronic or style is None:
        return
    foreign = values[prefix + "foreign"]
    street = values[prefix + ("foreign_street" if foreign else "us_street")]
    if street == "":
        yield error("place", prefix + "street", "Enter the house number and street, or the box number.")
    yield from _fits(street, 35, prefix + "street", "the street")
    if street and len(street) <= 35 and street != whole_street(values[prefix + "street"]):
        yield warning(
            "shortened", prefix + "street", f"The street is too long for the file, and is sent as {street}."
        )
    yield from (_foreign_findings if foreign else _domestic_findings)(values, prefix, style == "etd")


def address_fields(
    prefix: str = "",
    who: str = "",
    *,
    line: str = "",
    abroad: bool = True,
    military: bool = False,
    required: bool = True,
) -> tuple[Field, ...]:
    def foreign(values: Values) -> bool:
        return bool(values[prefix + "foreign"])

    def domestic(values: Values) -> bool:
        return not values[prefix + "foreign"]

    def field(name: str, label: str, kind: Kind[Any], **more: Any) -> Field:
        more.setdefault("header", header(who, label))
        return Field(prefix + name, label, kind, carry="keep", **more)

    fields = [
        field("street", "Street", Text(60, 32), line=line, required=required, new_row=True),
        field("city", "City", Text(50, 20), required=required),
        field("state", "State", State(), required=required, when=domestic),
        field("zip", "ZIP code", _ZIP, header=header(who, "ZIP"), required=required, when=domestic),
    ]
    if abroad:
        fields += [
            field("country", "Country, if abroad", CountryName(), header=header(who, "Country")),
            field("province", "Province", Text(35, 17), when=foreign),
            field("postal_code", "Postal code", Text(20, 10), when=foreign),
        ]
    if military:
        fields.append(field("stateside_military", "Stateside military address", Flag(), when=domestic))
    return tuple(fields)


def address_steps(prefix: str = "") -> dict[str, Any]:
    """The arguments of a section whose only derived values and rules are those of an address."""
    return {
        "declares": address_names(prefix),
        "derive": (partial(derive_address, prefix=prefix),),
        "rules": (partial(address_findings, prefix=prefix),),
    }


def address_section(*, line: str = "", military: bool = False, more: tuple[Field, ...] = ()) -> Section:
    """The taxpayer's. `military` adds ETD's box for a stateside address, and `more` the form's own fields."""
    return Section(
        "address",
        "Address",
        (*address_fields(line=line, military=military), *more),
        adjust=(adjust_country, _adjust_phone),
        **address_steps(),
    )


PHONE = Field("phone", "Daytime phone", Phone(), header="Phone", carry="keep")

OFFICE_USE = Section(
    "office_use",
    "For the office",
    (
        Field("preparer", "Preparer", Text(60, 20), signed=False, carry="keep"),
        Field("email", "Client's email", Email(), header="Email", signed=False, carry="keep"),
    ),
    adjust=(_adjust_email,),
)
