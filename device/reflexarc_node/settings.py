"""The node's one settings file."""

import codecs
import tomllib
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from reflexarc_node.conditioning.design import MainsHz
from reflexarc_node.errors import SettingsError
from reflexarc_node.inference.model import shipped_model
from reflexarc_node.links.settings import (
    BluetoothSettings,
    InterlockSettings,
    LslSettings,
    ServerSettings,
)
from reflexarc_node.modes.ppr.settings import PhoticSettings
from reflexarc_node.records import Record, load_record
from reflexarc_node.sources.settings import SourceSettings

Folder = Annotated[str, Meta(min_length=1)]


class Settings(Record, frozen=True, kw_only=True):
    format_version: Literal[1] = 1
    mode: Literal["ppr"] = "ppr"
    model: Folder | None = None
    sessions: Folder = "sessions"
    mains_hz: MainsHz | None = None
    source: SourceSettings = SourceSettings()
    server: ServerSettings = ServerSettings()
    interlock: InterlockSettings = InterlockSettings()
    bluetooth: BluetoothSettings = BluetoothSettings()
    lsl: LslSettings = LslSettings()
    ppr: PhoticSettings = PhoticSettings()

    @property
    def model_folder(self) -> Path:
        return Path(self.model) if self.model else shipped_model(self.mode)


def load_settings(path: Path) -> Settings:
    """Folders in the file are relative to the file."""
    text = _read_text(path)
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path} is not valid TOML: {error}.") from None
    settings = load_record(table, Settings, where=str(path), error=SettingsError)

    def beside(folder: str) -> str:
        return str((path.parent / Path(folder).expanduser()).resolve())

    model = settings.model and beside(settings.model)
    return msgspec.structs.replace(settings, model=model, sessions=beside(settings.sessions))


def _read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise SettingsError(f"Cannot read the settings file {path}: {error.strerror}.") from None
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise SettingsError(
            f"{path}, line {line}: the text is not UTF-8. Save it as UTF-8."
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
