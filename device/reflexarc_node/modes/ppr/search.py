"""The search for the two cut frequencies, with as few provoking trains as possible."""

from collections.abc import Sequence

from reflexarc_node.modes.ppr.events import Direction, Outcome, Result, Verdict


class Search:
    """Ascend to the first response; then descend from the top, staying above that frequency."""

    def __init__(self, frequencies_hz: Sequence[float]) -> None:
        self._frequencies_hz = frequencies_hz
        self._responded: dict[float, bool] = {}

    def take(self, verdict: Verdict) -> None:
        if verdict.verdict == "artefact":
            self._responded.pop(verdict.hz, None)
        else:
            self._responded[verdict.hz] = verdict.verdict == "ppr"

    def next_train(self) -> tuple[float, Direction] | None:
        lower_hz = self._first_not_clean(self._frequencies_hz)
        if lower_hz is None:
            return None
        if lower_hz not in self._responded:
            return lower_hz, "ascending"
        upper_hz = self._first_not_clean(self._frequencies_hz[::-1])
        return None if upper_hz is None or upper_hz in self._responded else (upper_hz, "descending")

    def result(self, t: float) -> Result:
        responses_hz = [hz for hz, responded in self._responded.items() if responded]
        lower_hz = min(responses_hz, default=None)
        if self.next_train() is not None:
            return Result(t=t, outcome="inconclusive", lower_hz=lower_hz, upper_hz=None)
        upper_hz = max(responses_hz, default=None)
        outcome: Outcome = "ppr" if responses_hz else "no_ppr"
        return Result(t=t, outcome=outcome, lower_hz=lower_hz, upper_hz=upper_hz)

    def _first_not_clean(self, frequencies_hz: Sequence[float]) -> float | None:
        return next((hz for hz in frequencies_hz if self._responded.get(hz, True)), None)
