"""Profiles, resolution, EXIF, orientation, pages and file names."""

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps, ImageSequence
from reference import assert_matches

from command import (
    BLUR,
    SIZE,
    as_pillow,
    blurred,
    boxblur,
    linear_to_srgb,
    listing,
    noise,
    read_pillow,
    read_tiff,
    smooth,
    tags,
    tool,
    write_tiff,
)
from handmade import icc_profile

ICC_TAG = 34675


def write_with_profile(pixels, profile):
    write_tiff("in.tif", pixels, extratags=[(ICC_TAG, 7, len(profile), profile)])


@pytest.mark.parametrize("gamma, curve", [(1.8, "gamma:1.8"), (1, "linear")])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("channels", [1, 4])
def test_linear_light_follows_the_profile(channels, dtype, gamma, curve):
    pixels = noise(channels, dtype)
    write_with_profile(pixels, icc_profile(gamma, grey=channels == 1))
    assert_matches(blurred("in.tif"), "blur", pixels, alpha=channels == 4, curve=curve, **BLUR)


def test_profile_with_a_table():
    write_with_profile(noise(), icc_profile(np.linspace(0, 1, 1024) ** 1.8))
    assert_matches(blurred("in.tif"), "blur", noise(), curve="gamma:1.8", **BLUR)


def test_floats_with_an_srgb_profile_are_decoded():
    pixels = noise(3, np.float32) * 3
    write_with_profile(pixels, ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    assert_matches(blurred("in.tif"), "blur", pixels, curve="srgb", **BLUR)


@pytest.mark.parametrize(
    "profile", [b"nonsense" * 30, icc_profile(1.8, grey=True)], ids=["bad", "grey"]
)
def test_unusable_profile_is_ignored_aloud(profile):
    write_with_profile(noise(), profile)
    assert "ICC profile" in boxblur("in.tif", "out.tif", SIZE).stderr
    assert_matches(read_tiff("out.tif"), "blur", noise(), **BLUR)


@pytest.mark.parametrize("extension", ["jpg", "png", "tif", "webp", "psd", "bmp", "avif", "jxl"])
def test_profile_is_written_and_read(extension):
    write_with_profile(smooth(), icc_profile(1.8))
    boxblur("in.tif", f"out.{extension}", SIZE)
    boxblur(f"out.{extension}", "again.tif", SIZE)
    assert Image.open("again.tif").info["icc_profile"] == icc_profile(1.8)


def test_format_without_profiles_gets_srgb():
    write_with_profile(noise(), icc_profile(1.8))
    boxblur("in.tif", "out.ppm", 1)
    assert np.abs(read_pillow("out.ppm") - linear_to_srgb((noise() / 255) ** 1.8) * 255).max() < 1


@pytest.mark.parametrize("source", ["in.jpg", "in.png", "in.tif", "in.bmp"])
@pytest.mark.parametrize("output", ["out.jpg", "out.png", "out.tif", "out.bmp"])
def test_resolution_is_kept(source, output):
    as_pillow(smooth()).save(source, dpi=(254, 127))
    boxblur(source, output, SIZE)
    # Pillow takes both of a JPEG's figures from the first.
    in_exif = output.endswith(".jpg")
    dpi = tags(output, "XResolution", "YResolution") if in_exif else Image.open(output).info["dpi"]
    scale = 2.54 if in_exif and tags(output, "ResolutionUnit") == ["3"] else 1
    assert [float(value) * scale for value in dpi] == pytest.approx([254, 127], abs=0.05)


@pytest.mark.parametrize(
    "source, output",
    [
        *(("in.jpg", f"out.{extension}") for extension in "jpg png tif webp avif jxl psd".split()),
        ("in.png", "out.jpg"),
        ("in.webp", "out.tif"),
        ("in.tif", "out.tif"),
        ("in.tif", "out.jpg"),
    ],
)
def test_exif_is_kept(source, output):
    exif = {
        "Make": "Pinhole",
        "ExposureTime": "0.004",
        "ISO": "800",
        "GPSLatitude": "48.5",
        "DateTimeOriginal": "2020:01:02 03:04:05",
        "LensModel": "A long lens",
    }
    as_pillow(smooth()).save(source)
    tool("exiftool", "-overwrite_original", *(f"-EXIF:{k}={v}" for k, v in exif.items()), source)
    boxblur(source, output, SIZE)
    assert tags(output, *(f"EXIF:{name}" for name in exif)) == list(exif.values())


@pytest.mark.parametrize("extension", ["avif", "jxl", "psd"])
def test_resolution_survives_a_round_trip(extension):
    as_pillow(smooth()).save("in.tif", dpi=(254, 127))
    boxblur("in.tif", f"out.{extension}", SIZE)
    boxblur(f"out.{extension}", "again.tif", SIZE)
    assert Image.open("again.tif").info["dpi"] == pytest.approx((254, 127), abs=0.05)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", ["in.jpg", "in.tif"])
def test_axes_are_those_of_the_picture_as_shown(name, orientation):
    stored = as_pillow(noise(width=40, height=300))
    stored.save(name)
    stored = Image.fromarray(read_pillow(name))
    stored.getexif()[0x112] = orientation
    shown = np.array(ImageOps.exif_transpose(stored))
    tool("exiftool", "-overwrite_original", "-n", f"-Orientation={orientation}", name)

    boxblur(name, "out.png", SIZE, "--edge", "zero,wrap")
    assert_matches(read_pillow("out.png"), "blur", shown, edge_x="zero", edge_y="wrap", **BLUR)
    assert tags("out.png", "Orientation")[0] in ("1", "-")


def test_tiff_that_libvips_refuses_keeps_its_metadata():
    profile = icc_profile(1.8)
    write_tiff(
        "in.tif",
        noise(),
        planarconfig="separate",
        tile=(16, 16),
        resolution=(254, 127),
        extratags=[(ICC_TAG, 7, len(profile), profile), (0x112, 3, 1, 6), (0x10F, 2, 0, "Pinhole")],
    )
    assert_matches(blurred("in.tif"), "blur", np.rot90(noise(), -1), curve="gamma:1.8", **BLUR)
    assert tags("blurred.tif", "XResolution", "YResolution", "Make") == ["127", "254", "Pinhole"]
    assert Image.open("blurred.tif").info["icc_profile"] == profile


def write_frames(name):
    frames = [as_pillow(noise(1, seed=seed).repeat(3, 2) // 128 * 255) for seed in range(3)]
    frames[0].save(
        name,
        save_all=True,
        append_images=frames[1:],
        duration=[50, 120, 300],
        loop=4,
        lossless=True,
    )
    return [np.array(frame) for frame in frames]


@pytest.mark.parametrize("source", ["in.gif", "in.webp", "in.tif"])
@pytest.mark.parametrize("output", ["out.gif", "out.webp", "out.tif"])
def test_pages_are_blurred_one_by_one(source, output):
    frames = write_frames(source)
    boxblur(source, output, SIZE, "--edge", "wrap", "--quality", 100)
    results = [np.array(page.convert("RGB")) for page in ImageSequence.Iterator(Image.open(output))]
    assert len(results) == len(frames)
    for result, frame in zip(results, frames):
        assert_matches(result, "blur", frame, edge_x="wrap", edge_y="wrap", **BLUR)


@pytest.mark.parametrize("extension", ["gif", "webp"])
def test_animation_keeps_its_timing(extension):
    write_frames(f"in.{extension}")
    boxblur("shadow", f"in.{extension}", f"out.{extension}")
    image = Image.open(f"out.{extension}")
    assert image.info["loop"] == 4
    assert [f.convert().info["duration"] for f in ImageSequence.Iterator(image)] == [50, 120, 300]


def test_first_page_is_taken_aloud():
    frames = write_frames("in.gif")
    assert "first of 3 pages" in boxblur("in.gif", "out.png", SIZE).stderr
    assert_matches(read_pillow("out.png", "RGB"), "blur", frames[0], **BLUR)
    assert boxblur("in.gif", "out.png", SIZE, "--quiet").stderr == ""


def test_tiff_pages_may_differ():
    pages = [noise(), noise(1, np.uint16, width=20, height=50)]
    for page in pages:
        write_tiff("in.tif", page, append=True)
    write_tiff("in.tif", noise(width=8, height=8), append=True, subfiletype=1)
    boxblur("in.tif", "out.tif", SIZE)
    assert len(tifffile.TiffFile("out.tif").pages) == 2
    for index, page in enumerate(pages):
        assert_matches(read_tiff("out.tif", index), "blur", page, **BLUR)
    assert "first of 2 pages: they differ" in boxblur("in.tif", "out.gif", SIZE).stderr


@pytest.mark.parametrize(
    "stem", ["a[0]", "x.png[Q=3]", "gif:a", "-dash", "%d *", "é\udcff", "n" * 247]
)
@pytest.mark.parametrize("extension", ["png", "bmp"])
def test_a_name_is_only_a_name(stem, extension):
    source, output = f"{stem}[1]", f"{stem}.{extension}"
    as_pillow(noise()).save(source, extension)
    boxblur("--", source, output, SIZE)
    assert listing() == sorted([source, output])
    assert_matches(read_pillow(output), "blur", noise(), **BLUR)


def test_animated_png_is_not_silently_stilled():
    write_frames("in.png")
    assert "lacks its animation" in boxblur("in.png", "out.png", SIZE).stderr
