"""From values to the records of an ETD transmission."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from etdgui.efile.etd.layouts import layout_of

# A zero anywhere else is no entry, and stays blank (reject code 0014).
_SIGNIFICANT_ZEROS = frozenset(
    {"total_tax", "total_payments", "amount_owed", "prior_year_agi", "spouse_prior_year_agi"}
)


def _texts(kind: str, values: Mapping[str, Any]) -> dict[str, str]:
    entries = layout_of(kind).by_field
    texts = {}
    for name in filter(values.__contains__, entries):
        value = values[name]
        if isinstance(value, str):
            texts[name] = value
        elif value is True:
            texts[name] = "X"
        elif isinstance(value, date):
            texts[name] = value.isoformat().replace("-", "")
        elif value or (value == 0 and name in _SIGNIFICANT_ZEROS):
            texts[name] = str(value).zfill(entries[name].length if entries[name].format == "digits" else 0)
    return texts


def record(kind: str, values: Mapping[str, Any], *, fixed: bool = True) -> str:
    """One record from text, whole numbers, dates and boxes. A value that does not fit raises `Misfit`."""
    layout, texts = layout_of(kind), _texts(kind, values)
    return layout.render(texts) if fixed else layout.render_variable(texts)


def document(values: Mapping[str, Any], summary: Mapping[str, Any], *, fixed: bool) -> str:
    """A form with its payments, its authentication where it is signed, and its summary."""
    payments = values.get("payments") or ()
    records = [record(values["form"], values, fixed=fixed)]
    for number, (tax_type, amount) in enumerate(payments, 1):
        payment = {**values, "occurrence": number, "tax_type": tax_type, "amount": amount}
        records.append(record("PMT", payment, fixed=fixed))
    if values.get("jurat_code"):
        records.append(record("ATH", {**values, "occurrence": 1}, fixed=fixed))
    counts = {"id_ssn": values["id_ssn"], "records": len(records) + 1, "payments": str(len(payments))}
    return "".join(records) + record("SUM", {**summary, **counts})


def transmission(transmitter: Mapping[str, Any], documents: Sequence[bytes]) -> bytes:
    start = record("TRANA", transmitter) + record("TRANB", transmitter)
    recap = record("RECAP", {**transmitter, "documents": len(documents)})
    return b"".join((start.encode("ascii"), *documents, recap.encode("ascii")))
