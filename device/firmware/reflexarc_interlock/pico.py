"""The Pico: its pins, USB port, clock and watchdog. docs/hardware.md has the wiring."""

import os
import select
import sys
import time

import machine
import micropython

from reflexarc_interlock.interlock import WATCHDOG_MS, Interlock

OUTPUT_PINS = (2, 3, 4, 5, 6, 7, 8)
"""In the order of the levels' bits: lamp, four quadrants, enable, sync."""
BUTTON_PIN = 14
JUMPER_PIN = 22
_MAINTENANCE_FLAG = "maintenance"
_BYTES_AT_ONCE = 12
"""Each costs a poll, and the lamp waits meanwhile."""


class Pico:
    def __init__(self, outputs: list[machine.Pin]) -> None:
        self._outputs = outputs
        # Normally closed to ground: pressing it, or cutting its wire, reads high.
        self._button = machine.Pin(BUTTON_PIN, machine.Pin.IN, machine.Pin.PULL_UP)
        self._readable, self._writable = select.poll(), select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._writable.register(sys.stdout, select.POLLOUT)
        self._ticks, self._now_ms = time.ticks_ms(), 0
        self._watchdog = machine.WDT(timeout=WATCHDOG_MS)

    def now_ms(self) -> int:
        ticks = time.ticks_ms()
        self._now_ms += time.ticks_diff(ticks, self._ticks)
        self._ticks = ticks
        return self._now_ms

    def set_levels(self, levels: int) -> None:
        for bit, pin in enumerate(self._outputs):
            pin.value(levels >> bit & 1)

    def button_open(self) -> bool:
        return bool(self._button.value())

    def read(self) -> bytes:
        data = b""
        for _ in range(_BYTES_AT_ONCE):
            if not self._readable.poll(0):
                break
            data += sys.stdin.buffer.read(1)
        return data

    def write(self, data: bytes) -> int:
        # A write that does not fit blocks for 500 ms, and a poll vouches for one byte only.
        sent = 0
        while sent < min(len(data), _BYTES_AT_ONCE) and self._writable.poll(0):
            sys.stdout.buffer.write(data[sent : sent + 1])
            sent += 1
        return sent

    def feed_watchdog(self) -> None:
        self._watchdog.feed()


def main() -> None:
    outputs = [machine.Pin(number, machine.Pin.OUT, value=0) for number in OUTPUT_PINS]
    if _maintenance_wanted():
        # Back to the REPL for mpremote, with the outputs off, Ctrl-C working and no watchdog.
        return
    micropython.kbd_intr(-1)
    seed = int.from_bytes(os.urandom(4), "big") >> 3
    # If this raises, the outputs are off already, and the watchdog restarts the Pico.
    Interlock(Pico(outputs), seed).run()
    # Only a reset stops a watchdog. Writing to flash may take longer than the usual timeout.
    machine.WDT(timeout=5000)
    with open(_MAINTENANCE_FLAG, "w"):
        pass
    machine.reset()


def _maintenance_wanted() -> bool:
    if _MAINTENANCE_FLAG in os.listdir():
        os.remove(_MAINTENANCE_FLAG)
        return True
    jumper = machine.Pin(JUMPER_PIN, machine.Pin.IN, machine.Pin.PULL_UP)
    time.sleep_ms(1)
    return not jumper.value()
