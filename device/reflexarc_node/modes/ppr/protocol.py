"""Intermittent photic stimulation as a state machine on signal time."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Literal

from reflexarc_node.events import Cue, Event, Flicker
from reflexarc_node.modes.ppr.events import Discharge, TrainEnd, TrainStart, Verdict
from reflexarc_node.modes.ppr.search import Search
from reflexarc_node.modes.ppr.settings import PhoticSettings

RESPONSE_S = 1.0
"""A discharge detected this soon after a train still counts as its response."""
EYES_OPEN, EYES_CLOSED = "eyes open", "eyes closed"


class _State(Enum):
    BASELINE = auto()
    TRAIN = auto()
    PAUSE = auto()
    FINISHED = auto()


class PhoticProtocol:
    def __init__(self, settings: PhoticSettings) -> None:
        self._settings = settings
        self._search = Search(settings.frequencies_hz)
        self._state = _State.BASELINE
        self._since_s = 0.0
        self._baseline_done_s = 0.0
        self._train: TrainStart | None = None
        self._undecided: TrainEnd | None = None
        self._response: Verdict | None = None
        self._eyes = ""

    @property
    def step(self) -> str:
        if self._train is not None:
            return f"{self._train.hz:g} Hz, {self._train.direction}"
        return self._state.name.lower()

    @property
    def stimulus(self) -> Flicker | None:
        return Flicker(self._train.hz) if self._train else None

    @property
    def finished(self) -> bool:
        return self._state is _State.FINISHED

    def advance(self, t: float) -> list[Event]:
        settings, elapsed_s = self._settings, t - self._since_s
        events: list[Event] = []
        if self._state is _State.BASELINE:
            if self._baseline_done_s + elapsed_s >= settings.baseline_s:
                events += self._next_train(t)
        elif self._state is _State.TRAIN:
            if elapsed_s >= settings.train_s - 1e-6:
                events += self._end_train(t, complete=True)
        elif self._state is _State.PAUSE:
            if self._undecided is not None and elapsed_s > RESPONSE_S:
                events.append(self._decide(self._undecided, "clean", t))
            if elapsed_s >= settings.pause_s - 1e-6:
                events += self._next_train(t)
        return events + self._cue_eyes(t)

    def observe(self, findings: Sequence[Event]) -> list[Event]:
        """The halt comes first, so a train that provoked a discharge has always ended by now."""
        train = self._undecided
        for finding in findings:
            if isinstance(finding, Discharge) and train and finding.t - train.t <= RESPONSE_S:
                self._response = self._decide(train, "ppr", finding.t)
                return [self._response]
        return []

    def interrupt(self, t: float) -> list[Event]:
        if self._state is _State.BASELINE:
            self._baseline_done_s += t - self._since_s
        return self._end_train(t, complete=False)

    def resume(self, t: float, *, artefact: bool) -> list[Event]:
        """A train that has no verdict is given again, after a whole pause."""
        response, self._response = self._response, None
        events: list[Event] = []
        if artefact and response is not None:
            events.append(self._decide(response, "artefact", t))
        self._undecided, self._since_s = None, t
        if self._state is _State.BASELINE:
            # However little of the baseline is left, light never follows a resume at once.
            latest_s = self._settings.baseline_s - self._settings.pause_s
            self._baseline_done_s = min(self._baseline_done_s, latest_s)
        return events

    def conclude(self, t: float) -> list[Event]:
        return [*self._end_train(t, complete=False), self._search.result(t)]

    def _next_train(self, t: float) -> list[Event]:
        self._since_s = t
        if (due := self._search.next_train()) is None:
            self._state = _State.FINISHED
            return []
        self._state, self._train = _State.TRAIN, TrainStart(t=t, hz=due[0], direction=due[1])
        return [self._train]

    def _end_train(self, t: float, *, complete: bool) -> list[Event]:
        train, self._train = self._train, None
        if train is None:
            return []
        self._state, self._since_s = _State.PAUSE, t
        self._undecided = TrainEnd(
            t=t,
            hz=train.hz,
            direction=train.direction,
            duration_s=round(t - train.t, 6),
            complete=complete,
        )
        return [self._undecided]

    def _decide(
        self, train: TrainEnd | Verdict, word: Literal["clean", "ppr", "artefact"], t: float
    ) -> Verdict:
        verdict = Verdict(t=t, hz=train.hz, direction=train.direction, verdict=word)
        self._search.take(verdict)
        self._undecided = None
        return verdict

    def _cue_eyes(self, t: float) -> list[Event]:
        wanted = EYES_CLOSED if self._eyes_closed(t - self._since_s) else EYES_OPEN
        changed, self._eyes = wanted != self._eyes, wanted
        return [Cue(t=t, text=wanted)] if changed else []

    def _eyes_closed(self, elapsed_s: float) -> bool:
        settings = self._settings
        if settings.eyes != "open_then_closed":
            return settings.eyes == "closed"
        if self._state is _State.BASELINE:
            # The middle third, so that the eyes are open again well before the first train.
            return 1 <= 3 * (self._baseline_done_s + elapsed_s) / settings.baseline_s < 2
        return self._state is _State.TRAIN and elapsed_s >= settings.close_eyes_after_s
