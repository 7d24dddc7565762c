"""The ellipse, the band and the radial paths on the preview, and the overlay of amounts."""

import math

import numpy as np
import pytest
from driver import FOOT_HEIGHT, SIDE_WIDTH, Dialog
from gimp_session import wait_for
from pictures import ramp
from reference import expected
from test_handles import HEIGHT, PIXELS, WIDTH, Fitted

ELLIPSE = dict(size=7, focus="ellipse", center_x=0.5, center_y=0.5, radius_x=0.25, radius_y=0.25,
               angle=0, falloff=0.2)
STEM = 26  # from the ellipse to the knob that turns it
ARM = 0.3  # from a centre to its knobs, as a share of the pane's smaller side


def open_fitted(gimp, effect, **values):
    dialog = Dialog.open(gimp, effect, *gimp.open_layer(PIXELS))
    dialog.set(**values)
    return dialog, Fitted(dialog)


def around(picture, center):
    """Gives the window's point at a distance, in shorter sides, and an angle from the centre."""
    def at(distance, degrees, beyond=0):
        length, angle = distance * picture.height + beyond, math.radians(degrees)
        return np.add(picture.at(*center), (length * math.cos(angle), -length * math.sin(angle)))

    return at


def assert_places(dialog, effect, slack=0.01, **placed):
    dialog.ok()
    assert dialog.session.remembered(effect, *placed) == pytest.approx(placed, abs=slack, rel=0.02)


def test_an_ellipse_is_moved_stretched_softened_and_turned(gimp):
    dialog, picture = open_fitted(gimp, "lens", **ELLIPSE)
    dialog.drag(picture.at(0.55, 0.55), picture.at(0.45, 0.6))
    at = around(picture, (0.4, 0.55))
    dialog.drag(at(0.25, 180), at(0.4, 180))
    dialog.drag(at(0.25, 90), at(0.15, 90))
    dialog.drag(at(0.35, 90), at(0.45, 90))
    dialog.drag(at(0.4, 0, STEM), at(0.5, 35))
    assert_places(dialog, "lens", center_x=0.4, center_y=0.55, radius_x=0.4, radius_y=0.15,
                  falloff=0.3, angle=35)


def test_the_outline_of_a_turned_ellipse_scales_both_radii(gimp):
    dialog, picture = open_fitted(gimp, "lens", **{**ELLIPSE, "radius_x": 0.4, "radius_y": 0.2,
                                                   "angle": 30})
    at = around(picture, (0.5, 0.5))
    outline = 1 / math.hypot(math.sqrt(0.5) / 0.4, math.sqrt(0.5) / 0.2)
    dialog.drag(at(outline, 75), at(1.5 * outline, 75))
    assert_places(dialog, "lens", radius_x=0.6, radius_y=0.3, angle=30, falloff=0.2)


def test_an_ellipse_at_the_panes_edge_is_turned_from_its_other_end(gimp):
    dialog, picture = open_fitted(gimp, "lens", **{**ELLIPSE, "center_x": 0.9})
    at = around(picture, (0.9, 0.5))
    dialog.drag(at(0.25, 180, STEM), at(0.5, 220))
    assert_places(dialog, "lens", angle=40)


def test_a_band_round_a_centre_is_moved_widened_and_softened(gimp):
    dialog, picture = open_fitted(gimp, "lens", size=7, focus="band", radius_y=0.1, falloff=0.2)
    dialog.drag(picture.at(0.5, 0.5), picture.at(0.6, 0.4))
    dialog.drag(picture.at(0.1, 0.5), picture.at(0.1, 0.55))
    dialog.drag(picture.at(0.1, 0.75), picture.at(0.1, 0.7))
    assert_places(dialog, "lens", center_x=0.6, center_y=0.4, radius_y=0.15, falloff=0.15)


def test_there_is_no_ellipse_to_drag_while_it_does_not_apply(gimp):
    dialog, picture = open_fitted(gimp, "lens", **{**ELLIPSE, "center_x": 0.4})
    dialog.set(focus="none")
    dialog.drag(picture.at(0.4, 0.5), picture.at(0.7, 0.5))
    assert_places(dialog, "lens", center_x=0.4)


@pytest.mark.parametrize("inverted", [False, True])
def test_a_click_sets_the_distance(gimp, inverted):
    image, layer = gimp.open_layer(PIXELS)
    gimp.open_layer(ramp(WIDTH, HEIGHT))
    dialog = Dialog.open(gimp, "lens", image, layer)
    dialog.set(size=7, focus="map", map=1, **({"invert_map": True} if inverted else {}))
    dialog.click(*Fitted(dialog).at(0.7, 0.3))
    assert_places(dialog, "lens", distance=0.3 if inverted else 0.7)


def test_the_overlay_tints_by_the_amount_where_it_is_selected(gimp):
    image, layer = gimp.open_layer(PIXELS)
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 250 {HEIGHT})")
    values = {**ELLIPSE, "radius_x": 0.4, "highlights": 0}
    dialog = Dialog.open(gimp, "lens", image, layer)
    dialog.set(**values)
    dialog.show_plainly()
    view = dialog.find_original(PIXELS)

    y, x = np.mgrid[:HEIGHT, :WIDTH][..., None] + 0.5
    distance = np.hypot((x - WIDTH / 2) * 0.25 / 0.4, y - HEIGHT / 2) / HEIGHT
    amount = np.clip((distance - 0.25) / 0.2, 0, 1) * (x < 250)
    result = np.where(x < 250, expected("lens", PIXELS, **values), PIXELS)
    gimp.desktop.keys("ctrl+b")
    dialog.wait_to_show(view, result + ((255, 0, 0) - result) * 0.6 * amount, 2)
    gimp.desktop.keys("ctrl+b")
    dialog.wait_to_show(view, result, 1)
    dialog.cancel()


def knobs_on_white(dialog):
    """The middles of the white dots with a black rim."""
    pixels = dialog.window.pixels()[:-FOOT_HEIGHT, :-SIDE_WIDTH]
    dark, white = (pixels < 70).all(2), (pixels > 250).all(2)
    found = white.copy()
    for axis in (0, 1):
        for side in (-1, 1):
            found &= np.roll(white, 3 * side, axis)
            found &= np.roll(dark, 5 * side, axis) | np.roll(dark, 6 * side, axis)
    return np.argwhere(found)[:, ::-1]


def test_the_radial_centre_amounts_and_protected_middle_are_dragged_on_white(gimp):
    dialog = Dialog.open(gimp, "radial", *gimp.open_layer(np.full((200, 200, 3), 255, np.uint8)))
    dialog.set(spin=0, zoom=0, protect=0)

    def find_centre():
        """With no spin, one knob is straight above it, and with no zoom one as far to its right."""
        knobs = knobs_on_white(dialog)
        if not len(knobs):
            return None
        top, right = knobs[knobs[:, 1].argmin()], knobs[knobs[:, 0].argmax()]
        arm = right[0] - top[0]
        return arm > 100 and abs(right[1] - top[1] - arm) <= 2 and (top[0], right[1], arm)

    x, y, arm = wait_for(find_centre, "the knobs")
    side = arm / ARM
    dialog.drag((x, y - arm), (x - 100, y - 100))
    dialog.drag((x + arm, y), (x + 1.2 * arm, y + 30))
    dialog.drag((x - 18, y + 18), (x, y + 0.2 * side))
    dialog.drag((x, y), (x - 0.1 * side, y + 0.15 * side))
    assert_places(dialog, "radial", 0.02, spin=90, zoom=2 * math.log(1.2), protect=0.2,
                  center_x=0.4, center_y=0.65)
