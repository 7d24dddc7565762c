"""What the dialog does to the layer."""

import pytest
from driver import Dialog
from gimp_session import wait_for
from numpy.testing import assert_array_equal
from pictures import noise
from reference import assert_matches, expected
from session import Session

PIXELS = noise(width=200, height=160)


def open_blur(gimp):
    image, layer = gimp.open_layer(PIXELS)
    return image, Dialog.open(gimp, "blur", image, layer)


def test_typed_values_reach_the_layer(gimp):
    image, dialog = open_blur(gimp)
    dialog.set(size_x=12.5, passes=3, edge_x="mirror", linear_light=False)
    values = dict(size_x=12.5, size_y=12.5, passes=3, edge_x="mirror", edge_y="mirror",
                  linear_light=False)
    view = dialog.find_original(PIXELS)
    dialog.wait_to_show(view, expected("blur", PIXELS, **values), 1)
    dialog.toggle_preview()
    dialog.wait_to_show(view, PIXELS, 0)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, **values)


def test_axes_can_be_set_apart(gimp):
    image, dialog = open_blur(gimp)
    dialog.toggle_chain(after="size_y")
    dialog.toggle_chain(after="edge_y")
    values = dict(size_x=21, size_y=3.25, edge_x="wrap", edge_y="zero")
    dialog.set(**values)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, **values)


def test_closing_the_chain_gives_y_the_value_of_x(gimp):
    image, dialog = open_blur(gimp)
    dialog.toggle_chain(after="size_y")
    dialog.set(size_x=15, size_y=3)
    dialog.toggle_chain(after="size_y")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=15, size_y=15)


def test_tab_goes_on_from_the_first_control_and_enter_takes_the_last_number(gimp):
    image, dialog = open_blur(gimp)
    for text, keys in (("5", ["Tab"]), ("7", ["Tab", "Tab"]), ("2", ["Return"])):
        gimp.desktop.keys("ctrl+a", text, *keys)
    dialog.wait_until_closed()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=7, size_y=7, passes=2)


def type_without_leaving(dialog, name, text):
    dialog.press(dialog.effect.params[name].label)
    dialog.desktop.keys("ctrl+a", *text)


def test_buttons_take_a_number_that_is_still_being_typed(gimp):
    image, dialog = open_blur(gimp)
    dialog.set(size_x=1)
    view = dialog.find(PIXELS)
    type_without_leaving(dialog, "passes", "4")
    dialog.press("_Reset")
    dialog.wait_to_show(view, expected("blur", PIXELS), 1)
    type_without_leaving(dialog, "size_x", "25")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=25, size_y=25)


def test_enter_previews_a_typed_size_and_then_applies_it(gimp):
    image, dialog = open_blur(gimp)
    view = dialog.find_original(PIXELS)
    type_without_leaving(dialog, "size_x", "25")
    gimp.desktop.keys("Return")
    dialog.wait_to_show(view, expected("blur", PIXELS, size_x=25, size_y=25), 1)
    gimp.desktop.keys("Return")
    dialog.wait_until_closed()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=25, size_y=25)


def test_a_number_out_of_range_is_brought_into_it(gimp):
    image, dialog = open_blur(gimp)
    dialog.set(size_x=3, passes=99)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=3, size_y=3, passes=10)


def test_dragging_the_slider_moves_the_preview(gimp):
    _, dialog = open_blur(gimp)
    dialog.set(size_x=1)
    view = dialog.find(PIXELS)
    x, y = dialog.first_slider()

    def slide(steps, has_worked):
        """GIMP asks where the pointer is now, so a hurried drag may be missed and is repeated."""
        wait_for(lambda: dialog.drag((x, y), *[(x + step, y) for step in steps])
                 or has_worked(dialog.difference(view, PIXELS)), "a drag to take effect")

    slide(range(0, 80, 8), lambda difference: difference > 50)
    slide(range(0, -300, -30), lambda difference: difference == 0)
    dialog.cancel()


@pytest.mark.parametrize("key", ["alt+c", "Escape"])
def test_cancel_changes_and_remembers_nothing(gimp, key):
    _, dialog = open_blur(gimp)
    dialog.set(size_x=5)
    dialog.ok()

    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(size_x=5000, passes=10)
    dialog.cancel(key)
    assert_array_equal(gimp.pixels(image), PIXELS)

    Dialog.open(gimp, "blur", image, layer).ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=5, size_y=5)


def test_reset_restores_the_defaults_and_the_chains(gimp):
    image, dialog = open_blur(gimp)
    dialog.toggle_chain(after="size_y")
    dialog.set(size_x=30, passes=4, edge_x="zero", linear_light=False, dither=True)
    view = dialog.find_original(PIXELS)
    dialog.press("_Reset")
    dialog.wait_to_show(view, expected("blur", PIXELS), 1)
    dialog.set(size_y=6)
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=6, size_y=6)


def test_help_opens_and_leaves_the_dialog_open(gimp):
    _, dialog = open_blur(gimp)
    dialog.press("_Help")
    page = gimp.desktop.window("Help: Box Blur")
    dialog.press("_Close")
    wait_for(lambda: not page.is_open(), "the help to close")
    dialog.window.activate()
    dialog.ok()


def blur_through_dialog(gimp, **values):
    image, layer = gimp.open_layer(PIXELS)
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(**values)
    dialog.ok()
    return gimp.pixels(image)


def test_values_outlast_a_restart_but_not_damage(own_desktop, tmp_path):
    with Session(own_desktop, tmp_path) as gimp:
        blur_through_dialog(gimp, size_x=4.5, passes=2, edge_x="wrap")
    with Session(own_desktop, tmp_path) as gimp:
        assert_matches(blur_through_dialog(gimp), "blur", PIXELS, size_x=4.5, size_y=4.5, passes=2,
                       edge_x="wrap", edge_y="wrap")
        stored = gimp.values_file("blur")
        stored.write_bytes(b"\xff" * 40 + stored.read_bytes()[40:])
        assert_matches(blur_through_dialog(gimp), "blur", PIXELS)
