"""The whole node but its I/O: samples, commands and a clock value in, events out."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reflexarc_node import __version__
from reflexarc_node.analysis import Analysis, Reading
from reflexarc_node.commands import Command, End, Report, Resume, Role, Start, Stop
from reflexarc_node.conditioning.edges import ANALOG_STEP, EdgeDetector
from reflexarc_node.events import (
    Cause,
    Dark,
    Event,
    Flash,
    Gap,
    Halt,
    Hello,
    Loss,
    Phase,
    Refused,
    Resumed,
    SessionEnd,
    SessionStart,
    Status,
    Sync,
)
from reflexarc_node.inference.model import Model
from reflexarc_node.modes.base import Protocol
from reflexarc_node.modes.registry import MODES
from reflexarc_node.montage import Montage
from reflexarc_node.settings import Settings
from reflexarc_node.sources.base import Chunk
from reflexarc_node.supervisor.limits import EEG_STALL_S
from reflexarc_node.supervisor.supervisor import Supervisor

_STATUS_EVERY_S = 0.5


@dataclass(frozen=True)
class _Session:
    name: str
    protocol: Protocol


class Reflex:
    """`now_s` is a monotonic clock. `nonce` must differ from one run of the node to the next."""

    def __init__(
        self,
        settings: Settings,
        model: Model,
        montage: Montage,
        *,
        nonce: str,
        name_session: Callable[[], str],
    ) -> None:
        self._settings = settings
        self._mode = MODES[settings.mode]
        self._model = model
        self._montage = montage
        self._name_session = name_session
        self._supervisor = Supervisor(nonce=nonce)
        self._session: _Session | None = None
        self._analysis = self._new_analysis()
        least_step = ANALOG_STEP if montage.trigger == "analog" else 0.5
        self._edges = EdgeDetector(rate_hz=montage.rate_hz, least_step=least_step)
        self._samples = 0
        self._shown: tuple[object, ...] = ()
        self._shown_s = -math.inf
        self._lost_since_s: float | None = None

    @property
    def t(self) -> float:
        """The time of the latest sample."""
        return round(max(0, self._samples - 1) / self._montage.rate_hz, 6)

    def greeting(self, now_s: float) -> list[Event]:
        hello = Hello(
            t=self.t,
            software_version=__version__,
            mode=self._mode.name,
            channels=self._montage.channels,
            rate_hz=self._montage.rate_hz,
            thresholds=self._model.card.thresholds,
        )
        return [hello, self._status(now_s)]

    def on_samples(self, chunk: Chunk, now_s: float) -> list[Event]:
        events = self._account_for(chunk, now_s)
        readings = self._analysis.push(chunk.microvolts(self._montage), chunk.lost)
        scored = False
        for reading in readings:
            events += self._on_reading(reading, now_s)
            scored = reading.hop.scores is not None
        session = self._session
        if scored and session is not None:
            # After the last hop in hand, so that no lease rests on an older one.
            events += self._obey(self._supervisor.grant(session.protocol.stimulus, self.t, now_s))
            if session.protocol.finished:
                events += self._end_session("finished", now_s)
        return self._with_status(events, now_s) if events else events

    def on_command(self, command: Command, role: Role, now_s: float) -> list[Event]:
        events = self._review(now_s)
        match command:
            case _ if role not in command.roles:
                events += self._refuse(command, f"The {role} may not send this.")
            case Stop():
                events += self._halt(Cause.STOP, f"Stopped by the {role}.", now_s)
                # Every ticket is now void, so clients need a new state even if it looks the same.
                self._shown = ()
            case Start():
                events += self._start(command, now_s)
            case Resume():
                events += self._resume(command, now_s)
            case Report():
                events += self._hear(command, now_s)
            case End() if self._session is not None:
                events += self._end_session("operator", now_s)
            case _:
                events += self._refuse(command, "There is no session.")
        return self._with_status(events, now_s)

    def on_faults(self, origin: str, faults: Mapping[Cause, str], now_s: float) -> list[Event]:
        """All that is wrong now with one part outside the core, such as the recorder."""
        self._supervisor.list_faults(origin, faults)
        return self.on_tick(now_s)

    def on_source_lost(self, reason: str, now_s: float) -> list[Event]:
        """The fault stands until samples come again."""
        if self._lost_since_s is None:
            self._lost_since_s = self._supervisor.freshness.arrived_s
        self._supervisor.freshness.restart()
        return self.on_faults("source", {Cause.SOURCE_LOST: reason}, now_s)

    def on_output_lost(self, reason: str, now_s: float) -> list[Event]:
        self._supervisor.leases.lose_output(reason)
        return self.on_tick(now_s)

    def on_tick(self, now_s: float) -> list[Event]:
        """Call it often: silence is only noticed here."""
        return self._with_status(self._review(now_s), now_s)

    def shut_down(self, cause: Cause, detail: str, now_s: float) -> list[Event]:
        events = self._halt(cause, detail, now_s)
        return events + self._end_session("shutdown", now_s)

    def _account_for(self, chunk: Chunk, now_s: float) -> list[Event]:
        events: list[Event] = []
        rate_hz = self._montage.rate_hz
        if self._lost_since_s is not None:
            if math.isfinite(missing_s := now_s - self._lost_since_s):
                events.append(Gap(t=self.t, missing_s=round(missing_s, 3)))
            self._lost_since_s = None
            self._supervisor.list_faults("source", {})
        if lost := np.count_nonzero(chunk.lost):
            first = self._samples + int(chunk.lost.argmax())
            events.append(Loss(t=round(first / rate_hz, 6), samples=int(lost)))
        if chunk.trigger is not None:
            rises = self._edges.rises(chunk.trigger.tolist())
            events += [Sync(t=round((self._samples + n) / rate_hz, 6)) for n in rises]
        self._samples += len(chunk.lost)
        self._supervisor.freshness.arrive(len(chunk.lost) / rate_hz, now_s)
        return events

    def _on_reading(self, reading: Reading, now_s: float) -> list[Event]:
        t = reading.hop.t
        self._supervisor.list_faults("hop", {**reading.faults, **self._analysis.decoder.alarms})
        events = self._obey(self._supervisor.review(t, now_s)) + reading.findings
        if self._session is not None:
            if not reading.faults:
                events += self._session.protocol.observe(reading.findings)
            if self._supervisor.phase is Phase.RUNNING:
                events += self._session.protocol.advance(t)
        return events + reading.measures

    def _obey(self, events: list[Event]) -> list[Event]:
        """Tell the protocol if the supervisor has halted."""
        halts = [event for event in events if isinstance(event, Halt)]
        if halts and self._session is not None:
            return events + self._session.protocol.interrupt(halts[0].t)
        return events

    def _review(self, now_s: float) -> list[Event]:
        return self._obey(self._supervisor.review(self.t, now_s))

    def _halt(self, cause: Cause, detail: str, now_s: float) -> list[Event]:
        return self._obey(self._supervisor.halt(cause, detail, self.t, now_s))

    def _start(self, command: Start, now_s: float) -> list[Event]:
        if reason := self._supervisor.run(command.ticket, now_s, from_phase=Phase.IDLE):
            return self._refuse(command, reason)
        protocol = self._mode.protocol(getattr(self._settings, self._mode.name))
        self._session = _Session(self._name_session(), protocol)
        # Afresh from the recording's first sample, so that its replay gives the same scores.
        self._analysis, self._samples = self._new_analysis(), 0
        return [SessionStart(t=0.0, session=self._session.name, patient=command.patient)]

    def _resume(self, command: Resume, now_s: float) -> list[Event]:
        reason = self._supervisor.run(command.ticket, now_s, from_phase=Phase.HALTED)
        if reason or self._session is None:
            return self._refuse(command, reason or "There is no session.")
        resumed = Resumed(t=self.t, artefact=command.artefact)
        return [resumed, *self._session.protocol.resume(self.t, artefact=command.artefact)]

    def _hear(self, report: Report, now_s: float) -> list[Event]:
        self._supervisor.leases.hear(report, now_s)
        since_sample_s = min(now_s - self._supervisor.freshness.arrived_s, EEG_STALL_S)

        def signal_time(clock_ms: float) -> float:
            return round(self.t + since_sample_s - (report.clock_ms - clock_ms) / 1000, 4)

        stimulus_id = report.stimulus_id
        seen: list[Event] = [
            Flash(t=signal_time(ms), stimulus_id=stimulus_id) for ms in report.flashes_ms
        ]
        if report.dark_ms is not None:
            seen.append(Dark(t=signal_time(report.dark_ms), stimulus_id=stimulus_id))
        return self._review(now_s) + seen

    def _end_session(
        self, reason: Literal["finished", "operator", "shutdown"], now_s: float
    ) -> list[Event]:
        if self._session is None:
            return []
        events = self._obey(self._supervisor.finish(self.t, now_s))
        session, self._session = self._session, None
        events += session.protocol.conclude(self.t)
        return [*events, SessionEnd(t=self.t, session=session.name, reason=reason)]

    def _refuse(self, command: Command, reason: str) -> list[Event]:
        return [Refused(t=self.t, command=command.name, reason=reason)]

    def _new_analysis(self) -> Analysis:
        return Analysis(self._model, self._mode, self._montage, mains_hz=self._settings.mains_hz)

    def _with_status(self, events: list[Event], now_s: float) -> list[Event]:
        supervisor = self._supervisor
        shown = (supervisor.phase, self._step(), *supervisor.faults.items())
        if shown == self._shown and now_s - self._shown_s < _STATUS_EVERY_S:
            return events
        self._shown, self._shown_s = shown, now_s
        return [*events, self._status(now_s)]

    def _step(self) -> str:
        return self._session.protocol.step if self._session else ""

    def _status(self, now_s: float) -> Status:
        supervisor = self._supervisor
        return Status(
            t=self.t,
            phase=supervisor.phase,
            step=self._step(),
            session=self._session.name if self._session else None,
            halt=supervisor.halt_cause,
            faults=supervisor.faults,
            ticket=supervisor.ticket(now_s),
        )
