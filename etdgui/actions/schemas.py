"""The office's own IRS schema packages, and its mended XML maps. Both live in the database."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from etdgui.actions.desk import Desk
from etdgui.formats.mef.documents import as_utf8, timestamp
from etdgui.formats.mef.maps import XmlMap, read_map, shipped_map
from etdgui.formats.mef.packages import Package, read_packages
from etdgui.formats.mef.validating import Schemas
from etdgui.model.edition import Edition
from etdgui.model.errors import EtdError
from etdgui.model.judging import judge
from etdgui.model.office import Office

HOW_TO_GET = (
    "The IRS gives its schemas to registered e-file providers, in their e-Services mailbox. "
    "Add the ZIP file under Office > IRS schemas, or with `etd schemas add PATH`."
)
MAP_LIMIT = 1_000_000

_PACKAGES, _MAPS = "schema-package", "xml-map"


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
            raise EtdError(f"The office has no schema package {name}. Those it has: {there}.")
        for package in chosen:
            transaction.remove(_PACKAGES, package.key)
            desk.log(transaction, "office changed", detail=f"removed the schemas {package.key}")
    return chosen


def purpose(desk: Desk, package: Package) -> str:
    """What a package is good for, in a few words."""
    if not package.form:
        return "Manifests, envelopes or single documents only"
    if package.year in desk.catalog.years(package.form):
        return f"Form {package.form} for tax year {package.year}"
    return f"Form {package.form}, in test mode only: it is for tax year {package.year}"


def lacking(desk: Desk) -> list[Edition]:
    """The editions that production mode can write no file for."""
    have = {(package.form, package.year) for package in stored(desk).packages}
    return [edition for edition in mef_editions(desk) if (edition.form, edition.year) not in have]


def header_values(edition: Edition, office: Office, version: str, now: datetime) -> dict[str, Any]:
    """What an XML map may use besides the filing's values."""
    return {
        "version": version,
        "timestamp": timestamp(now),
        "return_year": edition.year,
        "tax_period_begin": f"{edition.year}-01-01",
        "tax_period_end": f"{edition.year}-12-31",
        "software_id": office.efile.software_id,
        "efin": office.efile.efin,
        "etin": office.efile.etin,
        "originator_type": "OnlineFiler" if office.efile.online else "ERO",
        "intermediate_provider": office.efile.intermediate_provider,
        "firm_name": office.firm.name,
        "firm_ein": office.firm.ein,
        "firm_phone": office.firm.phone,
        "preparer_name": office.preparer.name,
        "preparer_ptin": office.preparer.ptin,
        "pdfs": (),
        "pdf_count": 0,
        "pdf_ids": "",
    }


def _shipped(edition: Edition) -> XmlMap:
    if edition.format != "mef":
        raise EtdError(f"{edition.label} is not sent as XML, so it has no XML map.")
    return shipped_map(edition.form, edition.revision)


def _mended(desk: Desk, edition: Edition) -> str | None:
    with desk.store.read() as transaction:
        return transaction.get(_MAPS, edition.key, str)


def is_mended(desk: Desk, edition: Edition) -> bool:
    return _mended(desk, edition) is not None


def xml_map(desk: Desk, edition: Edition) -> XmlMap:
    """The map that an export uses: the office's own, or else the program's."""
    text = _mended(desk, edition)
    return read_map(text.encode()) if text else _shipped(edition)


def _check_map(desk: Desk, edition: Edition, mended: XmlMap) -> None:
    """A misspelt name would otherwise leave a value out of every return, in silence."""
    example: Mapping[str, Any] = {
        **judge(edition.definition.example(edition), desk.context(edition)).values,
        **header_values(edition, desk.office, "", desk.now(edition)),
    }
    shipped = _shipped(edition)
    if unknown := mended.names - shipped.names - edition.fields.keys() - example.keys():
        raise EtdError(
            f"{edition.label} has no value named {', '.join(sorted(unknown))}. Check the spelling."
        )
    lists = {node.each for _, node in shipped.root.walk()} | {"pdfs"}
    if others := {node.each for _, node in mended.root.walk()} - lists:
        raise EtdError(f"In the XML map, `each` needs a list, and {', '.join(sorted(others))} is none.")


def mend_map(desk: Desk, edition: Edition, path: Path) -> list[str]:
    """Use an office's own map from now on. Gives the values that the program's map sends and this does not."""
    desk.require("administer")
    with path.open("rb") as file:
        data = file.read(MAP_LIMIT + 1)
    if len(data) > MAP_LIMIT:
        raise EtdError(f"{path.name} is larger than 1 MB, so it is no XML map.")
    mended = read_map(as_utf8(data))
    _check_map(desk, edition, mended)
    with desk.store.write() as transaction:
        transaction.put(_MAPS, edition.key, mended.text)
        desk.log(transaction, "office changed", detail=f"mended the XML map of {edition.key}")
    sent = {node.value or node.condition for _, node in _shipped(edition).root.walk()}
    return sorted((sent & _shipped(edition).names) - mended.names)


def reset_map(desk: Desk, edition: Edition) -> None:
    desk.require("administer")
    _shipped(edition)
    with desk.store.write() as transaction:
        transaction.remove(_MAPS, edition.key)
        desk.log(transaction, "office changed", detail=f"went back to the program's XML map of {edition.key}")
