"""Electrode names in the 10-10 system, however a vendor or a person spelt them."""

import re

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


def electrode(name: str) -> str | None:
    """The standard spelling of `name` (`fp1`, `Fc3.`, `T3`), or None if it is not an electrode."""
    return _SPELLING.get(re.sub(r"^[\s.]+|[\s.]+$", "", name).upper())


def spell(name: str) -> str:
    """The standard spelling where there is one, otherwise `name` without padding."""
    return electrode(name) or name.strip()
