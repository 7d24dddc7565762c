"""What renderers put into OpenEXR."""

import re

import numpy as np
import pytest
from reference import assert_close, assert_matches, expected_and_tolerance

from command import BLUR, SIZE, blurred, boxblur, check, noise, read_pillow, tool, write_tiff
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


def test_pixels_outside_the_frame_are_not_lost_for_good():
    """A mask covers the frame, so the result is cut to that."""
    write_exr("in.exr", noise(3, np.float32), "RGB", (-4, -4), frame=(0, 0, 19, 19))
    write_tiff("mask.tif", noise(1))
    done = boxblur("in.exr", "in.exr", SIZE, "--mask", "mask.tif", status=1)
    assert "would lose its pixels outside the frame" in done.stderr


def glow():
    """Premultiplied, with light where nothing covers, as from a flame or a lens flare."""
    pixels = noise(4, np.float32) * np.float32([4, 4, 4, 1])
    pixels[:, :15, 3] = 0
    return pixels


@pytest.mark.parametrize(
    "effect, options, params",
    [
        (
            "blur",
            "--edge-x color --edge-color 1,0,0,0.5",
            dict(edge_x="color", edge_color=(1, 0, 0, 0.5)),
        ),
        ("gaussian", "--mask mask.tif", dict(mask=noise(1))),
        ("sharpen", "", {}),
        ("bloom", "", {}),
        ("shadow", "", {}),
        ("depth", "--map mask.tif", dict(map=noise(1))),
        ("tilt-shift", "", {}),
        ("motion", "--angle 30", dict(angle=30)),
    ],
)
def test_light_at_alpha_0_survives_every_effect(effect, options, params):
    write_exr("in.exr", glow(), "RGBA")
    write_tiff("mask.tif", noise(1))
    boxblur(effect, "in.exr", "out.exr", *options.split())
    exact, tolerance = expected_and_tolerance(
        effect, glow(), alpha=True, premultiplied=True, curve="linear", **params
    )
    assert_close(read_exr("out.exr", exact.shape, "RGBA", np.float32), exact, tolerance)


def test_light_at_alpha_0_survives_a_tiff():
    write_exr("in.exr", glow(), "RGBA")
    boxblur("in.exr", "between.tif", 1)
    boxblur("between.tif", "out.exr", SIZE)
    result = read_exr("out.exr", glow().shape, "RGBA", np.float32)
    assert_matches(result, "blur", glow(), curve="linear", **BLUR)


def test_premultiplied_light_is_divided_for_a_format_with_straight_alpha():
    write_exr("in.exr", np.full((4, 4, 4), 0.5, np.float32) * np.float32([1, 0.5, 0, 1]), "RGBA")
    boxblur("in.exr", "out.webp", SIZE, "--quality", 100)
    assert read_pillow("out.webp")[0, 0].tolist() == [255, 188, 0, 128]


def test_premultiplied_light_comes_back_from_a_jpeg_xl():
    pixels = noise(4, np.float32) / 2 + 0.1
    write_exr("in.exr", pixels, "RGBA")
    boxblur("in.exr", "between.jxl", 1, "--quality", 100)
    boxblur("between.jxl", "out.exr", SIZE)
    result = read_exr("out.exr", pixels.shape, "RGBA", np.float32)
    assert_matches(result, "blur", pixels, curve="linear", **BLUR)
