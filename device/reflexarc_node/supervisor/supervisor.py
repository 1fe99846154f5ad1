"""The latch, and the only place where a lease is granted."""

from collections.abc import Mapping

from reflexarc_node.commands import Report
from reflexarc_node.events import Cause, Cleared, Event, Fault, Halt, Phase, Revoke
from reflexarc_node.fes import Current
from reflexarc_node.outputs import Output, Stimulus
from reflexarc_node.supervisor.dosing import Dosing
from reflexarc_node.supervisor.freshness import Freshness
from reflexarc_node.supervisor.leases import Leases, excess
from reflexarc_node.supervisor.tickets import Tickets


class Supervisor:
    """A fault stands for as long as its origin lists it. While running, any fault halts."""

    def __init__(self, *, nonce: str) -> None:
        self.phase = Phase.IDLE
        self.halt_cause: Cause | None = None
        self.faults: dict[Cause, str] = {}
        self.freshness = Freshness()
        self.leases = Leases()
        self.dosing = Dosing()
        self._tickets = Tickets(nonce)
        self._listed: dict[str, Mapping[Cause, str]] = {}
        self.review(0, 0)

    def list_faults(self, origin: str, faults: Mapping[Cause, str]) -> None:
        """Replace all that `origin` has listed. It takes effect at the next `review`."""
        self._listed[origin] = faults

    def hear(self, output: Output, report: Report, now_s: float) -> None:
        self.leases.presence.hear(output, report, now_s)
        if output is Output.STIMULATOR and report.dose is not None:
            self.dosing.confirm(report.dose)

    def review(self, t: float, now_s: float) -> list[Event]:
        standing: dict[Cause, str] = {}
        for faults in (
            *self._listed.values(),
            self.freshness.faults(now_s),
            self.leases.faults(now_s),
        ):
            for cause, detail in faults.items():
                standing.setdefault(cause, detail)
        before, self.faults = self.faults, standing
        events: list[Event] = []
        if standing:
            # A broken signal can look like a discharge, so it is named first.
            first = min(standing, key=lambda cause: cause is Cause.PPR)
            events += self.halt(first, standing[first], t, now_s)
        events += [
            Fault(t=t, cause=c, detail=text) for c, text in standing.items() if c not in before
        ]
        events += [Cleared(t=t, cause=cause) for cause in before if cause not in standing]
        return events

    def halt(self, cause: Cause, detail: str, t: float, now_s: float) -> list[Event]:
        self._tickets.void_all()
        if self.phase is not Phase.RUNNING:
            return []
        self.phase, self.halt_cause = Phase.HALTED, cause
        self.leases.end(now_s)
        self.dosing.end(now_s, whole=False)
        return [Halt(t=t, cause=cause, detail=detail)]

    def grant(self, wanted: Stimulus | None, t: float, now_s: float) -> list[Event]:
        """Call only with a hop that has just been scored."""
        events = self.review(t, now_s)
        if wanted is not None and (reason := excess(wanted)):
            events += self.halt(Cause.STIMULUS_LIMIT, reason, t, now_s)
        if self.leases.stimulus not in (None, wanted):
            events.append(Revoke(t=t, stimulus_id=self.leases.stimulus_id))
            self.leases.end(now_s)
            self.dosing.end(now_s, whole=True)
        beginning = self.phase is Phase.RUNNING and self.leases.stimulus is None
        if beginning and isinstance(wanted, Current) and (why := self.dosing.begin(wanted, now_s)):
            events += self.halt(Cause.STIMULUS_LIMIT, why, t, now_s)
        if wanted is not None and self.phase is Phase.RUNNING:
            events += self.leases.renew(wanted, t, now_s)
        return events

    def ticket(self, now_s: float) -> str | None:
        return None if self.faults or self.phase is Phase.RUNNING else self._tickets.issue(now_s)

    def refusal(self, ticket: str, now_s: float, *, from_phase: Phase) -> str | None:
        """Why `run` would be refused, if so."""
        if self.phase is not from_phase:
            return f"The node is {self.phase}, not {from_phase}."
        if self.faults:
            return " ".join(self.faults.values())
        if not self._tickets.holds(ticket, now_s):
            return "The ticket is out of date. Look at the present state, and quote its ticket."
        return None

    def run(self, ticket: str, now_s: float, *, from_phase: Phase) -> str | None:
        """Start or resume, straight after a `review`. Returns the reason if it is refused."""
        if reason := self.refusal(ticket, now_s, from_phase=from_phase):
            return reason
        self._tickets.void_all()
        self.phase, self.halt_cause = Phase.RUNNING, None
        return None

    def finish(self, t: float, now_s: float) -> list[Event]:
        self.dosing.end(now_s, whole=False)
        events = self.grant(None, t, now_s)
        self.leases.in_use = ()
        self._tickets.void_all()
        self.phase, self.halt_cause = Phase.IDLE, None
        return events
