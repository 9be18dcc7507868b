"""What the command line tells a script or a clerk where something is lacking or does not fit."""

from datetime import datetime

EDITION = ("--form", "4868", "--year", "2026")


def test_a_production_office_is_told_that_it_lacks_schemas(etd, shared, tmp_path):
    text = (shared / "samples/office.toml").read_text()
    assert etd("office", "set", shared / "samples/office.toml", "--json").json["missing_schemas"] == []
    (path := tmp_path / "office.toml").write_text(text.replace('mode = "test"', 'mode = "production"'))
    result = etd("office", "set", path, "--json")
    assert {"form": "4868", "year": 2026} in result.json["missing_schemas"]
    assert "etd schemas add" in result.err


def test_a_wrong_call_names_the_flag_and_the_form_as_people_write_them(etd, tmp_path):
    result = etd("export", *EDITION, "--out", tmp_path / "out", "--fixed")
    assert (result.status, "--fixed does not apply" in result.err) == (2, True)
    assert "Form W-4 is not available for 2006" in etd("list", "--form", "w4", "--year", "2006").err


def test_a_held_filing_shows_three_reasons_and_counts_the_rest(etd, tmp_path):
    (path := tmp_path / "list.csv").write_text("First name,Last name,SSN\nNell,Invented,400-00-7001\n")
    etd("import", path, *EDITION)
    result = etd("export", *EDITION, "--out", tmp_path / "out", "--json")
    # Street, city, state, ZIP code, total tax and total payments are missing.
    assert len(result.json["held"][0]["findings"]) == 6
    assert result.err.count("  error ") == 3 and "And 3 more. With `--json`" in result.err


def test_a_restore_gives_its_time_as_iso_8601_and_is_not_warned_of_while_it_is_settled(etd, shared, tmp_path):
    etd("backup", tmp_path / "backup")
    etd.data.rename(tmp_path / "lost")
    made = etd("restore", tmp_path / "backup", "--json").json["made"]
    assert datetime.fromisoformat(made).isoformat() == made
    assert "Debits are held" in etd("list").err and "DCN" not in etd("list").err
    assert "Debits are held" not in etd("payments", "release", "--evidence", "The transmitter's log").err
    etd("import", shared / "samples/4868-2003.csv", "--form", 4868, "--year", 2003)
    assert "No DCN is issued" in etd("list").err
    assert "No DCN is issued" not in etd("dcn", "confirm", "--none").err


def test_evidence_brings_no_tin_or_account_into_the_list(etd, shared):
    etd("import", shared / "samples/4868-2026.csv", *EDITION)
    evidence = "Paid for 400-00-1102 and 400002102 from 0012345678, confirmation 270123456"
    etd("mark", "A-102", "not-needed", *EDITION, "--evidence", evidence)
    [row] = etd("list", "--status", "not-needed", "--json").json
    assert row["next"] == "Paid for XXXXX1102 and XXXXX2102 from XXXXXX5678, confirmation 270123456"


def test_one_of_a_clients_several_certificates_can_be_marked_or_deleted(etd, shared, tmp_path):
    header, row, *_ = (shared / "samples/w4-1998.csv").read_text().splitlines()
    rows = [row.replace("1998-05-04", f"1998-05-0{day}") for day in (4, 5, 6)]
    (path := tmp_path / "w4.csv").write_text("\n".join([header, *rows]))
    form = ("--form", "w4", "--year", "1998")
    etd("import", path, *form)
    assert etd("delete", "A-101", *form).status == etd("delete", "A-101", *form, "--nth", "4").status == 2
    etd("mark", "A-101", "mailed", *form, "--evidence", "Posted", "--nth", "2")
    assert [each["status"] for each in etd("list", "--json").json] == ["ready", "mailed", "ready"]
    etd("delete", "A-101", *form, "--nth", "1")
    assert [each["status"] for each in etd("list", "--json").json] == ["mailed", "ready"]
    etd("import", path, *form)
    assert "for 2 filings" in etd("mark", "A-101", "mailed", *form, "--evidence", "Posted").err
