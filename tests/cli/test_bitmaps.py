"""The kinds of BMP, TGA and PSD, which the command decodes itself."""

from pathlib import Path
from struct import pack

import numpy as np
import pytest
from reference import assert_matches

import containers as c
import handmade
from command import (
    BLUR,
    SIZE,
    as_pillow,
    assert_not_overwritten,
    blurred,
    boxblur,
    check,
    encode,
    linear_to_srgb,
    noise,
    read_pillow,
    read_tiff,
    refusal,
    tool,
    write_tiff,
)

# Rows of 8 pixels need no padding.
RGBA = noise(4, width=8, height=6)
RGB = RGBA[..., :3]
PALETTE = noise(3, width=16, height=1)[0]


def bgr(pixels):
    return pixels[..., [2, 1, 0, 3][:pixels.shape[-1]]].tobytes()


def fields(widths, shifts):
    """Random words with those fields, their masks, and the pixels that they stand for."""
    highest = 2 ** np.array(widths) - 1
    levels = noise(len(widths), np.uint16, width=8, height=6) & highest
    dtype = np.uint8 if max(widths) <= 8 else np.uint16
    pixels = np.round(levels / highest * np.iinfo(dtype).max).astype(dtype)
    return (levels << shifts).sum(2), pack(f"<{len(widths)}I", *highest << shifts), pixels


@pytest.mark.parametrize(
    "bits, widths, shifts, header",
    [
        (16, (4, 4, 4), (8, 4, 0), 40),
        (16, (5, 6, 5), (11, 5, 0), 40),
        (16, (4, 4, 4, 4), (8, 4, 0, 12), 56),
        (16, (5, 5, 5, 1), (10, 5, 0, 15), 108),
        (32, (8, 8, 8, 8), (24, 16, 8, 0), 124),
        (32, (10, 10, 10), (20, 10, 0), 52),
    ],
)
def test_bmp_bit_fields(bits, widths, shifts, header):
    words, masks, pixels = fields(widths, shifts)
    check(c.bmp(8, -6, bits, words.astype(f"<u{bits // 8}").tobytes(), 3, masks, header), pixels)


def test_15_bits():
    words, _, pixels = fields((5, 5, 5), (10, 5, 0))
    check(c.bmp(8, -6, 16, words.astype("<u2").tobytes()), pixels)
    for bits, flags in [(15, 0x20), (16, 0x20), (16, 0x21)]:
        check(c.tga(8, 6, 2, bits, words.astype("<u2").tobytes(), flags), pixels)


@pytest.mark.parametrize(
    "make", [lambda rows: c.bmp(8, -6, 32, rows), lambda rows: c.tga(8, 6, 2, 32, rows)]
)
def test_a_fourth_byte_is_alpha_unless_it_is_all_zero(make):
    check(make(bgr(RGBA)), RGBA)
    check(make(bgr(RGBA * np.uint8([1, 1, 1, 0]))), RGB)


@pytest.mark.parametrize("bits, header", [(1, 40), (2, 40), (4, 40), (8, 40), (4, 12)])
def test_bmp_palette(bits, header):
    indices = noise(1, width=32, height=3)[..., 0] % min(2**bits, 16)
    rows = np.packbits(indices[::-1, :, None] >> np.arange(bits)[::-1] & 1).tobytes()
    entries = PALETTE if header == 12 else np.pad(PALETTE, [(0, 0), (0, 1)])
    check(c.bmp(32, 3, bits, rows, extra=bgr(entries), header=header), PALETTE[indices])


@pytest.mark.parametrize(
    "bits, runs",
    [(8, "0101 0102 0003 03040500 0000 0002 0200 0307 0001"),
     (4, "0212 0003 3450 0000 0002 0200 0377 0001")],
)
def test_bmp_runs(bits, runs):
    palette = bgr(np.pad(PALETTE, [(0, 0), (0, 1)]))
    data = c.bmp(5, 2, bits, bytes.fromhex(runs), 8 // bits, palette)
    pixels = PALETTE[np.array([[0, 0, 7, 7, 7], [1, 2, 3, 4, 5]])]
    check(data, pixels)
    check(data[:-2], pixels)
    assert "ends early" in refusal(data[:-4])


@pytest.mark.parametrize(
    "change",
    [lambda d: d + bytes(2), lambda d: d[:-1], lambda d: d[:2] + bytes(4) + d[6:]],
    ids=["padded", "last row not padded", "no size"],
)
def test_bmp_whose_size_is_off(change):
    check(change(encode(noise(), "BMP")), noise())


@pytest.mark.parametrize("options", [{}, {"compression": "tga_rle"}], ids=str)
def test_tga_grey_and_alpha(options):
    pixels = noise(2).repeat(2, 1)
    check(encode(pixels, "TGA", **options), pixels)


@pytest.mark.parametrize("flags, y, x", [(0, -1, 1), (0x10, -1, -1), (0x30, 1, -1)])
def test_tga_origin(flags, y, x):
    check(c.tga(8, 6, 2, 24, bgr(RGB[::y, ::x]), flags), RGB)


def test_tga_palette_with_alpha_and_a_first_index():
    palette = 5, 32, bgr(RGBA.reshape(-1, 4))
    check(c.tga(8, 6, 1, 8, bytes(range(5, 53)), 0x28, palette), RGBA)


def test_tga_run_across_rows():
    check(c.tga(2, 2, 11, 8, b"\x82\x07\x00\x09"), np.uint8([[[7], [7]], [[7], [9]]]))


def test_tga_says_what_its_alpha_is():
    check(c.tga(8, 6, 2, 32, bgr(RGBA), 0x28, alpha=2), RGB)
    fifths = np.dstack([RGB // 5, np.full((6, 8), 51, np.uint8)])
    check(c.tga(8, 6, 2, 32, bgr(fifths), 0x28, alpha=4), fifths * np.uint8([5, 5, 5, 1]))


@pytest.mark.parametrize("extension", ["bmp", "tga", "psd"])
@pytest.mark.parametrize("width, height", [(16800, 2), (2, 16800)])
def test_long_sides(extension, width, height):
    pixels = noise(width=width, height=height)
    as_pillow(pixels).save("in.png")
    boxblur("in.png", f"out.{extension}", 1)
    assert np.array_equal(read_pillow(f"out.{extension}"), pixels)
    check(f"out.{extension}", pixels)


def over_white(colours, dtype):
    """Alpha is a fifth, and the colours such that the merged picture loses nothing."""
    white = np.iinfo(dtype).max
    faint = noise(colours, dtype) // 5
    alpha = np.full_like(faint[..., :1], white // 5)
    return np.dstack([white - faint, alpha]), np.dstack([white - faint * 5, alpha])


@pytest.mark.parametrize("how", [{"layers": -1}, {"layers": -1, "large": True}, {}], ids=str)
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("mode", [1, 3])
def test_psd_transparency_is_taken_off_white(mode, dtype, how):
    merged, pixels = over_white(mode, dtype)
    handmade.write_psd("in.psd", merged, mode, packed=True, **how)
    check("in.psd", pixels)


@pytest.mark.parametrize("channels", [2, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_psd_is_written_with_a_layer_and_a_merged_picture(dtype, channels):
    merged, pixels = over_white(channels - 1, dtype)
    write_tiff("in.tif", pixels)
    boxblur("in.tif", "out.psd", 1)
    planes = np.moveaxis(merged, 2, 0).astype(f">u{merged.itemsize}").tobytes()
    assert Path("out.psd").read_bytes().endswith(b"\0\0" + planes)
    tool("convert", "out.psd[1]", "-compress", "none", "layer.tif")
    assert np.array_equal(read_tiff("layer.tif"), pixels)
    check("out.psd", pixels)


@pytest.mark.parametrize("mode", [1, 3])
def test_psd_of_32_bits(mode):
    pixels = noise(mode, np.float32) * 9
    profile = c.resources({1039: handmade.icc_profile(2.2, grey=mode == 1)})
    handmade.write_psd("in.psd", pixels, mode, blocks=profile)
    check("in.psd", pixels)
    assert_not_overwritten("in.psd", "light above white")


@pytest.mark.parametrize(
    "how", [{"blocks": c.resources({1006: b"\4Gold"})}, {"layers": 1}], ids=["named", "layered"]
)
@pytest.mark.parametrize("mode", [1, 3])
def test_psd_spot_channel_is_no_alpha(mode, how):
    handmade.write_psd("in.psd", noise(mode + 1), mode, **how)
    check("in.psd", noise(mode + 1)[..., :mode])
    assert_not_overwritten("in.psd", "other channels")


def test_photoshop_tiff_with_a_spot_channel_or_layers():
    names = c.resources({1006: b"\4Gold"})
    write_tiff("in.tif", noise(4), extrasamples=[0], extratags=[(34377, 1, len(names), names)])
    check("in.tif", noise(4)[..., :3])
    assert_not_overwritten("in.tif", "other channels")
    write_tiff("in.tif", noise(), extratags=[(37724, 7, 8, bytes(8))])
    assert_not_overwritten("in.tif", "layers")


def test_psd_indexed_and_bitmap():
    palette = noise(3, width=256, height=1)[0]
    indices = noise(1)
    data = c.psd(indices.shape, 8, 2, indices.tobytes(), palette=palette.T.tobytes())
    check(data, palette[indices[..., 0]])
    black = indices > 127
    data = c.psd(black.shape, 1, 0, np.packbits(black, axis=1).tobytes())
    check(data, np.uint8(~black) * 255)


def test_psd_in_lab():
    handmade.write_psd("in.psd", np.full((4, 4, 3), (153, 128 + 30, 128 + 36), np.uint8), 9)
    xyz = ((60 + 16) / 116 + np.array([30 / 500, 0, -36 / 200])) ** 3 * [0.9642, 1, 0.8249]
    light = np.linalg.solve(np.transpose(handmade.SRGB_UNDER_D50), xyz)
    assert np.abs(blurred("in.psd") - linear_to_srgb(light) * 255).max() <= 0.6


def test_psd_in_cmyk_with_transparency_survives_a_round_trip():
    pixels = np.dstack([noise(4) // 5 * 5, np.full((29, 37), 51, np.uint8)])
    write_tiff("in.tif", pixels, cmyk=True)
    boxblur("in.tif", "out.psd", 1)
    boxblur("out.psd", "again.tif", SIZE)
    black = read_tiff("again.tif")[..., 3:]
    assert_matches(black, "blur", pixels[..., 3:], alpha=True, curve="linear", **BLUR)


@pytest.mark.parametrize(
    "content, cause",
    [
        (c.bmp(1, 1, 0, bytes(9), 5), "0 bits, compression 5"),
        (c.bmp(1, 1, 64, bytes(8)), "64 bits"),
        (c.tga(1, 1, 2, 24, bytes(3), 0x40), "interleaved"),
        (c.psd((1, 1, 2), 8, 7, bytes(2)), "mode 7"),
        (c.psd((1, 1, 1), 8, 1, b"\xff", c.resources({1057: bytes(5)})), "no merged picture"),
    ],
    ids=range(5),
)
def test_rare_kinds_are_refused_by_name(content, cause):
    assert cause in refusal(content)
