"""Chooses the threshold from people whom the network has not seen."""

import math
import statistics
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import signal, special

from reflexarc.ppr import design
from reflexarc_node.arrays import Floats

FALSE_HALTS_PER_HOUR = 3.0
_TAIL = 20
_LIMITS = (0.5, 0.99)


def choose_threshold(groups: Iterable[Sequence[Floats]]) -> float:
    """From traces of EEG without discharges, by the group of recordings that they belong to.

    The median of the groups' thresholds, so that one group's broken electrodes cannot deafen the
    detector for everyone.
    """
    return statistics.median_low(
        threshold_for(np.hstack([scores[:, 1] for scores in traces])) for traces in groups
    )


def threshold_for(scores: Floats) -> float:
    """The score that such EEG should reach `FALSE_HALTS_PER_HOUR` times an hour.

    An hour of EEG holds too few false halts to count. The highest peaks of the logit have a nearly
    exponential tail, so its scale is fitted and the threshold read from that.
    """
    hop_s = design.HOP_SAMPLES / design.RATE_HZ
    hours = len(scores) * hop_s / 3600
    logits = special.logit(np.clip(scores, 1e-7, 1 - 1e-7))
    peaks = np.sort(logits[signal.find_peaks(logits, distance=design.QUIET_S / hop_s)[0]])
    tail = peaks[-_TAIL - 1 :]
    if len(tail) < 2:
        return _LIMITS[0]
    scale = (tail[1:] - tail[0]).mean()
    logit = tail[0] + scale * math.log((len(tail) - 1) / (FALSE_HALTS_PER_HOUR * hours))
    return round(float(np.clip(special.expit(logit), *_LIMITS)), 4)
