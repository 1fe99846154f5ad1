"""An OpenBCI Ganglion: its packets, and the Bluetooth peripheral that sends them."""

import asyncio
from typing import NoReturn

import numpy as np

from reflexarc_node.arrays import Floats
from reflexarc_node.links.gatt import Adapter, Characteristic

# Not imported from the driver, so that a mistake in one shows against the other.
_SERVICE = "0000fe84-0000-1000-8000-00805f9b34fb"
_DATA = "2d30c082-f39f-4ce6-923f-3484ea480596"
_COMMANDS = "2d30c083-f39f-4ce6-923f-3484ea480596"
_DEVICE_INFORMATION = "0000180a-0000-1000-8000-00805f9b34fb"
_FIRMWARE_REVISION = "00002a28-0000-1000-8000-00805f9b34fb"
_UV_PER_COUNT = 1.2e6 / (8388607 * 1.5 * 51)
_BITS = 19


def packets(samples_uv: Floats, *, firmware: int) -> list[bytes]:
    """(4, sample) at 200 Hz as notifications, with the accelerometer off."""
    rows = np.rint(samples_uv.T / _UV_PER_COUNT).astype(int)
    if firmware >= 3:
        pairs = rows[: len(rows) // 2 * 2].reshape(-1, 8) >> 24 - _BITS
        return [_packet(100 + n % 100, pair.tolist()) for n, pair in enumerate(pairs)]
    sent = []
    for second in (rows[at : at + 201] for at in range(0, len(rows), 201)):
        whole = b"".join(count.to_bytes(3, signed=True) for count in second[0].tolist())
        sent.append((b"\0" + whole).ljust(20, b"\0"))
        steps = -np.diff(second, axis=0)[: (len(second) - 1) // 2 * 2].reshape(-1, 8)
        sent += [_packet(101 + n, pair.tolist()) for n, pair in enumerate(steps)]
    return sent


def _packet(kind: int, values: list[int]) -> bytes:
    packed = 0
    for value in values:
        packed = packed << _BITS | value % 2**_BITS & ~1 | (value < 0)
    return bytes([kind]) + packed.to_bytes(_BITS)


class VirtualGanglion:
    """Plays `samples_uv` once after each `b`. It needs BlueZ and an adapter of its own."""

    def __init__(self, samples_uv: Floats, *, firmware: int) -> None:
        self.commands = b""
        """All that it has been sent."""
        self._packets = packets(samples_uv, firmware=firmware)
        self._firmware = firmware
        self._data = Characteristic(_DATA, ["read", "notify"])
        self._streaming = asyncio.Event()

    async def advertise(self, adapter: Adapter) -> None:
        commands = Characteristic(
            _COMMANDS, ["write", "write-without-response"], on_write=self._obey
        )
        revision = Characteristic(_FIRMWARE_REVISION, ["read"], value=b"%d.0.1" % self._firmware)
        services = {_SERVICE: [self._data, commands], _DEVICE_INFORMATION: [revision]}
        await adapter.serve(services, name="Ganglion-1a2b")

    async def run(self) -> NoReturn:
        clock = asyncio.get_running_loop().time
        while True:
            await self._streaming.wait()
            began_s = clock()
            for number, packet in enumerate(self._packets):
                await asyncio.sleep(began_s + number / 100 - clock())
                if not self._streaming.is_set():
                    break
                self._data.notify(packet)
            self._streaming.clear()

    def _obey(self, command: bytes, device: str) -> None:
        self.commands += command
        if command == b"b":
            self._streaming.set()
        elif command == b"s":
            self._streaming.clear()
