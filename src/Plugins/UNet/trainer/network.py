"""The 3D U-Net (Çiçek et al. 2016). It maps (batch, 1, frames, rows, columns) to logits of the same shape."""
from __future__ import annotations

import torch
from torch import Tensor, nn

from presets import Preset

RARE = -4.0  # a first logit near the share of voxels that are labelled saves the steps that would learn it


def block(inputs: int, outputs: int, convolutions: int, halving: bool = False) -> nn.Sequential:
    layers: list[nn.Module] = []
    for index in range(convolutions):
        kernel, stride = ((3, 4, 4), (1, 2, 2)) if halving and index == 0 else ((3, 3, 3), (1, 1, 1))
        convolution = nn.Conv3d(outputs if index else inputs, outputs, kernel, stride, padding=1, bias=False)
        layers += [convolution, nn.BatchNorm3d(outputs), nn.LeakyReLU(0.2)]
    return nn.Sequential(*layers)


class UNet(nn.Module):
    def __init__(self, preset: Preset) -> None:
        super().__init__()
        levels = list(zip(preset.channels, preset.convolutions))
        self.compress = not preset.published
        self.down = nn.ModuleList(
            block(preset.channels[level - 1] if level else 1, width, count, preset.halved and not level)
            for level, (width, count) in enumerate(levels))
        self.grow = nn.ModuleList(nn.ConvTranspose3d(deep, width, 2, 2) for width, deep in zip(preset.channels, preset.channels[1:]))
        self.up = nn.ModuleList(block(2 * width, width, count) for width, count in levels[:-1])
        top = preset.channels[0]
        self.head = nn.ConvTranspose3d(top, 1, (1, 2, 2), (1, 2, 2)) if preset.halved else nn.Conv3d(top, 1, 1)
        if not preset.published and self.head.bias is not None:
            nn.init.constant_(self.head.bias, RARE)

    def forward(self, voxels: Tensor) -> Tensor:
        if self.compress:
            # Events span 2 to 60 times the noise; the brightest would otherwise rule every batch's statistics.
            voxels = voxels / torch.sqrt(1 + voxels.abs() / 2)
        skips: list[Tensor] = []
        for down in self.down:
            skips.append(down(nn.functional.max_pool3d(skips[-1], 2) if skips else voxels))
        features = skips.pop()
        for level in reversed(range(len(skips))):
            features = self.up[level](torch.cat([skips[level], self.grow[level](features)], 1))
        logits: Tensor = self.head(features)
        return logits
