"""What the loop asks of a mode."""

import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from reflexarc_node.events import Cause, Event, Stimulus
from reflexarc_node.inference.card import Card
from reflexarc_node.inference.pipeline import Hop


class Decoder(typing.Protocol):
    """Says what the scores mean."""

    @property
    def alarms(self) -> Mapping[Cause, str]:
        """Reasons to halt, for as long as they last."""

    def step(self, hop: Hop) -> list[Event]: ...

    def close(self, t: float) -> list[Event]:
        """The signal ends here."""


class Protocol(typing.Protocol):
    """Says what should happen next. It runs on signal time."""

    @property
    def step(self) -> str:
        """The present step, in words."""

    @property
    def stimulus(self) -> Stimulus | None: ...

    @property
    def finished(self) -> bool: ...

    def observe(self, findings: Sequence[Event]) -> list[Event]:
        """What the decoder found in usable EEG, halted or not."""

    def advance(self, t: float) -> list[Event]:
        """Once a hop, unless halted."""

    def interrupt(self, t: float) -> list[Event]: ...

    def resume(self, t: float, *, artefact: bool) -> list[Event]: ...

    def conclude(self, t: float) -> list[Event]:
        """The session ends here, finished or not."""


@dataclass(frozen=True)
class Mode:
    name: str
    decoder: Callable[[Card], Decoder]
    protocol: Callable[[typing.Any], Protocol]
    """From the settings table that has the mode's name."""
