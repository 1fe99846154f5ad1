"""Tells the wearer the node's cues, as the person beside them would."""

from reflexarc.bench.wearer import Wearer
from reflexarc.bench.worker import Worker
from reflexarc.client import NodeClient, NodeUnreachableError
from reflexarc_node.events import Cue


class CueRelay(Worker):
    """Keeps trying to connect."""

    def __init__(self, url: str, wearer: Wearer) -> None:
        super().__init__()
        self._url = url
        self._wearer = wearer

    def _work(self) -> None:
        while not self._stopping.is_set():
            try:
                with NodeClient(self._url) as node:
                    while not self._stopping.is_set():
                        if isinstance(event := node.receive(0.1), Cue):
                            self._wearer.hear(event.text)
            except NodeUnreachableError:
                self._stopping.wait(0.5)
