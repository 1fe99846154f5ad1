"""The `[server]` table."""

from typing import Annotated, Literal

from msgspec import Meta

from reflexarc_node.records import Record

DEFAULT_PORT = 8765


class ServerSettings(Record, frozen=True, kw_only=True):
    host: Literal["127.0.0.1", "::1"] = "127.0.0.1"
    """Loopback only: the server neither encrypts nor asks who is calling."""
    port: Annotated[int, Meta(ge=0, le=65_535)] = DEFAULT_PORT
    """0 takes any free port."""
