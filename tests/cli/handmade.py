"""Files written and read by their definitions, where no independent library is at hand."""

import struct
from pathlib import Path

import numpy as np

import containers
from command import tool

SRGB_UNDER_D50 = (
    (0.43607, 0.22249, 0.01392),
    (0.38515, 0.71687, 0.09708),
    (0.14307, 0.06061, 0.7141),
)


def icc_profile(curve, grey=False, primaries=SRGB_UNDER_D50):
    """A matrix profile. `curve` is a gamma, or a table from 0 to 1."""

    def xyz(*values):
        return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(v * 65536) for v in values))

    if np.isscalar(curve):
        tone = b"para\0\0\0\0\0\0\0\0" + struct.pack(">i", round(curve * 65536))
    else:
        table = np.round(np.asarray(curve) * 65535).astype(">u2")
        tone = b"curv\0\0\0\0" + struct.pack(">I", len(table)) + table.tobytes()
    white = xyz(0.9642, 1, 0.8249)
    entries = (
        {b"wtpt": white, b"kTRC": tone}
        if grey
        else {
            b"wtpt": white,
            b"rTRC": tone,
            b"gTRC": tone,
            b"bTRC": tone,
            **dict(zip((b"rXYZ", b"gXYZ", b"bXYZ"), (xyz(*p) for p in primaries))),
        }
    )

    start = 132 + 12 * len(entries)
    index, body = struct.pack(">I", len(entries)), b""
    for name, data in entries.items():
        index += name + struct.pack(">II", start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    header = struct.pack(
        ">I4xI4s4s4s12x4s28x12s48x",
        start + len(body),
        0x04200000,
        b"mntr",
        b"GRAY" if grey else b"RGB ",
        b"XYZ ",
        b"acsp",
        white[8:],
    )
    return header + index + body


def write_pfm(path, pixels, order="<"):
    height, width, channels = pixels.shape
    header = f"P{'F' if channels == 3 else 'f'}\n{width} {height}\n{-1 if order == '<' else 1}\n"
    Path(path).write_bytes(header.encode() + pixels[::-1].astype(order + "f4").tobytes())


def read_pnm(path):
    """Binary PGM, PPM and PFM, without comments."""
    kind, size, limit, data = Path(path).read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    if kind in (b"PF", b"Pf"):
        return np.frombuffer(data, "<f4" if float(limit) < 0 else ">f4").reshape(height, width, -1)[
            ::-1
        ]
    stored, native = ("u1", np.uint8) if int(limit) == 255 else (">u2", np.uint16)
    return np.frombuffer(data, stored).reshape(height, width, -1).astype(native)


def write_hdr(path, rgbe):
    height, width, _ = rgbe.shape
    header = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n"
    Path(path).write_bytes(header.encode() + rgbe.tobytes())


def write_psd(path, pixels, mode, **how):
    """`mode` is 1 for grey, 3 for RGB and 4 for CMYK."""
    planes = np.moveaxis(~pixels if mode == 4 else pixels, 2, 0)
    stored = planes.astype(pixels.dtype.newbyteorder(">")).tobytes()
    Path(path).write_bytes(containers.psd(pixels.shape, 8 * pixels.itemsize, mode, stored, **how))


def write_exr(path, pixels, names, origin=(0, 0), frame=None, attributes=()):
    """Uncompressed scan lines of float16 or float32. `frame` has the display window's corners."""

    def attribute(name, kind, value):
        return f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value

    height, width, _ = pixels.shape
    order = sorted(range(len(names)), key=lambda c: names[c])
    channels = b"".join(
        names[c].encode() + struct.pack("<xi4xii", pixels.itemsize // 2, 1, 1) for c in order
    )
    window = struct.pack("<4i", *origin, origin[0] + width - 1, origin[1] + height - 1)
    header = (
        b"\x76\x2f\x31\x01\x02\0\0\0"
        + b"".join(
            attribute(*a)
            for a in [
                ("channels", "chlist", channels + b"\0"),
                ("compression", "compression", b"\0"),
                ("dataWindow", "box2i", window),
                ("displayWindow", "box2i", struct.pack("<4i", *frame) if frame else window),
                ("lineOrder", "lineOrder", b"\0"),
                ("pixelAspectRatio", "float", struct.pack("<f", 1)),
                ("screenWindowCenter", "v2f", bytes(8)),
                ("screenWindowWidth", "float", struct.pack("<f", 1)),
                *attributes,
            ]
        )
        + b"\0"
    )
    rows = [
        struct.pack("<ii", origin[1] + y, row.nbytes) + row[:, order].T.tobytes()
        for y, row in enumerate(pixels)
    ]
    offsets = len(header) + 8 * height + len(rows[0]) * np.arange(height, dtype="<i8")
    Path(path).write_bytes(header + offsets.tobytes() + b"".join(rows))


def read_exr(path, shape, names, dtype):
    """OpenEXR's own tool turns the file into one uncompressed tile, which ends the file."""
    height, width = shape[:2]
    tool("exrmaketiled", "-z", "none", "-t", width, height, path, "plain.exr")
    size = height * width * len(names) * np.dtype(dtype).itemsize
    planes = np.frombuffer(Path("plain.exr").read_bytes()[-size:], dtype).reshape(height, -1, width)
    return np.dstack([planes[:, sorted(names).index(name)] for name in names])


def premultiplied(pixels):
    return np.dstack([pixels[..., :-1] * pixels[..., -1:], pixels[..., -1:]])


def write_packed_tiff(path, levels, bits):
    """One big-endian strip, whose rows start on whole bytes."""
    height, width, channels = levels.shape
    digits = (levels[..., None] >> np.arange(bits)[::-1]) & 1
    strip = np.packbits(digits.reshape(height, -1), axis=1).tobytes()
    page = containers.tiff_page(width, height, channels, len(strip), bits)
    Path(path).write_bytes(containers.tiff(page, strip))
