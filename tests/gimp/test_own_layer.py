"""A layer that cannot grow to hold its shadow gets a layer for it below."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import VERSION
from samples import SAMPLE_TYPES, SETTINGS, noise, white, with_alpha


def through(mask, pixels):
    shown = with_alpha(pixels).copy()
    alpha = shown[..., -1:] * (mask / white(mask.dtype))
    shown[..., -1:] = alpha if mask.dtype.kind == "f" else np.rint(alpha)
    return shown


@pytest.mark.parametrize("channels", [2, 3, 4])
@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
def test_a_mask_casts_the_shadow_and_the_layer_stays_as_it_is(gimp, dtype, channels):
    layer = xcf.Layer(noise(channels, dtype), (12, -5), noise(1, dtype, seed=2))
    params = {**SETTINGS["shadow"], **({"color": (1, 1, 1, 1)} if channels == 2 else {})}
    result, shadow = runs.on_image(gimp, runs.procedure, "shadow", xcf.Image([layer]),
                                   **params).layers

    assert np.array_equal(result.pixels, layer.pixels) and np.array_equal(result.mask, layer.mask)
    assert result.offset == layer.offset
    caster = xcf.Layer(through(layer.mask, layer.pixels), layer.offset)
    oracle.check_own_shadow(shadow, caster, **params)


def test_a_layer_that_is_taller_than_the_largest_offset(gimp):
    layer = xcf.Layer(noise(4, width=6, height=10100), mask=noise(1, width=6, height=10100, seed=2))
    _, shadow = runs.on_image(gimp, runs.procedure, "shadow", xcf.Image([layer]),
                              **SETTINGS["shadow"]).layers
    caster = xcf.Layer(through(layer.mask, layer.pixels))
    oracle.check_own_shadow(shadow, caster, **SETTINGS["shadow"])


def test_the_shadow_lies_just_below_in_the_same_group_and_shows_as_its_layer_does(gimp):
    plain, masked = xcf.Layer(noise(4)), xcf.Layer(noise(4), mask=noise(1))
    image = gimp.open(xcf.Image([plain, masked, plain]))
    top, layer, bottom = gimp.layers(image)
    group = gimp.group(image, top, layer, bottom)
    choose, chosen = {
        2: (f"(gimp-image-set-active-layer {image} {layer})", "gimp-image-get-active-layer"),
        3: (f"(gimp-image-set-selected-layers {image} (vector {layer}))",
            "gimp-image-get-selected-layers")}[VERSION]
    gimp.eval(f"{choose} (gimp-layer-set-opacity {layer} 50) (gimp-item-set-visible {layer} FALSE)"
              f'(gimp-item-set-name {layer} "Cat")')
    runs.procedure(gimp, "shadow", image, layer)

    *above, shadow, below = gimp.children(group)
    assert (above, below) == ([top, layer], bottom)
    assert gimp.eval(f"(car (gimp-item-get-name {shadow}))") == "Cat (Box Shadow)"
    assert float(gimp.eval(f"(car (gimp-layer-get-opacity {shadow}))")) == 50
    assert not gimp.number(f"(gimp-item-get-visible {shadow})")
    assert gimp.eval(f"({chosen} {image})").strip("#( )") == str(layer)


def test_the_shadow_falls_inside_the_selection_alone(gimp):
    layer = xcf.Layer(noise(3, width=40, height=40), (20, 20), np.full((40, 40, 1), 255, "uint8"))
    selection = np.zeros((100, 100, 1), "uint8")
    selection[:, 50:] = 255
    whole, cut = (runs.on_image(gimp, runs.procedure, "shadow",
                                xcf.Image([layer], (100, 100), selection=each),
                                **SETTINGS["shadow"]).layers[1] for each in (None, selection))
    split = 50 - cut.offset[0]
    assert np.array_equal(cut.pixels[:, split:, 3], whole.pixels[:, split:, 3])
    assert whole.pixels[:, :split, 3].any() and not cut.pixels[:, :split, 3].any()


@pytest.mark.parametrize("hindrance", [
    "(gimp-layer-add-mask {0} (car (gimp-layer-create-mask {0} ADD-MASK-WHITE)))",
    "(gimp-layer-set-mode {0} LAYER-MODE-PASS-THROUGH)",
    pytest.param("{0}", marks=pytest.mark.gimp2)])
def test_a_group_that_cannot_take_a_filter(gimp, hindrance):
    layer = xcf.Layer(noise(4), (7, 9))
    image = gimp.open(xcf.Image([layer]))
    group = gimp.group(image, *gimp.layers(image))
    gimp.eval(hindrance.format(group))
    runs.procedure(gimp, "shadow", image, group, **SETTINGS["shadow"])
    oracle.check_own_shadow(gimp.read(image).layers[-1], layer, **SETTINGS["shadow"])
