"""Parameters that are dragged or clicked on the preview, which opens zoomed to fit for them."""

import math

import numpy as np
import pytest
from driver import Dialog
from gimp_session import wait_for
from pictures import noise, ramp
from reference import assert_matches

WIDTH, HEIGHT = 300, 200
PIXELS = noise(width=WIDTH, height=HEIGHT)
BAND = dict(size=9, position=0.5, angle=0, width=0.2, falloff=0.2)


class Fitted:
    """Where the layer lies in the window."""

    def __init__(self, dialog):
        self.left, self.top, right, bottom = dialog.picture_box()
        self.width, self.height = right - self.left, bottom - self.top
        assert self.width > 1.5 * WIDTH

    def at(self, across, down):
        return self.left + across * self.width, self.top + down * self.height


def open_band(gimp, **values):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "tilt-shift", image, layer)
    dialog.set(**{**BAND, **values})
    return image, dialog, Fitted(dialog)


def assert_applies(gimp, image, effect, fixed, placed, slack, pixels=PIXELS):
    """A screen's pixel limits how near `placed` the values come. The result has them exactly."""
    values = gimp.remembered(effect, *placed)
    assert values == pytest.approx(placed, abs=slack)
    assert_matches(gimp.pixels(image), effect, pixels, **{**fixed, **values})


def test_a_band_its_border_and_its_falloff_are_dragged(gimp):
    image, dialog, picture = open_band(gimp)
    dialog.drag(picture.at(0.5, 0.5), picture.at(0.55, 0.45), picture.at(0.6, 0.4))
    dialog.drag(picture.at(0.1, 0.5), picture.at(0.1, 0.55))
    dialog.drag(picture.at(0.9, 0.05), picture.at(0.9, 0.15))
    dialog.ok()
    placed = dict(position=0.4, width=0.3, falloff=0.1)
    assert_applies(gimp, image, "tilt-shift", BAND, placed, 0.008)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_band_is_turned_about_its_middle(gimp, side):
    image, dialog, picture = open_band(gimp, position=0.3)
    x, y = picture.at(0.5, 0.3)

    def knobs():
        row = (dialog.window.pixels()[round(y)] == 255).all(1)[:picture.left + picture.width]
        white = np.flatnonzero(row[:-4] & row[4:] & row[2:-2]) + 2
        return len(white) and abs(white[0] + white[-1] - 2 * x) < 4 and (white[0], white[-1])

    knob = wait_for(knobs, "the knobs")[side > 0]
    gimp.desktop.xdotool("keydown", "ctrl")
    dialog.drag((knob, y), (x + side * 160, y - side * 85))  # 28 degrees, which snap to 30
    gimp.desktop.xdotool("keyup", "ctrl")
    dialog.ok()
    extent = WIDTH * math.sin(math.pi / 6) + HEIGHT * math.cos(math.pi / 6)
    position = 0.5 - 0.2 * HEIGHT * math.cos(math.pi / 6) / extent
    assert_applies(gimp, image, "tilt-shift", BAND, dict(angle=30, position=position), 0.002)


def test_hidden_guides_cannot_be_dragged(gimp):
    image, dialog, picture = open_band(gimp)
    dialog.press("G_uides")
    dialog.drag(picture.at(0.5, 0.5), picture.at(0.5, 0.2))
    dialog.ok()
    assert_matches(gimp.pixels(image), "tilt-shift", PIXELS, **BAND)


def test_the_dial_turns_the_angle(gimp):
    image, dialog, _ = open_band(gimp)
    x, y = dialog.find_dial()
    dialog.drag((x + 7, y), (x - 100, y - 100))
    dialog.ok()
    assert_applies(gimp, image, "tilt-shift", BAND, dict(angle=135), 2)


def test_a_click_sets_the_focus_from_a_map_of_another_size(gimp):
    depths = ramp(WIDTH // 2, HEIGHT * 2)
    image, layer = gimp.open_layer(PIXELS)
    gimp.open_layer(depths)
    dialog = Dialog.open(gimp, "depth", image, layer)
    dialog.set(map=1, size=9)
    picture = Fitted(dialog)
    dialog.click(*picture.at(0.7, 0.3))
    dialog.drag(picture.at(0.1, 0.5), picture.at(0.3, 0.5))  # not a click
    dialog.click(*picture.at(0.2, -0.05))  # beside the picture
    dialog.ok()
    assert_applies(gimp, image, "depth", dict(size=9, map=depths), dict(focus=0.7), 0.01)


def test_an_offset_is_dragged_apart_from_its_chain(gimp):
    pixels = np.dstack([PIXELS, np.full((HEIGHT, WIDTH), 255, np.uint8)])
    image, layer = gimp.open_layer(pixels)
    dialog = Dialog.open(gimp, "shadow", image, layer)
    picture = Fitted(dialog)
    dialog.drag(picture.at(0.5, 0.5), picture.at(0.45, 0.6), picture.at(0.4, 0.6))
    dialog.ok()
    offset = dict(offset_x=10 - WIDTH // 10, offset_y=10 + HEIGHT // 10)
    assert_applies(gimp, image, "shadow", dict(alpha=True), offset, 1, pixels)


def test_a_line_is_dragged_by_its_end_and_turned_by_its_shaft(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "motion", image, layer)
    dialog.set(length=40)
    left, top, right, bottom = dialog.picture_box()
    x, y = (left + right) / 2, (top + bottom) / 2
    dialog.drag((x - 20, y), (x - 60, y + 80))
    dialog.drag((x + 30, y - 40), (x + 100, y + 100))
    dialog.ok()
    assert_applies(gimp, image, "motion", {}, dict(length=200, angle=-45), 1.5)
