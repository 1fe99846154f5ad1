"""The closed loop without I/O: real bytes, core and firmware, on a clock that the test turns."""

import itertools

from reflexarc.bench.cyton import VirtualCyton
from reflexarc.bench.interlock import VirtualInterlock
from reflexarc.bench.patient import SimulatedPatient
from reflexarc.ppr.design import CHANNELS
from reflexarc_node.commands import Resume, Role, Start
from reflexarc_node.errors import SettingsError
from reflexarc_node.events import Cue, Halt, Lease, SessionEnd, Status
from reflexarc_node.inference.model import load_model, shipped_model
from reflexarc_node.links.interlock_session import InterlockSession
from reflexarc_node.outputs import Output
from reflexarc_node.records import load_record
from reflexarc_node.reflex import Reflex
from reflexarc_node.settings import Settings
from reflexarc_node.sources.cyton import cyton_montage
from reflexarc_node.sources.cyton_packets import SampleDecoder

STEP_S = 0.004
QUICK = {"baseline_s": 2, "train_s": 4, "pause_s": 1.5, "frequencies_hz": [10, 20]}


def make_settings(**table):
    return load_record(table, Settings, where="test", error=SettingsError)


def healthy(seed=1):
    return SimulatedPatient(CHANNELS, seed=seed, photosensitivity=None)


class Loop:
    def __init__(self, wearer=None, *, model=None, recorder=None, **settings):
        self.settings = make_settings(**{"ppr": QUICK, **settings})
        self.model = model or load_model(shipped_model("ppr"), mode="ppr")
        self.montage = cyton_montage(self.settings.source)
        self.wearer = wearer or healthy()
        daisy = self.settings.source.has_daisy
        self.lamp, self.link = VirtualInterlock(self.wearer.see_flash), InterlockSession(7)
        self.lamp.receive(self.link.hello(), 0.0)
        self.board = VirtualCyton(self.wearer, daisy=daisy, pin_d11=self.lamp.sync_level)
        source = self.settings.source
        self.board.receive(b"/3" if source.trigger == "digital" else b"/0", 0.0)
        self.board.poll(0.0)
        self.board.receive(b"b", 0.0)
        self.decoder = SampleDecoder(inputs=source.inputs, daisy=daisy, trigger=source.trigger)
        names = (f"session-{n}" for n in itertools.count(1))
        self.reflex = Reflex(
            self.settings, self.model, self.montage, nonce="n", name_session=names.__next__
        )
        self.recorder = recorder and recorder(self)
        self.operator = None
        self.now_s = 0.0
        self.events = []
        self.state = None
        self.node_frozen = False
        self.lamp_hears = self.lamp_reports = True
        self._unread = self._unheard = b""

    def take(self, events, chunk=None):
        if self.recorder:
            self.recorder.take(events, chunk)
        self.events += events
        for event in events:
            if isinstance(event, Status):
                self.state = event
            if isinstance(event, Cue):
                self.wearer.hear(event.text)
            if self.lamp_hears and (frame := self.link.encode(event)):
                self.lamp.receive(frame, self.now_s)
                self._unheard += self.lamp.poll(self.now_s)
        for event in events:
            if self.operator and (command := self.operator.answer(event)):
                self.send(command)
        return events

    def send(self, command, role=Role.OPERATOR):
        return self.take(self.reflex.on_command(command, role, self.now_s))

    def step(self):
        self.now_s += STEP_S
        self._unheard += self.lamp.poll(self.now_s)
        self._unread += self.board.poll(self.now_s)
        if self.node_frozen:
            return
        chunk, self._unread = self.decoder.feed(self._unread), b""
        if chunk:
            self.take(self.reflex.on_samples(chunk, self.now_s), chunk)
        updates, self._unheard = self.link.feed(self._unheard), b""
        for update in updates if self.lamp_reports else ():
            self.take(self.reflex.on_faults("interlock", update.faults, self.now_s))
            self.take(self.reflex.on_report(Output.INTERLOCK, update.report, self.now_s))
        self.take(self.reflex.on_tick(self.now_s))

    def run(self, seconds):
        for _ in range(round(seconds / STEP_S)):
            self.step()

    def until(self, condition, limit_s=30):
        deadline_s = self.now_s + limit_s
        while not condition():
            assert self.now_s < deadline_s, f"not within {limit_s} s: {self.state}"
            self.step()

    def until_event(self, kind, limit_s=30):
        seen = len(self.events)

        def arrived():
            nonlocal seen
            while seen < len(self.events) and not isinstance(self.events[seen], kind):
                seen += 1
            return seen < len(self.events)

        self.until(arrived, limit_s)
        return self.events[seen]

    def ready(self):
        self.until(lambda: self.state and self.state.ticket)
        return self.state.ticket

    def start(self, patient=""):
        return self.send(Start(ticket=self.ready(), patient=patient))

    def resume(self, **options):
        return self.send(Resume(ticket=self.ready(), **options))

    def into_train(self):
        self.start()
        self.until_event(Lease)
        self.run(0.5)
        assert self.lamp.active
        assert not self.all(Halt)
        return self

    def to_the_end(self, operator, limit_s=600):
        self.operator = operator
        self.until_event(SessionEnd, limit_s)
        return self

    def all(self, kind):
        return [event for event in self.events if isinstance(event, kind)]
