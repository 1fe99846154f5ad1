"""Loads a model folder, and refuses one that cannot be trusted."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnxruntime

from reflexarc_node.arrays import Floats, Singles
from reflexarc_node.conditioning.conditioner import condition
from reflexarc_node.conditioning.design import Conditioning
from reflexarc_node.errors import ModelError
from reflexarc_node.inference.card import FORMAT_VERSION, Card
from reflexarc_node.records import load_stored

CARD_FILE = "model.json"
GRAPH_FILE = "model.onnx"


class Graph:
    """An ONNX graph from one window, (1, channel, sample) in µV, to one row of scores."""

    def __init__(self, content: bytes) -> None:
        options = onnxruntime.SessionOptions()
        # The graph is small: a thread pool would add wake-up jitter and spin between hops.
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4
        self._session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
        self._input = self._session.get_inputs()[0].name
        self._outputs = [self._session.get_outputs()[0].name]

    def score(self, window: Singles) -> list[float]:
        result = self._session.run(self._outputs, {self._input: window[np.newaxis]})
        scores: list[float] = result[0].ravel().tolist()
        return scores

    def score_end(self, samples_uv: Floats, design: Conditioning, *, rate_hz: float) -> list[float]:
        """Condition a raw signal, and score its last window."""
        conditioned = condition(samples_uv, design, rate_hz=rate_hz)
        return self.score(conditioned[:, -design.window_samples :].astype(np.float32))


@dataclass(frozen=True)
class Model:
    card: Card
    graph: Graph
    card_sha256: str


def shipped_model(name: str) -> Path:
    """The folder of a model that comes with Reflexarc, installed or in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package.parent / "reflexarc_models"
    return (installed if installed.is_dir() else package.parents[1] / "models") / name


def load_model(folder: Path, *, mode: str | None = None) -> Model:
    card_bytes = _read(folder, CARD_FILE)
    where = f"Model {folder} cannot be used: {CARD_FILE}"
    card = load_stored(card_bytes, Card, version=FORMAT_VERSION, where=where, error=ModelError)
    if mode not in (None, card.mode):
        raise ModelError(f"Model {folder} is for mode `{card.mode}`, not `{mode}`.")
    content = _read(folder, GRAPH_FILE)
    if hashlib.sha256(content).hexdigest() != card.graph_sha256:
        raise ModelError(
            f"Model {folder} is corrupt: {GRAPH_FILE} does not have the hash that {CARD_FILE} "
            "gives. Copy the folder again."
        )
    graph = _checked_graph(content, card, folder)
    if card.behaviour_hash() != card.behaviour_sha256:
        raise ModelError(
            f"Model {folder} is corrupt: the channels, filters or thresholds in {CARD_FILE} are "
            "not those that it was trained with. Copy the folder again."
        )
    return Model(card, graph, hashlib.sha256(card_bytes).hexdigest())


def _read(folder: Path, name: str) -> bytes:
    try:
        return (folder / name).read_bytes()
    except OSError as error:
        raise ModelError(
            f"Model {folder}: cannot read {name} ({error.strerror}). "
            f"A model is a folder that holds {CARD_FILE} and {GRAPH_FILE}."
        ) from None


def _checked_graph(content: bytes, card: Card, folder: Path) -> Graph:
    check = card.self_check
    try:
        graph = Graph(content)
        scores = graph.score_end(np.array(check.input_uv), card.conditioning, rate_hz=check.rate_hz)
    except Exception as error:  # onnxruntime's errors share no narrower base class.
        reason = " ".join(str(error).split())
        raise ModelError(
            f"Model {folder} fails its self-check: it cannot run ({reason})"
        ) from error
    complete = len(scores) == len(check.expected) == len(card.outputs)
    if not (complete and np.allclose(scores, check.expected, rtol=0, atol=check.tolerance)):
        raise ModelError(
            f"Model {folder} fails its self-check: it gave {scores} where its card expects "
            f"{list(check.expected)}. Copy the folder again, or retrain it."
        )
    return graph
