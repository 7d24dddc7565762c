"""Runs programs for the packaging tests."""

import os
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

HERE = Path(__file__).parent.resolve()
SOURCE = HERE.parents[1]
BUILD = Path(os.environ["BOXBLUR_BUILD"]).resolve()

STRICT = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]

# What blur-everywhere.sh asks of each front end.
BLUR = {"size_x": 7, "size_y": 3, "passes": 2}


def run(*args, **how):
    done = subprocess.run(list(map(str, args)), capture_output=True, text=True, **how)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def write_script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/bash\n{text}\n")
    path.chmod(0o755)


def write_input(folder):
    pixels = np.random.default_rng(1).integers(0, 256, (30, 40, 3), np.uint8)
    Image.fromarray(pixels).save(folder / "in.png")
    return pixels


def read_rgb(path):
    return np.array(Image.open(path).convert("RGB"))
