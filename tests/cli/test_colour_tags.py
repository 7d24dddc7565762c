"""Colours that a file names without an ICC profile keep their meaning."""

import io
import re
from pathlib import Path
from struct import pack

import numpy as np
import pytest
from PIL import Image, ImageCms
from reference import assert_matches

import containers as c
import handmade
from command import (
    BLUR,
    SIZE,
    as_pillow,
    boxblur,
    encode,
    linear_to_srgb,
    noise,
    read_pillow,
    read_tiff,
    srgb_to_linear,
    tags,
    tool,
)

BROWN = np.full((16, 16, 3), (190, 110, 70), np.uint8)
D65 = 0.3127, 0.329
SRGB = 0.64, 0.33, 0.3, 0.6, 0.15, 0.06, *D65
P3 = 0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *D65
BT2020 = 0.708, 0.292, 0.17, 0.797, 0.131, 0.046, *D65
ADOBE = 0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *D65


def to_xyz(xy):
    x, y = np.reshape(xy, (4, 2)).T
    columns = np.array([x / y, np.ones(4), (1 - x - y) / y])
    return columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3])


def in_srgb(light, xy):
    return light @ np.linalg.solve(to_xyz(SRGB), to_xyz(xy)).T


def pq_to_nits(stored):
    root = stored ** (1 / 78.84375)
    return 1e4 * (np.maximum(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** 6.277394636


def hlg_to_scene(stored):
    high = (np.exp((stored - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.where(stored <= 0.5, stored**2 / 3, high)


def write_png(pixels, *chunks):
    Path("in.png").write_bytes(c.with_chunks(encode(pixels, "PNG"), *chunks))
    return "in.png"


def cicp(primaries, transfer, full=1):
    return c.chunk(b"cICP", bytes([primaries, transfer, 0, full]))


def gama(gamma):
    return c.chunk(b"gAMA", pack(">I", round(1e5 / gamma)))


def chrm(xy):
    return c.chunk(b"cHRM", pack(">8I", *(round(v * 1e5) for v in (*xy[6:], *xy[:6]))))


def write_avif(codes):
    tool("avifenc", "--min", 0, "--max", 0, "--cicp", codes, write_png(BROWN), "in.avif")
    return "in.avif"


def write_jxl(space):
    as_pillow(BROWN).save("in.ppm")
    tool("cjxl", "-d", 0, "-x", f"color_space={space}", "in.ppm", "in.jxl")
    return "in.jxl"


def write_adobe_jpeg():
    exif = c.tiff({34665: {0xA001: c.short(0xFFFF), 0xA005: {1: (c.ASCII, b"R03\0")}}})
    jpeg = encode(BROWN, "JPEG", quality=100)
    Path("in.jpg").write_bytes(c.with_segments(jpeg, (1, b"Exif\0\0" + exif)))
    return "in.jpg"


TAGGED = {
    "AVIF in P3": (lambda: write_avif("12/13/6"), P3, srgb_to_linear),
    "AVIF in BT.2020": (
        lambda: write_avif("9/14/9"), BT2020, lambda v: ((v + 0.099) / 1.099) ** (1 / 0.45)
    ),
    "JPEG XL in P3": (lambda: write_jxl("RGB_D65_DCI_Rel_SRG"), P3, srgb_to_linear),
    "cICP": (lambda: write_png(BROWN, cicp(12, 13), gama(1)), P3, srgb_to_linear),
    "gAMA": (lambda: write_png(BROWN, gama(1.8)), SRGB, lambda v: v**1.8),
    "cHRM": (lambda: write_png(BROWN, gama(1.5), chrm(ADOBE)), ADOBE, lambda v: v**1.5),
    "EXIF": (write_adobe_jpeg, ADOBE, lambda v: v ** (563 / 256)),
}


@pytest.mark.parametrize("output", ["out.tif", "out.png", "out.ppm"])
@pytest.mark.parametrize("kind", TAGGED)
def test_colour_looks_the_same(kind, output):
    write, xy, decode = TAGGED[kind]
    boxblur(write(), output, SIZE)
    image = Image.open(output)
    if output != "out.ppm":
        assert np.abs(np.array(image) - BROWN.astype(int)).max() <= 1
        profile = io.BytesIO(image.info["icc_profile"])
        image = ImageCms.profileToProfile(image, profile, ImageCms.createProfile("sRGB"), 1)
    shown = linear_to_srgb(in_srgb(decode(BROWN / 255), xy)) * 255
    assert np.abs(np.array(image) - shown).max() <= 2


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize(
    "chunks, curve",
    [
        ([gama(1)], "linear"),
        ([gama(1.8)], "gamma:1.8"),
        ([cicp(1, 8)], "linear"),
        ([cicp(9, 5)], "gamma:2.8"),
        ([gama(2.2), chrm(SRGB)], "srgb"),
        ([gama(1), c.chunk(b"sRGB", b"\0")], "srgb"),
    ],
    ids=range(6),
)
def test_linear_light_follows_the_tag(chunks, curve, channels):
    assert boxblur(write_png(noise(channels), *chunks), "out.png", SIZE).stderr == ""
    assert_matches(read_pillow("out.png"), "blur", noise(channels), curve=curve, **BLUR)
    assert ("icc_profile" in Image.open("out.png").info) == (curve != "srgb")


@pytest.mark.parametrize("extension", ["avif", "heic", "jxl", "png"])
@pytest.mark.parametrize("codes", [(12, 13), (9, 16), (9, 18)], ids=str)
def test_codes_are_written_and_read(codes, extension):
    boxblur(write_png(BROWN, cicp(*codes)), f"out.{extension}", SIZE, "--quality", 100)
    if extension in ("avif", "heic"):
        assert tags(f"out.{extension}", "ColorPrimaries", "TransferCharacteristics") == [
            str(code) for code in codes
        ]
    boxblur(f"out.{extension}", "again.png", SIZE)
    assert cicp(*codes) in Path("again.png").read_bytes()
    assert np.abs(read_pillow("again.png") - BROWN.astype(int)).max() <= 1


@pytest.mark.parametrize(
    "transfer, decode",
    [(16, lambda v: pq_to_nits(v) / 203), (18, lambda v: hlg_to_scene(v) / hlg_to_scene(0.75))],
)
def test_hdr_is_blurred_as_light(transfer, decode):
    row = noise(1, height=1).repeat(3, 2)
    boxblur(write_png(row, cicp(9, transfer)), "out.png", "3x1", "--edge", "wrap")
    light = decode(row / 255)
    mean = (np.roll(light, 1, 1) + light + np.roll(light, -1, 1)) / 3
    result = read_pillow("out.png")
    assert np.all(decode((result - 0.6).clip(0) / 255) <= mean)
    assert np.all(mean <= decode((result + 0.6) / 255))

    boxblur(write_png(BROWN, cicp(9, transfer)), "out.pfm", 1)
    converted = in_srgb(decode(BROWN / 255), BT2020)
    assert np.allclose(handmade.read_pnm("out.pfm"), converted, atol=3e-3)
    assert "clips its highlights" in boxblur("in.png", "out.jpg", 1).stderr


@pytest.mark.parametrize(
    "chunk, cause", [(cicp(1, 13, 0), "narrow range"), (cicp(1, 9), "primaries 1, transfer 9")]
)
def test_colours_that_are_not_known_are_refused(chunk, cause):
    assert cause in boxblur(write_png(BROWN, chunk), "out.png", SIZE, status=1).stderr


@pytest.mark.parametrize("by_way_of", ["exr", "hdr"])
def test_chromaticities_are_kept_or_converted(by_way_of):
    light = np.float32(BROWN / 256)
    attribute = "chromaticities", "chromaticities", pack("<8f", *BT2020)
    handmade.write_exr("in.exr", light, "RGB", attributes=[attribute])
    boxblur("in.exr", f"between.{by_way_of}", SIZE)
    for output in ("out.exr", "out.tif", "out.ppm"):
        boxblur(f"between.{by_way_of}", output, SIZE)

    header = tool("exrheader", "out.exr").decode().split("chromaticities):")[1]
    assert [float(v) for v in re.findall(r"0\.\d+", header)[:8]] == pytest.approx(BT2020, abs=1e-4)
    assert np.allclose(handmade.read_exr("out.exr", light.shape, "RGB", "f4"), light, atol=1 / 256)
    assert np.allclose(read_tiff("out.tif"), light, atol=1 / 256)
    assert tags("out.tif", "ColorSpaceData") == ["RGB"]
    shown = linear_to_srgb(in_srgb(light, BT2020))
    assert np.allclose(handmade.read_pnm("out.ppm") / 65535, shown, atol=1 / 256)
