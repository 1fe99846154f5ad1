"""Writes small ONNX graphs, an operator at a time."""

import numpy as np
import onnx
from numpy.typing import ArrayLike
from onnx import TensorProto, helper, numpy_helper

_OPSET, _IR_VERSION = 18, 8


class Builder:
    """A value is known by its name. Anything else that an operator is given becomes a constant."""

    def __init__(self, *, channels: int, samples: int) -> None:
        self._input = helper.make_tensor_value_info(
            "window", TensorProto.FLOAT, [1, channels, samples]
        )
        self._nodes: list[onnx.NodeProto] = []
        self._constants: list[TensorProto] = []
        self.window = self("Reshape", "window", [channels, samples])
        """(channel, sample)."""

    def __call__(self, operator: str, *inputs: str | ArrayLike, **attributes: object) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        output = f"v{len(self._nodes)}"
        self._nodes.append(
            helper.make_node(operator, names, [output], None, None, None, None, **attributes)
        )
        return output

    def total(self, value: str, *axes: int) -> str:
        return self("ReduceSum", value, list(axes), keepdims=1)

    def finish(self, *scores: str) -> bytes:
        """Each of `scores` holds one number."""
        row = self("Concat", *(self("Reshape", score, [1, 1]) for score in scores), axis=1)
        output = helper.make_tensor_value_info(row, TensorProto.FLOAT, [1, len(scores)])
        graph = helper.make_graph(self._nodes, "model", [self._input], [output], self._constants)
        opsets = [helper.make_opsetid("", _OPSET)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION)
        onnx.checker.check_model(model, full_check=True)
        content: bytes = model.SerializeToString()
        return content

    def _constant(self, value: ArrayLike) -> str:
        array, name = np.asarray(value), f"c{len(self._constants)}"
        array = array.astype(np.int64 if array.dtype.kind == "i" else np.float32)
        self._constants.append(numpy_helper.from_array(array, name))
        return name
