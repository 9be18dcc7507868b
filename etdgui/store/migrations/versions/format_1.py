"""Format 1, where upgrades begin. A new store is made straight from `schema.py`, so this step is empty."""

revision = "1"
down_revision = None
