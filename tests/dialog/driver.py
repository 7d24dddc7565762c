"""Uses an effect's dialog as a person does: by keyboard and mouse, and by looking at it."""

import contextlib
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from effect_table import EFFECTS, mnemonic
from gimp_session import EDGES, GimpError, wait_for

GREY_BEHIND = 127
# GIMP's preview area blends with that grey in a rough 8-bit arithmetic of its own.
BLENDING_ERROR = 2
PROBE_LENGTH = 12


def on_screen(pixels):
    """8-bit pixels of any channel count as the preview area shows them."""
    pixels = np.rint(pixels)
    if pixels.shape[2] in (2, 4):
        alpha = pixels[..., -1:] / 255
        pixels = np.rint(pixels[..., :-1] * alpha + GREY_BEHIND * (1 - alpha))
    return np.broadcast_to(pixels, (*pixels.shape[:2], 3)).astype(np.int16)


class View(NamedTuple):
    """Which part of the window shows which part of the layer, as indices of arrays."""
    window: tuple
    layer: tuple

    @property
    def corner(self):
        return self.layer[1].start, self.layer[0].start

    @property
    def size(self):
        return tuple(axis.stop - axis.start for axis in reversed(self.layer))


def _run_around(matches, middle):
    misses = np.flatnonzero(~np.concatenate([[False], matches, [False]])) - 1
    return slice(misses[misses < middle].max() + 1, misses[misses > middle].min())


def _find_view(screen, picture, x, y):
    """Where the screen, around x and y, shows the picture, which must be noisy there."""
    last = picture.shape[1] - PROBE_LENGTH
    fits = np.ones((picture.shape[0], last), bool)
    for i in range(PROBE_LENGTH):
        fits &= (abs(picture[:, i:last + i] - screen[y, x + i]) <= BLENDING_ERROR).all(2)
    if fits.sum() != 1:
        return None
    (row, column), = np.argwhere(fits)
    dy, dx = row - y, column - x
    height, width = screen.shape[:2]
    margin = max(height, width)
    padded = np.pad(picture, ((margin, margin), (margin, margin), (0, 0)), constant_values=-99)
    under = padded[margin + dy:margin + dy + height, margin + dx:margin + dx + width]
    equal = (abs(under - screen) <= BLENDING_ERROR).all(2)
    rows = _run_around(equal[:, x:x + PROBE_LENGTH].all(1), y)
    columns = _run_around(equal[rows].all(0), x)
    return View((rows, columns), (slice(rows.start + dy, rows.stop + dy),
                                  slice(columns.start + dx, columns.stop + dx)))


class Dialog:
    def __init__(self, session, effect, translate=str):
        """Waits for the dialog to appear."""
        self.session = session
        self.desktop = session.desktop
        self.effect = EFFECTS[effect]
        self._translate = translate
        self._scripted = False
        session.dialog = self
        self._park_pointer()
        self.window = self.desktop.window(translate(self.effect.label))

    @classmethod
    def open(cls, session, effect, image, drawable, translate=str):
        # GIMP 3's Script-Fu passes a colour that is left out as transparent.
        colors = {name: (0, 0, 0) for name, param in EFFECTS[effect].params.items()
                  if param.type == "color"}
        session.send(session.call(effect, image, drawable, "RUN-INTERACTIVE", **colors))
        dialog = cls(session, effect, translate)
        dialog._scripted = True
        return dialog

    def _park_pointer(self):
        """A tooltip could cover the preview."""
        self.desktop.xdotool("mousemove", 0, 0)

    def press(self, label):
        self.desktop.keys("alt+" + mnemonic(self._translate(label)))

    def set(self, **values):
        """Numbers are typed, and choices picked by position. A switch is flipped."""
        for name, value in values.items():
            param = self.effect.params[name]
            self.press(param.label)
            if param.type in ("real", "int"):
                self.desktop.keys("ctrl+a")
                self.desktop.xdotool("type", "--", f"{value}\t")
            elif param.type in ("edge", "map"):
                position = EDGES.index(value) if param.type == "edge" else value
                self.desktop.keys("Home", *["Down"] * position)

    def toggle_chain(self, after):
        self.press(self.effect.params[after].label)
        self.desktop.keys("Tab", "space")

    def toggle_preview(self):
        self.press("_Preview")

    def wait_until_closed(self):
        wait_for(lambda: not self.window.is_open(), "the dialog to close")
        self.session.dialog = None
        if self._scripted:
            self.session.receive()

    def ok(self):
        self.press("_OK")
        self.wait_until_closed()

    def cancel(self, key="alt+c"):
        self.desktop.keys(key)
        with contextlib.suppress(GimpError):
            self.wait_until_closed()

    def _middle_of_preview(self):
        left, top, right, bottom = self.window.box()
        return (right - left - 420) // 2, (bottom - top - 100) // 2

    def _look(self, pixels, accept):
        view = _find_view(self.window.pixels(), on_screen(pixels), *self._middle_of_preview())
        return view if view and min(view.size) > 100 and accept(view) else None

    def find(self, pixels, accept=lambda view: True):
        """Waits until the preview shows a part of these noisy pixels, and says which."""
        return wait_for(lambda: self._look(pixels, accept), "the preview to show the picture")

    def find_original(self, pixels, accept=lambda view: True):
        self.toggle_preview()
        view = self.find(pixels, accept)
        self.toggle_preview()
        return view

    def difference(self, view, pixels):
        return abs(self.window.pixels()[view.window] - on_screen(pixels[view.layer])).max()

    def _assert_babl_has_not_stalled(self):
        """Some conversions make babl spend a second on timing a 256 MB table: see ui/samples.h."""
        status = Path(f"/proc/{self.session.plug_in_pid()}/status").read_text()
        assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 256 * 1024

    def wait_to_show(self, view, pixels, tolerance):
        """Returns what the preview then shows."""
        with contextlib.suppress(AssertionError):
            wait_for(lambda: self.difference(view, pixels) <= tolerance, "the preview")
        assert self.difference(view, pixels) <= tolerance
        self._assert_babl_has_not_stalled()
        return self.window.pixels()[view.window]

    def drag(self, start, stops, until):
        """GIMP asks where the pointer is now, so a hurried drag may be missed and is repeated."""
        def attempt():
            self.window.point_at(*start)
            self.desktop.xdotool("mousedown", 1)
            for stop in stops:
                self.window.point_at(*stop)
            self.desktop.xdotool("mouseup", 1)
            self._park_pointer()
            return until()

        return wait_for(attempt, "a drag to take effect")

    def pan_to_corner(self, original, corner, size):
        """`corner` is where the view's top left must end up, which is as far as it goes."""
        x, y = self._middle_of_preview()
        step = 40 if corner == (0, 0) else -40

        def has_arrived(view):
            return (view.corner, view.size) == (corner, size)

        self.toggle_preview()
        view = self.drag((x, y), [(x + i * step, y + i * step) for i in range(1, 6)],
                         lambda: self._look(original, has_arrived))
        self.toggle_preview()
        return view
