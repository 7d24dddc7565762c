"""Writes the fuzzers' seeds, a folder for each parser. Usage: make_seeds.py FOLDER"""

import random
import shutil
import sys
import zlib
from pathlib import Path
from struct import pack

import containers as c

NOISE = random.Random(1).randbytes(768)
EXIF = c.tiff(
    {
        270: (c.ASCII, b"A harbour at dawn, from the bridge\0"),
        274: c.short(6),
        34665: {0x927C: (7, NOISE[:20]), 0x9286: (7, b"UNICODE\0" + b"\0a" * 20), 0xA005: {1: 2}},
        34853: {0: (c.BYTE, b"\2\2\0\0")},
    },
    data=NOISE[:8],
    second={513: 8, 514: 8},
)
XMP = c.xmp(
    "<dc:rights><rdf:Alt><rdf:li xml:lang='en'>A &amp; B</rdf:li></rdf:Alt></dc:rights>",
    "xmp:Rating='4' own:a='b'",
)
IPTC = c.iptc({0: b"\0\4", 116: b"Rights", 202: NOISE[:9]}) + b"\x1c\2\x78\x80\2\0\1a"
RESOURCES = c.resources({1005: NOISE[:16], 1006: b"\4Gold", 1028: IPTC, 1047: b"\0\1"})


def tiff(channels, bits, tags):
    return c.tiff(c.tiff_page(4, 2, channels, 256, bits) | tags, NOISE[:256])


def png(*chunks):
    header = c.chunk(b"IHDR", pack(">IIBB3x", 2, 1, 8, 2))
    pixels = c.chunk(b"IDAT", zlib.compress(b"\0" + NOISE[:6]))
    return b"\x89PNG\r\n\x1a\n" + header + b"".join(chunks) + pixels + c.chunk(b"IEND", b"")


def jpeg(*segments):
    """One grey block, under Huffman tables with the one code that it needs."""
    parts = [
        (0xDB, b"\0" + b"\1" * 64),
        (0xC0, b"\x08\0\x08\0\x08\1\1\x11\0"),
        *((0xC4, bytes([table, 1]) + bytes(16)) for table in (0, 0x10)),
        (0xDA, b"\1\1\0\0\x3f\0"),
    ]
    body = b"".join(pack(">BBH", 255, marker, len(data) + 2) + data for marker, data in parts)
    return c.with_segments(b"\xff\xd8" + body + b"\x3f\xff\xd9", *segments)


GIF_FRAME = b"!\xf9\4\0\5\0\0\0,\0\0\0\0\1\0\1\0\0\2\2D\1\0"
LAYER = c.psd_layer({0: NOISE[:2]}, (0, 0, 1, 2), b"8BIMlyid\0\0\0\4\0\0\0\1")
PLANES = {284: c.short(2), 273: c.short(8, 72), 279: c.short(64, 64)}
AV1 = c.box(b"av1C", b"\x81\0\x1c\0") + c.box(b"mdat", b"\x12\0\x0a\x09" + NOISE[:9])
SEEDS = {
    "pnm": [
        b"P1 3 1 101",
        b"P2 # a comment\n2 1 15 0 9",
        b"P4 9 1\n\xff\x80",
        b"P6 1 1 1023\n" + NOISE[:6],
        b"PF 1 2 -1.0\n" + NOISE[:24],
    ],
    "tiff": [
        tiff(3, 12, {34665: {0x8827: c.short(800)}, 271: (c.ASCII, b"Pinhole\0")}),
        tiff(2, 4, {262: c.short(0), 34377: (c.BYTE, RESOURCES), 338: c.short(0)}),
        tiff(4, 16, {339: c.short(3), 338: c.short(1), 274: c.short(6)}),
        tiff(1, 64, {339: c.short(3), 330: {254: 1}}),
        tiff(2, 8, PLANES),
        tiff(2, 1, PLANES | {322: 16, 323: 16, 324: PLANES[273], 325: PLANES[279]}),
    ],
    "bmp": [
        c.bmp(4, 2, 24, NOISE[:24]),
        c.bmp(4, -2, 16, NOISE[:16], 3, pack("<4I", 0xF00, 0xF0, 0xF, 0xF000), 124),
        c.bmp(4, 2, 4, NOISE[:8], extra=NOISE[:48], header=12),
        c.bmp(5, 2, 8, bytes.fromhex("0201 0003 03040500 0000 0002 0200 0307 0001"), 1, NOISE[:32]),
        c.bmp(5, 1, 4, bytes.fromhex("0212 0003 3450 0001"), 2, NOISE[:32]),
    ],
    "tga": [
        c.tga(4, 2, 2, 32, NOISE[:32], 0x18, alpha=4),
        c.tga(4, 2, 1, 8, bytes(range(8)), palette=(1, 16, NOISE[:16])),
        c.tga(2, 2, 11, 16, b"\x82\7\1\0\x09\2"),
    ],
    "psd": [
        c.psd((2, 4, 4), 8, 3, NOISE[:32], RESOURCES, layers=-1, packed=True),
        c.psd((2, 4, 5), 16, 4, NOISE[:80], layers=-2, large=True),
        c.psd((2, 4, 1), 8, 2, NOISE[:8], RESOURCES, palette=NOISE),
        c.psd((1, 2, 3), 32, 3, NOISE[:24]),
        c.psd((1, 2, 3), 8, 9, NOISE[:6]),
        c.psd((2, 9, 1), 1, 0, NOISE[:4]),
        c.layered_psd((1, 2, 3), NOISE[:6], [LAYER]),
    ],
    "jpeg-png-gif": [
        jpeg((1, b"Exif\0\0" + EXIF), c.picture_index(0x30000, 0x10001)) + c.box(b"ftyp", b"mp42"),
        jpeg((13, b"Photoshop 3.0\0" + RESOURCES), (1, b"http://ns.adobe.com/xap/1.0/\0" + XMP)),
        png(c.chunk(b"cICP", b"\x09\x10\0\1"), c.raw_profile("exif", EXIF)),
        png(c.chunk(b"gAMA", b"\0\1\0\0"), c.chunk(b"cHRM", b"\0\0\x80\0" * 8))[:-12],
        b"GIF89a\1\0\1\0\x80\0\0" + NOISE[:6] + GIF_FRAME * 2,
        c.gif(3, 2, NOISE[:6], (0, 0, 1, 1, 1, 2, None), (1, 1, 2, 1, 0, 3, 0)),
        png()[:-12] + c.raw_profile("8bim", RESOURCES) + c.chunk(b"eXIf", EXIF),
    ],
    "metadata": [EXIF, XMP, IPTC, RESOURCES, c.avif_with_alpha(8, 8, 8, AV1, AV1)],
}

shutil.rmtree(sys.argv[1], ignore_errors=True)
for parser, seeds in SEEDS.items():
    folder = Path(sys.argv[1], parser)
    folder.mkdir(parents=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
