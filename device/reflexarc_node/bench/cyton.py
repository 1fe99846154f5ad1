"""A Cyton and its dongle: bytes and a clock value in, bytes out."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from reflexarc_node.arrays import Floats
from reflexarc_node.bench.wearer import Wearer

# Not imported from the driver, so that a mistake in one shows against the other.
_GAINS = (1, 2, 4, 6, 8, 12, 24)
_CHANNEL_KEYS = b"12345678QWERTYUI"
_FULL_SCALE = 2**23 - 1
_MODES = (b"default", b"debug", b"analog", b"digital", b"marker")
_COMMAND = re.compile(rb"x.{8}|z.{4}|[~/`].|[^xz~/`]", re.DOTALL)
_BOARD_OFF = b"Failure: Communications timeout - Device failed to poll Host$$$"
_RESET_S = 0.5


@dataclass
class BoardFaults:
    """Change these at any time."""

    powered: bool = True
    silent: bool = False
    loss: float = 0.0
    railed: set[int] = field(default_factory=set)


class VirtualCyton:
    def __init__(
        self,
        wearer: Wearer,
        *,
        daisy: bool = False,
        speed: float = 1.0,
        pin_d11: Callable[[float], int] = lambda at_s: 0,
    ) -> None:
        """The wearer's channels go to the first inputs. `speed` is a multiple of real time."""
        self.impedances_ohm = [5000.0] * 16
        self.lost_at_s: deque[float] = deque(maxlen=1000)
        """When the latest packets that were lost should have gone."""
        self._pin_d11 = pin_d11
        self.faults = BoardFaults()
        self.streaming = False
        self._wearer = wearer
        self._daisy = daisy
        self._packet_s = 1 / (250 * speed)
        self._rng = np.random.default_rng(0)
        self._typed = b""
        self._replies: list[tuple[float, bytes]] = []
        self._due_s = 0.0
        self._counter = 0
        self._previous_uv: Floats | None = None
        self._mode = 0
        self._set_defaults()

    def receive(self, data: bytes, now_s: float) -> None:
        self._typed += data
        while command := _COMMAND.match(self._typed):
            self._typed = self._typed[command.end() :]
            if not self.faults.powered:
                self._replies = [(now_s + 0.27, _BOARD_OFF)]
            elif (reply := self._obey(command[0], now_s)) and not self.streaming:
                self._replies.append((now_s + (_RESET_S if command[0] == b"v" else 0), reply))

    def poll(self, now_s: float) -> bytes:
        """What the dongle sends up to now."""
        sent = b""
        while self._replies and self._replies[0][0] <= now_s:
            sent += self._replies.pop(0)[1]
        self.streaming &= self.faults.powered
        if self.streaming and now_s >= self._due_s:
            count = int((now_s - self._due_s) / self._packet_s) + 1
            times_s = [self._due_s + self._packet_s * n for n in range(count)]
            self._due_s += count * self._packet_s
            # A recording that has run out gives fewer.
            if len(worn_uv := self._wearer.read(count).T):
                sent += b"".join(self._packets(worn_uv, times_s[: len(worn_uv)]))
        return sent

    def next_due_s(self) -> float | None:
        return self._due_s if self.streaming else None

    def _obey(self, command: bytes, now_s: float) -> bytes:
        match command[:1]:
            case b"b":
                self.streaming, self._counter, self._due_s = True, 0, now_s + self._packet_s
                self._previous_uv = None
            case b"s":
                self.streaming = False
            case b"v":
                self.streaming = False
                self._set_defaults()
                return self._banner()
            case b"V":
                return b"v3.1.5$$$"
            case b"d":
                self._set_defaults()
                return b"updating channel settings to default$$$"
            case b"C":
                return b"16$$$" if self._daisy else b"no daisy to attach!8$$$"
            case b"x":
                return self._set_channel(command)
            case b"z" if re.fullmatch(rb"z[1-8QWERTYUI][01]{2}Z", command):
                index = _CHANNEL_KEYS.index(command[1])
                self.test_current[index] = command[2:4] != b"00"
                return b"Success: Lead off set for %d$$$" % (index + 1)
            case b"~":
                return b"Success: Sample rate is 250Hz$$$"
            case b"/":
                self._mode = int(command[1:]) if command[1:] in b"01234" else self._mode
                return b"Success: %s$$$" % _MODES[self._mode]
        return b""

    def _banner(self) -> bytes:
        daisy = b"On Daisy ADS1299 Device ID: 0x3E\n" if self._daisy else b""
        return (
            b"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
            + daisy
            + b"LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$"
        )

    def _set_defaults(self) -> None:
        self.gains = np.full(16, 24)
        self.srb2 = np.full(16, True)
        self.test_current = np.full(16, False)

    def _set_channel(self, command: bytes) -> bytes:
        if not command.endswith(b"X"):
            return b"Failure: Err: 9th char not X$$$"
        if not re.fullmatch(rb"x[1-8QWERTYUI][01][0-6][0-7][01]{3}X", command):
            return b"Failure: too few chars$$$"
        index = _CHANNEL_KEYS.index(command[1])
        self.gains[index] = 0 if command[2:3] == b"1" else _GAINS[int(command[3:4])]
        self.srb2[index] = command[6:7] == b"1"
        return b"Success: Channel set for %d$$$" % (index + 1)

    def _packets(self, worn_uv: Floats, times_s: list[float]) -> Iterator[bytes]:
        """`worn_uv` is (sample, channel)."""
        first, self._counter = self._counter, (self._counter + len(times_s)) % 256
        counts = np.rint(self._inputs_uv(worn_uv, first) * self.gains * _FULL_SCALE / 4.5e6)
        words = np.minimum(np.maximum(counts, -_FULL_SCALE - 1), _FULL_SCALE).astype(">i4")
        data = words.view(np.uint8).reshape(-1, 4)[:, 1:].tobytes()
        for n, at_s in enumerate(times_s):
            if self.faults.silent or self._rng.random() < self.faults.loss:
                self.lost_at_s.append(at_s)
                continue
            counter = (first + n) % 256
            start = 48 * n + 24 * (self._daisy and counter % 2 == 0)
            yield bytes([0xA0, counter]) + data[start : start + 24] + self._aux(at_s)

    def _inputs_uv(self, worn_uv: Floats, first: int) -> Floats:
        """(sample, input). The first after a start is zeros, and a Daisy averages each two."""
        inputs_uv = np.zeros((len(worn_uv), 16))
        inputs_uv[:, : worn_uv.shape[1]] = worn_uv
        if np.count_nonzero(self.test_current):
            inputs_uv += self._test_tone_uv((first + np.arange(len(worn_uv))[:, None]) % 256)
        for index in tuple(self.faults.railed):
            inputs_uv[:, index] = 4.5e6
        previous_uv, self._previous_uv = self._previous_uv, inputs_uv[-1].copy()
        if self._daisy:
            before_uv = inputs_uv[0] if previous_uv is None else previous_uv
            inputs_uv = (inputs_uv + np.vstack((before_uv, inputs_uv[:-1]))) / 2
        if previous_uv is None:
            inputs_uv[0] = 0
        return inputs_uv

    def _test_tone_uv(self, counters: NDArray[np.int64]) -> Floats:
        """6 nA at 31.25 Hz. With SRB2 closed, the current divides among the electrodes on it."""
        peak_uv = 6e-3 * (np.array(self.impedances_ohm) + 2200) / np.where(self.srb2, 8, 1)
        tone_uv: Floats = self.test_current * peak_uv * np.sin(2 * np.pi * counters / 8)
        return tone_uv

    def _aux(self, at_s: float) -> bytes:
        """With the stop byte that says what they are."""
        size = {b"analog": 2, b"digital": 1}.get(_MODES[self._mode])
        if size is None:
            return bytes(6) + b"\xc0"
        return self._pin_d11(at_s).to_bytes(size).ljust(6, b"\0") + b"\xc1"
