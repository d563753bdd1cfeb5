"""Writes checkpoints and the model file, each whole or not at all."""
from __future__ import annotations

import inspect
import io
import os
from pathlib import Path
from typing import Any, Mapping

import onnx
import torch
from torch import nn

from presets import Preset

FORMAT = 1  # of the model's metadata, and of the normalisations that it names


def replace(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with open(partial, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def save_checkpoint(path: Path, state: Mapping[str, Any]) -> None:
    buffer = io.BytesIO()
    torch.save(dict(state), buffer)
    replace(path, buffer.getvalue())


def save_model(path: Path, network: nn.Module, preset: Preset, facts: Mapping[str, object]) -> None:
    """Exports the network, which gives probabilities here, with all that is needed to run it."""
    buffer = io.BytesIO()
    axes = {2: "frames", 3: "rows", 4: "columns"}
    # PyTorch 2.9 defaults to a newer exporter, which needs further packages.
    options: dict[str, Any] = {"dynamo": False} if "dynamo" in inspect.signature(torch.onnx.export).parameters else {}
    torch.onnx.export(
        nn.Sequential(network, nn.Sigmoid()).cpu().eval(), (torch.zeros(1, 1, *preset.crop),), buffer, opset_version=13,
        input_names=["voxels"], output_names=["probabilities"], dynamic_axes={"voxels": axes, "probabilities": axes}, **options)

    metadata = {"format": FORMAT, "tiling": "halo" if preset.halo else "blend", **facts}
    for name, shape in {"tile": preset.tile, "grid": preset.grid, "halo": preset.halo or (0, 0, 0)}.items():
        metadata[f"{name}_frames"], metadata[f"{name}_pixels"] = shape[:2]
    model = onnx.load_from_string(buffer.getvalue())
    onnx.helper.set_model_props(model, {f"astrobeats.{key}": str(value) for key, value in metadata.items()})
    replace(path, model.SerializeToString())
