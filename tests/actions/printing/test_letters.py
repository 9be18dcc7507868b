"""The letter, its template, the voucher, and the estimate of penalty and interest."""

from datetime import date
from decimal import Decimal

import pytest

from etdgui.actions.filings import editing, penalties
from etdgui.actions.filings.standing import assess
from etdgui.actions.office import corrections
from etdgui.actions.printing import letter_template
from etdgui.actions.printing.documents import render
from etdgui.actions.sending import exporting, marks
from etdgui.model.errors import EtdError
from etdgui.model.findings import error
from etdgui.model.submission import Reply
from tests.actions.printing.support import applicable, printed
from tests.support import judged, sample_filings


@pytest.fixture
def clients(desk, shared):
    return sample_filings(desk, shared, "4868", 2026)


def answered(desk, standing, tmp_path, state, **more):
    exporting.export(desk, [standing.edition], tmp_path)
    filing = editing.open_filing(desk, standing.filing.id).filing
    [submission] = filing.submissions
    if state in ("accepted", "rejected"):
        submission.take(Reply(outcome=state, source="agency", at=submission.at, **more))
    elif state == "sent":
        submission.sent_at = submission.at
    return assess(desk, filing)


def test_a_check_payer_is_told_what_to_pay_how_and_by_when(desk, clients):
    text = printed(desk, clients["A-103"], "letter")
    wanted = (
        "Pay $1,000 by April 15, 2027",
        "United States Treasury",
        "Louisville",
        "$1,100 of your tax will remain unpaid",
    )
    assert all(each in text for each in wanted) and "not an extension of time to pay" in text
    voucher = printed(desk, clients["A-103"], "voucher")
    assert "001-00-1103" in voucher and "$1,000" in voucher and "Louisville" in voucher


def test_a_debit_gets_no_voucher_and_is_told_not_to_pay_again(desk, clients):
    text = printed(desk, clients["A-102"], "letter")
    assert (
        "$3,500 will be withdrawn from your account XXXXXX5678 on April 15, 2027. Do not pay this amount again"
        in text
    )
    assert "United States Treasury" not in text
    assert [key for key, each in clients.items() if "voucher" in applicable(each)] == ["A-103"]
    with pytest.raises(EtdError, match="would pay twice"):
        render(desk, clients["A-102"], "voucher")


@pytest.mark.parametrize("state", ["exported", "sent", "rejected", "accepted"])
def test_only_an_acceptance_is_called_filed(desk, clients, tmp_path, state):
    text = printed(desk, answered(desk, clients["A-102"], tmp_path, state), "letter")
    assert ("filed" in text) == ("It gives you until October 15, 2027" in text) == (state == "accepted")


def test_after_a_rejection_nothing_will_be_drawn(desk, clients, tmp_path):
    reason = [error("R0000-500-01", "ssn", "The name and the SSN do not match.")]
    text = printed(desk, answered(desk, clients["A-102"], tmp_path, "rejected", findings=reason), "letter")
    assert "Nothing will be withdrawn from your account" in text and "R0000-500-01" in text
    assert "Do not pay this amount again" not in text


def test_a_mailed_form_draws_nothing_and_the_letter_has_the_recorded_payment(desk, clients):
    mailed = marks.mark(
        desk, [clients["A-102"].filing.id], "mailed", "certified 7001", "check 204"
    ).standings[0]
    text = printed(desk, mailed, "letter")
    assert "This form will not withdraw anything" in text and "check 204" in text and "certified 7001" in text


def test_the_office_edits_the_template_and_a_clients_text_stays_text(desk):
    letter_template.save(desk, "Hello {name} of {address}!\n\n{status}\n\n{payment}")
    standing = judged(desk, "4868", 2026, street="<b>{due}</b> & Co")
    assert "Hello Nell R Invented of <b>{due}</b> & Co" in printed(desk, standing, "letter")
    letter_template.save(desk, None)
    assert "Dear Nell" in printed(desk, standing, "letter")


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("{status} {payment} {nmae}", "Did you mean {name}"),
        ("{status} {payment} {name.__class__}", "there is no"),
        ("{status} {payment} {name", "unmatched brace"),
        ("{status}", "Put {payment} back in"),
        ("{status} {payment} {estimate}", "line of its own"),
        ("{status} {payment}\0", "invisible"),
        ("{status} {payment}" + "x" * 10_000, "Shorten"),
    ],
    ids=range(7),
)
def test_a_faulty_template_is_refused_with_the_fix(desk, text, fix):
    with pytest.raises(EtdError, match=fix):
        letter_template.save(desk, text)
    assert letter_template.current(desk) == letter_template.standard()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_command_takes_a_template_as_editors_save_it(etd, tmp_path, encoding):
    path = tmp_path / "letter.txt"
    path.write_bytes("Señor {name},\r\n\r\n{status} {payment}\r\n".encode(encoding))
    assert etd("letter-template", "--set", path).status == 0
    assert etd("letter-template").out == "Señor {name},\n\n{status} {payment}\n"


def owing(desk, paying, **more):
    return judged(
        desk, "4868", 2026, total_tax="100000", total_payments="80000", amount_paying=paying, **more
    )


@pytest.mark.parametrize(
    ("paying", "day", "penalty"),
    [
        ("10000", date(2027, 10, 15), "0"),  # just 90% is paid on time
        ("9999", date(2027, 10, 15), "300.03"),  # six months at 0.5%
        ("10000", date(2027, 10, 16), "350"),  # past the extension, and a part of a month counts
        ("0", date(2027, 4, 15), "0"),
        ("0", date(2027, 4, 16), "100"),
        ("0", date(2037, 1, 1), "5000"),  # 25% at most
    ],
)
def test_the_penalty_follows_the_forms_instructions(desk, paying, day, penalty):
    assert penalties.estimate(owing(desk, paying), day).penalty == Decimal(penalty)


def test_interest_compounds_daily_from_april_also_for_a_filer_abroad(desk):
    home, abroad = (penalties.estimate(owing(desk, "0", out_of_country=word)) for word in ("no", "yes"))
    assert float(home.interest) == float(abroad.interest) == round(20000 * ((1 + 0.07 / 365) ** 183 - 1), 2)
    assert (home.months, abroad.months) == (6, 4)
    assert "unverified" in dict(home.facts)["Interest rate"]


def test_the_office_corrects_the_rates(desk):
    rates = "[late]\ninterest = [{ from = 2027-01-01, percent = 0 }, { from = 2027-10-15, percent = 36.5 }]"
    corrections.correct(desk, "4868", 2026, rates)
    assert penalties.estimate(owing(desk, "0")).interest == 20


def test_the_command_gives_the_estimate(etd, shared):
    etd("import", shared / "samples" / "4868-2026.csv", "--form", 4868, "--year", 2026)
    result = etd("penalty", "A-103", "--form", 4868, "--year", 2026, "--paid-on", "2027-06-01", "--json").json
    assert (result["unpaid"], result["months"], result["penalty"]) == (1100, 2, "11.00")


def test_a_w4_that_is_reported_on_paper_gets_the_cover_letter(desk, shared):
    certificates = sample_filings(desk, shared, "w4", 1998)
    assert [key for key, each in certificates.items() if "cover" in applicable(each)] == ["A-108"]
    assert "Cover letter" in printed(desk, certificates["A-108"], "cover")


@pytest.mark.parametrize("abroad", ["yes", "no"])
def test_a_client_abroad_is_told_that_interest_runs_from_april(desk, abroad):
    text = printed(desk, judged(desk, "4868", 2026, out_of_country=abroad, amount_paying="1250"), "letter")
    assert (
        ("by June 15, 2027" in text)
        == ("Interest is charged from April 15, 2027" in text)
        == (abroad == "yes")
    )


def test_a_mailed_extension_holds_only_if_it_went_on_time(desk, shared):
    filing = sample_filings(desk, shared, "4868", 2026)["A-103"].filing
    [mailed] = marks.mark(desk, [filing.id], "mailed", "Certified 1").standings
    assert "If it was sent by April 15, 2027, it gives you until October 15" in printed(
        desk, mailed, "letter"
    )
