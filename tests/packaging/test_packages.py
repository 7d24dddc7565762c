"""The .debs of each release work in a root that has no build packages. Needs root."""

import tarfile
import tempfile
from pathlib import Path

import pytest
from reference import assert_matches

from programs import BLUR, BUILD, HERE, SOURCE, read_rgb, run, write_input


@pytest.fixture(scope="module", params=[12, 13])
def packaged(request):
    """The release, and the files that scripts/package says it made."""
    lines = run(SOURCE / "scripts/package", "--debian", request.param).splitlines()
    return request.param, [Path(line[4:]) for line in lines if line.startswith("==> /")]


@pytest.fixture(scope="module")
def used(packaged):
    """A folder of what came of using the packages. A root sees only the project's folder."""
    release, files = packaged
    with tempfile.TemporaryDirectory(dir=BUILD) as name:
        pixels = write_input(Path(name))
        run(
            SOURCE / "scripts/in-debian",
            "--bare",
            release,
            HERE / "use-packages.sh",
            name,
            *[path for path in files if path.suffix == ".deb"]
        )
        yield Path(name), pixels


def test_what_is_made(packaged):
    release, (tarball, *debs) = packaged
    if release == 13:
        assert "-gimp3-linux-" in debs.pop().name
    assert sorted(deb.name.split("_")[0] for deb in debs) == [
        "boxblur",
        "gegl-boxblur",
        "gimp-boxblur",
        "libboxblur-dev",
        "libboxblur1",
    ]
    with tarfile.open(tarball) as archive:
        top = {name.split("/")[1] for name in archive.getnames()}
    assert {"meson.build", "core", "scripts"} <= top
    assert not {name for name in top if name.startswith("build") or name in ("dist", ".git")}


def test_dependencies_are_complete_and_hold_no_build_packages(used):
    folder, _ = used
    installed = (folder / "installed.txt").read_text().split()
    assert [name for name in installed if name.endswith("-dev")] == ["libboxblur-dev"]
    assert not {"gcc", "meson"} & set(installed)
    libraries = (folder / "libraries.txt").read_text()
    assert "libvips" in libraries and "libgimp" in libraries and "not found" not in libraries


def test_nothing_is_left_out(used):
    names = {Path(line).name for line in (used[0] / "files.txt").read_text().splitlines()}
    assert {
        "boxblur.1.gz",
        "boxblur.bash",
        "boxblur.h",
        "boxblur.pc",
        "boxblur.mo",
        "libboxblur.so.1",
    } <= names


@pytest.mark.parametrize("name", ["command.png", "gegl.png", "gimp.png"])
def test_front_end_blurs(used, name):
    folder, pixels = used
    assert_matches(read_rgb(folder / name), "blur", pixels, **BLUR)
