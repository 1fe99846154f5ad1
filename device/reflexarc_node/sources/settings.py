"""The `[source]` table."""

from typing import Literal

import msgspec

from reflexarc_node.electrodes import spell
from reflexarc_node.records import Record

UNUSED = "-"
_INPUTS = {"cyton": 8, "cyton_daisy": 16}


class SourceSettings(Record, frozen=True, kw_only=True):
    board: Literal["cyton", "cyton_daisy"] = "cyton"
    port: str = "auto"
    channels: tuple[str, ...] = ("Fp1", "Fp2", "F3", "Fz", "F4", "Cz", "O1", "O2")
    """The electrode on each input, in order."""
    gain: Literal[1, 2, 4, 6, 8, 12, 24] = 24
    reference: str | None = None

    def __post_init__(self) -> None:
        msgspec.structs.force_setattr(self, "channels", tuple(map(spell, self.channels)))
        msgspec.structs.force_setattr(self, "reference", self.reference and spell(self.reference))
        names, inputs = self.names, _INPUTS[self.board]
        if not names or len(self.channels) > inputs:
            raise ValueError(
                f"`channels` has {len(self.channels)} entries, but must name 1 to {inputs} "
                f"electrodes for board '{self.board}'."
            )
        for name in names:
            if not (0 < len(name) <= 16 and name.isascii() and name.isprintable()):
                raise ValueError(f"`channels` has {name!r}; a name is 1 to 16 ASCII characters.")
            if names.count(name) > 1 or name == self.reference:
                raise ValueError(f"{name} is named twice in `channels` and `reference`.")

    @property
    def inputs(self) -> list[int]:
        """Those in use, counted from 0."""
        return [n for n, name in enumerate(self.channels) if name != UNUSED]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.channels[n] for n in self.inputs)
