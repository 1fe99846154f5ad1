"""What the default discharge detector reads."""

from functools import cache

from reflexarc.filter_design import design_conditioning
from reflexarc_node.conditioning.design import Conditioning

CHANNELS = ("Fp1", "Fp2", "F3", "Fz", "F4", "Cz", "O1", "O2")
RATE_HZ = 125
HOP_SAMPLES = 5
WINDOW_SAMPLES = 172
QUIET_S = 1.5
"""Longer than the pause between two complexes of a slow discharge, so that it counts as one."""


@cache
def conditioning() -> Conditioning:
    return design_conditioning(
        rate_hz=RATE_HZ,
        band_hz=(1, 35),
        window_samples=WINDOW_SAMPLES,
        hop_samples=HOP_SAMPLES,
        warm_up_samples=RATE_HZ,
    )


def thresholds(threshold: float) -> dict[str, float]:
    return {"ppr": threshold, "release": min(threshold, 0.5), "quiet_s": QUIET_S}
