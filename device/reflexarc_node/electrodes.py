"""Electrode names in the 10-10 system, however a vendor or a person spelt them."""

import re
from collections import Counter
from collections.abc import Sequence

_ROWS = {
    "N": "z",
    "Fp": "z 1 2",
    "AF": "z 1 2 3 4 5 6 7 8 9 10",
    "F": "z 1 2 3 4 5 6 7 8 9 10",
    "FT": "7 8 9 10",
    "FC": "z 1 2 3 4 5 6",
    "T": "7 8 9 10",
    "C": "z 1 2 3 4 5 6",
    "TP": "7 8 9 10",
    "CP": "z 1 2 3 4 5 6",
    "P": "z 1 2 3 4 5 6 7 8 9 10",
    "PO": "z 1 2 3 4 5 6 7 8 9 10",
    "O": "z 1 2 9 10",
    "I": "z 1 2",
    "A": "1 2",
    "M": "1 2",
}
_SPELLING = {
    (row + place).upper(): row + place for row, places in _ROWS.items() for place in places.split()
} | {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_REFERENCE_WORDS = re.compile(
    r"ref\d?|le|re|av|avg?r?|ar|car|g2|gnd|a1\+?a2|a12|m1\+?m2|org|", re.I
)
_EARS = {"A1", "A2", "M1", "M2"}


def electrode(name: str) -> str | None:
    """The standard spelling of `name` (`fp1`, `Fc3.`, `T3`), or None if it is not an electrode."""
    return _SPELLING.get(re.sub(r"^[\s.]+|[\s.]+$", "", name).upper())


def spell(name: str) -> str:
    """The standard spelling where there is one, otherwise `name` without padding."""
    return electrode(name) or name.strip()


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
