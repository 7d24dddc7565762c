"""Another project can use the core, and finds in it the symbols that were promised."""

import os
import re
import subprocess

import numpy as np
import pytest
from reference import assert_matches

from programs import BUILD, HERE, SOURCE, STRICT, run


@pytest.fixture(scope="module")
def libdir(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", stage)
    return next(stage.rglob("libboxblur.so")).parent


def pkg_config(libdir, *options):
    prefix = next(folder for folder in libdir.parents if (folder / "include").exists())
    return run(
        "pkg-config",
        f"--define-variable=prefix={prefix}",
        "--cflags",
        "--libs",
        *options,
        "boxblur",
        env={**os.environ, "PKG_CONFIG_LIBDIR": str(libdir / "pkgconfig")},
    ).split()


def check_example(program, **environment):
    pixels = np.random.default_rng(1).integers(0, 256, (30, 40, 3), np.uint8)
    output = subprocess.check_output(program, input=pixels.tobytes(), env=environment)
    assert_matches(
        np.frombuffer(output, np.uint8).reshape(pixels.shape),
        "blur",
        pixels,
        size_x=31,
        size_y=31,
        passes=3,
        edge_x="mirror",
        edge_y="mirror",
        linear_light=False,
    )


def test_shared_library_through_pkg_config(libdir, tmp_path):
    run("cc", *STRICT, HERE / "example.c", *pkg_config(libdir), "-o", tmp_path / "example")
    assert "libboxblur.so.1" in run("objdump", "-p", tmp_path / "example")
    check_example(tmp_path / "example", LD_LIBRARY_PATH=str(libdir))


def test_static_library_through_pkg_config(libdir, tmp_path):
    run(
        "cc",
        *STRICT,
        "-static",
        HERE / "example.c",
        *pkg_config(libdir, "--static"),
        "-o",
        tmp_path / "example",
    )
    check_example(tmp_path / "example")


def test_the_manual_s_examples_compile_and_link(libdir, tmp_path):
    examples = re.findall(r"```c\n(.*?)```", (SOURCE / "docs/c-api.md").read_text(), re.DOTALL)
    assert examples
    options = [*STRICT, "-shared", "-fPIC", "-Wl,--no-undefined", "-o", tmp_path / "example.so"]
    for example in examples:
        run("cc", *options, "-xc", "-", *pkg_config(libdir), input=example)


def test_meson_subproject(tmp_path):
    (tmp_path / "subprojects").mkdir()
    (tmp_path / "subprojects/boxblur").symlink_to(SOURCE)
    (tmp_path / "meson.build").write_text(
        f"""project('example', 'c')
executable('example', '{HERE}/example.c', dependencies: dependency('boxblur', fallback: 'boxblur'))
"""
    )
    run("meson", "setup", "--wrap-mode=forcefallback", "build", cwd=tmp_path)
    run("ninja", "-C", tmp_path / "build")
    check_example(tmp_path / "build/example")
    assert [path.name for path in (tmp_path / "build/subprojects/boxblur").iterdir()] == ["core"]


def defined_symbols(*nm_arguments):
    lines = run("nm", "--defined-only", "--extern-only", *nm_arguments).splitlines()
    return sorted(line.split()[2] for line in lines if len(line.split()) == 3)


def test_exported_symbols_are_the_held_ones(libdir):
    held = [line for line in (HERE / "symbols.txt").read_text().splitlines() if line[0] != "#"]
    assert defined_symbols("--dynamic", libdir / "libboxblur.so") == held


def test_static_library_keeps_to_its_prefix(libdir):
    symbols = defined_symbols(libdir / "libboxblur.a")
    assert "bb_blur" in symbols and [name for name in symbols if not name.startswith("bb_")] == []


def test_library_needs_only_the_c_library(libdir):
    lines = run("objdump", "-p", libdir / "libboxblur.so").splitlines()
    needed = {line.split()[1].split(".")[0] for line in lines if "NEEDED" in line}
    assert "libc" in needed and needed <= {"libc", "libm", "libpthread"}
