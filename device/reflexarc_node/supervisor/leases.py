"""Leases to the one output, and whether that output does as it is told."""

import math
from dataclasses import dataclass

from reflexarc_node.commands import Report
from reflexarc_node.events import Cause, Lease, Stimulus
from reflexarc_node.supervisor.limits import (
    FLICKER_HZ,
    LEASE_MS,
    LONGEST_STIMULUS_S,
    OUTPUT_RESPONSE_S,
    OUTPUT_SILENCE_S,
)


@dataclass
class _Grant:
    stimulus: Stimulus
    began_s: float
    renewed_s: float


class Leases:
    def __init__(self) -> None:
        self.stimulus_id = 0
        self._grant: _Grant | None = None
        self._ended_s = -math.inf
        self._report: Report | None = None
        self._heard_s = -math.inf
        self._absence = "No lamp or headset is connected."

    @property
    def stimulus(self) -> Stimulus | None:
        return self._grant.stimulus if self._grant else None

    def hear(self, report: Report, now_s: float) -> None:
        self._report, self._heard_s = report, now_s

    def lose_output(self, reason: str) -> None:
        self._report, self._absence = None, reason

    def renew(self, stimulus: Stimulus, t: float, now_s: float) -> Lease:
        """Only while `faults` is empty."""
        if self._report is None:
            raise RuntimeError("A lease was asked for with no output to hold it.")
        if self._grant is None:
            self.stimulus_id += 1
            self._grant = _Grant(stimulus, now_s, now_s)
        self._grant.renewed_s = now_s
        # Counted from a reading of the output's clock that is already past, so no delay on the
        # way there can stretch it.
        until_ms = self._report.clock_ms + LEASE_MS
        return Lease(t=t, stimulus_id=self.stimulus_id, stimulus=stimulus, until_ms=until_ms)

    def end(self, now_s: float) -> None:
        """This stimulus's id is never leased again."""
        if self._grant is not None:
            self._grant, self._ended_s = None, now_s

    def faults(self, now_s: float) -> dict[Cause, str]:
        report = self._report
        if report is None:
            return {Cause.OUTPUT_LOST: self._absence}
        if now_s - self._heard_s > OUTPUT_SILENCE_S:
            return {Cause.OUTPUT_LOST: "The output has stopped reporting."}
        if self._grant is not None:
            return self._delivery_faults(self._grant, report, now_s)
        if report.active and self._heard_s - self._ended_s > OUTPUT_RESPONSE_S:
            return {Cause.OUTPUT_STUCK: "The output is on without a lease. Switch it off by hand."}
        return {}

    def _delivery_faults(self, grant: _Grant, report: Report, now_s: float) -> dict[Cause, str]:
        begun = report.stimulus_id == self.stimulus_id
        if (now_s - grant.renewed_s) * 1000 > LEASE_MS or (begun and not report.active):
            return {Cause.LEASE_LAPSED: "The lease ran out before it was renewed."}
        if not begun and now_s - grant.began_s > OUTPUT_RESPONSE_S:
            return {Cause.OUTPUT_LOST: "The output did not begin the stimulus."}
        if now_s - grant.began_s > LONGEST_STIMULUS_S:
            return {Cause.STIMULUS_LIMIT: f"The stimulus has lasted {LONGEST_STIMULUS_S} s."}
        return {}


def excess(stimulus: Stimulus) -> str | None:
    """Why this stimulus may never be given, if so."""
    lowest, highest = FLICKER_HZ
    if lowest <= stimulus.hz <= highest:
        return None
    return f"Flicker at {stimulus.hz:g} Hz is outside {lowest} to {highest} Hz."
