"""With `grow` a layer is set in endless transparency, and is enlarged to hold the result."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import GimpError
from interface import CAN_GROW
from samples import SETTINGS, noise, with_alpha

OFFSET = (42, 35)


def grow(gimp, effect, image, drawable, **params):
    runs.procedure_or_last_values(gimp, effect, image, drawable, grow=True, **params)


def check_grown(result, effect, pixels, **params):
    oracle.check(result.pixels, effect, pixels, grow=True, **params)
    left, top = (np.subtract(result.pixels.shape, pixels.shape) // 2)[1::-1]
    assert left > 0 and top > 0 and result.offset == (OFFSET[0] - left, OFFSET[1] - top)


@pytest.mark.parametrize("dtype, channels", [("uint8", 3), ("uint16", 2), ("float32", 4)])
@pytest.mark.parametrize("effect", CAN_GROW)
def test_the_layer_grows_around_its_content(gimp, effect, dtype, channels):
    pixels = noise(channels, dtype, 60, 50)
    image = xcf.Image([xcf.Layer(pixels, OFFSET)])
    result, = runs.on_image(gimp, grow, effect, image, **SETTINGS[effect]).layers
    check_grown(result, effect, pixels, **SETTINGS[effect])


def test_no_light_is_lost(gimp):
    square = np.full((20, 20, 3), 255, "uint8")
    result = runs.on_pixels(gimp, grow, "blur", square, size_x=5, size_y=1)
    assert result.shape == (20, 24, 4) and (result[..., :3] == 255).all()
    assert list(result[9, :, 3]) == [51, 102, 153, 204, *[255] * 16, 204, 153, 102, 51]


def test_a_layer_s_mask_stays_in_its_place(gimp):
    pixels, mask = noise(4), noise(1, seed=2)
    result, = runs.on_image(gimp, grow, "blur", xcf.Image([xcf.Layer(pixels, OFFSET, mask)])).layers
    check_grown(result, "blur", pixels)
    assert np.array_equal(result.mask[4:-4, 4:-4], mask)


def test_only_what_is_selected_changes(gimp):
    pixels, selection = noise(3, width=40, height=40), np.zeros((100, 100, 1), "uint8")
    selection[:, 60:] = 255
    image = xcf.Image([xcf.Layer(pixels, OFFSET)], (100, 100), selection=selection)
    result = runs.on_image(gimp, grow, "blur", image).layers[0].pixels

    split = 60 - OFFSET[0] + 4
    before = np.pad(with_alpha(pixels), ((4, 4), (4, 4), (0, 0)))
    assert np.array_equal(result[:, :split], before[:, :split])
    exact, tolerance = oracle.exact_and_tolerance("blur", pixels, grow=True)
    oracle.assert_close(result[:, split:], exact[:, split:], tolerance[:, split:])


def test_selection_only_is_no_hindrance_without_a_selection(gimp):
    image = xcf.Image([xcf.Layer(noise(4), OFFSET)])
    check_grown(runs.on_image(gimp, grow, "blur", image, selection_only=True).layers[0], "blur",
                noise(4))


@pytest.mark.parametrize("setup, params, message", [
    ("(gimp-selection-all {image}) {layer}", dict(selection_only=True), "grow.*selection-only"),
    ("(gimp-item-set-lock-position {layer} TRUE) {layer}", {}, "position and size"),
    ("(gimp-layer-set-lock-alpha {layer} TRUE) {layer}", {}, "alpha channel is locked"),
    ("(car (gimp-layer-get-mask {layer}))", {}, "needs a layer")])
def test_what_cannot_grow_is_refused(gimp, setup, params, message):
    image = gimp.open(xcf.Image([xcf.Layer(noise(4), mask=noise(1))]))
    drawable = gimp.eval(setup.format(image=image, layer=gimp.layers(image)[0]))
    gimp.eval(f"(gimp-image-clean-all {image})")
    with pytest.raises(GimpError, match=message):
        grow(gimp, "blur", image, drawable, **params)
    assert not gimp.number(f"(gimp-image-is-dirty {image})")


@pytest.mark.gimp3
@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("effect", CAN_GROW)
def test_an_editable_filter_grows_and_survives_saving(gimp, effect, channels):
    pixels, params = noise(channels, width=60, height=50), dict(SETTINGS[effect], grow=True)
    height, width = oracle.expected(effect, pixels, **params).shape[:2]
    layer = xcf.Layer(pixels, ((width - 60) // 2, (height - 50) // 2))
    image = gimp.open(xcf.Image([layer], (width, height)))
    runs.with_last_values(gimp, effect, image, gimp.layers(image)[0], keep_editable=True, **params)

    for each in (image, gimp.load(gimp.save(image))):
        assert gimp.filters(gimp.layers(each)[0]) == [f"boxblur:{effect}"]
        oracle.check_canvas(runs.visible(gimp, each), effect, pixels, **params)
