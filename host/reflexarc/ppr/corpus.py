"""Annotated recordings, sorted by person into discharges and everything else."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from reflexarc.recordings.people import by_person
from reflexarc.recordings.recording import Recording
from reflexarc_node.arrays import Floats

PERSON_PATTERN = r"[^_]+"
SHORTEST_DISCHARGE_S = 0.5
SHORTEST_BACKGROUND_S = 5.0
_MARGIN_S = (0.5, 2.0)
"""Before and after a marked discharge the EEG is neither one thing nor the other."""


@dataclass(frozen=True)
class Stretch:
    samples_uv: Floats
    rate_hz: float

    @property
    def duration_s(self) -> float:
        return len(self.samples_uv.T) / self.rate_hz


@dataclass(eq=False)
class Person:
    group: str
    """The folder that the files came from. Figures are given for each."""
    name: str
    recordings: list[Recording] = field(default_factory=list)

    @property
    def has_discharges(self) -> bool:
        return any(_marked(recording) for recording in self.recordings)

    def discharges(self, channels: Sequence[str]) -> Iterator[Stretch]:
        return self._stretches(channels, marked=True)

    def backgrounds(self, channels: Sequence[str]) -> Iterator[Stretch]:
        return self._stretches(channels, marked=False)

    def _stretches(self, channels: Sequence[str], *, marked: bool) -> Iterator[Stretch]:
        before_s, after_s = (0, 0) if marked else _MARGIN_S
        shortest_s = SHORTEST_DISCHARGE_S if marked else SHORTEST_BACKGROUND_S
        for recording in self.recordings:
            rate_hz, spans = recording.montage.rate_hz, _marked(recording)
            for segment in recording.segments if spans or not marked else ():
                samples_uv = recording.pick(channels, segment, user="Training")
                t = segment.start_s + np.arange(samples_uv.shape[1]) / rate_hz
                inside = np.zeros(len(t), bool)
                for start_s, stop_s in spans:
                    inside |= (t >= start_s - before_s) & (t < stop_s + after_s)
                edges = np.flatnonzero(np.diff(inside == marked, prepend=False, append=False))
                for start, stop in edges.reshape(-1, 2):
                    if stop - start >= shortest_s * rate_hz:
                        yield Stretch(samples_uv[:, start:stop], rate_hz)


def _marked(recording: Recording) -> list[tuple[float, float]]:
    return [
        (mark.onset_s, mark.onset_s + mark.duration_s)
        for mark in recording.annotations
        if mark.text.lower() == "ppr"
    ]


def gather(
    paths: Sequence[Path], channels: Sequence[str], *, person_pattern: str = PERSON_PATTERN
) -> list[Person]:
    """Files in a folder are one person's if `person_pattern` finds the same in their names."""
    people = []
    for (folder, name), recordings in by_person(paths, person_pattern).items():
        for recording in recordings:
            recording.rows(channels, user="The detector")
        people.append(Person(folder.name, name, recordings))
    return people


def deal(people: Sequence[Person], parts: int, *, seed: int) -> list[list[Person]]:
    """Share people out evenly, so that each part has some of every group and of the discharges."""
    strata = defaultdict(list)
    for person in people:
        strata[not person.has_discharges, person.group].append(person)
    rng = np.random.default_rng(seed)
    order = [strata[key][n] for key in sorted(strata) for n in rng.permutation(len(strata[key]))]
    return [order[part::parts] for part in range(parts)]
