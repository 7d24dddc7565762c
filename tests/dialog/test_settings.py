"""The text in which GIMP 2.10 remembers settings."""

import subprocess

import pytest
from effect_table import EFFECTS
from gimp_session import BUILD

HEADING = "[boxblur]\nversion=1\neffect=blur\n"
DEFAULTS = HEADING + ("size-x=9\nsize-y=9\npasses=1\nedge-x=clamp\nedge-y=clamp\n"
                      "linear-light=true\ndither=false\n")
# Later releases must go on reading this.
CHOSEN = HEADING + ("size-x=31.1\nsize-y=4.25\npasses=3\nedge-x=wrap\nedge-y=color\n"
                    "linear-light=false\ndither=true\n")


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


@pytest.mark.parametrize("content", [
    CHOSEN, CHOSEN.rstrip(), CHOSEN.replace("\n", "\r\n"),
    CHOSEN.replace("\n", " \t\n\n"), CHOSEN.replace("=", " = "), CHOSEN.replace("true", "TRUE"),
    "# Größe\n" + CHOSEN, CHOSEN + "from-a-later-release=1\n", CHOSEN.encode("utf-8-sig"),
    CHOSEN.encode("utf-16"), b"\xfe\xff" + CHOSEN.encode("utf-16-be"),
    ("# Größe\n" + CHOSEN).encode("cp1252")], ids=range(12))
def test_what_an_editor_does_to_the_file_is_harmless(tmp_path, content):
    outcome = understand(tmp_path, content)
    assert (outcome.returncode, outcome.stdout) == (0, CHOSEN)


def test_selection_only_is_a_line_of_its_own(tmp_path):
    text = CHOSEN + "selection-only=true\n"
    assert understand(tmp_path, text).stdout == text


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
    (CHOSEN.replace("wrap", "warp"), "edge-x cannot be “warp”"),
    (CHOSEN.replace("true", "maybe"), "dither"),
    (CHOSEN + "selection-only=yes\n", "selection-only cannot be “yes”"),
    (CHOSEN[:-9], "dit"),
    (CHOSEN.replace("1.1", "\0\0\0"), "size-x cannot be"),
    (bytes(range(128, 256)), "contains line")])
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


@pytest.mark.parametrize("color, accepted", [
    ("0.1;0.30000000000000004;1;0.5", True), ("0;0;1", False), ("0;0;1;1;1", False),
    ("0;inf;1;1", False)])
def test_colors(tmp_path, color, accepted):
    line = f"color={color}\n"
    outcome = understand(tmp_path, HEADING.replace("=blur", "=shadow") + line, "shadow")
    assert (outcome.returncode == 0) == (line in outcome.stdout) == accepted


def test_the_locale_does_not_change_the_text(tmp_path, german):
    assert understand(tmp_path, CHOSEN, env=german).stdout == CHOSEN


def test_a_failed_save_says_where(tmp_path):
    (tmp_path / "file").touch()
    outcome = understand(tmp_path, save_to=tmp_path / "file")
    assert outcome.returncode == 1 and str(tmp_path / "file") in outcome.stderr
