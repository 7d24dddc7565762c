"""What the form shows and hides, its list of maps, and its first centre."""

import numpy as np
import pytest
import xcf
from desktop import Desktop
from driver import SELECTION_ONLY, Dialog
from gimp_session import wait_for
from pictures import noise, ramp
from reference import assert_matches, expected
from session import Session

PIXELS = noise(width=200, height=160)
DEPTHS = ramp(200, 160)
LENS = dict(size=7, highlights=0)


def test_a_choice_brings_its_own_controls_and_the_others_keep_their_values(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "lens", image, layer)
    dialog.set(**LENS)
    plain = dialog.lowest_text()
    dialog.set(focus="ellipse")
    ellipse = wait_for(lambda: (now := dialog.lowest_text()) > plain and now, "the ellipse")

    # Equal radii and centres are not chained.
    shape = dict(center_x=0.4, radius_x=0.35)
    # The keys pass the other two choices on their way to the band.
    dialog.set(**shape, focus="band")
    wait_for(lambda: plain < dialog.lowest_text() < ellipse, "the band's fewer controls")
    dialog.set(focus="none")
    wait_for(lambda: dialog.lowest_text() == plain, "the band's controls to go")
    dialog.set(focus="ellipse")
    dialog.ok()
    assert_matches(gimp.pixels(image), "lens", PIXELS, **LENS, **shape, focus="ellipse")


def test_a_map_is_needed_only_while_it_applies(gimp):
    image, layer = gimp.open_layer(PIXELS)
    gimp.open_layer(DEPTHS)
    dialog = Dialog.open(gimp, "lens", image, layer)
    dialog.show_plainly()
    dialog.set(**LENS, focus="map")
    dialog.press("_OK")
    view = dialog.find(PIXELS)
    asking = dialog.lowest_text()

    values = dict(invert_map=True, distance=0.25, range=0.05)
    dialog.set(map=1, **values)
    right = expected("lens", PIXELS, **LENS, **values, focus="map", map=DEPTHS)
    dialog.wait_to_show(view, right, 1)
    assert dialog.lowest_text() < asking
    dialog.set(map=0, focus="none")
    dialog.ok()
    assert_matches(gimp.pixels(image), "lens", PIXELS, **LENS)


def test_the_maps_are_layers_even_in_groups_and_masks_and_channels(gimp):
    image = gimp.open(xcf.Image([xcf.Layer(PIXELS), xcf.Layer(DEPTHS.repeat(3, 2))]))
    layer, depths = gimp.layers(image)
    gimp.group(image, layer)
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 200 70)"
              f"(gimp-layer-add-mask {depths}"
              f" (car (gimp-layer-create-mask {depths} ADD-MASK-SELECTION)))"
              f"(gimp-selection-invert {image}) (gimp-selection-save {image})"
              f"(gimp-selection-none {image})")
    mask = np.zeros_like(DEPTHS)
    mask[:70] = 255

    dialog = Dialog.open(gimp, "depth", image, layer)
    dialog.set(size=9)
    dialog.show_plainly()
    view = dialog.find(PIXELS)
    # Above these stand "(None)" and the group.
    for position, depth_map in enumerate([PIXELS, DEPTHS, mask, 255 - mask], 2):
        dialog.set(map=position)
        dialog.wait_to_show(view, expected("depth", PIXELS, size=9, map=depth_map), 1)
    dialog.cancel()


def test_a_map_has_a_thumbnail_and_one_made_meanwhile_is_listed(gimp):
    image, _ = gimp.open_layer(PIXELS)
    dialog = Dialog.open_by_key(gimp, "depth", image)
    dialog.leave()
    gimp.open_layer(np.full((20, 30, 3), (255, 0, 255), np.uint8))
    dialog.window.activate()
    wait_for(lambda: dialog.set(map=1) or (dialog.controls() == (255, 0, 255)).all(2).sum() > 900,
             "the thumbnail")
    dialog.cancel()


@pytest.mark.parametrize("effect, values", [("radial", {}), ("lens", dict(focus="band"))])
def test_the_center_starts_in_the_middle_of_the_selection(gimp, effect, values):
    image = gimp.open(xcf.Image([xcf.Layer(PIXELS, offset=(20, -10))]))
    for left, center_x in ((40, 0.25), (110, 0.6)):
        gimp.eval(f"(gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE {left} 90 60 40)")
        dialog = Dialog.open(gimp, effect, image, gimp.layers(image)[0])
        dialog.set(**values)
        dialog.ok()
        assert gimp.remembered(effect, "center_x", "center_y") == pytest.approx(
            dict(center_x=center_x, center_y=0.75))


def test_the_aperture_is_drawn_with_its_corners_and_rotation(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "lens", image, layer)
    for rotation, points_up in ((0, True), (180, False)):
        dialog.set(aperture="pentagon", rotation=rotation)

        def is_drawn():
            widths = dialog.aperture_shape().sum(1)
            from_tip = widths if points_up else widths[::-1]
            return len(widths) > 25 and from_tip[0] < 10 and from_tip[-2] > 17

        wait_for(is_drawn, f"a pentagon at {rotation} degrees")
    dialog.cancel()


def test_the_lens_fits_a_small_screen_without_scrolling(tmp_path):
    with Desktop(tmp_path, "1366x768") as desktop, Session(desktop, tmp_path) as gimp:
        image, layer = gimp.open_layer(PIXELS)
        gimp.eval(f"(gimp-selection-all {image})")
        dialog = Dialog.open(gimp, "lens", image, layer)
        dialog.press(SELECTION_ONLY)
        dialog.set(aperture="hexagon")
        for focus in ("ellipse", "band", "map", "none"):
            before = dialog.lowest_text()
            dialog.set(focus=focus)
            wait_for(lambda: dialog.lowest_text() != before, focus)
        dialog.set(size=1)
        dialog.show_plainly()
        dialog.find(PIXELS)

        # The window never shrinks by itself, and would fill the screen before it scrolled.
        left, top, right, bottom = dialog.window.box(decorated=True)
        assert left >= 0 and top >= 0 and right <= 1366 and bottom <= 768
        assert bottom - top <= 700
        dialog.cancel()
