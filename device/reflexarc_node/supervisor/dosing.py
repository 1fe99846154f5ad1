"""Holds current to the prescription, and the prescription to what the patient has felt."""

import math

from reflexarc_node.fes import Allowance, Checklist, Current, Dose, Prescription
from reflexarc_node.supervisor.limits import RISE_MA


class Dosing:
    def __init__(self) -> None:
        self._rested_s = -math.inf
        self._running: Prescription | None = None
        self.reset(Prescription(), None)

    def reset(self, kept: Prescription, checklist: Checklist | None) -> None:
        """For a new patient or session. The rest after the last train still has to pass."""
        self.prescription = kept
        self._felt = [kept]
        self._ended: Prescription | None = None
        self._trains = 0
        self.objection = checklist.objection if checklist else Allowance().objection

    def allowance(self, now_s: float) -> Allowance:
        return Allowance(
            prescription=self.prescription,
            objection=self.objection,
            trains_left=max(0, self.prescription.trains - self._trains),
            rested=self._running is None and now_s >= self._rested_s,
        )

    def refusal(self, wanted: Prescription, *, keep: bool) -> str | None:
        """Why it may not be prescribed, if so."""
        if not any(wanted.current_ma):
            return None
        if self.objection:
            return self.objection
        if keep and not any(felt.covers(wanted.train(0)) for felt in self._felt):
            return "Only what the patient has felt can be kept. Give one whole train of it first."
        if not all(any(_is_near(wanted, felt, n) for felt in self._felt) for n in (0, 1)):
            return f"That is a step of over {RISE_MA} mA, or the like, from what has been given."
        return None

    def begin(self, train: Current, now_s: float) -> str | None:
        """Counts the train, or returns why it may not begin."""
        allowance = self.allowance(now_s)
        if allowance.objection or not self.prescription.covers(train):
            return allowance.objection or "The current is beyond the prescription."
        if not (allowance.rested and allowance.trains_left):
            return "The prescription allows no train now."
        self._trains += 1
        self._running = self.prescription
        return None

    def end(self, now_s: float, *, whole: bool) -> None:
        given, self._running = self._running, None
        if given is not None:
            self._rested_s = now_s + given.rest_s
            self._ended = given if whole else None

    def confirm(self, dose: Dose) -> None:
        """A train has been felt if it ran its course, and the stimulator says that it peaked."""
        ended, self._ended = self._ended, None
        if ended is not None and dose.peak_ma == ended.current_ma:
            self._felt.append(ended)


def _is_near(wanted: Prescription, felt: Prescription, channel: int) -> bool:
    """In the charge of one pulse and of one second, so that width and rate cannot leap either."""
    over_nc = (wanted.current_ma[channel] - RISE_MA) * wanted.width_us
    felt_nc = felt.current_ma[channel] * felt.width_us
    return over_nc <= felt_nc and over_nc * wanted.hz <= felt_nc * felt.hz
