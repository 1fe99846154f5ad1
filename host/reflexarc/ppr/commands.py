"""What `train` and `evaluate` do for this mode."""

from collections.abc import Sequence
from pathlib import Path

import msgspec

from reflexarc.credits import Credits, training_data
from reflexarc.model_folder import Trained
from reflexarc.ppr import design, training
from reflexarc.ppr.corpus import Person, gather
from reflexarc.ppr.evaluation import Figures, train_with_folds
from reflexarc.ppr.training import Recipe
from reflexarc.progress import Progress
from reflexarc_node.errors import ReflexarcError


def prepare(
    files: Sequence[Path], channels: tuple[str, ...] | None, *, person: str, steps: int, seed: int
) -> tuple[list[Person], Recipe]:
    names = channels or design.CHANNELS
    if not 2 <= len(names) <= 8:
        raise ReflexarcError(
            f"--channels names {len(names)} electrodes; the detector reads 2 to 8."
        )
    people = gather(files, names, person_pattern=person)
    return people, Recipe(channels=names, steps=steps, seed=seed)


def train(
    people: Sequence[Person], recipe: Recipe, given: Credits, *, folds: int | None, jobs: int
) -> tuple[Trained, list[str]]:
    """The model, and what to tell the user of it."""
    if folds:
        trained, figures = train_with_folds(people, recipe, folds=folds, jobs=jobs)
    else:
        trained, figures = training.train(people, recipe, Progress()), None
    generated = "No file had a `ppr` annotation, so it learnt from generated discharges only."
    card = msgspec.structs.replace(
        trained.card,
        limits=() if any(one.has_discharges for one in people) else (generated,),
        training_data=training_data(((one.group, one.recordings) for one in people), given),
        figures=trained.card.figures
        | ({"held_out": msgspec.to_builtins(figures)} if figures else {}),
    )
    return Trained(card, trained.graph), in_words(figures) if figures else []


def in_words(figures: Figures) -> list[str]:
    lines = [f"{figures.method}; thresholds {', '.join(map(str, figures.thresholds))}"]
    pooled = {"all sources": figures.bursts} if figures.bursts else {}
    for name, bursts in (pooled | figures.bursts_by_source).items():
        lines.append(
            f"Bursts, {name}: {bursts.caught:.1%} of {bursts.bursts} caught; delay median "
            f"{bursts.median_delay_s} s, 90th percentile {bursts.p90_delay_s} s"
        )
    if not pooled:
        lines.append("No file has a `ppr` annotation, so sensitivity was not measured.")
    for name, halts in figures.false_halts.items():
        low, high = halts.per_hour_95
        lines.append(
            f"False halts, {name}: {halts.per_hour} an hour ({halts.count} in {halts.hours} h; "
            f"95% interval {low} to {high})"
        )
    for point in figures.at_fixed_thresholds:
        caught = (
            point.bursts
            and f"{point.bursts.caught:.1%} caught in {point.bursts.median_delay_s} s; "
        )
        rates = ", ".join(f"{name} {halts.per_hour}" for name, halts in point.false_halts.items())
        lines.append(
            f"At a fixed {point.thresholds[0]}: {caught or ''}false halts an hour: {rates}"
        )
    return lines
