"""Which client a filing belongs to, and what the client learns from it."""

from collections import defaultdict
from collections.abc import Iterable

from etdgui.model.clients.client import Client, tin_in
from etdgui.model.clients.fields import BANK, GROUPS, SHARED, TINS
from etdgui.model.filing import Filing, new_id

_SHARED = frozenset(SHARED)


def tells_nothing_new(filing: Filing, client: Client) -> bool:
    own, known = filing.values, client.values
    return (
        filing.id in client.filings
        and filing.client_id == client.client_id
        and all(own.get(name) == known.get(name) for name in SHARED)
    )


def _surname(values: dict[str, str]) -> str:
    return (values.get("last_name") or values.get("entity_name", "")).casefold()


def _fill(client: Client, filing: Filing) -> None:
    """A further filing fills the client's gaps. One of a later year than all others is newer, and wins."""
    latest = max(client.filings.values(), default=filing.year)
    if filing.year < latest:
        return
    is_newer = filing.year > latest and _surname(filing.values) == _surname(client.values)
    for group in GROUPS:
        given = {name: filing.values[name] for name in group if filing.values.get(name)}
        is_wanted = is_newer or client.values.keys().isdisjoint(group)
        if given and (not tin_in(client.values) if group is TINS else is_wanted):
            for name in group:
                client.put(name, given.get(name, ""))


def _follow(client: Client, filing: Filing, before: Filing) -> None:
    """What was corrected on a filing of the client's latest year is the best that the office knows."""
    is_theirs = before.client_id == client.client_id or _surname(before.values) == _surname(client.values)
    if not is_theirs or filing.year < max(client.filings.values()):
        return
    if before.client_id == client.client_id:
        client.client_id = filing.client_id
    for name in SHARED:
        text = filing.values.get(name, "")
        if text == before.values.get(name, "") or (name in BANK and not text):
            continue
        if name not in TINS or tin_in(filing.values) or not tin_in(client.values):
            client.put(name, text)


class Register:
    """The clients that some filings may belong to. `changed` gathers those that must be stored."""

    def __init__(self, clients: Iterable[Client]) -> None:
        self.changed: dict[str, Client] = {}
        self._by_key: dict[str, Client] = {}
        self._by_tin: dict[str, Client] = {}
        self._by_id: dict[str, list[Client]] = defaultdict(list)
        for client in clients:
            self._add(client, tin_in(client.values))

    def _add(self, client: Client, tin: str) -> None:
        self._by_key[client.key] = client
        self._by_id[client.client_id.casefold()].append(client)
        if tin:
            self._by_tin[tin] = client

    def link(self, filing: Filing, tin: str, before: Filing | None) -> None:
        """Set the `client_key` of a filing with this TIN. `before` is the filing as it is stored."""
        own = self._by_key.get(filing.client_key) or self._by_key.get(before.client_key if before else "")
        if own and self._is_someone_else(own, filing, tin, before):
            own.filings.pop(filing.id, None)
            self.changed[own.key] = own
            own = None
        client = own or self._by_tin.get(tin) or self._with_its_id(filing, tin)
        if client is None:
            values = {name: text for name, text in filing.values.items() if text and name in _SHARED}
            client = Client(new_id(), filing.client_id, values, filings={filing.id: filing.year})
            self._add(client, tin)
            self.changed[client.key] = client
        else:
            self._learn(client, filing, before)
        filing.client_key = client.key

    def _learn(self, client: Client, filing: Filing, before: Filing | None) -> None:
        was = (client.client_id, dict(client.values), len(client.filings))
        self._by_tin.pop(tin_in(client.values), None)
        if filing.id not in client.filings:
            _fill(client, filing)
            client.filings[filing.id] = filing.year
        elif before:
            _follow(client, filing, before)
        if tin := tin_in(client.values):
            self._by_tin[tin] = client
        if was != (client.client_id, client.values, len(client.filings)):
            self.changed[client.key] = client

    def _is_someone_else(self, own: Client, filing: Filing, tin: str, before: Filing | None) -> bool:
        """A new TIN is a correction, unless another client has it, or the client ID is another one too."""
        known = tin_in(own.values)
        if not tin or tin == known or (before and tin_in(before.values) == tin):
            return False
        if tin in self._by_tin:
            return True
        is_alone = not own.entered and own.filings.keys() <= {filing.id}
        is_renamed = _surname(filing.values) != _surname(own.values)
        return bool(known) and not is_alone and is_renamed and filing.client_id != own.client_id

    def _with_its_id(self, filing: Filing, tin: str) -> Client | None:
        """Where either lacks a TIN, the client ID decides, unless the names disagree."""
        if not (same_id := self._by_id.get(filing.client_id.casefold())):
            return None
        surname = _surname(filing.values)
        fitting = [
            each
            for each in same_id
            if not (tin and tin_in(each.values)) and (not surname or _surname(each.values) in ("", surname))
        ]
        return fitting[0] if len(fitting) == 1 else None
