"""Decides what each train showed, from the detector's word and the operator's."""

from collections.abc import Sequence

import msgspec

from reflexarc_node.errors import MessageError
from reflexarc_node.events import Event
from reflexarc_node.modes.ppr.events import (
    Direction,
    Finder,
    Judged,
    Said,
    TrainEnd,
    Untested,
    Verdict,
    Word,
)
from reflexarc_node.modes.ppr.search import Search

RESPONSE_S = 1.0
"""A discharge detected this soon after a train still counts as its response."""
REACTION_S = 3.0
"""The same for a discharge that a person has to see first."""


class Question(msgspec.Struct, kw_only=True):
    """A discharge on which the operator may give a word, until the test goes on."""

    found_s: float
    by: Finder
    response: Verdict | None = None
    word: Word | None = None


class Verdicts:
    def __init__(self, frequencies_hz: Sequence[float]) -> None:
        self.search = Search(frequencies_hz)
        self.undecided: TrainEnd | None = None
        self.question: Question | None = None
        self._latest: TrainEnd | None = None

    @property
    def presumed_clean_hz(self) -> list[float]:
        train = self.undecided
        return [train.asked_hz or train.hz] if train and train.complete else []

    def end_train(self, train: TrainEnd) -> None:
        self.undecided = self._latest = train

    def close(self, t: float, *, delivered: bool) -> list[Event]:
        """No response came in time."""
        train, self.undecided = self.undecided, None
        if train is None or not train.complete:
            return []
        return [self._decide(train, t, verdict="clean" if delivered else "undelivered")]

    def forget_train(self) -> None:
        """The undecided train can still have a response, but no longer be called clean."""
        if self.undecided is not None:
            self.undecided = msgspec.structs.replace(self.undecided, complete=False)

    def pass_over(self, hz: float, direction: Direction, reason: Untested, t: float) -> Verdict:
        verdict = Verdict(t=t, hz=hz, direction=direction, verdict="untested", reason=reason)
        self.search.take(verdict)
        return verdict

    def detect(self, t: float) -> list[Event]:
        """The halt comes first, so a train that provoked a discharge has always ended by now."""
        train = self.undecided
        return self._find(t, "detector", train if train and t - train.t <= RESPONSE_S else None)

    def mark(self, t: float, *, halted_s: float) -> list[Event]:
        """The operator may well stop first, and mark the discharge at leisure."""
        train = self._latest
        return self._find(
            t, "operator", train if train and halted_s - train.t <= REACTION_S else None
        )

    def judge(self, word: Word, t: float) -> list[Event]:
        question = self.question
        if question is None:
            raise MessageError("There is no discharge to judge.")
        changed = (word == "artefact") != (question.word == "artefact")
        question.word = word
        events: list[Event] = [Judged(t=t, found_s=question.found_s, word=word)]
        if changed and question.response is not None:
            verdict: Said = "artefact" if word == "artefact" else "ppr"
            events.append(self._decide(question.response, t, verdict=verdict, by=question.by))
        return events

    def go_on(self) -> None:
        self.undecided = self._latest = self.question = None

    def _find(self, t: float, by: Finder, train: TrainEnd | None) -> list[Event]:
        standing = self.question
        if standing and standing.word != "artefact" and (standing.response or train is None):
            return []
        if standing and by == "detector" and train is None:
            return []
        response = self._decide(train, t, verdict="ppr", by=by) if train else None
        self.question = Question(found_s=t, by=by, response=response)
        if response is None:
            return []
        self.undecided = None
        return [response]

    def _decide(
        self, train: TrainEnd | Verdict, t: float, *, verdict: Said, by: Finder = "detector"
    ) -> Verdict:
        decided = Verdict(
            t=t,
            hz=train.hz,
            direction=train.direction,
            verdict=verdict,
            asked_hz=train.asked_hz,
            by=by,
        )
        self.search.take(decided)
        return decided
