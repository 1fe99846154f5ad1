"""Channel labels as vendors write them."""

import re
from collections import Counter
from collections.abc import Sequence

from reflexarc_node.electrodes import electrode

_REFERENCE_WORDS = re.compile(
    r"ref\d?|le|re|av|avg?r?|ar|car|g2|gnd|a1\+?a2|a12|m1\+?m2|org|", re.I
)
_EARS = {"A1", "A2", "M1", "M2"}


def standard_labels(labels: Sequence[str]) -> tuple[tuple[str, ...], str | None]:
    """The labels in 10-10 spelling where recognised, and the reference electrode if they name it.

    `EEG O1-Pz` becomes O1 only if the file's other derivations are against Pz too. In a bipolar
    montage it stays `O1-Pz`, which no model takes for an electrode.
    """
    pairs = [_derivation(label) for label in labels]
    seconds = Counter(second for first, second in pairs if first and second)
    shared = next(iter(seconds)) if len(seconds) == 1 and seconds.total() > 1 else None
    names = []
    for label, (first, second) in zip(labels, pairs, strict=True):
        referential = second is None or second == shared or second in _EARS
        names.append(label.strip() if not first else first if referential else f"{first}-{second}")
    return tuple(names), shared


def _derivation(label: str) -> tuple[str | None, str | None]:
    """The electrode, and the one that it is measured against where that is an electrode too."""
    first, _, second = re.sub(r"^EEG[\s:_-]*", "", label.strip(), flags=re.I).partition("-")
    if _REFERENCE_WORDS.fullmatch(second.strip(" .")):
        return electrode(first), None
    against = electrode(second)
    return (electrode(first), against) if against else (None, None)
