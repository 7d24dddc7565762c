"""Usage errors, help, the manual page, completion, and the flags that scripts rely on."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from reference import assert_matches

from command import BOXBLUR, BUILD, SOURCE, as_pillow, boxblur, listing, noise, read_pillow, tool

HELD = dict(
    line.split(":")
    for line in Path(__file__).with_name("flags.txt").read_text().splitlines()
    if not line.startswith("#")
)
EFFECTS = [name for name in HELD if name != "every effect"]


@pytest.mark.parametrize(
    "line, cause",
    [
        ("", "expected IN OUT SIZE"),
        ("in.png out.png", "expected IN OUT SIZE"),
        ("gausian in.png out.png", "or an effect first: blur gaussian"),
        ("in.png out.png 3 1 1", "expected IN OUT SIZE"),
        *(
            (f"in.png out.png {size}", "size-x must be from 1 to 5000")
            for size in ("0", "-3", "nan", "inf", "5001", "0x10", "1e999")
        ),
        ("in.png out.png 3x0", "size-y must be from 1 to 5000"),
        ("in.png out.png 3x", "size-y must be a number from 1 to 5000"),
        ("in.png out.png 3,5", "size-x must be a number"),
        ("in.png out.png 3 11", "passes must be"),
        ("in.png out.png 3 1.5", "passes must be"),
        ("in.png out.xyz 3", "known extension for 'out.xyz'"),
        ("in.png - 3", "needs --format"),
        ("in.png out.png 3 --format xyz", "unknown format 'xyz'"),
        ("in.png out.jpg 3 --quality 0", "quality must be a whole number from 1 to 100"),
        ("in.png out.png 3 --threads -1", "threads must be"),
        ("in.png out.png 3 --max-pixels lots", "max-pixels must be"),
        ("in.png out.png 3 --edge wrap,bounce", "edge-y must be one of: clamp mirror"),
        ("in.png out.png 3 --edge-color 2,0,0", "edge-color must be a colour"),
        ("in.png out.png 3 --dither=yes", "--dither takes no value"),
        ("in.png out.png 3 --no-dither=", "--no-dither takes no value"),
        ("in.png out.png 3 --out-dir", "--out-dir needs a value"),
        ("in.png out.png 3 --pass 2", "no option '--pass'"),
        ("in.png out.png 3 -q", "no option '-q'"),
        ("in.png out.png 3 --passes", "--passes needs a value"),
        ("blur in.png out.png --sigma 3", "blur has no option '--sigma'"),
        ("blur in.png out.png --no-size", "no option '--no-size'"),
        ("blur in.png in.png out.png", "expected IN OUT"),
        ("--passes 2 gaussian in.png out.png", "must come before its options"),
        ("depth in.png out.png", "depth needs --map FILE"),
        ("depth - out.png --map -", "both the image and the map"),
        ("blur - out.png --mask -", "both the image and the mask"),
        ("in.png out.png 3 --invert-mask", "--invert-mask needs --mask FILE"),
        *(
            (f"{effect} in.png out.png --mask in.png", f"{effect} has no option '--mask'")
            for effect in ("sharpen", "bloom", "shadow", "depth", "tilt-shift")
        ),
        ("motion in.png out.png --angle 181", "angle must be from -180 to 180"),
        ("lens in.png out.png --focus map", "lens with --focus map needs --map FILE"),
        ("lens in.png out.png --aperture star", "aperture must be one of: round pentagon"),
        ("lens in.png out.png --focus 1", "focus must be one of: none ellipse band map; not '1'"),
        ("lens in.png out.png --focus map --map - --mask -", "both the map and the mask"),
        ("lens in.png out.png --focus map --map in.png --grow", "--grow cannot be used with"),
        ("in.png out.png 3 --grow --mask in.png", "--grow cannot be used with a mask"),
        ("smooth in.png out.png --grow", "smooth has no option '--grow'"),
        ("in.png out.png 3 --mask-margin 2", "--mask-margin needs --mask FILE"),
        *(
            (f"in.png out.png 3 --mask in.png --mask-margin {n}", "whole number from 0 to 100")
            for n in (-1, 1.5, 101)
        ),
        ("blur --out-dir out", "no input files"),
        ("blur --out-dir out -", "standard input has no name"),
    ],
)
def test_usage_error(line, cause):
    as_pillow(noise()).save("in.png")
    done = boxblur(*line.split(), status=2)
    assert cause in done.stderr and "--help" in done.stderr
    assert done.stdout == b"" and listing() == ["in.png"]


@pytest.mark.parametrize(
    "line",
    [
        "--quiet --threads 1 blur in.png --size=3 out.png",
        "--size 9 --no-dither in.png out.png 3",
        "blur --size 3 -- in.png out.png",
        "in.png -- out.png 3",
        "-- blur out.png 3",
    ],
)
def test_flags_and_words_may_be_mixed(line):
    for name in ("in.png", "blur"):
        as_pillow(noise()).save(name, "png")
    boxblur(*line.split())
    assert_matches(read_pillow("out.png"), "blur", noise(), size_x=3, size_y=3)


def test_short_help():
    assert boxblur("-h", "shadow").stdout == boxblur("shadow", "--help").stdout


def test_numbers_parse_alike_in_a_locale_with_a_decimal_comma():
    tool("localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8")
    german = {**os.environ, "LOCPATH": os.getcwd(), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    as_pillow(noise()).save("in.png")
    boxblur("in.png", "out.png", "2.5", env=german)
    assert_matches(read_pillow("out.png"), "blur", noise(), size_x=2.5, size_y=2.5)
    assert "not 0.5" in boxblur("in.png", "out.png", "0.5", env=german, status=2).stderr


def test_version_names_the_instruction_set_in_use():
    lowest = {"x86_64": "sse2", "aarch64": "neon"}.get(os.uname().machine, "generic")
    text = boxblur("--version", env={**os.environ, "BOXBLUR_ISA": lowest}).stdout.decode()
    assert re.match(rf"boxblur \d+\.\d+\.\d+\ninstruction set: {lowest}\n", text)


def flags_in_help(effect, heading):
    text = boxblur(effect, "--help").stdout.decode()
    section = text.split(f"Options of {heading}:\n")[1].split("\n\n")[0]
    lines = re.findall(r"^  (--[a-z-]+)(?:, (--no-[a-z-]+))?", section, re.M)
    return [flag for pair in lines for flag in pair if flag]


def test_help_gives_the_choices_and_when_an_option_applies():
    text = " ".join(boxblur("lens", "--help").stdout.decode().split())
    assert "(round, pentagon, hexagon, heptagon, octagon; default round)" in text
    assert "(0 to 2, default 0.25; only with --focus ellipse|band)" in text
    assert "(required; only with --focus map)" in text


def test_effects_and_flags_are_the_held_ones():
    overview = boxblur("--help").stdout.decode().split("Effects")[1].split("\n\n")[0]
    assert re.findall(r"^  ([a-z-]+) ", overview, re.M) == EFFECTS
    assert flags_in_help("blur", "every effect") == HELD["every effect"].split()
    for effect in EFFECTS:
        assert flags_in_help(effect, effect) == HELD[effect].split()


@pytest.mark.parametrize("source", ["--help", "docs/command.md"])
def test_examples_run(source):
    text = boxblur(source).stdout.decode() if source == "--help" else (SOURCE / source).read_text()
    examples = re.findall(r"^ +boxblur (?![A-Z-]{2})(.*\.(?:png|jpg).*)", text, re.M)
    assert len(examples) >= 5
    for name in ("in.jpg", "in.png", "logo.png", "depth.png", "subject.png", "faces.png"):
        as_pillow(noise()).save(name)
    for example in examples:
        subprocess.run(f"{shlex.quote(BOXBLUR)} {example}", shell=True, check=True)


def test_manual_page_and_docs_name_every_flag():
    page = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=300n", BUILD / "cli/boxblur.1"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert page.stderr == "" and "@" not in page.stdout
    assert set(" ".join(HELD.values()).split()) <= set(re.findall(r"--[a-z-]+", page.stdout))
    docs = (SOURCE / "docs/command.md").read_text()
    assert set(HELD["every effect"].split()) <= set(re.findall(r"--[a-z-]+", docs))


@pytest.mark.parametrize(
    "words, offers",
    [
        (["t"], ["tilt-shift", "tree.png"]),
        (["blur", "t"], ["tree.png"]),
        (["gaussian", "--si"], ["--sigma", "--sigma-x", "--sigma-y"]),
        (["a.png", "b.png", "3", "--no-l"], ["--no-linear-light"]),
        (["blur", "--edge", "w"], ["wrap"]),
        (["blur", "--edge", "wrap,cl"], ["wrap,clamp"]),
        (["blur", "--edge-x", "=", "m"], ["mirror"]),
        (["lens", "--aperture", "he"], ["heptagon", "hexagon"]),
        (["lens", "--focus", ""], ["band", "ellipse", "map", "none"]),
        (["depth", "--focus", ""], []),
        (["radial", "--mask-"], ["--mask-margin"]),
        (["blur", "--format", "ti"], ["tif", "tiff"]),
        (["blur", "--out-dir", ""], ["out"]),
        (["depth", "--map", "t"], ["tree.png"]),
        (["motion", "--mask", "t"], ["tree.png"]),
        (["blur", "--size", ""], []),
    ],
)
def test_completion(words, offers):
    Path("tree.png").touch()
    os.mkdir("out")
    script = '. "$0"; COMP_WORDS=(boxblur "$@"); COMP_CWORD=$#; _boxblur; echo "${COMPREPLY[@]}"'
    found = tool("bash", "-c", script, BUILD / "cli/boxblur.bash", *words).decode().split()
    assert sorted(found) == offers
