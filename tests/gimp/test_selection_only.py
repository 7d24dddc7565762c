"""With selection-only the selection is the effect's mask, and nothing else counts."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from interface import TAKE_A_MASK
from samples import EDGES, SAMPLE_TYPES, SETTINGS, noise, red_disc, white

# GIMP's merge rounds again, which adds half a level to the bounds of 0.6 and 1.
WIDER_IN_A_RIM = {"uint8": 1.1 / 0.6, "uint16": 1.5, "float32": 1}


def within(gimp, selection, effect, pixels, offset=(0, 0), run=runs.procedure, **params):
    image = xcf.Image([xcf.Layer(pixels, offset)], selection.shape[1::-1], selection=selection)
    return runs.on_image(gimp, run, effect, image, **params).layers[0].pixels


def check_feathered(result, effect, pixels, selection, unselected, **params):
    exact, tolerance = oracle.exact_and_tolerance(effect, pixels, mask=selection, **params)
    exact = np.where(selection == 0, unselected, exact)
    rim = (selection > 0) & (selection < white(selection.dtype))
    wider = np.where(rim, WIDER_IN_A_RIM[pixels.dtype.name], 1)
    oracle.assert_close(result, exact, wider * tolerance)


@pytest.mark.parametrize("effect, params", [
    ("gaussian", dict(sigma_x=40, sigma_y=40)), ("blur", dict(size_x=81, size_y=81)),
    ("motion", dict(length=80, angle=30))])
def test_the_background_gains_no_red_from_a_red_disc(gimp, effect, params):
    pixels, disc = red_disc()
    ground = disc[..., 0] == 0
    plain, result = (within(gimp, 255 - disc, effect, pixels, selection_only=only, **params)
                     for only in (False, True))

    assert plain[ground, 0].max() > 100
    assert result[ground, 0].max() == 0
    assert np.array_equal(result[~ground], pixels[~ground])
    oracle.check(result, effect, pixels, mask=255 - disc, **params)


@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
@pytest.mark.parametrize("channels", [1, 3, 4])
@pytest.mark.parametrize("effect", TAKE_A_MASK)
def test_a_feathered_selection_blends_once(gimp, effect, channels, dtype):
    """GIMP merges in linear RGB. That changes the last bit of unselected grey floats, under its own
    commands too."""
    params = dict(SETTINGS[effect], linear_light=True)
    pixels, linear = noise(channels, dtype), dtype == "float32"
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], linear=linear))
    gimp.eval(f"(gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE 20 30 160 90)"
              f"(gimp-selection-feather {image} 30)"
              f"(gimp-image-select-rectangle {image} CHANNEL-OP-SUBTRACT 60 50 70 20)")
    unselected = pixels
    if linear and channels == 1:
        copy = gimp.number(f"(gimp-image-duplicate {image})")
        gimp.eval(f"(gimp-drawable-invert {gimp.layers(copy)[0]} TRUE)")
        unselected = gimp.read(copy).layers[0].pixels
    runs.procedure(gimp, effect, image, gimp.layers(image)[0], selection_only=True, **params)

    result = gimp.read(image)
    assert len(np.unique(result.selection)) > 200
    check_feathered(result.layers[0].pixels, effect, pixels, result.selection, unselected,
                    curve="linear" if linear else "srgb", **params)


def blur_around_a_white_disc(gimp, effect, feather, shrink, **params):
    """Returns how far the background has left its level, outside the disc and before the blur."""
    y, x = np.ogrid[:300, :300]
    disc = (np.hypot(x - 150, y - 150) < 60)[..., None]
    image = gimp.open(xcf.Image([xcf.Layer(np.where(disc, [255] * 3, 10).astype("uint8"))],
                                selection=(255 * disc).astype("uint8")))
    gimp.eval(f"(gimp-selection-shrink {image} {shrink})" if shrink else "#t")
    gimp.eval(f"(gimp-selection-feather {image} {feather}) (gimp-selection-invert {image})")
    runs.procedure_or_last_values(gimp, effect, image, gimp.layers(image)[0], selection_only=True,
                                  **params)
    return np.abs(gimp.read(image).layers[0].pixels[~disc[..., 0]].astype(int) - 10).max()


@pytest.mark.parametrize("feather, shrink, margin", [(12, 0, 1), (12, 0, 4), (0, 2, 3)])
@pytest.mark.parametrize("effect, params", [
    ("blur", dict(size_x=120, size_y=120)), ("gaussian", dict(sigma_x=30, sigma_y=30)),
    ("motion", dict(length=120, angle=30)), ("lens", dict(size=120)),
    ("radial", dict(spin=0, zoom=1))])
def test_a_margin_keeps_a_rough_selection_from_making_a_halo(gimp, effect, params, feather, shrink,
                                                             margin):
    assert blur_around_a_white_disc(gimp, effect, feather, shrink, selection_margin=margin,
                                    **params) <= 1


@pytest.mark.parametrize("margin", [15, 30])
def test_so_does_a_wide_margin(gimp, margin):
    assert blur_around_a_white_disc(gimp, "blur", 12, 0, size_x=240, size_y=240,
                                    selection_margin=margin) <= 1


def test_without_a_margin_the_rim_counts(gimp):
    assert blur_around_a_white_disc(gimp, "blur", 12, 0, size_x=120, size_y=120) > 20


@pytest.mark.parametrize("effect", TAKE_A_MASK)
def test_the_margin_is_the_reference_s(gimp, effect):
    pixels, selection = noise(3), 255 - red_disc()[1]
    result = within(gimp, selection, effect, pixels, run=runs.procedure_or_last_values,
                    selection_only=True, selection_margin=3, **SETTINGS[effect])
    oracle.check(result, effect, pixels, mask=selection, margin=3, **SETTINGS[effect])


def test_the_margin_alone_changes_nothing(gimp):
    pixels, disc = red_disc()
    result = within(gimp, 255 - disc, "blur", pixels, run=runs.procedure_or_last_values,
                    selection_margin=5)
    np.testing.assert_allclose(result, np.where(disc, pixels, oracle.expected("blur", pixels)),
                               atol=0.6)


def test_a_selection_from_an_8_bit_file_counts_as_much_as_gimp_says(gimp):
    """GIMP decodes it as if it were grey, so that 128 selects 55 parts of 255."""
    pixels, stored = noise(3), noise(1, seed=2)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], selection=stored))
    share = np.where(stored > 10, ((stored / 255 + 0.055) / 1.055) ** 2.4, stored / 255 / 12.92)
    for x in range(10):
        assert gimp.number(f"(gimp-selection-value {image} {x} 0)") == round(255 * share[0, x, 0])
    runs.procedure(gimp, "blur", image, gimp.layers(image)[0], selection_only=True)
    check_feathered(gimp.read(image).layers[0].pixels, "blur", pixels, share.astype("float32"),
                    pixels)


@pytest.mark.parametrize("edge", EDGES)
@pytest.mark.parametrize("offset", [(-37, -20), (45, 70)])
def test_a_layer_that_hangs_off_the_canvas(gimp, offset, edge):
    pixels = noise(3, width=200, height=170)
    selection = noise(1, width=180, height=190, seed=2) // 128 * 255
    params = dict(size_x=9, size_y=5, edge_x=edge, edge_y=edge)
    result = within(gimp, selection, "blur", pixels, offset, selection_only=True, **params)

    x, y = 300 + offset[0], 300 + offset[1]
    mask = np.pad(selection, ((300, 300), (300, 300), (0, 0)))[y:y + 170, x:x + 200]
    oracle.check(result, "blur", pixels, mask=mask, **params)


def test_a_thin_selection_far_inside_a_layer(gimp):
    pixels, selection = noise(3, width=400, height=170), np.zeros((170, 400, 1), "uint8")
    selection[122:134, 255] = 255
    params = dict(size_x=101, size_y=15)
    oracle.check(within(gimp, selection, "blur", pixels, selection_only=True, **params),
                 "blur", pixels, mask=selection, **params)


def test_a_layer_s_mask_and_the_selection_itself(gimp):
    mask, selection = noise(1), red_disc()[1]
    image = gimp.open(xcf.Image([xcf.Layer(noise(3), mask=mask)], selection=selection))
    for drawable in (f"(gimp-layer-get-mask {gimp.layers(image)[0]})",
                     f"(gimp-image-get-selection {image})"):
        runs.procedure(gimp, "blur", image, gimp.number(drawable), selection_only=True)

    result = gimp.read(image)
    oracle.check(result.layers[0].mask, "blur", mask, mask=selection, curve="linear")
    oracle.check(result.selection, "blur", selection, curve="linear")


def test_without_a_selection_it_is_the_plain_blur(gimp):
    result = runs.on_pixels(gimp, runs.procedure, "blur", noise(4), selection_only=True)
    oracle.check(result, "blur", noise(4))


def test_repeating_a_run_from_the_dialog(gimp):
    pixels, disc = red_disc()
    result = within(gimp, 255 - disc, "blur", pixels, run=runs.with_last_values,
                    selection_only=True)
    oracle.check(result, "blur", pixels, mask=255 - disc)
