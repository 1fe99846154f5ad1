"""Connects the virtual lamp to a node, as a headset would be."""

import time

from reflexarc.bench.lamp import Lamp
from reflexarc.bench.wearer import Wearer
from reflexarc.bench.worker import Worker
from reflexarc.client import NodeClient, NodeUnreachableError
from reflexarc_node.commands import Role
from reflexarc_node.events import Cue


class LampLink(Worker):
    """Keeps trying to connect. Its clock is `time.monotonic`."""

    def __init__(self, url: str, wearer: Wearer) -> None:
        super().__init__()
        self._url = url
        self._wearer = wearer
        self.lamp = Lamp(wearer.see_flash)

    def _work(self) -> None:
        while not self._stopping.is_set():
            try:
                with NodeClient(self._url, Role.OUTPUT) as node:
                    while not self._stopping.is_set():
                        self._exchange(node)
            except NodeUnreachableError:
                self.lamp.disconnect(_clock_ms())
                self._stopping.wait(0.2)
        self.lamp.disconnect(_clock_ms())

    def _exchange(self, node: NodeClient) -> None:
        event = node.receive(max(0, self.lamp.next_due_ms - _clock_ms()) / 1000)
        if isinstance(event, Cue):
            self._wearer.hear(event.text)
        elif event is not None:
            self.lamp.take(event, _clock_ms())
        if report := self.lamp.poll(_clock_ms()):
            node.send(report)


def _clock_ms() -> float:
    return time.monotonic() * 1000
