"""Paced in real time: from the deciding packet's last byte to the halt, and the node's memory.

The real node runs on the virtual bench. Each train provokes a discharge, which the operator then
calls an artefact, so that the train is given again.
"""

import argparse
import asyncio
import json
import multiprocessing
import platform
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from websockets.asyncio.client import connect

from reflexarc.bench.cyton import VirtualCyton
from reflexarc.bench.interlock import VirtualInterlock
from reflexarc.bench.node_process import NodeProcess, write_settings
from reflexarc.bench.patient import Photosensitivity, SimulatedPatient
from reflexarc.bench.port import VirtualPort
from reflexarc.bench.rig import Hardware
from reflexarc.bench.stimulator import VirtualStimulator
from reflexarc.pairing import find_key
from reflexarc.ppr.design import CHANNELS
from reflexarc.recordings.opening import open_recording
from reflexarc_node.sources.base import FULL_SCALE_COUNTS
from reflexarc_node.sources.cyton_packets import PacketParser

PROTOCOL = {"baseline_s": 2, "train_s": 30, "pause_s": 1.5, "frequencies_hz": [15]}


class TimedCyton(VirtualCyton):
    """Notes the time just before each write to the port."""

    def __init__(self, patient: SimulatedPatient) -> None:
        super().__init__(patient)
        self.writes: list[tuple[float, bytes]] = []

    def poll(self, now_s: float) -> bytes:
        data = super().poll(now_s)
        if data:
            self.writes.append((time.monotonic(), data))
        return data


class TimedInterlock(VirtualInterlock):
    def __init__(self, patient: SimulatedPatient) -> None:
        super().__init__(patient.see_flash)
        self.off_at_s: list[float] = []

    def receive(self, data: bytes, now_s: float) -> None:
        if b"$O" in data:
            self.off_at_s.append(now_s)
        super().receive(data, now_s)


async def operate(url: str, wanted: int) -> list[tuple[float, float]]:
    """The signal time and the arrival time of each halt for a discharge."""
    halts: list[tuple[float, float]] = []
    async with connect(url, **find_key(url).connect_options()) as node:
        async for message in node:
            arrived_s, event = time.monotonic(), json.loads(message)
            if event["type"] == "halt" and event["cause"] == "ppr":
                halts.append((event["t"], arrived_s))
            elif event["type"] == "halt":
                print(f"A halt for another cause: {event['cause']}", file=sys.stderr)
            elif event["type"] == "state" and event["ticket"]:
                if len(halts) >= wanted:
                    break
                resume = {"type": "resume", "artefact": True}
                command = resume if event["halt"] else {"type": "start"}
                await node.send(json.dumps(command | {"ticket": event["ticket"]}))
    return halts


def operate_in_process(url: str, wanted: int) -> list[tuple[float, float]]:
    return asyncio.run(operate(url, wanted))


def sent_times_s(board: TimedCyton, session: Path) -> list[float]:
    """When each sample of the session was written to the port."""
    parser = PacketParser()
    packets = [(at_s, packet) for at_s, data in board.writes for packet in parser.feed(data)]
    recording = open_recording(session)
    first = recording.read(0, 1)[:, 0] / recording.montage.full_scale_uv * FULL_SCALE_COUNTS
    start = [packet.counts for _, packet in packets].index(np.rint(first).astype(int).tolist())
    return [at_s for at_s, _ in packets[start:]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--halts", type=int, default=100, help="about 7 s each")
    wanted = parser.parse_args().halts
    sys.setswitchinterval(0.0002)
    patient = SimulatedPatient(CHANNELS, seed=1, photosensitivity=Photosensitivity(10, 20, 4))
    board, lamp = TimedCyton(patient), TimedInterlock(patient)
    with (
        tempfile.TemporaryDirectory() as scratch,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
    ):
        folder = Path(scratch)
        pool.submit(int).result()
        with VirtualPort(board, folder / "a") as dongle, VirtualPort(lamp, folder / "b") as cable:
            unused = VirtualStimulator(patient.feel_pulse)
            hardware = Hardware(board, dongle, lamp, cable, unused, lead=None)
            settings = hardware.settings({"server": {"port": 0}, "ppr": PROTOCOL})
            with NodeProcess(write_settings(folder / "node.toml", settings)) as node:
                process = psutil.Process(node.process.pid)
                process.cpu_percent()
                halts = pool.submit(operate_in_process, node.url, wanted).result()
                cpu_percent = process.cpu_percent()
                status = Path(f"/proc/{process.pid}/status").read_text()
        sent_s = sent_times_s(board, next((folder / "sessions").iterdir()))
    deciding_s = [sent_s[round(t * 250)] for t, _ in halts]
    arrivals_s = {
        "WebSocket client": [arrived_s for _, arrived_s in halts],
        "Interlock's port": [min(off for off in lamp.off_at_s if off > at) for at in deciding_s],
    }
    print(f"{len(halts)} halts; {platform.machine()}, {psutil.cpu_count()} cores")
    for name, arrived_s in arrivals_s.items():
        median, p99, most = np.percentile(np.subtract(arrived_s, deciding_s) * 1000, [50, 99, 100])
        print(f"{name}: median {median:.2f} ms, p99 {p99:.2f} ms, longest {most:.2f} ms")
    peak_mib = int(status.partition("VmHWM:")[2].split()[0]) / 1024
    print(f"Node: peak memory {peak_mib:.0f} MiB, {cpu_percent:.1f}% of one core")


if __name__ == "__main__":
    main()
