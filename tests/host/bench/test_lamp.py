from reflexarc.bench.lamp import Lamp
from reflexarc_node.events import Cause, Flicker, Halt, Lease


def lease(stimulus_id, until_ms):
    return Lease(t=0, stimulus_id=stimulus_id, stimulus=Flicker(10), until_ms=until_ms)


def test_flashes_end_with_the_lease_and_a_late_renewal_does_not_relight():
    flashes_s = []
    lamp = Lamp(flashes_s.append)
    lamp.take(lease(1, 1250), 1000)
    lamp.take(lease(1, 1500), 1300)
    assert lamp.poll(1400).dark_ms == 1250
    assert flashes_s == [1.0, 1.1, 1.2]


def test_lease_that_has_run_out_on_the_way_lights_nothing():
    lamp = Lamp(lambda at_s: None)
    lamp.take(lease(1, 1250), 1250)
    assert not lamp.active


def test_lease_that_trails_a_halt_lights_nothing():
    lamp = Lamp(lambda at_s: None)
    lamp.take(lease(1, 1250), 1000)
    lamp.take(Halt(t=0, cause=Cause.STOP, detail=""), 1010)
    lamp.take(lease(1, 1290), 1020)
    assert not lamp.active
