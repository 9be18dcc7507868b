"""The status reports that were applied, in their order. Each mode and tax year has its own."""

from collections.abc import Mapping
from typing import get_args

from sqlalchemy import select

from etdgui.model.clients.reports import Applied
from etdgui.model.office import Mode
from etdgui.store.clients.payments import PaymentRows
from etdgui.store.schema import documents

_ORDER = "order"


def _kind(mode: Mode, year: int | str) -> str:
    return f"reports/{mode}/{year}"


class ReportRows(PaymentRows):
    def _report_ids(self, mode: Mode, year: int) -> list[str]:
        return self.get(_kind(mode, year), _ORDER, list[str]) or []

    def latest_report(self, year: int, mode: Mode | None = None) -> Applied | None:
        ids = self._report_ids(mode or self.mode, year)
        return self.get(_kind(mode or self.mode, year), ids[-1], Applied) if ids else None

    def add_report(self, applied: Applied) -> None:
        kind = _kind(self.mode, applied.year)
        self.put(kind, applied.id, applied)
        self.put(kind, _ORDER, [*self._report_ids(self.mode, applied.year), applied.id])

    def remove_report(self, applied: Applied) -> None:
        kind = _kind(self.mode, applied.year)
        self.remove(kind, applied.id)
        self.put(
            kind, _ORDER, [id for id in self._report_ids(self.mode, applied.year) if id != applied.id] or None
        )

    def years_with_reports(self) -> list[tuple[Mode, int]]:
        """Of practice and of real work."""
        found = []
        for mode in get_args(Mode):
            start = _kind(mode, "")
            kinds = select(documents.c.kind).where(documents.c.kind.startswith(start)).distinct()
            found += [(mode, int(kind.removeprefix(start))) for kind in self.connection.scalars(kinds)]
        return sorted(found)

    def delete_reports(self, mode: Mode, year: int) -> None:
        self.connection.execute(documents.delete().where(documents.c.kind == _kind(mode, year)))

    def _pass_on_reports(self, heirs: Mapping[str, str]) -> None:
        for mode, year in self.years_with_reports():
            for id in self._report_ids(mode, year):
                applied = self.get(_kind(mode, year), id, Applied)
                if applied and applied.pass_on(heirs):
                    self.put(_kind(mode, year), id, applied)
