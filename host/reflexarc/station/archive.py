"""The data folder. Each change is a rename, so a power cut leaves it done or undone."""

import re
import secrets
import shutil
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from reflexarc.recordings.shelves import (
    CODE_PREFIX,
    PATIENT_FILE,
    PATIENTS,
    RECORDINGS,
    STATION_FILE,
)
from reflexarc.station.stored import (
    TRAINING_FILE,
    Patient,
    StationError,
    StationInfo,
    Unit,
    now,
    read_stored,
)
from reflexarc_boot.durable import sync_folder
from reflexarc_node.charts import CODE_PATTERN
from reflexarc_node.private_files import write_stored

MODELS = "models"


def new_name(kind: str) -> str:
    return f"{kind}-{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(3)}"


def prepare(root: Path) -> None:
    try:
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not (root / STATION_FILE).exists():
            if any(root.iterdir()) and not (root / PATIENTS).is_dir():
                raise StationError(f"{root} holds other files. Give --data a new or empty folder.")
            root.chmod(0o700)
            write_stored(root / STATION_FILE, StationInfo())
    except OSError as error:
        raise StationError(f"Cannot keep the data in {root}: {error.strerror}.") from None


class Archive:
    def __init__(self, root: Path) -> None:
        prepare(root)
        self.root = root
        self.inbox, self.uploads = root / "inbox", root / "uploads"
        """Sessions on their way from a unit, and files on their way from the browser."""
        self._trash = root / "trash"
        self.units = read_stored(root / STATION_FILE, StationInfo).units
        unfinished = root.glob(f"{PATIENTS}/*/{MODELS}/*")
        for folder in (self._trash, self.uploads, *unfinished):
            if not (folder / TRAINING_FILE).exists():
                shutil.rmtree(folder, ignore_errors=True)

    def keep_units(self, units: dict[str, Unit]) -> None:
        write_stored(self.root / STATION_FILE, StationInfo(units=units))
        self.units = units

    def folder(self, code: str) -> Path:
        if not re.match(CODE_PATTERN, code):
            raise StationError("A code has up to 32 letters, digits, and . _ - with no spaces.")
        return self.root / PATIENTS / f"{CODE_PREFIX}{code}"

    def codes(self) -> list[str]:
        folders = (self.root / PATIENTS).glob(f"{CODE_PREFIX}*/")
        return [folder.name.removeprefix(CODE_PREFIX) for folder in folders]

    def has(self, code: str) -> bool:
        return self.folder(code).is_dir()

    def patient(self, code: str) -> Patient:
        if not self.has(code):
            raise StationError(f"There is no patient {code}.")
        if not (path := self.folder(code) / PATIENT_FILE).exists():
            return self.add(code)
        return read_stored(path, Patient)

    def add(self, code: str) -> Patient:
        patient = Patient(code=code, added_at=now())
        write_stored(self.folder(code) / PATIENT_FILE, patient)
        return patient

    def change(self, code: str, **changes: Any) -> None:
        changed = msgspec.structs.replace(self.patient(code), **changes)
        write_stored(self.folder(code) / PATIENT_FILE, changed)

    def entries(self, code: str) -> Iterator[Path]:
        for shelf in (RECORDINGS, MODELS):
            yield from (self.folder(code) / shelf).glob("[!.]*/")

    def shelve(self, folder: Path, code: str) -> Path:
        """Moves a recording's folder to this patient."""
        place = self.folder(code) / RECORDINGS / folder.name
        place.parent.mkdir(mode=0o700, exist_ok=True)
        folder.rename(place)
        sync_folder(place.parent)
        return place

    def destroy(self, folder: Path) -> None:
        self._trash.mkdir(mode=0o700, exist_ok=True)
        gone = folder.rename(self._trash / secrets.token_hex(8))
        sync_folder(folder.parent)
        shutil.rmtree(gone)
