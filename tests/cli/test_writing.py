"""Every output format holds the reference's blur, as nearly as it can."""

import os

import numpy as np
import pytest
import tifffile
from PIL import Image
from reference import assert_matches, expected

import handmade
from command import (
    BLUR,
    SIZE,
    as_pillow,
    boxblur,
    linear_to_srgb,
    noise,
    read_pillow,
    read_tiff,
    smooth,
    srgb_to_linear,
    tool,
    write_tiff,
)


def write(name, pixels, *options, cmyk=False):
    write_tiff("in.tif", pixels, cmyk)
    return boxblur("in.tif", name, SIZE, *options).stderr


def read_with_imagemagick(name):
    tool("convert", f"{name}[0]", "-auto-orient", "-compress", "none", "copy.tif")
    return read_tiff("copy.tif")


@pytest.mark.parametrize(
    "name, kind, channels",
    [
        *(("out.png", "PNG", channels) for channels in (1, 2, 3, 4)),
        ("OUT.PNG", "PNG", 3),
        ("out.TiFf", "TIFF", 3),
        ("out.bmp", "BMP", 3),
        ("out.bmp", "BMP", 4),
        ("out.tga", "TGA", 1),
        ("out.tga", "TGA", 2),
        ("out.tga", "TGA", 3),
        ("out.tga", "TGA", 4),
        ("out.psd", "PSD", 1),
        ("out.psd", "PSD", 3),
        ("out.pgm", "PPM", 1),
        ("out.ppm", "PPM", 3),
        ("out.pnm", "PPM", 1),
        ("out.webp", "WEBP", 3),
        ("out.webp", "WEBP", 4),
    ],
)
def test_lossless_8_bit(name, kind, channels):
    pixels = noise(channels)
    assert write(name, pixels, "--quality", 100) == ""
    assert Image.open(name).format == kind
    assert_matches(read_pillow(name), "blur", pixels, alpha=channels in (2, 4), **BLUR)


@pytest.mark.parametrize(
    "name, channels",
    [
        *(("out.png", channels) for channels in (1, 2, 3, 4)),
        ("out.pgm", 1),
        ("out.ppm", 3),
        ("out.psd", 3),
    ],
)
def test_16_bits_are_kept(name, channels):
    pixels = noise(channels, np.uint16)
    write(name, pixels)
    result = read_with_imagemagick(name)
    assert result.dtype == np.uint16
    assert_matches(result, "blur", pixels, alpha=channels in (2, 4), **BLUR)


@pytest.mark.parametrize("name", ["out.jpg", "out.JPEG", "out.webp", "out.avif", "out.heic"])
def test_quality_trades_size_for_error(name):
    exact = expected("blur", smooth(), **BLUR)
    sizes, errors = [], []
    for quality in (15, 98):
        write(name, smooth(), "--quality", quality)
        tool("vips", "copy", name, "decoded.png")
        sizes.append(os.path.getsize(name))
        errors.append(np.abs(read_pillow("decoded.png") - exact).mean())
    assert sizes[0] < sizes[1] and errors[0] > errors[1]
    assert errors[1] < np.abs(smooth() - exact).mean() * 2


def test_gif_gets_a_new_palette():
    as_pillow((noise(1) > 127).astype(np.uint8) * 255).save("in.gif")
    boxblur("in.gif", "out.gif", SIZE)
    assert_matches(read_pillow("out.gif", "RGB"), "blur", read_pillow("in.gif", "RGB"), **BLUR)


def test_pbm_is_cut_at_half():
    write("out.pbm", noise(1), "--no-linear-light")
    exact = expected("blur", noise(1), linear_light=False, **BLUR)
    assert np.array_equal(read_pillow("out.pbm"), exact > 127.5)


@pytest.mark.parametrize("channels", [1, 3])
def test_pfm(channels):
    pixels = noise(channels, np.float32) * 9
    write("out.pfm", pixels)
    assert_matches(handmade.read_pnm("out.pfm"), "blur", pixels, curve="linear", **BLUR)


@pytest.mark.parametrize("names", ["Y", "YA", "RGB", "RGBA"])
def test_exr_is_premultiplied_float(names):
    pixels = noise(len(names), np.float32)
    write("out.exr", pixels)
    exact = expected("blur", pixels, alpha="A" in names, curve="linear", **BLUR)
    result = handmade.read_exr("out.exr", pixels.shape, names, np.float32)
    assert np.allclose(result, handmade.premultiplied(exact) if "A" in names else exact, rtol=1e-4)


def test_half_exr_stays_half():
    pixels = noise(3, np.float16)
    handmade.write_exr("in.exr", pixels, "RGB")
    boxblur("in.exr", "out.exr", SIZE)
    exact = expected("blur", pixels.astype(np.float32), curve="linear", **BLUR)
    result = handmade.read_exr("out.exr", pixels.shape, "RGB", np.float16)
    assert np.allclose(result, exact, rtol=2**-11 + 1e-4)


def test_radiance_hdr():
    pixels = noise(3, np.float32) * 300
    write("out.hdr", pixels)
    tool("vips", "rad2float", "out.hdr", "decoded.tif")
    exact = expected("blur", pixels, curve="linear", **BLUR)
    # A pixel's channels share an exponent, and have 8 bits each.
    assert np.all(np.abs(read_tiff("decoded.tif") - exact) <= exact.max(2, keepdims=True) / 128)


def test_16_bits_are_rounded_to_8():
    pixels = noise(3, np.uint16)
    write("out.bmp", pixels)
    assert np.abs(read_pillow("out.bmp") - expected("blur", pixels, **BLUR) / 257).max() <= 0.6


def test_floats_are_encoded_as_srgb_and_clipped():
    pixels = noise(3, np.float32) * 1.8
    write("out.ppm", pixels)
    exact = linear_to_srgb(np.clip(expected("blur", pixels, curve="linear", **BLUR), 0, 1)) * 65535
    assert np.abs(handmade.read_pnm("out.ppm") - exact).max() <= 1


def test_integers_are_decoded_for_a_float_format():
    write_tiff("in.tif", noise())
    boxblur("in.tif", "out.pfm", 1)
    assert np.allclose(handmade.read_pnm("out.pfm"), srgb_to_linear(noise() / 255), rtol=1e-5)


@pytest.mark.parametrize("name", ["out.ppm", "out.bmp", "out.webp"])
def test_grey_goes_into_a_colour_format(name):
    write(name, noise(1), "--quality", 100)
    assert_matches(read_pillow(name, "RGB"), "blur", noise(1).repeat(3, 2), **BLUR)


def test_colour_goes_into_pgm_by_its_luminance():
    write("out.pgm", np.full((4, 4, 3), (0, 255, 0), np.uint8))
    assert np.all(read_pillow("out.pgm") == round(float(linear_to_srgb(0.7152)) * 255))


def test_alpha_that_cannot_be_kept_is_laid_over_white():
    assert "over white" in write("out.ppm", np.full((4, 4, 4), (0, 255, 0, 51), np.uint8))
    assert np.all(read_pillow("out.ppm") == (204, 255, 204))


@pytest.mark.parametrize("name", ["out.jpg", "out.psd"])
def test_cmyk_stays_cmyk(name):
    write(name, np.full((16, 16, 4), (10, 200, 90, 40), np.uint8), "--quality", 100, cmyk=True)
    assert Image.open(name).mode == "CMYK"
    assert np.all(read_pillow(name) == (10, 200, 90, 40))


def test_cmyk_is_converted_for_a_format_without_it():
    inks = np.full((4, 4, 4), (255, 0, 0, 51), np.uint8)
    assert "from CMYK" in write("out.png", inks, cmyk=True)
    assert np.all(read_pillow("out.png") == (0, 204, 204))


@pytest.mark.parametrize("compression, written", [(None, 1), ("zlib", 8)])
def test_tiff_is_compressed_if_the_input_was(compression, written):
    write_tiff("in.tif", noise(), compression=compression)
    boxblur("in.tif", "out.tif", SIZE)
    assert tifffile.TiffFile("out.tif").pages[0].compression == written


def test_format_overrides_the_extension():
    write("out.jpg", noise(), "--format", "PNG")
    assert Image.open("out.jpg").format == "PNG"
