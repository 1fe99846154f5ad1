"""The whole bench: a wearer, a virtual Cyton, the real node and a virtual lamp."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reflexarc.bench.cyton import VirtualCyton
from reflexarc.bench.lamp import Lamp
from reflexarc.bench.lamp_link import LampLink
from reflexarc.bench.node_process import NodeProcess, write_settings
from reflexarc.bench.port import VirtualPort
from reflexarc.bench.wearer import Wearer


@dataclass(frozen=True)
class Rig:
    board: VirtualCyton
    dongle: VirtualPort
    node: NodeProcess
    lamp: Lamp


@contextmanager
def running_rig(wearer: Wearer, sessions: Path, settings: Mapping[str, Any]) -> Iterator[Rig]:
    """`settings` are the node's, less the ports and the sessions' folder."""
    source = dict(settings.get("source", {}))
    board = VirtualCyton(wearer, daisy=source.get("board") == "cyton_daisy")
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="reflexarc-")))
        dongle = stack.enter_context(VirtualPort(board, scratch / "cyton"))
        complete = {"server": {"port": 0}, **settings, "sessions": str(sessions.resolve())}
        complete["source"] = source | {"port": str(dongle.path)}
        node = stack.enter_context(NodeProcess(write_settings(scratch / "node.toml", complete)))
        link = stack.enter_context(LampLink(node.url, wearer))
        yield Rig(board, dongle, node, link.lamp)
