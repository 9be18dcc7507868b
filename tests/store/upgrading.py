"""Makes this release act as the next one, whose format is one higher."""

from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from etdgui.store import migrating, schema


def midway():
    """Called in the middle of the step."""


@contextmanager
def as_next_release():
    folders = [*migrating.VERSION_FOLDERS, Path(__file__).with_name("later_format")]
    with (
        patch.object(schema, "FORMAT", schema.FORMAT + 1),
        patch.object(migrating, "VERSION_FOLDERS", folders),
    ):
        yield
