"""What GIMP loads compiles for Windows, so it makes no call that only POSIX has.

Debian has no GTK for MinGW. The headers of GIMP, GTK and GLib are this machine's, told that they
are on Windows, and the C library's are MinGW's. So only the core is linked.
"""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from programs import BUILD, SOURCE, run

# Pointers and 64-bit integers are `long long` on Windows, where `long` has 32 bits.
GLIB_FOR_WINDOWS = {
    r"#define G_OS_UNIX": "#define G_OS_WIN32\n#define G_PLATFORM_WIN32",
    r"(typedef \w+) long ": r"\1 long long ",
    r'"l([iu]?)"': r'"ll\1"',
    r"##(U?)L\)": r"##\1LL)",
    r"(POINTER.*)\(glong\)": r"\1(gint64)",
    r"(POINTER.*)\(gulong\)": r"\1(guint64)",
    r"GLIB_SIZEOF_LONG +8": "GLIB_SIZEOF_LONG 4",
}
LIBINTL = """
char *gettext (const char *), *dgettext (const char *, const char *);
char *bindtextdomain (const char *, const char *);
char *bind_textdomain_codeset (const char *, const char *);
"""


def commands():
    """The build's own flags for each source, by its name."""
    found = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        path = (BUILD / entry["file"]).resolve()
        if any(path.is_relative_to(SOURCE / folder) for folder in ("frontend", "plugin", "ui")):
            words = shlex.split(entry["command"])
            flags = [word for word in words if re.match(r"-(I|isystem|D|std=|W)", word)]
            found[str(path.relative_to(SOURCE))] = flags
    return found


COMMANDS = commands()


@pytest.fixture(scope="module")
def compile_for_windows(tmp_path_factory):
    headers = tmp_path_factory.mktemp("headers")
    libdir = Path(run("pkg-config", "--variable=libdir", "glib-2.0").strip())
    config = (libdir / "glib-2.0/include/glibconfig.h").read_text()
    for pattern, replacement in GLIB_FOR_WINDOWS.items():
        config = re.sub(pattern, replacement, config)
    (headers / "glibconfig.h").write_text(config)
    (headers / "libintl.h").write_text(LIBINTL)
    (headers / "glib").mkdir()
    (headers / "glib/gwin32.h").touch()
    for library in ("gexiv2", "CL"):
        (headers / library).symlink_to(f"/usr/include/{library}")

    def compile_source(flags, source):
        return subprocess.run(
            ["x86_64-w64-mingw32-gcc", "-fsyntax-only", f"-I{headers}", *flags, "-Werror", source],
            cwd=BUILD, capture_output=True, text=True)

    return compile_source


@pytest.mark.parametrize("name", COMMANDS)
def test_source_compiles(compile_for_windows, name):
    done = compile_for_windows(COMMANDS[name], SOURCE / name)
    assert done.returncode == 0, done.stderr


def test_a_posix_call_would_be_found(compile_for_windows, tmp_path):
    (tmp_path / "posix.c").write_text("#include <unistd.h>\nint main (void) { return fork (); }\n")
    flags = COMMANDS["plugin/operation/module.c"]
    assert "fork" in compile_for_windows(flags, tmp_path / "posix.c").stderr


@pytest.fixture(scope="module")
def windows_build(tmp_path_factory):
    """Set up against this machine's GIMP, which shows how the plug-in would be linked."""
    folder = tmp_path_factory.mktemp("windows")
    (folder / "gimp.ini").write_text("[binaries]\npkgconfig = 'pkg-config'\n")
    run("meson", "setup", folder / "build", SOURCE, "-Dgimp=enabled", "-Dcli=disabled",
        "-Dtests=false", "-Doptimization=0", "--cross-file", SOURCE / "packaging/cross/wine.ini",
        "--cross-file", folder / "gimp.ini")
    return folder / "build"


def link_command(build, pattern):
    targets = run("ninja", "-C", build, "-t", "targets", "all")
    target = re.search(rf"^({pattern}): c_LINKER", targets, re.MULTILINE)[1]
    return run("ninja", "-C", build, "-t", "commands", "-s", target).split()


def test_the_plug_in_embeds_the_manifest(windows_build):
    words = link_command(windows_build, r"plugin/gimp./boxblur\.exe")
    (resource,) = [word for word in words if word.startswith("packaging/windows/")]
    run("ninja", "-C", windows_build, resource)
    assert b">UTF-8</activeCodePage>" in (windows_build / resource).read_bytes()


@pytest.mark.parametrize("target", [r"plugin/gimp./boxblur\.exe", r"plugin/operation/boxblur\.dll"])
def test_what_gimp_loads_holds_the_threads_library(windows_build, target):
    words = link_command(windows_build, target)
    assert any(word.endswith("/libwinpthread.a") for word in words)


def test_the_library_needs_only_the_dlls_of_windows(windows_build):
    run("ninja", "-C", windows_build, "core/libboxblur-1.dll")
    headers = run("x86_64-w64-mingw32-objdump", "-p", windows_build / "core/libboxblur-1.dll")
    assert set(re.findall(r"DLL Name: (\S+)", headers)) == {"KERNEL32.dll", "msvcrt.dll"}
