"""No unblurred picture reaches the output through metadata, and the credits do."""

import base64
import re
import zlib
from pathlib import Path
from struct import pack, unpack_from

import numpy as np
import pytest

import containers as c
import handmade
from command import SIZE, as_pillow, boxblur, encode, noise, smooth, tags, tool

PIXELS = smooth(32, 24)
PREVIEW = encode(noise(width=16, height=12), "JPEG", quality=95)
MARK = PREVIEW[-200:-80]
BASE64 = base64.encodebytes(PREVIEW).decode()
RIGHTS, CAPTION = "Copyright Example Studio", "Hafen im Morgengrauen, 港"

EXIF = c.tiff(
    {
        270: (c.ASCII, CAPTION.encode() + b"\0"),
        271: (c.ASCII, b"Pinhole\0"),
        305: (c.ASCII, BASE64.encode()),
        700: (c.BYTE, c.xmp(f"<own:Copy>{BASE64}</own:Copy>")),
        33432: (c.ASCII, RIGHTS.encode() + b"\0"),
        34665: {
            0x8827: c.short(800),
            0x927C: (c.UNDEFINED, PREVIEW),
            0x9286: (c.UNDEFINED, b"UNICODE\0" + BASE64.encode()),
            0xA302: (c.UNDEFINED, PREVIEW),
            0xA40B: c.short(*c.even(PREVIEW)),
            0xA005: {0x1234: (c.UNDEFINED, PREVIEW)},
        },
        34853: {0x1B: (c.UNDEFINED, PREVIEW)},
        0x9C9C: (c.BYTE, c.even(PREVIEW)),
        0xC4A5: (c.UNDEFINED, PREVIEW),
    },
    data=PREVIEW,
    second={259: c.short(6), 513: 8, 514: len(PREVIEW)},
)
XMP = c.xmp(
    f"<dc:rights><rdf:Alt><rdf:li xml:lang='x-default'>{RIGHTS}</rdf:li></rdf:Alt></dc:rights>"
    f"<dc:subject><rdf:Bag><rdf:li>{CAPTION}</rdf:li></rdf:Bag></dc:subject>"
    "<xmp:Thumbnails><rdf:Alt><rdf:li rdf:parseType='Resource'>"
    f"<img:image>{BASE64.replace(chr(10), '&#xA;')}</img:image></rdf:li></rdf:Alt></xmp:Thumbnails>"
    f"<xmpMM:Pantry><rdf:Bag><rdf:li img:image='{BASE64}'/></rdf:Bag></xmpMM:Pantry>"
    f"<dc:source><![CDATA[data:image/jpeg;base64,{BASE64}]]></dc:source>"
    f"<dc:format>image/jpeg<!--{BASE64}--></dc:format>"
    f"<photoshop:History>{PREVIEW.hex()}</photoshop:History><?copy {BASE64}?>",
    f"GImage:Data='{BASE64}' xmp:Label='{BASE64}' xmp:Rating='4' tiff:Orientation='6'",
)
IPTC = c.iptc({0: b"\0\4", 116: RIGHTS.encode(), 120: BASE64.encode(), 125: PREVIEW, 202: PREVIEW})
PHOTOSHOP = c.resources({1028: IPTC, 1033: PREVIEW, 1036: PREVIEW, 4000: PREVIEW})
EVERYTHING = PHOTOSHOP + c.resources({1058: EXIF, 1060: XMP})


def jpeg():
    return PREVIEW.join(
        [
            c.with_segments(
                encode(PIXELS, "JPEG"),
                (0, b"JFXX\0\x10" + PREVIEW),
                (1, b"Exif\0\0" + EXIF),
                (1, b"http://ns.adobe.com/xap/1.0/\0" + XMP),
                (1, b"http://ns.adobe.com/xmp/extension/\0" + bytes(40) + XMP),
                c.picture_index(0x30000, 0x10001),
                (13, b"Photoshop 3.0\0" + EVERYTHING[:99]),
                (13, b"Photoshop 3.0\0" + EVERYTHING[99:]),
                *((n, PREVIEW) for n in (*range(2, 16), 30)),
            ),
            b"",
        ]
    )


def png(*chunks):
    others = [
        c.chunk(b"tEXt", b"Comment\0" + BASE64.encode()),
        c.chunk(b"zTXt", b"Thumb::Image\0\0" + zlib.compress(BASE64.encode())),
        c.chunk(b"prVW", PREVIEW),
    ]
    data = c.with_chunks(encode(PIXELS, "PNG"), *chunks, *others)
    return data[:-12] + b"".join(others) + data[-12:] + PREVIEW


def tiff():
    size = PIXELS.size
    page = c.tiff_page(32, 24, 3, size) | {
        270: (c.ASCII, CAPTION.encode() + b"\0"),
        305: (c.ASCII, BASE64.encode() + b"\0"),
        700: (c.BYTE, XMP),
        33432: (c.ASCII, RIGHTS.encode() + b"\0"),
        33723: (c.UNDEFINED, IPTC),
        34377: (c.BYTE, PHOTOSHOP),
        34665: {0x8827: c.short(800), 0x927C: (c.UNDEFINED, PREVIEW), 0xA302: (7, PREVIEW)},
        37724: (c.UNDEFINED, PREVIEW),
        50740: (c.BYTE, PREVIEW),
    }
    small = c.tiff_page(len(PREVIEW), 1, 1, len(PREVIEW), at=8 + size) | {254: 1}
    return c.tiff(page | {330: small}, PIXELS.tobytes() + PREVIEW, second=small)


def webp():
    data = encode(PIXELS, "WEBP", exif=EXIF, xmp=XMP)
    data += b"prvw" + pack("<I", len(PREVIEW)) + c.even(PREVIEW)
    return b"RIFF" + pack("<I", len(data) - 8) + data[8:]


def heif(extension):
    for name, data in {"exif": EXIF, "xmp": XMP, "plain.png": encode(PIXELS, "PNG")}.items():
        Path(name).write_bytes(data)
    name = f"made.{extension}"
    if extension == "avif":
        tool("avifenc", "--exif", "exif", "--xmp", "xmp", "plain.png", name)
    else:
        tool("heif-enc", "-t", 16, "-o", name, "plain.png")
        tool("exiftool", "-m", "-overwrite_original", "-EXIF<=exif", "-XMP<=xmp", name)
    return Path(name).read_bytes() + c.box(b"free", PREVIEW)


def jxl():
    as_pillow(PIXELS).save("plain.png")
    tool("cjxl", "plain.png", "plain.jxl")
    boxes = c.box(b"Exif", bytes(4) + EXIF), c.box(b"xml ", XMP), c.box(b"jumb", PREVIEW)
    return c.jxl_container(Path("plain.jxl").read_bytes(), *boxes)


def exr():
    preview = pack("<II", len(PREVIEW) // 4, 1) + PREVIEW[:len(PREVIEW) // 4 * 4]
    attributes = [("preview", "preview", preview), ("comments", "string", BASE64.encode())]
    handmade.write_exr("made.exr", np.float32(PIXELS / 255), "RGB", attributes=attributes)
    return Path("made.exr").read_bytes()


def sources():
    """The files that hold the credits too have names that start with "credited"."""
    raw = [c.raw_profile(*p) for p in [("exif", EXIF), ("xmp", XMP), ("8bim", PHOTOSHOP)]]
    comment = "".join(f"# {line}\n" for line in BASE64.split()).encode()
    return {
        "credited-jpeg": jpeg(),
        "credited-png": png(
            c.chunk(b"eXIf", EXIF),
            c.chunk(b"iTXt", b"XML:com.adobe.xmp\0\0\0\0\0" + XMP),
            c.raw_profile("iptc", IPTC),
        ),
        "credited-png-text": png(*raw, c.raw_profile("APP12", PREVIEW)),
        "credited-tiff": tiff(),
        "credited-webp": webp(),
        "credited-avif": heif("avif"),
        "credited-heic": heif("heic"),
        "credited-jxl": jxl(),
        "credited-psd": c.psd((24, 32, 1), 8, 1, PIXELS[..., 0].tobytes(), EVERYTHING),
        "gif": encode(PIXELS, "GIF", comment=PREVIEW) + PREVIEW,
        "exr": exr(),
        "tga": c.tga(32, 24, 2, 24, PIXELS.tobytes(), alpha=0, stamp=PREVIEW),
        "bmp": c.bmp(32, 24, 24, PIXELS.tobytes(), extra=PREVIEW) + PREVIEW,
        "hdr": b"#?RADIANCE\n" + comment + b"FORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n" + b"\x80" * 8,
        "ppm": b"P6\n" + comment + b"32 24 255\n" + PIXELS.tobytes() + PREVIEW,
    }


def shows_preview(data):
    """As bytes, in 16-bit numbers, in Base64 or in hexadecimal, and in a PNG also deflated."""
    for found in re.finditer(b"zTXt|iTXt|iCCP", data if data.startswith(b"\x89PNG") else b""):
        body = data[found.end():][:unpack_from(">I", data, found.start() - 4)[0]]
        if deflated := re.match(b"[^\0]*\0(\0|\1\0[^\0]*\0[^\0]*\0)(?=x)", body):
            data += zlib.decompress(body[deflated.end():])
    text = re.sub(rb"[\s\0#]|&#\w+;", b"", re.sub(rb"&#\w+;", b"", data))
    pieces = [MARK[at:at + 18] for at in range(len(MARK) - 18)]
    forms = (
        form
        for piece in pieces
        for form in (re.sub(rb"[\s\0#]", b"", piece), base64.b64encode(piece), piece.hex().encode())
    )
    return any(form in text for form in forms)


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planted")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        files = sources()
    for name, data in files.items():
        assert shows_preview(data), name
        (folder / name).write_bytes(data)
    return [folder / name for name in files]


def test_the_search_finds_each_disguise():
    plain = encode(PIXELS, "PNG")
    assert not shows_preview(plain)
    assert shows_preview(c.with_chunks(plain, c.raw_profile("exif", b"1" + PREVIEW)))
    assert shows_preview(XMP) and shows_preview(c.short(*PREVIEW)[1])
    assert shows_preview(BASE64.encode("utf-16-le"))


WRITTEN = "jpg png tif webp gif avif heic jxl hdr bmp tga psd exr pbm pgm ppm pnm pfm".split()
WITH_METADATA = "jpg png tif webp avif heic jxl psd".split()


def test_every_format_is_tried():
    text = " ".join(boxblur("--help").stdout.decode().split())
    listed = re.search(r"EXT, is one of: ([a-z ]+)\.", text)[1].split()
    assert set(listed) - {"jpeg", "jpe", "jfif", "tiff", "heif"} == set(WRITTEN)


@pytest.mark.parametrize("extension", WRITTEN)
def test_no_preview_survives(planted, extension):
    notes = boxblur("blur", "--out-dir", "out", "--format", extension, *planted).stderr
    for source in planted:
        assert not shows_preview(Path(f"out/{source.name}.{extension}").read_bytes()), source.name
        if source.name not in ("bmp", "hdr", "ppm"):
            assert f"{source}: dropped what could show the picture" in notes

    if extension in WITH_METADATA:
        credited = sorted(Path("out").glob("credited-*"))
        names = "EXIF:Copyright EXIF:ImageDescription EXIF:ISO XMP:Rights XMP:Subject XMP:Rating"
        options = (f"-{name}" for name in f"{names} XMP:Orientation".split())
        rows = tool("exiftool", "-n", "-T", *options, *credited).decode().splitlines()
        wanted = "\t".join([RIGHTS, CAPTION, "800", RIGHTS, CAPTION, "4", "-"])
        assert dict(zip(credited, rows)) == dict.fromkeys(credited, wanted)


@pytest.mark.parametrize("output", ["out.jpg", "out.tif", "out.psd"])
@pytest.mark.parametrize("source", ["jpeg", "png", "png-text", "tiff", "psd"])
def test_iptc_is_kept(planted, source, output):
    boxblur(planted[0].with_name(f"credited-{source}"), output, SIZE)
    assert tags(output, "IPTC:CopyrightNotice") == [RIGHTS]


def test_plain_metadata_is_kept_without_a_note():
    kept = {
        "EXIF:UserComment": "Grüße " * 60 + "港",
        "EXIF:XPTitle": "Москва на рассвете, вид с моста",
        "EXIF:LensInfo": "24 70 2.8 4",
        "EXIF:OffsetTimeOriginal": "+02:00",
        "XMP:Description": "A long caption & <more>. " * 200 + "End",
        "XMP:CreatorWorkURL": "https://example.org/people/a-photographer-with-a-long-name",
        "XMP:City": "Köln",
        "XMP:ProjectionType": "equirectangular",
        "IPTC:Keywords": "harbour",
    }
    as_pillow(PIXELS).save("in.jpg")
    tool("exiftool", "-overwrite_original", *(f"-{k}={v}" for k, v in kept.items()), "in.jpg")
    assert boxblur("in.jpg", "out.jpg", SIZE).stderr == ""
    assert tags("out.jpg", *kept) == list(kept.values())


def test_png_text_is_kept_by_its_keyword():
    texts = [c.chunk(b"tEXt", b"Title\0Harbour"), c.chunk(b"tEXt", b"mxfile\0" + b"secret " * 40)]
    Path("in.png").write_bytes(c.with_chunks(encode(PIXELS, "PNG"), *texts))
    assert "some PNG text" in boxblur("in.png", "out.png", SIZE).stderr
    assert tags("out.png", "Title") == ["Harbour"] and b"secret" not in Path("out.png").read_bytes()


@pytest.mark.parametrize(
    "packet", [XMP + bytes(9), XMP.decode().encode("utf-16"), XMP[:-20]], ids=["zeros", "16", "cut"]
)
def test_xmp_as_programs_leave_it(packet):
    segment = 1, b"http://ns.adobe.com/xap/1.0/\0" + packet
    Path("in.jpg").write_bytes(c.with_segments(encode(PIXELS, "JPEG"), segment))
    boxblur("in.jpg", "out.jpg", SIZE)
    assert tags("out.jpg", "XMP:Subject") == [CAPTION]
    assert not shows_preview(Path("out.jpg").read_bytes())
