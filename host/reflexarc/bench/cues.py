"""Gives the wearer the node's cues, and the flashes that a headset says it has drawn."""

import time

from reflexarc.bench.wearer import Wearer
from reflexarc.bench.worker import Worker
from reflexarc.client import NodeClient, NodeUnreachableError
from reflexarc_node.events import Cue, Event, Flash
from reflexarc_node.outputs import Output


class CueRelay(Worker):
    """Keeps trying to connect."""

    def __init__(self, url: str, wearer: Wearer, *, flashes: bool = True) -> None:
        """Without `flashes`, something else must show the wearer the headset."""
        super().__init__()
        self._url = url
        self._wearer = wearer
        self._flashes = flashes
        self._origin = (0, 0.0)

    def _work(self) -> None:
        while not self._stopping.is_set():
            try:
                with NodeClient(self._url) as node:
                    while not self._stopping.is_set():
                        self._relay(node.receive(0.1))
            except NodeUnreachableError:
                self._stopping.wait(0.5)

    def _relay(self, event: Event | None) -> None:
        if isinstance(event, Cue):
            self._wearer.hear(event.text)
        elif isinstance(event, Flash) and event.output is Output.HEADSET and self._flashes:
            # The lamp's clock is the machine's, so the headset's flashes are moved to that.
            if self._origin[0] != event.stimulus_id:
                self._origin = event.stimulus_id, time.monotonic() - event.t
            self._wearer.see_flash(self._origin[1] + event.t)
