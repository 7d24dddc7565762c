"""The check box that lets a blur go past the layer's edges."""

import numpy as np
from driver import BLENDING_ERROR, SELECTION_ONLY, Dialog
from gimp_session import wait_for
from pictures import noise
from reference import assert_matches, expected

PIXELS = noise(width=200, height=160)
WITH_ALPHA = np.dstack([PIXELS, np.full(PIXELS.shape[:2], 255, np.uint8)])
SIZE = dict(size_x=3, size_y=3)


def test_a_layer_without_alpha_grows_and_the_tick_is_remembered(gimp):
    for values in (dict(size_x=3, grow=True), {}):
        image, layer = gimp.open_layer(PIXELS)
        dialog = Dialog.open(gimp, "blur", image, layer)
        dialog.set(**values)
        right = expected("blur", WITH_ALPHA, alpha=True, grow=True, **SIZE)
        view = dialog.find(right, lambda view: view.size == (202, 162))
        dialog.wait_to_show(view, right, BLENDING_ERROR)
        dialog.ok()
        assert_matches(gimp.pixels(image), "blur", WITH_ALPHA, alpha=True, grow=True, **SIZE)


def test_unticking_it_leaves_the_layer_without_alpha(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.find_original(PIXELS)
    plain = dialog.lowest_text()
    dialog.set(grow=True)
    wait_for(lambda: dialog.lowest_text() != plain, "the edges to be hidden")
    dialog.set(grow=False)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS)


def test_a_mask_overrules_it(gimp):
    image, layer = gimp.open_layer(PIXELS)
    gimp.eval(f"(gimp-selection-all {image})")
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(grow=True)
    dialog.press(SELECTION_ONLY)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS)
