"""Trains a 3D U-Net on a training set that `astrobeats train` exported, and writes it as an ONNX model.

Standard output has lines of tab-separated fields: `progress FRACTION TEXT`, `say TEXT` or `error FILE CAUSE REMEDY`.
"""
from __future__ import annotations

import argparse
import dataclasses
import math
import os
import re
import signal
import sys
import threading
import time
from pathlib import Path
from typing import Any

import h5py
import torch

import files
from presets import PRESETS
from training import Training

CANCELLED = 130


class Refusal(Exception):
    """A problem that the user can fix: the file, the cause and the remedy."""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("model", type=Path)
    parser.add_argument("--preset", choices=PRESETS, default="small")
    for name in ("--steps", "--unlabelled", "--batch", "--threads"):
        parser.add_argument(name, type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--resume", action="store_true")
    parser.add_argument("--supervised", action="store_true", help="stop when standard input closes")
    return parser.parse_args()


def tell(*fields: object) -> None:
    print(*(re.sub(r"\s", " ", str(field)) for field in fields), sep="\t", flush=True)


def stop_request(supervised: bool) -> threading.Event:
    """Set by Ctrl-C or a scheduler's SIGTERM, so that the step ends and a checkpoint is written first."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())

    def watch() -> None:
        os.read(0, 1)
        stop.set()

    if supervised:
        threading.Thread(target=watch, daemon=True).start()
    return stop


def begin(training: Training, checkpoint: Path, settings: dict[str, Any], resume: bool) -> None:
    if not checkpoint.exists():
        if resume:
            tell("say", f"There is no {checkpoint} to resume from, so training starts at the beginning.")
        return
    try:
        state = torch.load(checkpoint, map_location="cpu")
        changed = [name for name, value in settings.items() if state["settings"][name] != value]
    except Exception as error:
        raise Refusal(checkpoint, "It is not a checkpoint, or it is damaged.", "Delete it to start again.") from error
    if resume and changed:
        raise Refusal(checkpoint, f"It was made with another {' and '.join(changed)}.", "Repeat the first command, or delete it.")
    if resume:
        training.restore(state)
        tell("say", f"Resuming after step {training.step}.")
    elif state["step"] < state["steps"]:
        raise Refusal(checkpoint, f"It holds a training that stopped at step {state['step']}.", "Add --resume, or delete it.")


def train(options: argparse.Namespace, data: h5py.File, stop: threading.Event) -> int:
    chosen = {name: value for name in ("steps", "unlabelled", "batch") if (value := getattr(options, name)) is not None}
    preset = dataclasses.replace(PRESETS[options.preset], **chosen)
    facts = {name: value.decode() if isinstance(value, bytes) else value for name, value in data.attrs.items()}
    if facts.get("format") != files.FORMAT or facts["preset"] != options.preset:
        raise Refusal(options.data, f"This version did not export it for --preset {options.preset}.", "Export it again, or change that.")

    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    training = Training(data, preset, options.seed, device)
    checkpoint = options.model.with_suffix(".checkpoint.pt")
    settings = {"training set": facts["digest"], "--preset": options.preset, "--seed": options.seed,
                "--unlabelled": preset.unlabelled, "--batch": preset.batch}
    begin(training, checkpoint, settings, options.resume)
    tell("say", f"Training {options.preset} on the {'GPU' if device.type == 'cuda' else 'CPU'}: {preset.steps} steps, "
                f"{len(training.train.positive)} events, P:U 1:{preset.unlabelled}.")

    first, started = training.step, time.monotonic()
    while training.step < preset.steps:
        if not math.isfinite(loss := training.advance()):
            raise Refusal(options.data, f"The loss is not a number at step {training.step}.", "Check the movies, or try another --seed.")
        due, stopping = training.step % preset.validate_every == 0 or training.step == preset.steps, stop.is_set()
        if due:
            tell("say", f"Step {training.step}: validation loss {training.validate():.4g}.")
        if due or stopping:
            files.save_checkpoint(checkpoint, {**training.state(), "settings": settings, "steps": preset.steps})
        if stopping:
            tell("say", f"Stopped at step {training.step}. Repeat the command with --resume to go on.")
            return CANCELLED
        minutes = (time.monotonic() - started) / (training.step - first) * (preset.steps - training.step) / 60
        tell("progress", training.step / preset.steps, f"step {training.step}, loss {loss:.3g}, {minutes:.0f} min left")

    if "network" not in training.best:
        training.validate()
    best = training.best
    training.network.load_state_dict(best["network"])
    peak = training.peak_threshold()
    files.save_model(options.model, training.network, preset, {
        **facts, "seed": options.seed, "step": best["step"], "threshold": best["threshold"], "peak_threshold": peak})
    tell("say", f"Kept step {best['step']}: threshold {best['threshold']:.2f}, peak threshold {peak:.2f}, "
                f"validation Dice {best['dice']:.2f}.")
    return 0


def main() -> int:
    options = parse()
    stop = stop_request(options.supervised)
    if options.threads:
        torch.set_num_threads(options.threads)
    try:
        if not h5py.is_hdf5(options.data):
            raise Refusal(options.data, "There is no such HDF5 file.", "Make a training set with `astrobeats train --export-only`.")
        with h5py.File(options.data, "r") as data:
            return train(options, data, stop)
    except Refusal as refusal:
        tell("error", *refusal.args)
        return 1


if __name__ == "__main__":
    sys.exit(main())
