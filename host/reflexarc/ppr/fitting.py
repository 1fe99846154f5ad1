"""Fits the network's weights."""

from collections.abc import Callable

import numpy as np
import torch
from torch.nn.functional import softplus

from reflexarc.ppr.design import HOP_SAMPLES, WINDOW_SAMPLES
from reflexarc.ppr.examples import Batch, Examples
from reflexarc.ppr.network import Network
from reflexarc_node.arrays import Singles

_BATCH = 64
_MINING_ROUNDS = 6
_HARD_SHARE = 0.01


def fit(examples: Examples, *, steps: int, seed: int, on_step: Callable[[], None]) -> Network:
    # One thread is nearly as fast on a network this small, and gives the same weights every time.
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    network = Network(len(examples.background))
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, 5e-3, total_steps=steps, pct_start=0.2
    )
    for step in range(steps):
        if step and step % max(1, steps // (_MINING_ROUNDS + 1)) == 0:
            examples.focus_on(_false_alarms(network, examples.background))
        network.train()
        batch = examples.batch(_BATCH)
        optimiser.zero_grad()
        torch.autograd.backward(_loss(network(torch.from_numpy(batch.signals)), batch))
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        on_step()
    return network.eval()


def _loss(logits: torch.Tensor, batch: Batch) -> torch.Tensor:
    """Cross-entropy for each hop, and for the three ways in which a halt goes wrong.

    One high score is a halt, so false, late and missed halts are all judged by the maximum.
    """
    positive, negative, prompt = map(
        torch.from_numpy, (batch.positive, batch.negative, batch.prompt)
    )

    def peaks(mask: torch.Tensor) -> torch.Tensor:
        return logits.masked_fill(~mask, -1e4).amax(dim=1)[mask.any(dim=1)]

    hops = (softplus(-logits[positive]).sum() + softplus(logits[negative]).sum()) / logits.numel()
    false, late = softplus(peaks(negative)).sum(), softplus(-peaks(prompt)).sum()
    missed = softplus(-peaks(positive | prompt)).sum()
    return hops + (0.6 * false + 0.15 * late + 0.3 * missed) / len(logits)


def _false_alarms(network: Network, background: Singles) -> np.ndarray:
    """The last samples of the background windows that score highest."""
    network.eval()
    stride = 20_000 * HOP_SAMPLES
    starts = range(0, background.shape[1] - WINDOW_SAMPLES + 1, stride)
    pieces = [background[:, at : at + stride + WINDOW_SAMPLES - HOP_SAMPLES] for at in starts]
    with torch.no_grad():
        logits = np.hstack([network(torch.from_numpy(piece[np.newaxis]))[0] for piece in pieces])
    worst = np.argsort(logits)[-max(1, round(_HARD_SHARE * len(logits))) :]
    return worst * HOP_SAMPLES + WINDOW_SAMPLES - 1
