"""A step to a format that does not exist, to prove the machinery. It changes tables and rows."""

import sqlalchemy
from alembic import op

from etdgui.store import schema
from tests.store import upgrading

revision = str(schema.FORMAT)
down_revision = str(schema.FORMAT - 1)


def upgrade():
    op.add_column("filings", sqlalchemy.Column("added", sqlalchemy.Text))
    op.execute("UPDATE filings SET added = 'new'")
    upgrading.midway()
    op.create_table("added", sqlalchemy.Column("id", sqlalchemy.Text, primary_key=True))
