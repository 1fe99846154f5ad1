"""Runs stretches of EEG through the node's pipeline and decoder."""

import math

import numpy as np

from reflexarc.ppr import design
from reflexarc.ppr.corpus import Stretch
from reflexarc_node.arrays import Floats
from reflexarc_node.inference.model import Model
from reflexarc_node.inference.pipeline import Pipeline
from reflexarc_node.modes.ppr.decoder import DischargeDecoder, trusted_score
from reflexarc_node.modes.ppr.events import Discharge
from reflexarc_node.montage import Montage


def trace(model: Model, stretch: Stretch) -> Floats:
    """(hop, 2): each hop's time and score. `stretch` holds the model's channels, in its order."""
    channels = model.card.channels
    montage = Montage(
        channels=channels, rate_hz=stretch.rate_hz, full_scale_uv=(math.inf,) * len(channels)
    )
    hops = Pipeline(model, montage).push(stretch.samples_uv)
    return np.array([(hop.t, trusted_score(hop)) for hop in hops])


def halt_times_s(scores: Floats, threshold: float) -> list[float]:
    decoder = DischargeDecoder.from_thresholds(design.thresholds(threshold))
    events = (event for t, score in scores.tolist() for event in decoder.take(t, score))
    return [event.t for event in events if isinstance(event, Discharge)]
