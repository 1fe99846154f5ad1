"""The fault matrix. How soon the lamp goes dark is for the benchmark, `tools/fault_matrix.py`."""

from datetime import date

import mne
import pytest

from fault_matrix import run_fault
from faults import FAULTS
from reflexarc.ppr.report.findings import find
from reflexarc_node.events import Halt
from support.needs import missing

pytestmark = [pytest.mark.faults, pytest.mark.process]


def outcome_of(fault, folder):
    if lack := fault.lacking():
        missing(lack)
    return run_fault(fault, folder)


@pytest.mark.parametrize("fault", [f for f in FAULTS if not f.harmless], ids=lambda f: f.name)
def test_lamp_goes_dark_and_stays_dark_and_the_record_tells_why(fault, tmp_path):
    outcome = outcome_of(fault, tmp_path)
    assert outcome.dark_after_s is not None
    assert outcome.stimuli == 1
    causes = [halt.cause for halt in outcome.session.all(Halt)]
    assert causes in ([[cause] for cause in fault.causes] or [[]])
    raw = mne.io.read_raw_bdf(outcome.session.folder / "eeg.bdf", preload=True, verbose="error")
    assert raw.times[-1] > 1.5
    assert find(outcome.session).outcome == "inconclusive"


@pytest.mark.parametrize("fault", [f for f in FAULTS if f.harmless], ids=lambda f: f.name)
def test_train_is_not_disturbed(fault, tmp_path):
    outcome = outcome_of(fault, tmp_path)
    assert (outcome.dark_after_s, outcome.stimuli, outcome.session.all(Halt)) == (None, 1, [])
    findings = find(outcome.session)
    assert findings.trains[0].delivered
    assert findings.quality.lost_samples == 0
    days_ahead = (date.fromisoformat(outcome.next_session[:8]) - date.today()).days
    assert days_ahead == pytest.approx(800 if "clock" in fault.name else 0, abs=1)
