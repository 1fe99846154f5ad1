"""Training examples: real backgrounds, with discharges and artefacts added.

Conditioning is linear, so each part goes through it once and the parts are summed afterwards.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reflexarc.ppr import design
from reflexarc.ppr.bursts import BURST_S, cut_burst
from reflexarc.ppr.corpus import Stretch
from reflexarc.ppr.design import HOP_SAMPLES, WINDOW_SAMPLES
from reflexarc.simulation import RATE_HZ as SIMULATION_HZ
from reflexarc.simulation.artefacts import ARTEFACTS, LASTING_ARTEFACTS
from reflexarc.simulation.discharges import discharge
from reflexarc.simulation.scalp import Scalp, mirrored
from reflexarc.simulation.shapes import bump, log_uniform, times
from reflexarc_node.arrays import Flags, Floats, Singles
from reflexarc_node.conditioning.conditioner import condition

HOPS = 56
"""Consecutive windows in one example."""
SAMPLES = WINDOW_SAMPLES + (HOPS - 1) * HOP_SAMPLES
_WINDOW_ENDS = WINDOW_SAMPLES - 1 + HOP_SAMPLES * np.arange(HOPS)
_TAIL_S = 1.2
_GENERALIZED_UV, _POSTERIOR_UV = (140, 900), (125, 350)
"""Peak to peak against the average of the detector's channels."""
_WAIT_S = ([140, 300], [0.8, 0.28])
"""For these sizes, how soon after a burst's first sharp transient it should have been caught."""


@dataclass(frozen=True)
class Burst:
    signal: Singles
    """1 µV peak to peak."""
    size_uv: tuple[float, float]
    first: int
    """The sample of its first sharp transient."""
    recent: Flags
    """For each sample, whether a sharp transient came just before."""
    over: int
    """From this sample on, windows are negative again."""


@dataclass(frozen=True)
class Batch:
    signals: Singles
    """(example, channel, sample)."""
    positive: Flags
    """(example, hop), like the next two. A hop that is in none of the three is not judged."""
    negative: Flags
    prompt: Flags
    """Hops of which at least one should score high."""


def conditioned(samples_uv: Floats, rate_hz: float) -> Singles:
    return condition(samples_uv, design.conditioning(), rate_hz=rate_hz).astype(np.float32)


class Examples:
    def __init__(
        self,
        rng: np.random.Generator,
        channels: Sequence[str],
        backgrounds: Sequence[Stretch],
        discharges: Sequence[Stretch],
        *,
        patterns: int,
    ) -> None:
        self._rng = rng
        self._scalp = Scalp(channels)
        twins = [mirrored(name) for name in channels]
        symmetric = set(twins) == set(channels)
        self._mirror = [channels.index(name) for name in (twins if symmetric else channels)]
        # The zeros between recordings show the network the part-filled window of a start-up.
        lead = np.zeros((len(channels), WINDOW_SAMPLES - design.RATE_HZ), np.float32)
        pieces = [conditioned(stretch.samples_uv, stretch.rate_hz) for stretch in backgrounds]
        self.background = np.hstack([part for piece in pieces for part in (lead, piece)])
        self._bursts = [self._generated_burst() for _ in range(patterns)]
        self._bursts += [
            self._real_burst(discharges) for _ in range(patterns // 3 * bool(discharges))
        ]
        self._artefacts = [self._artefact(backgrounds) for _ in range(patterns * 2 // 3)]
        makers = LASTING_ARTEFACTS * (patterns // 10)
        self._lasting = [_conditioned_pattern(make(rng, self._scalp)) for make in makers]
        self._hard_ends = np.empty(0, np.int64)

    def focus_on(self, window_ends: np.ndarray) -> None:
        """Show more often the background windows that end at these samples."""
        self._hard_ends = window_ends

    def batch(self, size: int) -> Batch:
        rng = self._rng
        signals = np.array([self._background() for _ in range(size)])
        positive, prompt = np.zeros((2, size, HOPS), bool)
        negative = np.ones((size, HOPS), bool)
        for n, signal in enumerate(signals):
            is_positive = rng.random() < 0.42
            if rng.random() < (0.1 if is_positive else 0.25):
                artefact = self._artefacts[rng.integers(len(self._artefacts))]
                gain = 1.0 if not is_positive else min(1.0, 200 / float(np.abs(artefact).max()))
                _add(signal, gain * artefact, int(rng.integers(-100, SAMPLES - 100)))
            if is_positive:
                positive[n], negative[n], prompt[n] = self._add_burst(signal)
            # Whatever the label: a discharge must be seen through them, and not in them.
            for _ in range(rng.choice(3, p=[0.74, 0.21, 0.05])):
                _add(
                    signal, self._lasting[rng.integers(len(self._lasting))], -int(rng.integers(300))
                )
        return Batch(signals, positive, negative, prompt)

    def _background(self) -> Singles:
        """A few people stand in for many: faster or slower, mirrored, and through other fields."""
        rng = self._rng
        hard = len(self._hard_ends) and rng.random() < 0.3
        signal = self._stretch(int(rng.choice(self._hard_ends)) if hard else None)
        if rng.random() < 0.2:
            signal = 0.8 * (signal + self._stretch(None))
        if rng.random() < 0.5:
            signal = signal[self._mirror]
        count = len(signal)
        mixing = np.diag(rng.lognormal(0, 0.15, count)) + rng.normal(
            0, 0.15 * rng.random(), (count, count)
        )
        mixing *= log_uniform(rng, 0.7, 1.6) * (-1 if rng.random() < 0.2 else 1)
        mixed: Singles = (mixing - mixing.mean(axis=0)).astype(np.float32) @ signal
        return mixed

    def _stretch(self, shown_end: int | None) -> Singles:
        rng = self._rng
        at = np.arange(SAMPLES) * log_uniform(rng, 0.8, 1.25)
        last = self.background.shape[1] - at[-1] - 2
        start = (
            rng.uniform(0, last)
            if shown_end is None
            else shown_end - rng.choice(at[WINDOW_SAMPLES:])
        )
        whole, part = np.divmod(at + min(max(start, 0), last), 1)
        before, after = (self.background[:, whole.astype(int) + n] for n in (0, 1))
        between: Singles = before + (after - before) * part.astype(np.float32)
        return between

    def _add_burst(self, signal: Singles) -> tuple[Flags, Flags, Flags]:
        rng = self._rng
        burst = self._bursts[rng.integers(len(self._bursts))]
        early = rng.random() < 0.3
        onset = int(
            rng.integers(-burst.over, WINDOW_SAMPLES) if early else rng.choice(_WINDOW_ENDS[:-10])
        )
        onset += int(rng.integers(HOP_SAMPLES))
        # A burst that drowns in its background would teach the network to fire on noise.
        floor_uv = 1.6 * float(np.median(np.ptp(signal, axis=1)))
        size_uv = max(log_uniform(rng, *burst.size_uv), min(floor_uv, 800))
        _add(signal, size_uv * burst.signal, onset)
        # One small complex is like too much else, so a small burst is given time to repeat itself.
        wait_s = np.interp(size_uv, *_WAIT_S)
        at, deadline = _WINDOW_ENDS - onset, burst.first + wait_s * design.RATE_HZ
        plain = (at > deadline + 0.1 * design.RATE_HZ) & (at < len(burst.recent))
        positive = plain & burst.recent[at.clip(0, len(burst.recent) - 1)]
        whole = at[0] <= burst.first and at[-1] > deadline
        return (
            positive,
            (at < 0) | (at >= burst.over),
            (at >= burst.first) & (at <= deadline) & whole,
        )

    def _generated_burst(self) -> Burst:
        rng = self._rng
        waltz_type = int(rng.choice([1, 2, 3, 4], p=[0.07, 0.08, 0.1, 0.75]))
        pattern = discharge(
            rng, self._scalp, waltz_type=waltz_type, duration_s=rng.uniform(*BURST_S)
        )
        if waltz_type != 1 and rng.random() < 0.25:
            # Archives are often low-passed, which blunts the spikes.
            kernel = bump(times(0.1), 0.05, rng.uniform(0.003, 0.009))
            pattern = np.array([np.convolve(row, kernel / kernel.sum(), "same") for row in pattern])
        if waltz_type == 4 and rng.random() < 0.4:
            late = Stretch(pattern, SIMULATION_HZ)
            pattern = cut_burst(
                rng, late, rate_hz=SIMULATION_HZ, rise_s=log_uniform(rng, 0.004, 0.1)
            )
        sign = -1 if rng.random() < 0.4 else 1
        return _burst(sign * pattern, _GENERALIZED_UV if waltz_type == 4 else _POSTERIOR_UV)

    def _real_burst(self, discharges: Sequence[Stretch]) -> Burst:
        rng = self._rng
        pattern = cut_burst(
            rng,
            discharges[int(rng.integers(len(discharges)))],
            rate_hz=SIMULATION_HZ,
            rise_s=log_uniform(rng, 0.004, 0.15),
            speed=log_uniform(rng, 0.75, 1.45),
        )
        if rng.random() < 0.5:
            pattern = pattern[self._mirror]
        if rng.random() < 0.7:
            # Another head: the same time courses, seen through other fields.
            left, strengths, sources = np.linalg.svd(pattern, full_matrices=False)
            fields = np.transpose([self._scalp.random_field(rng) for _ in strengths])
            pattern = (left + rng.uniform(0, 1) * fields) * strengths @ sources
        return _burst(pattern * (-1 if rng.random() < 0.4 else 1), _GENERALIZED_UV)

    def _artefact(self, backgrounds: Sequence[Stretch]) -> Singles:
        rng = self._rng
        if rng.random() < 0.12:
            # Ordinary EEG cut as a real burst is, so that the cut itself tells nothing.
            clip = backgrounds[int(rng.integers(len(backgrounds)))]
            rise_s = log_uniform(rng, 0.004, 0.15)
            pattern = cut_burst(rng, clip, rate_hz=SIMULATION_HZ, rise_s=rise_s)
            return _conditioned_pattern(pattern * rng.uniform(0.8, 1.4))
        return _conditioned_pattern(ARTEFACTS[rng.integers(len(ARTEFACTS))](rng, self._scalp))


def _burst(pattern: Floats, size_uv: tuple[float, float]) -> Burst:
    signal = _conditioned_pattern(pattern)
    signal /= np.ptp(signal, axis=1).max()
    sharpness = np.linalg.norm(np.diff(signal, n=2, prepend=0, append=0), axis=0)
    transients = np.flatnonzero(sharpness > 0.35 * sharpness.max())
    samples = np.arange(signal.shape[1])
    latest = transients[(np.searchsorted(transients, samples, "right") - 1).clip(0)]
    recent = samples - latest < 0.45 * design.RATE_HZ
    over = int(transients[-1] + 0.9 * design.RATE_HZ)
    return Burst(signal, size_uv, int(transients[0]), recent, over)


def _conditioned_pattern(pattern: Floats) -> Singles:
    return conditioned(
        np.pad(pattern, ((0, 0), (1, round(_TAIL_S * SIMULATION_HZ)))), SIMULATION_HZ
    )


def _add(signal: Singles, pattern: Singles, onset: int) -> None:
    start, stop = max(onset, 0), min(onset + pattern.shape[1], signal.shape[1])
    if start < stop:
        signal[:, start:stop] += pattern[:, start - onset : stop - onset]
