"""Ways to build: Meson's option `gimp`, and a packager's own compiler flags."""

import json
import os
import platform
import subprocess

import pytest

from programs import SOURCE, run


def set_up(folder, value, environment=None):
    return subprocess.run(["meson", "setup", folder, SOURCE, f"-Dgimp={value}", "-Dcli=disabled"],
                          env={**os.environ, **(environment or {})}, capture_output=True, text=True)


@pytest.mark.parametrize("value, has_libraries, is_built", [
    ("auto", True, True), ("disabled", True, False), ("auto", False, False)])
def test_what_is_installed(tmp_path, value, has_libraries, is_built):
    done = set_up(tmp_path, value, None if has_libraries else {"PKG_CONFIG_LIBDIR": "/nowhere"})
    assert done.returncode == 0, done.stdout
    installed = json.loads(run("meson", "introspect", "--installed", tmp_path)).values()
    for ending in ("/plug-ins/boxblur/boxblur", "/gegl-0.4/boxblur.so"):
        assert any(path.endswith(ending) for path in installed) == is_built
    assert any(path.endswith("/libboxblur.so") for path in installed)


def test_enabled_fails_without_gimp_s_libraries(tmp_path):
    done = set_up(tmp_path, "enabled", {"PKG_CONFIG_LIBDIR": "/nowhere"})
    assert done.returncode != 0 and "gimpui" in done.stdout


@pytest.mark.skipif(platform.machine() != "x86_64", reason="these are flags for x86-64")
@pytest.mark.parametrize("flag", ["-mavx", "-mavx2", "-mavx512f"])
def test_kernels_build_with_part_of_an_instruction_set(tmp_path, flag):
    run("meson", "setup", tmp_path, SOURCE, "-Dauto_features=disabled", "-Dtests=false",
        "-Doptimization=0", f"-Dc_args={flag}")
    run("ninja", "-C", tmp_path, "core/libkernels-baseline.a")
    assert (tmp_path / "core/libkernels-baseline.a").stat().st_size > 0
