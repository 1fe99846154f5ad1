"""The devices that may connect. Only a hash of each one's token is kept."""

import hashlib
import hmac
import secrets
from pathlib import Path

import msgspec

from reflexarc_node.commands import Role
from reflexarc_node.errors import AccessError, SettingsError
from reflexarc_node.private_files import write_private
from reflexarc_node.records import load_stored

FORMAT_VERSION = 1
MOST_PAIRINGS = 64


class Pairing(msgspec.Struct, frozen=True, kw_only=True):
    id: str
    name: str
    role: Role
    token_sha256: str

    @classmethod
    def new(cls, role: Role, name: str) -> tuple["Pairing", str]:
        """With its token."""
        token = secrets.token_hex(32)
        return cls(id=secrets.token_hex(4), name=name, role=role, token_sha256=_hash(token)), token

    def fits(self, token: str) -> bool:
        return hmac.compare_digest(_hash(token), self.token_sha256)

    def allows(self, role: Role) -> bool:
        return self.role in (role, Role.OPERATOR)


class _Stored(msgspec.Struct, frozen=True, kw_only=True):
    format_version: int = FORMAT_VERSION
    pairings: tuple[Pairing, ...] = ()


class Pairings:
    """`add` and `remove` wait for the disk, so call them from a thread, one at a time."""

    def __init__(self, state: Path) -> None:
        self._path = state / "pairings.json"
        try:
            content = self._path.read_bytes()
        except FileNotFoundError:
            content = b"{}"
        except OSError as error:
            raise SettingsError(f"Cannot read {self._path}: {error.strerror}.") from None
        self.all = load_stored(
            content, _Stored, version=FORMAT_VERSION, where=str(self._path), error=SettingsError
        ).pairings

    def add(self, pairing: Pairing) -> None:
        if len(self.all) >= MOST_PAIRINGS:
            raise AccessError(f"The node has {MOST_PAIRINGS} pairings. Remove one in the console.")
        self._save((*self.all, pairing))
        self.all = (*self.all, pairing)

    def remove(self, pairing_id: str) -> None:
        """It holds at once, even if the disk then fails."""
        self.all = tuple(pairing for pairing in self.all if pairing.id != pairing_id)
        self._save(self.all)

    def _save(self, pairings: tuple[Pairing, ...]) -> None:
        content = msgspec.json.format(msgspec.json.encode(_Stored(pairings=pairings)))
        try:
            write_private(self._path, content + b"\n")
        except OSError as error:
            raise AccessError(f"The node cannot save its pairings: {error.strerror}.") from None


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
