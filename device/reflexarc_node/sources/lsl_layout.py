"""What an LSL stream holds, from its own description and the settings. It does no I/O."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reflexarc_node.arrays import Floats
from reflexarc_node.electrodes import electrode, standard_labels
from reflexarc_node.errors import SourceError
from reflexarc_node.montage import Montage
from reflexarc_node.sources.base import FULL_SCALE_COUNTS, Chunk, Timeline
from reflexarc_node.sources.settings import SourceSettings
from reflexarc_node.units import uv_per_unit

GAP_S = 0.1
"""Stamps are often a few samples out of line. Only a step this long means that samples are gone."""
LONGEST_GAP_S = 1.0


@dataclass(frozen=True)
class Layout:
    montage: Montage
    columns: list[int]
    uv_per_unit: Floats


def lay_out(
    name: str, labels: Sequence[str], units: Sequence[str], rate_hz: float, settings: SourceSettings
) -> Layout:
    """Without `source.channels`, the channels that the stream labels as electrodes."""
    if not rate_hz or all(rate_hz % per_second for per_second in (2, 5)):
        raise SourceError(
            f"LSL stream `{name}` has a rate of {rate_hz:g} Hz. It must be a steady multiple of 2 "
            "or 5 Hz, so that it can be recorded in pieces of half a second or less."
        )
    names, reference = (settings.channels, None) if settings.channels else standard_labels(labels)
    columns = settings.inputs or [n for n, label in enumerate(names) if electrode(label)]
    if not columns or len(names) > len(labels):
        raise SourceError(
            f"LSL stream `{name}` has {len(labels)} channels, labelled {list(labels)}. Name the "
            "electrode on each, in that order, in `source.channels`."
        )
    scales = [uv_per_unit(units[n]) or uv_per_unit(settings.unit or "") for n in columns]
    if None in scales:
        column = columns[scales.index(None)]
        raise SourceError(
            f"LSL stream `{name}` gives the unit of {names[column]} as {units[column]!r}. "
            "Set `source.unit` to 'microvolts', 'millivolts' or 'volts'."
        )
    montage = Montage(
        channels=tuple(names[n] for n in columns),
        rate_hz=rate_hz,
        full_scale_uv=(float(settings.full_scale_uv),) * len(columns),
        reference=settings.reference or reference,
    )
    return Layout(montage, columns, np.array(scales))


class LslDecoder:
    """Samples become 24-bit counts, so that the recording holds just what the model saw."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._timeline = Timeline()
        self._number = 0
        self._latest_s: float | None = None

    def feed(self, samples: Floats, stamps_s: Sequence[float]) -> Chunk | None:
        """`samples` is (sample, column), as LSL gives it."""
        layout, montage = self._layout, self._layout.montage
        shares = samples[:, layout.columns] * layout.uv_per_unit / montage.full_scale_uv
        finite = np.asarray(np.isfinite(shares).all(axis=1)).tolist()
        counts = np.rint(np.nan_to_num(shares).clip(-1, 1) * FULL_SCALE_COUNTS).astype(int).tolist()
        for row, usable, stamp_s in zip(counts, finite, stamps_s, strict=True):
            step_s = 0.0 if self._latest_s is None else stamp_s - self._latest_s
            if not abs(step_s) <= LONGEST_GAP_S:
                raise SourceError(f"The LSL stream's time stamps jumped by {step_s:.1f} s.")
            gap = step_s > GAP_S
            self._number += round(step_s * montage.rate_hz) if gap else 1
            self._latest_s = stamp_s if step_s >= 0 else self._latest_s
            if usable:
                self._timeline.add(self._number, row)
        return self._timeline.take()
