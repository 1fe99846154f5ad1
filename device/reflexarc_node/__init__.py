"""The program on the wearer: it senses, decides and acts without a laptop."""

import os

__version__ = "0.1.0"

# onnxruntime reads this once, at import, and reports usage over the network without it.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
