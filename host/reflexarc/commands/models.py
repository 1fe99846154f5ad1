"""Commands that train and measure models."""

import shlex
import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from reflexarc.commands import options
from reflexarc.commands.options import AsJson, Channels, Files, Mode, ModeName, Out, Seed, terminal
from reflexarc_node.errors import ReflexarcError


class MethodName(StrEnum):
    DEFAULT = "default"
    CNN = "cnn"
    TANGENT = "tangent"
    PARAFAC = "parafac"


_METHODS = {ModeName.PPR: ("cnn",), ModeName.MI: ("tangent", "parafac")}
"""The first is the default."""

Method = Annotated[MethodName, typer.Option(help="ppr: cnn. mi: tangent (default) or parafac.")]
Steps = Annotated[int, typer.Option(min=10, help="ppr: of gradient descent; about 500 a minute.")]
PersonPattern = Annotated[
    str,
    typer.Option(
        "--person",
        metavar="REGEX",
        help="Files in a folder are one person's if this finds the same text in their names.",
    ),
]
Jobs = Annotated[int, typer.Option(min=1, help="How many folds run at once.")]
Chance = Annotated[
    float | None,
    typer.Option(min=0.01, max=0.5, help="mi: that a trial succeeds by luck. Default: 0.1."),
]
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
        typer.Option(min=2, help="ppr: also cross-validate, for the card and a firmer threshold."),
    ] = None,
    jobs: Jobs = 1,
    credit_file: Annotated[
        Path | None, typer.Option("--credits", help="TOML with the data's credits, for the card.")
    ] = None,
    chance: Chance = None,
    atoms: Annotated[
        str | None,
        typer.Option(metavar="N,N,...", help="parafac: these of atoms.png, not the mu atom."),
    ] = None,
    adapt: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="parafac: start from this earlier model's atoms."),
    ] = None,
) -> None:
    """Train a model on recordings, and write its folder."""
    import msgspec

    from reflexarc.credits import Credits
    from reflexarc.model_folder import Trained
    from reflexarc_node.inference.model import load_model
    from reflexarc_node.toml_files import load_toml

    chosen, names = _method(mode, method), options.electrodes(channels) if channels else None
    _only_for(mode, {"ppr": {"--folds": folds}, "mi": {"--chance": chance}})
    _only_for(chosen, {"parafac": {"--atoms": atoms, "--adapt": adapt}})
    given = load_toml(credit_file, Credits) if credit_file else Credits()
    if mode is ModeName.PPR:
        from reflexarc.ppr import commands as ppr

        people, recipe = ppr.prepare(files, names, person=person, steps=steps, seed=seed)
        options.make_folder(out)
        trained, lines = ppr.train(people, recipe, given, folds=folds, jobs=jobs)
    else:
        from reflexarc.mi import commands as mi

        runs, plan = mi.prepare(
            files, names, person=person, method=chosen, chance=chance, atoms=atoms, adapt=adapt
        )
        trained, lines = mi.train(runs, plan, given)
        options.make_folder(out)
        lines.append(f"The atoms are drawn in {mi.draw_atoms(trained.card, out)}.")
    limits = (*(given.limits or ["This model has not been validated clinically."]),)
    card = msgspec.structs.replace(
        trained.card,
        name=out.resolve().name,
        limits=limits + trained.card.limits,
        rebuild=given.rebuild or shlex.join(["reflexarc", *sys.argv[1:]]),
    )
    Trained(card, trained.graph).write(out)
    load_model(out, mode=mode)
    wrote = f"Wrote {out}; its threshold is {card.thresholds[card.columns[0]]}."
    terminal().print("\n".join([*lines, *card.limits, wrote]))


def evaluate(
    mode: Mode,
    files: Files,
    method: Method = MethodName.DEFAULT,
    channels: Channels = None,
    person: PersonPattern = DEFAULT_PERSON,
    steps: Steps = DEFAULT_STEPS,
    seed: Seed = 0,
    folds: Annotated[int, typer.Option(min=2, help="ppr: each trains a model of its own.")] = 3,
    jobs: Jobs = 1,
    as_json: AsJson = False,
    chance: Chance = None,
    shuffle: Annotated[
        bool, typer.Option("--shuffle", help="mi: train on mixed-up labels, as a control.")
    ] = False,
) -> None:
    """Cross-validate a method: ppr on people that it has not seen, mi on each person's runs."""
    import msgspec

    chosen, names = _method(mode, method), options.electrodes(channels) if channels else None
    _only_for(mode, {"mi": {"--chance": chance, "--shuffle": shuffle}})
    figures: msgspec.Struct
    if mode is ModeName.PPR:
        from reflexarc.ppr import commands as ppr
        from reflexarc.ppr.evaluation import cross_validate

        people, recipe = ppr.prepare(files, names, person=person, steps=steps, seed=seed)
        figures = cross_validate(people, recipe, folds=folds, jobs=jobs)
        lines = ppr.in_words(figures)
    else:
        from reflexarc.mi import commands as mi
        from reflexarc.mi import evaluation

        runs, plan = mi.prepare(files, names, person=person, method=chosen, chance=chance)
        figures = evaluation.cross_validate(
            mi.named(runs), plan, shuffle=seed if shuffle else None, jobs=jobs
        )
        lines = mi.in_words(figures)
    if as_json:
        print(msgspec.json.encode(figures).decode())
    else:
        terminal().print("\n".join(lines))


def _method(mode: ModeName, method: MethodName) -> str:
    known = _METHODS[mode]
    if method not in (*known, MethodName.DEFAULT):
        raise ReflexarcError(f"Mode {mode} has no method {method}; it has {', '.join(known)}.")
    return known[0] if method is MethodName.DEFAULT else method.value


def _only_for(chosen: str, flags: Mapping[str, Mapping[str, object]]) -> None:
    for owner, values in flags.items():
        if owner != chosen and (given := [flag for flag, value in values.items() if value]):
            raise ReflexarcError(f"{given[0]} is for {owner}, not for {chosen}.")
