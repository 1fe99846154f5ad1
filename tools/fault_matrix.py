"""Causes each fault in the middle of a train, and measures how long the lamp takes to go dark."""

import argparse
import shutil
import statistics
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from faults import FAULTS, Fault, Stage, wait_until
from reflexarc.bench.node_process import NodeProcess
from reflexarc.bench.rig import Rig, running_rig
from reflexarc.client import NodeClient
from reflexarc.recordings.session import Session, read_session
from reflexarc_node.commands import End, Role
from reflexarc_node.events import Cause, SessionEnd, SessionStart

PROTOCOL = {"baseline_s": 2, "train_s": 30, "pause_s": 1.5, "frequencies_hz": [20]}
WATCH_S = 2.0
"""Longer than the protocol's pause, so that a train that would start by itself has started."""
TARGET_MS = 300


@dataclass(frozen=True)
class Outcome:
    dark_after_s: float | None
    """From when the fault could be known. None if the train went on."""
    stimuli: int
    """How many the lamp ever began."""
    session: Session
    next_session: str | None
    """The name of one started afterwards, if the fault was harmless."""


def run_fault(fault: Fault, folder: Path, *, into_train_s: float = 0.5) -> Outcome:
    stage = Stage(folder.resolve(), settings={"ppr": PROTOCOL})
    fault.arrange(stage)
    sessions = stage.folder / "sessions"
    with running_rig(stage.patient, sessions, stage.settings, wrapper=stage.wrapper) as rig:
        name = _start(rig.node.url)
        wait_until(lambda: rig.lamp.active)
        time.sleep(into_train_s)
        if not rig.lamp.active:
            raise RuntimeError(f"The train ended before the fault: {rig.node.log}")
        injected_s = time.monotonic()
        known_s = fault.inject(rig, stage) or injected_s
        if not fault.harmless:
            wait_until(lambda: not rig.lamp.active)
            time.sleep(0.3)
        fault.mend(rig, stage)
        with ExitStack() as stack:
            url = _restarted(rig, stack) if fault.fatal else rig.node.url
            _watch(url, fault)
            dark_after_s = rig.lamp.dark_at_s[0] - known_s if rig.lamp.dark_at_s else None
            stimuli = len(rig.lamp.stimuli_s)
            if not fault.fatal:
                _end(url)
                # The recorder closes the session, and with that its fault, after the event.
                _await_ticket(url)
                wait_until(lambda: not (stage.sessions(rig) / name / ".reserve").exists())
            kept = shutil.copytree(
                (sessions if fault.fatal else stage.sessions(rig)) / name, folder / "kept"
            )
            next_session = _start(url) if fault.harmless else None
    return Outcome(dark_after_s, stimuli, read_session(kept), next_session)


def _restarted(rig: Rig, stack: ExitStack) -> str:
    rig.node.process.wait(30)
    return stack.enter_context(NodeProcess(rig.settings_path)).url


def _watch(url: str, fault: Fault) -> None:
    """Until the cause has cleared, where it can, and then some more."""
    if not fault.harmless and Cause.RECORDER_FAILED not in fault.causes:
        _await_ticket(url)
    time.sleep(WATCH_S)


def _await_ticket(url: str) -> None:
    with NodeClient(url) as node:
        wait_until(lambda: node.receive(1) and node.state and node.state.ticket)


def _start(url: str) -> str:
    with NodeClient(url, Role.OPERATOR) as node:
        wait_until(lambda: node.receive(1) and node.state and node.state.ticket)
        node.start()
        wait_until(lambda: isinstance(node.receive(1), SessionStart))
        wait_until(lambda: node.receive(1) and node.state and node.state.session)
        return str(node.state and node.state.session)


def _end(url: str) -> None:
    with NodeClient(url, Role.OPERATOR) as node:
        node.send(End())
        wait_until(lambda: isinstance(node.receive(1), SessionEnd))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(f"| Fault | Median, ms | Longest, ms | (of {repeats}; target {TARGET_MS})")
    for fault in FAULTS:
        if fault.harmless:
            continue
        if lack := fault.lacking():
            print(f"| {fault.name} | not measured: needs {lack} |")
            continue
        times_ms = []
        for repeat in range(repeats):
            with tempfile.TemporaryDirectory() as folder:
                # Spread over the hop, the tick and the interlock's reports.
                outcome = run_fault(
                    fault, Path(folder), into_train_s=0.5 + 0.047 * repeat / repeats
                )
            times_ms.append(max(0, outcome.dark_after_s or 0) * 1000)
        print(
            f"| {fault.name} | {statistics.median(times_ms):.0f} | {max(times_ms):.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
