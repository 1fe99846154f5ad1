import json

import numpy as np
import pytest
import torch
from scipy import special

from reflexarc.ppr import evaluation
from reflexarc.ppr.corpus import deal, gather
from reflexarc.ppr.design import CHANNELS, HOP_SAMPLES, WINDOW_SAMPLES
from reflexarc.ppr.network import Network, export
from reflexarc.ppr.threshold import FALSE_HALTS_PER_HOUR, threshold_for
from reflexarc.ppr.training import Recipe, split_for_calibration
from reflexarc_node.inference.model import Graph, load_model
from support.commands import refusal, succeed
from support.signals import eeg, write_bdf

pytestmark = pytest.mark.training


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clinic")
    paths = [
        write_bdf(folder / f"h{n}_{run}.bdf", eeg(20, seed=n)) for n in range(6) for run in "ab"
    ]
    for n in range(3):
        samples_uv = eeg(20, discharges_s=[10], seed=10 + n)
        paths.append(write_bdf(folder / f"p{n}.bdf", samples_uv, marks=[(10, 2, "ppr")]))
    return paths


def test_onnx_graph_equals_the_network_at_every_hop():
    torch.manual_seed(0)
    network, signals_uv = Network(8), 80 * torch.randn(4, 8, WINDOW_SAMPLES + 6 * HOP_SAMPLES)
    network(signals_uv)
    graph = Graph(export(network))
    expected = torch.sigmoid(network(signals_uv))[0].detach().numpy()
    windows = [signals_uv[0, :, n * HOP_SAMPLES :][:, :WINDOW_SAMPLES].numpy() for n in range(7)]
    np.testing.assert_allclose([graph.score(window)[0] for window in windows], expected, atol=1e-6)
    assert np.ptp(expected) > 1e-4


def test_background_keeps_clear_of_marked_discharges(files):
    person = gather(files[-1:], CHANNELS)[0]
    assert [stretch.duration_s for stretch in person.discharges(CHANNELS)] == [2]
    assert [stretch.duration_s for stretch in person.backgrounds(CHANNELS)] == [9.5, 6]


def test_each_fold_has_a_discharge_source_and_whole_people(files):
    folds = deal(gather(files, CHANNELS), 3, seed=0)
    assert [sum(person.has_discharges for person in fold) for fold in folds] == [1, 1, 1]
    assert sorted(len(person.recordings) for fold in folds for person in fold) == [1] * 3 + [2] * 6


def test_threshold_is_set_on_people_whom_the_network_never_saw(files):
    learners, calibrators = split_for_calibration(gather(files, CHANNELS), Recipe())
    assert (len(learners), len(calibrators)) == (7, 2)
    assert not set(learners) & set(calibrators)


def test_no_tested_person_reaches_training(files, monkeypatch):
    trained, tested, train = [], [], evaluation.train
    empty = evaluation.Fold(0.5, [], [])
    monkeypatch.setattr(evaluation, "train", lambda p, *rest: trained.append(p) or train(p, *rest))
    monkeypatch.setattr(evaluation, "measure", lambda _, p, seed: tested.append(p) or empty)
    people = gather(files, CHANNELS)
    evaluation.cross_validate(people, Recipe(steps=10), folds=3, jobs=1)
    assert [len(set(a) ^ set(b)) for a, b in zip(trained, tested, strict=True)] == [9] * 3
    assert set().union(*tested) == set(people)


def test_threshold_gives_about_the_aimed_rate_on_new_data():
    def scores(seed, hours):
        return special.expit(np.random.default_rng(seed).exponential(size=90_000 * hours) - 9)

    per_hour = (scores(1, 50) >= threshold_for(scores(0, 2))).sum() / 50
    assert FALSE_HALTS_PER_HOUR / 2 < per_hour < FALSE_HALTS_PER_HOUR * 2


def test_measurement_counts_an_unmarked_discharge_as_a_false_halt(files, tmp_path, model):
    unmarked = write_bdf(tmp_path / "x.bdf", eeg(36, discharges_s=[5, 20]))
    figures = evaluation.figures([evaluation.measure(model, gather([unmarked], CHANNELS), seed=0)])
    assert figures.false_halts[tmp_path.name].per_hour == pytest.approx(200, abs=1)


def test_trained_folder_loads_and_finds_a_new_discharge(files, tmp_path):
    channels = "F3,Fz,F4,O1,O2"
    succeed("train", "ppr", *files, "--out", tmp_path / "m", "--steps", 300, "--channels", channels)
    card = load_model(tmp_path / "m", mode="ppr").card
    assert (card.channels, card.training_data[0].people) == (tuple(channels.split(",")), 9)
    new = write_bdf(tmp_path / "new.bdf", eeg(12, discharges_s=[6], seed=40))
    succeed("replay", "ppr", new, "--out", tmp_path, "--model", tmp_path / "m")
    events = map(json.loads, (tmp_path / "new.events.jsonl").read_text().splitlines())
    assert [event["t"] for event in events if event["type"] == "ppr"] == pytest.approx(
        [6.5], abs=0.5
    )


def test_one_person_is_too_few(files, tmp_path):
    assert "at least two people" in refusal("train", "ppr", *files[:2], "--out", tmp_path)


def test_folds_put_their_figures_in_the_card(files, tmp_path):
    arguments = ["--out", tmp_path / "m", "--steps", 10, "--folds", 2, "--jobs", 2]
    assert "Bursts, all sources" in succeed("train", "ppr", *files, *arguments)
    figures = load_model(tmp_path / "m", mode="ppr").card.figures
    assert figures["held_out"]["bursts"]["bursts"] == 3 * evaluation.BURSTS_PER_SOURCE
    assert figures["threshold_set_on"]["hours"] == pytest.approx((240 + 3 * 15.5) / 3600, abs=0.001)
