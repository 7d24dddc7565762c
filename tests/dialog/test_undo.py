"""Ctrl+Z in the dialog."""

import pytest
from driver import Dialog
from gimp_session import wait_for
from pictures import noise
from reference import assert_matches, expected

PIXELS = noise(width=300, height=200)


def test_typed_values_and_a_reset_are_undone_and_redone_a_step_at_a_time(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    view = dialog.find_original(PIXELS)
    dialog.set(size_x=21, passes=2, linear_light=False)
    size = dict(size_x=21, size_y=21)
    dialog.wait_to_show(view, expected("blur", PIXELS, **size, passes=2, linear_light=False), 1)
    for keys, values in [
            (["alt+r"], {}),
            (["ctrl+z"], dict(size, passes=2, linear_light=False)),
            (["ctrl+z"] * 2, size),
            (["ctrl+z"] * 3, {}),
            (["ctrl+shift+z", "ctrl+y"], dict(size, passes=2))]:
        gimp.desktop.keys(*keys)
        dialog.wait_to_show(view, expected("blur", PIXELS, **values), 1)

    # A new change takes the place of what could have been redone.
    dialog.set(passes=3)
    gimp.desktop.keys("ctrl+y")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, **size, passes=3)


def test_a_drag_of_a_slider_is_one_step(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(size_x=1)
    view = dialog.find(PIXELS)
    x, y = dialog.first_slider()
    before = dialog.window.pixels()[view.window]  # the press itself changes the value
    with dialog.holding(x, y) as move_to:
        for step in (0, 40, 80):
            move_to(x + step, y)
            wait_for(lambda: (dialog.window.pixels()[view.window] != before).any(), "the preview")
            before = dialog.window.pixels()[view.window]
    gimp.desktop.keys("ctrl+z")
    dialog.wait_to_show(view, PIXELS, 0)
    dialog.cancel()


def test_each_drag_of_a_guide_is_one_step(gimp):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "tilt-shift", image, layer)
    left, top, right, bottom = dialog.picture_box()

    def drag_band(*positions):
        dialog.drag(*[((left + right) / 2, top + at * (bottom - top)) for at in positions])

    drag_band(0.5, 0.45, 0.4, 0.35)
    drag_band(0.35, 0.5, 0.6, 0.7)
    gimp.desktop.keys("ctrl+z")
    dialog.ok()
    assert gimp.remembered("tilt-shift", "position")["position"] == pytest.approx(0.35, abs=0.008)
