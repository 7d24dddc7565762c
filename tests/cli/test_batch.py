"""Many files, pipes and the terminal."""

import io
import os
import pty
import subprocess
import time
from pathlib import Path

import pytest
from reference import assert_matches

from command import (
    BLUR,
    BOXBLUR,
    SIZE,
    as_pillow,
    boxblur,
    listing,
    noise,
    read_pillow,
    read_tiff,
    write_tiff,
)


def make_files(*names):
    for seed, name in enumerate(names):
        Path(name).parent.mkdir(exist_ok=True)
        as_pillow(noise(seed=seed)).save(name)
    return names


@pytest.mark.parametrize("threads", [0, 1, 3])
def test_out_dir(threads):
    names = make_files("a.png", "b.TIF", "sub/c.bmp", "d.ppm", "e.tga")
    done = boxblur("blur", "--size", SIZE, "--threads", threads, "--out-dir", "new/out/", *names)
    assert done.stderr == "boxblur: wrote 5 files\n"
    for seed, name in enumerate(names):
        assert_matches(read_pillow(f"new/out/{Path(name).name}"), "blur", noise(seed=seed), **BLUR)


def test_one_bad_file_does_not_stop_the_rest():
    make_files("a.png", "cut.png", "z.png")
    os.truncate("cut.png", 500)
    done = boxblur("blur", "--out-dir", "out", "a.png", "cut.png", "gone.png", "z.png", status=1)
    *errors, closing = done.stderr.splitlines()
    assert sorted(error.split(": ")[1] for error in errors) == ["cut.png", "gone.png"]
    assert closing == "boxblur: wrote 2 of 4 files; 2 failed"
    assert sorted(os.listdir("out")) == ["a.png", "z.png"]


def test_format_renames_the_outputs():
    make_files("a.b.png", "plain.png")
    os.rename("plain.png", "plain")
    assert "give --format" in boxblur("blur", "--out-dir", "out", "plain", status=1).stderr
    boxblur("blur", "--out-dir", "out", "--format", "jpg", "a.b.png", "plain")
    assert sorted(os.listdir("out")) == ["a.b.jpg", "plain.jpg"]


@pytest.mark.parametrize(
    "names, options", [(["a/x.png", "b/x.png"], []), (["x.png", "x.bmp"], ["--format", "tif"])]
)
def test_two_inputs_with_one_output_are_refused(names, options):
    make_files("first.png", *names)
    before = listing()
    message = boxblur("blur", "--out-dir", "out", *options, "first.png", *names, status=2).stderr
    assert f"'{names[0]}' and '{names[1]}' would both be written" in message
    assert listing() == before


def test_one_map_serves_every_file():
    make_files("a.tif", "b.tif")
    write_tiff("map.tif", noise(1))
    boxblur(
        "depth",
        "--map",
        "-",
        "--size",
        7,
        "--out-dir",
        "out",
        "a.tif",
        "b.tif",
        input=Path("map.tif").read_bytes(),
    )
    for seed, name in enumerate(["a.tif", "b.tif"]):
        assert_matches(read_tiff(f"out/{name}"), "depth", noise(seed=seed), map=noise(1), size=7)


def test_bad_map_is_reported_once():
    make_files("a.png", "b.png", "map.png")
    os.truncate("map.png", 500)
    done = boxblur("depth", "--map", "map.png", "--out-dir", "out", "a.png", "b.png", status=1)
    assert done.stderr.count("\n") == 1 and "map.png: truncated" in done.stderr
    assert not os.path.exists("out")


@pytest.mark.parametrize("extension", ["png", "tif", "tga", "ppm"])
def test_pipes(extension):
    (name,) = make_files(f"in.{extension}")
    done = boxblur(
        "-", "-", SIZE, "--edge", "wrap", "--format", extension, input=Path(name).read_bytes()
    )
    assert_matches(
        read_pillow(io.BytesIO(done.stdout)),
        "blur",
        noise(seed=0),
        edge_x="wrap",
        edge_y="wrap",
        **BLUR,
    )
    assert listing() == [name]


def test_failure_sends_nothing_down_the_pipe():
    make_files("in.png")
    done = boxblur(
        "-", "-", SIZE, "--format", "ppm", input=Path("in.png").read_bytes()[:2000], status=1
    )
    assert done.stdout == b"" and "standard input: truncated" in done.stderr


def read_terminal(master):
    text = b""
    try:
        while chunk := os.read(master, 4096):
            text += chunk
    except OSError:
        pass
    os.close(master)
    return text.decode()


def test_image_is_not_written_to_a_terminal():
    make_files("in.png")
    master, slave = pty.openpty()
    done = subprocess.run(
        [BOXBLUR, "in.png", "-", "3", "--format", "png"], stdout=slave, stderr=slave
    )
    os.close(slave)
    assert done.returncode == 1 and "is a terminal" in read_terminal(master)


@pytest.mark.parametrize(
    "terminal, options, shown", [(True, [], True), (True, ["--quiet"], False), (False, [], False)]
)
def test_progress_bar(terminal, options, shown):
    """The work is made long by holding its input back for more than the bar's half second."""
    make_files("in.png")
    os.mkfifo("slow")
    master, slave = pty.openpty() if terminal else os.pipe()
    process = subprocess.Popen(
        [BOXBLUR, "slow", "out.png", "3", *options],
        stderr=slave,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(slave)
    with open("slow", "wb") as pipe:
        time.sleep(0.6)
        pipe.write(Path("in.png").read_bytes())
    text = read_terminal(master)
    assert process.wait() == 0
    assert ("\r[#" in text and text.endswith("%\r\033[K")) if shown else text == ""
