"""An impedance measurement before a session: when it may be made, and how long it holds."""

import math
from collections.abc import Mapping

import msgspec

from reflexarc_node.errors import MessageError
from reflexarc_node.events import Cause, Event, Impedance, Measuring

HOLDS_S = 1800


class ElectrodeCheck:
    def __init__(self, *, possible: bool) -> None:
        self.possible = possible
        self._under_way = False
        self._latest: tuple[Impedance, float] | None = None

    @property
    def faults(self) -> dict[Cause, str]:
        busy = {Cause.SOURCE_LOST: "The amplifier is measuring the electrodes' impedance."}
        return busy if self._under_way else {}

    def begin(self, t: float, faults: Mapping[Cause, str]) -> Measuring:
        if not self.possible:
            raise MessageError("Only a Cyton can measure impedance.")
        if Cause.SOURCE_LOST in faults:
            raise MessageError(faults[Cause.SOURCE_LOST])
        self._under_way = True
        return Measuring(t=t)

    def finish(self, ohm: Mapping[str, float], t: float, now_s: float) -> Impedance:
        values = {
            name: round(each, -2) if math.isfinite(each) else None for name, each in ohm.items()
        }
        result = Impedance(t=t, ohm=values)
        self._under_way, self._latest = False, (result, now_s) if ohm else None
        return result

    def take(self, now_s: float) -> list[Event]:
        """For the session that begins now, and for no later one, whose wearer may be another."""
        latest, self._latest = self._latest, None
        if latest is None or now_s - latest[1] > HOLDS_S:
            return []
        return [msgspec.structs.replace(latest[0], t=0.0)]
