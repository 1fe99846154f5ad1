"""Trains the default discharge detector."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
import numpy as np

from reflexarc.model_folder import Trained, self_check
from reflexarc.ppr import design
from reflexarc.ppr.corpus import Person, deal
from reflexarc.ppr.examples import SAMPLES, Examples
from reflexarc.ppr.scoring import trace
from reflexarc.ppr.threshold import FALSE_HALTS_PER_HOUR, choose_threshold
from reflexarc.progress import Progress
from reflexarc.simulation import RATE_HZ
from reflexarc.simulation.discharges import discharge
from reflexarc.simulation.scalp import Scalp
from reflexarc.simulation.shapes import band_noise
from reflexarc_node.arrays import Floats
from reflexarc_node.errors import ReflexarcError
from reflexarc_node.inference.card import Card, SelfCheck
from reflexarc_node.inference.model import Graph, Model

_CALIBRATION_PARTS = 4
"""One person in this many is kept from the network, to set the threshold."""


@dataclass(frozen=True)
class Recipe:
    channels: tuple[str, ...] = design.CHANNELS
    steps: int = 4500
    seed: int = 0


def train(people: Sequence[Person], recipe: Recipe, progress: Progress) -> Trained:
    """Some people's background is kept from the network, and sets the threshold."""
    learners, calibrators = split_for_calibration(people, recipe)
    draft = train_network(learners, people, recipe, progress)
    with progress.task("Setting the threshold"):
        return calibrated(draft, background_traces(draft.model(), calibrators))


def train_network(
    learners: Sequence[Person], sources: Sequence[Person], recipe: Recipe, progress: Progress
) -> Trained:
    """From the learners' background and the sources' discharges. It has no threshold yet."""
    try:
        from reflexarc.ppr.fitting import fit
        from reflexarc.ppr.network import export
    except ModuleNotFoundError as error:
        raise ReflexarcError(
            f"Training needs the package `{error.name}`. In the checkout, run `make deep`."
        ) from None
    channels = recipe.channels
    backgrounds = [stretch for person in learners for stretch in person.backgrounds(channels)]
    if sum(stretch.duration_s for stretch in backgrounds) < 2 * SAMPLES / design.RATE_HZ:
        raise ReflexarcError(
            "Training needs EEG without discharges from at least two people: one to learn from "
            "and one to set the threshold. Files count as one person's if their names are alike "
            "up to the first underscore; --person changes that rule."
        )
    rng = np.random.default_rng(recipe.seed)
    discharges = [stretch for person in sources for stretch in person.discharges(channels)]
    with progress.task("Generating examples"):
        examples = Examples(rng, channels, backgrounds, discharges, patterns=max(60, recipe.steps))
    with progress.task("Fitting the network", recipe.steps) as advance:
        content = export(fit(examples, steps=recipe.steps, seed=recipe.seed, on_step=advance))
    return Trained(_card(content, channels), content)


def background_traces(model: Model, people: Sequence[Person]) -> list[tuple[str, Floats]]:
    """Each with its person's group."""
    return [
        (person.group, trace(model, stretch))
        for person in people
        for stretch in person.backgrounds(model.card.channels)
    ]


def calibrated(draft: Trained, traces: Sequence[tuple[str, Floats]]) -> Trained:
    """`traces` must come from a network that was not trained on the people in them."""
    groups = defaultdict(list)
    for group, scores in traces:
        groups[group].append(scores)
    hours = sum(len(scores) for _, scores in traces) * design.conditioning().hop_s / 3600
    calibration = {"hours": round(hours, 3), "aimed_false_halts_per_hour": FALSE_HALTS_PER_HOUR}
    card = msgspec.structs.replace(
        draft.card,
        thresholds=design.thresholds(choose_threshold(groups.values())),
        figures={"threshold_set_on": calibration},
    )
    return Trained(card.sealed(), draft.graph)


def split_for_calibration(
    people: Sequence[Person], recipe: Recipe
) -> tuple[list[Person], list[Person]]:
    """Those whose background trains the network, and those whose background sets the threshold."""
    usable = [person for person in people if any(person.backgrounds(recipe.channels))]
    # Discharge sources are too few to spare, unless they are all that there is.
    candidates = [person for person in usable if not person.has_discharges] or usable
    calibrators = deal(candidates, _CALIBRATION_PARTS, seed=recipe.seed)[0]
    return [person for person in usable if person not in calibrators], calibrators


def _card(content: bytes, channels: tuple[str, ...]) -> Card:
    return Card(
        name="ppr",
        mode="ppr",
        method="cnn",
        channels=channels,
        outputs=("ppr",),
        thresholds={},
        graph_sha256=hashlib.sha256(content).hexdigest(),
        behaviour_sha256="",
        conditioning=design.conditioning(),
        self_check=_telling_self_check(Graph(content), Scalp(channels)),
    )


def _telling_self_check(graph: Graph, scalp: Scalp) -> SelfCheck:
    """A generated discharge, sized to score near one half: a saturated score would hide errors."""
    rng = np.random.default_rng(0)
    pattern = discharge(rng, scalp, waltz_type=4, duration_s=1.6)
    noise = 10 * band_noise(rng, len(scalp), pattern.shape[1], (1, 20))
    checks = [
        self_check(graph, design.conditioning(), (noise + gain * pattern)[:, ::2], RATE_HZ / 2)
        for gain in np.geomspace(0.02, 1, 60)
    ]
    return min(checks, key=lambda check: abs(check.expected[0] - 0.5))
