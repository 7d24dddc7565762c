"""Zooming, the split view, and what the window remembers."""

import numpy as np
import pytest
from desktop import Desktop
from driver import Dialog
from gimp_session import BUILD, VERSION, wait_for
from pictures import noise, shrunk
from reference import expected
from session import Session

PIXELS = noise(width=1020, height=900)
SMALL = noise(width=200, height=160)
WHEEL_UP, WHEEL_DOWN, WHEEL_RIGHT = 4, 5, 7


def open_blur(gimp, pixels=PIXELS):
    return Dialog.open(gimp, "blur", *gimp.open_layer(pixels))


def enlarged(pixels, factor):
    return pixels.repeat(factor, 0).repeat(factor, 1)


def size_of(box):
    return box[2] - box[0], box[3] - box[1]


def test_zoomed_out_it_settles_on_the_mean_light_of_the_result(gimp):
    right = expected("blur", PIXELS)
    dialog = open_blur(gimp)
    full_size = dialog.find_original(PIXELS)
    for keys, factor in ((["ctrl+minus"] * 2, 2), (["ctrl+minus"], 3)):
        gimp.desktop.keys(*keys)
        small = shrunk(PIXELS, factor)
        view = dialog.find_original(small, lambda view: view.size == small.shape[1::-1])
        dialog.wait_to_show(view, shrunk(right, factor), 1)
    gimp.desktop.keys("ctrl+plus", "ctrl+1")
    dialog.wait_to_show(full_size, right, 1)
    dialog.cancel()


def test_the_wheel_zooms_about_the_pointer(gimp):
    dialog = open_blur(gimp)
    dialog.toggle_preview()
    before = dialog.find(PIXELS)
    x, y = 100, 400
    in_pane = np.array([x - before.window[1].start, y - before.window[0].start])
    dialog.click(x, y, WHEEL_UP)
    dialog.click(x, y, WHEEL_UP)
    after = dialog.find(enlarged(PIXELS, 2))
    assert abs((after.corner + in_pane) / 2 - (before.corner + in_pane)).max() <= 1
    dialog.toggle_preview()
    dialog.wait_to_show(after, enlarged(expected("blur", PIXELS), 2), 1)
    dialog.click(x, y, WHEEL_DOWN)
    dialog.click(x, y, WHEEL_DOWN)
    dialog.find_original(PIXELS,
                         lambda view: abs(np.subtract(view.corner, before.corner)).max() < 2)
    dialog.cancel()


if VERSION == 3:
    def test_a_touchpad_pans_by_fractions_and_zooms_when_they_add_up(own_desktop, tmp_path):
        touchpad = {"GTK3_MODULES": str(BUILD / "tests/dialog/libtouchpad.so")}
        with Session(own_desktop, tmp_path, env=touchpad) as gimp:
            dialog = open_blur(gimp)
            dialog.toggle_preview()
            left, top = dialog.find(PIXELS).corner
            dialog.click(100, 400, WHEEL_RIGHT)
            dialog.find(PIXELS, lambda view: view.corner == (left + 48 // 4, top))
            for _ in range(2 * 4):
                dialog.click(100, 400, WHEEL_UP)
            dialog.find(enlarged(PIXELS, 2))
            dialog.cancel()


def test_arrow_keys_pan_once_the_preview_is_clicked(gimp):
    dialog = open_blur(gimp)
    left, top = dialog.find_original(PIXELS).corner
    dialog.click(100, 100)
    gimp.desktop.keys("Right", "Up")
    dialog.find_original(PIXELS, lambda view: view.corner[0] > left and view.corner[1] < top)
    dialog.cancel()


@pytest.mark.parametrize("width, height", [(1300, 700), (700, 1300), (150, 100)])
def test_fit_fills_the_pane(gimp, width, height):
    dialog = open_blur(gimp)
    pane = dialog.find_original(PIXELS).size
    dialog.cancel()

    dialog = open_blur(gimp, noise(width=width, height=height))
    gimp.desktop.keys("ctrl+0")
    fitted = np.multiply((width, height), np.divide(pane, (width, height)).min())
    wait_for(lambda: abs(size_of(dialog.picture_box()) - fitted).max() <= 1, "the picture to fit")
    dialog.cancel()


def test_split_view_has_the_original_left_of_a_line_that_can_be_dragged(gimp):
    right = expected("blur", PIXELS)
    dialog = open_blur(gimp)
    view = dialog.find_original(PIXELS)
    columns = view.window[1]
    dialog.press("Split _view")

    def wait_for_split_at(x):
        # This leaves out the line, and the captions at its top.
        dialog.wait_to_show(view.part(top=40, right=x - 3), PIXELS, 0)
        dialog.wait_to_show(view.part(top=40, left=x + 3), right, 1)

    middle = view.size[0] // 2
    wait_for_split_at(middle)
    dialog.drag((columns.start + middle, 300), (columns.start + 90, 310))
    wait_for_split_at(90)
    dialog.cancel()


def test_zoom_and_size_are_remembered_but_not_if_damaged(gimp):
    dialog = open_blur(gimp, SMALL)
    usual = size_of(dialog.window.box())
    dialog.window.resize(usual[0] + 70, usual[1] + 50)
    gimp.desktop.keys("ctrl+plus", "ctrl+plus")
    dialog.find_original(enlarged(SMALL, 2))
    dialog.cancel()

    dialog = open_blur(gimp, SMALL)
    dialog.find_original(enlarged(SMALL, 2))
    assert size_of(dialog.window.box()) == (usual[0] + 70, usual[1] + 50)
    dialog.cancel()

    (gimp.profile / "boxblur/window.ini").write_text(
        "[size]\nwidth=-5\nheight=1e9\n[zoom]\nblur=nan\n")
    dialog = open_blur(gimp, SMALL)
    dialog.find_original(SMALL)
    assert size_of(dialog.window.box()) == usual
    dialog.cancel()


def test_a_dense_screen_gets_a_pixel_for_each_of_its_own(tmp_path):
    """GTK 2 ignores the variable, so there this shows that it does no harm."""
    with Desktop(tmp_path, "2300x1500") as desktop, \
            Session(desktop, tmp_path, env={"GDK_SCALE": "2"}) as gimp:
        pixels = noise(width=1300, height=1100)
        dialog = open_blur(gimp, pixels)
        view = dialog.find_original(pixels)
        assert (view.size[0] > 1000) == (VERSION == 3)
        dialog.wait_to_show(view, expected("blur", pixels), 1)
        dialog.pan(-40, -30)
        dialog.find_original(
            pixels, lambda moved: moved.corner == (view.corner[0] + 40, view.corner[1] + 30))
        dialog.cancel()
