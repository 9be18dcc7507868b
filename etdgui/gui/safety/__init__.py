"""The dialogs for signing in, users, backups and records."""
