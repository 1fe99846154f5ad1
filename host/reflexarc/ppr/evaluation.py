"""Measures the detector on people and discharge sources that it was not trained on."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import stats

from reflexarc.ppr.bursts import cut_burst
from reflexarc.ppr.corpus import Person, Stretch, deal
from reflexarc.ppr.scoring import halt_times_s
from reflexarc.ppr.training import Recipe, train
from reflexarc.progress import Progress
from reflexarc.simulation.shapes import sized
from reflexarc_node.errors import ReflexarcError
from reflexarc_node.inference.model import Model
from reflexarc_node.records import Record

BURSTS_PER_SOURCE = 300
BURST_UV = (300, 1000)
"""Peak to peak, in the largest of the model's channels as recorded."""
_LEAD_S = 3.0
_LATE_S = 0.1
"""A halt this soon after the burst's end still counts: the filters delay it."""


class Caught(Record, frozen=True, kw_only=True):
    bursts: int
    caught: float
    median_delay_s: float | None
    p90_delay_s: float | None


class FalseHalts(Record, frozen=True, kw_only=True):
    hours: float
    count: int
    per_hour: float
    per_hour_95: tuple[float, float]
    """Exact Poisson interval. False halts cluster in a few people, so the true one is wider."""


class Figures(Record, frozen=True, kw_only=True):
    method: str
    thresholds: tuple[float, ...]
    bursts: Caught | None
    bursts_by_source: dict[str, Caught]
    false_halts: dict[str, FalseHalts]


@dataclass
class Tally:
    delays_s: dict[str, list[float | None]] = field(default_factory=lambda: defaultdict(list))
    hours: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    false_halts: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    thresholds: list[float] = field(default_factory=list)

    def measure(self, model: Model, people: Sequence[Person], *, seed: int) -> None:
        channels = model.card.channels
        rng = np.random.default_rng(seed)
        self.thresholds.append(model.card.thresholds["ppr"])
        backgrounds = [(one, stretch) for one in people for stretch in one.backgrounds(channels)]
        for person, stretch in backgrounds:
            self.hours[person.group] += stretch.duration_s / 3600
            self.false_halts[person.group] += len(halt_times_s(model, stretch))
        for source in people:
            clips = list(source.discharges(channels))
            hosts = [stretch for person, stretch in backgrounds if person is not source]
            hosts = [stretch for stretch in hosts if stretch.duration_s > 3 * _LEAD_S]
            for n in range(BURSTS_PER_SOURCE if clips and hosts else 0):
                delay_s = _delay_s(model, rng, clips[n % len(clips)], hosts[n % len(hosts)])
                self.delays_s[f"{source.group}/{source.name}"].append(delay_s)

    def figures(self, method: str) -> Figures:
        pooled = [delay_s for delays_s in self.delays_s.values() for delay_s in delays_s]
        return Figures(
            method=method,
            thresholds=tuple(self.thresholds),
            bursts=_caught(pooled) if pooled else None,
            bursts_by_source={name: _caught(self.delays_s[name]) for name in sorted(self.delays_s)},
            false_halts={
                group: _false_halts(self.false_halts[group], hours)
                for group, hours in sorted(self.hours.items())
            },
        )


def cross_validate(
    people: Sequence[Person], recipe: Recipe, progress: Progress, *, folds: int
) -> Figures:
    """Each fold trains and sets its threshold afresh, without the people that it is tested on."""
    if len(people) < folds + 1:
        raise ReflexarcError(
            f"{folds} folds need at least {folds + 1} people, but the files hold {len(people)}."
        )
    tally = Tally()
    for number, tested in enumerate(deal(people, folds, seed=recipe.seed), 1):
        fold = progress.within(f"Fold {number} of {folds}")
        model = train([person for person in people if person not in tested], recipe, fold).model()
        with fold.task("Testing"):
            tally.measure(model, tested, seed=recipe.seed + number)
    return tally.figures(f"{folds}-fold cross-validation by person and by discharge source")


def _delay_s(model: Model, rng: np.random.Generator, clip: Stretch, host: Stretch) -> float | None:
    """From the start of a real burst, added to another person's EEG, to the halt."""
    rate_hz = host.rate_hz
    burst = sized(cut_burst(rng, clip, rate_hz=rate_hz, rise_s=0.05), rng.uniform(*BURST_UV))
    onset = round((_LEAD_S + rng.uniform(0, 0.2)) * rate_hz)
    length = onset + burst.shape[1] + round(_LATE_S * rate_hz)
    start = rng.integers(host.samples_uv.shape[1] - length)
    samples_uv = host.samples_uv[:, start : start + length].copy()
    samples_uv[:, onset : onset + burst.shape[1]] += burst
    delays_s = [t - onset / rate_hz for t in halt_times_s(model, Stretch(samples_uv, rate_hz))]
    return next((delay_s for delay_s in delays_s if delay_s >= 0), None)


def _caught(delays_s: Sequence[float | None]) -> Caught:
    caught = [delay_s for delay_s in delays_s if delay_s is not None]
    return Caught(
        bursts=len(delays_s),
        caught=round(len(caught) / len(delays_s), 4),
        median_delay_s=round(float(np.median(caught)), 3) if caught else None,
        p90_delay_s=round(float(np.percentile(caught, 90)), 3) if caught else None,
    )


def _false_halts(count: int, hours: float) -> FalseHalts:
    low = float(stats.chi2.ppf(0.025, 2 * count)) / 2 if count else 0.0
    high = float(stats.chi2.ppf(0.975, 2 * count + 2)) / 2
    return FalseHalts(
        hours=round(hours, 3),
        count=count,
        per_hour=round(count / hours, 2),
        per_hour_95=(round(low / hours, 2), round(high / hours, 2)),
    )
