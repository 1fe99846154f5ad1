"""A lamp that obeys leases on its own clock, as any output must. It does no I/O."""

from collections.abc import Callable

from reflexarc_node.commands import Report
from reflexarc_node.events import Event, Halt, Lease, Revoke

REPORT_EVERY_MS = 25


class Lamp:
    def __init__(self, on_flash: Callable[[float], None]) -> None:
        """`on_flash` gets the time of each flash, in seconds."""
        self._on_flash = on_flash
        self.active = False
        self.dark_at_ms: list[float] = []
        self._stimulus_id = 0
        self._until_ms = 0.0
        self._period_ms = self._next_flash_ms = 0.0
        self._flashes_ms: list[float] = []
        self._dark_ms: float | None = None
        self._report_due_ms = 0.0

    @property
    def next_due_ms(self) -> float:
        if not self.active:
            return self._report_due_ms
        return min(self._report_due_ms, self._next_flash_ms, self._until_ms)

    def take(self, event: Event, clock_ms: float) -> None:
        self._advance(clock_ms)
        if isinstance(event, Halt | Revoke):
            self._go_dark(clock_ms)
        elif isinstance(event, Lease) and clock_ms < event.until_ms:
            # A stimulus that has ended, for whatever reason, never comes back.
            if event.stimulus_id > self._stimulus_id:
                self._stimulus_id, self.active = event.stimulus_id, True
                self._period_ms, self._next_flash_ms = 1000 / event.stimulus.hz, clock_ms
            if event.stimulus_id == self._stimulus_id:
                self._until_ms = event.until_ms

    def disconnect(self, clock_ms: float) -> None:
        """The next node counts its stimuli from 1 again."""
        self._advance(clock_ms)
        self._go_dark(clock_ms)
        self._stimulus_id, self._flashes_ms, self._dark_ms = 0, [], None

    def poll(self, clock_ms: float) -> Report | None:
        self._advance(clock_ms)
        if clock_ms < self._report_due_ms and self._dark_ms is None:
            return None
        report = Report(
            clock_ms=clock_ms,
            stimulus_id=self._stimulus_id,
            active=self.active,
            flashes_ms=tuple(self._flashes_ms),
            dark_ms=self._dark_ms,
        )
        self._report_due_ms, self._flashes_ms, self._dark_ms = clock_ms + REPORT_EVERY_MS, [], None
        return report

    def _advance(self, clock_ms: float) -> None:
        while (
            self.active and self._next_flash_ms <= clock_ms and self._next_flash_ms < self._until_ms
        ):
            self._flashes_ms.append(self._next_flash_ms)
            self._on_flash(self._next_flash_ms / 1000)
            self._next_flash_ms += self._period_ms
        if clock_ms >= self._until_ms:
            self._go_dark(self._until_ms)

    def _go_dark(self, at_ms: float) -> None:
        if self.active:
            self.active, self._dark_ms = False, at_ms
            self.dark_at_ms.append(at_ms)
