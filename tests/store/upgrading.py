"""Makes this release act as the next one, whose format is one higher."""

from pathlib import Path

from etdgui.store import migrating, schema


def midway():
    """Called in the middle of the step."""


def become_next_release(assign=setattr):
    assign(schema, "FORMAT", schema.FORMAT + 1)
    assign(
        migrating, "VERSION_FOLDERS", [*migrating.VERSION_FOLDERS, Path(__file__).with_name("later_format")]
    )
