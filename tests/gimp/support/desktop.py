"""A private X server with a window manager, and a keyboard to use GIMP's own windows with."""

import os
import subprocess

from gimp_session import wait_for


class Desktop:
    def __init__(self):
        reader, writer = os.pipe()
        self._processes = [subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1400x900x24", "-nolisten", "tcp"],
            pass_fds=[writer], stderr=subprocess.DEVNULL)]
        os.close(writer)
        with open(reader) as number:
            self.display = ":" + number.readline().strip()
        self._env = {**os.environ, "DISPLAY": self.display}
        self._processes.append(subprocess.Popen(
            ["openbox", "--sm-disable"], env=self._env, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL))
        wait_for(lambda: self.xdotool("get_num_desktops"), "the window manager")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in reversed(self._processes):
            process.terminate()
            process.wait()

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self._env, text=True,
                              capture_output=True).stdout.strip()

    def find(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title).split()

    def focus(self, title):
        def has_focus():
            window = (self.find(title) or [None])[-1]
            if window:
                self.xdotool("windowactivate", window)
            return window and self.xdotool("getwindowfocus") == window and window

        return wait_for(has_focus, f"the window {title}")

    def keys(self, *keys):
        self.xdotool("key", "--delay", 40, *keys)

    def screenshot(self, path):
        subprocess.run(["import", "-window", "root", str(path)], env=self._env, check=True)
