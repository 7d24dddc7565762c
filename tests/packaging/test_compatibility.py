"""A program built against an earlier header runs on today's library, and still compiles."""

import re
import subprocess

import numpy as np
import pytest
from reference import assert_close, expected_and_tolerance

from programs import BUILD, HERE, SOURCE, STRICT, run

RELEASES = [HERE / "release-1.0", HERE / "release-1.1"]
# The library owns these, and may append fields to them.
GROWING = {"BbParam", "BbEffect", "BbEdgeInfo"}

# What program.c asks for.
STORED = {"linear_light": False}
CALLS = {
    "blur": dict(size_x=7, size_y=2.5, passes=2, edge_x="wrap", edge_y="color",
                 edge_color=(1, 0, 0)),
    "gaussian": dict(sigma_x=3, sigma_y=1, passes=3, **STORED),
    "sharpen": dict(sigma=2, amount=0.5, threshold=0, **STORED),
    "bloom": dict(sigma=2, threshold=0.5, softness=0.25, strength=1, **STORED),
    "shadow": dict(sigma=0, offset_x=2, offset_y=3, opacity=0.5, **STORED),
    "depth": dict(size=9, focus=0.25, focus_range=0, passes=2, **STORED),
    "tilt-shift": dict(size=9, position=0.5, angle=20, width=0, falloff=0.5, passes=1, **STORED),
}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("release-1.0") / "program"
    run("cc", *STRICT, RELEASES[0] / "program.c", f"-L{BUILD}/core", "-l:libboxblur.so.1",
        "-o", path)
    return path


@pytest.mark.parametrize("effect, way, params", [
    *((effect, "whole", params) for effect, params in CALLS.items()),
    *((effect, "streamed", {}) for effect in CALLS if effect != "shadow"),
])
def test_old_program_gets_the_right_result(program, effect, way, params):
    pixels = np.random.default_rng(1).integers(0, 256, (30, 40, 4), np.uint8)
    output = subprocess.check_output([program, effect, way], input=pixels.tobytes(),
                                     env={"LD_LIBRARY_PATH": str(BUILD / "core")})
    exact = expected_and_tolerance(effect, pixels, alpha=True, **params,
                                   map=pixels if effect == "depth" else None)
    # The shadow's result grows to the right and downwards, and the program takes the image's part.
    assert_close(np.frombuffer(output, np.uint8).reshape(pixels.shape), *exact[:, :30, :40])


def declarations_of(release):
    """Without comments, and with the members of each nameless union standing in its struct."""
    text = re.sub(r"/\*.*?\*/", "", (release / "boxblur.h").read_text(), flags=re.DOTALL)
    return re.sub(r"  union \{([^}]*)\};", r"\1", text)


def layout_expressions(declarations):
    """Every constant of the released header, and the size and place of every struct and field."""
    yield from re.findall(r"\b(BB_\w+) = ", declarations)
    yield "BB_MAX_DIMENSION"
    for body, name in re.findall(r"typedef (?:struct|union) \{([^}]*)\} (\w+);", declarations):
        if name not in GROWING:
            yield f"sizeof ({name})"
        body = re.sub(r"\(\*(\w+)\) \(.*?\)|\[\d+\]", r"\1", body)
        for field in re.findall(r"(\w+)[,;]", body):
            if field != "reserved":
                yield f"offsetof ({name}, {field})"
                yield f"sizeof ((({name} *) 0)->{field})"


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_layouts_constants_and_prototypes_are_unchanged(tmp_path, release):
    declarations = declarations_of(release)
    # A function that is declared again with other types is an error.
    prototypes = re.findall(r"^BB_API [^;]*;", declarations, re.MULTILINE)
    source = "\n".join([
        "#include <stdio.h>", "#include <boxblur.h>", *prototypes, "int main (void) {",
        *(f'printf ("{text} = %ld\\n", (long) {text});'
          for text in layout_expressions(declarations)), "}"])

    def layout(include):
        run("cc", *STRICT, f"-I{include}", "-xc", "-", "-o", tmp_path / "layout", input=source)
        return run(tmp_path / "layout").splitlines()

    released = layout(release)
    assert "offsetof (BbRun, threads) = 0" in released and "BB_EDGE_COLOR = 5" in released
    assert layout(SOURCE / "core/include") == released
