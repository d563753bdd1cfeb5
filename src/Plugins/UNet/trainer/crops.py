"""Positive-unlabelled sampling from one split of a training set."""
from __future__ import annotations

from typing import Any, Iterator, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

from presets import Preset

Floats = NDArray[np.float32]
Generator = np.random.Generator


class Cube(NamedTuple):
    movie: int
    centre: NDArray[Any]


class Movie:
    def __init__(self, group: h5py.Group) -> None:
        self.input, self.label = group["input"], group["label"]
        self.shape = np.array(self.input.shape)
        self.foreground = np.argwhere(group["foreground"][()])
        self.frames = np.flatnonzero((usable := group["usable_frames"][()]) == usable.max())
        self.events, self.rejected = (boxes(group, name) for name in ("events", "rejected"))


def boxes(group: h5py.Group, name: str) -> NDArray[Any]:
    """The centres of a table of (id, t0, t1, y0, y1, x0, x1)."""
    rows = group[name][()].reshape(-1, 7)
    return np.asarray((rows[:, 1::2] + rows[:, 2::2]) // 2)


class Crops:
    def __init__(self, split: h5py.Group, preset: Preset, seed: int) -> None:
        self.preset = preset
        self.movies = [Movie(split[name]) for name in sorted(split, key=int)]
        self.positive = [Cube(index, centre) for index, movie in enumerate(self.movies) for centre in movie.events]
        self.rejected = [Cube(index, centre) for index, movie in enumerate(self.movies) for centre in movie.rejected]
        random = np.random.default_rng(seed)
        fixed = len(self.positive) * preset.unlabelled if preset.published else 0
        self.unlabelled = [self.anywhere(random) for _ in range(fixed)]

    def anywhere(self, random: Generator) -> Cube:
        index = int(random.integers(len(self.movies)))
        movie = self.movies[index]
        return Cube(index, np.array([random.choice(movie.frames), *movie.foreground[random.integers(len(movie.foreground))]]))

    def draw(self, random: Generator) -> Cube:
        """A positive or an unlabelled cube in the preset's ratio. A rejected event is drawn as often as a positive one."""
        marked = self.positive + self.rejected
        index = int(random.integers(len(marked) + len(self.positive) * self.preset.unlabelled))
        if index < len(marked):
            return marked[index]
        return self.unlabelled[index - len(marked)] if self.unlabelled else self.anywhere(random)

    def cut(self, cube: Cube, random: Generator, centred: bool = False) -> tuple[Floats, Floats]:
        """A random crop of a cube: its voxels and its mask. A movie smaller than a crop is mirrored."""
        movie, size = self.movies[cube.movie], np.array(self.preset.crop)
        slack = 0 * size if centred else (np.array(self.preset.cube) - size) // 2
        start = np.clip(cube.centre - size // 2 + random.integers(-slack, slack + 1), 0, np.maximum(movie.shape - size, 0))
        window = tuple(slice(first, first + length) for first, length in zip(start, size))
        voxels, mask = movie.input[window], (movie.label[window] > 0).astype(np.float32)
        if voxels.shape == self.preset.crop:
            return voxels, mask
        missing = [(0, int(lack)) for lack in size - voxels.shape]
        return np.pad(voxels, missing, "symmetric"), np.pad(mask, missing, "symmetric")

    def batch(self, random: Generator) -> tuple[Floats, Floats]:
        return stack([self.augment(*self.cut(self.draw(random), random), random) for _ in range(self.preset.batch)])

    def fixed_batches(self, count: int) -> Iterator[tuple[Floats, Floats]]:
        """The same `count` crops on every call, without augmentation."""
        random = np.random.default_rng(0)
        for done in range(0, count, self.preset.batch):
            # The first is positive, so that even a short validation has a mask to tune the threshold on.
            cubes = [self.draw(random) if index else self.positive[0] for index in range(done, min(count, done + self.preset.batch))]
            yield stack([self.cut(cube, random) for cube in cubes])

    def augment(self, voxels: Floats, mask: Floats, random: Generator) -> tuple[Floats, Floats]:
        flipped = tuple(axis for axis in (1, 2) if random.random() < 0.5)  # never time: events rise fast and fall slowly
        voxels, mask = np.flip(voxels, flipped), np.flip(mask, flipped)
        if self.preset.published:
            return voxels, mask
        if random.random() < 0.5:
            voxels, mask = voxels.swapaxes(1, 2), mask.swapaxes(1, 2)
        if random.random() < 0.5:
            # The input's noise is 1, and stays 1 here: this is the same event, dimmer, with an outline that is still right.
            gain = random.uniform(0.4, 1)
            voxels = (gain * voxels + np.sqrt(1 - gain**2) * random.standard_normal(voxels.shape, np.float32)).astype(np.float32)
        return voxels, mask


def stack(crops: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    return np.stack([voxels for voxels, _ in crops])[:, None], np.stack([mask for _, mask in crops])[:, None]
