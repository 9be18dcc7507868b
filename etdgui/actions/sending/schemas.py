"""The office's own IRS schema packages, and its edited XML maps. Both live in the database."""

import difflib
from datetime import date
from pathlib import Path
from typing import Any

from etdgui.actions.desk import Desk
from etdgui.efile.mef.documents import parse
from etdgui.efile.mef.maps import XmlMap, map_of, read_map
from etdgui.efile.mef.returns import ReturnWriter
from etdgui.efile.mef.schema_packages import read_packages
from etdgui.efile.mef.validation import Schemas
from etdgui.efile.mef.write import attachment_values, header_values
from etdgui.efile.packages import Package
from etdgui.formats.text import decoded
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.judging import judge

MAP_LIMIT = 1_000_000

_PACKAGES, _MAPS = "schema-package", "xml-map"
_FULLER = {  # all invented
    "spouse_first_name": "Sam",
    "spouse_last_name": "Invented",
    "spouse_ssn": "400-00-7002",
    "amount_paying": "100",
    "routing_number": "012345672",
    "account_number": "1234567",
    "account_type": "checking",
    "pin_method": "self-select",
    "pin": "13579",
    "birth_date": "1970-01-02",
    "prior_year_agi": "50000",
    "spouse_pin": "24680",
    "spouse_birth_date": "1971-03-04",
    "spouse_prior_year_agi": "50000",
}


def mef_editions(desk: Desk) -> list[Edition]:
    return [edition for edition in desk.catalog.editions() if edition.format == "mef"]


def stored(desk: Desk) -> Schemas:
    with desk.store.read() as transaction:
        return Schemas(transaction.all(_PACKAGES, Package).values())


def add(desk: Desk, path: Path) -> list[Package]:
    """Keep what a ZIP file or folder has for our forms, once every schema of it has compiled."""
    desk.require("administer")
    schemas = Schemas(read_packages(path, {edition.form for edition in mef_editions(desk)}))
    for package in schemas.packages:
        for name in package.roots:
            schemas.compile(package, name)
    with desk.store.write() as transaction:
        for package in schemas.packages:
            transaction.put(_PACKAGES, package.key, package)
            desk.log(transaction, "office changed", detail=f"added the schemas {package.key}")
    return schemas.packages


def remove(desk: Desk, name: str) -> list[Package]:
    """Remove a package by its name, or all of one version."""
    desk.require("administer")
    with desk.store.write() as transaction:
        packages = stored(desk).packages
        chosen = [package for package in packages if name in (package.key, package.version)]
        if not chosen:
            there = ", ".join(package.key for package in packages) or "none"
            raise EtdError(f"The office has no schema package {name}. It has these: {there}.")
        for package in chosen:
            transaction.remove(_PACKAGES, package.key)
            desk.log(transaction, "office changed", detail=f"removed the schemas {package.key}")
    return chosen


def purpose(desk: Desk, package: Package) -> str:
    """What a package is good for, in a few words."""
    if not package.form:
        return "Manifests, envelopes or single documents only"
    if not package.year:
        return f"Form {package.form}, for any tax year"
    if package.year in desk.catalog.years(package.form):
        return f"Form {package.form} for tax year {package.year}"
    return f"Form {package.form}, in practice mode only: it is for tax year {package.year}"


def cover(packages: Schemas, edition: Edition) -> str:
    """What validates an edition's returns, in a few words."""
    package = packages.for_return(edition.form, edition.year)
    if package is None:
        return "None yet: production mode offers paper"
    return (
        package.version
        if package.serves(edition.year)
        else package.version + ", another year's: for practice mode only"
    )


def lacking(desk: Desk) -> list[Edition]:
    """The editions that production mode cannot write a file for."""
    have = stored(desk).packages
    return [
        edition
        for edition in mef_editions(desk)
        if not any(each.form == edition.form and each.serves(edition.year) for each in have)
    ]


def own_map(desk: Desk, edition: Edition) -> str | None:
    """The text of an edition's XML map, where the office has edited it."""
    with desk.store.read() as transaction:
        return transaction.get(_MAPS, edition.key, str)


def has_own_map(desk: Desk, edition: Edition) -> bool:
    return own_map(desk, edition) is not None


def xml_map(desk: Desk, edition: Edition) -> XmlMap:
    return map_of(edition, own_map(desk, edition))


def value_names(desk: Desk, edition: Edition) -> dict[str, str]:
    """The names that a map can use, each with the label of its field where it has one."""
    names = map_of(edition).names | edition.fields.keys() | _example(desk, edition, "").keys()
    return {name: edition.fields[name].label if name in edition.fields else "" for name in sorted(names)}


def _example(desk: Desk, edition: Edition, version: str) -> dict[str, Any]:
    """A signed joint example with a debit, as far as the form allows, so that most of a map is used."""
    day = desk.now(edition).date().isoformat()
    fuller = _FULLER | {"debit_date": day, "authorization_signed": day}
    typed = {name: text for name, text in fuller.items() if name in edition.fields}
    values = judge({**typed, **edition.definition.example(edition)}, desk.context(edition)).values
    plain = {name: value for name, value in values.items() if isinstance(value, str | int | date | None)}
    return plain | header_values(edition, desk.office, version, desk.now(edition)) | attachment_values(())


def _check_map(desk: Desk, edition: Edition, edited: XmlMap) -> None:
    """A misspelled name would otherwise leave a value out of every return without a warning."""
    known = value_names(desk, edition)
    for name in sorted(edited.names - known.keys()):
        near = "".join(f" Is it {each}?" for each in difflib.get_close_matches(name, known, 1))
        raise EtdError(f"{edition.label} has no value named {name}. Check the spelling.{near}")
    lists = {node.each for _, node in map_of(edition).root.walk()} | {"pdfs", ""}
    if others := {node.each for _, node in edited.root.walk()} - lists:
        raise EtdError(f"In the XML map, `each` needs a list, and {', '.join(sorted(others))} is not one.")


def try_map(desk: Desk, edition: Edition, text: str) -> list[str]:
    """What is wrong with a map: values that it no longer sends, and what the office's package refuses."""
    if len(text) > MAP_LIMIT:
        raise EtdError("This is larger than 1 MB, so it is not an XML map.")
    edited, shipped = read_map(text.encode()), map_of(edition)
    _check_map(desk, edition, edited)
    sent = {node.value or node.condition for _, node in shipped.root.walk()} & shipped.names
    remarks = [f"It no longer sends {', '.join(sorted(lost))}."] if (lost := sent - edited.names) else []
    packages = stored(desk)
    if package := packages.for_return(edition.form, edition.year):
        example = parse(
            ReturnWriter(edited, {}).write(_example(desk, edition, package.version)), "The example"
        )
        remarks += [fault.message for fault in packages.faults(package, example, edition.year)]
    return remarks


def read_map_file(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(MAP_LIMIT + 1)
    if len(data) > MAP_LIMIT:
        raise EtdError(f"{path.name} is larger than 1 MB, so it is not an XML map.")
    return decoded(data)


def save_map(desk: Desk, edition: Edition, text: str) -> list[str]:
    """Use an office's own map from now on. Returns the remarks of `try_map`."""
    desk.require("administer")
    remarks = try_map(desk, edition, text)
    with desk.store.write() as transaction:
        transaction.put(_MAPS, edition.key, read_map(text.encode()).text)
        desk.log(transaction, "office changed", detail=f"edited the XML map of {edition.key}")
    return remarks


def reset_map(desk: Desk, edition: Edition) -> None:
    desk.require("administer")
    map_of(edition)
    with desk.store.write() as transaction:
        transaction.remove(_MAPS, edition.key)
        desk.log(transaction, "office changed", detail=f"went back to the program's XML map of {edition.key}")
