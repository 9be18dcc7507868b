"""The system keyring. A machine may have none, or a locked one, and each backend fails in its own way."""

from contextlib import suppress

SERVICE = "etdgui"


def recall(name: str) -> str | None:
    import keyring

    with suppress(Exception):
        return keyring.get_password(SERVICE, name)
    return None


def remember(name: str, secret: str) -> bool:
    """Whether the keyring now holds the secret. Some backends accept one and keep nothing."""
    import keyring

    with suppress(Exception):
        keyring.set_password(SERVICE, name, secret)
    return recall(name) == secret
