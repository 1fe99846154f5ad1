"""Checks everything that can be checked, then runs the node."""

import asyncio
import gc
import logging
import signal
import sys
from pathlib import Path

from reflexarc_node.errors import SourceError
from reflexarc_node.inference.model import Model, load_model
from reflexarc_node.inference.pipeline import selection
from reflexarc_node.modes.registry import MODES
from reflexarc_node.node import Node, open_source
from reflexarc_node.sessions import check_writable
from reflexarc_node.settings import Settings
from reflexarc_node.sources.cyton import Cyton, cyton_montage

_log = logging.getLogger(__name__)


def checked_model(settings: Settings) -> Model:
    """The model, if it is sound and the settings give it the electrodes that it reads."""
    model = load_model(settings.model_folder, mode=settings.mode)
    MODES[settings.mode].decoder(model.card)
    selection(
        model.card.channels, cyton_montage(settings.source), user=f"Model {settings.model_folder}"
    )
    return model


async def launch(settings: Settings, *, wait: bool) -> None:
    model = checked_model(settings)
    check_writable(Path(settings.sessions))
    source = Cyton(settings.source)

    def on_failure(error: SourceError) -> None:
        if not wait:
            raise error
        _log.warning("%s Still trying.", error)

    try:
        node = Node(settings, model, source, await open_source(source, on_failure))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, node.stop)
        # Neither the recorder's thread nor a full collection may hold up a halt for long.
        sys.setswitchinterval(0.0005)
        gc.freeze()
        await node.run()
    finally:
        await source.close()
