"""--mask, --invert-mask and --mask-margin."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from reference import assert_matches

from command import (
    BLUR,
    SIZE,
    as_pillow,
    blurred,
    boxblur,
    encode,
    listing,
    noise,
    read_pillow,
    read_tiff,
    write_tiff,
)

# Black, white and every grey between.
MATTE = np.clip(noise(1, seed=2) * 3.0 - 255, 0, 255).astype(np.uint8)


@pytest.fixture(autouse=True)
def matte(in_scratch_folder):
    as_pillow(MATTE).save("mask.png")


@pytest.mark.parametrize(
    "mask, result",
    [([1, 1, 0, 1], [40, 45, 240, 90]), ([1, 1, 0.5, 1], [40, 84, 174, 120])],
    ids=["hard", "feathered"],
)
def test_worked_cases(mask, result):
    write_tiff("in.tif", np.uint8([[[30], [60], [240], [90]]]))
    write_tiff("mask.tif", np.float32(mask)[None, :, None])
    boxblur("in.tif", "out.tif", "3x1", "--no-linear-light", "--mask", "mask.tif")
    assert read_tiff("out.tif").ravel().tolist() == result


@pytest.mark.parametrize(
    "effect, options, params",
    [
        ("blur", "--size 7.5x2 --edge-x wrap", dict(size_x=7.5, size_y=2, edge_x="wrap")),
        ("gaussian", "--invert-mask", dict(inverted=True)),
        ("motion", "--angle 30 --invert-mask --no-invert-mask", dict(angle=30)),
        ("gaussian", "--mask-margin 1", dict(margin=1)),
        ("smooth", "--size 7", dict(size=7)),
        ("lens", "--size 7 --invert-mask", dict(size=7, inverted=True)),
        ("radial", "--spin 30", dict(spin=30)),
    ],
)
@pytest.mark.parametrize("channels, dtype", [(3, np.uint8), (2, np.uint16), (4, np.float32)])
def test_effect_under_a_mask(channels, dtype, effect, options, params):
    pixels = noise(channels, dtype)
    write_tiff("in.tif", pixels)
    boxblur(effect, "in.tif", "out.tif", "--mask", "mask.png", *options.split())
    how = dict(alpha=channels != 3, curve="linear" if dtype == np.float32 else "srgb")
    assert_matches(read_tiff("out.tif"), effect, pixels, mask=MATTE, **how, **params)


@pytest.mark.parametrize(
    "mask",
    [noise(1, np.uint16, width=9, height=50), noise(3, seed=3), noise(4, seed=3)],
    ids=["another size", "colour", "cut-out"],
)
def test_mask_is_read_as_a_map_is(mask):
    write_tiff("in.tif", noise())
    write_tiff("mask.tif", mask)
    notes = boxblur("in.tif", "out.tif", SIZE, "--mask", "mask.tif").stderr
    assert_matches(read_tiff("out.tif"), "blur", noise(), mask=mask, **BLUR)
    assert ("mask.tif: ignored its transparency" in notes) == (mask.shape[2] == 4)


def test_background_gains_nothing_from_the_subject():
    y, x = np.ogrid[:120, :160]
    disc = np.hypot(x - 80, y - 60) < 30
    pixels = noise(width=160, height=120) // 4 * np.uint8([0, 1, 1])
    pixels[disc] = 255, 0, 0
    as_pillow(pixels).save("in.png")
    Image.fromarray(disc).save("subject.png")
    boxblur(*"gaussian in.png out.png --sigma 40 --mask subject.png --invert-mask".split())
    result = read_pillow("out.png")
    assert np.array_equal(result[disc], pixels[disc])
    assert result[~disc][:, 0].max() == 0
    assert_matches(result, "gaussian", pixels, mask=np.uint8(~disc) * 255, sigma_x=40, sigma_y=40)


@pytest.mark.parametrize("margin", [0, 3, 100])
def test_margin_keeps_a_feathered_subject_out_of_the_background(margin):
    y, x = np.ogrid[:300, :300]
    distance = np.hypot(x - 60, y - 60)
    write_tiff("in.tif", np.uint8(np.where(distance < 30, 255, 10))[..., None])
    write_tiff("mask.tif", np.float32(np.clip((distance - 24) / 12, 0, 1))[..., None])
    size = 21 if margin < 100 else 401
    boxblur("in.tif", "out.tif", size, "--mask", "mask.tif", "--mask-margin", margin)
    assert (read_tiff("out.tif")[distance > 36] == 10).all() == (margin > 0)


def test_lens_takes_a_map_and_a_mask_together():
    write_tiff("in.tif", noise())
    write_tiff("map.tif", depths := noise(1, width=5, height=4))
    boxblur(*"lens in.tif out.tif --size 7 --focus map --map map.tif --mask mask.png".split())
    how = dict(size=7, focus="map", map=depths, mask=MATTE)
    assert_matches(read_tiff("out.tif"), "lens", noise(), **how)


def test_every_ink_and_every_page_gets_the_mask():
    inks = noise(5)
    write_tiff("in.tif", inks, cmyk=True)
    write_tiff("in.tif", noise(width=20), append=True)
    result = blurred("in.tif", "--mask", "mask.png")
    for ink in range(4):
        pair = [ink, 4]
        how = dict(alpha=True, curve="linear", mask=MATTE)
        assert_matches(result[..., pair], "blur", inks[..., pair], **how, **BLUR)
    assert_matches(read_tiff("blurred.tif", 1), "blur", noise(width=20), mask=MATTE, **BLUR)


@pytest.mark.parametrize("made", ["upright", "as stored"])
def test_mask_of_a_photograph_that_lies_on_its_side(made):
    write_tiff("in.tif", noise(), extratags=[(274, 3, 1, 6)])
    upright = np.rot90(MATTE, -1)
    as_pillow(upright if made == "upright" else MATTE).save("mask.png")
    notes = boxblur("in.tif", "out.tif", SIZE, "--mask", "mask.png").stderr
    assert_matches(read_tiff("out.tif"), "blur", np.rot90(noise(), -1), mask=upright, **BLUR)
    assert ("turned it upright" in notes) == (made == "as stored")


def test_one_mask_from_a_pipe_serves_a_batch():
    for seed in (1, 2):
        write_tiff(f"{seed}.tif", noise(seed=seed))
    boxblur(*"blur --out-dir out --mask - 1.tif 2.tif".split(), input=encode(MATTE, "PNG"))
    for seed in (1, 2):
        assert_matches(read_tiff(f"out/{seed}.tif"), "blur", noise(seed=seed), mask=MATTE)


@pytest.mark.parametrize("output", ["out.png", "in.png", "--out-dir=out"])
@pytest.mark.parametrize(
    "content, cause",
    [
        (None, "No such file"),
        (b"a note to myself, not a picture", "not an image"),
        (encode(MATTE, "PNG")[:-200], "truncated"),
    ],
    ids=["missing", "text", "cut"],
)
def test_unusable_mask(content, cause, output):
    Path("in.png").write_bytes(original := encode(noise(), "PNG"))
    if content:
        Path("bad.png").write_bytes(content)
    before = listing()
    message = boxblur("blur", "in.png", output, "--mask", "bad.png", status=1).stderr
    assert "bad.png: " in message and cause in message
    assert listing() == before and Path("in.png").read_bytes() == original
