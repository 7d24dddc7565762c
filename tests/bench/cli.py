"""Times whole commands beside their peers, and measures the command's memory on a gigapixel.

Usage: BOXBLUR_BUILD=DIR cli.py [--runs N] [--only speed|memory] [--without PEER...]
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

BOXBLUR = Path(os.environ["BOXBLUR_BUILD"]).resolve() / "cli" / "boxblur"
SIGMA = 15
# Three boxes of this width have that sigma.
BOX = 30
QUALITY = 90


def commands(source, output):
    """All write the input's format at 8 bits: an uncompressed TIFF, or a JPEG of one quality."""
    jpeg = output.endswith(".jpg")
    vips_output = f"{output}[Q={QUALITY}]" if jpeg else output
    gmic_output = f"{output},{QUALITY}" if jpeg else f"{output},uint8,none"
    return {
        "boxblur": [BOXBLUR, "gaussian", source, output, "--sigma", SIGMA, "--quality", QUALITY],
        "vips": ["vips", "gaussblur", source, vips_output, SIGMA],
        "gmic": ["gmic", "-v", "-", source, "boxfilter", f"{BOX},0,1,3", "output", gmic_output],
        "imagemagick": ["convert", source, "-blur", f"0x{SIGMA}", "-quality", QUALITY, output],
        "vips copy (no blur)": ["vips", "copy", source, vips_output],
    }


def picture(width, height):
    """Waves and grain, so that JPEG has about a photograph's work to do."""
    y, x = np.ogrid[:height, :width]
    waves = [
        np.sin(x / 90) * np.cos(y / 70),
        np.sin(x / 31) * np.sin(y / 230),
        np.cos(x / 400) * np.sin(y / 17),
    ]
    grain = np.random.default_rng(1).integers(0, 16, (height, width, 1), np.uint8)
    return np.dstack([(120 + 100 * wave).astype(np.uint8) for wave in waves]) + grain


def seconds(command, output):
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True)
    elapsed = time.perf_counter() - start
    os.remove(output)
    return elapsed


def compare(source, runs, without):
    output = "out" + Path(source).suffix
    chosen = {name: line for name, line in commands(source, output).items() if name not in without}
    times = {name: [] for name in chosen}
    # In turn, so that a slow spell of the machine falls on all alike. One slow run is enough.
    for _ in range(runs):
        for name, command in chosen.items():
            if sum(times[name]) < 6:
                times[name].append(seconds(command, output))
    print(f"\n{source}: 6000x4000 RGB, sigma {SIGMA}, best of up to {runs}")
    for name, taken in times.items():
        print(
            f"  {name:20} {min(taken):7.3f} s  {min(taken) / min(times['boxblur']):6.2f}x",
            flush=True,
        )


def measure_speed(runs, without):
    pixels = picture(6000, 4000)
    tifffile.imwrite("in.tif", pixels, photometric="rgb", rowsperstrip=128, metadata=None)
    Image.fromarray(pixels).save("in.jpg", quality=QUALITY)
    for source in ("in.tif", "in.jpg"):
        compare(source, runs, without)


def measure_memory():
    width, height = 40000, 25000
    stored = tifffile.memmap(
        "giga.tif",
        shape=(height, width, 3),
        dtype=np.uint8,
        photometric="rgb",
        rowsperstrip=8,
        metadata=None,
    )
    band = picture(width, 250)
    for top in range(0, height, len(band)):
        stored[top:top + len(band)] = band
    stored.flush()
    del stored

    print(f"\n{width}x{height} 8-bit RGB TIFF, size 31")
    for options in ([], ["--passes", "3"], ["--edge", "wrap"]):
        # GNU time, as a child of this process would count this process's memory too.
        taken = seconds(
            ["time", "-f", "%M", "-o", "peak", BOXBLUR, "giga.tif", "out.tif", 31, *options],
            "out.tif",
        )
        peak = int(Path("peak").read_text()) * 1024 / 1e6
        print(
            f"  {' '.join(options) or 'defaults':20} {taken:7.1f} s  peak {peak:.0f} MB", flush=True
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--only", choices=["speed", "memory"])
    parser.add_argument("--without", nargs="+", default=[], choices=["vips", "gmic", "imagemagick"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if arguments.only != "memory":
            measure_speed(arguments.runs, arguments.without)
        if arguments.only != "speed":
            measure_memory()


if __name__ == "__main__":
    main()
