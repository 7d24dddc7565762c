"""What renderers put into OpenEXR."""

import re

import numpy as np
import pytest
from reference import assert_matches

from command import BLUR, SIZE, blurred, boxblur, check, noise, tool
from handmade import read_exr, write_exr


def windows(path):
    """The corners of the data window and of the display window."""
    lines = re.findall(r"d\w+Window \(type box2i\): (.*)", tool("exrheader", path).decode())
    return [tuple(map(int, re.findall(r"-?\d+", line))) for line in lines]


@pytest.mark.parametrize("names", ["Z", "RGB"])
@pytest.mark.parametrize("compression", ["b44", "b44a", "dwaa", "dwab"])
def test_floats_under_lossy_compression(compression, names):
    stored = noise(len(names), np.float32) * (1e6 if names == "Z" or "b4" in compression else 9)
    write_exr("source.exr", stored, names)
    tool("exrmaketiled", "-z", compression, "source.exr", "in.exr")
    pixels = read_exr("in.exr", stored.shape, names, np.float32)
    check("in.exr", pixels)
    boxblur("in.exr", "out.exr", SIZE)
    assert f"    {names[0]}, 32-bit" in tool("exrheader", "out.exr").decode()


def test_rows_that_barely_compress():
    """With more noise from row to row, some Deflate stream is just as long as its row."""
    random = np.random.default_rng(1)
    words = random.integers(0, 0x7F000000, (600, 24, 3), np.uint32)
    words[np.arange(24) >= np.arange(600)[:, None] // 25] = 0
    write_exr("in.exr", words.view(np.float32), "RGB")
    boxblur("in.exr", "out.exr", 1)
    assert np.array_equal(read_exr("out.exr", words.shape, "RGB", np.uint32), words)


@pytest.mark.parametrize("origin", [(10, 5), (-4, 30), (100, 100)], ids=str)
def test_data_window(origin):
    pixels = noise(3, np.float32)
    write_exr("in.exr", pixels, "RGB", origin, frame=(0, 0, 63, 47))
    boxblur("in.exr", "out.exr", SIZE)
    assert windows("out.exr") == windows("in.exr")
    result = read_exr("out.exr", pixels.shape, "RGB", np.float32)
    assert_matches(result, "blur", pixels, curve="linear", **BLUR)

    # Other formats get the frame, as a viewer shows it.
    canvas = np.zeros((200, 200, 3), np.float32)
    canvas[10 + origin[1]:, 10 + origin[0]:][:29, :37] = pixels
    assert_matches(blurred("in.exr"), "blur", canvas[10:58, 10:74], curve="linear", **BLUR)


def test_shadow_grows_round_the_data_window():
    write_exr("in.exr", noise(4, np.float32), "RGBA", (10, 5), frame=(0, 0, 63, 47))
    boxblur("shadow", "in.exr", "out.exr", "--sigma", 0, "--offset", "-3x2")
    assert windows("out.exr") == [(7, 5, 46, 35), (0, 0, 63, 47)]
