"""A simulated patient, who reacts to the flashes that really reach them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reflexarc.bench.head import Head
from reflexarc.simulation import artefacts
from reflexarc.simulation.discharges import discharge

_RATE_TOLERANCE = 0.03


@dataclass(frozen=True)
class Photosensitivity:
    lower_hz: float
    upper_hz: float
    waltz_type: int

    @classmethod
    def from_seed(cls, seed: int) -> "Photosensitivity":
        rng = np.random.default_rng([seed, 0])
        return cls(
            lower_hz=float(rng.choice([6, 8, 10, 12, 14, 16])),
            upper_hz=float(rng.choice([18, 20, 25, 30, 40])),
            waltz_type=int(rng.choice([1, 2, 3, 4], p=[0.15, 0.15, 0.2, 0.5])),
        )

    def includes(self, hz: float) -> bool:
        return self.lower_hz * (1 - _RATE_TOLERANCE) <= hz <= self.upper_hz * (1 + _RATE_TOLERANCE)


class SimulatedPatient(Head):
    def __init__(
        self,
        channels: Sequence[str],
        *,
        seed: int,
        photosensitivity: Photosensitivity | None,
        mains_hz: float = 50,
    ) -> None:
        super().__init__(channels, seed=seed, mains_hz=mains_hz)
        self.photosensitivity = photosensitivity
        self.discharge_onsets_s: list[float] = []
        """On the lamp's clock."""
        self._response_uv = self._rng.uniform(25, 45) * artefacts.flash_response(
            self._rng, self._scalp
        )
        self._flashes_s: list[float] = []
        self._latency_s = 0.0
        self._refractory_until_s = -math.inf

    def see_flash(self, at_s: float) -> None:
        with self._lock:
            self._add(self._response_uv)
            if not self._flashes_s or at_s - self._flashes_s[-1] > 1.2:
                self._flashes_s, self._latency_s = [], self._rng.uniform(0.5, 1.1)
            self._flashes_s.append(at_s)
            if self.photosensitivity and self._is_provoked(self.photosensitivity, at_s):
                duration_s = self._rng.uniform(1.2, 3)
                kind = self.photosensitivity.waltz_type
                self._add(discharge(self._rng, self._scalp, waltz_type=kind, duration_s=duration_s))
                self.discharge_onsets_s.append(at_s)
                self._refractory_until_s = at_s + duration_s + 0.5

    def _is_provoked(self, sensitivity: Photosensitivity, at_s: float) -> bool:
        lasted_s = at_s - self._flashes_s[0]
        if lasted_s < self._latency_s or at_s < self._refractory_until_s:
            return False
        return sensitivity.includes((len(self._flashes_s) - 1) / lasted_s)
