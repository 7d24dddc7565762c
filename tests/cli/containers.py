"""Headers and blocks, built from their specifications with the standard library alone.

The tests and the fuzzers' seeds share them. Pixels come as bytes, in the order of the file.
"""

import zlib
from struct import pack

BYTE, ASCII, SHORT, LONG, UNDEFINED = 1, 2, 3, 4, 7


def directory(at, entries, following=0):
    """A big-endian TIFF directory for that offset, from {tag: (type, bytes) or a number}.

    A value that is itself such a dictionary becomes a directory that the tag points to.
    """
    start = at + 6 + 12 * len(entries)
    table, heap = pack(">H", len(entries)), b""
    for tag, value in sorted(entries.items()):
        if isinstance(value, dict):
            value, heap = start + len(heap), heap + directory(start + len(heap), value)
        kind, data = (LONG, pack(">I", value)) if isinstance(value, int) else value
        table += pack(">HHI", tag, kind, len(data) // {SHORT: 2, LONG: 4}.get(kind, 1))
        table += data.ljust(4, b"\0") if len(data) <= 4 else pack(">I", start + len(heap))
        heap += even(data) if len(data) > 4 else b""
    return table + pack(">I", following) + heap


def even(data):
    return data + bytes(len(data) % 2)


def short(*values):
    return SHORT, pack(f">{len(values)}H", *values)


def tiff(entries, data=b"", second=None):
    """Also an EXIF block. `data` lies at offset 8."""
    first = 8 + len(even(data))
    after = first + len(directory(first, entries))
    return (
        b"MM\0*" + pack(">I", first) + even(data)
        + directory(first, entries, after if second else 0)
        + (directory(after, second) if second else b"")
    )


def tiff_page(width, height, channels, size, bits=8, at=8):
    photometric = 2 if channels >= 3 else 1
    entries = {256: width, 257: height, 258: short(bits), 262: short(photometric), 273: at}
    return entries | {277: short(channels), 279: size} | ({} if channels % 2 else {338: short(2)})


def xmp(properties, attributes=""):
    schemas = {
        "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "dc": "http://purl.org/dc/elements/1.1/",
        "xmp": "http://ns.adobe.com/xap/1.0/",
        "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
        "img": "http://ns.adobe.com/xap/1.0/g/img/",
        "tiff": "http://ns.adobe.com/tiff/1.0/",
        "photoshop": "http://ns.adobe.com/photoshop/1.0/",
        "GImage": "http://ns.google.com/photos/1.0/image/",
        "own": "urn:example:own",
    }
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in schemas.items())
    return (
        f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF {declared}>'
        f'<rdf:Description rdf:about="" {attributes}>{properties}</rdf:Description>'
        "</rdf:RDF></x:xmpmeta>"
    ).encode()


def iptc(datasets):
    """From {number in the editorial record: bytes}."""
    return b"".join(pack(">3BH", 28, 2, n, len(data)) + data for n, data in datasets.items())


def resources(bodies):
    """Photoshop's, from {id: bytes}."""
    return b"".join(pack(">4sH2xI", b"8BIM", n, len(b)) + even(b) for n, b in bodies.items())


def with_segments(jpeg, *segments):
    """Each is the n of APPn, or 30 for a comment, and its body."""
    added = (pack(">BBH", 255, 0xE0 + n, len(body) + 2) + body for n, body in segments)
    return jpeg[:2] + b"".join(added) + jpeg[2:]


def picture_index(*kinds, size=0):
    """The segment of the Multi-Picture Format, without offsets."""
    entries = b"".join(pack(">II8x", kind, size) for kind in kinds)
    return 2, b"MPF\0" + tiff({0xB001: len(kinds), 0xB002: (UNDEFINED, entries)})


def chunk(kind, body):
    return pack(">I", len(body)) + kind + body + pack(">I", zlib.crc32(kind + body))


def with_chunks(png, *chunks):
    return png[:33] + b"".join(chunks) + png[33:]


def raw_profile(name, block):
    """A block as ImageMagick puts it into a PNG."""
    text = f"\n{name}\n{len(block):8}\n{block.hex(chr(10), -36)}\n".encode()
    return chunk(b"zTXt", f"Raw profile type {name}\0\0".encode() + zlib.compress(text))


def bmp(width, height, bits, rows, compression=0, extra=b"", header=40):
    """`extra` is the masks or the palette; it starts after the fields of the 40-byte header."""
    if header == 12:
        info = pack("<I4H", 12, width, height, 1, bits) + extra
    else:
        info = pack("<IiiHHI20x", header, width, height, 1, bits, compression) + extra
    info = info.ljust(header, b"\0")
    return pack("<2sI4xI", b"BM", 14 + len(info) + len(rows), 14 + len(info)) + info + rows


def tga(width, height, kind, bits, rows, flags=0x20, palette=(0, 0, b""), alpha=None, stamp=b""):
    """`palette` is the first index, the bits and the bytes. `alpha` adds an extension area."""
    first, entry_bits, entries = palette
    count = len(entries) // max((entry_bits + 7) // 8, 1)
    head = (bool(entries), kind, first, count, entry_bits, width, height, bits, flags)
    data = pack("<xBBHHB4xHHBB", *head) + entries + rows
    if alpha is None:
        return data
    extension = pack("<H484xI4xB", 495, len(data) if stamp else 0, alpha)
    return data + stamp + extension + pack("<I4x", len(data + stamp)) + b"TRUEVISION-XFILE.\0"


def psd(shape, bits, mode, planes, blocks=b"", layers=None, palette=b"", large=False, packed=False):
    """`shape` is the height, the width and the channels. Its `layers` are only a count."""
    height, width, channels = shape
    word = ">Q" if large else ">I"
    section = b""
    if layers is not None:
        section = pack(word, 4) + pack(">h2x", layers)
        section = pack(word, 0) + bytes(4) + b"8BIMLr16" + section if bits > 8 else section
    if packed:
        size = len(planes) // (height * channels)
        rows = [pack_bits(planes[at:at + size]) for at in range(0, len(planes), size)]
        planes = b"".join([*(pack(">I" if large else ">H", len(row)) for row in rows), *rows])
    return (
        pack(">4sH6xHIIHH", b"8BPS", 1 + large, channels, height, width, bits, mode)
        + pack(">I", len(palette)) + palette + pack(">I", len(blocks)) + blocks
        + pack(word, len(section)) + section + pack(">H", packed) + planes
    )


def psd_layer(planes, box, blocks=b"", mask=b"", blending=b"norm\xff\0\0"):
    """Its record and its data. `planes` is {channel: bytes}; `box` is top, left, bottom, right."""
    extra = pack(">I", len(mask)) + mask + bytes(4) + b"\3art" + blocks
    record = (
        pack(">4iH", *box, len(planes))
        + b"".join(pack(">hI", channel, 2 + len(plane)) for channel, plane in planes.items())
        + b"8BIM" + blending + pack(">xI", len(extra)) + extra
    )
    return record, b"".join(b"\0\0" + plane for plane in planes.values())


def layered_psd(shape, merged, layers, blocks=b"", after_layers=b"", mode=3):
    """8 bits. A channel beyond the mode's is transparency."""
    records = b"".join(part for parts in zip(*layers) for part in parts)
    info = pack(">h", -len(layers) if shape[2] > mode else len(layers)) + records
    info += bytes(-len(info) % 4)
    section = pack(">I", len(info)) + info + bytes(4) + after_layers
    head = psd(shape, 8, mode, b"", blocks)[:-6]
    return head + pack(">I", len(section)) + section + b"\0\0" + merged


def gif(width, height, palette, *frames):
    """A frame is its rectangle, its one index, its disposal, and its transparent index or None."""
    data = b"GIF89a" + pack("<HH3B", width, height, 0xF6, 0, 0) + palette.ljust(384, b"\0")
    for number, (left, top, w, h, index, disposal, clear) in enumerate(frames):
        # Codes of 8 bits: each pixel follows a reset, so that no table grows.
        codes = bytes([128, index]) * (w * h) + b"\x81"
        pieces = (codes[at:at + 255] for at in range(0, len(codes), 255))
        flags = disposal << 2 | (clear is not None)
        data += b"!\xf9\4" + pack("<BHBx", flags, 10 + number, clear or 0)
        data += b"," + pack("<4HxB", left, top, w, h, 7)
        data += b"".join(bytes([len(piece)]) + piece for piece in pieces) + b"\0"
    return data + b";"


def pack_bits(row):
    pieces = (row[at:at + 4] for at in range(0, len(row), 4))
    return b"".join(
        bytes([253, piece[0]]) if piece == piece[:1] * 4 else bytes([len(piece) - 1]) + piece
        for piece in pieces
    )


def box(kind, body):
    return pack(">I", 8 + len(body)) + kind + body


def avif_with_alpha(width, height, depth, colour, alpha):
    """Each of the last two is an AVIF whose one picture becomes that item."""

    def full(kind, body, version=0):
        return box(kind, pack(">B3x", version) + body)

    configs = [data[data.index(b"av1C") - 4:][:12] for data in (colour, alpha)]
    colour, alpha = (data[data.index(b"mdat") + 4:] for data in (colour, alpha))
    properties = [
        full(b"ispe", pack(">II", width, height)),
        configs[0],
        full(b"pixi", bytes([3, depth, depth, depth])),
        configs[1],
        full(b"pixi", bytes([1, depth])),
        full(b"auxC", b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0"),
    ]
    links = pack(">IH4BH5B", 2, 1, 3, 1, 0x82, 3, 2, 4, 1, 0x84, 5, 6)

    def head(base):
        # Version 1, with a base offset: neither is what libavif writes.
        places = [(1, 0, len(colour)), (2, len(colour), len(alpha))]
        entries = b"".join(pack(">H4xIHII", n, base, 1, at, size) for n, at, size in places)
        items = b"".join(full(b"infe", pack(">H2x", n) + b"av01\0", 2) for n in (1, 2))
        boxes = [
            full(b"hdlr", bytes(4) + b"pict" + bytes(13)),
            full(b"pitm", b"\0\1"),
            full(b"iloc", b"\x44\x40\0\2" + entries, 1),
            full(b"iinf", b"\0\2" + items),
            full(b"iref", box(b"auxl", pack(">3H", 2, 1, 1))),
            box(b"iprp", box(b"ipco", b"".join(properties)) + full(b"ipma", links)),
        ]
        return box(b"ftyp", b"avif\0\0\0\0avifmif1miaf") + full(b"meta", b"".join(boxes))

    return head(len(head(0)) + 8) + box(b"mdat", colour + alpha)


def jxl_container(codestream, *boxes):
    head = box(b"JXL ", b"\r\n\x87\n") + box(b"ftyp", b"jxl \0\0\0\0jxl ")
    return head + b"".join(boxes) + box(b"jxlc", codestream)
