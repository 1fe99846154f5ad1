import numpy as np
import pytest

from reflexarc_node.conditioning.quality import QualityMonitor


def noise(seconds):
    return 60_000 + np.random.default_rng(0).normal(0, 10, (2, round(250 * seconds)))


def judge(samples_uv, lost=lambda n: 0):
    monitor = QualityMonitor(rate_hz=250, full_scale_uv=[187_500] * 2)
    blocks = np.hsplit(samples_uv, samples_uv.shape[1] // 10)
    return [monitor.step(block, lost(n)) for n, block in enumerate(blocks)]


def first_channel(samples_uv):
    qualities = judge(samples_uv)
    assert {quality.states[1] for quality in qualities} == {"ok"}
    return [quality.states[0] for quality in qualities]


def test_large_offset_is_not_a_fault():
    assert set(first_channel(noise(4))) == {"ok"}


@pytest.mark.parametrize("sign", [1, -1])
def test_railed_at_once_and_until_the_filters_have_settled(sign):
    samples_uv = noise(6)
    samples_uv[0, 255:500] = sign * 170_000
    states = first_channel(samples_uv)
    assert states[24:26] == ["ok", "railed"]
    assert "ok" not in states[25:100]
    assert states[-1] == "ok"


def test_flat_within_a_quarter_second():
    samples_uv = noise(2)
    samples_uv[0, 250:] = 60_000
    assert first_channel(samples_uv).index("flat") * 0.04 - 1 < 0.25


def test_one_corrupt_sample_is_a_jump_even_at_a_block_edge():
    samples_uv = noise(2)
    samples_uv[0, 250] += 20_000
    assert first_channel(samples_uv)[24:26] == ["ok", "jump"]


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_mains_is_measured(mains_hz):
    samples_uv = noise(2)
    samples_uv[0] += 100 * np.sqrt(2) * np.sin(2 * np.pi * mains_hz * np.arange(500) / 250)
    last = judge(samples_uv)[-1]
    assert last.states == ("mains", "ok")
    assert last.mains_uv[0] == pytest.approx(100, rel=0.05)


def test_loss_is_the_share_of_the_last_second():
    losses = [quality.loss for quality in judge(noise(4), lambda n: 2 * (n < 50))]
    assert losses[49] == pytest.approx(0.2)
    assert losses[75] == 0
