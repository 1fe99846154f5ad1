"""What the operator can tell the photosensitivity test."""

from reflexarc_node.commands import Instruction
from reflexarc_node.events import Cause
from reflexarc_node.modes.ppr.events import Action, Word


class Steer(Instruction, frozen=True, kw_only=True, tag="steer"):
    """The commands of Moncada et al. 2023, Table 1, other than start, pause and exit."""

    action: Action


class Mark(Instruction, frozen=True, kw_only=True, tag="mark"):
    """There was a discharge just now, whatever the detector says."""

    halts = (Cause.MARKED, "The operator marked a discharge.")


class Judge(Instruction, frozen=True, kw_only=True, tag="judge"):
    """The operator's word on the discharge of the present halt. A later word replaces it."""

    word: Word
