"""Runs the two commands as a user would."""

import subprocess
import sys
import time
from pathlib import Path

BIN = Path(sys.executable).parent


def run(command, *arguments, **options):
    line = [BIN / command, *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=1800, **options)


def succeed(*arguments, **options):
    result = run("reflexarc", *arguments, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def refusal(*arguments, command="reflexarc"):
    result = run(command, *arguments)
    assert result.returncode == 2, result.stdout + result.stderr
    assert "Traceback" not in result.stderr
    return result.stderr


def wait_for(client, kind, where=lambda event: True, *, seen=None, limit_s=30):
    """The next such event from a real node. The limit only keeps a failure from hanging."""
    deadline_s = time.monotonic() + limit_s
    while time.monotonic() < deadline_s:
        event = client.receive(0.5)
        if seen is not None and event is not None:
            seen.append(event)
        if isinstance(event, kind) and where(event):
            return event
    raise AssertionError(f"no {kind} within {limit_s} s; the state is {client.state}")
