"""What a model's card says about the data behind it."""

from collections.abc import Sequence

import msgspec

from reflexarc.ppr.corpus import Person
from reflexarc_node.inference.card import TrainingData
from reflexarc_node.records import Record


class Credits(Record, frozen=True, kw_only=True):
    """The file that `train --credits` takes."""

    sources: dict[str, str] = msgspec.field(default_factory=dict)
    """By the name of the folder that the recordings are in."""
    limits: tuple[str, ...] = ()
    rebuild: str = ""


def training_data(people: Sequence[Person], given: Credits) -> tuple[TrainingData, ...]:
    entries = []
    for group in sorted({person.group for person in people}):
        members = [person for person in people if person.group == group]
        recordings = [recording for person in members for recording in person.recordings]
        entries.append(
            TrainingData(
                name=group,
                credit=given.sources.get(group, "No credit was given."),
                people=len(members),
                files=len(recordings),
                hours=round(sum(recording.duration_s for recording in recordings) / 3600, 3),
            )
        )
    return tuple(entries)
