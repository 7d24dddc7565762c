"""Every effect's dialog, none of which has code of its own."""

import numpy as np
import pytest
from driver import BLENDING_ERROR, Dialog
from effect_table import EFFECTS
from gimp_session import wait_for
from pictures import noise, ramp
from reference import assert_matches, expected

PIXELS = noise(width=200, height=160)

# Every value differs from the dialog's first.
VALUES = {
    "gaussian": dict(sigma_x=2.5, sigma_y=2.5, passes=2),
    "sharpen": dict(sigma=2.5, amount=1.5, threshold=0.02, linear_light=True),
    "bloom": dict(sigma=4, threshold=0.2, softness=0.3, strength=1.25),
    "tilt-shift": dict(size=9, position=0.4, angle=-20, width=0.15, falloff=0.35, passes=1),
    "motion": dict(length=12.5, angle=-35, passes=2),
    "smooth": dict(size=7, threshold=0.2, detail=0.5, passes=2),
    "lens": dict(size=9, aperture="hexagon", rotation=20, highlights=0.25, threshold=0.6,
                 focus="ellipse", center_x=0.4, center_y=0.6, radius_x=0.3, radius_y=0.1, angle=30,
                 falloff=0.2),
    "radial": dict(spin=6, zoom=0.1, center_x=0.3, center_y=0.6, protect=0.1),
}


def test_no_effect_is_left_out():
    assert {*VALUES, "blur", "depth", "shadow"} == set(EFFECTS)


def assert_previews_and_applies(dialog, image, effect, values):
    view = dialog.find_original(PIXELS)
    shown = dialog.wait_to_show(view, expected(effect, PIXELS, **values), 1)
    dialog.ok()
    result = dialog.session.pixels(image)
    assert_matches(result, effect, PIXELS, **values)
    np.testing.assert_array_equal(shown, result)


@pytest.mark.parametrize("effect", VALUES)
def test_preview_and_result(gimp, effect):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, effect, image, layer)
    dialog.set(**VALUES[effect])
    dialog.show_plainly()
    assert_previews_and_applies(dialog, image, effect, VALUES[effect])


def test_depth_waits_for_a_map_and_then_follows_it(gimp):
    depths = ramp(200, 160)
    image, layer = gimp.open_layer(PIXELS)
    gimp.open_layer(depths)
    dialog = Dialog.open(gimp, "depth", image, layer)
    values = dict(size=9, focus=0.25, focus_range=0.05, passes=1)
    dialog.set(**values)
    dialog.show_plainly()
    dialog.press("_OK")
    dialog.wait_to_show(dialog.find(PIXELS), PIXELS, 0)

    # The newest image comes first, after "(None)".
    dialog.set(map=2)
    dialog.wait_to_show(dialog.find_original(PIXELS),
                        expected("depth", PIXELS, map=PIXELS, **values), 1)
    dialog.set(map=1)
    assert_previews_and_applies(dialog, image, "depth", {**values, "map": depths})


def choose_color(dialog, hexadecimal):
    label = dialog.effect.params["color"].label
    dialog.press(label)
    chooser = dialog.desktop.window(label.replace("_", ""))
    dialog.desktop.keys("alt+n", "ctrl+a")
    dialog.desktop.xdotool("type", f"{hexadecimal}\t")
    dialog.press("_OK")
    wait_for(lambda: not chooser.is_open(), "the color chooser to close")
    dialog.window.activate()


def test_shadow_grows_a_layer_without_alpha(gimp):
    image, layer = gimp.open_layer(PIXELS)
    with_alpha = np.dstack([PIXELS, np.full(PIXELS.shape[:2], 255, np.uint8)])
    dialog = Dialog.open(gimp, "shadow", image, layer)
    values = dict(sigma=4, offset_x=-25, offset_y=18, opacity=0.9)
    dialog.set(**values)
    choose_color(dialog, "ff3300")
    dialog.show_plainly()
    values.update(alpha=True, color=(1, 0.2, 0))

    right = expected("shadow", with_alpha, **values)
    assert right.shape[0] > PIXELS.shape[0] and right.shape[1] > PIXELS.shape[1]
    view = dialog.find(right, lambda view: view.size == right.shape[1::-1])
    dialog.wait_to_show(view, right, BLENDING_ERROR)
    dialog.ok()
    assert_matches(gimp.pixels(image), "shadow", with_alpha, **values)
