"""Decides whether any output may be on. It does no I/O; times are the Pico's own milliseconds."""

from reflexarc_interlock import frames

LEASE_MS = 250
REST_MS = 1000
"""Between two stimuli. Without it, a new id would get round the longest on-time."""
CENTIHERTZ = (100, 6000)
LONGEST_MS = (32_000, 120_000, 120_000, 120_000, 120_000, 15_000)
"""For the lamp, the four quadrants and the stimulator's enable line."""


class Gate:
    def __init__(self, seed: int) -> None:
        """`seed` must differ from one boot to the next."""
        self.epoch = 0
        """Names this conversation with the node. 0 until it says hello."""
        self.outputs: list[int] | None = None
        """While a lease is live: the lamp's and the quadrants' centihertz, then the enable line."""
        self.stimulus_id = 0
        self.began_ms = 0
        self.ending = 0
        self.ended_ms = 0
        self.button_open = False
        self.presses = 0
        self._seed = seed
        self._sequence = 0
        self._spent_id = 0
        self._until_ms = 0
        self._rested_ms = 0

    def hello(self, now_ms: int) -> None:
        """Every frame of earlier conversations becomes worthless."""
        self.end(now_ms, frames.ORDERED)
        self._seed += 1
        self.epoch = self._seed
        self._sequence = self._spent_id = self.stimulus_id = self.ending = 0

    def is_fresh(self, sequence: int, epoch: int) -> bool:
        """True at most once for each frame, and never after a later one."""
        if not self.epoch or epoch != self.epoch or sequence <= self._sequence:
            return False
        self._sequence = sequence
        return True

    def lease(self, now_ms: int, stimulus_id: int, until_ms: int, outputs: list[int]) -> None:
        self.check(now_ms)
        renewal = stimulus_id == self.stimulus_id and outputs == self.outputs
        unused = stimulus_id > self._spent_id
        # An id gets one chance to begin, so a refused stimulus cannot start late.
        self._spent_id = max(self._spent_id, stimulus_id)
        if until_ms > now_ms + LEASE_MS or not _within_limits(outputs):
            self.end(now_ms, frames.BAD_LEASE)
        elif renewal:
            self._until_ms = max(self._until_ms, until_ms)
        elif self.outputs is not None:
            self.end(now_ms, frames.BAD_LEASE)
        elif unused and now_ms < until_ms and now_ms >= self._rested_ms and not self.button_open:
            self.outputs, self.stimulus_id, self.ending = outputs, stimulus_id, 0
            self.began_ms, self._until_ms = now_ms, until_ms

    def button(self, now_ms: int, is_open: bool) -> None:
        if is_open:
            self.presses += not self.button_open
            self.end(now_ms, frames.BUTTON)
        self.button_open = is_open

    def check(self, now_ms: int) -> None:
        if self.outputs is None:
            return
        if now_ms >= self._until_ms:
            self.end(now_ms, frames.LAPSED)
        elif now_ms - self.began_ms >= min(LONGEST_MS[n] for n in range(6) if self.outputs[n]):
            self.end(now_ms, frames.TOO_LONG)

    def end(self, now_ms: int, ending: int) -> None:
        if self.outputs is not None:
            self.outputs, self.ending, self.ended_ms = None, ending, now_ms
            self._rested_ms = now_ms + REST_MS


def _within_limits(outputs: list[int]) -> bool:
    rates_allowed = all(not rate or CENTIHERTZ[0] <= rate <= CENTIHERTZ[1] for rate in outputs[:5])
    return rates_allowed and outputs[5] <= 1 and any(outputs)
