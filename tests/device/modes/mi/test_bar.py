import pytest

from reflexarc_node.modes.mi.bar import Bar
from reflexarc_node.modes.mi.chance import Odds
from reflexarc_node.modes.mi.settings import ImagerySettings
from reflexarc_node.modes.mi.trigger import Reference, Trigger
from support.imagery import trained


def bar(**table):
    return Bar(trained().card.thresholds, ImagerySettings(**table))


def test_threshold_rises_with_a_longer_trial_a_shorter_rest_and_a_smaller_chance():
    usual, chance = bar().at(19)
    assert chance == pytest.approx(0.1, abs=0.001)
    assert min(bar(move_s=40).at(19)[0], bar().at(4)[0], bar(chance=0.02).at(19)[0]) > usual


@pytest.mark.parametrize(("spread", "share"), [(0.2, 0.75), (1.2, 1.2), (3, 1.5)])
def test_threshold_follows_the_days_rest_between_blocks_within_the_limits(spread, share):
    own = bar()
    before = own.at(19)[0]
    sd = Odds(trained().card.thresholds, 19, 19).expected_rest_sd() * spread
    for _ in range(3):
        own.learn(Reference(level=0, variance=sd**2, seconds=19, artefact_limit=1))
    assert own.at(19)[0] == before
    own.adapt()
    threshold, chance = own.at(19)
    assert threshold == pytest.approx(before * share, rel=0.001)
    assert (chance == pytest.approx(0.1, abs=0.001)) == (spread == share)


def test_a_spoiled_score_starts_the_dwell_over():
    trigger = Trigger({"average_s": 0, "dwell_s": 0.5})
    scores = [2, 2, None, 2, 2, 0, 2, 2, 2]
    assert [n for n, score in enumerate(scores) if trigger.step(n / 4, score, 1)] == [8]
