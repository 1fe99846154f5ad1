import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reflexarc_node.commands import Command, Resume, Stop, parse_command
from reflexarc_node.errors import MessageError

values = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)
keys = st.sampled_from(["ticket", "patient", "artefact", "clock_ms", "flashes_ms"]) | st.text()


def test_command_is_typed():
    assert parse_command('{"type": "resume", "ticket": "a"}') == Resume(ticket="a")


@given(extra=st.dictionaries(st.text(), st.text() | st.integers(), max_size=3))
def test_nothing_else_in_a_stop_can_spoil_it(extra):
    assert parse_command(json.dumps(extra | {"type": "stop"})) == Stop()


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("start", "not JSON"),
        ('{"type": "flash"}', "one of start, stop, resume, end, report"),
        ('{"type": "start"}', "`ticket` is missing"),
        ('{"type": "resume", "ticket": "a", "artifact": true}', "Did you mean `artefact`"),
        ('{"type": "start", "ticket": "a", "patient": "../x y"}', "`patient` is '../x y'"),
    ],
)
def test_bad_command_is_explained(message, words):
    with pytest.raises(MessageError, match=words):
        parse_command(message)


@given(
    kind=st.sampled_from(["start", "resume", "report"]) | values,
    fields=st.dictionaries(keys, values, max_size=3),
    junk=st.binary(),
)
def test_any_message_is_a_command_or_a_message_error(kind, fields, junk):
    for message in (json.dumps(fields | {"type": kind}), junk):
        with contextlib.suppress(MessageError):
            assert isinstance(parse_command(message), Command)
