"""Runs tests/system/in_vm inside a virtual machine that has real BlueZ."""

import sys
from pathlib import Path

import pytest

import bluetooth_vm
from support.needs import missing

pytestmark = [pytest.mark.bluetooth, pytest.mark.process]


def test_node_and_ganglion_through_real_bluez():
    if lacking := bluetooth_vm.lacking():
        missing(", ".join(lacking))
    inside = str(Path(__file__).parent / "in_vm")
    options = ["-v", "--color=no", "--tb=short", "-p", "no:cacheprovider"]
    assert bluetooth_vm.run_inside([sys.executable, "-m", "pytest", *options, inside]) == 0
