"""Measures the detector on people and discharge sources that it was not trained on."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import msgspec
import numpy as np
from scipy import stats

from reflexarc.model_folder import Trained
from reflexarc.ppr.bursts import cut_burst
from reflexarc.ppr.corpus import Person, Stretch, deal
from reflexarc.ppr.scoring import halt_times_s, trace
from reflexarc.ppr.training import Recipe, background_traces, calibrated, train, train_network
from reflexarc.progress import Progress, run_tasks
from reflexarc.simulation.shapes import sized
from reflexarc_node.arrays import Floats
from reflexarc_node.errors import ReflexarcError
from reflexarc_node.inference.model import Model
from reflexarc_node.records import Record

BURSTS_PER_SOURCE = 300
BURST_UV = (300, 1000)
"""Peak to peak, in the largest of the model's channels as recorded."""
_FIXED_THRESHOLDS = (0.3, 0.5, 0.7, 0.85)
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


class Performance(Record, frozen=True, kw_only=True):
    thresholds: tuple[float, ...]
    """One for each fold."""
    bursts: Caught | None
    bursts_by_source: dict[str, Caught]
    false_halts: dict[str, FalseHalts]


class Figures(Performance, frozen=True, kw_only=True):
    method: str
    at_fixed_thresholds: tuple[Performance, ...]
    """The trade-off. These are no held-out results if a threshold is picked from among them."""


@dataclass(frozen=True)
class Fold:
    """One model's scores on people whom it never saw."""

    threshold: float
    backgrounds: list[tuple[str, Floats]]
    """By group."""
    bursts: list[tuple[str, Floats]]
    """By source, with time counted from the burst's start."""


def measure(model: Model, people: Sequence[Person], *, seed: int) -> Fold:
    channels, rng, bursts = model.card.channels, np.random.default_rng(seed), []
    for source in (person for person in people if person.has_discharges):
        clips = list(source.discharges(channels))
        others = (person for person in people if person is not source)
        hosts = [
            s for one in others for s in one.backgrounds(channels) if s.duration_s > 3 * _LEAD_S
        ]
        for n in range(BURSTS_PER_SOURCE if clips and hosts else 0):
            scores = _burst_trace(model, rng, clips[n % len(clips)], hosts[n % len(hosts)])
            bursts.append((f"{source.group}/{source.name}", scores))
    return Fold(model.card.thresholds["ppr"], background_traces(model, people), bursts)


def cross_validate(people: Sequence[Person], recipe: Recipe, *, folds: int, jobs: int) -> Figures:
    """Each fold trains and sets its threshold afresh, without the people that it is tested on."""
    return figures(run_tasks(_fold_tasks(people, recipe, folds), jobs=jobs))


def train_with_folds(
    people: Sequence[Person], recipe: Recipe, *, folds: int, jobs: int
) -> tuple[Trained, Figures]:
    """The folds score everyone unseen, so the network and its threshold can both rest on all."""
    tasks: dict[str, Callable[[Progress], Any]] = {
        "All": partial(train_network, people, people, recipe)
    }
    tasks |= _fold_tasks(people, recipe, folds)
    draft, *results = run_tasks(tasks, jobs=jobs)
    traces = [pair for fold in results for pair in fold.backgrounds]
    return calibrated(draft, traces), figures(results)


def figures(folds: Sequence[Fold]) -> Figures:
    fixed = [_performance(folds, [threshold] * len(folds)) for threshold in _FIXED_THRESHOLDS]
    return Figures(
        **msgspec.structs.asdict(_performance(folds, [fold.threshold for fold in folds])),
        method=f"{len(folds)}-fold cross-validation by person and by discharge source",
        at_fixed_thresholds=tuple(fixed),
    )


def _fold_tasks(
    people: Sequence[Person], recipe: Recipe, folds: int
) -> dict[str, Callable[[Progress], Fold]]:
    if len(people) < folds + 1:
        raise ReflexarcError(
            f"{folds} folds need at least {folds + 1} people, but the files hold {len(people)}."
        )
    return {
        f"Fold {number} of {folds}": partial(
            _run_fold, [person for person in people if person not in tested], tested, recipe
        )
        for number, tested in enumerate(deal(people, folds, seed=recipe.seed), 1)
    }


def _run_fold(rest: list[Person], tested: list[Person], recipe: Recipe, progress: Progress) -> Fold:
    model = train(rest, recipe, progress).model()
    with progress.task("Testing"):
        return measure(model, tested, seed=recipe.seed)


def _burst_trace(model: Model, rng: np.random.Generator, clip: Stretch, host: Stretch) -> Floats:
    """A real burst, added to another person's EEG."""
    rate_hz = host.rate_hz
    burst = sized(cut_burst(rng, clip, rate_hz=rate_hz, rise_s=0.05), rng.uniform(*BURST_UV))
    onset = round((_LEAD_S + rng.uniform(0, 0.2)) * rate_hz)
    length = onset + burst.shape[1] + round(_LATE_S * rate_hz)
    start = rng.integers(host.samples_uv.shape[1] - length)
    samples_uv = host.samples_uv[:, start : start + length].copy()
    samples_uv[:, onset : onset + burst.shape[1]] += burst
    scores = trace(model, Stretch(samples_uv, rate_hz))
    scores[:, 0] -= onset / rate_hz
    return scores


def _performance(folds: Sequence[Fold], thresholds: Sequence[float]) -> Performance:
    delays_s, counts, hours = defaultdict(list), Counter[str](), defaultdict[str, float](float)
    for fold, threshold in zip(folds, thresholds, strict=True):
        for source, scores in fold.bursts:
            delays_s[source].append(
                next((t for t in halt_times_s(scores, threshold) if t >= 0), None)
            )
        for group, scores in fold.backgrounds:
            counts[group] += len(halt_times_s(scores, threshold))
            hours[group] += scores[-1, 0] / 3600
    pooled = [delay_s for source in delays_s.values() for delay_s in source]
    return Performance(
        thresholds=tuple(thresholds),
        bursts=_caught(pooled) if pooled else None,
        bursts_by_source={source: _caught(delays_s[source]) for source in sorted(delays_s)},
        false_halts={
            group: _false_halts(counts[group], float(hours[group])) for group in sorted(hours)
        },
    )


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
