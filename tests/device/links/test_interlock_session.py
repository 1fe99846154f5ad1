import pytest

from reflexarc_interlock import frames
from reflexarc_node.errors import InterlockError
from reflexarc_node.events import Cause
from reflexarc_node.links.interlock_session import InterlockSession


def status(sequence, *, epoch=9, stimulus_id=0, ending=0, presses=0):
    return frames.encode("S", [sequence, epoch, 500, stimulus_id, 0, ending, 490, 0, presses])


def greeted():
    session = InterlockSession(5)
    session.feed(frames.encode("V", [1, 5, 1, 9, 0, 1, 0]))
    return session


def test_what_an_earlier_node_left_in_the_port_is_ignored():
    session = InterlockSession(5)
    assert session.feed(frames.encode("V", [1, 4, 1, 9, 0, 1, 0]) + status(2)) == []
    assert session.version is None


def test_repeated_or_foreign_status_is_no_sign_of_life():
    assert len(greeted().feed(status(2) + status(2) + status(3, epoch=8))) == 1


def test_other_protocol_is_refused():
    with pytest.raises(InterlockError, match="speaks protocol 2"):
        InterlockSession(5).feed(frames.encode("V", [1, 5, 2]))


def test_press_between_two_statuses_is_not_missed():
    updates = greeted().feed(status(2, presses=3) + status(3, presses=4) + status(4, presses=4))
    assert [list(update.faults) for update in updates] == [[], [Cause.STOP_BUTTON], []]


def test_ending_is_told_once():
    ended = {"stimulus_id": 1, "ending": frames.TOO_LONG}
    first, second = greeted().feed(status(2, **ended) + status(3, **ended))
    assert (list(first.faults), first.report.dark_ms) == ([Cause.STIMULUS_LIMIT], 490)
    assert (second.faults, second.report.dark_ms) == ({}, None)
