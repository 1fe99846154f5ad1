"""The headset's place, which one client holds at a time, over whichever link."""

import asyncio

from reflexarc_node.commands import Report
from reflexarc_node.links.base import Hub
from reflexarc_node.outputs import Output

SILENCE_S = 1.0
"""Then the place is free for another. The supervisor has halted long before."""


class HeadsetSeat:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self.holder: object = None
        self._ready_until_s = 0.0

    def report(self, client: object, report: Report) -> bool:
        """Pass the report on, unless another client holds the place."""
        now_s = asyncio.get_running_loop().time()
        if client != self.holder:
            if self.holder is not None and (now_s < self._ready_until_s or report.away):
                return False
            # Leases count from the holder's clock, so a new holder must begin with a halt.
            self.leave(self.holder, "Another headset has taken over.")
            self.holder = client
        self._ready_until_s = 0.0 if report.away else now_s + SILENCE_S
        self._hub.report(Output.HEADSET, report)
        return True

    def leave(self, client: object, reason: str) -> None:
        if client is not None and client == self.holder:
            self.holder = None
            self._hub.lose_output(Output.HEADSET, reason)
