"""When a procedure leaves an editable filter in GIMP 3, and that it shows what it would paint."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import Gimp, GimpError
from runs import visible
from samples import EFFECTS, SETTINGS, noise

pytestmark = pytest.mark.gimp3


def keep_editable(gimp, effect, image, drawable, **params):
    runs.with_last_values(gimp, effect, image, drawable, keep_editable=True, **params)


def canvas_for(effect, pixels, params):
    """The result's size, and the layer's top in it. The shadow falls up and well to the right."""
    height, width = oracle.expected(effect, pixels, **params).shape[:2]
    reach = (height - pixels.shape[0]) // 2
    return (width, height), reach - params.get("offset_y", 0)


def without_color(params):
    return {name: value for name, value in params.items() if name != "color"}


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("effect", [effect for effect in EFFECTS if effect != "depth"])
def test_the_filter_shows_the_effect_and_survives_saving(gimp, effect, channels):
    pixels, params = noise(channels), without_color(SETTINGS[effect])
    size, y = canvas_for(effect, pixels, params)
    image = gimp.open(xcf.Image([xcf.Layer(pixels, (0, y))], size))
    keep_editable(gimp, effect, image, gimp.layers(image)[0], **params)

    assert np.array_equal(gimp.read(image).layers[0].pixels[..., :channels], pixels)
    for each in (image, gimp.load(gimp.save(image))):
        assert gimp.filters(gimp.layers(each)[0]) == [f"boxblur:{effect}"]
        oracle.check_canvas(visible(gimp, each), effect, pixels, **params)


def test_the_filter_takes_the_background_for_its_edge_color(gimp):
    gimp.eval("(gimp-context-set-background '(255 51 0))")
    pixels, params = noise(3), dict(edge_x="color", edge_y="zero")
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    keep_editable(gimp, "blur", image, gimp.layers(image)[0], **params)
    gimp.eval("(gimp-context-set-default-colors)")
    oracle.check_canvas(visible(gimp, image), "blur", pixels, edge_color=(1, 0.2, 0, 1), **params)


def test_the_filter_keeps_locked_alpha_as_the_procedure_does(gimp):
    pixels = noise(4)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    gimp.eval(f"(gimp-layer-set-lock-alpha {gimp.layers(image)[0]} TRUE)")
    keep_editable(gimp, "blur", image, gimp.layers(image)[0])
    assert np.array_equal(visible(gimp, image)[..., 3], pixels[..., 3])


def test_every_layer_gets_one_even_if_it_changes_nothing_yet(gimp):
    image = gimp.open(xcf.Image([xcf.Layer(noise(3))] * 2))
    layers = gimp.layers(image)
    keep_editable(gimp, "blur", image, [*layers, layers[0]], size_x=1, size_y=1)
    assert [gimp.filters(layer) for layer in layers] == [["boxblur:blur"]] * 2


def test_a_script_changes_pixels_whatever_the_dialog_did(gimp):
    with runs.last_values(gimp, "blur", keep_editable=True):
        result = runs.on_pixels(gimp, runs.procedure, "blur", noise(3))
    oracle.check(result, "blur", noise(3))


def test_a_mask_or_a_channel_gets_its_pixels_changed(gimp):
    mask = noise(1)
    image = gimp.open(xcf.Image([xcf.Layer(noise(3), mask=mask)], channels=[mask]))
    layer = gimp.layers(image)[0]
    keep_editable(gimp, "blur", image, gimp.number(f"(gimp-layer-get-mask {layer})"))
    keep_editable(gimp, "blur", image, gimp.channels(image))
    result = gimp.read(image)
    for pixels in (result.layers[0].mask, result.channels[0]):
        oracle.check(pixels, "blur", mask, curve="linear")


def test_a_selection_gets_its_pixels_changed(gimp):
    pixels, selection = noise(3), np.zeros((140, 150, 1), "uint8")
    selection[40:90, 30:70] = 255
    image = xcf.Image([xcf.Layer(pixels)], selection=selection)
    result = runs.on_image(gimp, keep_editable, "blur", image).layers[0].pixels
    np.testing.assert_allclose(result, np.where(selection, oracle.expected("blur", pixels), pixels),
                               atol=0.6)


def test_the_shadow_of_a_masked_layer_is_no_filter(gimp):
    image = gimp.open(xcf.Image([xcf.Layer(noise(3), mask=noise(1))]))
    keep_editable(gimp, "shadow", image, gimp.layers(image)[0])
    assert [gimp.filters(layer) for layer in gimp.layers(image)] == [[], []]


def test_without_the_operations(tmp_path):
    with Gimp(tmp_path, env={"XDG_DATA_HOME": str(tmp_path / "empty")}) as gimp:
        oracle.check(runs.on_pixels(gimp, keep_editable, "blur", noise(3)), "blur", noise(3))
        image = gimp.open(xcf.Image([xcf.Layer(noise(3))]))
        with pytest.raises(GimpError, match="operations are not installed"):
            runs.procedure(gimp, "blur", image, gimp.group(image, *gimp.layers(image)))


@pytest.mark.parametrize("effect", ["blur", "tilt-shift", "shadow"])
def test_a_group_gets_a_filter_unasked(gimp, effect):
    pixels, params = noise(4), SETTINGS[effect]
    size, y = canvas_for(effect, pixels, params)
    halves = [xcf.Layer(pixels[:, :70], (0, y)), xcf.Layer(pixels[:, 70:], (70, y))]
    image = gimp.open(xcf.Image(halves, size))
    group = gimp.group(image, *gimp.layers(image))
    runs.procedure(gimp, effect, image, group, **params)

    assert gimp.filters(group) == [f"boxblur:{effect}"]
    oracle.check_canvas(visible(gimp, image), effect, pixels, **params)


def test_a_floating_selection_gets_its_pixels_changed(gimp):
    pixels = noise(4)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    floating = gimp.number(f"(gimp-layer-copy {gimp.layers(image)[0]})")
    gimp.eval(f"(gimp-floating-sel-attach {floating} {gimp.layers(image)[0]})"
              f"(gimp-layer-set-lock-alpha {floating} FALSE)")
    keep_editable(gimp, "blur", image, floating)
    gimp.eval(f"(gimp-floating-sel-to-layer {floating})")
    oracle.check(gimp.read(image).layers[0].pixels, "blur", pixels)
