"""Any amplifier that offers its EEG over Lab Streaming Layer."""

import asyncio
import time
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from reflexarc_node.errors import SourceError
from reflexarc_node.liblsl import load_pylsl
from reflexarc_node.montage import Montage
from reflexarc_node.sources.base import Chunk
from reflexarc_node.sources.lsl_layout import Layout, LslDecoder, lay_out
from reflexarc_node.sources.settings import SourceSettings

SEARCH_S = 2.0
SILENCE_S = 1.0


class LslSource:
    def __init__(self, settings: SourceSettings, *, own_name: str | None = None) -> None:
        """`own_name` is that of the node's own outlet, which it must not take for an amplifier."""
        self._settings = settings
        self._own_name = own_name
        self._lsl = load_pylsl()
        self._inlet: Any = None
        self._layout: Layout | None = None
        self._wanted = settings.stream

    async def open(self) -> Montage:
        self._inlet, self._layout = await asyncio.to_thread(self._connect)
        return self._layout.montage

    async def stream(self, deliver: Callable[[Chunk], None]) -> NoReturn:
        if self._layout is None:
            raise RuntimeError("The LSL stream is not open.")
        decoder, heard_s = LslDecoder(self._layout), time.monotonic()
        while time.monotonic() - heard_s < SILENCE_S:
            samples, stamps_s = await asyncio.to_thread(self._pull, self._inlet)
            if stamps_s and (chunk := decoder.feed(np.array(samples, float), stamps_s)):
                heard_s = time.monotonic()
                deliver(chunk)
        raise SourceError(f"LSL stream `{self._wanted}` has stalled: no sample for a second.")

    async def close(self) -> None:
        inlet, self._inlet = self._inlet, None
        if inlet is not None:
            await asyncio.to_thread(inlet.close_stream)

    def _connect(self) -> tuple[Any, Layout]:
        found = self._find()
        # With `recover`, liblsl would hide an outage that the supervisor must know about.
        inlet = self._lsl.StreamInlet(found, max_buflen=2, recover=False)
        try:
            description = inlet.info(timeout=SEARCH_S)
        except RuntimeError as error:
            raise SourceError(f"LSL stream `{found.name()}` does not answer ({error}).") from None
        labels, units = (_column(description, field) for field in ("label", "unit"))
        layout = lay_out(found.name(), labels, units, description.nominal_srate(), self._settings)
        # After an outage, only the same stream will do: another might be another person's.
        self._wanted = found.name()
        return inlet, layout

    def _find(self) -> Any:
        streams = [s for s in self._lsl.resolve_streams(SEARCH_S) if s.name() != self._own_name]
        automatic = self._wanted == "auto"
        fitting = [
            stream
            for stream in streams
            if stream.channel_format() != self._lsl.cf_string
            and (stream.type().upper() == "EEG" if automatic else stream.name() == self._wanted)
        ]
        if len(fitting) != 1:
            what = "of type EEG" if automatic else f"named `{self._wanted}`"
            seen = ", ".join(sorted(f"`{stream.name()}`" for stream in streams)) or "none"
            raise SourceError(
                f"There must be one LSL stream {what}, but there are {len(fitting)}. Start the "
                f"amplifier's program, or set `source.stream`. Streams in sight: {seen}."
            )
        return fitting[0]

    def _pull(self, inlet: Any) -> tuple[list[list[float]], list[float]]:
        """Waits for one sample, then takes all that came with it."""
        try:
            first, stamp_s = inlet.pull_sample(timeout=0.2)
            if first is None:
                return [], []
            rest, stamps_s = inlet.pull_chunk(timeout=0.0)
        except RuntimeError as error:
            raise SourceError(f"LSL stream `{self._wanted}` was lost ({error}).") from None
        return [first, *rest], [stamp_s, *stamps_s]


def _column(description: Any, field: str) -> list[str]:
    values, channel = [], description.desc().child("channels").child("channel")
    for _ in range(description.channel_count()):
        values.append(channel.child_value(field))
        channel = channel.next_sibling("channel")
    return values
