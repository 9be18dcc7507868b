"""The ledger through corrections, repeats, restores and disposal. The clients are invented."""

import re
from datetime import date
from itertools import permutations
from pathlib import Path

import pytest

from etdgui.actions.clients import changing, finding, merging
from etdgui.actions.desk import Desk
from etdgui.actions.filings import editing, retention, signing
from etdgui.actions.handoff import handing_off
from etdgui.actions.office import office_backups
from etdgui.actions.payments import book
from etdgui.actions.printing.batch import print_filings
from etdgui.actions.sending import exporting
from etdgui.model import ledger
from etdgui.model.errors import EtdError, Refused
from etdgui.store import backups
from tests.actions.clients.support import add, add_business, pay, record, start
from tests.efile.mef.support import stored_example
from tests.journeys.money.support import CANCEL, SSNS, Office, held
from tests.store.support import OPEN

SPOUSE = {"spouse_first_name": "Bo", "spouse_last_name": "Invented", "spouse_ssn": SSNS["B"]}
SIGNING = {"pin_method": "practitioner", "pin": "13579", "authorization_signed": "2027-04-09"}


def tins(desk):
    return [each.tins for each in book.recorded(desk)]


def correct(office, client, **values):
    filing = office[client].filing
    filing.values |= values
    editing.save(office.desk, filing)


# What the random seasons found


def test_the_debit_of_a_file_that_was_uploaded_twice_is_stated_and_counted(office):
    office.add("A")
    office.export()
    office.answer("A", rule="T0000-014")
    letter = office.letter("A")
    assert (
        "$500 will be withdrawn" in letter and "Pay $500" not in letter and "will not withdraw" not in letter
    )
    office.pay("A")
    assert len(ledger.paid_twice(book.entries(office.desk))) == 1
    assert sum(each.total for each in ledger.totals_by_date(book.entries(office.desk))) == 1000


def test_a_withdrawn_file_that_was_uploaded_twice_is_a_second_submission(office):
    office.add("A")
    office.export()
    office.mark("A", "withdrawn")
    office.export()
    office.answer("A", rule="T0000-014")
    [notice] = office["A"].concerns
    assert notice.message.count("$500") == 2 and CANCEL in notice.message
    office.mark("A", "resolved")
    assert office["A"].concerns == []


@pytest.mark.parametrize("rules", list(permutations(["IND-900", "R0000-500-01"])))
def test_a_duplicate_voids_nothing_whichever_rejection_came_first(office, rules):
    office.add("A")
    office.export()
    for rule in rules:
        office.answer("A", rule=rule)
    assert office.ledger() == [("A", 500, "possible")]


def test_a_file_that_never_arrived_has_no_canceled_debit(office):
    office.add("A")
    office.export()
    for kind in ("sent", "canceled", "not-sent"):
        office.mark("A", kind)
    office.answer("A")
    assert office.ledger() == [("A", 500, "confirmed")]


def test_a_page_printed_for_a_signed_filing_signs_no_later_facts(office):
    office.add("A")
    for _ in range(2):
        print_filings(office.desk, [office.ids["A"]], "authorization")
    assert ([each.kind for each in office["A"].filing.marks], office["A"].status) == (["printed"], "ready")
    correct(office, "A", amount_paying="400")
    with pytest.raises(Refused) as refused:
        signing.sign(office.desk, office["A"].filing, SIGNING)
    assert [each.code for each in refused.value.findings] == ["old-authorization"]
    print_filings(office.desk, [office.ids["A"]], "authorization")
    assert signing.sign(office.desk, office["A"].filing, SIGNING).status == "ready"


# A recorded payment follows its client


@pytest.mark.parametrize("where", ["editor", "client's page"])
def test_a_payment_holds_a_debit_after_the_ssn_is_corrected(office, where):
    office.add("A", ssn="400-00-7011")
    office.pay("A")
    if where == "editor":
        correct(office, "A", ssn="400-00")
        correct(office, "A", ssn=SSNS["A"])
    else:
        changing.change(office.desk, office["A"].filing.client_key, {"ssn": SSNS["A"]})
    signing.sign(office.desk, office["A"].filing, SIGNING)
    office.add("B", ssn="400-00-7011")  # whose number it really is
    batch = office.export()
    assert (held(batch), batch.ids) == ({"A": {"second-debit"}}, [office.ids["B"]])


def test_a_payment_takes_a_corrected_spouse_and_keeps_one_who_left(office):
    office.add("A", **SPOUSE | {"spouse_ssn": "400-00-7022"})
    office.pay("A")
    correct(office, "A", spouse_ssn=SSNS["B"])
    assert tins(office.desk) == [("400007001", "400007002")]
    correct(office, "A", **dict.fromkeys(SPOUSE, ""))
    assert tins(office.desk) == [("400007001", "400007002")]


def test_an_earlier_years_payment_gains_no_new_spouse(office):
    office.add("A")
    office.pay("A", year=2025)
    changing.change(office.desk, office["A"].filing.client_key, SPOUSE)
    assert tins(office.desk) == [("400007001",)]


def test_a_merged_clients_payment_takes_the_kept_ones_details(desk):
    kept, mistyped = add(desk), add(desk)
    pay(desk, mistyped, "IRS", 500)
    merging.merge(desk, kept.key, mistyped.key)
    assert [(each.client_id, each.tins) for each in book.entries(desk)] == [(kept.client_id, kept.tins)]


def test_a_letter_names_the_debit_of_a_form_on_which_the_client_is_the_spouse(office):
    office.add("A", **SPOUSE)
    office.export()
    office.add("B", amount_paying="500", routing_number="", account_number="", account_type="", debit_date="")
    letter = office.letter("B")
    assert "our records show a debit of $500 on April 15, 2027" in letter and "Pay $500" not in letter


# Disposal


def test_clients_without_filings_and_old_payments_are_offered_for_disposal(desk):
    business, idle, regular = add_business(desk, "1065"), add(desk), add(desk)
    record(desk, business)
    filing = start(desk, regular)
    pay(desk, regular, "IRS", 500, day=date(2027, 4, 8))
    desk.as_of = date(2029, 12, 1)
    with pytest.raises(EtdError, match=r"\(payment 1, 2026\) must be kept until April"):
        retention.dispose(desk, ["payment/test/1"])
    with pytest.raises(EtdError, match=r"\(client\) must be kept"):
        retention.dispose(Desk(desk.store, date.today()), [business.key])
    desk.as_of = date(date.today().year + 20, 1, 1)
    offered = [each for each in retention.past_their_time(desk) if not each.is_filing]
    assert {(each.client_id, each.what) for each in offered} == {
        (business.client_id, "client"),
        (idle.client_id, "client"),
        (regular.client_id, "payment 1"),
    }
    done = retention.dispose(desk, [each.id for each in offered])
    assert "Disposed of 2 clients and 1 recorded payment." in done.sentence
    assert book.recorded(desk) == []
    assert [list(each.filings) for each in finding.everyone(desk)] == [[filing.id]]


def test_a_client_without_filings_is_disposed_of_on_the_command_line(etd, local):
    client = add_business(Desk(local), "1065")
    later = ("--as-of", f"{date.today().year + 3}-01-01", "retention")
    assert etd("retention", "list", "--json").json == []
    [row] = etd(*later, "list", "--json").json
    assert (row["client_id"], row["record"], row["form"]) == (client.client_id, "client", None)
    assert etd(*later, "dispose", "--client", client.client_id, "--yes", "--json").json == {"disposed": 1}
    assert finding.everyone(Desk(local)) == []


# Backups and restores


def statuses_in_the_last_backup(store, folder):
    restored = backups.restore(store.folder / "backups" / "after-last-export.etdbackup", folder, OPEN)
    try:
        return [each.status for each in editing.load(Desk(restored))]
    finally:
        restored.close()


def test_finishing_an_export_backs_up(local, tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError(13, "Permission denied")

    office = Office(Desk(local), tmp_path / "out")
    office.add("A")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", refuse)
        assert office.export().unfinished
    (local.folder / "backups" / "after-last-export.etdbackup").unlink(missing_ok=True)
    assert exporting.finish(office.desk, office.folder).recovered == 1
    assert statuses_in_the_last_backup(local, tmp_path / "new") == ["exported"]


def test_a_handoff_backs_up(local, tmp_path):
    office = Office(Desk(local), tmp_path / "out")
    office.add("A")
    handing_off.hand_off(office.desk, office["A"].edition, tmp_path / "sheet.csv")
    assert statuses_in_the_last_backup(local, tmp_path / "new") == ["exported"]


@pytest.mark.parametrize(("form", "year"), [("4868", 2003), ("it370", 2010)])
def test_no_transmission_number_repeats_after_a_restore(local, tmp_path, kept, form, year):
    def export(desk, folder):
        [file] = exporting.export(desk, [standing.edition], tmp_path / folder).files
        return int(re.search(r"-(\d\d)\.txt", file.name)[1]), editing.load(desk)[0].submission.reference

    def restored(name, *last_dcns):
        desk = Desk(kept(office_backups.restore(tmp_path / "backup", tmp_path / name, OPEN)))
        office_backups.confirm_last_dcns(desk, last_dcns)
        return desk

    standing = stored_example(Desk(local), form, year=year)
    office_backups.back_up(Desk(local), tmp_path / "backup")
    number, dcn = export(Desk(local), "before")
    assert (number, export(restored("one", dcn), "after")[0]) == (1, 2)
    assert export(restored("none"), "unused")[0] == 1
    with pytest.raises(EtdError, match="may have been before a restore"):
        export(restored("many", f"{dcn[:8]}00098{dcn[13]}"), "never")
