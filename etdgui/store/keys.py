"""The keys that seal rows, hash TINs and chain the audit log, and the master key above them."""

import hmac
import os
from hashlib import blake2b

import msgspec
from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from etdgui.model.errors import EtdError

KEY_BYTES = 32
ID_BYTES = 4
NONCE_BYTES = 12


class Damaged(EtdError):
    """Stored bytes are not the ones that were sealed."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what} is damaged or was altered outside this program. Restore a backup to get it back."
        )


def new_key() -> bytes:
    return os.urandom(KEY_BYTES)


def derive(key: bytes, purpose: bytes) -> bytes:
    return hmac.digest(key, purpose, "sha256")


def encrypt(cipher: AESGCM, plain: bytes, place: bytes) -> bytes:
    nonce = os.urandom(NONCE_BYTES)
    return nonce + cipher.encrypt(nonce, plain, place)


def decrypt(cipher: AESGCM, sealed: bytes, place: bytes) -> bytes | None:
    """None if the key, the bytes or the place are not those of the sealing."""
    try:
        return cipher.decrypt(sealed[:NONCE_BYTES], sealed[NONCE_BYTES:], place)
    except (InvalidTag, ValueError, TypeError):
        return None


class _Bundle(msgspec.Struct):
    id: bytes
    sealing: bytes
    index: bytes
    audit: bytes


class Keys:
    def __init__(self, master: bytes, bundle: _Bundle) -> None:
        self.master = master
        self._bundle = bundle
        self._id = bundle.id
        self._cipher = AESGCM(bundle.sealing)
        self._index_hash = blake2b(key=bundle.index, digest_size=16)
        self.lineage = derive(bundle.audit, b"lineage")  # the same for all keys that an office ever has

    @classmethod
    def new(cls, after: "Keys | None" = None) -> "Keys":
        """Fresh keys. The audit key outlives a rotation, so that rotating cannot repair a broken chain."""
        audit = after._bundle.audit if after else new_key()
        return cls(new_key(), _Bundle(os.urandom(ID_BYTES), new_key(), new_key(), audit))

    @classmethod
    def load(cls, master: bytes, stored: bytes) -> "Keys":
        plain = decrypt(AESGCM(derive(master, b"keys")), stored, b"keys")
        if plain is None:
            raise Damaged("The record of the office's keys")
        return cls(master, msgspec.json.decode(plain, type=_Bundle))

    def stored(self) -> bytes:
        return encrypt(AESGCM(derive(self.master, b"keys")), msgspec.json.encode(self._bundle), b"keys")

    def seal(self, plain: bytes, place: bytes) -> bytes:
        return self._id + encrypt(self._cipher, plain, place)

    def unseal(self, sealed: bytes, place: bytes) -> bytes | None:
        if not isinstance(sealed, bytes) or not sealed.startswith(self._id):
            return None
        return decrypt(self._cipher, sealed[ID_BYTES:], place)

    def index(self, text: str) -> str:
        """A hash to look a value up by. Without the key, trying all billion TINs reveals nothing."""
        return self.digest(text.encode()) if text else ""

    def digest(self, plain: bytes) -> str:
        hashed = self._index_hash.copy()
        hashed.update(plain)
        return hashed.hexdigest()

    def link(self, previous: bytes, entry: bytes) -> bytes:
        return blake2b(previous + entry, key=self._bundle.audit, digest_size=32).digest()
