"""Finds when a light sensor or a sync line switches, on the EEG's own clock."""

import math
from collections.abc import Iterable

ANALOG_STEP = 25
"""Of 1023. Noise on the Cyton's analog pin stays under 10 counts; a screen gives about 90."""
_MEMORY_S = 5.0


class EdgeDetector:
    """A Schmitt trigger whose two levels follow the signal, so it needs no calibration.

    It is causal: an edge is reported at the first sample that has left the old level by
    `least_step`, and by a third of the swing seen lately.
    """

    def __init__(self, *, rate_hz: float, least_step: float) -> None:
        self._least_step = least_step
        self._decay = math.exp(-1 / (_MEMORY_S * rate_hz))
        self._high = False
        self._extreme: float | None = None
        self._other = 0.0

    def rises(self, values: Iterable[float]) -> list[int]:
        """The indices, among `values`, at which the level went high."""
        return [n for n, value in enumerate(values) if self._switches(value) and self._high]

    def _switches(self, value: float) -> bool:
        if self._extreme is None:
            self._extreme = self._other = value
        sign = 1 if self._high else -1
        # The level creeps after the signal, so that a slow change of daylight is no edge.
        crept = value + (self._extreme - value) * self._decay
        self._extreme = value if sign * value > sign * crept else crept
        self._other = self._extreme + (self._other - self._extreme) * self._decay
        needed = max(self._least_step, abs(self._extreme - self._other) / 3)
        if sign * (self._extreme - value) < needed:
            return False
        self._high, self._other, self._extreme = not self._high, self._extreme, value
        return True
