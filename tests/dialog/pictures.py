"""Layers to test with. Noise lets a test tell from the screen which part is shown."""

import numpy as np

# Larger than the preview on both axes.
WIDTH, HEIGHT = 640, 560


def noise(channels=3, width=WIDTH, height=HEIGHT):
    """Fine noise over coarse blocks, which a blur does not flatten."""
    random = np.random.default_rng(channels)
    blocks = random.integers(0, 170, (height // 16 + 1, width // 16 + 1, channels))
    pixels = blocks.repeat(16, 0).repeat(16, 1)[:height, :width]
    pixels = pixels + random.integers(0, 86, pixels.shape)
    if channels in (2, 4):
        pixels[..., -1] = 255
        pixels[height // 4:height // 3, :, -1] = np.linspace(0, 255, width)
        pixels[:, width // 4:width // 3, -1] = 0
    return pixels.astype(np.uint8)
