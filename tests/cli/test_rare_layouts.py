"""Files that the libraries misread or refuse, unless the command helps them."""

import io
from pathlib import Path
from struct import pack

import numpy as np
import pytest
from PIL import Image, ImageCms

import containers as c
import handmade
from command import (
    as_pillow,
    boxblur,
    check,
    encode,
    linear_to_srgb,
    noise,
    read_pillow,
    read_tiff,
    refusal,
    smooth,
    srgb_to_linear,
    tool,
    write_tiff,
)


def copied(source, output="out.tif"):
    if isinstance(source, bytes):
        Path("picture").write_bytes(source)
    boxblur("picture" if isinstance(source, bytes) else source, output, 1)
    return output


def eight_bits(path):
    pixels = read_tiff(path)
    return pixels / (np.iinfo(pixels.dtype).max / 255)


# ---- PSD ----

UNMERGED = c.resources({1057: pack(">IB12x", 1, 0)})


@pytest.mark.parametrize(
    "layers",
    [
        [((0, 0), 255, 255, False)],
        [((0, 0), 255, 255, False), ((5, 3), 128, 255, False)],
        [((4, 2), 255, 255, False), ((-6, -3), 200, 255, False)],
        [((0, 0), 255, 255, False), ((2, 2), 255, 100, False), ((1, 1), 255, 255, True)],
    ],
    ids=["one", "soft", "bare canvas", "translucent and hidden"],
)
def test_psd_without_a_merged_picture(layers):
    wanted, records = Image.new("RGBA", (37, 29)), []
    for seed, ((left, top), alpha, opacity, hidden) in enumerate(layers):
        pixels = np.dstack([noise(seed=seed), np.full((29, 37), alpha, np.uint8)])
        planes = {id: pixels[..., id].tobytes() for id in (-1, 0, 1, 2)}
        blending = b"norm" + bytes([opacity, 0, 2 * hidden])
        records.append(c.psd_layer(planes, (top, left, top + 29, left + 37), blending=blending))
        pixels[..., 3] = 0 if hidden else round(alpha * opacity / 255)
        placed = Image.new("RGBA", wanted.size)
        placed.paste(as_pillow(pixels), (left, top))
        wanted.alpha_composite(placed)
    white = b"\xff" * (29 * 37 * 3)
    data = c.layered_psd((29, 37, 3), white, records, UNMERGED)
    result, wanted = read_pillow(copied(data, "out.png"), "RGBA"), np.array(wanted, int)
    assert np.abs(result - wanted)[..., 3].max() <= 2
    assert np.abs(result - wanted)[wanted[..., 3] > 0].max() <= 2


@pytest.mark.parametrize("mode", [1, 4], ids=["grey", "CMYK"])
def test_psd_of_other_colours_without_a_merged_picture(mode):
    pixels = noise(mode)
    stored = ~pixels if mode == 4 else pixels
    layer = c.psd_layer({id: stored[..., id].tobytes() for id in range(mode)}, (0, 0, 29, 37))
    data = c.layered_psd(pixels.shape, b"\xff" * pixels.size, [layer], UNMERGED, mode=mode)
    assert np.array_equal(read_tiff(copied(data))[..., :mode], pixels)


# ---- GIF ----

PALETTE = bytes([30, 90, 220, 230, 60, 40, 10, 200, 10])
KEEP, CLEAR, RESTORE = 1, 2, 3


def play(frames):
    """As browsers do: the canvas starts transparent, and is cleared to that."""
    canvas = np.zeros((12, 16, 4), np.uint8)
    for left, top, width, height, index, disposal, clear in frames:
        before, place = canvas.copy(), np.s_[top:top + height, left:left + width]
        if index != clear:
            canvas[place] = *PALETTE[3 * index:][:3], 255
        yield canvas.copy()
        if disposal == CLEAR:
            canvas[place] = 0
        canvas = before if disposal == RESTORE else canvas


ANIMATIONS = {
    "small still": [(2, 3, 5, 4, 1, KEEP, None)],
    "small frames": [(2, 2, 5, 4, 1, KEEP, None), (6, 4, 6, 4, 2, KEEP, None)],
    "sprite": [(4 * n, 2, 4, 4, 1 + n % 2, CLEAR, None) for n in range(4)],
    "hole": [
        (0, 0, 16, 12, 1, KEEP, None),
        (2, 2, 6, 6, 2, CLEAR, None),
        (0, 0, 16, 12, 0, KEEP, 0),
    ],
    "restored": [(0, 0, 16, 12, 1, RESTORE, None), (2, 2, 4, 4, 2, KEEP, None)],
}


@pytest.mark.parametrize("name", ANIMATIONS)
@pytest.mark.parametrize("output", ["out.gif", "out.webp"])
def test_bare_canvas_of_a_gif_is_transparent(name, output):
    frames = ANIMATIONS[name]
    Path("in.gif").write_bytes(c.gif(16, 12, PALETTE, *frames))
    boxblur("in.gif", output, 1, "--quality", 100)
    result = Image.open(output)
    assert result.n_frames == len(frames)
    for number, wanted in enumerate(play(frames)):
        result.seek(number)
        shown = np.array(result.convert("RGBA"))
        assert np.array_equal(shown * (shown[..., 3:] > 0), wanted), number
        assert len(frames) == 1 or result.info["duration"] == 100 + 10 * number


def test_opaque_gif_gets_no_alpha():
    frames = [(0, 0, 16, 12, index, CLEAR, None) for index in (1, 2)]
    assert read_tiff(copied(c.gif(16, 12, PALETTE, *frames))).shape == (12, 16, 3)


# ---- AVIF ----


def avif(pixels, *options, frames=1):
    as_pillow(pixels).save("plain.png")
    lossless = "-s 10 --min 0 --max 0".split()
    tool("avifenc", *lossless, *options, *["plain.png"] * frames, "made.avif")
    return Path("made.avif").read_bytes()


@pytest.mark.parametrize("depth, chroma", [(8, 420), (10, 444), (12, 422)])
@pytest.mark.parametrize("levels", ["limited", "full"])
def test_range_of_alpha_in_an_avif(levels, depth, chroma):
    alpha = np.tile(np.linspace(0, 255, 64).round().astype(np.uint8), (48, 1))[..., None]
    colour = avif(smooth(), "-d", depth, "-y", chroma, "-r", "limited")
    matte = avif(alpha, "-d", depth, "-y", 400, "-r", levels)
    result = eight_bits(copied(c.avif_with_alpha(64, 48, depth, colour, matte)))[..., 3:]
    assert np.abs(result - alpha).max() <= 1 and (result.min(), result.max()) == (0, 255)


@pytest.mark.parametrize(
    "codes, options, frames",
    [
        ((9, 16, 9), ["-d", 10], 1),
        ((9, 18, 9), ["-d", 12, "-y", 420], 1),
        ((12, 13, 6), ["-y", 400], 1),
        ((12, 1, 1), ["-y", 422], 2),
        ((9, 16, 9), ["--grid", "2x1"], 1),
    ],
    ids=["PQ", "HLG", "grey", "sequence", "grid"],
)
def test_avif_whose_codes_are_only_in_its_bitstream(codes, options, frames):
    data = avif(smooth(128, 64), "--cicp", "/".join(map(str, codes)), *options, frames=frames)
    png = Path(copied(data.replace(b"colrnclx", b"freenclx"), "out.png")).read_bytes()
    assert c.chunk(b"cICP", bytes([*codes[:2], 0, 1])) in png


@pytest.mark.parametrize("brand", [b"avis", b"msf1", b"isom"])
def test_sequence_without_a_still_is_refused_as_that(brand):
    data = avif(smooth(), frames=2).replace(b"meta", b"free", 1)
    assert "animation without a still" in refusal(data[:8] + brand + data[12:])


# ---- Colours ----

ADOBE = (0.6097, 0.3111, 0.0195), (0.2053, 0.6257, 0.0609), (0.1492, 0.0632, 0.7445)
BT2020 = (0.6734, 0.2790, -0.0019), (0.1656, 0.6753, 0.0300), (0.1251, 0.0456, 0.7969)


def in_profile(path, profile):
    image = Image.open(path)
    own = image.info.get("icc_profile")
    source = io.BytesIO(own) if own else ImageCms.createProfile("sRGB")
    return np.array(ImageCms.profileToProfile(image.convert("RGB"), source, profile, 1), int)


@pytest.mark.parametrize("output", ["out.jpg", "out.png", "out.webp"])
@pytest.mark.parametrize(
    "primaries, curve, colour",
    [(ADOBE, 2.2, (40, 230, 60)), (BT2020, np.linspace(0, 1, 99) ** 1.7, (230, 50, 60, 128))],
    ids=["gamma", "table"],
)
def test_lossy_jpeg_xl_keeps_a_wide_gamut(primaries, curve, colour, output):
    profile = handmade.icc_profile(curve, primaries=primaries)
    pixels = np.full((32, 32, len(colour)), colour, np.uint8)[..., :3 if "jpg" in output else 4]
    as_pillow(pixels).save("in.png", icc_profile=profile)
    tool("cjxl", "-d", 0.2, "in.png", "in.jxl")
    assert np.abs(in_profile(copied("in.jxl", output), io.BytesIO(profile)) - colour[:3]).max() <= 4


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("alpha", [False, True])
def test_cielab_in_a_tiff_is_relative_to_d50(dtype, alpha):
    lab = np.array([[(40, 20, -70), (60, -20, -35), (50, 0, 0), (80, 10, 60), (100, 0, 0)]], float)
    roots = (lab[..., :1] + 16) / 116 + lab[..., [1, 0, 2]] * [1 / 500, 0, -1 / 200]
    xyz = roots**3 * [0.9642, 1, 0.8249]
    wanted = 255 * linear_to_srgb((xyz @ np.linalg.inv(handmade.SRGB_UNDER_D50)).clip(0, 1))
    white = np.iinfo(dtype).max
    stored = np.rint(lab * [white / 100, (white + 1) / 256, (white + 1) / 256]).astype(int)
    stored = np.dstack([stored, np.full((1, 5), white // 5)])[..., :3 + alpha].astype(dtype)
    write_tiff("in.tif", stored, photometric="cielab")
    result = eight_bits(copied("in.tif"))
    assert np.abs(result[..., :3] - wanted).max() <= 1 and (result[..., 3:] == 51).all()


@pytest.mark.parametrize("through", ["exr", "hdr", "jxl", "tif"])
def test_openexr_in_xyz(through):
    colours = np.array([[(180, 180, 180), (200, 120, 90), (90, 140, 220)]])
    to_xyz = [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    xyz = np.float32(srgb_to_linear(colours / 255) @ np.transpose(to_xyz))
    tag = "chromaticities", "chromaticities", pack("<8f", 1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)
    handmade.write_exr("in.exr", xyz, "RGB", attributes=[tag])
    boxblur("in.exr", f"between.{through}", 1, "--quality", 100)
    result = read_pillow(copied(f"between.{through}", "out.tga"))
    # Radiance has 8 bits for the brightest of the three.
    assert np.abs(result - colours).max() <= (3 if through == "hdr" else 1)


# ---- TIFF ----


@pytest.mark.parametrize(
    "channels, dtype", [(1, np.uint8), (1, np.uint16), (1, np.float32), (3, np.uint8)]
)
def test_tiff_without_photometric_interpretation(channels, dtype):
    pixels = noise(channels, dtype)
    page = c.tiff_page(37, 29, channels, pixels.nbytes, 8 * pixels.itemsize)
    del page[262]
    page[339] = c.short(3 if dtype == np.float32 else 1)
    check(c.tiff(page, pixels.astype(pixels.dtype.newbyteorder(">")).tobytes()), pixels)


@pytest.mark.parametrize("sampling", [0, 2])
def test_old_style_jpeg_in_a_tiff_is_refused_as_that(sampling):
    jpeg = encode(smooth(), "JPEG", subsampling=sampling)
    page = c.tiff_page(64, 48, 3, len(jpeg)) | {259: c.short(6), 262: c.short(6), 513: 8}
    assert "old style of JPEG" in refusal(c.tiff(page | {514: len(jpeg)}, jpeg))


@pytest.mark.parametrize(
    "channels, dtype, how, cause",
    [
        (2, "i1", {}, "2 planes of 8 bits, signed"),
        (3, "i2", {"tile": (16, 16)}, "3 planes of 16 bits, signed"),
        (2, "u4", {}, "2 planes of 32 bits, unsigned"),
    ],
)
def test_rare_integers_in_planes_are_refused_as_that(channels, dtype, how, cause):
    write_tiff("in.tif", noise(channels).astype(dtype), planarconfig="separate", **how)
    assert cause in refusal(Path("in.tif").read_bytes())
