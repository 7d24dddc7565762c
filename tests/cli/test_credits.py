"""Copyright, resolution and orientation survive wherever they lie, and are written by the rules."""

from pathlib import Path
from struct import pack

import numpy as np
import pytest
from PIL import Image

import containers as c
from command import as_pillow, boxblur, encode, noise, read_tiff, tags, tool

RIGHTS, CAPTION = "Example Studio", "A harbour"
IPTC = c.iptc({0: b"\0\4", 116: RIGHTS.encode(), 120: CAPTION.encode()})
XMP_RIGHTS = (
    f"<dc:rights><rdf:Alt><rdf:li xml:lang='x-default'>{RIGHTS}</rdf:li></rdf:Alt></dc:rights>"
)
JPEG, PNG = encode(noise(), "JPEG"), encode(noise(), "PNG")


def copy(data, output):
    Path("picture").write_bytes(data)
    return boxblur("picture", output, 1).stderr


def xmp_chunk(packet):
    return c.chunk(b"iTXt", b"XML:com.adobe.xmp\0\0\0\0\0" + packet)


def exif(entries):
    block = Image.Exif()
    block.update(entries)
    return block.tobytes()[6:]


def tiff(entries):
    return c.tiff(c.tiff_page(37, 29, 3, noise().size) | entries, noise().tobytes())


@pytest.mark.parametrize("output", ["out.png", "out.jpg", "out.tif"])
@pytest.mark.parametrize("place", [33, -12], ids=["before the pixels", "after them"])
@pytest.mark.parametrize("name", ["8bim", "iptc"])
def test_iptc_in_the_text_of_a_png(name, place, output):
    text = c.raw_profile(name, c.resources({1028: IPTC}) if name == "8bim" else IPTC)
    assert copy(PNG[:place] + text + PNG[place:], output) == ""
    assert tags(output, "IPTC:CopyrightNotice", "IPTC:Caption-Abstract") == [RIGHTS, CAPTION]


def test_credits_after_the_pixels_of_a_png():
    late = xmp_chunk(c.xmp(XMP_RIGHTS)) + c.chunk(b"eXIf", exif({315: "Ann"}))
    copy(PNG[:-12] + late + c.chunk(b"tEXt", b"Title\0Dawn") + PNG[-12:], "out.png")
    assert tags("out.png", "XMP:Rights", "EXIF:Artist", "PNG:Title") == [RIGHTS, "Ann", "Dawn"]


@pytest.mark.parametrize(
    "bulk",
    [
        f"<xmpMM:History><rdf:Seq>{'<rdf:li>saved</rdf:li>' * 2800}</rdf:Seq></xmpMM:History>",
        f"<dc:subject><rdf:Bag>{'<rdf:li>a keyword</rdf:li>' * 9000}</rdf:Bag></dc:subject>",
        "".join(f"<xmp:Note{n}>{'word ' * 5000}</xmp:Note{n}>" for n in range(3)),
    ],
    ids=["just too long", "far too long", "in three"],
)
def test_xmp_too_long_for_a_jpeg_keeps_its_short_fields(bulk):
    data = c.with_chunks(PNG, xmp_chunk(c.xmp(bulk + XMP_RIGHTS, "xmp:Rating='4'")))
    assert "some XMP" in copy(data, "out.jpg")
    assert tags("out.jpg", "XMP:Rights", "XMP:Rating") == [RIGHTS, "4"]
    assert copy(data, "out.tif") == "" and Path("out.tif").stat().st_size > len(bulk)


def test_iptc_too_long_for_a_jpeg_keeps_the_copyright():
    keywords = c.iptc({25: b"a keyword"}) * 6000
    assert "some IPTC" in copy(tiff({33723: (c.UNDEFINED, keywords + IPTC)}), "out.jpg")
    assert tags("out.jpg", "IPTC:CopyrightNotice") == [RIGHTS]


RESOLUTION = c.resources({1005: pack(">IHHIHH", 254 << 16, 1, 1, 127 << 16, 1, 1)})
INCHES, CENTIMETRES = exif({282: 254, 283: 127, 296: 2}), exif({282: 100, 283: 50, 296: 3})
RESOLUTIONS = {
    "WebP, inches": encode(noise(), "WEBP", exif=INCHES),
    "WebP, centimetres": encode(noise(), "WEBP", exif=CENTIMETRES, lossless=True),
    "PNG, EXIF": c.with_chunks(PNG, c.chunk(b"eXIf", INCHES)),
    "PNG, Photoshop": c.with_chunks(PNG, c.raw_profile("8bim", RESOLUTION)),
    "JPEG, Photoshop": c.with_segments(JPEG, (13, b"Photoshop 3.0\0" + RESOLUTION)),
    "TIFF, Photoshop": tiff({34377: (c.BYTE, RESOLUTION)}),
}


@pytest.mark.parametrize("source", RESOLUTIONS)
@pytest.mark.parametrize("output", ["out.jpg", "out.webp"])
def test_resolution_outside_the_usual_place(source, output):
    copy(RESOLUTIONS[source], output)
    names = "EXIF:XResolution", "EXIF:YResolution", "EXIF:ResolutionUnit"
    x, y, unit = map(float, tags(output, *names))
    assert np.array([x, y]) * (2.54 if unit == 3 else 1) == pytest.approx([254, 127], abs=0.1)


def test_own_resolution_outranks_photoshops():
    own = encode(noise(), "JPEG", dpi=(300, 300))
    copy(c.with_segments(own, (13, b"Photoshop 3.0\0" + RESOLUTION)), "out.tif")
    assert tags("out.tif", "XResolution") == ["300"]


CARRIERS = {
    "png": lambda packet: c.with_chunks(PNG, xmp_chunk(packet)),
    "jpeg": lambda packet: c.with_segments(JPEG, (1, b"http://ns.adobe.com/xap/1.0/\0" + packet)),
    "webp": lambda packet: encode(noise(), "WEBP", xmp=packet),
    "tiff": lambda packet: tiff({700: (c.BYTE, packet)}),
}


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize(
    "packet, turns",
    [(c.xmp("", "tiff:Orientation='6'"), -1), (c.xmp("<tiff:Orientation>8</tiff:Orientation>"), 1)],
    ids=["attribute", "element"],
)
def test_orientation_only_in_xmp(carrier, packet, turns):
    copy(CARRIERS[carrier](c.xmp("")), "plain.tif")
    copy(CARRIERS[carrier](packet), "out.tif")
    assert np.array_equal(read_tiff("out.tif"), np.rot90(read_tiff("plain.tif"), turns))
    assert tags("out.tif", "Orientation") == ["-"]


def test_exif_outranks_a_stale_orientation_in_xmp():
    packet = c.xmp("", "tiff:Orientation='6'")
    png = c.with_chunks(PNG, xmp_chunk(packet), c.chunk(b"eXIf", exif({274: 1})))
    for data in png, tiff({700: (c.BYTE, packet), 274: c.short(1)}):
        copy(data, "out.tif")
        assert np.array_equal(read_tiff("out.tif"), noise())


@pytest.mark.parametrize("output", ["out.jpg", "out.png", "out.webp"])
@pytest.mark.parametrize("credited", [False, True])
def test_exiftool_finds_the_output_valid(credited, output):
    as_pillow(noise()).save("in.jpg")
    if credited:
        fields = "EXIF:Make=Odd EXIF:ISO=800 XMP:Rights=Ann IPTC:CopyrightNotice=Ann".split()
        tool("exiftool", *(f"-{field}" for field in fields), "in.jpg")
    boxblur("in.jpg", output, 3)
    assert tool("exiftool", "-a", "-s3", "-validate", "-warning", output) == b"OK\n"
    assert tags(output, "Make", "Rights") == (["Odd", "Ann"] if credited else ["-", "-"])
    Image.open(output).load()
