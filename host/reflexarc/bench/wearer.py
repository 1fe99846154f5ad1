"""Whoever is under the virtual electrodes."""

from typing import Protocol

from reflexarc_node.arrays import Floats


class Wearer(Protocol):
    def read(self, samples: int) -> Floats:
        """The next (channel, sample) in µV at 250 Hz. Fewer samples once a recording has ended."""

    def see_flash(self, at_s: float) -> None:
        """A flash has just been delivered. `at_s` is on the lamp's clock."""

    def feel_pulse(self, current_ma: int, width_us: int) -> None:
        """The stimulator has just given one pulse."""

    def hear(self, cue: str) -> None: ...
