from datetime import date

import pytest

from tests.support import sample_filings


@pytest.fixture
def clients(desk, shared):
    """The IDs of the 2003 sample's filings, by client, on April 9."""
    desk.as_of = date(2004, 4, 9)
    return {key: standing.filing.id for key, standing in sample_filings(desk, shared, "4868", 2003).items()}


@pytest.fixture
def edition(desk):
    return desk.catalog.edition("4868", 2003)
