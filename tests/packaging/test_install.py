"""scripts/install under a scratch $HOME."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from reference import assert_matches

from programs import BLUR, BUILD, HERE, SOURCE, read_rgb, run, write_input, write_script


class User:
    def __init__(self, home, programs):
        """The folder `programs` comes first on the PATH."""
        self.home, self.programs = home, programs
        # A real sandbox would find the real home.
        for name in ("flatpak", "snap"):
            write_script(programs / name, "exit 1")
        self.environment = {
            "HOME": str(home),
            "PATH": f"{programs}:{home}/.local/bin:/usr/bin:/usr/sbin",
            "LANG": "C.UTF-8",
            "BOXBLUR_INSTALL_BUILD": str(BUILD.with_name("install")),
            "CCACHE_DIR": run("ccache", "--get-config", "cache_dir").strip(),
            **{name: value for name, value in os.environ.items() if name.startswith("CCACHE_")},
        }

    def run(self, *args, **how):
        return run(*args, env=self.environment, **how)

    def install(self, *options):
        """With the flags of the main build, whose objects ccache then has."""
        return self.run(SOURCE / "scripts/install", "-Dwerror=true", *options)

    def uninstall(self):
        return self.run(SOURCE / "scripts/install", "--uninstall")

    def files(self):
        return sorted(self.home.rglob("*"))


@pytest.fixture
def user(tmp_path):
    (tmp_path / "a home").mkdir()
    yield User(tmp_path / "a home", tmp_path / "programs")
    shutil.rmtree(tmp_path / "a home")


def test_uninstall_leaves_nothing(user):
    user.run("gimp-console", "-i", "--batch-interpreter=plug-in-script-fu-eval",
             "-b", "(gimp-quit 0)")
    before = user.files()
    user.install()
    installed = user.files()
    assert user.home / ".local/share/man/man1/boxblur.1" in installed
    user.install()
    assert user.files() == installed
    user.uninstall()
    assert user.files() == before
    assert "not installed" in user.uninstall()


@pytest.fixture
def bundle(tmp_path):
    """With the main build's plug-in, and no GEGL operations."""
    folder = shutil.copytree(SOURCE / "packaging/bundle", tmp_path / "bundle")
    shutil.copytree(SOURCE / "scripts/lib/installer", folder / "installer")
    (folder / "installer/architecture").write_text(platform.machine())
    (folder / "gegl").mkdir()
    for plug_in in BUILD.glob("plugin/gimp?/boxblur"):
        (folder / plug_in.parent.name / "boxblur").mkdir(parents=True)
        shutil.copy(plug_in, folder / plug_in.parent.name / "boxblur")
    return folder


def test_a_failed_trial_ends_as_a_failure(user, bundle):
    """GIMP 3 keeps running after a script that failed, until the installer's limit of 600 s."""
    for plug_in in bundle.glob("gimp?/boxblur/boxblur"):
        write_script(plug_in, "echo no such library >&2; exit 127")
    done = subprocess.run([bundle / "install"], env=user.environment, capture_output=True,
                          text=True, timeout=500)
    assert done.returncode == 1 and "no such library" in done.stderr
    assert "Installed" not in done.stdout


def test_a_plug_in_that_is_linked_as_for_the_snap_blurs(user, bundle):
    user.run(bundle / "install")
    (plug_in,) = user.home.glob(".config/GIMP/*/plug-ins/boxblur/boxblur")
    in_snap = user.home / "snap/gimp/common/boxblur-plug-in"
    in_snap.parent.mkdir(parents=True)
    plug_in.rename(in_snap)
    plug_in.symlink_to(in_snap)
    said = user.run(bundle / "install")
    assert plug_in.is_symlink() and "blurred a picture" in said
    assert ("no editable filters" in said) == ("Found GIMP 3" in said)


def test_command_and_library_alone(user):
    user.install("-Dgimp=disabled")
    assert user.run("boxblur", "--version").startswith("boxblur ")
    assert [path.name for path in user.home.iterdir()] == [".local"]
    user.uninstall()
    assert user.files() == []


@pytest.mark.parametrize("has_flatpak", [True, False])
def test_gimp_comes_from_apt_only_if_there_is_none(user, has_flatpak):
    """On a machine without packages, whose apt installs nothing."""
    for name in ("gimp", "gimp-console"):
        for suffix in ("", "-3", "-2.10"):
            write_script(user.programs / (name + suffix), "exit 1")
    for name in ("dpkg-query", "pkg-config"):
        write_script(user.programs / name, "exit 1")
    write_script(user.programs / "sudo", 'exec "$@"')
    write_script(user.programs / "apt-cache", 'echo "Package: $2"')
    write_script(user.programs / "apt-get", 'echo "$@" >>~/asked; exit 1')
    if has_flatpak:
        write_script(user.programs / "flatpak", f'exec {HERE}/stand-in-gimp.sh 3.2 "" "$@"')
    with pytest.raises(AssertionError, match="Could not install"):
        user.install()
    asked = (user.home / "asked").read_text().split()
    assert ("gimp" in asked, "libgimp-3.0-dev" in asked) == (not has_flatpak, has_flatpak)


def test_every_front_end_works_once_installed(user, tmp_path):
    said = user.install()
    assert "no editable filters" not in said
    example = read_rgb(Path(said.splitlines()[-1].split(": ")[-1]))
    # The disc's left edge is sharp, and its right one is not.
    row = example[len(example) // 2, :, 1]
    assert len(set(row[:200])) <= 4 and len(set(row[280:])) > 40

    assert list(user.home.glob(".config/GIMP/*/brushes")), "GIMP has not set up its profile"

    pixels = write_input(tmp_path)
    user.run(HERE / "blur-everywhere.sh", cwd=tmp_path)
    for name in ("command.png", "gegl.png", "gimp.png"):
        assert_matches(read_rgb(tmp_path / name), "blur", pixels, **BLUR)
    assert np.array_equal(read_rgb(tmp_path / "command.png"), read_rgb(tmp_path / "gimp.png"))

    mine = user.home / ".local/bin/mine"
    mine.touch()
    user.uninstall()
    assert mine.exists()
    assert [path for path in user.files() if "boxblur" in path.name] == []
    assert list(user.home.glob(".config/GIMP/*/pluginrc"))
