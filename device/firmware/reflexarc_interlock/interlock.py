"""The firmware's loop, on any board that can do what `Board` says."""

from reflexarc_interlock import PROTOCOL, VERSION, frames
from reflexarc_interlock.gate import Gate
from reflexarc_interlock.waveform import SYNC, Waveform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Board(Protocol):
        def now_ms(self) -> int:
            """Never wraps."""

        def set_levels(self, levels: int) -> None: ...

        def button_open(self) -> bool: ...

        def read(self) -> bytes:
            """A few bytes at most, without waiting."""

        def write(self, data: bytes) -> int:
            """As many bytes as can go without waiting. Returns how many."""

        def feed_watchdog(self) -> None: ...


WATCHDOG_MS = 100
STATUS_MS = 25
BLOCKED_MS = 100
_MOST_FLASHES = 8


class Interlock:
    def __init__(self, board: "Board", seed: int) -> None:
        self.maintenance = False
        """Whether the node has asked for it. `run` then returns."""
        self._board = board
        self._gate = Gate(seed)
        self._reader = frames.Reader()
        self._waveform: Waveform | None = None
        self._levels = 0
        self._flashes_ms: list[int] = []
        self._sequence = 0
        self._outbox = b""
        self._moved_ms = 0
        self._told = (0, False, False, 0)
        self._status_due_ms = 0

    @property
    def active(self) -> bool:
        return self._gate.outputs is not None

    def run(self) -> None:
        while not self.maintenance:
            self.step()

    def step(self) -> None:
        try:
            self._step()
        except BaseException:
            # Pins keep their level when MicroPython stops, so they are dropped here.
            self._board.set_levels(0)
            raise

    def _step(self) -> None:
        board, gate = self._board, self._gate
        now_ms = board.now_ms()
        gate.button(now_ms, board.button_open())
        for kind, numbers in self._reader.feed(board.read()):
            self._obey(now_ms, kind, numbers)
        if self._outbox and now_ms - self._moved_ms >= BLOCKED_MS:
            # A node that does not read cannot be watching.
            gate.end(now_ms, frames.USB_BLOCKED)
        gate.check(now_ms)
        self._drive(now_ms)
        self._tell(now_ms)
        board.feed_watchdog()

    def _obey(self, now_ms: int, kind: str, numbers: list[int]) -> None:
        gate = self._gate
        fresh = kind != frames.HELLO and len(numbers) > 1 and gate.is_fresh(numbers[0], numbers[1])
        if kind == frames.HELLO:
            gate.hello(now_ms)
            self._outbox, self._flashes_ms = b"", []
            major, minor, patch = VERSION
            identity = [numbers[0], PROTOCOL, gate.epoch, major, minor, patch]
            self._send(now_ms, frames.IDENTITY, identity)
        elif kind == frames.LEASE and len(numbers) == 10:
            if fresh:
                gate.lease(now_ms, numbers[2], numbers[3], numbers[4:])
        else:
            # An order to go off is obeyed however stale it is, and so is anything unknown.
            gate.end(now_ms, frames.ORDERED)
            self.maintenance |= fresh and kind == frames.MAINTENANCE

    def _drive(self, now_ms: int) -> None:
        outputs = self._gate.outputs
        levels = 0
        if outputs is not None:
            if self._waveform is None or self._waveform.outputs is not outputs:
                self._waveform = Waveform(outputs)
            levels = self._waveform.levels(now_ms - self._gate.began_ms)
        if levels != self._levels:
            self._board.set_levels(levels)
            if (levels & ~self._levels) >> SYNC and len(self._flashes_ms) < _MOST_FLASHES:
                self._flashes_ms.append(now_ms)
            self._levels = levels

    def _tell(self, now_ms: int) -> None:
        gate, active = self._gate, self.active
        news = (gate.stimulus_id, active, gate.button_open, gate.presses)
        if (
            gate.epoch
            and not self._outbox
            and (news != self._told or now_ms >= self._status_due_ms)
        ):
            status = [gate.epoch, now_ms, gate.stimulus_id, int(active), gate.ending, gate.ended_ms]
            status += [int(gate.button_open), gate.presses]
            self._send(now_ms, frames.STATUS, status + self._flashes_ms)
            self._told, self._status_due_ms, self._flashes_ms = news, now_ms + STATUS_MS, []
        sent = self._board.write(self._outbox) if self._outbox else 0
        if sent:
            self._outbox, self._moved_ms = self._outbox[sent:], now_ms

    def _send(self, now_ms: int, kind: str, numbers: list[int]) -> None:
        self._sequence += 1
        numbers.insert(0, self._sequence)
        self._outbox, self._moved_ms = frames.encode(kind, numbers), now_ms
