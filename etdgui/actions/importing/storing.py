"""Carrying out a plan: all of it in one transaction, or none."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from etdgui.actions.desk import Desk
from etdgui.actions.filings.standing import Storable, assess, store_all
from etdgui.actions.importing import client_records, skipped_rows, undoing
from etdgui.actions.importing.entries import Plan, PlannedRow
from etdgui.model.errors import Conflict
from etdgui.model.filing import new_id
from etdgui.model.office import mode_name

if TYPE_CHECKING:
    from etdgui.store import Transaction


def _sources_changed(transaction: "Transaction", plan: Plan) -> bool:
    clients = {each.key: each for each in transaction.clients(list(plan.source_clients))}
    versions = transaction.versions(list(plan.source_versions))
    return clients != plan.source_clients or versions != plan.source_versions


def _refuse_overtaken(desk: Desk, transaction: "Transaction", plan: Plan) -> None:
    """The store notices a changed filing by its version, but not a twin that another desk has just made."""
    if desk.mode != plan.mode:
        raise Conflict("The office's mode has just changed, so nothing was stored. Import again.")
    if _sources_changed(transaction, plan):
        raise Conflict("Someone has just changed one of these clients, so nothing was stored. Try again.")
    if transaction.revision() == plan.revision:
        return
    recent = {(each.form, each.year, each.key) for each in transaction.summaries(plan.revision) if each.key}
    for outcome in plan.outcomes:
        new = outcome.summary if outcome.result == "created" else None
        if new and (new.form, new.year, new.key) in recent:
            raise Conflict(
                f"Someone has just created a filing for {new.client_id}, so nothing was stored. Import again."
            )


def _store_filings(desk: Desk, transaction: "Transaction", changed: Sequence[PlannedRow]) -> None:
    """As the plan judged them, unless the office's settings have changed since."""
    planned = (Storable(each.filing, each.summary) for each in changed if each.filing and each.summary)
    judged = [
        each if desk.has_settings_of(each.summary.stamp) else assess(desk, each.filing) for each in planned
    ]
    store_all(desk, transaction, judged)


def store(desk: Desk, plan: Plan) -> str:
    """Return the ID by which the import can be undone, or an empty text if it changed nothing."""
    desk.require("import", *{outcome.edition for outcome in plan.outcomes})
    changed = plan.written
    import_id = new_id()[:8]
    with desk.store.write() as transaction:
        _refuse_overtaken(desk, transaction, plan)
        _store_filings(desk, transaction, changed)
        described = client_records.store(desk, transaction, plan.outcomes, import_id)
        moved = skipped_rows.update(desk, transaction, plan, import_id)
        if not (changed or moved or described):
            return ""
        undoing.record(desk, transaction, import_id, plan, changed)
        desk.log(transaction, "imported", [each.filing.id for each in changed if each.filing], plan.account)
        signed = [
            each.filing.id
            for each in changed
            if each.filing
            and len(each.filing.signatures) > (len(each.before.signatures) if each.before else 0)
        ]
        if signed:
            desk.log(transaction, "signed", signed, f"from paper authorizations, {mode_name(desk.mode)}")
    return import_id


def plan_and_store(desk: Desk, make: Callable[[], Plan]) -> tuple[Plan, str]:
    """For an import that nobody previews. If another desk gets in between, it is planned again under the lock."""
    plan = make()
    try:
        return plan, store(desk, plan)
    except Conflict:
        desk.reload()
        with desk.store.write():
            plan = make()
            return plan, store(desk, plan)


def use_skipped(desk: Desk, id: str) -> Plan:
    """Import a skipped row after all."""
    with desk.store.write() as transaction:
        skipped_rows.release(desk, transaction, id)
        plan = skipped_rows.retried(desk, id)
        store(desk, plan)
    return plan
