"""A recording of any format, read in blocks so that its length does not matter."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from reflexarc_node.arrays import Floats
from reflexarc_node.errors import ModelError, ReflexarcError
from reflexarc_node.events import Annotation
from reflexarc_node.inference.pipeline import selection
from reflexarc_node.montage import Montage

BLOCK_S = 30


class RecordingError(ReflexarcError):
    """A file is not a recording that can be read."""


@dataclass(frozen=True)
class Segment:
    """Samples `start` to `stop` follow each other without a gap, beginning at `start_s`."""

    start_s: float
    start: int
    stop: int


@dataclass(frozen=True)
class Recording:
    path: Path
    labels: tuple[str, ...]
    """Every signal in the file, in standard spelling where it is an electrode."""
    montage: Montage
    """Those of them that are voltages at the EEG's rate."""
    segments: tuple[Segment, ...]
    annotations: tuple[Annotation, ...]
    warnings: tuple[str, ...]
    read: Callable[[int, int], Floats]
    """Samples `start` to `stop` of the montage, as (channel, sample) in µV."""

    @property
    def samples(self) -> int:
        return self.segments[-1].stop

    @property
    def duration_s(self) -> float:
        """Of signal, gaps excluded."""
        return self.samples / self.montage.rate_hz

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The start and length of each, in seconds."""
        ends = [(self._end_s(first), second) for first, second in pairwise(self.segments)]
        return [(round(end_s, 6), round(second.start_s - end_s, 6)) for end_s, second in ends]

    def blocks(self, segment: Segment) -> Iterator[Floats]:
        size = max(1, round(BLOCK_S * self.montage.rate_hz))
        for start in range(segment.start, segment.stop, size):
            yield self.read(start, min(start + size, segment.stop))

    def between(self, start_s: float, stop_s: float) -> Floats:
        """What there is of this span, counting only time with signal."""
        start, stop = (round(at_s * self.montage.rate_hz) for at_s in (start_s, stop_s))
        start, stop = max(0, start), min(stop, self.samples)
        return self.read(start, stop) if start < stop else np.empty((len(self.montage.channels), 0))

    def rows(self, electrodes: Sequence[str], *, user: str) -> list[int | None]:
        """Where these electrodes are, or an error that names the file and the missing ones."""
        try:
            return selection(electrodes, self.montage.channels, self.montage.reference, user=user)
        except ModelError as error:
            bipolar = sum("-" in name for name in self.montage.channels) * 2 > len(self.labels)
            hint = " This is a bipolar montage; export a referential one." if bipolar else ""
            raise ModelError(f"{self.path}: {error}{hint}") from None

    def select(self, block: Floats, electrodes: Sequence[str], *, user: str) -> Floats:
        """These electrodes of a block, with zeros for the reference."""
        rows = self.rows(electrodes, user=user)
        return np.array([np.zeros_like(block[0]) if row is None else block[row] for row in rows])

    def pick(self, electrodes: Sequence[str], segment: Segment, *, user: str) -> Floats:
        """A whole segment of these electrodes."""
        return np.hstack(
            [self.select(block, electrodes, user=user) for block in self.blocks(segment)]
        )

    def _end_s(self, segment: Segment) -> float:
        return segment.start_s + (segment.stop - segment.start) / self.montage.rate_hz
