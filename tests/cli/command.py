"""Runs the command, and makes and reads its files with tools that it does not use itself."""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image
from reference import assert_matches

BUILD = Path(os.environ["BOXBLUR_BUILD"]).resolve()
BOXBLUR = str(BUILD / "cli" / "boxblur")
SOURCE = Path(__file__).parents[2]

# Unequal sizes, so that a swap of the axes shows.
SIZE = "5x3"
BLUR = {"size_x": 5, "size_y": 3}


def boxblur(*args, status=0, **how):
    done = subprocess.run([BOXBLUR, *map(str, args)], capture_output=True, timeout=120, **how)
    done.stderr = done.stderr.decode(errors="replace")
    assert done.returncode == status, done.stderr
    return done


def tool(*args):
    return subprocess.run(list(map(str, args)), capture_output=True, check=True).stdout


def noise(channels=3, dtype=np.uint8, width=37, height=29, seed=1):
    values = np.random.default_rng(seed).random((height, width, channels))
    if np.issubdtype(dtype, np.floating):
        return values.astype(dtype)
    return np.round(values * np.iinfo(dtype).max).astype(dtype)


def smooth(width=64, height=48):
    """For lossy formats."""
    y, x = np.mgrid[:height, :width]
    waves = [np.sin(x / 5), np.cos(y / 4), np.sin((x + y) / 7)]
    return np.round(128 + 100 * np.dstack(waves)).astype(np.uint8)


def as_pillow(pixels):
    return Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)


def encode(pixels, kind, **options):
    as_pillow(pixels).save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


def read_pillow(path, mode=None):
    with Image.open(path) as image:
        return np.atleast_3d(np.array(image.convert(mode) if mode else image))


def write_tiff(path, pixels, cmyk=False, **options):
    channels = pixels.shape[2]
    colours = 4 if cmyk else 3 if channels >= 3 else 1
    options.setdefault("photometric", {1: "minisblack", 3: "rgb", 4: "separated"}[colours])
    if channels > colours:
        options.setdefault("extrasamples", ["unassalpha"] * (channels - colours))
    if options.get("planarconfig") == "separate":
        pixels = np.moveaxis(pixels, 2, 0)
    elif channels == 1:
        pixels = pixels[..., 0]
    else:
        options["planarconfig"] = "contig"
    tifffile.imwrite(path, pixels, metadata=None, **options)


def read_tiff(path, page=0):
    return np.atleast_3d(tifffile.imread(path, key=page))


def blurred(path, *options):
    """The test blur of a file, by way of a TIFF, which holds every layout."""
    boxblur(path, "blurred.tif", SIZE, *options)
    return read_tiff("blurred.tif")


def check(path, pixels, **how):
    """The file holds these pixels. `path` may also be its bytes."""
    how.setdefault("alpha", pixels.shape[2] in (2, 4))
    how.setdefault("curve", "linear" if pixels.dtype == np.float32 else "srgb")
    # The name says nothing: the format is found by content.
    Path("picture").write_bytes(path if isinstance(path, bytes) else Path(path).read_bytes())
    result = blurred("picture")
    assert (result.shape, result.dtype) == (pixels.shape, pixels.dtype)
    with tifffile.TiffFile("blurred.tif") as tiff:
        assert (tiff.pages[0].extrasamples == (1,)) == how.get("premultiplied", False)
    assert_matches(result, "blur", pixels, **how, **BLUR)


def refusal(content):
    """What the command says of a file that it does not take."""
    Path("picture").write_bytes(content)
    message = boxblur("picture", "refused.tif", SIZE, status=1).stderr
    assert not Path("refused.tif").exists()
    return message


def assert_not_overwritten(path, lost):
    before = Path(path).read_bytes()
    assert f"would lose its {lost}" in boxblur(path, path, SIZE, status=1).stderr
    assert Path(path).read_bytes() == before


def tags(path, *names):
    """The values that ExifTool finds, "-" for a missing one."""
    return (
        tool("exiftool", "-n", "-T", *(f"-{name}" for name in names), path)
        .decode()
        .split("\n")[0]
        .split("\t")
    )


def listing():
    return sorted(str(path) for path in Path().rglob("*"))


def srgb_to_linear(values):
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(values):
    return np.where(values <= 0.0031308, values * 12.92, 1.055 * values ** (1 / 2.4) - 0.055)
