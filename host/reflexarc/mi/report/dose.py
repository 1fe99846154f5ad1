"""The current that a session gave."""

from reflexarc.recordings.session import Session
from reflexarc_node.events import Charted, Dark
from reflexarc_node.fes import Dose, Prescription
from reflexarc_node.modes.mi.events import TrainBegun
from reflexarc_node.records import Record


class Delivery(Record, frozen=True, kw_only=True):
    start_s: float
    prescription: Prescription
    dose: Dose | None
    """None if the stimulator's account never came. Up to the whole train may have been given."""


def list_deliveries(session: Session) -> list[Delivery]:
    prescription, deliveries = Prescription(), []
    for event in session.events:
        if isinstance(event, Charted):
            prescription = event.prescription
        elif isinstance(event, TrainBegun):
            deliveries.append(Delivery(start_s=event.t, prescription=prescription, dose=None))
        elif isinstance(event, Dark) and event.dose is not None and deliveries:
            last = deliveries.pop()
            deliveries.append(
                Delivery(start_s=last.start_s, prescription=last.prescription, dose=event.dose)
            )
    return deliveries
