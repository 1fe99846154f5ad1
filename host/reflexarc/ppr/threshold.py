"""Chooses the threshold from people whom the network has not seen."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import signal, special

from reflexarc.ppr import design

FALSE_HALTS_PER_HOUR = 2.0
_TAIL = 20
_LIMITS = (0.5, 0.99)


def choose_threshold(runs: Sequence[Sequence[float]]) -> float:
    """The score that EEG without discharges should reach `FALSE_HALTS_PER_HOUR` times an hour.

    An hour of EEG holds too few false halts to count. The highest peaks of the logit have a nearly
    exponential tail, so its scale is fitted and the threshold read from that.
    """
    hop_s = design.HOP_SAMPLES / design.RATE_HZ
    hours = sum(map(len, runs)) * hop_s / 3600
    logits = special.logit(np.clip(np.hstack(list(map(np.array, runs))), 1e-7, 1 - 1e-7))
    peaks = np.sort(logits[signal.find_peaks(logits, distance=design.QUIET_S / hop_s)[0]])
    tail = peaks[-_TAIL - 1 :]
    if len(tail) < 2:
        return _LIMITS[0]
    scale = (tail[1:] - tail[0]).mean()
    logit = tail[0] + scale * math.log((len(tail) - 1) / (FALSE_HALTS_PER_HOUR * hours))
    return round(float(np.clip(special.expit(logit), *_LIMITS)), 4)
