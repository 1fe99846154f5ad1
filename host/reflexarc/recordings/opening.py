"""Opens whatever a user names as a recording."""

from pathlib import Path

from reflexarc.recordings.edf import read_edf
from reflexarc.recordings.recording import Recording
from reflexarc_node.conditioning.design import MainsHz
from reflexarc_node.recorder.folder import EEG_FILE, INFO_FILE, read_session_info


def open_recording(path: Path, *, reference: str | None = None) -> Recording:
    """An EDF or BDF file, or a session folder. `reference` names the reference electrode."""
    if path.is_dir():
        reference = reference or read_session_info(path).source.reference
        path = path / EEG_FILE
    return read_edf(path, reference=reference)


def recorded_mains_hz(path: Path) -> MainsHz | None:
    """The notch that the node used, if `path` is a session folder or the EEG in one."""
    folder = path.parent if path.name == EEG_FILE else path
    if not (folder / INFO_FILE).is_file():
        return None
    mains_hz = read_session_info(folder).settings.get("mains_hz")
    return 50 if mains_hz == 50 else 60 if mains_hz == 60 else None
