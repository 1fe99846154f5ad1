"""The Ganglion's 20-byte notifications, for firmware 2 and 3."""

from collections.abc import Sequence

from reflexarc_node.sources.base import FULL_SCALE_COUNTS, Chunk, Timeline

RATE_HZ = 200
FULL_SCALE_UV = 15_686.3
"""1.2 V over gains of 1.5 and 51, to the digits that a BDF header can hold with a sign."""
PACKET_BYTES = 20


def unpack_fields(payload: bytes, bits: int) -> list[int]:
    """Eight unsigned fields, most significant bit first: two samples of four channels."""
    packed = int.from_bytes(payload[:bits])
    return [packed >> bits * (7 - n) & (1 << bits) - 1 for n in range(8)]


def deltas(payload: bytes, bits: int) -> list[int]:
    """Firmware 2 puts the sign in each field's lowest bit."""
    return [field - (field % 2 << bits) for field in unpack_fields(payload, bits)]


def absolutes(payload: bytes, bits: int) -> list[int]:
    """Firmware 3 sends the top bits of each sample, with the lowest of them overwritten."""
    signed = (field - (field >> bits - 1 << bits) for field in unpack_fields(payload, bits))
    return [(field & ~1) << 24 - bits for field in signed]


class GanglionDecoder:
    """A packet that is malformed, repeated or not EEG is passed over; its place counts as lost."""

    def __init__(self, *, firmware: int, inputs: Sequence[int]) -> None:
        self._firmware = firmware
        self._inputs = inputs
        self._timeline = Timeline()
        self._number: int | None = None
        self._previous: list[int] | None = None

    def feed(self, packet: bytes) -> Chunk | None:
        if len(packet) == PACKET_BYTES:
            (self._absolute if self._firmware >= 3 else self._differential)(packet[0], packet[1:])
        return self._timeline.take()

    def _absolute(self, kind: int, payload: bytes) -> None:
        if kind < 200:
            counts = absolutes(payload, 18 if kind < 100 else 19)
            self._add(2 * (kind % 100), [counts[:4], counts[4:]], cycle=200)

    def _differential(self, kind: int, payload: bytes) -> None:
        """After a lost packet the samples are offset by its deltas, until the next whole one."""
        if kind == 0:
            whole = [int.from_bytes(payload[at : at + 3], signed=True) for at in range(0, 12, 3)]
            self._add(0, [whole], cycle=201)
        elif kind <= 200 and self._previous is not None:
            steps = deltas(payload, 18 if kind <= 100 else 19)
            first = [before - step for before, step in zip(self._previous, steps[:4], strict=True)]
            second = [before - step for before, step in zip(first, steps[4:], strict=True)]
            self._add(2 * ((kind - 1) % 100) + 1, [first, second], cycle=201)

    def _add(self, place: int, samples: list[list[int]], *, cycle: int) -> None:
        number = place
        if self._number is not None:
            missing = (place - self._number - 1) % cycle
            if missing == cycle - len(samples):
                return
            number = self._number + 1 + missing
        for offset, counts in enumerate(samples):
            # Offsets from lost deltas can add up to more than 24 bits.
            clipped = [
                min(FULL_SCALE_COUNTS, max(-FULL_SCALE_COUNTS - 1, counts[n])) for n in self._inputs
            ]
            self._timeline.add(number + offset, clipped)
        self._number, self._previous = number + len(samples) - 1, samples[-1]
