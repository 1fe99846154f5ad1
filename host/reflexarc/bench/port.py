"""Puts a virtual device on a pseudo-terminal, where it looks like a USB serial port."""

import os
import select
import time
import tty
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from reflexarc.bench.worker import Worker

_IDLE_S = 0.005


class Device(Protocol):
    def receive(self, data: bytes, now_s: float) -> None: ...

    def poll(self, now_s: float) -> bytes: ...

    def next_due_s(self) -> float | None:
        """When `poll` should next be called, if that matters to the millisecond."""


class VirtualPort(Worker):
    """`path` is a link to the terminal. Stopping the port is pulling the plug."""

    def __init__(self, device: Device, path: Path) -> None:
        super().__init__()
        self._device = device
        self.path = path
        self._master, self._terminal = os.openpty()
        tty.setraw(self._terminal)
        os.set_blocking(self._master, False)
        if path.is_symlink():
            path.unlink()
        path.symlink_to(os.ttyname(self._terminal))

    def _work(self) -> None:
        try:
            while not self._stopping.is_set():
                self._exchange()
        finally:
            self.path.unlink(missing_ok=True)
            os.close(self._master)
            os.close(self._terminal)

    def _exchange(self) -> None:
        due_s = self._device.next_due_s()
        wait_s = _IDLE_S if due_s is None else min(_IDLE_S, max(0, due_s - time.monotonic()))
        if select.select([self._master], [], [], wait_s)[0]:
            with suppress(BlockingIOError):
                self._device.receive(os.read(self._master, 4096), time.monotonic())
        if data := self._device.poll(time.monotonic()):
            self._send(data)

    def _send(self, data: bytes) -> None:
        # Like a real adapter, it loses what nobody reads.
        with suppress(BlockingIOError):
            os.write(self._master, data)
