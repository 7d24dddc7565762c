"""Uses an effect's dialog as a person does: by keyboard and mouse, and by looking at it."""

import contextlib
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from effect_table import EFFECTS, mnemonic
from gimp_session import wait_for
from session import SHORTCUTS

SELECTION_ONLY = "_Blur only from the selection (no halo)"
GREY_BEHIND = 127
# The preview blends with that grey in 8 bits, after rounding colour and alpha.
BLENDING_ERROR = 2
PROBE_LENGTH = 12
SIDE_WIDTH, FOOT_HEIGHT = 410, 110  # what lies right of the preview and below it
BUTTONS_HEIGHT = 60
FIRST_SLIDER_Y = 94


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

    def part(self, top=0, left=0, right=None):
        """Counted from its top left corner."""
        def cut(rows, columns):
            return (slice(rows.start + top, rows.stop),
                    slice(columns.start + left, columns.start + (right or self.size[0])))

        return View(cut(*self.window), cut(*self.layer))


def _run_around(matches, middle):
    misses = np.flatnonzero(~np.concatenate([[False], matches, [False]])) - 1
    return slice(misses[misses < middle].max() + 1, misses[misses > middle].min())


def _find_view(screen, picture, x, y):
    """Where the screen, around x and y, shows the picture, which must be noisy there."""
    last = picture.shape[1] - PROBE_LENGTH
    fits = np.ones((picture.shape[0], last), bool)
    for i in range(PROBE_LENGTH):
        fits &= (abs(picture[:, i:last + i] - screen[y, x + i]) <= BLENDING_ERROR).all(2)
    if not 1 <= fits.sum() <= 2:  # a picture of twice the size has each row twice
        return None
    return max((_view_around(screen, picture, x, y, column - x, row - y)
                for row, column in np.argwhere(fits)), key=lambda view: view.size[1])


def _view_around(screen, picture, x, y, dx, dy):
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

    @classmethod
    def open_by_key(cls, session, effect, image):
        """For the image's selected layer. Script-Fu can be used while this one is open."""
        session.display(image)
        session.desktop.keys("shift+" + SHORTCUTS[effect])
        return cls(session, effect)

    def _park_pointer(self):
        """A tooltip could cover the preview."""
        self.desktop.xdotool("mousemove", 0, 0)

    def press(self, label):
        self.desktop.keys("alt+" + mnemonic(self._translate(label)))

    def _go_to(self, name):
        """This flips a switch. A control without a mnemonic is reached from its nearest slider or
        list that has one."""
        params = list(self.effect.params.values())
        goal = list(self.effect.params).index(name)
        start = min((i for i, param in enumerate(params) if "_" in self._translate(param.label)
                     and (i == goal or param.type != "switch")), key=lambda i: abs(i - goal))
        self.press(params[start].label)
        if start != goal:
            self.desktop.keys(*["Tab" if goal > start else "shift+Tab"] * abs(goal - start),
                              *["space"] * (params[goal].type == "switch"))

    def set(self, **values):
        """Numbers are typed, and a map is picked by position. A switch is flipped."""
        for name, value in values.items():
            param = self.effect.params[name]
            self._go_to(name)
            if param.type in ("real", "int"):
                self.desktop.keys("ctrl+a")
                self.desktop.xdotool("type", "--", f"{100 * value:g}\t" if param.percent
                                     else f"{value}\t")
            elif param.choices or param.type == "map":
                position = param.choices.index(value) if param.choices else value
                self.desktop.keys("Home", *["Down"] * position)

    def toggle_chain(self, after):
        self.press(self.effect.params[after].label)
        self.desktop.keys("Tab", "space")

    def toggle_preview(self):
        self.press("_Preview")

    def toggle_layer_alone(self):
        self.desktop.keys("ctrl+l")

    def show_plainly(self):
        """At 100% and without guides."""
        self.desktop.keys("ctrl+1")
        if self.effect.has_guides:
            self.press("G_uides")

    def leave(self):
        self.desktop.window(".*GIMP|GNU Image Manipulation Program")

    def wait_until_closed(self):
        wait_for(lambda: not self.window.is_open(), "the dialog to close")
        self.session.dialog = None
        if self._scripted:
            self.session.receive()
        wait_for(lambda: not self.session.plug_in_pid(), "the plug-in to end")

    def ok(self):
        self.press("_OK")
        self.wait_until_closed()

    def cancel(self, key="alt+c"):
        self.desktop.keys(key)
        self.wait_until_closed()

    def _middle_of_preview(self):
        left, top, right, bottom = self.window.box()
        return (right - left - SIDE_WIDTH) // 2, (bottom - top - FOOT_HEIGHT) // 2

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

    def picture_box(self):
        """Left, top, right and bottom of what is not grey in the preview, once something is."""
        def look():
            colored = np.ptp(self.window.pixels()[:-FOOT_HEIGHT, :-SIDE_WIDTH + 10], axis=2) > 10
            rows, columns = (np.flatnonzero(colored.sum(axis) > 30) for axis in (1, 0))
            return len(rows) and (columns[0], rows[0], columns[-1] + 1, rows[-1] + 1)

        return wait_for(look, "a picture")

    def controls(self):
        """The column beside the preview."""
        return self.window.pixels()[:-BUTTONS_HEIGHT, -SIDE_WIDTH + 40:]

    def _ink(self):
        column = self.controls()
        return (column != column[-1, -20]).any(2)

    def lowest_text(self):
        """The last row that has anything in the column of controls. Notices come last."""
        return np.flatnonzero(self._ink()[:, :-20].any(1))[-1]

    def aperture_shape(self):
        """Its rows of ink. It stands at the right, one row below the first slider."""
        ink = self._ink()[FIRST_SLIDER_Y + 16:, -50:]
        top = np.argmax(ink.any(1))
        return ink[top:top + np.argmin(ink[top:].any(1))]

    def first_slider(self):
        """A point near the start of its track."""
        left, _, right, _ = self.window.box()
        return right - left - 260, FIRST_SLIDER_Y

    def find_dial(self):
        """The middle of the first disc of a dial's size among the controls."""
        def look():
            squares = np.lib.stride_tricks.sliding_window_view(self._ink(), (25, 25))
            distances = np.hypot(*np.mgrid[-12:13, -12:13])
            misses = ((~squares[..., distances < 10]).sum(-1)
                      + squares[..., (distances > 12) & (distances < 14)].sum(-1))
            y, x = np.unravel_index(misses.argmin(), misses.shape)
            return misses.min() < 20 and (x + 12.5 - self._ink().shape[1], y + 12.5)

        left, _, right, _ = self.window.box()
        from_right, y = wait_for(look, "a dial")
        return right - left + from_right, y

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

    def click(self, x, y, button=1):
        self.window.point_at(round(x), round(y))
        self.desktop.xdotool("click", button)
        self._park_pointer()

    @contextlib.contextmanager
    def holding(self, *start):
        """Presses the button there, and gives a function that moves the pointer. The window may
        close on the way, and the button must still be let go."""
        corner = self.window.box()[:2]

        def move_to(*point):
            self.desktop.xdotool("mousemove", *(round(part) for part in np.add(corner, point)))

        move_to(*start)
        self.desktop.xdotool("mousedown", 1)
        try:
            yield move_to
        finally:
            self.desktop.xdotool("mouseup", 1)
            self._park_pointer()

    def drag(self, start, *stops):
        with self.holding(*start) as move_to:
            # GTK 2 reports no motion for the step that leaves a widget.
            for stop in (*stops[:-1], np.add(stops[-1], 1), stops[-1]):
                move_to(*stop)

    def pan(self, right, down):
        x, y = self._middle_of_preview()
        self.drag((x, y), (x + right, y + down))
