"""Bad input and bad luck give a clear error, and nothing is lost or half written."""

import os
import resource
import signal
import struct
import subprocess
import time
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from reference import assert_matches

import containers
import handmade
from command import (
    BLUR,
    BOXBLUR,
    SIZE,
    as_pillow,
    boxblur,
    listing,
    noise,
    read_pillow,
    tool,
    write_tiff,
)

OLD = b"the old file"
SANITIZED = b"__asan_init" in Path(BOXBLUR).read_bytes()


def fails(source, output, *options, status=1, **how):
    Path(output).write_bytes(OLD)
    before = listing()
    message = boxblur(source, output, SIZE, *options, status=status, **how).stderr
    assert Path(output).read_bytes() == OLD and listing() == before
    assert message.count("\n") == 1, message
    return message


def make(kind):
    """A file called `in` of the kind "EXTENSION [IMAGEMAGICK OPTIONS]"."""
    extension, *options = kind.split()
    pixels = noise(width=90, height=70)
    if extension == "exr":
        handmade.write_exr("in", pixels.astype(np.float32), "RGB")
    elif extension == "flat-psd":
        handmade.write_psd("in", pixels, 3)
    else:
        as_pillow(pixels).save("source.png")
        if extension in ("avif", "jxl"):
            tool("vips", "copy", "source.png", f"in.{extension}")
            Path(f"in.{extension}").rename("in")
        else:
            tool("convert", "source.png", *options, f"{extension}:in")
    boxblur("in", "out.png", SIZE)
    return Path("in").read_bytes()


KINDS = [
    "jpg",
    "jpg -interlace JPEG",
    "png -strip",
    "png -strip -interlace PNG",
    "tif",
    "tif -compress zip",
    "tif -define tiff:tile-geometry=16x16",
    "tif -duplicate 2",
    "tif -depth 12",
    "webp",
    "gif",
    "gif -duplicate 2",
    "avif",
    "jxl",
    "bmp",
    "bmp -colors 9 -compress rle",
    "tga",
    "tga -compress rle",
    "psd",
    "psd -compress rle",
    "flat-psd",
    "hdr",
    "exr",
    "ppm",
    "ppm -compress none",
    "pbm",
    "pfm",
]


@pytest.mark.parametrize("kind", KINDS)
def test_truncated_file(kind):
    whole = make(kind)
    for size in (20, len(whole) // 2, len(whole) * 9 // 10, len(whole) - 40):
        Path("in").write_bytes(whole[:size])
        assert fails("in", "out.tif").startswith("boxblur: in: truncated"), size


@pytest.mark.parametrize("dtype", [np.uint8, np.float16])
def test_truncated_tiff_whose_directory_comes_first(dtype):
    write_tiff("in", noise(3, dtype, width=90, height=70))
    os.truncate("in", os.path.getsize("in") - 10)
    assert fails("in", "out.tif").startswith("boxblur: in: truncated")


@pytest.mark.parametrize("kind", ["jpg", "png", "tif -compress zip"])
@pytest.mark.parametrize("place", [0.5, 0.95])
def test_corrupt_file(kind, place):
    data = bytearray(make(kind))
    start = int(len(data) * place)
    data[start:start + 16] = b"\xff\xd3" * 8
    Path("in").write_bytes(data)
    assert fails("in", "out.tif").startswith("boxblur: in: truncated")


@pytest.mark.parametrize("dtype", [np.uint8, np.float16])
@pytest.mark.parametrize(
    "how",
    [{"tile": (16, 16)}, {"rowsperstrip": 8}, {"tile": (16, 16), "extratags": [(65000, 3, 1, 1)]}],
    ids=["tile", "strip", "with a harmless warning"],
)
def test_tiff_with_one_bad_block(dtype, how):
    write_tiff("in", noise(3, dtype), compression="zlib", **how)
    with tifffile.TiffFile("in") as tiff, open("in", "r+b") as file:
        file.seek(tiff.pages[0].dataoffsets[-1])
        file.write(bytes(8))
    assert fails("in", "out.tif").startswith("boxblur: in: truncated")


@pytest.mark.parametrize(
    "content, cause", [(b"", "the file is empty"), (b"some text" * 9, "not an image")]
)
def test_file_that_is_no_image(content, cause):
    Path("in.png").write_bytes(content)
    assert f"in.png: {cause}" in fails("in.png", "out.png")


def test_missing_and_misplaced_files():
    assert "nowhere.png: cannot open: No such file" in fails("nowhere.png", "out.png")
    os.mkdir("folder.png")
    assert "folder.png: cannot read: Is a directory" in fails("folder.png", "out.png")
    make("png")
    assert "Is a directory" in boxblur("in", "folder.png", SIZE, status=1).stderr
    assert "no/out.png: cannot write" in boxblur("in", "no/out.png", SIZE, status=1).stderr


def test_too_many_channels():
    write_tiff("in.tif", noise(6))
    assert "in.tif: has 6 channels" in fails("in.tif", "out.tif")


def test_ycbcr_tiff_is_not_taken_for_rgb():
    as_pillow(noise()).convert("YCbCr").save("in.tif")
    assert "in.tif: a YCbCr TIFF is supported only" in fails("in.tif", "out.tif")


def test_result_too_large_for_the_format():
    write_tiff("in.tif", noise(width=16384, height=1))
    assert "WebP holds at most 16383" in fails("in.tif", "out.webp")


@pytest.mark.parametrize(
    "content, limit",
    [
        (b"P5 200000000 1 255\n" + bytes(99), "200000000x1 is over the limit of"),
        (containers.bmp(200000000, 1, 24, bytes(99)), "200000000x1 is over the limit of"),
        (containers.psd((1, 200000000, 1), 8, 1, bytes(99)), "200000000x1 is over the limit of"),
        (containers.tiff(containers.tiff_page(200000000, 1, 1, 9), bytes(9)), "is over the limit"),
        (b"\xff\xd8\xff\xc0\0\x0b\x08\0\1\xff\xff\1\1\x11\0\xff\xda\0\x08\1\1\0\0?\0", "65500"),
    ],
    ids="pnm bmp psd tiff jpeg".split(),
)
def test_file_past_a_limit_is_told_the_limit(content, limit):
    Path("in").write_bytes(content)
    message = fails("in", "out.tif")
    assert limit in message and "corrupt" not in message


def test_default_pixel_limit_is_checked_from_the_header():
    Path("in.pgm").write_bytes(b"P5 100000 100000 255\n" + bytes(100))
    assert "10000000000 pixels is over the limit of 4000000000" in fails("in.pgm", "out.tif")
    assert "truncated" in fails("in.pgm", "out.tif", "--max-pixels", "20G")


@pytest.mark.parametrize("bits", [8, 12])
def test_limit_counts_tiles_that_dwarf_the_picture(bits):
    page = containers.tiff_page(2, 2, 1, 9, bits) | {322: 2**20, 323: 2**20, 324: 8, 325: 9}
    Path("in").write_bytes(containers.tiff(page, bytes(9)))
    assert "over the limit of 4000000000" in fails("in", "out.tif")


def test_limit_is_checked_before_runs_are_expanded():
    Path("in.tga").write_bytes(struct.pack("<2xB9xHHBB", 10, 9000, 9000, 24, 0) + bytes(100))
    assert "over the limit" in fails("in.tga", "out.tif", "--max-pixels", "1M")


@pytest.mark.parametrize(
    "kind, pixels",
    [
        *((kind, 6300) for kind in ("jpg", "png", "tif", "webp", "bmp", "psd", "exr", "jxl")),
        ("gif -duplicate 2", 18900),
        ("tif -duplicate 2", 18900),
    ],
)
def test_pixel_limit(kind, pixels):
    make(kind)
    assert "--max-pixels raises it" in fails("in", "out.tif", "--max-pixels", pixels - 1)
    boxblur("in", "out.tif", SIZE, "--max-pixels", pixels)


@pytest.mark.parametrize("extension", "jpg png tif webp gif avif jxl hdr bmp psd exr pfm".split())
@pytest.mark.parametrize("missing", ["most", "last byte"])
def test_no_room_for_the_output(extension, missing, monkeypatch):
    """A limit on file size fails a write as a full disk does, and needs no root."""
    if (extension, missing) == ("hdr", "last byte"):
        # libvips then forgets its encoder, which has no symbol to go into leaks.txt.
        monkeypatch.setenv("LSAN_OPTIONS", "detect_leaks=0")
    output = f"out.{extension}"
    as_pillow(noise(width=200, height=150)).save("in.png")
    boxblur("in.png", output, SIZE)
    room = 300 if missing == "most" else os.path.getsize(output) - 1
    message = fails(
        "in.png", output, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    assert message == f"boxblur: {output}: cannot write: File too large\n"


def test_full_device():
    make("png")
    message = boxblur("in", "/dev/full", SIZE, "--format", "png", status=1).stderr
    assert "No space left on device" in message


def is_writing(pid):
    """The process, or a child of it, has begun a file here other than the input."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        files = [fd for fd in Path(f"/proc/{pid}/fd").iterdir() if int(fd.name) > 2]
        return any(map(is_writing, children)) or any(
            fd.readlink().parent == Path.cwd() and fd.readlink().name != "in.pgm" for fd in files
        )
    except (FileNotFoundError, ProcessLookupError):
        return False


def start_long_work(*args):
    """Returns once an output is being written. The input is a sparse file of a gigapixel."""
    Path("in.pgm").write_bytes(b"P5 10000 100000 255\n")
    os.truncate("in.pgm", 10**9 + 20)
    process = subprocess.Popen(
        [BOXBLUR, *args], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while not is_writing(process.pid):
        assert process.poll() is None
        time.sleep(0.002)
    return process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    "args", [["in.pgm", "in.png", "9"], ["blur", "--out-dir", ".", "--format", "png", "in.pgm"]]
)
def test_interrupt(args, number):
    Path("in.png").write_bytes(OLD)
    process = start_long_work(*args)
    process.send_signal(number)
    assert process.wait(60) == -number
    assert listing() == ["in.pgm", "in.png"] and Path("in.png").read_bytes() == OLD


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGILL, signal.SIGUSR1])
def test_any_death_leaves_nothing_behind(number):
    Path("in.png").write_bytes(OLD)
    process = start_long_work("in.pgm", "in.png", "9")
    resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
    process.send_signal(number)
    assert process.wait(60) == -number
    assert listing() == ["in.pgm", "in.png"] and Path("in.png").read_bytes() == OLD


# The sanitizer takes over the failed allocations of the last three.
HOLD_THE_PICTURE = ["jxl", "webp"] + ([] if SANITIZED else ["avif", "heic", "gif"])


@pytest.mark.parametrize("extension", HOLD_THE_PICTURE)
@pytest.mark.parametrize("megabytes", [600, 900])
def test_lack_of_memory_is_named(extension, megabytes):
    """These encoders hold the whole picture, of 768 MB here."""
    Path("in.ppm").write_bytes(b"P6 16000 16000 255\n")
    os.truncate("in.ppm", 16000 * 16000 * 3 + 19)
    if SANITIZED:
        # The sanitizer cannot start under a limit on addresses, so it sets one on allocations.
        options = os.environ["ASAN_OPTIONS"] + ":max_allocation_size_mb=500"
        how = {"env": os.environ | {"ASAN_OPTIONS": options}}
    else:
        how = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, [megabytes << 20] * 2)}
    message = boxblur("in.ppm", f"out.{extension}", SIZE, "--threads", 1, status=1, **how).stderr
    assert ": out of memory" in message and listing() == ["in.ppm"]


@pytest.mark.parametrize("output", ["out.png", "out.tif", "out.hdr"])
def test_tiny_png_that_claims_to_be_huge_needs_no_memory(output):
    header = containers.chunk(b"IHDR", struct.pack(">IIBB3x", 9999999, 400, 8, 2))
    pixels = containers.chunk(b"IDAT", zlib.compress(bytes(99)))
    Path("in").write_bytes(b"\x89PNG\r\n\x1a\n" + header + pixels)
    assert fails("in", output) == "boxblur: in: truncated or corrupt: the data ends early\n"


@pytest.mark.parametrize("extension", ["png", "jpg", "hdr", "tif"])
def test_work_stops_at_the_first_failure(extension):
    """Going on through the 4 gigapixels that the file lacks would pass the limit on time."""
    Path("in").write_bytes(b"P5 65000 60000 255\n" + bytes(99))
    message = fails(
        "in", f"out.{extension}", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
    )
    assert "the data ends early" in message


@pytest.mark.parametrize("missing", [1, 9, 300])
@pytest.mark.parametrize("height", [1, 70])
def test_openexr_cut_in_its_last_row(height, missing):
    handmade.write_exr("in", noise(3, np.float32, height=height), "RGB")
    os.truncate("in", os.path.getsize("in") - missing)
    assert fails("in", "out.tif").startswith("boxblur: in: truncated")


@pytest.mark.parametrize("name", ["a.png", "a.tif", "a.bmp", "a.ppm"])
def test_input_and_output_may_be_one_file(name):
    as_pillow(noise()).save(name)
    os.chmod(name, 0o640)
    boxblur(name, name, SIZE, "--edge", "wrap")
    assert_matches(read_pillow(name), "blur", noise(), edge_x="wrap", edge_y="wrap", **BLUR)
    assert listing() == [name] and os.stat(name).st_mode & 0o777 == 0o640


def test_new_file_obeys_the_umask():
    make("png")
    boxblur("in", "new.png", SIZE, umask=0o027)
    assert os.stat("new.png").st_mode & 0o777 == 0o640


def test_output_through_a_link_keeps_the_link():
    make("png")
    os.symlink("real.jpg", "link.jpg")
    for _ in ("new", "existing"):
        boxblur("in", "link.jpg", SIZE)
        assert os.path.islink("link.jpg") and Image.open("real.jpg").format == "JPEG"


@pytest.mark.parametrize(
    "kind, extension, lost",
    [("psd -duplicate 2", "psd", "layers"), ("gif -duplicate 2", "png", "other pages")],
)
def test_in_place_never_drops_layers_or_pages(kind, extension, lost):
    whole = make(kind)
    message = boxblur("in", "in", SIZE, "--format", extension, status=1).stderr
    assert f"would lose its {lost}" in message and Path("in").read_bytes() == whole
