"""The trains that were asked for, and what was delivered."""

import math
from typing import Literal

import msgspec

from reflexarc.recordings.session import Session
from reflexarc_node.events import Flash, Sync
from reflexarc_node.modes.ppr.events import Direction, TrainEnd, TrainStart, Verdict

RATE_TOLERANCE = 0.05


class Train(msgspec.Struct, kw_only=True):
    hz: float
    direction: Direction
    start_s: float
    duration_s: float
    flashes: int = 0
    delivered_hz: float | None = None
    delivered: bool = False
    """Whether the flashes that were asked for were seen."""
    verdict: Literal["clean", "ppr", "artefact", "interrupted"] = "interrupted"
    decided_s: float | None = None

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s


def flash_kind(session: Session) -> type[Flash | Sync]:
    """What the amplifier itself saw, if it had a trigger input; otherwise the output's word."""
    return Flash if session.info.source.trigger == "off" else Sync


def list_trains(session: Session) -> list[Train]:
    trains: list[Train] = []
    flashes_s: list[list[float]] = []
    for event in session.events:
        if isinstance(event, TrainStart):
            # Without a `train_end`, the node died during the train.
            rest_s = max(0, round(session.events[-1].t - event.t, 3))
            trains.append(
                Train(hz=event.hz, direction=event.direction, start_s=event.t, duration_s=rest_s)
            )
            flashes_s.append([])
        elif trains and isinstance(event, TrainEnd):
            trains[-1].duration_s = event.duration_s
        elif trains and isinstance(event, flash_kind(session)):
            flashes_s[-1].append(event.t)
        elif trains and isinstance(event, Verdict):
            trains[-1].verdict = event.verdict
            trains[-1].decided_s = trains[-1].decided_s or event.t
    for train, times_s in zip(trains, flashes_s, strict=True):
        _check_delivery(train, times_s)
    return trains


def _check_delivery(train: Train, flashes_s: list[float]) -> None:
    train.flashes = len(flashes_s)
    if train.flashes > 1 and flashes_s[-1] > flashes_s[0]:
        train.delivered_hz = round((train.flashes - 1) / (flashes_s[-1] - flashes_s[0]), 2)
    expected = train.hz * train.duration_s
    # The link's delay moves each end of the train by a little.
    slack = 1 + RATE_TOLERANCE * expected + 0.05 * train.hz
    on_rate = train.duration_s < 1 or math.isclose(
        train.delivered_hz or train.hz, train.hz, rel_tol=RATE_TOLERANCE
    )
    train.delivered = train.flashes > 0 and on_rate and abs(train.flashes - expected) <= slack
