"""What clients may send to the node."""

from enum import StrEnum
from typing import Annotated, ClassVar

import msgspec
from msgspec import Meta

from reflexarc_node.errors import MessageError
from reflexarc_node.records import load_record


class Role(StrEnum):
    OPERATOR = "operator"
    OUTPUT = "output"
    """Delivers the stimulus: a lamp or a headset."""
    OBSERVER = "observer"


class Command(
    msgspec.Struct, frozen=True, kw_only=True, tag_field="type", forbid_unknown_fields=True
):
    roles: ClassVar[tuple[Role, ...]] = (Role.OPERATOR,)

    @property
    def name(self) -> str:
        return str(self.__struct_config__.tag)


class Start(Command, frozen=True, kw_only=True, tag="start"):
    """Begin a session."""

    ticket: str
    patient: Annotated[str, Meta(pattern=r"^[A-Za-z0-9_.-]{0,32}\Z")] = ""
    """A code, never a name."""


class Stop(Command, frozen=True, kw_only=True, tag="stop", forbid_unknown_fields=False):
    """Halt. Anyone may send it, and nothing else in the message can make it fail."""

    roles = tuple(Role)


class Resume(Command, frozen=True, kw_only=True, tag="resume"):
    ticket: str
    artefact: bool = False
    """The detection that halted was false: withdraw its verdict and repeat the step."""


class End(Command, frozen=True, kw_only=True, tag="end"):
    """Close the session, finished or not."""


Milliseconds = Annotated[float, Meta(ge=0, le=1e15)]


class Report(Command, frozen=True, kw_only=True, tag="report"):
    """An output's state. All times are on the output's own clock."""

    roles = (Role.OUTPUT,)
    clock_ms: Milliseconds
    stimulus_id: Annotated[int, Meta(ge=0)] = 0
    """The latest that it began; 0 before the first."""
    active: bool = False
    """Whether that stimulus is still being delivered."""
    flashes_ms: Annotated[tuple[Milliseconds, ...], Meta(max_length=64)] = ()
    """Since the last report."""
    dark_ms: Milliseconds | None = None
    """When the stimulus ended, if that was since the last report."""


_COMMANDS = {str(kind.__struct_config__.tag): kind for kind in (Start, Stop, Resume, End, Report)}


def parse_command(message: str | bytes) -> Command:
    try:
        data = msgspec.json.decode(message)
    except (ValueError, RecursionError) as error:
        raise MessageError(f"The message is not JSON ({error}).") from None
    name = data.get("type") if isinstance(data, dict) else None
    if not isinstance(name, str) or name not in _COMMANDS:
        raise MessageError(f"A command is an object whose `type` is one of {', '.join(_COMMANDS)}.")
    return load_record(data, _COMMANDS[name], where=f"Command `{name}`", error=MessageError)
