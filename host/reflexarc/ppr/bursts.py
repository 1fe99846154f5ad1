"""Short bursts cut from longer real discharges, to be added to other people's EEG."""

import numpy as np
from scipy.interpolate import CubicSpline

from reflexarc.ppr.corpus import Stretch
from reflexarc.simulation.shapes import envelope
from reflexarc_node.arrays import Floats

BURST_S = (0.8, 3.4)
"""How long a photoparoxysmal response lasts in Moncada et al. 2023."""


def cut_burst(
    rng: np.random.Generator, clip: Stretch, *, rate_hz: float, rise_s: float, speed: float = 1.0
) -> Floats:
    """A piece that starts anywhere in the clip, at `rate_hz`, faded in and out."""
    duration_s = min(rng.uniform(*BURST_S), clip.duration_s / speed - 0.02)
    start_s = rng.uniform(0, clip.duration_s - duration_s * speed - 0.01)
    t = np.arange(round(duration_s * rate_hz), dtype=np.float64) / rate_hz
    first = int(start_s * clip.rate_hz)
    piece = clip.samples_uv[:, first : first + int(duration_s * speed * clip.rate_hz) + 2]
    burst: Floats = CubicSpline(np.arange(piece.shape[1]) / clip.rate_hz, piece, axis=1)(t * speed)
    burst -= burst.mean(axis=1, keepdims=True)
    return burst * envelope(t, rise_s, 0.05)
