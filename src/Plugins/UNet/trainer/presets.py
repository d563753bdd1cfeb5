"""The networks, and how each is trained and tiled. Shapes are (frames, rows, columns)."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Tuple

Shape = Tuple[int, int, int]


@dataclass(frozen=True)
class Preset:
    channels: tuple[int, ...]  # of each level; the last is the bottleneck
    convolutions: tuple[int, ...]  # in each level's block
    halved: bool  # the first convolution halves rows and columns, and the head restores them
    cube: Shape  # crops are cut from cubes around events and around foreground points
    crop: Shape
    batch: int
    steps: int
    unlabelled: int  # cubes for each positive one
    learning_rate: float
    published: bool  # mean squared error, a constant rate, fixed cubes, flips alone
    validate_every: int
    tile: Shape
    halo: Shape | None  # at least the network's reach; None when that exceeds a tile, so tiles are blended

    @property
    def grid(self) -> Shape:
        """An input's sides are multiples of this."""
        pooled = 1 << (len(self.channels) - 1)
        side = 2 * pooled if self.halved else pooled
        return pooled, side, side


PRESETS = {
    "paper": Preset(
        channels=(8, 16, 32, 64, 128, 256), convolutions=(2,) * 6, halved=False,
        cube=(64, 64, 64), crop=(32, 32, 32), batch=128, steps=100_000, unlabelled=64, learning_rate=2e-4, published=True,
        validate_every=500, tile=(64, 64, 64), halo=None),
    "small": Preset(
        channels=(16, 32), convolutions=(1, 2), halved=True,
        cube=(26, 56, 56), crop=(16, 32, 32), batch=8, steps=4000, unlabelled=1, learning_rate=5e-3, published=False,
        validate_every=250, tile=(80, 160, 160), halo=(8, 16, 16)),
}
