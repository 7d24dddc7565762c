"""Masks, channels, selections, offsets, and layers that grow."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from samples import SETTINGS, noise, white, with_alpha


@pytest.mark.parametrize("dtype", ["uint8", "uint16"])
def test_masks_and_channels_are_never_decoded(gimp, dtype):
    pixels, mask, channel = noise(3, dtype), noise(1, dtype, seed=2), noise(1, dtype, seed=3)
    image = gimp.open(xcf.Image([xcf.Layer(pixels, mask=mask)], channels=[channel]))
    mask_id = gimp.number(f"(gimp-layer-get-mask {gimp.layers(image)[0]})")
    for drawable in (mask_id, *gimp.channels(image)):
        runs.procedure(gimp, "blur", image, drawable, linear_light=True)

    result = gimp.read(image)
    oracle.check(result.layers[0].mask, "blur", mask, curve="linear")
    oracle.check(result.channels[0], "blur", channel, curve="linear")
    assert np.array_equal(result.layers[0].pixels, pixels)


@pytest.mark.parametrize("edge", ["mirror", "wrap"])
@pytest.mark.parametrize("offset", [(0, 0), (-37, -20)])
def test_a_feathered_selection_with_a_hole_mixes_in_the_whole_layer_s_blur(gimp, offset, edge):
    pixels = noise(3, "float32", 340, 320)
    selection = np.zeros((300, 300, 1), "float32")
    selection[133:290, 0:200] = np.minimum(np.linspace(2, 0, 200), 1)[:, None]
    selection[170:200, 30:60] = 0
    params = dict(size_x=11, size_y=5, edge_x=edge, edge_y=edge)
    image = xcf.Image([xcf.Layer(pixels, offset)], (300, 300), linear=True, selection=selection)
    result = runs.on_image(gimp, runs.procedure, "blur", image, **params).layers[0]

    share = np.zeros((320, 340, 1))
    share[-offset[1]:300 - offset[1], -offset[0]:300 - offset[0]] = selection
    blurred = oracle.expected("blur", pixels, curve="linear", **params)
    np.testing.assert_allclose(result.pixels, pixels + share * (blurred - pixels), rtol=1e-4)
    assert np.array_equal(result.pixels[share[..., 0] == 0], pixels[share[..., 0] == 0])


def test_a_layer_that_hangs_off_the_canvas_is_blurred_whole(gimp):
    pixels = noise(4)
    image = xcf.Image([xcf.Layer(pixels, (-60, 30))], size=(50, 80))
    result = runs.on_image(gimp, runs.procedure, "blur", image).layers[0]
    oracle.check(result.pixels, "blur", pixels)
    assert result.offset == (-60, 30)


@pytest.mark.parametrize("effect", ["blur", "shadow"])
def test_a_selection_beside_the_layer_changes_nothing(gimp, effect):
    pixels, selection = noise(3, width=20, height=20), np.zeros((200, 200, 1), "uint8")
    selection[150:, 150:] = 255
    image = xcf.Image([xcf.Layer(pixels)], (200, 200), selection=selection)
    result = runs.on_image(gimp, runs.procedure, effect, image)
    assert np.array_equal(result.layers[0].pixels, pixels)


def test_locked_alpha_is_kept(gimp):
    pixels = noise(4)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    layer = gimp.layers(image)[0]
    gimp.eval(f"(gimp-layer-set-lock-alpha {layer} TRUE)")
    runs.procedure(gimp, "blur", image, layer)

    result = gimp.read(image).layers[0].pixels
    assert np.array_equal(result[..., 3], pixels[..., 3])
    np.testing.assert_allclose(result[..., :3], oracle.expected("blur", pixels)[..., :3], atol=0.6)


@pytest.mark.parametrize("run", [runs.procedure,
                                 pytest.param(runs.python_filter, marks=pytest.mark.gimp3)])
@pytest.mark.parametrize("offset_x, offset_y", [(9, -4), (-70, 0), (0, 0)])
def test_a_shadow_grows_the_layer_around_its_content(gimp, run, offset_x, offset_y):
    pixels, mask = with_alpha(noise(3)), noise(1, seed=2)
    params = {**SETTINGS["shadow"], "offset_x": offset_x, "offset_y": offset_y}
    image = xcf.Image([xcf.Layer(pixels, (12, -5), mask)], size=(400, 400))
    number = gimp.open(image)
    gimp.eval(f"(gimp-layer-set-apply-mask {gimp.layers(number)[0]} FALSE)")
    run(gimp, "shadow", number, gimp.layers(number)[0], **params)
    result, = gimp.read(number).layers

    oracle.check(result.pixels, "shadow", pixels, **params)
    x, y = 12 - result.offset[0], -5 - result.offset[1]
    assert np.array_equal(result.pixels[y:y + 140, x:x + 150], pixels)
    assert np.array_equal(result.mask[y:y + 140, x:x + 150], mask)


def test_a_shadow_falls_inside_the_selection_alone(gimp):
    pixels, selection = noise(3, width=40, height=40), np.zeros((100, 100, 1), "uint8")
    selection[:, 62:] = white("uint8")
    image = xcf.Image([xcf.Layer(pixels, (20, 20))], (100, 100), selection=selection)
    result = runs.on_image(gimp, runs.procedure, "shadow", image, **SETTINGS["shadow"]).layers[0]

    alpha, split = result.pixels[..., 3].copy(), 62 - result.offset[0]
    expected = oracle.expected("shadow", pixels, **SETTINGS["shadow"])
    np.testing.assert_allclose(alpha[:, split:], expected[:, split:, 3], atol=0.6)
    assert np.count_nonzero(alpha[:, :split]) == 40 * 40


@pytest.mark.parametrize("kind", ["itself", "channel"])
def test_what_can_be_a_map(gimp, kind):
    pixels, channel = noise(3), noise(1, seed=2)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], channels=[channel]))
    layer = gimp.layers(image)[0]
    map_id, map_pixels = (layer, pixels) if kind == "itself" else (*gimp.channels(image), channel)
    runs.procedure(gimp, "depth", image, layer, map=map_id, **SETTINGS["depth"])
    oracle.check(gimp.read(image).layers[0].pixels, "depth", pixels, map=map_pixels,
                 **SETTINGS["depth"])


def test_an_indexed_map_counts_by_its_colours(gimp):
    pixels, distances = noise(3), noise(1, seed=2).repeat(3, axis=2) // 128 * 255
    map_image = gimp.open(xcf.Image([xcf.Layer(distances)]))
    gimp.eval(f'(gimp-image-convert-indexed {map_image} 0 CONVERT-PALETTE-MONO 2 0 0 "")')
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    runs.procedure(gimp, "depth", image, gimp.layers(image)[0], map=gimp.layers(map_image)[0])
    oracle.check(gimp.read(image).layers[0].pixels, "depth", pixels, map=distances)


def test_the_selection_itself_can_be_blurred(gimp):
    selection = np.zeros((140, 150, 1), "uint8")
    selection[40:90, 30:70] = 255
    image = gimp.open(xcf.Image([xcf.Layer(noise(3))], selection=selection))
    runs.procedure(gimp, "blur", image, gimp.number(f"(gimp-image-get-selection {image})"))
    oracle.check(gimp.read(image).selection, "blur", selection, curve="linear")


@pytest.mark.gimp3
@pytest.mark.parametrize("effect", ["blur", "shadow"])
def test_every_listed_drawable_is_changed_once(gimp, effect):
    layers = [xcf.Layer(noise(4)), xcf.Layer(noise(3, width=33, seed=2)), xcf.Layer(noise(3))]
    image = gimp.open(xcf.Image(layers))
    first, second, _ = gimp.layers(image)
    runs.procedure(gimp, effect, image, [first, second, first])

    results = gimp.read(image).layers
    for result, layer in zip(results[:2], layers):
        oracle.check(result.pixels, effect, layer.pixels)
    assert np.array_equal(results[2].pixels, layers[2].pixels)


def test_run_with_last_values(gimp):
    pixels, params = noise(3), dict(sigma_x=2.5, edge_y="wrap")
    result = runs.on_pixels(gimp, runs.with_last_values, "gaussian", pixels, **params)
    oracle.check(result, "gaussian", pixels, **params)
