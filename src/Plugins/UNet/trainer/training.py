"""The state of one training, and the steps that advance it."""
from __future__ import annotations

import math
from typing import Any

import h5py
import numpy as np
import torch
from torch import Tensor

from crops import Crops
from network import UNet
from presets import Preset

LEVELS = 50  # thresholds that are tried
VALIDATION_BATCHES = 48
MOST_PEAKS, PEAKS_LOST, HIGHEST_PEAK_THRESHOLD = 500, 0.1, 0.95
WARM_UP = 0.03  # of the steps


class Training:
    def __init__(self, data: h5py.File, preset: Preset, seed: int, device: torch.device) -> None:
        torch.manual_seed(seed)
        self.preset, self.seed, self.device = preset, seed, device
        self.train, self.valid = Crops(data["train"], preset, seed), Crops(data["valid"], preset, 0)
        self.network = UNet(preset).to(device)
        self.optimizer = torch.optim.Adam(self.network.parameters(), preset.learning_rate)
        self.step = 0
        self.best: dict[str, Any] = {"loss": math.inf}

    def state(self) -> dict[str, Any]:
        return {"step": self.step, "network": self.network.state_dict(), "optimizer": self.optimizer.state_dict(), "best": self.best}

    def restore(self, state: dict[str, Any]) -> None:
        self.step, self.best = state["step"], state["best"]
        self.network.load_state_dict(state["network"])
        self.optimizer.load_state_dict(state["optimizer"])

    def advance(self) -> float:
        """One step. Its crops depend only on the seed and the step, so a resumed training repeats an unbroken one."""
        voxels, masks = (torch.from_numpy(part).to(self.device) for part in self.train.batch(np.random.default_rng([self.seed, self.step])))
        if not self.preset.published:
            done = (self.step + 0.5) / self.preset.steps
            self.optimizer.param_groups[0]["lr"] = self.preset.learning_rate * min(done / WARM_UP, (1 + math.cos(math.pi * done)) / 2)
        self.network.train()
        self.optimizer.zero_grad()
        loss = self.loss(self.network(voxels), masks)
        torch.autograd.backward(loss)
        self.optimizer.step()
        self.step += 1
        return loss.item()

    def loss(self, logits: Tensor, masks: Tensor) -> Tensor:
        probabilities = torch.sigmoid(logits)
        if self.preset.published:
            return torch.nn.functional.mse_loss(probabilities, masks)
        # Dice by crop gives a spine's few voxels the say of a dendrite's thousands; cross-entropy keeps the gradient alive.
        shared, total = (part.sum((1, 2, 3, 4)) for part in (probabilities * masks, probabilities + masks))
        dice = (2 * shared + 10) / (total + 10)
        return 10 * torch.nn.functional.binary_cross_entropy_with_logits(logits, masks) + 1 - dice.mean()

    def validate(self) -> float:
        """Keeps the network if its validation loss is the best so far, with the threshold of the best Dice."""
        losses, counts = [], torch.zeros(2 * LEVELS, dtype=torch.long)
        self.network.eval()
        with torch.no_grad():
            # A trial of a few steps should not spend its time on validation.
            for batch in self.valid.fixed_batches(self.preset.batch * min(VALIDATION_BATCHES, self.preset.steps)):
                voxels, masks = (torch.from_numpy(part).to(self.device) for part in batch)
                logits = self.network(voxels)
                losses.append(self.loss(logits, masks).item())
                levels = (torch.sigmoid(logits) * LEVELS).long().clamp(0, LEVELS - 1) + LEVELS * masks.long()
                counts += torch.bincount(levels.flatten(), minlength=2 * LEVELS).cpu()

        loss = float(np.mean(losses))
        if loss < self.best["loss"]:
            threshold, dice = best_threshold(counts.reshape(2, LEVELS))
            weights = {name: value.detach().cpu().clone() for name, value in self.network.state_dict().items()}
            self.best = {"loss": loss, "step": self.step, "threshold": threshold, "dice": dice, "network": weights}
        return loss

    def peak_threshold(self) -> float:
        """The probability that nine in ten validation events reach. Slow swells pass the outline's threshold, but rarely this."""
        random, peaks = np.random.default_rng(0), []
        self.network.eval()
        with torch.no_grad():
            for cube in self.valid.positive[::1 + len(self.valid.positive) // MOST_PEAKS]:
                voxels, mask = (torch.from_numpy(part).to(self.device) for part in self.valid.cut(cube, random, centred=True))
                peaks.append((torch.sigmoid(self.network(voxels[None, None])) * mask).max().item())
        return min(float(np.quantile(peaks, PEAKS_LOST)), HIGHEST_PEAK_THRESHOLD)


def best_threshold(counts: Tensor) -> tuple[float, float]:
    """The threshold and its Dice, from histograms of the probabilities outside and inside the masks. Ties go to the highest."""
    outside, inside = counts.flip(1).cumsum(1)[:, :-1]
    dice = 2 * inside / (outside + inside + counts[1].sum()).clamp(min=1)
    dice[outside + inside > 3 * counts[1].sum()] = 0  # a network that has learnt nothing scores best by marking everything
    index = int(dice.argmax())
    return (counts.shape[1] - 1 - index) / counts.shape[1], float(dice[index])
