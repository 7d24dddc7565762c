"""Every kind of input file gives the reference's blur of the pixels that it holds."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from reference import assert_matches, expected

import handmade
from command import (
    BLUR,
    SIZE,
    as_pillow,
    blurred,
    boxblur,
    check,
    noise,
    read_pillow,
    read_tiff,
    smooth,
    tool,
    write_tiff,
)

INTEGERS = [np.uint8, np.uint16]


@pytest.mark.parametrize(
    "name, channels, options",
    [
        *(("in.png", channels, {}) for channels in (1, 2, 3, 4)),
        ("in.webp", 3, {"lossless": True}),
        ("in.webp", 4, {"lossless": True}),
        ("in.bmp", 3, {}),
        ("in.tga", 1, {}),
        ("in.tga", 3, {}),
        ("in.tga", 4, {"compression": "tga_rle"}),
        ("in.tga", 3, {"orientation": 1}),
        ("in.pgm", 1, {}),
        ("in.ppm", 3, {}),
        ("in.tif", 3, {"compression": "tiff_lzw"}),
        ("in.tif", 4, {"compression": "packbits"}),
    ],
)
def test_lossless_8_bit(name, channels, options):
    pixels = noise(channels)
    as_pillow(pixels).save(name, **options)
    check(name, pixels)


@pytest.mark.parametrize(
    "name, channels, options",
    [
        ("in.jpg", 3, {}),
        ("in.jpg", 1, {}),
        ("in.jpg", 3, {"progressive": True}),
        ("in.webp", 3, {}),
        ("in.tif", 3, {"compression": "jpeg"}),
    ],
)
def test_lossy(name, channels, options):
    as_pillow(smooth()[..., :channels]).save(name, **options)
    check(name, read_pillow(name))


@pytest.mark.parametrize("name", ["in.avif", "in.heic"])
def test_heif(name):
    as_pillow(smooth()).save("in.png")
    tool("vips", "copy", "in.png", f"{name}[bitdepth=8]")
    tool("vips", "copy", name, "decoded.png")
    check(name, read_pillow("decoded.png"))


@pytest.mark.parametrize("name", ["in.png", "in.gif", "in.tif", "in.bmp", "in.tga"])
def test_palette(name):
    as_pillow(noise()).quantize(40).save(name)
    check(name, read_pillow(name, "RGB"))


@pytest.mark.parametrize("name", ["in.png", "in.gif"])
def test_palette_with_a_transparent_entry(name):
    as_pillow(noise()).quantize(8).save(name, transparency=2)
    check(name, read_pillow(name, "RGBA"))


@pytest.mark.parametrize("name", ["in.png", "in.tif", "in.pbm", "in.bmp"])
def test_one_bit(name):
    bits = noise(1) > 127
    Image.fromarray(bits[..., 0]).save(name)
    assert_matches(blurred(name)[..., :1], "blur", bits.astype(np.uint8) * 255, **BLUR)


@pytest.mark.parametrize(
    "name, dtype, channels, options",
    [
        *(("in.png", np.uint16, channels, []) for channels in (1, 2, 3, 4)),
        ("in.png", np.uint8, 3, ["-interlace", "PNG"]),
        ("in.png", np.uint16, 4, ["-interlace", "PNG"]),
        ("in.bmp", np.uint8, 4, []),
        ("in.ppm", np.uint16, 3, []),
        ("in.pgm", np.uint16, 1, []),
        ("in.ppm", np.uint8, 3, ["-compress", "none"]),
        ("in.psd", np.uint8, 3, ["-compress", "rle"]),
    ],
)
def test_files_from_imagemagick(name, dtype, channels, options):
    pixels = noise(channels, dtype)
    write_tiff("source.tif", pixels)
    tool("convert", "source.tif", *options, name)
    check(name, pixels)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tile": (16, 16)},
        {"planarconfig": "separate"},
        {"planarconfig": "separate", "tile": (16, 16)},
        {"planarconfig": "separate", "tile": (32, 48), "compression": "zlib", "byteorder": ">"},
        {"byteorder": ">"},
        {"bigtiff": True},
        {"compression": "zlib", "rowsperstrip": 5},
    ],
    ids=str,
)
@pytest.mark.parametrize("dtype", [*INTEGERS, np.float32])
def test_tiff_structures(dtype, options):
    pixels = noise(4, dtype)
    write_tiff("in.tif", pixels, **options)
    check("in.tif", pixels)


@pytest.mark.parametrize("options", [{}, {"compression": "zlib", "rowsperstrip": 5}], ids=str)
@pytest.mark.parametrize("dtype", [*INTEGERS, np.float32])
def test_tiff_with_grey_and_alpha_in_planes(dtype, options):
    write_tiff("in.tif", noise(2, dtype), planarconfig="separate", **options)
    check("in.tif", noise(2, dtype))


@pytest.mark.parametrize("planes", ["contig", "separate"])
def test_tiff_with_alpha_where_zero_is_white(planes):
    stored = noise(2) ^ np.uint8([255, 0])
    write_tiff("in.tif", stored, photometric="miniswhite", planarconfig=planes)
    check("in.tif", noise(2))


@pytest.mark.parametrize("bits, channels", [(2, 1), (4, 2), (4, 3)])
def test_tiff_of_few_bits_becomes_8_bit(bits, channels):
    levels = noise(channels) >> (8 - bits)
    handmade.write_packed_tiff("in.tif", levels, bits)
    check("in.tif", levels * (255 // (2**bits - 1)))


@pytest.mark.parametrize("channels", [1, 2, 3])
def test_float_tiff_is_linear_and_not_clamped(channels):
    pixels = noise(channels, np.float32)
    pixels[..., 0] *= 1000
    write_tiff("in.tif", pixels)
    check("in.tif", pixels)


@pytest.mark.parametrize(
    "options",
    [{"rowsperstrip": 5}, {"tile": (16, 16), "byteorder": ">"}, {"planarconfig": "separate"}],
    ids=str,
)
@pytest.mark.parametrize("dtype", [np.float16, np.float64])
def test_half_and_double_tiff_keep_their_depth(dtype, options):
    pixels = noise(4, dtype)
    write_tiff("in.tif", pixels, **options)
    result = blurred("in.tif", "--edge", "wrap")
    assert result.dtype == dtype
    how = {"alpha": True, "curve": "linear", "edge_x": "wrap", "edge_y": "wrap"}
    exact = expected("blur", pixels.astype(np.float32), **how, **BLUR)
    assert np.allclose(result, exact, rtol=1e-4 + np.finfo(dtype).eps / 2, atol=0)


@pytest.mark.parametrize("bits, channels", [(10, 1), (12, 3), (14, 4)])
def test_tiff_of_packed_bits_becomes_16_bit(bits, channels):
    levels = noise(channels, np.uint16) >> (16 - bits)
    handmade.write_packed_tiff("in.tif", levels, bits)
    check("in.tif", np.round(levels / (2**bits - 1) * 65535).astype(np.uint16))


@pytest.mark.parametrize("dtype", [np.uint8, np.float16])
def test_unknown_tiff_tags_are_passed_over_in_silence(dtype):
    write_tiff("in.tif", noise(3, dtype), extratags=[(65000, 3, 1, 7)])
    assert boxblur("in.tif", "out.tif", SIZE).stderr == ""


def test_tiff_where_zero_is_white():
    write_tiff("in.tif", ~noise(1), photometric="miniswhite")
    check("in.tif", noise(1))


@pytest.mark.parametrize("options", [{}, {"planarconfig": "separate", "tile": (16, 16)}], ids=str)
@pytest.mark.parametrize("channels", [2, 4])
@pytest.mark.parametrize("dtype", [*INTEGERS, np.float32])
def test_tiff_with_premultiplied_alpha(dtype, channels, options):
    """Alpha is a fifth and colours are multiples of 5, so premultiplying loses nothing."""
    white = 1 if dtype == np.float32 else np.iinfo(dtype).max
    stored = noise(channels, dtype) / 5
    stored[..., -1] = white / 5
    stored = stored.astype(dtype)
    write_tiff("in.tif", stored, extrasamples=["assocalpha"], **options)
    if dtype == np.float32:
        check("in.tif", stored, premultiplied=True)
    else:
        check("in.tif", np.dstack([stored[..., :-1] * 5, stored[..., -1]]))


@pytest.mark.parametrize("dtype", [np.uint32, np.int16, np.int32])
def test_other_sample_types_go_through_float(dtype):
    pixels = noise(1, dtype)
    white = np.iinfo(dtype).max
    write_tiff("in.tif", pixels)
    result = blurred("in.tif", "--no-linear-light")
    assert result.dtype == dtype
    exact = (
        expected("blur", (pixels / white).astype(np.float32), linear_light=False, **BLUR) * white
    )
    assert np.allclose(result, exact, rtol=1e-4, atol=0.5)


@pytest.mark.parametrize("dtype", INTEGERS)
@pytest.mark.parametrize("mode, channels", [(1, 1), (3, 3), (4, 4)])
def test_psd(mode, channels, dtype):
    pixels = noise(channels, dtype)
    handmade.write_psd("in.psd", pixels, mode)
    check("in.psd", pixels, alpha=False, curve="linear" if mode == 4 else "srgb")


def test_psd_with_layers_gives_its_merged_picture():
    for seed in range(3):
        as_pillow(noise(seed=seed)).save(f"{seed}.png")
    tool("convert", "0.png", "1.png", "2.png", "in.psd")
    assert "lacks its layers" in boxblur("in.psd", "out.tif", SIZE).stderr
    assert_matches(read_tiff("out.tif"), "blur", noise(seed=0), **BLUR)


@pytest.mark.parametrize("dtype", INTEGERS)
def test_cmyk_tiff_is_four_inks(dtype):
    write_tiff("in.tif", noise(4, dtype), cmyk=True)
    check("in.tif", noise(4, dtype), alpha=False, curve="linear")
    assert Image.open("blurred.tif").mode == "CMYK"


def test_cmyk_jpeg_is_four_inks():
    Image.fromarray(noise(4), "CMYK").save("in.jpg")
    check("in.jpg", read_pillow("in.jpg"), alpha=False, curve="linear")


def test_cmyk_with_alpha():
    pixels = noise(5)
    write_tiff("in.tif", pixels, cmyk=True)
    result = blurred("in.tif")
    for ink in range(4):
        assert_matches(
            result[..., [ink, 4]], "blur", pixels[..., [ink, 4]], alpha=True, curve="linear", **BLUR
        )


@pytest.mark.parametrize(
    "text, levels",
    [
        (b"P2 # a comment\n3 1\n15\n0 5 15", [0, 85, 255]),
        (b"P5 3 1 15\n\x00\x05\x0f", [0, 85, 255]),
        (b"P5 3 1 1023\n\x00\x00\x01\x55\x03\xff", [0, 21845, 65535]),
        (b"P1\n3 1\n101", [0, 255, 0]),
    ],
)
def test_pnm_is_scaled_by_its_maximum(text, levels):
    Path("in").write_bytes(text)
    boxblur("in", "out.tif", 1)
    assert read_tiff("out.tif").ravel().tolist() == levels


@pytest.mark.parametrize("channels, order", [(1, "<"), (3, "<"), (3, ">")])
def test_pfm(channels, order):
    pixels = noise(channels, np.float32) * 50
    handmade.write_pfm("in.pfm", pixels, order)
    check("in.pfm", pixels)


def test_radiance_hdr():
    rgbe = np.dstack([noise() | 128, noise(1) % 10 + 125])
    handmade.write_hdr("in.hdr", rgbe)
    check("in.hdr", ((rgbe[..., :3] + 0.5) * 2.0 ** (rgbe[..., 3:] - 136.0)).astype(np.float32))


@pytest.mark.parametrize("names", ["Y", "YA", "RGB", "RGBA"])
@pytest.mark.parametrize("dtype", [np.float16, np.float32])
def test_exr(dtype, names):
    stored = noise(len(names), dtype) * dtype(0.9) + dtype(0.01)
    handmade.write_exr("in.exr", stored, names, origin=(-3, 7))
    check("in.exr", stored.astype(np.float32), premultiplied="A" in names)


@pytest.mark.parametrize("compression", ["rle", "zip", "piz", "pxr24", "b44", "dwaa"])
def test_tiled_and_compressed_exr(compression):
    stored = (np.dstack([smooth(70, 50), smooth(70, 50)[..., 0]]) / 256).astype(np.float16)
    handmade.write_exr("source.exr", stored, "RGBA")
    tool("exrmaketiled", "-z", compression, "-t", 32, 16, "source.exr", "in.exr")
    pixels = handmade.read_exr("in.exr", stored.shape, "RGBA", np.float16).astype(np.float32)
    check("in.exr", pixels, premultiplied=True)


def test_exr_with_other_channels_says_so():
    pixels = noise(4, np.float32)
    handmade.write_exr("in.exr", pixels, "RGBZ")
    assert "other channels" in boxblur("in.exr", "out.tif", SIZE).stderr
    assert_matches(read_tiff("out.tif"), "blur", pixels[..., :3], curve="linear", **BLUR)
