"""The naive reference of reference.c, for tests written in Python.

Pixels are height x width x channels arrays of uint8, uint16 or float32. A curve is "srgb",
"linear" or "gamma:1.8". Parameters have the table's names, with underscores, and its defaults.
Choices go by name. A colour has one value from 0 to 1 for each of the image's colour channels, as
stored, and then optionally alpha. `map` and `mask` are arrays, whose second or fourth channel is
alpha. The switches `premultiplied`, and the mask's `inverted`, `unblended` and `margin`, are the
C API's, as are `grow` and `alone`.
"""

import os
import subprocess

import numpy as np

SWITCHES = ("premultiplied", "inverted", "unblended")
SAMPLES = (np.uint8, np.uint16, np.float32)


def _with_channels(pixels):
    pixels = np.asarray(pixels)
    return pixels[:, :, np.newaxis] if pixels.ndim == 2 else pixels


def _packed(pixels, alpha):
    height, width, channels = pixels.shape
    header = [width, height, channels, SAMPLES.index(pixels.dtype), alpha]
    return np.array(header, np.intc).tobytes() + pixels.tobytes()


def _text(value, colors):
    if isinstance(value, str):
        return value
    if np.ndim(value) == 0:
        return repr(float(value))
    assert len(value) in (colors, colors + 1), f"{value} does not suit {colors} colour channels"
    numbers = [*value[:colors], *[0] * (4 - colors), *(list(value[colors:]) or [1])]
    return ",".join(repr(float(number)) for number in numbers)


def expected_and_tolerance(effect, pixels, *, alpha=False, curve="srgb", map=None, mask=None,
                           **params):
    """The exact result, in the samples' own scale, and how far each sample may be from it."""
    pixels = _with_channels(pixels)
    channels = pixels.shape[2]
    gamma = {"srgb": "0", "linear": "1"}.get(curve) or curve.removeprefix("gamma:")
    tool = os.path.join(os.environ["BOXBLUR_BUILD"], "tests", "support", "reference-tool")
    command = [tool, effect, gamma]
    command += [name for name in SWITCHES if params.pop(name, False)]
    if mask is not None:
        command.append("mask")
    for name, value in params.items():
        command.append(f"{name.replace('_', '-')}={_text(value, channels - alpha)}")
    data = _packed(pixels, alpha)
    for guide in (map, mask):
        if guide is not None:
            guide = _with_channels(guide)
            data += _packed(guide, guide.shape[2] in (2, 4))
    output = subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout
    numbers = np.frombuffer(output, np.float64)
    return numbers[2:].reshape(2, int(numbers[1]), int(numbers[0]), channels)


def expected(effect, pixels, **arguments):
    return expected_and_tolerance(effect, pixels, **arguments)[0].copy()


def assert_close(result, exact, tolerance):
    """Takes what expected_and_tolerance gives, or the same part of both."""
    result = _with_channels(result).astype(np.float64)
    assert result.shape == exact.shape, f"the shape is {result.shape}, not {exact.shape}"
    with np.errstate(invalid="ignore"):
        near = (np.abs(result - exact) <= tolerance) | np.isposinf(tolerance)
    same = (result == exact) | (np.isnan(result) & np.isnan(exact))
    wrong = np.argwhere(~(same | (near & np.isfinite(exact))))
    if len(wrong):
        at = tuple(wrong[0])
        raise AssertionError(
            f"{len(wrong)} of {exact.size} samples are off; at (y, x, channel) {at} it is "
            f"{result[at]:.9g}, not {exact[at]:.9g} within {tolerance[at]:.3g}"
        )


def assert_matches(result, effect, pixels, **arguments):
    assert_close(result, *expected_and_tolerance(effect, pixels, **arguments))
