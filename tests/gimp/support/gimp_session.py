"""A real GIMP with a scratch profile and the build's plug-in, driven through Script-Fu."""

import json
import os
import re
import select
import signal
import subprocess
import time
from pathlib import Path

import xcf
from interface import CHOICE_NUMBERS, procedure_name, procedures_in_gimp_2

RELEASE = re.search(r"\d+\.\d+\.\d+", subprocess.run(
    ["gimp-console", "--version"], capture_output=True, text=True, check=True).stdout)[0]
VERSION, MINOR_VERSION = map(int, RELEASE.split(".")[:2])
BUILD = Path(os.environ["BOXBLUR_BUILD"]).resolve()
PLUG_IN = BUILD / f"plugin/gimp{VERSION}/boxblur"
MODULE = BUILD / "plugin/operation/boxblur.so"
TIMEOUT = 120
NEW_GROUP = "gimp-layer-group-new {image}" if VERSION == 2 else 'gimp-group-layer-new {image} "g"'

_NO_GREETING = f'(config-version "{RELEASE}") (show-welcome-dialog no) (check-updates no)\n'

# Evaluates what arrives on one pipe, and answers on the other with ok or error and a line "end".
_SERVER = """
(let ((requests (open-input-file {requests})))
  (let serve ((request (read requests)))
    (let ((answer (call/cc (lambda (return)
                    (set! *error-hook* (lambda why (return (cons "error " why))))
                    (list "ok " (eval request (interaction-environment)))))))
      (call-with-output-file {answers}
        (lambda (port)
          (for-each (lambda (part) (display part port)) answer)
          (display "\\nend\\n" port))))
    (serve (read requests))))
"""


class GimpError(Exception):
    """Script-Fu raised an error, as it does when a procedure fails."""


def quote(text):
    return json.dumps(str(text), ensure_ascii=False)


def scheme_value(value):
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, tuple):
        return "'({})".format(" ".join(str(round(255 * part)) for part in value[:3]))
    if value in CHOICE_NUMBERS:
        return quote(value) if VERSION == 3 else str(CHOICE_NUMBERS[value])
    return str(value)


def link(path, target):
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.is_symlink():
        path.symlink_to(target)


def scratch_environment(folder):
    """Installs the build under `folder`, and returns an environment that makes it the home."""
    plug_in = folder / "profile/plug-ins/boxblur"
    link(plug_in / "boxblur", PLUG_IN)
    link(plug_in / "locale", BUILD / "po")
    link(folder / "data/gegl-0.4/plug-ins/boxblur.so", MODULE)
    (folder / "cache").mkdir(exist_ok=True)
    inherited = {name: value for name, value in os.environ.items()
                 if not name.startswith(("GEGL_", "BABL_", "LC_", "LANG", "DISPLAY", "WAYLAND"))}
    return {**inherited, "HOME": str(folder), "LANG": "C.UTF-8", "NO_AT_BRIDGE": "1",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            f"GIMP{VERSION}_DIRECTORY": str(folder / "profile"),
            "XDG_CACHE_HOME": str(folder / "cache"), "XDG_CONFIG_HOME": str(folder / "config"),
            "XDG_DATA_HOME": str(folder / "data")}


def wait_for(condition, what, interval=0.02):
    deadline = time.monotonic() + TIMEOUT
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(interval)
    return result


class Gimp:
    """Headless, or with its whole interface if given an X display."""

    def __init__(self, folder, display=None, env=None, fonts=False):
        self.folder = Path(folder)
        self.profile = self.folder / "profile"
        self.env = {**scratch_environment(self.folder), **(env or {})}
        self._requests, self._answers = self._pipe("requests"), self._pipe("answers")
        self._files = 0

        command = ["gimp-console", "-i", "-d"]
        if display:
            command = ["gimp", "--new-instance", "--no-splash"]
            self.env["DISPLAY"] = display
            if not (self.profile / "gimprc").exists():
                (self.profile / "gimprc").write_text(_NO_GREETING if VERSION == 3 else "")
        if not fonts:
            command.append("--no-fonts")
        server = _SERVER.format(requests=quote(self.folder / "requests"),
                                answers=quote(self.folder / "answers"))
        with open(self.folder / "log", "w") as log:
            self.process = subprocess.Popen(
                [*command, "--batch-interpreter=plug-in-script-fu-eval", "-b", server],
                env=self.env, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                start_new_session=True)
        try:
            self.eval("(gimp-version)")
        except BaseException:
            self.close()
            raise

    def _pipe(self, name):
        (self.folder / name).unlink(missing_ok=True)
        os.mkfifo(self.folder / name)
        return os.open(self.folder / name, os.O_RDWR)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        try:
            if self.process.poll() is None:
                self.send("(gimp-quit TRUE)")
                self.process.wait(5)
        except subprocess.TimeoutExpired:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
        os.close(self._requests)
        os.close(self._answers)

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def send(self, scheme):
        os.write(self._requests, f"(begin {scheme})\n".encode())

    def has_answer(self, seconds=0):
        return bool(select.select([self._answers], [], [], seconds)[0])

    def receive(self, timeout=TIMEOUT):
        deadline, answer = time.monotonic() + timeout, b""
        while not answer.endswith(b"\nend\n"):
            assert self.process.poll() is None, f"GIMP has ended:\n{self.log()}"
            assert time.monotonic() < deadline, f"GIMP does not answer:\n{self.log()}"
            if self.has_answer(0.5):
                answer += os.read(self._answers, 65536)
        status, _, value = answer.decode().removesuffix("\nend\n").partition(" ")
        if status != "ok":
            raise GimpError(value)
        return value

    def eval(self, scheme):
        self.send(scheme)
        return self.receive()

    def number(self, scheme):
        return int(self.eval(f"(car {scheme})"))

    def python(self, code):
        """Runs Python-Fu in GIMP 3, and returns the variable `result`, which must fit JSON."""
        script, result = self.new_path(".py"), self.new_path(".json")
        script.write_text(f"import json\nfrom gi.repository import Gegl, Gio, GObject\n"
                          f"result = None\n{code}\n"
                          f"with open({quote(result)}, 'w') as file: json.dump(result, file)\n")
        run = f"exec(open({quote(script)}).read(), {{'Gimp': Gimp}})"
        try:
            self.eval(f"(python-fu-eval #:run-mode RUN-NONINTERACTIVE #:script {quote(run)})")
        except GimpError as error:
            raise GimpError(f"{error}\n{self.log()[-2000:]}") from None
        return json.loads(result.read_text())

    def new_path(self, suffix):
        self._files += 1
        return self.folder / f"file-{self._files}{suffix}"

    def load(self, path):
        return self.number(f"(gimp-file-load RUN-NONINTERACTIVE {self._file(path)})")

    def open(self, image):
        path = self.new_path(".xcf")
        path.write_bytes(xcf.encode(image))
        number = self.load(path)
        path.unlink()
        return number

    def save(self, image, path=None):
        path = path or self.new_path(".xcf")
        drawable = self.layers(image)[0] if VERSION == 2 else ""
        self.eval(f"(gimp-file-save RUN-NONINTERACTIVE {image} {drawable} {self._file(path)})")
        return path

    def read(self, image):
        return xcf.decode(self.save(image).read_bytes())

    @staticmethod
    def _file(path):
        return quote(path) if VERSION == 3 else f"{quote(path)} {quote(path)}"

    def _ids(self, scheme):
        vector = self.eval(f"({'car' if VERSION == 3 else 'cadr'} {scheme})")
        return [int(number) for number in re.findall(r"\d+", vector)]

    def layers(self, image):
        return self._ids(f"(gimp-image-get-layers {image})")

    def channels(self, image):
        return self._ids(f"(gimp-image-get-channels {image})")

    def group(self, image, *layers):
        """Moves the layers into a new group at the top, and returns that."""
        group = self.number(f"({NEW_GROUP.format(image=image)})")
        self.eval(f"(gimp-image-insert-layer {image} {group} 0 0)")
        for position, layer in enumerate(layers):
            self.eval(f"(gimp-image-reorder-item {image} {layer} {group} {position})")
        return group

    def children(self, group):
        return self._ids(f"(gimp-item-get-children {group})")

    def filters(self, drawable):
        """The operations of GIMP 3's editable filters, from the top."""
        return [self.eval(f"(car (gimp-drawable-filter-get-operation-name {number}))")
                for number in self._ids(f"(gimp-drawable-get-filters {drawable})")]

    def plug_in_pid(self):
        """The running Boxblur plug-in of this GIMP, or None."""
        for children in Path(f"/proc/{self.process.pid}/task").glob("*/children"):
            try:
                for pid in children.read_text().split():
                    if Path(f"/proc/{pid}/comm").read_text() == "boxblur\n":
                        return int(pid)
            except OSError:
                continue
        return None

    def stop_plug_in_after(self, writes):
        """Lets the plug-in run in short steps, until it has sent GIMP that many messages."""
        pid = wait_for(self.plug_in_pid, "the plug-in to start", interval=0.001)

        def far_enough():
            os.kill(pid, signal.SIGSTOP)
            counts = Path(f"/proc/{pid}/io").read_text()
            if int(re.search(r"syscw: (\d+)", counts)[1]) >= writes:
                return True
            os.kill(pid, signal.SIGCONT)
            return False

        wait_for(far_enough, "the plug-in to get under way", interval=0.001)
        return pid

    @staticmethod
    def call(effect, image, drawable, mode="RUN-NONINTERACTIVE", **params):
        """The Script-Fu text of a call. In GIMP 3 `drawable` may be a list."""
        if VERSION == 2:
            procedures = list(procedures_in_gimp_2(effect).items())
            procedure, arguments = procedures[-1 if "selection_only" in params else 0]
            values = [scheme_value(params.pop(name.replace("-", "_"), default))
                      for name, _, default, *_ in arguments]
            assert not params, "unknown arguments"
            return f"({procedure} {mode} {image} {drawable} {' '.join(values)})"
        drawables = " ".join(map(str, drawable if isinstance(drawable, list) else [drawable]))
        named = " ".join(f"#:{name.replace('_', '-')} {scheme_value(value)}"
                         for name, value in params.items())
        return (f"({procedure_name(effect)} #:run-mode {mode} #:image {image} "
                f"#:drawables (vector {drawables}) {named})")
