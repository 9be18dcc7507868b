"""Recorded payments, and the hold that a restore puts on debits. Each mode has its own."""

from datetime import datetime
from typing import get_args

from etdgui.model.office import Mode
from etdgui.model.payment import RecordedPayment
from etdgui.store.filings import FilingRows

# A document for each mode, with the backup's time, until someone confirms what went out since.
DEBITS_HELD = "debits-held"
_MOST = 10**9


def _kind(mode: Mode) -> str:
    return f"payments/{mode}"


class PaymentRows(FilingRows):
    def recorded_payments(self) -> list[RecordedPayment]:
        """In the order of recording."""
        return sorted(self.all(_kind(self.mode), RecordedPayment).values(), key=lambda each: each.number)

    def payments_of_all_modes(self) -> list[tuple[Mode, RecordedPayment]]:
        return [
            (mode, each)
            for mode in get_args(Mode)
            for each in self.all(_kind(mode), RecordedPayment).values()
        ]

    def next_payment_number(self) -> int:
        numbers = self.take_numbers(f"{self.mode}/payments", 1, _MOST)
        assert numbers is not None
        return numbers[0]

    def put_payment(self, payment: RecordedPayment, mode: Mode | None = None) -> None:
        self.put(_kind(mode or self.mode), str(payment.number), payment)
        self._next_revision()

    def delete_payment(self, payment: RecordedPayment, mode: Mode) -> None:
        self.remove(_kind(mode), str(payment.number))
        self._next_revision()

    def debits_held_since(self) -> datetime | None:
        return self.get(DEBITS_HELD, self.mode, datetime)

    def release_debits(self) -> None:
        self.remove(DEBITS_HELD, self.mode)
        self._next_revision()
