"""Proof that a start or a resume answers the node's present state."""

from reflexarc_node.supervisor.limits import TICKET_S


class Tickets:
    """A ticket is good once, briefly, and only if nothing has gone wrong since it was issued.

    So a message that is late, repeated, or meant for an earlier run of the node starts nothing.
    """

    def __init__(self, nonce: str) -> None:
        self._nonce = nonce
        self._count = 0
        self._issued_s: dict[str, float] = {}

    def issue(self, now_s: float) -> str:
        self._count += 1
        ticket = f"{self._nonce}-{self._count}"
        self._issued_s = {old: at for old, at in self._issued_s.items() if self.holds(old, now_s)}
        self._issued_s[ticket] = now_s
        return ticket

    def holds(self, ticket: str, now_s: float) -> bool:
        return ticket in self._issued_s and now_s - self._issued_s[ticket] <= TICKET_S

    def void_all(self) -> None:
        self._issued_s.clear()
