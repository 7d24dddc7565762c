"""Writing over the input goes ahead only if all of it was read, without a sign of damage."""

from pathlib import Path
from struct import pack

import numpy as np
import pytest
import tifffile

import containers as c
import handmade
from command import (
    SIZE,
    as_pillow,
    assert_not_overwritten,
    boxblur,
    encode,
    noise,
    smooth,
    tool,
    write_tiff,
)

FORMATS = "jpg png tif webp gif avif heic jxl hdr bmp tga psd exr pbm ppm pfm".split()
OTHER = noise(seed=7).tobytes()[:400]
JPEG = encode(noise(), "JPEG")
PNG = encode(noise(), "PNG")


def overwrite(name):
    before = Path(name).read_bytes()
    notes = boxblur(name, name, SIZE).stderr
    assert Path(name).read_bytes() != before
    return notes


def assert_all_is_known(name):
    """It is overwritten as it is, but not with something after its end."""
    data = Path(name).read_bytes()
    assert "unknown" not in overwrite(name)
    Path(name).write_bytes(data + c.box(b"more", OTHER))
    assert_not_overwritten(name, "unknown data")
    assert "unknown data" in boxblur(name, "other.tif", SIZE).stderr


@pytest.mark.parametrize("extension", FORMATS)
def test_own_files(extension):
    as_pillow(noise(4, width=90, height=70)).save("source.png")
    boxblur("source.png", f"a.{extension}", 1)
    assert_all_is_known(f"a.{extension}")


@pytest.mark.parametrize(
    "kind",
    [
        "jpg -interlace JPEG",
        "png",
        "tif -compress lzw -duplicate 9",
        "tif -define tiff:tile-geometry=16x16 -endian msb",
        "gif -duplicate 2",
        "webp",
        "bmp -colors 200 -compress rle",
        "tga -compress rle",
        "psd -compress rle",
        "ppm -compress none",
        "hdr",
    ],
)
def test_files_from_imagemagick(kind):
    extension, *options = kind.split()
    as_pillow(noise(width=90, height=70)).save("source.png")
    tool("convert", "source.png", *options, f"a.{extension}")
    assert_all_is_known(f"a.{extension}")


@pytest.mark.parametrize("how", [{}, {"bigtiff": True}, {"imagej": True}], ids=str)
def test_stack_with_a_page_for_each_plane(how):
    tifffile.imwrite("a.tif", np.moveaxis(noise(20), 2, 0), **how)
    assert_all_is_known("a.tif")


@pytest.mark.parametrize("pages", [1, 5])
def test_tiff_whose_pixels_are_aligned_by_zeros(pages):
    tifffile.imwrite("a.tif", np.moveaxis(noise(pages), 2, 0), align=4096)
    data = Path("a.tif").read_bytes()
    assert data[3000:4096] == bytes(1096)
    assert_all_is_known("a.tif")
    Path("a.tif").write_bytes(data[:3000] + OTHER + data[3000 + len(OTHER):])
    assert_not_overwritten("a.tif", "unknown data")


@pytest.mark.parametrize(
    "shape, dtype, how, lost",
    [
        ((2, 4, 5), "u1", {"imagej": True, "truncate": True}, "other planes"),
        ((2, 5, 16, 24), "u2", {"imagej": True, "truncate": True}, "other planes"),
        ((2, 16, 24), "f4", {"truncate": True}, "unknown data"),
        ((2, 16, 32), "u1", {"volumetric": True, "tile": (2, 16, 16)}, "other planes"),
        ((16, 24), "u1", {"extratags": [(34735, 3, 4, (1, 1, 0, 0))]}, "georeferencing"),
        ((16, 24), "u1", {"extratags": [(50839, 1, len(OTHER), OTHER)]}, "unknown data"),
    ],
)
def test_tiff_with_more_than_its_pages(shape, dtype, how, lost):
    tifffile.imwrite("a.tif", np.zeros(shape, dtype), **how)
    before = Path("a.tif").read_bytes()
    assert f"would lose its {lost}" in boxblur("a.tif", "a.tif", SIZE, status=1).stderr
    assert Path("a.tif").read_bytes() == before


def test_tiff_with_exif_and_a_preview():
    small = c.tiff_page(20, 20, 1, 400, at=408) | {254: 1}
    page = c.tiff_page(20, 20, 1, 400) | {34665: {0x927C: (c.UNDEFINED, OTHER)}, 330: small}
    Path("a.tif").write_bytes(c.tiff(page, OTHER * 2))
    assert_all_is_known("a.tif")


def riff(webp, kind):
    body = webp[8:] + kind + pack("<I", len(OTHER)) + OTHER
    return b"RIFF" + pack("<I", len(body)) + body


PATH = 13, b"Photoshop 3.0\0" + c.resources({2000: bytes(26)})


@pytest.mark.parametrize(
    "name, data, lost",
    [
        ("thermal.jpg", c.with_segments(JPEG, (1, b"FLIR\0" + OTHER)), "unknown data"),
        ("clipped.jpg", c.with_segments(JPEG, PATH), "paths"),
        ("profile.jpg", c.with_segments(JPEG, (2, b"ICC_PROFILE\0\1\2" + OTHER)), "profile"),
        ("layers.png", c.with_chunks(PNG, c.chunk(b"mkBT", OTHER)), "unknown data"),
        ("chunk.webp", riff(encode(noise(4), "WEBP"), b"more"), "unknown data"),
        ("really-png.jpg", encode(noise(4), "PNG"), "transparency"),
        ("really-16-bit.bmp", b"P5 2 1 65535\nabcd", "depth"),
        ("really-colour.pgm", PNG, "colours"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_else_would_be_lost(name, data, lost):
    Path(name).write_bytes(data)
    assert_not_overwritten(name, lost)


def test_comment_is_no_reason_to_refuse():
    Path("a.jpg").write_bytes(c.with_segments(JPEG, (30, b"a remark " * 40)))
    assert "a comment" in overwrite("a.jpg")


def test_openexr_with_smaller_levels():
    handmade.write_exr("flat.exr", noise(3, np.float32), "RGB")
    tool("exrmaketiled", "-m", "flat.exr", "a.exr")
    assert_not_overwritten("a.exr", "smaller levels")


# ---- Damage ----


def assert_kept_as_damaged(name, data):
    Path(name).write_bytes(data)
    message = boxblur(name, name, SIZE, status=1).stderr
    assert "damaged" in message or "corrupt" in message
    assert Path(name).read_bytes() == data
    return message


@pytest.mark.parametrize("how", [{}, {"progressive": True}, {"subsampling": 0}], ids=str)
def test_jpeg_whose_scan_ends_early(how):
    """With fewer rows in its header, the rest of each scan looks like stray bytes."""
    data = encode(smooth(), "JPEG", **how)
    data = data.replace(pack(">BHH", 8, 48, 64), pack(">BHH", 8, 16, 64), 1)
    assert "extraneous bytes" in assert_kept_as_damaged("a.jpg", data)
    assert "may be damaged" in boxblur("a.jpg", "out.png", SIZE).stderr


def test_tiff_whose_decoder_warns():
    """The run is longer than the strip."""
    page = c.tiff_page(8, 1, 1, 2) | {259: c.short(32773)}
    assert "Discarding" in assert_kept_as_damaged("a.tif", c.tiff(page, b"\xf0\7"))


def test_tiff_with_an_unknown_tag_is_not_damaged():
    write_tiff("a.tif", noise(), extratags=[(65000, 3, 1, 1)])
    assert overwrite("a.tif") == ""


@pytest.mark.parametrize("place", [33, -12], ids=["before the pixels", "after them"])
def test_png_with_a_wrong_checksum(place):
    bad = c.chunk(b"tEXt", b"Copyright\0Studio")[:-4] + bytes(4)
    assert_kept_as_damaged("a.png", PNG[:place] + bad + PNG[place:])


# ---- Photoshop's layers ----

PIXELS = np.dstack([noise(width=8, height=6), np.full((6, 8), 255, np.uint8)])
WHOLE = 0, 0, 6, 8
NAME = b"8BIMluni" + pack(">I", 8) + b"\0\0\0\1\0a\0\0"


def one_layer(box=WHOLE, channels=4, after_layers=b"", **how):
    planes = {id: PIXELS[..., id].tobytes() for id in (-1, 0, 1, 2)}
    merged = np.moveaxis(PIXELS[..., :channels], 2, 0).tobytes()
    layer = c.psd_layer(planes, box, **how)
    return c.layered_psd((6, 8, channels), merged, [layer], after_layers=after_layers)


@pytest.mark.parametrize(
    "how",
    [
        {"blocks": NAME + b"8BIMTySh\0\0\0\4text"},
        {"blocks": b"8BIMSoLd\0\0\0\4link"},
        {"blocks": b"8BIMlfx2\0\0\0\4glow"},
        {"mask": bytes(20)},
        {"blending": b"mul \xff\0\0"},
        {"blending": b"norm\x80\0\0"},
        {"blending": b"norm\xff\0\2"},
        {"box": (-2, 3, 4, 11)},
        {"channels": 3},
    ],
    ids="text smart-object effect mask multiply translucent hidden overhanging alpha".split(),
)
def test_one_layer_that_holds_more_than_the_merged_picture(how):
    Path("a.psd").write_bytes(one_layer(**how))
    assert_not_overwritten("a.psd", "layers")


def test_one_layer_of_plain_pixels():
    Path("a.psd").write_bytes(one_layer(blocks=NAME))
    assert overwrite("a.psd") == ""
    Path("a.psd").write_bytes(one_layer(after_layers=b"8BIMAnno" + pack(">I", 400) + OTHER))
    assert_not_overwritten("a.psd", "unknown data")
