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


def encoded(light):
    return np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def shrunk(pixels, factor):
    """The mean light of each square."""
    values = pixels / 255
    light = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)
    squares = light.reshape(light.shape[0] // factor, factor, -1, factor, pixels.shape[2])
    return 255 * encoded(squares.mean((1, 3)))


def ramp(width, height):
    """A depth map that runs from near on the left to far on the right."""
    return np.linspace(0, 255, width).astype(np.uint8)[None, :, None].repeat(height, 0)
