"""Commands that train and measure models."""

import shlex
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reflexarc.commands import options
from reflexarc.commands.options import AsJson, Channels, Files, Mode, Out, Seed, terminal
from reflexarc_node.errors import ReflexarcError

if TYPE_CHECKING:
    from reflexarc.ppr.corpus import Person
    from reflexarc.ppr.evaluation import Figures
    from reflexarc.ppr.training import Recipe


class MethodName(StrEnum):
    DEFAULT = "default"
    CNN = "cnn"


Method = Annotated[MethodName, typer.Option(help="The default for ppr is cnn.")]
Steps = Annotated[int, typer.Option(min=10, help="Of gradient descent; about 500 a minute.")]
PersonPattern = Annotated[
    str,
    typer.Option(
        "--person",
        metavar="REGEX",
        help="Files in a folder are one person's if this finds the same text in their names.",
    ),
]
Jobs = Annotated[int, typer.Option(min=1, help="How many folds run at once.")]
DEFAULT_STEPS = 4500
DEFAULT_PERSON = "[^_]+"


def train(
    mode: Mode,
    files: Files,
    out: Out,
    method: Method = MethodName.DEFAULT,
    channels: Channels = None,
    person: PersonPattern = DEFAULT_PERSON,
    steps: Steps = DEFAULT_STEPS,
    seed: Seed = 0,
    folds: Annotated[
        int | None,
        typer.Option(min=2, help="Also cross-validate, for the card and a firmer threshold."),
    ] = None,
    jobs: Jobs = 1,
    credit_file: Annotated[
        Path | None, typer.Option("--credits", help="TOML with the data's credits, for the card.")
    ] = None,
) -> None:
    """Train a model on recordings, and write its folder."""
    import msgspec

    from reflexarc.model_folder import Trained
    from reflexarc.ppr import training
    from reflexarc.ppr.credits import Credits, training_data
    from reflexarc.ppr.evaluation import train_with_folds
    from reflexarc.progress import Progress
    from reflexarc_node.inference.model import load_model
    from reflexarc_node.toml_files import load_toml

    given = load_toml(credit_file, Credits) if credit_file else Credits()
    people, recipe = _prepare(files, channels, person, steps, seed)
    options.make_folder(out)
    if folds:
        trained, figures = train_with_folds(people, recipe, folds=folds, jobs=jobs)
    else:
        trained, figures = training.train(people, recipe, Progress()), None
    limits = given.limits or ("This model has not been validated clinically.",)
    if not any(one.has_discharges for one in people):
        limits += ("No file had a `ppr` annotation, so it learnt from generated discharges only.",)
    card = msgspec.structs.replace(
        trained.card,
        name=out.resolve().name,
        limits=limits,
        training_data=training_data(people, given),
        figures=trained.card.figures
        | ({"held_out": msgspec.to_builtins(figures)} if figures else {}),
        rebuild=given.rebuild or shlex.join(["reflexarc", *sys.argv[1:]]),
    )
    Trained(card, trained.graph).write(out)
    load_model(out, mode=mode)
    if figures:
        _print_figures(figures)
    terminal().print(
        "\n".join([*limits, f"Wrote {out}; its threshold is {card.thresholds[mode]}."])
    )


def evaluate(
    mode: Mode,
    files: Files,
    method: Method = MethodName.DEFAULT,
    channels: Channels = None,
    person: PersonPattern = DEFAULT_PERSON,
    steps: Steps = DEFAULT_STEPS,
    seed: Seed = 0,
    folds: Annotated[int, typer.Option(min=2, help="Each trains a model of its own.")] = 3,
    jobs: Jobs = 1,
    as_json: AsJson = False,
) -> None:
    """Cross-validate a method, with people and discharge sources kept out of training."""
    import msgspec

    from reflexarc.ppr.evaluation import cross_validate

    people, recipe = _prepare(files, channels, person, steps, seed)
    figures = cross_validate(people, recipe, folds=folds, jobs=jobs)
    if as_json:
        print(msgspec.json.encode(figures).decode())
    else:
        _print_figures(figures)


def _prepare(
    files: list[Path], channels: str | None, person: str, steps: int, seed: int
) -> "tuple[list[Person], Recipe]":
    from reflexarc.ppr import design
    from reflexarc.ppr.corpus import gather
    from reflexarc.ppr.training import Recipe

    names = options.electrodes(channels) if channels else design.CHANNELS
    if not 2 <= len(names) <= 8:
        raise ReflexarcError(
            f"--channels names {len(names)} electrodes; the detector reads 2 to 8."
        )
    people = gather(files, names, person_pattern=person)
    return people, Recipe(channels=names, steps=steps, seed=seed)


def _print_figures(figures: "Figures") -> None:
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
    terminal().print("\n".join(lines))
