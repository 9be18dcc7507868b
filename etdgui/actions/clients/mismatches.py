"""A form that was locked while its client's TIN was corrected still has the old one, also once it is open again."""

from collections.abc import Sequence

from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Standing
from etdgui.model.clients.client import Client, is_for_others

OTHER_TIN = "other-tin"


def clients_of(desk: Desk, standings: Sequence[Standing]) -> dict[str, Client]:
    """By key."""
    with desk.store.read() as transaction:
        found = transaction.clients([each.filing.client_key for each in standings])
    return {each.key: each for each in found}


def client_of(desk: Desk, standing: Standing) -> Client | None:
    return clients_of(desk, [standing]).get(standing.filing.client_key)


def has_other_tin(standing: Standing, client: Client | None) -> bool:
    """Of an extension. An earlier year's may well name another spouse."""
    if client is None or not standing.edition.is_extension:
        return False
    taxpayer = standing.outcome.taxpayer
    tin, spouse = taxpayer.tin, taxpayer.spouse_tin
    if spouse and standing.filing.year < max(client.filings.values(), default=0):
        spouse = None
    return is_for_others(tin.digits if tin else "", spouse.digits if spouse else "", client.tins)
