"""The conversation that readies a Cyton. It blocks, so the driver runs it on a thread."""

import logging
import re
import time

import serial

from reflexarc_node.errors import SourceError
from reflexarc_node.serial_ports import PortError, find_ports, lower_latency, open_port
from reflexarc_node.sources.cyton_packets import GAINS
from reflexarc_node.sources.settings import SourceSettings

DONGLE_USB_ID = (0x0403, 0x6015)
CHANNEL_CODES = b"12345678QWERTYUI"
_MODES = {"off": b"/0", "analog": b"/2", "digital": b"/3"}
_REPLY_S = 2.5
_log = logging.getLogger(__name__)


def connect(settings: SourceSettings) -> serial.Serial:
    """A port whose board is set up and not yet streaming."""
    # Many unrelated adapters have the dongle's USB ID, so each is asked in turn.
    devices = find_ports(*DONGLE_USB_ID) if settings.port == "auto" else [settings.port]
    if not devices:
        raise SourceError(
            "No port: no OpenBCI dongle (USB 0403:6015) is plugged in. Plug it in, or give "
            "`source.port` in the settings."
        )
    reasons = []
    for device in devices:
        try:
            return _connect(device, settings)
        except (PortError, SourceError) as error:
            reasons.append(str(error))
    raise SourceError(" ".join(reasons))


def _connect(device: str, settings: SourceSettings) -> serial.Serial:
    port = open_port(device)
    try:
        silence(port)
        check_banner(_exchange(port, b"v", rb"OpenBCI.*\$\$\$"), settings, device)
        _configure(port, settings)
        if (latency_ms := lower_latency(port)) not in (None, 1):
            _log.warning(
                "The latency timer of %s stays at %d ms, which delays every halt by up to that "
                "much. docs/hardware.md gives the udev rule that sets it.",
                *(device, latency_ms),
            )
    except BaseException as error:
        port.close()
        if isinstance(error, OSError):
            raise SourceError(f"The dongle at {device} failed during set-up: {error}") from None
        raise
    return port


def silence(port: serial.Serial) -> None:
    """A board that an earlier program left streaming would bury the banner."""
    port.write(b"s")
    deadline_s = time.monotonic() + _REPLY_S
    while port.read(4096) and time.monotonic() < deadline_s:
        pass


def _exchange(port: serial.Serial, command: bytes, ending: bytes = rb"\$\$\$") -> bytes:
    port.write(command)
    reply, deadline_s = b"", time.monotonic() + _REPLY_S
    while time.monotonic() < deadline_s:
        reply += port.read(max(1, port.in_waiting))
        if re.search(ending + rb"|Failure.*\$\$\$", reply, re.DOTALL):
            break
    return reply


def check_banner(reply: bytes, settings: SourceSettings, device: str) -> None:
    """Replies are matched as bytes: the radio puts garbage among them."""
    if b"Failure" in reply:
        raise SourceError(
            f"Board off: the dongle at {device} answers, but no board does. Switch the board to "
            f"PC, check its battery, and check that both use one radio channel. {_quote(reply)}"
        )
    if not reply:
        raise SourceError(
            f"No banner: nothing answers at {device}. If it is the OpenBCI dongle, set its switch "
            "to GPIO 6 and plug it in again."
        )
    if b"OpenBCI V3" not in reply:
        raise SourceError(f"Wrong board: the device at {device} is not a Cyton. {_quote(reply)}")
    found = "cyton_daisy" if b"On Daisy" in reply else "cyton"
    if found != settings.board:
        raise SourceError(
            f"Wrong board: `source.board` is '{settings.board}', but the Cyton at {device} has "
            f"{'a' if found == 'cyton_daisy' else 'no'} Daisy. Check that the module is seated, "
            f"or set it to '{found}'."
        )
    if not re.search(rb"Firmware: v[3-9]", reply):
        raise SourceError(
            f"Wrong board: the Cyton at {device} needs firmware 3 or later. {_quote(reply)}"
        )
    if any(chip != b"3E" for chip in re.findall(rb"ADS1299 Device ID: 0x(\w+)", reply)):
        raise SourceError(
            f"The amplifier chip of the Cyton at {device} does not identify itself. Fit a fresh "
            f"battery, and switch the board off and on. {_quote(reply)}"
        )


def _configure(port: serial.Serial, settings: SourceSettings) -> None:
    if settings.has_daisy:
        demand(port, b"C", b"16$$$")
    demand(port, b"d", b"default")
    demand(port, _MODES[settings.trigger], b"Success")
    for index in range(16 if settings.has_daisy else 8):
        used = index in settings.inputs
        demand(port, channel_command(index, gain=settings.gain, on=used), b"Success")


def channel_command(index: int, *, gain: int, on: bool = True) -> bytes:
    """An input in use is measured against SRB2 and takes part in the bias. Others are shorted."""
    fields = f"0{GAINS.index(gain)}0110" if on else "101000"
    return b"x%c%sX" % (CHANNEL_CODES[index], fields.encode())


def demand(port: serial.Serial, command: bytes, expected: bytes) -> None:
    reply = _exchange(port, command)
    if expected not in reply:
        raise SourceError(
            f"The Cyton at {port.port} did not accept `{command.decode()}`. {_quote(reply)}"
        )


def _quote(reply: bytes) -> str:
    return f"It said {repr(reply[-160:])[1:]}." if reply else "It said nothing."
