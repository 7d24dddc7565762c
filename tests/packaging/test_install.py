"""scripts/install under a scratch $HOME."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from reference import assert_matches

from programs import BLUR, BUILD, HERE, SOURCE, read_rgb, run, write_input


class User:
    def __init__(self, home):
        self.home = home
        self.environment = {
            "HOME": str(home),
            "PATH": f"{home}/.local/bin:/usr/bin:/usr/sbin",
            "LANG": "C.UTF-8",
            "BOXBLUR_INSTALL_BUILD": str(BUILD.with_name("install")),
            "CCACHE_DIR": run("ccache", "--get-config", "cache_dir").strip(),
            **{name: value for name, value in os.environ.items() if name.startswith("CCACHE_")},
        }

    def run(self, *args, **how):
        return run(*args, env=self.environment, **how)

    def install(self):
        """With the flags of the main build, whose objects ccache then has."""
        return self.run(SOURCE / "scripts/install", "-Dwerror=true")

    def uninstall(self):
        return self.run(SOURCE / "scripts/install", "--uninstall")

    def files(self):
        return sorted(self.home.rglob("*"))


@pytest.fixture
def user(tmp_path):
    (tmp_path / "a home").mkdir()
    yield User(tmp_path / "a home")
    shutil.rmtree(tmp_path / "a home")


def test_uninstall_leaves_nothing(user):
    user.install()
    installed = user.files()
    assert user.home / ".local/share/man/man1/boxblur.1" in installed
    user.install()
    assert user.files() == installed
    user.uninstall()
    assert user.files() == []
    assert "not installed" in user.uninstall()


def test_every_front_end_works_once_installed(user, tmp_path):
    example = read_rgb(Path(user.install().splitlines()[-1].split(": ")[-1]))
    # The disc's left edge is sharp, and its right one is not.
    row = example[len(example) // 2, :, 1]
    assert len(set(row[:200])) <= 4 and len(set(row[280:])) > 40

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
