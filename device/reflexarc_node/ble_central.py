"""Finding and connecting to a Bluetooth device, with errors that say what to do."""

import asyncio
from collections.abc import Callable

from bleak import BleakClient, BleakScanner
from bleak.args.bluez import BlueZScannerArgs
from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData
from bleak.exc import BleakError
from dbus_fast import DBusError

from reflexarc_node.errors import BluetoothError

SCAN_S = 10.0
CONNECT_S = 15.0
RADIO_ERRORS = (BleakError, DBusError, OSError, EOFError)


async def connect_to(
    what: str,
    wanted: Callable[[BLEDevice, AdvertisementData], bool],
    *,
    adapter: str | None,
    on_disconnect: Callable[[], None],
) -> BleakClient:
    """One attempt, bounded in time: a pending connection starves a Pi's Wi-Fi."""
    try:
        device = await _scan(wanted, adapter)
    except RADIO_ERRORS as error:
        raise BluetoothError(
            f"No Bluetooth adapter can look for the {what} ({error}). Fit one, and switch it on."
        ) from None
    if device is None:
        raise BluetoothError(
            f"No {what} is advertising. Switch it on, bring it nearer, and disconnect anything "
            "else from it."
        )
    client = BleakClient(device, lambda _: on_disconnect(), timeout=CONNECT_S)
    try:
        await client.connect()
    except RADIO_ERRORS as error:
        raise BluetoothError(
            f"The connection to the {what} at {device.address} failed ({error!r}). A Pi's own "
            "radio does this while it runs a Wi-Fi hotspot; a USB Bluetooth adapter cures it."
        ) from None
    return client


async def _scan(
    wanted: Callable[[BLEDevice, AdvertisementData], bool], adapter: str | None
) -> BLEDevice | None:
    # Not bleak's `find_device_by_filter`, which misses what is heard while the scan starts.
    found: asyncio.Future[BLEDevice] = asyncio.get_running_loop().create_future()

    def hear(device: BLEDevice, advertisement: AdvertisementData) -> None:
        if not found.done() and wanted(device, advertisement):
            found.set_result(device)

    options: BlueZScannerArgs = {"adapter": adapter} if adapter else {}
    async with BleakScanner(hear, bluez=options):
        await asyncio.wait([found], timeout=SCAN_S)
    return found.result() if found.done() else None
