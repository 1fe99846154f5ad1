"""When the wearer's eyes should be closed."""

from reflexarc_node.modes.ppr.progress import Stage
from reflexarc_node.modes.ppr.settings import PhoticSettings

EYES_OPEN, EYES_CLOSED = "eyes open", "eyes closed"


def eyes_cue(settings: PhoticSettings, stage: Stage, elapsed_s: float) -> str:
    if settings.eyes != "open_then_closed":
        closed = settings.eyes == "closed"
    elif stage == "baseline":
        # The middle third, so that the eyes are open again well before the first train.
        closed = 1 <= 3 * elapsed_s / settings.baseline_s < 2
    else:
        closed = stage == "train" and elapsed_s >= settings.close_eyes_after_s
    return EYES_CLOSED if closed else EYES_OPEN
