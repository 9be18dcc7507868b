import pytest

from tests.journeys.money.support import EDITION, Office, sheet


@pytest.fixture
def office(desk, tmp_path):
    return Office(desk, tmp_path / "out")


@pytest.fixture
def withdrawn(office):
    """A was exported, and that file withdrawn."""
    office.add("A")
    office.export()
    office.mark("A", "withdrawn")
    return office


@pytest.fixture
def imported(etd, tmp_path):
    assert etd("import", sheet(tmp_path / "a.csv", {}), *EDITION).status == 0
    return lambda *more: etd("export", *EDITION, "--out", tmp_path / "out", "--json", *more)
