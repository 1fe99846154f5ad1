"""The driver against the virtual stimulator, with no supervisor before it."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from reflexarc.bench.stimulator import WATCHDOG_S, VirtualStimulator
from reflexarc_node import fes
from reflexarc_node.events import Cause, Halt, Lease, Revoke
from reflexarc_node.fes import Prescription
from reflexarc_node.links.science_mode import Code
from reflexarc_node.links.stimulator_session import StimulatorSession
from reflexarc_node.outputs import Output

TRAIN = Prescription(current_ma=(20, 10), hz=40, on_s=2).train(0)
STEP_S, HOP_S = 1 / 256, 1 / 16


class Wire:
    def __init__(self):
        self.driver, self.device = StimulatorSession(), VirtualStimulator(lambda *pulse: None)
        self.now_s, self.news = 0.0, []
        self.run(1)

    def run(self, seconds):
        for _ in range(round(seconds / STEP_S)):
            self.now_s += STEP_S
            self.driver.feed(self.device.poll(self.now_s), self.now_s)
            self.take(None)

    def take(self, event):
        self.driver.take(event, self.now_s)
        self.device.receive(self.driver.outgoing(), self.now_s)
        self.news += self.driver.news()

    def lease(self, train, seconds, *, stimulus_id=1, lease_ms=250):
        for t in np.arange(0, seconds, HOP_S).tolist():
            given = {"stimulus_id": stimulus_id, "stimulus": train, "output": Output.STIMULATOR}
            self.take(Lease(t=t, until_ms=self.now_s * 1000 + lease_ms, **given))
            self.run(HOP_S)
        return self

    def faults(self):
        return [news for each in self.news if (news := getattr(each, "faults", each))]

    def levels_ma(self, channel):
        return [pulse.current_ma for pulse in self.device.pulses if pulse.channel == channel]


def test_train_ramps_on_both_channels_and_its_dose_is_what_flowed():
    wire = Wire().lease(TRAIN, 2.2)
    wire.take(Revoke(t=0, stimulus_id=1))
    wire.run(0.3)
    (dose,) = [news.report.dose for news in wire.news if news.report.dose]
    for channel, peak_ma in enumerate(TRAIN.current_ma):
        levels = wire.levels_ma(channel)
        top = levels.index(peak_ma)
        assert max(levels[0], levels[-1], *np.abs(np.diff(levels))) <= 4
        assert (np.diff(levels[:top]) >= 0).all() and (np.diff(levels[top:]) <= 0).all()
        assert dose.charge_uc[channel] == pytest.approx(sum(levels) * 0.3, rel=0.03)
    assert np.diff([p.at_s for p in wire.device.pulses if not p.channel]) == pytest.approx(0.025)
    assert (dose.peak_ma, wire.device.breaches, wire.faults()) == ((20, 10), [], [])


def test_channel_at_zero_is_left_out_of_the_list():
    wire = Wire().lease(replace(TRAIN, current_ma=(0, 6)), 1)
    (listed,) = [packet for _, packet in wire.device.heard if packet.code == Code.INIT_LIST]
    assert (listed.data[1], max(wire.levels_ma(1))) == (0b10, 6)


def test_halt_is_sent_on_at_once():
    wire = Wire().lease(TRAIN, 1)
    assert wire.device.running
    wire.take(Halt(t=0, cause=Cause.STOP, detail=""))
    assert not wire.device.running


def test_nothing_but_leases_keeps_it_alive_and_a_lapsed_train_never_returns():
    wire = Wire().lease(TRAIN, 1)
    last_s, heard = wire.now_s - HOP_S, len(wire.device.heard)
    wire.run(0.2)
    assert [packet.code for _, packet in wire.device.heard[heard:]] == [Code.STOP_LIST]
    wire.lease(TRAIN, 1)
    assert wire.device.pulses[-1].at_s <= last_s + 0.25


def test_stimulator_stops_by_its_own_watchdog_if_the_driver_dies():
    wire = Wire().lease(TRAIN, 1)
    wire.device.poll(wire.now_s + 10)
    silence_s = wire.device.pulses[-1].at_s - wire.device.heard[-1][0]
    assert WATCHDOG_S - 0.03 < silence_s <= WATCHDOG_S


def test_electrode_error_is_a_fault_and_mending_it_starts_nothing():
    wire = Wire().lease(TRAIN, 1)
    wire.device.pad_off = True
    wire.lease(TRAIN, 0.1)
    wire.device.pad_off, given = False, len(wire.device.pulses)
    wire.lease(TRAIN, 1)
    assert "poor contact" in wire.faults()[0][Cause.STIMULATOR_ERROR]
    assert len(wire.device.pulses) == given


def test_unanswered_command_is_followed_by_a_stop():
    wire = Wire().lease(TRAIN, 1)
    wire.device.mute = True
    wire.lease(TRAIN, 0.25)
    assert wire.faults() == ["The stimulator did not answer a command."]
    assert not wire.device.running


def test_overlong_lease_is_refused():
    wire = Wire().lease(TRAIN, 1, lease_ms=251)
    assert (wire.device.pulses, list(wire.faults()[0])) == ([], [Cause.STIMULUS_LIMIT])


def sweep(cap):
    return [*np.linspace(0, 1.5 * cap, 16).tolist(), cap, cap + 1, -1]


@pytest.mark.parametrize(
    "change",
    [
        *({"current_ma": (round(ma), 2)} for ma in sweep(fes.MOST_MA)),
        *({"current_ma": (2, round(ma))} for ma in sweep(fes.MOST_MA)),
        *({"width_us": round(us)} for us in sweep(fes.WIDTH_US[1])),
        *({"hz": hz} for hz in [*sweep(fes.RATE_HZ[1]), math.nan, math.inf]),
        *({"on_s": s} for s in [*sweep(fes.LONGEST_ON_S), math.nan, math.inf]),
        *({"ramp_s": s} for s in [0, -1, math.nan]),
    ],
    ids=str,
)
def test_no_lease_puts_a_pulse_beyond_the_caps_on_the_wire(change):
    train = replace(TRAIN, **change)
    pulses = Wire().lease(train, 8).device.pulses
    assert bool(pulses) == train.within_caps
    if pulses:
        assert max(pulse.current_ma for pulse in pulses) <= 30
        assert max(pulse.width_us for pulse in pulses) <= 400
        assert pulses[-1].at_s - pulses[0].at_s <= 5
        assert all(np.diff([p.at_s for p in pulses if p.channel == 1]) >= 1 / 50 - 1e-9)
