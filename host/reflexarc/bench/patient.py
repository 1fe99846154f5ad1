"""A simulated patient, who reacts to the flashes that really reach them."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reflexarc.simulation import RATE_HZ, artefacts
from reflexarc.simulation.background import Background
from reflexarc.simulation.discharges import discharge
from reflexarc.simulation.scalp import Scalp
from reflexarc_node.arrays import Floats
from reflexarc_node.modes.ppr.eyes import EYES_CLOSED

_BLOCK = 25
_BLINK_EVERY_S = 4
_MUSCLE_EVERY_S = 15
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


class SimulatedPatient:
    """The amplifier and the lamp may call from different threads."""

    def __init__(
        self,
        channels: Sequence[str],
        *,
        seed: int,
        photosensitivity: Photosensitivity | None,
        mains_hz: float = 50,
    ) -> None:
        self.photosensitivity = photosensitivity
        self.discharge_onsets_s: list[float] = []
        """On the lamp's clock."""
        self._scalp = Scalp(channels)
        # Separate streams, so that the background does not depend on when flashes arrive.
        self._idle_rng, self._rng = (np.random.default_rng([seed, n]) for n in (1, 2))
        self._background = Background(self._idle_rng, self._scalp, mains_hz=mains_hz)
        self._response_uv = self._rng.uniform(25, 45) * artefacts.flash_response(
            self._rng, self._scalp
        )
        self._lock = threading.Lock()
        self._resting = np.empty((len(channels), 0))
        self._coming = np.empty((len(channels), 0))
        self._eyes_closed = False
        self._flashes_s: list[float] = []
        self._latency_s = 0.0
        self._refractory_until_s = -math.inf

    def read(self, samples: int) -> Floats:
        with self._lock:
            while self._resting.shape[1] < samples:
                self._live_on()
            signal_uv, self._resting = self._resting[:, :samples].copy(), self._resting[:, samples:]
            added, self._coming = self._coming[:, :samples], self._coming[:, samples:]
        signal_uv[:, : added.shape[1]] += added
        return signal_uv

    def hear(self, cue: str) -> None:
        self._eyes_closed = cue == EYES_CLOSED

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

    def _live_on(self) -> None:
        rng, block_s = self._idle_rng, _BLOCK / RATE_HZ
        if rng.random() < block_s / _BLINK_EVERY_S and not self._eyes_closed:
            self._add(artefacts.blink(rng, self._scalp), self._resting.shape[1])
        if rng.random() < block_s / _MUSCLE_EVERY_S:
            self._add(0.5 * artefacts.muscle(rng, self._scalp), self._resting.shape[1])
        block = self._background.read(_BLOCK, eyes_closed=self._eyes_closed)
        self._resting = np.hstack([self._resting, block])

    def _add(self, pattern: Floats, delay: int = 0) -> None:
        end = delay + pattern.shape[1]
        self._coming = np.pad(self._coming, ((0, 0), (0, max(0, end - self._coming.shape[1]))))
        self._coming[:, delay:end] += pattern
