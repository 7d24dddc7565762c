"""The bundle: what it asks of a system, and its use in a root with only GIMP. Needs root."""

import platform
import re
import tarfile
import tempfile
from pathlib import Path

import pytest
from reference import assert_matches

from programs import BLUR, BUILD, HERE, SOURCE, read_rgb, run, write_input

BINARIES = ["gimp3/boxblur/boxblur", "gegl/boxblur.so"]
# Those that libgimpui itself needs.
GIMP_S_LIBRARIES = re.compile(
    r"lib(c|m|gimp\w*-3\.0|gegl-0\.4|babl-0\.1|g(lib|object|io|module)-2\.0|g[dt]k-3"
    r"|gdk_pixbuf-2\.0|cairo|pango(cairo)?-1\.0|atk-1\.0)\.so\.\d+|ld-linux.*")


@pytest.fixture(scope="module")
def archive():
    return Path(run(SOURCE / "scripts/package", "--bundle", "--debian", 13).splitlines()[-1][4:])


@pytest.fixture(scope="module")
def bundle(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle")
    with tarfile.open(archive) as opened:
        opened.extractall(folder)
    (only,) = folder.iterdir()
    return only


def test_what_is_made(archive, bundle):
    assert re.fullmatch(rf"boxblur-\d+\.\d+\.\d+-gimp3-linux-{platform.machine()}", bundle.name)
    assert archive == SOURCE / f"dist/{bundle.name}.tar.gz"
    assert (bundle / "gimp3/boxblur/locale/de/LC_MESSAGES/boxblur.mo").exists()


@pytest.mark.parametrize("name", BINARIES)
def test_binary_needs_only_gimp_s_libraries(bundle, name):
    headers = run("objdump", "-p", bundle / name)
    needed = re.findall(r"NEEDED +(\S+)", headers)
    assert "libgegl-0.4.so.0" in needed
    assert [library for library in needed if not GIMP_S_LIBRARIES.fullmatch(library)] == []
    assert "RUNPATH" not in headers and "RPATH" not in headers


@pytest.mark.parametrize("name", BINARIES)
def test_binary_runs_on_the_glib_of_debian_12(bundle, name):
    """GIMP 3.0's AppImage carries that one."""
    offered = run(SOURCE / "scripts/in-debian", 12, "bash", "-c",
                  ". scripts/lib/common.sh && install_packages binutils libglib2.0-0 && "
                  "nm -Dj --defined-only /usr/lib/*/libg{lib,object,io,module}-2.0.so.0").split()
    wanted = set(re.findall(r"^g_\w+", run("nm", "-Dju", bundle / name), re.MULTILINE))
    assert wanted and wanted - set(offered) == set()


@pytest.fixture(scope="module")
def used(archive):
    """A folder of what came of using the bundle. A root sees only the project's folder."""
    with tempfile.TemporaryDirectory(dir=BUILD) as name:
        pixels = write_input(Path(name))
        run(SOURCE / "scripts/in-debian", "--bare", 13, HERE / "use-bundle.sh", name, archive)
        yield Path(name), pixels


def test_it_installs_without_a_compiler(used):
    folder, _ = used
    installed = (folder / "installed.txt").read_text().split()
    assert "gimp" in installed and not {"gcc", "make", "meson", "libgimp-3.0-dev"} & set(installed)
    assert "GIMP 3.0 (distribution) blurred a picture" in (folder / "install.log").read_text()


def test_gimp_has_migrated_the_profile_of_2_10(used):
    profile = used[0] / "home/.config/GIMP/3.0"
    assert "(undo-levels 37)" in (profile / "gimprc").read_text()
    assert (profile / "brushes/mine.txt").exists() and (profile / "scripts").is_dir()


@pytest.mark.parametrize("name", ["gimp.png", "filter.png"])
def test_a_script_blurs(used, name):
    folder, pixels = used
    assert_matches(read_rgb(folder / "home" / name), "blur", pixels, **BLUR)


def test_uninstall_leaves_nothing(used):
    assert list((used[0] / "home").rglob("*boxblur*")) == []
