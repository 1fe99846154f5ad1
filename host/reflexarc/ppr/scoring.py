"""Runs stretches of EEG through the node's pipeline and decoder."""

import math

from reflexarc.ppr.corpus import Stretch
from reflexarc_node.inference.model import Model
from reflexarc_node.inference.pipeline import Hop, Pipeline
from reflexarc_node.modes.ppr.decoder import DischargeDecoder
from reflexarc_node.modes.ppr.events import Discharge
from reflexarc_node.montage import Montage


def score(model: Model, stretch: Stretch) -> list[Hop]:
    """`stretch` holds the model's channels, in its order."""
    channels = model.card.channels
    montage = Montage(
        channels=channels, rate_hz=stretch.rate_hz, full_scale_uv=(math.inf,) * len(channels)
    )
    return Pipeline(model, montage).push(stretch.samples_uv)


def halt_times_s(model: Model, stretch: Stretch) -> list[float]:
    decoder = DischargeDecoder.from_card(model.card)
    events = (event for hop in score(model, stretch) for event in decoder.step(hop))
    return [event.t for event in events if isinstance(event, Discharge)]
