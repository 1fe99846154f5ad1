"""How often a trial succeeds with no imagery at all, as a function of the threshold.

Training simulates trials from the patient's own rest, and fits a surface to their peaks. So the
node can set a threshold for any timing at once, with nothing to refit while it runs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

CHANCES = (0.001, 0.6)
"""Where the surface is trusted."""
COEFFICIENTS = tuple(f"chance_{n}" for n in range(5))


def terms(chance: float, *, looking_s: float, reference_s: float) -> tuple[float, ...]:
    """`rarity` is the log of the mean time between crossings, were they a Poisson process."""
    rarity = math.log((max(0.0, looking_s) + 1) / -math.log1p(-chance))
    doubt = 1 / (reference_s + 2)
    return 1.0, rarity, math.sqrt(rarity), doubt, doubt * rarity


@dataclass(frozen=True)
class Odds:
    """For trials of one timing."""

    limits: Mapping[str, float]
    """The card's thresholds."""
    looking_s: float
    """For how long a trial can succeed."""
    reference_s: float
    """Of scores in the rest that it is compared with."""
    spread: float = 1.0
    """Of the patient's rest today, against their rest in calibration."""

    def threshold(self, chance: float) -> float:
        looking_s = self.looking_s - self.limits["dwell_s"]
        values = terms(chance, looking_s=looking_s, reference_s=self.reference_s)
        weights = (self.limits[name] for name in COEFFICIENTS)
        return self.spread * sum(w * x for w, x in zip(weights, values, strict=True))

    def chance(self, threshold: float) -> float:
        """1 for a threshold that is too low to tell."""
        low, high = CHANCES
        if threshold < self.threshold(high):
            return 1.0
        for _ in range(24):
            middle = (low + high) / 2
            low, high = (middle, high) if self.threshold(middle) > threshold else (low, middle)
        return round(high, 4)

    def expected_rest_sd(self) -> float:
        """Within one rest, whose own mean has taken up some of the variance."""
        share = self.reference_s / (self.reference_s + self.limits["memory_s"])
        return self.limits["rest_sd"] * math.sqrt(share)
