"""What a link and the loop ask of each other."""

from collections.abc import Sequence
from typing import Protocol

from reflexarc_node.commands import Command, Role
from reflexarc_node.events import Event


class Hub(Protocol):
    def greeting(self) -> list[Event]:
        """What a new client needs first."""

    def command(self, command: Command, role: Role) -> None: ...

    def claim_output(self) -> bool:
        """Become the one output, unless there is one already."""

    def release_output(self, reason: str) -> None: ...


class Link(Protocol):
    async def open(self) -> None: ...

    def publish(self, events: Sequence[Event]) -> None:
        """Never waits."""

    async def close(self) -> None: ...
