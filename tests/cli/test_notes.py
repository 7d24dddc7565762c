"""Where the result is not quite what was asked for, a note says so; and only there."""

import numpy as np
import pytest

from command import as_pillow, boxblur, noise, tool, write_tiff


def notes(line):
    return boxblur(*line.split()).stderr


@pytest.mark.parametrize("animated", [False, True])
@pytest.mark.parametrize("lossless", [False, True])
def test_lossless_webp_that_becomes_lossy(lossless, animated):
    more = {"save_all": True, "append_images": [as_pillow(noise(seed=2))]} if animated else {}
    as_pillow(noise()).save("in.webp", lossless=lossless, **more)
    assert ("the result is lossy" in notes("in.webp out.webp 3")) == lossless
    assert notes("in.webp out.webp 3 --quality 100") == notes("in.webp out.tif 3") == ""


@pytest.mark.parametrize(
    "maker, name, noted",
    [
        ("cjxl -d 0 in.png", "in.jxl", True),
        ("cjxl -d 1 in.png", "in.jxl", False),
        ("cjxl in.jpg", "in.jxl", False),
        ("avifenc --lossless in.png", "in.avif", True),
        ("avifenc in.png", "in.avif", False),
    ],
)
def test_other_lossless_files_that_become_lossy(maker, name, noted):
    for source in "in.png", "in.jpg":
        as_pillow(noise()).save(source)
    tool(*maker.split(), name)
    assert ("the result is lossy" in notes(f"{name} {name} 3")) == noted


@pytest.mark.parametrize(
    "line, noted",
    [
        ("shadow in.png out.gif", True),
        ("blur in.png out.gif", True),
        ("blur in.png out.gif --size 1", False),
        ("blur in.png out.webp", False),
    ],
)
def test_soft_alpha_in_a_gif(line, noted):
    as_pillow(np.pad(np.full((8, 8, 4), 255, np.uint8), [(8, 8), (8, 8), (0, 0)])).save("in.png")
    assert ("no soft transparency" in notes(line)) == noted


@pytest.mark.parametrize("channels", [1, 2, 3])
@pytest.mark.parametrize(
    "line, coloured",
    [
        ("shadow --color red", True),
        ("shadow --color grey", False),
        ("motion --edge-y color --edge-color #0000ff", True),
        ("blur --edge color", False),
    ],
)
def test_colour_on_a_grey_picture(line, coloured, channels):
    as_pillow(noise(channels)).save("in.png")
    said = notes(f"{line} in.png out.png")
    assert ("turned the colour grey" in said) == (coloured and channels < 3)


@pytest.mark.parametrize("line", ["depth --map", "blur --mask"])
@pytest.mark.parametrize(
    "values, noted", [((2, 12), True), ((-1, 1), True), ((0, np.nan), True), ((0, 1), False)]
)
def test_guide_outside_its_range(line, values, noted):
    as_pillow(noise()).save("in.png")
    write_tiff("guide.tif", np.float32(values).repeat(4)[None, :, None])
    said = notes(f"{line} guide.tif in.png out.png")
    assert ("guide.tif: clipped its values outside the range" in said) == noted


@pytest.mark.parametrize(
    "line, flag, condition",
    [
        ("lens --rotation 9", "rotation", "with --aperture pentagon|hexagon|heptagon|octagon"),
        ("lens --center 0.2", "center", "with --focus ellipse|band"),
        ("lens --focus band --radius-x 0.2", "radius-x", "with --focus ellipse"),
        ("lens --map missing.png --grow", "map", "with --focus map"),
        ("lens --invert-map", "invert-map", "with --focus map"),
        ("blur --edge-color red", "edge-color", "with --edge color"),
        ("blur --grow --edge wrap", "edge", "without --grow"),
    ],
)
def test_option_that_does_not_apply(line, flag, condition):
    as_pillow(noise()).save("in.png")
    wanted = f"boxblur: ignored --{flag}, which applies only {condition}\n"
    assert notes(f"{line} in.png out.png") == wanted
    assert notes(f"{line} in.png out.png --quiet") == ""


@pytest.mark.parametrize(
    "line",
    [
        "lens --rotation 9 --aperture octagon",
        "lens --focus band --radius 0.2",
        "blur --edge-color red --edge-y color",
    ],
)
def test_options_that_apply_get_no_note(line):
    as_pillow(noise()).save("in.png")
    assert notes(f"{line} in.png out.png") == ""
