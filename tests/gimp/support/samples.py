"""Pictures and settings that the tests of the procedures and of the operations share."""

import struct

import numpy as np

from interface import EDGES  # noqa: F401

SAMPLE_TYPES = ["uint8", "uint16", "float32"]

# Each parameter differs from its default and from its neighbours, so that a mix-up shows.
SETTINGS = {
    "blur": dict(size_x=7.5, size_y=4, passes=2, edge_x="wrap", edge_y="mirror"),
    "gaussian": dict(sigma_x=1.5, sigma_y=3, passes=2, edge_x="shrink", edge_y="wrap"),
    "sharpen": dict(sigma=1.5, amount=0.75, threshold=0.03125),
    "bloom": dict(sigma=3, threshold=0.25, softness=0.375, strength=0.75),
    "shadow": dict(sigma=2, offset_x=9, offset_y=-4, color=(1, 0, 0, 1), opacity=0.75),
    "depth": dict(size=9, focus=0.25, focus_range=0.125, passes=1),
    "tilt-shift": dict(size=9, position=0.375, angle=20, width=0.125, falloff=0.25, passes=1),
    "motion": dict(length=11.5, angle=30, passes=2, edge_x="mirror", edge_y="wrap"),
    "smooth": dict(size=7, threshold=0.25, detail=0.5, passes=2),
    "lens": dict(size=11, aperture="pentagon", rotation=20, highlights=0.375, threshold=0.625,
                 focus="ellipse", center_x=0.4375, center_y=0.5625, radius_x=0.3125,
                 radius_y=0.1875, angle=30, falloff=0.125),
    "radial": dict(spin=12, zoom=0.25, center_x=0.375, center_y=0.625, protect=0.125),
}
EFFECTS = list(SETTINGS)


def white(dtype):
    return np.iinfo(dtype).max if np.dtype(dtype).kind == "u" else 1


def noise(channels, dtype="uint8", width=150, height=140, seed=1):
    """By default a little more than one of GIMP's tiles each way."""
    values = np.random.default_rng(seed).random((height, width, channels))
    return (values * white(dtype)).astype(dtype)


def red_disc():
    """On a dark, uneven ground that has no red. Returns the pixels, and the disc as a mask."""
    y, x = np.ogrid[:140, :150]
    disc = (np.hypot(x - 70, y - 65) < 30)[..., None]
    pixels = np.where(disc, [255, 0, 0], noise(3) // 4 * [0, 1, 1])
    return pixels.astype("uint8"), (255 * disc).astype("uint8")


def has_alpha(pixels):
    return pixels.shape[2] % 2 == 0


def with_alpha(pixels):
    opaque = np.full_like(pixels[..., :1], white(pixels.dtype))
    return pixels if has_alpha(pixels) else np.concatenate([pixels, opaque], axis=2)


def _fixed(*values):
    return b"".join(struct.pack(">i", round(value * 65536)) for value in values)


def power_curve(gamma):
    return b"para" + bytes(8) + _fixed(gamma)


def tabulated_curve(gamma):
    table = np.rint(np.linspace(0, 1, 4096) ** gamma * 65535).astype(">u2")
    return b"curv" + bytes(4) + struct.pack(">I", len(table)) + table.tobytes()


def icc_profile(curve, grey=False):
    """A profile whose primaries, close to ProPhoto's, lie far outside sRGB."""
    d50 = _fixed(0.9642, 1, 0.8249)
    xyz = b"XYZ " + bytes(4)
    tags = {b"wtpt": xyz + d50}
    if grey:
        tags[b"kTRC"] = curve
    else:
        tags.update({b"rXYZ": xyz + _fixed(0.7977, 0.2880, 0), b"rTRC": curve,
                     b"gXYZ": xyz + _fixed(0.1352, 0.7119, 0), b"gTRC": curve,
                     b"bXYZ": xyz + _fixed(0.0313, 0.0001, 0.8249), b"bTRC": curve})

    start, table, data = 132 + 12 * len(tags), b"", b""
    for name, content in tags.items():
        table += name + struct.pack(">II", start + len(data), len(content))
        data += content
    header = (struct.pack(">I4xI", start + len(data), 0x04200000) + b"mntr"
              + (b"GRAY" if grey else b"RGB ") + b"XYZ " + bytes(12) + b"acsp" + bytes(28) + d50)
    return header.ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + data
