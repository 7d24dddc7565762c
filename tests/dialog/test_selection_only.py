"""The check box that keeps what is not selected out of a blur."""

import numpy as np
import pytest
import xcf
from driver import SELECTION_ONLY, Dialog
from effect_table import EFFECTS
from gimp_session import wait_for
from numpy.testing import assert_array_equal
from pictures import noise
from reference import assert_matches, expected

OFFSET = (-30, 20)
SUBJECT = np.s_[15:65, 90:150]  # off the middle, where the driver looks for noise
FIRST_MARGIN = 4
# In place of first values that are not the defaults.
VALUES = {"motion": dict(length=25, angle=30), "lens": dict(size=9, highlights=0),
          "smooth": dict(size=9, threshold=0.5, detail=0, passes=1),
          "radial": dict(spin=10, center_x=0.5, center_y=0.5)}

# A red subject before a background that has no red.
PIXELS = noise(width=200, height=160)
PIXELS[..., 0] = 0
PIXELS[SUBJECT] = 255, 0, 0
# What lies beyond the canvas is not selected.
MASK = np.full(PIXELS.shape[:2], 255, np.uint8)
MASK[SUBJECT] = MASK[:, :-OFFSET[0]] = MASK[-OFFSET[1]:] = 0


def open_with_background_selected(gimp, effect):
    image = gimp.open(xcf.Image([xcf.Layer(PIXELS, offset=OFFSET)]))
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE"
              f" {90 + OFFSET[0]} {15 + OFFSET[1]} 60 50) (gimp-selection-invert {image})")
    return image, Dialog.open(gimp, effect, image, gimp.layers(image)[0])


@pytest.mark.parametrize("effect", [name for name in EFFECTS if EFFECTS[name].takes_mask])
def test_the_preview_and_the_result_have_no_halo(gimp, effect):
    image, dialog = open_with_background_selected(gimp, effect)
    values = VALUES.get(effect, {})
    dialog.set(**values)
    dialog.show_plainly()
    view = dialog.find_original(PIXELS)
    with_halo = np.where(MASK[..., None], expected(effect, PIXELS, **values), PIXELS)
    dialog.wait_to_show(view, with_halo, 1)
    dialog.press(SELECTION_ONLY)
    without_halo = expected(effect, PIXELS, mask=MASK, margin=FIRST_MARGIN, **values)
    shown = dialog.wait_to_show(view, without_halo, 1)
    dialog.ok()
    result = gimp.pixels(image)
    assert_array_equal(shown, result)
    assert_array_equal(result[..., 0], PIXELS[..., 0])


def test_it_and_its_margin_are_remembered_through_a_run_without_a_selection(gimp):
    _, dialog = open_with_background_selected(gimp, "blur")
    dialog.find_original(PIXELS)
    without_margin = dialog.lowest_text()
    dialog.press(SELECTION_ONLY)
    wait_for(lambda: dialog.lowest_text() > without_margin + 10, "the margin")
    gimp.desktop.keys("Tab", "ctrl+a", "7", "Tab")
    dialog.ok()
    assert gimp.remembered("blur", "selection_margin") == dict(selection_margin=7)

    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.press(SELECTION_ONLY)  # disabled
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS)

    image, dialog = open_with_background_selected(gimp, "blur")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, mask=MASK, margin=7)


def test_a_feathered_selection_makes_no_halo_with_the_first_margin(gimp):
    y, x = np.mgrid[:160, :200] + 0.5
    disc = np.hypot(x - 100, y - 80) < 40
    pixels = np.where(disc, 255, 10).astype(np.uint8)[..., None].repeat(3, 2)
    image, layer = gimp.open_layer(pixels)
    gimp.eval(f"(gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE 60 40 80 80)"
              f"(gimp-selection-feather {image} 12) (gimp-selection-invert {image})")
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(size_x=120)
    dialog.press(SELECTION_ONLY)
    dialog.ok()
    result = gimp.pixels(image)
    assert abs(result[~disc].astype(int) - 10).max() <= 1
    assert result[disc].min() < 255
