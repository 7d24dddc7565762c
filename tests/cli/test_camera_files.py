"""JPEG, PNG and GIF with the flaws that viewers forgive, and the kinds of HEIF and JPEG XL."""

import io
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from reference import assert_matches

import containers as c
from command import (
    BLUR,
    SIZE,
    as_pillow,
    assert_not_overwritten,
    blurred,
    boxblur,
    check,
    encode,
    noise,
    read_pillow,
    read_tiff,
    refusal,
    smooth,
    tool,
    write_tiff,
)
from handmade import icc_profile, read_pnm, write_pfm

JPEG = encode(noise(), "JPEG")
PROGRESSIVE = encode(noise(), "JPEG", progressive=True)
SCAN = JPEG.index(b"\xff\xda")
FLAWED = {
    "JFIF 2": JPEG[:11] + b"\2" + JPEG[12:],
    "bytes between segments": JPEG[:20] + b"abc" + JPEG[20:],
    "scan header of zeros": JPEG[:SCAN + 12] + b"\0" + JPEG[SCAN + 13:],
    "bytes before the end": JPEG[:-2] + bytes(40) + JPEG[-2:],
    "bytes after the end": JPEG + b"abc" * 999,
    "no end": JPEG[:-2],
    "progressive, no end": PROGRESSIVE[:-2],
    "half a profile": c.with_segments(JPEG, (2, b"ICC_PROFILE\0\1\2" + bytes(200))),
    "unknown transform": c.with_segments(JPEG[:2] + JPEG[20:], (14, b"Adobe\0d\0\0\0\0\7")),
}


@pytest.mark.parametrize("flaw", FLAWED)
def test_jpeg_with_a_harmless_flaw(flaw):
    check(FLAWED[flaw], read_pillow(io.BytesIO(JPEG)))


@pytest.mark.parametrize(
    "data",
    [
        FLAWED["JFIF 2"][:-60],
        FLAWED["bytes between segments"][:-60] + b"\xff\xd9",
        PROGRESSIVE[:PROGRESSIVE.rindex(b"\xff\xc4")],
    ],
    ids=["after a harmless flaw", "with an end", "between scans"],
)
def test_jpeg_that_lacks_pixels(data):
    assert "truncated" in refusal(data)


@pytest.mark.parametrize("second", [0x20002, 0], ids=["stereo", "gain map"])
def test_second_picture_of_a_jpeg_is_not_lost(second):
    Path("in.jpg").write_bytes(c.with_segments(JPEG, c.picture_index(0x30000, second)) + JPEG)
    assert_not_overwritten("in.jpg", "other pictures")
    assert "lacks its other pictures" in boxblur("in.jpg", "out.jpg", SIZE).stderr


def test_video_of_a_motion_photo_is_not_lost():
    Path("in.jpg").write_bytes(JPEG + c.box(b"ftyp", b"mp42") + c.box(b"mdat", bytes(999)))
    assert_not_overwritten("in.jpg", "video")


def test_large_preview_is_no_reason_to_refuse():
    index = c.picture_index(0x30000, 0x10002, size=len(JPEG))
    Path("in.jpg").write_bytes(c.with_segments(JPEG, index) + JPEG + bytes(999))
    assert "a preview" in boxblur("in.jpg", "in.jpg", SIZE).stderr
    assert Path("in.jpg").read_bytes().count(b"\xff\xda") == 1


@pytest.mark.parametrize("missing", [1, 12])
def test_png_without_its_end(missing):
    check(encode(noise(), "PNG")[:-missing], noise())


def test_png_cut_between_two_chunks_of_pixels():
    data = encode(noise(width=200, height=200), "PNG")
    assert data.count(b"IDAT") > 1 and "truncated" in refusal(data[:data.rindex(b"IDAT") - 4])


@pytest.mark.parametrize("tail", [b"", bytes(3), b";abc"])
def test_gif_without_its_trailer(tail):
    check(encode(noise(1), "GIF")[:-1] + tail, noise(1).repeat(3, 2))


def test_animation_without_its_trailer():
    others = [as_pillow(noise(1, seed=2))]
    data = encode(noise(1), "GIF", save_all=True, append_images=others, duration=50)
    Path("in.gif").write_bytes(data[:-1])
    boxblur("in.gif", "out.gif", SIZE)
    assert Image.open("out.gif").n_frames == 2
    assert "ends early" in refusal(data[:data.rindex(b"\x21\xf9\4") + 8])


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("depth", [8, 10, 12])
@pytest.mark.parametrize("levels", ["limited", "full"])
def test_monochrome_avif(levels, depth, channels):
    pixels = noise(channels)
    as_pillow(pixels).save("in.png")
    lossless = "--min 0 --max 0 --minalpha 0 --maxalpha 0".split()
    tool("avifenc", *lossless, "--yuv", 400, "--range", levels, "-d", depth, "in.png", "in.avif")
    boxblur("in.avif", "out.tif", 1)
    result = read_tiff("out.tif") / (1 if depth == 8 else 257)
    assert np.abs(result - pixels[..., [0, 0, 0, 1][:channels + 2]]).max() <= 1


def test_avif_with_premultiplied_alpha():
    pixels = np.dstack([smooth(), np.full((48, 64), 128, np.uint8)])
    as_pillow(pixels).save("in.png")
    tool("avifenc", "--lossless", "--premultiply", "in.png", "in.avif")
    boxblur("in.avif", "out.png", 1)
    assert np.abs(read_pillow("out.png") - pixels.astype(int)).max() <= 1


def test_avif_is_turned_once():
    as_pillow(noise()).save("in.png")
    Path("exif").write_bytes(c.tiff({274: c.short(8)}))
    tool("avifenc", "--lossless", "--irot", 1, "--exif", "exif", "in.png", "in.avif")
    check("in.avif", np.rot90(noise()))


@pytest.mark.parametrize("name", ["out.avif", "out.heic"])
def test_heif_is_written_deep_and_with_alpha(name):
    pixels = np.dstack([smooth(), smooth()[..., 0]]).astype(np.uint16) * 257
    write_tiff("in.tif", pixels)
    boxblur("in.tif", name, 1, "--quality", 100)
    tool("vips", "copy", name, "decoded.tif")
    boxblur(name, "again.tif", 1)
    for decoded in ("decoded.tif", "again.tif"):
        # Less than half a level of 8 bits.
        assert np.abs(read_tiff(decoded) - pixels.astype(int)).mean() < 128


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_jpeg_xl_is_read_and_written(dtype, channels):
    pixels = noise(channels, dtype) | 1
    if channels in (2, 4):
        # cjxl 0.7 keeps 8 bits of alpha.
        pixels[..., -1] = (noise(1)[..., 0] | 1).astype(dtype) * (np.iinfo(dtype).max // 255)
    write_tiff("source.tif", pixels)
    tool("convert", "source.tif", "-strip", "source.png")
    tool("cjxl", "-d", 0, "source.png", "in.jxl")
    check("in.jxl", pixels)
    boxblur("in.jxl", "out.jxl", SIZE, "--quality", 100)
    tool("djxl", "out.jxl", "out.png")
    tool("convert", "out.png", "-compress", "none", "out.tif")
    assert_matches(read_tiff("out.tif"), "blur", pixels, alpha=channels in (2, 4), **BLUR)


def test_jpeg_xl_keeps_floats():
    pixels = noise(3, np.float32) * 9
    write_pfm("in.pfm", pixels)
    boxblur("in.pfm", "out.jxl", 1, "--quality", 100)
    tool("djxl", "out.jxl", "decoded.pfm")
    assert np.array_equal(read_pnm("decoded.pfm"), pixels)
    check("out.jxl", pixels)


@pytest.mark.parametrize("profile", [None, icc_profile(1.8)], ids=["sRGB", "profile"])
def test_lossy_jpeg_xl_keeps_its_colours(profile):
    as_pillow(np.full((16, 16, 3), (190, 110, 70), np.uint8)).save("in.png", icc_profile=profile)
    tool("cjxl", "-d", 0.2, "in.png", "in.jxl")
    for name in ("jxl", "png"):
        boxblur(f"in.{name}", f"{name}.tga", SIZE)
    assert np.abs(read_pillow("jxl.tga") - read_pillow("png.tga").astype(int)).max() <= 2


def test_jpeg_xl_from_a_turned_jpeg():
    exif = b"Exif\0\0" + c.tiff({274: c.short(6)})
    Path("in.jpg").write_bytes(encode(smooth(), "JPEG", exif=exif, quality=100, subsampling=0))
    tool("cjxl", "in.jpg", "in.jxl")
    assert np.abs(blurred("in.jxl").astype(int) - blurred("in.jpg")).max() <= 2


def test_animated_jpeg_xl_gives_its_first_frame():
    others = [as_pillow(noise(seed=2))]
    as_pillow(noise()).save("in.png", save_all=True, append_images=others, duration=50)
    tool("cjxl", "-d", 0, "in.png", "in.jxl")
    assert_matches(blurred("in.jxl")[..., :3], "blur", noise(), **BLUR)
    assert_not_overwritten("in.jxl", "animation")
