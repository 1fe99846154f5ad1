"""The `reflexarc-node` command."""

import argparse
import logging
import logging.handlers
import os
import queue
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reflexarc_node import __version__
from reflexarc_node.errors import ReflexarcError


def main(arguments: list[str] | None = None) -> None:
    options = _parser().parse_args(arguments)
    # The matrices are tiny. A BLAS thread pool would only cost memory and wake-ups.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with _logging():
            options.action(options)
    except ReflexarcError as error:
        print(f"reflexarc-node: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="reflexarc-node", description="The Reflexarc node.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run = commands.add_parser("run", help="sense, decide and act until stopped")
    run.add_argument("--config", type=Path, required=True, metavar="FILE", help="TOML settings")
    run.add_argument("--wait", action="store_true", help="wait for an amplifier that is not there")
    run.set_defaults(action=_run)
    return parser


def _run(options: argparse.Namespace) -> None:
    import asyncio

    from reflexarc_node.launch import launch
    from reflexarc_node.settings import load_settings

    asyncio.run(launch(load_settings(options.config), wait=options.wait))


@contextmanager
def _logging() -> Iterator[None]:
    """Through a queue, so that a blocked terminal or pipe cannot block the loop."""
    records: queue.SimpleQueue[logging.LogRecord] = queue.SimpleQueue()
    listener = logging.handlers.QueueListener(records, logging.StreamHandler())
    logging.basicConfig(format="%(message)s", handlers=[logging.handlers.QueueHandler(records)])
    logging.getLogger("reflexarc_node").setLevel(logging.INFO)
    logging.getLogger("websockets").setLevel(logging.CRITICAL)
    listener.start()
    try:
        yield
    finally:
        listener.stop()
