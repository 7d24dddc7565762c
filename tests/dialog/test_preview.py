"""The preview on the screen against the layer after OK."""

import numpy as np
import pytest
import xcf
from driver import BLENDING_ERROR, SELECTION_ONLY, Dialog, on_screen
from interface import EDGES
from numpy.testing import assert_array_equal
from PIL import ImageCms
from pictures import HEIGHT, WIDTH, encoded, noise
from reference import expected

BLUR = dict(size_x=11.5, size_y=11.5)
BACKGROUND = (255, 51, 0)


def open_blur(gimp, image, layer, **values):
    gimp.forget()
    dialog = Dialog.open(gimp, "blur", image, layer)
    dialog.set(**values, size_x=BLUR["size_x"])
    return dialog


def as_srgb(image):
    """The layer's pixels from 0 to 255."""
    pixels = image.layers[0].pixels
    values = pixels / (np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 1.0)
    if image.linear:
        light = values[..., :3 if values.shape[2] > 2 else 1].astype(float)
        values[..., :light.shape[2]] = encoded(light)
    return values.astype(float) * 255


def assert_preview_is_the_result(gimp, picture, tolerance, prepare="", tick=None):
    """`prepare` is Script-Fu about {image} and {layer}. Returns the view that the dialog chose."""
    def open_dialog():
        image = gimp.open(picture)
        layer, = gimp.layers(image)
        gimp.eval(prepare.format(image=image, layer=layer))
        dialog = open_blur(gimp, image, layer)
        if tick:
            dialog.press(tick)
        return image, dialog

    image, dialog = open_dialog()
    dialog.ok()
    original, result = as_srgb(picture), as_srgb(gimp.read(image))

    _, dialog = open_dialog()
    view = dialog.find_original(original)
    assert abs(on_screen(result) - on_screen(original))[view.layer].max() > 30
    dialog.wait_to_show(view, result, tolerance)
    dialog.cancel()
    return view


@pytest.mark.parametrize("edge", EDGES)
def test_equals_the_result_in_the_middle_and_in_the_corners(gimp, edge):
    pixels = noise()
    image, layer = gimp.open_layer(pixels)
    gimp.eval("(gimp-context-set-background '({} {} {}))".format(*BACKGROUND))
    right = expected("blur", pixels, **BLUR, edge_x=edge, edge_y=edge,
                     edge_color=tuple(level / 255 for level in BACKGROUND))
    dialog = open_blur(gimp, image, layer, edge_x=edge)

    middle = dialog.find_original(pixels)
    assert min(middle.corner) > BLUR["size_x"]
    seen = [(middle, dialog.wait_to_show(middle, right, 1))]
    far = (WIDTH - middle.size[0], HEIGHT - middle.size[1])
    for corner, step in (((0, 0), 200), (far, -200)):
        dialog.pan(step, step)
        # Until the next frame comes, the last one is shown shifted, and fills only a part.
        view = dialog.find_original(
            pixels, lambda view: (view.corner, view.size) == (corner, middle.size))
        seen.append((view, dialog.wait_to_show(view, right, 1)))
    dialog.ok()

    result = gimp.pixels(image)
    for view, shown in seen:
        assert_array_equal(shown, result[view.layer])


@pytest.mark.parametrize("dtype, linear, channels", [
    ("uint8", False, 4), ("uint8", True, 1), ("uint16", False, 3), ("uint16", True, 2),
    ("float16", False, 3), ("float32", True, 4)])
def test_any_precision_and_transparency(gimp, dtype, linear, channels):
    white = np.iinfo(dtype).max if dtype.startswith("uint") else 1
    picture = xcf.Image([xcf.Layer((noise(channels) / 255 * white).astype(dtype))], linear=linear)
    assert_preview_is_the_result(gimp, picture, BLENDING_ERROR if channels in (2, 4) else 1)


@pytest.mark.parametrize("tick", [None, SELECTION_ONLY], ids=["plain", "selection-only"])
def test_a_feathered_selection_on_a_moved_layer(gimp, tick):
    view = assert_preview_is_the_result(
        gimp, xcf.Image([xcf.Layer(noise(4), offset=(-40, 25))]), BLENDING_ERROR,
        """(gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE 150 200 260 180)
           (gimp-selection-feather {image} 40)""", tick)
    middle = np.add(view.corner, np.divide(view.size, 2))
    assert abs(middle - (150 + 130 + 40, 200 + 90 - 25)).max() <= 2


def test_locked_alpha_and_an_inactive_channel(gimp):
    assert_preview_is_the_result(
        gimp, xcf.Image([xcf.Layer(noise(4))]), BLENDING_ERROR,
        """(gimp-layer-set-lock-alpha {layer} TRUE)
           (gimp-image-set-component-active {image} CHANNEL-GREEN FALSE)""")


def test_a_mask_is_shown_and_averaged_as_stored(gimp):
    stored = noise(1)
    image = gimp.open(xcf.Image([xcf.Layer(noise(), mask=stored)]))
    dialog = open_blur(gimp, image, gimp.number(f"(gimp-layer-get-mask {gimp.layers(image)[0]})"))
    dialog.toggle_layer_alone()
    dialog.wait_to_show(dialog.find_original(stored),
                        expected("blur", stored, curve="linear", **BLUR), 1)
    dialog.cancel()


@pytest.mark.parametrize("kind", ["mask", "channel"])
def test_a_half_selected_mask_or_channel_is_mixed_as_gimp_mixes_it(gimp, kind):
    stored = noise(1, width=200, height=160)

    def open_dialog():
        image = gimp.open(xcf.Image([xcf.Layer(stored, mask=stored)], channels=[stored]))
        gimp.eval(f"""(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 100 0 100 160)
                      (gimp-selection-feather {image} 150)""")
        mask = gimp.number(f"(gimp-layer-get-mask {gimp.layers(image)[0]})")
        return image, open_blur(gimp, image, mask if kind == "mask" else gimp.channels(image)[0])

    image, dialog = open_dialog()
    dialog.ok()
    saved = gimp.read(image)
    result = saved.layers[0].mask if kind == "mask" else saved.channels[0]

    _, dialog = open_dialog()
    dialog.toggle_layer_alone()
    dialog.wait_to_show(dialog.find_original(stored), result, 1)
    dialog.cancel()


def test_colors_go_through_the_image_profile(gimp):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
    pixels = noise()
    dialog = open_blur(gimp, *gimp.open_layer(pixels, profile=swapped))
    view = dialog.find_original(pixels[..., ::-1])
    dialog.wait_to_show(view, expected("blur", pixels, **BLUR)[..., ::-1], 1)
    dialog.cancel()


def test_grows_with_the_dialog(gimp):
    pixels = noise(width=1000, height=800)
    image, layer = gimp.open_layer(pixels)
    dialog = open_blur(gimp, image, layer)
    width, height = dialog.find_original(pixels).size
    left, top, right, bottom = dialog.window.box()
    dialog.window.resize(right - left + 200, bottom - top + 60)
    view = dialog.find_original(pixels, lambda view: view.size == (width + 200, height + 60))
    dialog.wait_to_show(view, expected("blur", pixels, **BLUR), 1)
    dialog.cancel()
