"""The installer finds each kind of GIMP. These are stand-ins, with the real ones' folders."""

import os
import platform
import shutil
import subprocess

import pytest

from programs import HERE, SOURCE, write_script

# All that the installer may use: no compiler, no apt, and none of this machine's GIMPs.
TOOLS = """cmp cp dirname find ln mkdir mktemp mv realpath rm rmdir sed sort timeout touch
           uname""".split()
DATA = ".local/share"
FLATPAK = ".var/app/org.gimp.GIMP"
SNAP = "snap/gimp/current"


class Machine:
    def __init__(self, folder):
        self.home, self.bin, self.bundle = folder / "a home", folder / "bin", folder / "a bundle"
        self.home.mkdir()
        self.bin.mkdir()
        for tool in TOOLS:
            (self.bin / tool).symlink_to(shutil.which(tool))
        self.environment = {"HOME": str(self.home), "PATH": str(self.bin)}
        self.set_glibc("2.38")

        shutil.copytree(SOURCE / "packaging/bundle", self.bundle)
        shutil.copytree(SOURCE / "scripts/lib/installer", self.bundle / "installer")
        (self.bundle / "installer/architecture").write_text(platform.machine())
        write_script(self.bundle / "gimp3/boxblur/boxblur", "echo blurred")
        write_script(self.bundle / "gimp3/boxblur/locale/de/LC_MESSAGES/boxblur.mo", "")
        write_script(self.bundle / "gegl/boxblur.so", "")

    def set_glibc(self, version):
        write_script(self.bin / "getconf", f"[[ $1 == GNU_LIBC_VERSION ]] && echo glibc {version}")

    def add_program(self, path, release, config=".config", first=""):
        write_script(path, f'{first}\nexec {HERE}/stand-in-gimp.sh {release} '
                           f'"$HOME/{config}/GIMP/{release}" "$@"')

    def add(self, kind, release, config=".config"):
        path, first = {
            "distribution": (self.bin / "gimp", ""),
            "Flatpak": (self.bin / "flatpak", '[[ "$1 $2" == "run org.gimp.GIMP" ]] || exit'),
            "Snap": (self.bin / "snap", '[[ "$1 $2" == "run gimp" ]] || exit\n'
                                        f"mkdir -p ~/snap/gimp/42; ln -sfn 42 ~/{SNAP}"),
            "AppImage": (self.home / f"Downloads/GIMP-{release}.4-x86_64.AppImage", ""),
        }[kind]
        self.add_program(path, release, config, first)

    def make(self, *folders):
        for folder in folders:
            (self.home / folder).mkdir(parents=True)

    def install(self, *args, status=0):
        done = subprocess.run([self.bundle / "install", *args], env=self.environment, text=True,
                              cwd=self.home, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == status, done.stdout
        return done.stdout

    def files(self, pattern="*"):
        return {str(path.relative_to(self.home)) for path in self.home.rglob(pattern)}

    def assert_installed(self, profiles, data_homes):
        def real(path):
            path = self.home / path
            return os.path.relpath(path.parent.resolve() / path.name, self.home.resolve())

        assert self.files("plug-ins/boxblur/boxblur") == {
            real(f"{profile}/plug-ins/boxblur/boxblur") for profile in profiles}
        assert self.files("boxblur.so") == {
            real(f"{data}/gegl-0.4/plug-ins/boxblur.so") for data in data_homes}
        assert len(self.files("boxblur-locale/de/LC_MESSAGES/boxblur.mo")) == len(data_homes)


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize("kind, release, config, data", [
    ("distribution", "3.0", ".config", DATA),
    ("distribution", "3.2", ".config", DATA),
    ("distribution", "3.10", ".config", DATA),
    ("Flatpak", "3.0", ".config", f"{FLATPAK}/data"),
    ("Flatpak", "3.2", ".config", f"{FLATPAK}/data"),
    ("Snap", "3.0", f"{SNAP}/.config", f"{SNAP}/.local/share"),
    ("Snap", "3.2", ".config", f"{SNAP}/.local/share"),
    ("AppImage", "3.2", ".config", DATA),
])
def test_gimp_makes_its_own_profile_and_gets_the_plug_in(machine, kind, release, config, data):
    machine.add(kind, release, config)
    machine.make(".config/GIMP/2.10")
    said = machine.install()
    assert said.count("Found") == 1 and f"GIMP {release} ({kind}) blurred a picture" in said
    assert (machine.home / config / f"GIMP/{release}/set-up-by-gimp").exists()
    machine.assert_installed([f"{config}/GIMP/{release}"], [data])
    machine.install("--uninstall")
    assert machine.files("*boxblur*") == machine.files("gegl-0.4") == set()


@pytest.mark.parametrize("kind, has_own_profile, config", [
    ("distribution", False, ".config"),
    ("Flatpak", False, f"{FLATPAK}/config"),
    ("Flatpak", True, ".config"),
    ("Snap", True, f"{SNAP}/.config"),
])
def test_gimp_2_is_found_and_the_bundle_leaves_it_alone(machine, kind, has_own_profile, config):
    machine.add(kind, "2.10", config)
    if has_own_profile:
        machine.make(".config/GIMP/2.10")
    assert f"plug-ins: {machine.home}/{config}/GIMP/2.10/plug-ins\n" in machine.install("--list")
    before = machine.files()
    assert "nothing was installed" in machine.install(status=1)
    assert machine.files() == before


def test_several_gimps_at_once(machine):
    machine.add("distribution", "2.10")
    machine.add("Flatpak", "3.2")
    machine.add("AppImage", "3.4")
    assert "Skipped GIMP 2.10" in machine.install()
    machine.assert_installed([".config/GIMP/3.2", ".config/GIMP/3.4"], [DATA, f"{FLATPAK}/data"])


@pytest.mark.parametrize("release, glibc, reason", [
    ("3.0", "2.41", "only from 3.2"),
    ("3.2", "2.37", "needs glibc 2.38, and this machine has glibc 2.37"),
    ("3.2", "2.9", "needs glibc 2.38"),
])
def test_an_appimage_that_cannot_run_the_plug_in_is_tried_only_on_request(machine, release, glibc,
                                                                          reason):
    machine.add("AppImage", release)
    machine.set_glibc(glibc)
    before = machine.files()
    said = machine.install(status=1)
    assert reason in said and "nothing was installed" in said
    assert machine.files() == before
    said = machine.install("--gimp", *machine.files("*.AppImage"))
    assert reason in said and "blurred a picture" in said


def test_only_an_appimage_needs_the_newer_glibc(machine):
    machine.add("AppImage", "3.2")
    machine.add("Flatpak", "3.2")
    machine.set_glibc("2.35")
    assert "Skipped GIMP 3.2 (AppImage)" in machine.install()
    machine.assert_installed([".config/GIMP/3.2"], [f"{FLATPAK}/data"])


def test_the_snap_can_execute_the_plug_in_of_a_shared_profile(machine):
    for kind in ("distribution", "Snap", "AppImage"):
        machine.add(kind, "3.2")
    assert machine.install().count("blurred a picture") == 3
    write_script(machine.bundle / "gimp3/boxblur/boxblur", "echo upgraded")
    machine.install("--gimp", "gimp")
    plug_in = (machine.home / ".config/GIMP/3.2/plug-ins/boxblur/boxblur").resolve()
    assert plug_in.is_relative_to(machine.home.resolve() / "snap/gimp/common")
    assert "upgraded" in plug_in.read_text()


def test_the_snap_does_not_follow_xdg_config_home(machine):
    machine.add("Snap", "3.2")
    machine.environment["XDG_CONFIG_HOME"] = str(machine.home / "elsewhere")
    machine.install()
    machine.assert_installed([".config/GIMP/3.2"], [f"{SNAP}/.local/share"])


def test_each_gimp_on_the_path_counts_once(machine):
    for name, release in {"gimp": "3.0", "gimp-console": "3.0", "gimp-2.10": "2.10"}.items():
        machine.add_program(machine.bin / name, release)
    said = machine.install("--list")
    assert said.count("Found GIMP 3.0") == said.count("Found GIMP 2.10") == 1


def test_the_snap_s_command_is_not_taken_for_the_distribution_s(machine):
    machine.add_program(machine.bin / "snap", "3.2")
    (machine.bin / "gimp").symlink_to("snap")
    assert "distribution" not in machine.install("--list")


@pytest.mark.parametrize("folders, profile, data", [
    ([".config/GIMP/3.0"], ".config/GIMP/3.2", DATA),
    ([".config/GIMP/3.2", ".config/GIMP/3.2.old"], ".config/GIMP/3.10", DATA),
    ([f"{FLATPAK}/config/GIMP/2.10"], ".config/GIMP/3.0", f"{FLATPAK}/data"),
    ([], f"{SNAP}/.config/GIMP/3.0", f"{SNAP}/.local/share"),
    ([f"{SNAP}/.config/GIMP/3.0"], ".config/GIMP/3.2", f"{SNAP}/.local/share"),
])
def test_a_gimp_that_cannot_be_run_is_known_by_its_folders(machine, folders, profile, data):
    machine.make(*folders, profile)
    said = machine.install()
    assert "no program" in said and "not tried" in said and "Installed" not in said
    machine.assert_installed([profile], [data])


@pytest.mark.parametrize("variables, profile, data", [
    ({"XDG_CONFIG_HOME": "{}/c", "XDG_DATA_HOME": "{}/d"}, "c/GIMP/3.0", "d"),
    ({"GIMP3_DIRECTORY": "{}/absolute"}, "absolute", DATA),
    ({"GIMP3_DIRECTORY": "relative/"}, "relative", DATA),
])
def test_variables_move_the_folders(machine, variables, profile, data):
    machine.add("distribution", "3.0")
    machine.make(profile)
    machine.environment |= {name: value.format(machine.home) for name, value in variables.items()}
    machine.install()
    machine.assert_installed([profile], [data])


def test_listing_writes_nothing(machine):
    machine.add("distribution", "3.0")
    assert f"{machine.home}/.config/GIMP/3.0/plug-ins" in machine.install("--list")
    assert machine.files() == set()


def test_without_a_gimp_the_options_are_named(machine):
    for name in ("flatpak", "snap"):
        write_script(machine.bin / name, "exit 1")
    assert "--plug-in-dir" in machine.install(status=1)
    assert machine.files() == set()


def test_no_profile_is_made_for_a_gimp_that_does_not_start(machine):
    write_script(machine.home / "GIMP-3.2.4-x86_64.AppImage", "exit 1")
    assert "start GIMP 3.2 (AppImage) once" in machine.install(status=1)
    assert "once" in machine.install("--plug-in-dir", ".config/GIMP/3.0/plug-ins", status=1)
    assert machine.files() == {"GIMP-3.2.4-x86_64.AppImage"}


def test_a_program_by_option(machine):
    machine.add("distribution", "3.0")
    machine.add_program(machine.home / "odd place/paint.AppImage", "3.2")
    assert "GIMP 3.2 (AppImage) blurred" in machine.install("--gimp", "odd place/paint.AppImage")
    machine.assert_installed([".config/GIMP/3.2"], [DATA])


def test_folders_by_option_add_to_an_earlier_install(machine):
    machine.add("distribution", "3.0")
    machine.install()
    mine = machine.home / "mine/boxblur/notes.txt"
    write_script(mine, "")
    machine.install("--plug-in-dir", "mine/plug-ins/", "--gegl-dir=other/gegl-0.4/plug-ins")
    machine.assert_installed([".config/GIMP/3.0", "mine"], [DATA, "other"])
    machine.install("--uninstall")
    assert machine.files("*boxblur*") == {"mine/boxblur"} and mine.exists()


@pytest.mark.parametrize("arguments, status, message", [
    (["--gimp"], 1, "--gimp needs a value"),
    (["--gimp", "missing"], 1, "missing is not an executable file"),
    (["--gimp", "touch"], 1, "does not answer --version as GIMP does"),
    (["--all"], 2, "unknown argument '--all'"),
    (["-Dcli=disabled"], 2, "unknown argument"),
])
def test_bad_options(machine, arguments, status, message):
    machine.add("distribution", "3.0")
    assert message in machine.install(*arguments, status=status)
    assert machine.files() == set()


def test_a_bundle_for_another_processor_is_refused(machine):
    machine.add("distribution", "3.0")
    (machine.bundle / "installer/architecture").write_text("vax")
    assert "this bundle is for vax" in machine.install(status=1)
    assert machine.files() == set()


@pytest.mark.parametrize("kind", ["distribution", "Flatpak", "Snap", "AppImage"])
def test_a_plug_in_that_does_not_run_is_a_failure(machine, kind):
    machine.add(kind, "3.2")
    write_script(machine.bundle / "gimp3/boxblur/boxblur", "echo no such library >&2")
    said = machine.install(status=1)
    assert "no such library" in said and "Installed" not in said
    machine.install("--uninstall")
    assert machine.files("*boxblur*") == set()


def test_a_later_success_does_not_hide_a_failure(machine):
    machine.add_program(machine.bin / "gimp", "3.0", first="[[ $* != *plug-in-boxblur* ]] || exit")
    machine.add("Flatpak", "3.2")
    said = machine.install(status=1)
    assert "Installed for GIMP 3.2 (Flatpak)" in said
    assert "failed for GIMP 3.0 (distribution);" in said.splitlines()[-1]


def test_uninstall_keeps_presets_and_says_where(machine):
    machine.add("distribution", "3.0")
    machine.install()
    profiles = machine.home / ".config/GIMP"
    presets = ["boxblur/presets/blur/My own.ini", "filters/GimpGegl-boxblur-blur-config.settings"]
    for name in [*presets, "boxblur/blur.ini", "boxblur/window.ini"]:
        write_script(profiles / "3.0" / name, name)
    shutil.copytree(profiles / "3.0", profiles / "3.2")
    said = machine.install("--uninstall").partition("presets are kept")[2]
    for profile in (profiles / "3.0", profiles / "3.2"):
        assert all(name in (profile / name).read_text() for name in presets)
        assert list(profile.glob("boxblur/*.ini")) == []
        assert said.count(f"{profile}/boxblur/presets\n") == said.count(f"{profile}/filters/") == 1


def test_uninstall_speaks_of_no_presets_once_they_are_deleted(machine):
    machine.add("distribution", "3.0")
    machine.install()
    machine.make(".config/GIMP/3.0/boxblur/presets/blur")
    assert "presets" not in machine.install("--uninstall")
    assert machine.files("*boxblur*") == set()


def test_uninstall_takes_the_copies_that_a_newer_gimp_made(machine):
    machine.add("distribution", "3.0")
    machine.install()
    profiles = machine.home / ".config/GIMP"
    write_script(profiles / "3.0/plug-in-settings/GimpProcedureConfigRun-plug-in-boxblur.last", "")
    write_script(profiles / "2.10/boxblur/blur.ini", "of another installation")
    shutil.copytree(profiles / "3.0", profiles / "3.2")
    machine.install("--uninstall")
    assert machine.files("*boxblur*") == {".config/GIMP/2.10/boxblur"}
