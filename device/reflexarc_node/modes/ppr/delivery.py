"""Whether a train's flashes were the ones that were asked for."""

import math
from collections.abc import Sequence

RATE_TOLERANCE = 0.05


def delivered_hz(flashes_s: Sequence[float]) -> float | None:
    if len(flashes_s) < 2 or flashes_s[-1] <= flashes_s[0]:
        return None
    return round((len(flashes_s) - 1) / (flashes_s[-1] - flashes_s[0]), 2)


def was_delivered(flashes_s: Sequence[float], *, hz: float, duration_s: float) -> bool:
    expected = hz * duration_s
    # The link's delay moves each end of the train by a little.
    slack = 1 + RATE_TOLERANCE * expected + 0.05 * hz
    on_rate = duration_s < 1 or math.isclose(
        delivered_hz(flashes_s) or hz, hz, rel_tol=RATE_TOLERANCE
    )
    return bool(flashes_s) and on_rate and abs(len(flashes_s) - expected) <= slack
