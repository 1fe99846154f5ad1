"""A RehaStim 2 in ScienceMode2: bytes and a clock value in, bytes and pulses out."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from reflexarc_node.links.science_mode import Code, Packet, Reader

WATCHDOG_S = 1.2
_INIT_EVERY_S = 0.5
_ANSWER_S = 0.01
_BAD_LENGTH, _BAD_PARAMETER, _WRONG_MODE = -1, -2, -3
_EMERGENCY_STOP, _ELECTRODE = -1, -2
_IDLE, _LISTED, _RUNNING = range(3)


@dataclass(frozen=True, slots=True)
class Pulse:
    at_s: float
    channel: int
    current_ma: int
    width_us: int


class VirtualStimulator:
    """It knows the device's own limits, which are far above the node's caps."""

    def __init__(
        self, on_pulse: Callable[[int, int], None], *, enabled: Callable[[], bool] = lambda: True
    ) -> None:
        """`enabled` is the emergency stop input."""
        self.pad_off = False
        self.deaf = False
        """It hears nothing, as when its lead is pulled."""
        self.mute = False
        """It obeys, but no answer gets out."""
        self.enabled = enabled
        self.pulses: list[Pulse] = []
        self.heard: list[tuple[float, Packet]] = []
        self.breaches: list[str] = []
        """Of the protocol, by the host."""
        self._on_pulse = on_pulse
        self._reader = Reader()
        self._connected = False
        self._number = 0
        self._init_due_s = self._heard_s = self._answer_due_s = -math.inf
        self._outgoing = b""
        self._mode = _IDLE
        self._channels: list[int] = []
        self._settings: list[tuple[int, int]] = []
        self._period_s = self._pulse_due_s = 0.0

    @property
    def running(self) -> bool:
        return self._mode == _RUNNING

    def receive(self, data: bytes, now_s: float) -> None:
        self._run_until(now_s)
        for packet in () if self.deaf else self._reader.feed(data):
            self.heard.append((now_s, packet))
            if packet.code == Code.INIT_ACK:
                self._connected |= packet.data == b"\0"
            elif self._connected and packet.code != Code.WATCHDOG:
                self._answer(packet, now_s)
            self._heard_s = now_s

    def poll(self, now_s: float) -> bytes:
        self._run_until(now_s)
        if not self._connected and now_s >= self._init_due_s:
            self._init_due_s = now_s + _INIT_EVERY_S
            self._say(Code.INIT, 1)
        if now_s < self._answer_due_s:
            return b""
        sent, self._outgoing = self._outgoing, b""
        return b"" if self.mute else sent

    def next_due_s(self) -> float | None:
        if self._outgoing:
            return self._answer_due_s
        return self._pulse_due_s if self.running else None

    def _run_until(self, now_s: float) -> None:
        if self._mode != _IDLE and not self.enabled():
            self._fail(_EMERGENCY_STOP)
        while self.running and self._pulse_due_s <= min(now_s, self._heard_s + WATCHDOG_S):
            self._pulse(self._pulse_due_s)
            self._pulse_due_s += self._period_s
        if self._connected and now_s - self._heard_s > WATCHDOG_S:
            self._connected, self._mode = False, _IDLE

    def _pulse(self, at_s: float) -> None:
        for channel, (width_us, current_ma) in zip(self._channels, self._settings, strict=True):
            if current_ma and self.pad_off:
                self._fail(_ELECTRODE)
                return
            if current_ma:
                self.pulses.append(Pulse(at_s, channel, current_ma, max(20, width_us)))
                self._on_pulse(current_ma, width_us)

    def _fail(self, error: int) -> None:
        self._mode = _IDLE
        self._say(Code.ERROR, error)

    def _say(self, code: Code, value: int) -> None:
        self._outgoing += Packet(self._number, code, value.to_bytes(signed=True)).encode()
        self._number = (self._number + 1) % 256

    def _answer(self, packet: Packet, now_s: float) -> None:
        if now_s < self._answer_due_s and packet.code != Code.STOP_LIST:
            self.breaches.append(f"Command {packet.code} did not wait for the last answer.")
        self._answer_due_s = now_s + _ANSWER_S
        result = self._obey(packet, now_s)
        if result is None:
            self.breaches.append(f"Command {packet.code} is unknown.")
            self._outgoing += Packet(packet.number, Code.UNKNOWN, bytes([packet.code])).encode()
            return
        if result in (_BAD_LENGTH, _BAD_PARAMETER):
            self.breaches.append(f"Command {packet.code} cannot carry {packet.data.hex()}.")
        mode = bytes([self._mode]) * (packet.code == Code.GET_MODE)
        answer = Packet(packet.number, packet.code + 1, result.to_bytes(signed=True) + mode)
        self._outgoing += answer.encode()

    def _obey(self, packet: Packet, now_s: float) -> int | None:
        match packet.code:
            case Code.GET_MODE:
                return 0
            case Code.STOP_LIST:
                self._mode = _IDLE
                return 0
            case Code.INIT_LIST:
                return self._take_list(packet.data)
            case Code.START_LIST:
                return self._start(packet.data, now_s)
        return None

    def _take_list(self, data: bytes) -> int:
        if len(data) != 7:
            return _BAD_LENGTH
        if self._mode != _IDLE:
            return _WRONG_MODE
        period_ms = 1 + int.from_bytes(data[4:6]) / 2
        if data[0] > 7 or not data[1] or data[3] < 13 or not 8 <= period_ms <= 1025:
            return _BAD_PARAMETER
        self._channels = [n for n in range(8) if data[1] >> n & 1]
        self._mode, self._period_s = _LISTED, period_ms / 1000
        return 0

    def _start(self, data: bytes, now_s: float) -> int:
        if self._mode == _IDLE:
            return _WRONG_MODE
        if len(data) != 4 * len(self._channels):
            return _BAD_LENGTH
        settings = [
            (int.from_bytes(data[n + 1 : n + 3]), data[n + 3]) for n in range(0, len(data), 4)
        ]
        if any(data[::4]) or any(width_us > 500 or ma > 130 for width_us, ma in settings):
            return _BAD_PARAMETER
        self._pulse_due_s = self._pulse_due_s if self.running else now_s
        self._mode, self._settings = _RUNNING, settings
        return 0
