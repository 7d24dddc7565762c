"""The image stays editable while the dialog is open."""

import functools

import numpy as np
import pytest
import xcf
from driver import Dialog
from gimp_session import VERSION, wait_for
from numpy.testing import assert_array_equal
from pictures import noise, ramp
from reference import expected

SMALL = noise(width=200, height=160)
# Zooming out needs tiles that the dialog has not read.
LARGE = noise(width=1700, height=1300)
GONE = "was deleted, or its image was closed"
TO_16_BITS = ("(gimp-image-convert-precision {image} PRECISION-U16-"
              + ("GAMMA)" if VERSION == 2 else "NON-LINEAR)"))


def open_on_top_layer(gimp, pixels, effect="blur"):
    image = gimp.open(xcf.Image([xcf.Layer(pixels), xcf.Layer(ramp(*pixels.shape[1::-1])
                                                              .repeat(3, 2))]))
    layer = gimp.layers(image)[0]
    gimp.eval(f"(gimp-image-set-active-layer {image} {layer})" if VERSION == 2
              else f"(gimp-image-set-selected-layers {image} (vector {layer}))")
    return image, layer, Dialog.open_by_key(gimp, effect, image)


@functools.cache
def blurred(width, height):
    return expected("blur", LARGE[:height, :width])


def open_at_rest(gimp):
    """No check can protect a read that is under way, so this waits for the last."""
    image, layer, dialog = open_on_top_layer(gimp, LARGE)
    dialog.wait_to_show(dialog.find_original(LARGE), blurred(*LARGE.shape[1::-1]), 1)
    return image, layer, dialog


ENDINGS = {
    "delete": ("(gimp-image-remove-layer {image} {layer})", GONE),
    "close": (None, GONE),
    "index": ('(gimp-image-convert-indexed {image} 0 CONVERT-PALETTE-WEB 0 FALSE FALSE "")',
              "the image is indexed"),
    "lock": ("(gimp-item-set-lock-content {layer} TRUE)", "locked"),
}


@pytest.mark.parametrize("ending, action", [
    ("delete", "zoom"), ("delete", "pan"), ("delete", "type"), ("delete", "ok"), ("close", "zoom"),
    ("close", "focus"), ("index", "zoom"), ("lock", "focus")])
def test_without_its_layer_it_says_so_and_closes(gimp, ending, action):
    image, layer, dialog = open_at_rest(gimp)
    change, message = ENDINGS[ending]
    earlier = len(gimp.log())
    if change:
        gimp.eval(change.format(image=image, layer=layer))
    else:
        gimp.close_displays()
    {"zoom": lambda: gimp.desktop.keys("ctrl+0"), "pan": lambda: dialog.pan(-500, 400),
     "type": lambda: gimp.desktop.keys("alt+x", "Up"), "ok": lambda: dialog.press("_OK"),
     "focus": dialog.leave}[action]()
    if action == "focus":
        gimp.desktop.run("xdotool", "windowactivate", dialog.window.id, check=False)
    dialog.wait_until_closed()
    assert gimp.log()[earlier:].count(message) == 1


@pytest.mark.parametrize("change, after", [
    ("(gimp-layer-resize {layer} 900 700 0 0)", LARGE[:700, :900]),
    ("(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 5 5)"
     "(gimp-image-crop {image} 900 700 0 0) (gimp-selection-none {image})", LARGE[:700, :900]),
    (TO_16_BITS, LARGE)], ids=["resized", "cropped", "converted"])
def test_it_follows_a_layer_that_changes_its_shape_and_says_so(gimp, change, after):
    image, layer, dialog = open_at_rest(gimp)
    without_notice = dialog.lowest_text()
    gimp.eval(change.format(image=image, layer=layer))
    gimp.desktop.keys("ctrl+0")
    wait_for(lambda: dialog.lowest_text() > without_notice, "a notice")
    gimp.desktop.keys("ctrl+1")
    dialog.wait_to_show(dialog.find_original(after), blurred(*after.shape[1::-1]), 1)
    dialog.cancel()


def test_a_map_that_goes_away_must_be_chosen_anew(gimp):
    image, _, dialog = open_on_top_layer(gimp, LARGE, "depth")
    dialog.show_plainly()
    view = dialog.find(LARGE)
    needing_a_map = dialog.lowest_text()
    dialog.set(map=2)
    wait_for(lambda: dialog.difference(view, LARGE) > 30, "the effect")
    gimp.eval(f"(gimp-image-remove-layer {image} {gimp.layers(image)[1]})")
    dialog.leave()
    dialog.window.activate()
    dialog.wait_to_show(view, LARGE, 0)
    assert dialog.lowest_text() > needing_a_map
    dialog.press("_OK")
    dialog.cancel()
    assert_array_equal(gimp.pixels(image), LARGE)


def test_it_shows_new_paint_and_a_new_selection_when_it_regains_the_focus(gimp):
    image, layer, dialog = open_on_top_layer(gimp, SMALL)
    view = dialog.find_original(SMALL)
    dialog.wait_to_show(view, expected("blur", SMALL), 1)

    dialog.leave()
    gimp.eval(f"(gimp-drawable-invert {layer} FALSE)")
    dialog.window.activate()
    inverted = expected("blur", 255 - SMALL)
    dialog.wait_to_show(view, inverted, 1)

    dialog.leave()
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 80 160)")
    dialog.window.activate()
    shown = dialog.wait_to_show(view, np.hstack([inverted[:, :80], 255 - SMALL[:, 80:]]), 1)
    dialog.ok()
    assert_array_equal(gimp.pixels(image), shown)


def test_it_says_when_a_shadow_falls_outside_the_canvas(gimp):
    pixels = np.zeros((160, 200, 4), np.uint8)
    pixels[50:110, 50:150] = 255, 0, 0, 255
    dialog = Dialog.open(gimp, "shadow", *gimp.open_layer(pixels))
    dialog.picture_box()
    inside = dialog.lowest_text()
    dialog.set(offset_x=-40)
    wait_for(lambda: dialog.lowest_text() > inside, "a notice")
    dialog.set(offset_x=-15)
    wait_for(lambda: dialog.lowest_text() == inside, "the notice to go")
    dialog.cancel()
