"""The laptop's side: recordings, training, evaluation, reports and the virtual bench."""

from reflexarc_node import __version__

__all__ = ["__version__"]
