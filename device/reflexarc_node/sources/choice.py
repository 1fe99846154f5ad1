"""The driver for each board. Only the one in use is imported."""

from reflexarc_node.sources.base import Source
from reflexarc_node.sources.settings import SourceSettings


def make_source(settings: SourceSettings, *, own_stream: str | None = None) -> Source:
    if settings.board == "ganglion":
        from reflexarc_node.sources.ganglion import Ganglion

        return Ganglion(settings)
    if settings.board == "lsl":
        from reflexarc_node.sources.lsl import LslSource

        return LslSource(settings, own_name=own_stream)
    from reflexarc_node.sources.cyton import Cyton

    return Cyton(settings)
