import re
from pathlib import Path

import msgspec
import pytest

from reflexarc_node.errors import SettingsError
from reflexarc_node.settings import Settings, load_settings

ROOT = Path(__file__).resolve().parents[2]


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "node.toml").write_bytes(text.encode(encoding))
    return load_settings(tmp_path / "node.toml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[ppr]\ntrian_s = 5", "unknown key `ppr.trian_s`. Did you mean `train_s`? Allowed here:"),
        ("[sorce]", "unknown key `sorce`. Did you mean `source`?"),
        ("[ppr]\ntrain_s = 99", "`ppr.train_s` is 99, but must be a number from 1 to 30."),
        ("[ppr]\ntrain_s = nan", "`ppr.train_s` is nan"),
        ("[ppr]\ntrain_s = '5'", "`ppr.train_s` is '5', but must be a number from 1 to 30."),
        ("[ppr]\nfrequencies_hz = [5, 90]", "`ppr.frequencies_hz[1]` is 90, but must be a number"),
        ("[ppr]\nfrequencies_hz = []", "must be a list of at least 1 (at most 60), each a number"),
        ("[ppr]\nfrequencies_hz = [8, 4]", "`frequencies_hz` must rise, but 4 follows 8"),
        ("[ppr]\neyes = 'shut'", "`ppr.eyes` is 'shut', but must be one of 'closed', 'open',"),
        ("mains_hz = 55", "`mains_hz` is 55, but must be one of 50, 60."),
        ("[source]\ngain = 3", "`source.gain` is 3, but must be one of 1, 2, 4, 6, 8, 12, 24."),
        ("[source]\nchannels = ['O1', 'o1']", "O1 is named twice"),
        ("[source]\nchannels = ['-']", "must name 1 to 8"),
        (
            "[server]\nhost = 'all'",
            "`host` is 'all', but must be an address of this machine",
        ),
        ("[server]\nport = 70000", "must be a whole number from 0 to 65535"),
        ("ppr = 3", "`ppr` is 3, but must be a table"),
        ("format_version = 2", "`format_version` is 2"),
        ("mode = ppr", "not valid TOML: Invalid value (at line 1"),
    ],
)
def test_error_names_the_key_and_what_is_allowed(tmp_path, text, words):
    with pytest.raises(SettingsError, match=re.escape(words)):
        load(tmp_path, text + "\n")


def test_folders_are_relative_to_the_file(tmp_path):
    settings = load(tmp_path, "model = 'mine'")
    assert settings.model_folder == tmp_path / "mine"
    assert Path(settings.sessions) == tmp_path / "sessions"


def test_electrodes_get_their_standard_spelling(tmp_path):
    source = load(tmp_path, "[source]\nchannels = ['FP1', '-', 't3', 'ECG']").source
    assert (source.names, source.inputs) == (("Fp1", "T7", "ECG"), [0, 2, 3])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_file_saved_on_windows(tmp_path, encoding):
    assert load(tmp_path, "# µV\r\nmains_hz = 60\r\n", encoding).mains_hz == 60


def test_legacy_code_page_is_refused_with_the_line(tmp_path):
    with pytest.raises(SettingsError, match="line 2: the text is not UTF-8"):
        load(tmp_path, "\n# µV", "cp1252")


def test_example_file_holds_the_defaults_and_mentions_every_key():
    path = ROOT / "docs" / "node.toml"
    assert (
        msgspec.structs.replace(load_settings(path), sessions="sessions", state="state")
        == Settings()
    )
    for key, value in msgspec.to_builtins(Settings()).items():
        for name in value if isinstance(value, dict) else [key]:
            assert re.search(rf"^(# )?{name} = ", path.read_text(), re.MULTILINE), name
