"""The text of presets, in which GIMP 2.10 also remembers settings."""

import re
import subprocess
from collections import Counter

import pytest
from effect_table import EFFECTS
from gimp_session import BUILD

HEADING = "[boxblur]\nversion=1\neffect=blur\n"
DEFAULTS = HEADING + ("size-x=9\nsize-y=9\npasses=1\nedge-x=clamp\nedge-y=clamp\n"
                      "linear-light=true\ndither=false\n")
# Later releases must go on reading this.
CHOSEN = HEADING + ("size-x=31.1\nsize-y=4.25\npasses=3\nedge-x=wrap\nedge-y=color\n"
                    "linear-light=false\ndither=true\n")
# A line each. The first release has neither motion nor selection-only.
RELEASED = {
    "blur": "size-x=5000 size-y=1 passes=10 edge-x=shrink edge-y=zero linear-light=true"
            " dither=false selection-only=true",
    "gaussian": "sigma-x=0 sigma-y=12.25 passes=2 edge-x=mirror edge-y=clamp linear-light=false"
                " dither=false",
    "motion": "length=60 angle=-35.5 passes=1 edge-x=clamp edge-y=clamp linear-light=true"
              " dither=true selection-only=true",
    "sharpen": "sigma=1.25 amount=0.875 threshold=0.013 linear-light=true dither=false",
    "bloom": "sigma=15 threshold=2.5 softness=0.4 strength=0.5 linear-light=true dither=false",
    "shadow": "sigma=8 offset-x=-7 offset-y=10 color=1.0930908;-0.5431;1e-05;0.5 opacity=0.6"
              " linear-light=true dither=false",
    "depth": "size=55 focus=0.25 focus-range=0.1 passes=2 linear-light=true dither=false",
    "tilt-shift": "size=21 position=0.5 angle=12 width=0.15 falloff=0.4 passes=2"
                  " linear-light=true dither=false",
}


def understand(profile, content=None, effect="blur", save_to=None, env=None):
    if content is not None:
        (profile / "boxblur").mkdir()
        (profile / "boxblur" / f"{effect}.ini").write_bytes(
            content if isinstance(content, bytes) else content.encode())
    return subprocess.run(
        [BUILD / "tests/dialog/settings-tool", effect, profile, *filter(None, [save_to])],
        capture_output=True, text=True, env=env or {"LANG": "C.UTF-8"})


def test_no_file_means_the_defaults(tmp_path):
    outcome = understand(tmp_path)
    assert (outcome.returncode, outcome.stdout) == (0, DEFAULTS)


EDITED = {
    "as written": CHOSEN,
    "no last line end": CHOSEN.rstrip(),
    "CR LF": CHOSEN.replace("\n", "\r\n"),
    "CR": CHOSEN.replace("\n", "\r"),
    "blank lines": CHOSEN.replace("\n", " \t\n\n  "),
    "spaces": CHOSEN.replace("=", " = "),
    "no-break spaces": CHOSEN.replace("=", "\xa0=\xa0"),
    "capitals": CHOSEN.upper(),
    "Size-X": CHOSEN.title(),
    "size_y": CHOSEN.replace("-", "_"),
    "size y": CHOSEN.replace("-", " "),
    "no heading": CHOSEN.replace("[boxblur]\n", ""),
    "comments": "# Größe\n; size-x=5\n" + CHOSEN,
    "comments after ;": CHOSEN.replace("\n", " ; a=b\n"),
    "comments after #": CHOSEN.replace("\n", "\t# a; b\n"),
    "quotes": CHOSEN.replace("wrap", '"wrap"').replace("31.1", "'31.1'"),
    "yes and no": CHOSEN.replace("true", "yes").replace("false", "no"),
    "on and 0": CHOSEN.replace("true", "on").replace("false", "0"),
    "a line twice": CHOSEN + "passes=3\n",
    "UTF-8 mark": CHOSEN.encode("utf-8-sig"),
    "UTF-16": CHOSEN.encode("utf-16"),
    "UTF-16 BE": b"\xfe\xff" + CHOSEN.encode("utf-16-be"),
    "code page": ("# Größe\n" + CHOSEN).encode("cp1252"),
}


@pytest.mark.parametrize("content", EDITED.values(), ids=EDITED)
def test_what_an_editor_does_to_the_file_is_harmless(tmp_path, content):
    outcome = understand(tmp_path, content)
    assert (outcome.returncode, outcome.stdout) == (0, CHOSEN)


@pytest.mark.parametrize("lines", [
    "selection-only=true\n", "selection-only=true\nselection-margin=100\n", "grow=true\n"])
def test_an_option_is_a_line_of_its_own_while_it_is_on(tmp_path, lines):
    outcome = understand(tmp_path, CHOSEN + lines)
    assert (outcome.returncode, outcome.stdout) == (0, CHOSEN + lines)


def test_unknown_keys_are_named_and_the_rest_is_read(tmp_path):
    outcome = understand(tmp_path, CHOSEN + "sise-x=5\nedge-color=0;0;0;1\n[Other]\npasses=9\n")
    assert (outcome.returncode, outcome.stdout) == (1, CHOSEN)
    assert "blur.ini: Not known, and left out: sise-x, edge-color, [other] passes" in outcome.stderr


@pytest.mark.parametrize("name", RELEASED)
def test_what_the_releases_wrote_is_read_and_written_unchanged(tmp_path, name):
    text = f"[boxblur]\nversion=1\neffect={name}\n" + RELEASED[name].replace(" ", "\n") + "\n"
    outcome = understand(tmp_path, text, name)
    assert (outcome.returncode, outcome.stdout) == (0, text)


def test_a_missing_key_keeps_its_default(tmp_path):
    assert understand(tmp_path, HEADING + "passes=4\n").stdout == DEFAULTS.replace("es=1", "es=4")


@pytest.mark.parametrize("content, cause", [
    ("", "version=1 is missing"),
    (CHOSEN.replace("version=1", "version=2"), "version must be 1, not “2”"),
    (CHOSEN.replace("effect=blur", "effect=bloom"), "effect must be blur, not “bloom”"),
    (CHOSEN.replace("31.1", "31,1"), "size-x cannot be “31,1”"),
    (CHOSEN.replace("31.1", "nan"), "size-x"),
    (CHOSEN.replace("31.1", ""), "size-x"),
    (CHOSEN.replace("4.25", "5001"), "size-y must be from 1 to 5000"),
    (CHOSEN.replace("passes=3", "passes=2.5"), "passes"),
    (CHOSEN.replace("wrap", "warp"), "edge-x cannot be “warp”; it is one of clamp, mirror, wrap,"),
    (CHOSEN.replace("true", "maybe"), "dither"),
    (CHOSEN + "selection-only=2\n", "selection-only cannot be “2”"),
    (CHOSEN + "selection-margin=101\n", "selection-margin must be a whole number from 0 to 100"),
    (CHOSEN + "selection-margin=2.5\n", "not “2.5”"),
    (CHOSEN + "Size_X=5\n", "Lines 4 and 11 give size-x different values"),
    (CHOSEN.replace("31.1", "31;1"), "size-x cannot be “31;1”"),
    (CHOSEN[:-9], "Line 10 is not of the form key=value: “dit”"),
    (CHOSEN.replace("1.1", "\0\0\0"), "size-x cannot be"),
    (bytes(range(128, 256)), "Line 1 is not")])
def test_damage_gives_the_defaults_and_names_file_and_cause(tmp_path, content, cause):
    outcome = understand(tmp_path, content)
    assert (outcome.returncode, outcome.stdout) == (1, DEFAULTS)
    assert cause in outcome.stderr and "blur.ini" in outcome.stderr


@pytest.mark.parametrize("effect", EFFECTS)
def test_every_effect_reads_what_it_saves(tmp_path, effect):
    saved = understand(tmp_path, effect=effect, save_to=tmp_path)
    read = understand(tmp_path, effect=effect)
    assert (tmp_path / "boxblur" / f"{effect}.ini").read_text() == saved.stdout == read.stdout
    assert read.returncode == 0


def understand_color(profile, color):
    return understand(profile, HEADING.replace("=blur", "=shadow") + f"color={color}\n", "shadow")


@pytest.mark.parametrize("color", [
    "{};0.5;1;1", "{} ; 0.5 ; 1 ; 1", "{};0.5;1;1;", "{};0.5;1;1 ; blue", "{};.5;1;1 # blue",
    '"{};0.5;1;1"'])
def test_a_color_keeps_every_digit(tmp_path, color):
    outcome = understand_color(tmp_path, color.format(0.1 + 0.2))
    assert outcome.returncode == 0 and "color=0.30000000000000004;0.5;1;1\n" in outcome.stdout


@pytest.mark.parametrize("color", [
    "255;128;0;1", "0;0;2;1", "0;0;1", "0;0;1;1;1", "0;inf;1;1", "#ff8000", "0,0,1,1", ""])
def test_another_form_of_color_is_named(tmp_path, color):
    outcome = understand_color(tmp_path, color)
    assert outcome.returncode == 1
    assert f"color must be red;green;blue;alpha, each from 0 to 1, not “{color}”" in outcome.stderr


@pytest.mark.parametrize("size", [(1, 1), (3000, 2000), (500000, 500000)], ids=str)
def test_every_effect_has_supplied_presets_that_differ_and_suit_any_size(size):
    listing = subprocess.check_output(
        [BUILD / "tests/dialog/settings-tool", "--supplied", *map(str, size)], text=True)
    texts = listing.split("[boxblur]")[1:]
    counts = Counter(re.search("effect=(.*)", text)[1] for text in set(texts))
    assert set(counts) == set(EFFECTS) and min(counts.values()) >= 2


def test_the_locale_does_not_change_the_text(tmp_path, german):
    assert understand(tmp_path, CHOSEN, env=german).stdout == CHOSEN


def test_a_failed_save_says_where(tmp_path):
    (tmp_path / "file").touch()
    outcome = understand(tmp_path, save_to=tmp_path / "file")
    assert outcome.returncode == 1 and str(tmp_path / "file") in outcome.stderr
