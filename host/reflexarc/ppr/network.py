"""The default detector's network, and its ONNX form.

In training the blocks are dilated, so one pass scores every hop of a long example. On the node only
the newest window matters, and the same weights run as strided convolutions for a fraction of the
work.
"""

from typing import Any

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import nn
from torch.nn.utils.fusion import fuse_conv_bn_eval

from reflexarc.ppr.design import HOP_SAMPLES, WINDOW_SAMPLES

_SCALE_UV = 50.0
"""The first filters are linear, so that they can cancel muscle and blinks; a logarithm follows."""
_SHAPES, _SHAPE_TAPS, _EDGE_TAPS = 12, 13, 7
_WIDTH = 64
_BLOCKS = 4


class _Layer(nn.Module):
    def __init__(self, inputs: int, outputs: int, size: int, *, stride: int = 1, dilation: int = 1):
        super().__init__()
        self.convolution = nn.Conv1d(inputs, outputs, size, stride, dilation=dilation, bias=False)
        self.norm = nn.BatchNorm1d(outputs)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return torch.relu(self.norm(self.convolution(x)))


class Network(nn.Module):
    """(example, channel, sample) in µV to (example, hop) logits, one for each whole window."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.edges = nn.Conv1d(channels, 32, _EDGE_TAPS)
        self.shapes = nn.Conv1d(1, _SHAPES, _SHAPE_TAPS, bias=False)
        self.frames = _Layer(32 + _SHAPES, _WIDTH, 2 * HOP_SAMPLES, stride=HOP_SAMPLES)
        self.blocks = [_Layer(_WIDTH, _WIDTH, 3, dilation=2**n) for n in range(_BLOCKS)]
        self.mix = _Layer(_WIDTH, 32, 1)
        self.head = nn.Conv1d(32, 1, 1)
        self._registered = nn.ModuleList(self.blocks)

    def forward(self, signals_uv: torch.Tensor) -> torch.Tensor:
        signals = signals_uv / _SCALE_UV
        edges = torch.log1p(torch.relu(self.edges(signals[..., _SHAPE_TAPS - _EDGE_TAPS :])))
        x = self.frames(torch.cat([edges, self._shape_sizes(signals)], dim=1))
        for block in self.blocks:
            update = block(x)
            # The skip path carries the newest frame, which is where a discharge first shows.
            x = x[..., -update.shape[-1] :] + update
        logits: torch.Tensor = self.head(self.mix(x))[:, 0]
        return logits

    def _shape_sizes(self, signals: torch.Tensor) -> torch.Tensor:
        """How much of each learnt waveform there is, whatever its field and its sign.

        Fields differ from one patient to the next far more than spikes and waves do.
        """
        matches = self.shapes(signals.flatten(0, 1).unsqueeze(1)).unflatten(0, signals.shape[:2])
        return torch.log1p((matches * matches).sum(dim=1))


def export(network: Network) -> bytes:
    """The graph from one window, (1, channel, sample), to its score."""
    network.eval()
    nodes: list[onnx.NodeProto] = []
    constants: list[onnx.TensorProto] = []

    def add(operator: str, *inputs: str | np.ndarray, **attributes: Any) -> str:
        names = []
        for value in inputs:
            if not isinstance(value, str):
                constants.append(numpy_helper.from_array(value, f"constant{len(constants)}"))
            names.append(value if isinstance(value, str) else constants[-1].name)
        output = f"{operator.lower()}{len(nodes)}"
        nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def convolve(x: str, convolution: nn.Conv1d, stride: int = 1) -> str:
        weights = [parameter.detach().numpy() for parameter in convolution.parameters()]
        return add("Conv", x, *weights, strides=[stride])

    def layer(x: str, source: _Layer, stride: int = 1) -> str:
        return add("Relu", convolve(x, fuse_conv_bn_eval(source.convolution, source.norm), stride))

    def later(x: str, start: int, step: int = 1) -> str:
        return add("Slice", x, *np.array([[start], [WINDOW_SAMPLES], [2], [step]]))

    signals = add("Div", "window_uv", np.array(_SCALE_UV, np.float32))
    edges = add("Relu", convolve(later(signals, _SHAPE_TAPS - _EDGE_TAPS), network.edges))
    each_channel = add("Reshape", signals, np.array([-1, 1, WINDOW_SAMPLES]))
    matches = convolve(each_channel, network.shapes)
    sizes = add("Concat", edges, add("ReduceSumSquare", matches, axes=[0]), axis=1)
    x = layer(add("Log", add("Add", sizes, np.array(1, np.float32))), network.frames, HOP_SAMPLES)
    for block in network.blocks:
        x = add("Add", later(x, 2, 2), layer(x, block, 2))
    x = add("Flatten", convolve(layer(x, network.mix), network.head))
    nodes.append(helper.make_node("Sigmoid", [x], ["ppr"]))

    shape = [1, network.edges.in_channels, WINDOW_SAMPLES]
    graph = helper.make_graph(
        nodes,
        "discharge_detector",
        [helper.make_tensor_value_info("window_uv", onnx.TensorProto.FLOAT, shape)],
        [helper.make_tensor_value_info("ppr", onnx.TensorProto.FLOAT, [1, 1])],
        constants,
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    onnx.checker.check_model(model, full_check=True)
    content: bytes = model.SerializeToString()
    return content
