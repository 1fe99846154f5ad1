"""The `[server]`, `[interlock]`, `[bluetooth]` and `[lsl]` tables."""

from typing import Annotated, Literal

from msgspec import Meta

from reflexarc_node.records import Record

DEFAULT_PORT = 8765
DEFAULT_URL = f"ws://127.0.0.1:{DEFAULT_PORT}"


class ServerSettings(Record, frozen=True, kw_only=True):
    host: Literal["127.0.0.1", "::1"] = "127.0.0.1"
    """Loopback only: the server neither encrypts nor asks who is calling."""
    port: Annotated[int, Meta(ge=0, le=65_535)] = DEFAULT_PORT
    """0 takes any free port."""


class InterlockSettings(Record, frozen=True, kw_only=True):
    port: Annotated[str, Meta(min_length=1)] | None = None
    """A device, or `auto`. Without one, the output is a client of the WebSocket server."""


class BluetoothSettings(Record, frozen=True, kw_only=True):
    enabled: bool = False
    adapter: Annotated[str, Meta(pattern=r"^hci[0-9]+\Z")] = "hci0"
    name: Annotated[str, Meta(pattern=r"^[A-Za-z0-9 -]{1,8}\Z")] = "Reflex"
    """An advertisement has room for eight characters beside the service's UUID."""
    output: bool = False
    """Whether a Bluetooth client may be the output. Anyone in range can connect."""


class LslSettings(Record, frozen=True, kw_only=True):
    enabled: bool = False
    name: Annotated[str, Meta(min_length=1, max_length=64)] = "Reflexarc"
