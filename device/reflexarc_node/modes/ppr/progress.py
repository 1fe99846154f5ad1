"""How far the test has come: the `progress` of each `state` event."""

from typing import Literal

import msgspec

from reflexarc_node.modes.ppr.events import Direction, Result, Verdict
from reflexarc_node.modes.ppr.verdicts import Question
from reflexarc_node.outputs import Colours, Output

Stage = Literal["baseline", "train", "pause", "finished"]


class Rate(msgspec.Struct, frozen=True, kw_only=True):
    hz: float
    output: Output | None
    """None if nothing here can give it."""
    verdict: Verdict | None


class Due(msgspec.Struct, frozen=True, kw_only=True):
    hz: float
    direction: Direction
    output: Output


class Progress(msgspec.Struct, frozen=True, kw_only=True):
    stage: Stage
    elapsed_s: float
    length_s: float
    due: Due | None
    """The train that is on, or else the next. The headset sets its refresh rate by it."""
    colours: Colours
    rates: list[Rate]
    question: Question | None
    result: Result
    """As it would be if the test ended now."""
