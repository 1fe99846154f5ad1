"""Events of the photosensitivity test."""

from typing import Literal

from reflexarc_node.events import Annotation, Event

Direction = Literal["ascending", "descending"]
Outcome = Literal["ppr", "no_ppr", "inconclusive"]


class Discharge(Event, frozen=True, kw_only=True, tag="ppr"):
    """Once for each discharge, at the hop that halts."""

    score: float


class DischargeEnd(Event, frozen=True, kw_only=True, tag="ppr_end"):
    detected_s: float
    duration_s: float
    """From detection to the last high score."""

    def annotation(self) -> Annotation:
        return Annotation(self.detected_s, self.duration_s, "ppr")


class TrainStart(Event, frozen=True, kw_only=True, tag="train_start"):
    hz: float
    direction: Direction


class TrainEnd(Event, frozen=True, kw_only=True, tag="train_end"):
    hz: float
    direction: Direction
    duration_s: float
    complete: bool

    def annotation(self) -> Annotation:
        return Annotation(self.t - self.duration_s, self.duration_s, f"photic {self.hz:g} Hz")


class Verdict(Event, frozen=True, kw_only=True, tag="verdict"):
    """What a train showed. `artefact` is the operator taking back the `ppr` before it."""

    hz: float
    direction: Direction
    verdict: Literal["clean", "ppr", "artefact"]


class Result(Event, frozen=True, kw_only=True, tag="result"):
    outcome: Outcome
    lower_hz: float | None
    upper_hz: float | None
