"""Commands that run beside a live node."""

from pathlib import Path
from typing import Annotated

import typer

from reflexarc.commands import options
from reflexarc.commands.options import AsJson, Channels, Mode, ModeName, Out, Seed, terminal
from reflexarc_node.errors import ReflexarcError

DEFAULT_URL = "ws://127.0.0.1:8765"
Photosensitive = Annotated[
    bool, typer.Option("--photosensitive/--not-photosensitive", help="The simulated patient.")
]


def demo(
    mode: Mode = ModeName.PPR,
    out: Out = Path("demo-output"),
    seed: Seed = 1,
    photosensitive: Photosensitive = True,
    serve: Annotated[
        bool, typer.Option("--serve", help="Wait for a person at `reflexarc monitor`.")
    ] = False,
) -> None:
    """Run one closed-loop session on the virtual bench. Nothing flashes on your screen."""
    from reflexarc.ppr.demo import run_demo

    options.make_folder(out)
    if not run_demo(out, terminal(), seed=seed, photosensitive=photosensitive, serve=serve):
        raise typer.Exit(0 if serve else 1)


def monitor(
    url: Annotated[str, typer.Argument(help="Where the node listens.")] = DEFAULT_URL,
    observe: Annotated[bool, typer.Option("--observe", help="Only watch and stop.")] = False,
    send: Annotated[
        str | None, typer.Option(metavar="COMMAND", help="Give one command, then exit.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Watch a node, and command it."""
    from reflexarc.client import NodeClient
    from reflexarc.monitor import Monitor
    from reflexarc_node.commands import Role

    with NodeClient(url, Role.OBSERVER if observe else Role.OPERATOR) as node:
        session = Monitor(node, terminal(), as_json=as_json)
        if send is None:
            session.watch()
        else:
            session.send_once(send)


def bench(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...]", help="Recordings to play instead of a simulated patient."
        ),
    ] = None,
    port: Annotated[Path, typer.Option(help="Where the virtual dongle appears.")] = Path("cyton"),
    node: Annotated[str, typer.Option(metavar="URL", help="For the virtual lamp.")] = DEFAULT_URL,
    channels: Channels = None,
    seed: Seed = 1,
    photosensitive: Photosensitive = True,
    loop: Annotated[
        bool, typer.Option("--loop", help="Play the recordings again and again.")
    ] = False,
) -> None:
    """Be a Cyton and a lamp for a node that you start yourself. Over 8 channels, a Cyton+Daisy."""
    import signal

    from reflexarc.bench.cyton import VirtualCyton
    from reflexarc.bench.lamp_link import LampLink
    from reflexarc.bench.patient import Photosensitivity, SimulatedPatient
    from reflexarc.bench.playback import Playback, at_board_rate
    from reflexarc.bench.port import VirtualPort
    from reflexarc.bench.wearer import Wearer
    from reflexarc.ppr.design import CHANNELS
    from reflexarc.recordings.opening import open_recording

    names = options.electrodes(channels) if channels else CHANNELS
    if len(names) > 16:
        raise ReflexarcError(f"--channels names {len(names)} electrodes; a Cyton+Daisy has 16.")
    wearer: Wearer
    if files:
        wearer = Playback(at_board_rate(list(map(open_recording, files)), names), loop=loop)
    else:
        truth = Photosensitivity.from_seed(seed) if photosensitive else None
        wearer = SimulatedPatient(names, seed=seed, photosensitivity=truth)
    # Blocked before the threads start, so that only `sigwait` takes them.
    endings = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    signal.pthread_sigmask(signal.SIG_BLOCK, endings)
    with VirtualPort(VirtualCyton(wearer, daisy=len(names) > 8), port), LampLink(node, wearer):
        terminal().print(
            f'Set `port = "{port.absolute()}"` under [source], and start the node. '
            f"The lamp joins it at {node}. Ctrl-C ends the bench."
        )
        signal.sigwait(endings)
