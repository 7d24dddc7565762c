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


def picture_index(*kinds):
    """The segment of the Multi-Picture Format, without sizes or offsets."""
    entries = b"".join(pack(">I12x", kind) for kind in kinds)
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


def pack_bits(row):
    pieces = (row[at:at + 4] for at in range(0, len(row), 4))
    return b"".join(
        bytes([253, piece[0]]) if piece == piece[:1] * 4 else bytes([len(piece) - 1]) + piece
        for piece in pieces
    )


def box(kind, body):
    return pack(">I", 8 + len(body)) + kind + body


def jxl_container(codestream, *boxes):
    head = box(b"JXL ", b"\r\n\x87\n") + box(b"ftyp", b"jxl \0\0\0\0jxl ")
    return head + b"".join(boxes) + box(b"jxlc", codestream)
