"""A private X display with a window manager, and a keyboard, a mouse and eyes on it."""

import os
import re
import subprocess

import numpy as np
from gimp_session import TIMEOUT, wait_for
from PIL import ImageGrab

FUNCTION_KEYS = {f"F{number}": str(code) for number, code in enumerate([*range(67, 77), 95, 96], 1)}


class Desktop:
    def __init__(self, home, size="1600x1000"):
        reader, writer = os.pipe()
        self._server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-screen", "0", f"{size}x24", "-dpi", "96",
             "-nolisten", "tcp", "-noreset"],
            pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            self.display = ":" + pipe.readline().strip()
        self.env = {"PATH": os.environ["PATH"], "HOME": str(home), "DISPLAY": self.display,
                    "LANG": "C.UTF-8"}
        ready = home / f"window-manager-{self._server.pid}"
        self._manager = subprocess.Popen(
            ["openbox", "--startup", f"touch '{ready}'"], env=self.env,
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(ready.exists, "the window manager")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._manager.kill()
        self._server.terminate()
        self._manager.wait()
        self._server.wait()

    def run(self, *command, check=True):
        return subprocess.run([str(word) for word in command], env=self.env, check=check, text=True,
                              capture_output=True, timeout=TIMEOUT).stdout

    def xdotool(self, *words):
        return self.run("xdotool", *words)

    def keys(self, *keys):
        """Function keys go as keycodes: in Debian sid they do not arrive when sent by name."""
        self.xdotool("key", *[re.sub(r"\bF\d+$", lambda name: FUNCTION_KEYS[name[0]], key)
                              for key in keys])

    def find(self, title):
        """The visible window whose whole title matches the pattern, or None."""
        found = self.run("xdotool", "search", "--onlyvisible", "--name", f"^{title}$", check=False)
        return Window(self, found.split()[0]) if found else None

    def window(self, title):
        window = wait_for(lambda: self.find(title), f"a window called {title}")
        window.activate()
        return window

    def screenshot(self, box=None):
        return ImageGrab.grab(box, xdisplay=self.display)


class Window:
    def __init__(self, desktop, identifier):
        self.desktop = desktop
        self.id = identifier

    def activate(self):
        def has_focus():
            self.desktop.xdotool("windowactivate", self.id)
            return self.desktop.run("xdotool", "getwindowfocus", check=False).strip() == self.id

        wait_for(has_focus, "the keyboard focus")

    def _information(self):
        return self.desktop.run("xwininfo", "-id", self.id, check=False)

    def is_open(self):
        return "IsViewable" in self._information()

    def box(self, decorated=False):
        text = self._information()
        x, y, width, height = (int(re.search(rf"{name}: +(-?\d+)", text)[1]) for name in (
            "Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"))
        left = right = top = bottom = 0
        if decorated:
            extents = self.desktop.run("xprop", "-id", self.id, "_NET_FRAME_EXTENTS")
            left, right, top, bottom = map(int, extents.split("=")[1].split(","))
        return x - left, y - top, x + width + right, y + height + bottom

    def pixels(self):
        return np.asarray(self.desktop.screenshot(self.box()))

    def point_at(self, x, y):
        left, top, _, _ = self.box()
        self.desktop.xdotool("mousemove", left + x, top + y)

    def resize(self, width, height):
        self.desktop.xdotool("windowsize", "--sync", self.id, width, height)
