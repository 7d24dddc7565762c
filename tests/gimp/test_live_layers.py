"""Layers that GIMP draws from a text, or since 3.2 from a path or a linked file."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import VERSION, Gimp, quote
from samples import SETTINGS, noise

KINDS = ["text", pytest.param("vector", marks=pytest.mark.gimp3_2),
         pytest.param("link", marks=pytest.mark.gimp3_2),
         pytest.param("opaque link", marks=pytest.mark.gimp3_2)]
every_kind = pytest.mark.parametrize("kind", KINDS)

NEW_LAYER = {
    "text": "Gimp.TextLayer.new(image, 'Box', Gimp.context_get_font(), 30, Gimp.Unit.pixel())",
    "vector": "Gimp.VectorLayer.new(image, path)",
    "link": "Gimp.LinkLayer.new(image, Gio.File.new_for_path({file}))",
}
INSERT = """
image = Gimp.Image.get_by_id({image})
path = Gimp.Path.new(image, "path")
path.bezier_stroke_new_ellipse(70, 60, 30, 20, 0)
image.insert_path(path, None, 0)
layer = {new}
image.insert_layer(layer, None, 0)
"""


@pytest.fixture(scope="module")
def shared_gimp(tmp_path_factory):
    with Gimp(tmp_path_factory.mktemp("fonts"), fonts=True) as session:
        yield session


def new_image(gimp, kind):
    """Returns an image with one layer of that kind, the layer, and its xcf.Layer."""
    image = gimp.open(xcf.Image([xcf.Layer(noise(4))]))
    blank, = gimp.layers(image)
    if VERSION == 2:
        gimp.eval(f'(gimp-text-fontname {image} -1 0 0 "Box" 0 TRUE 30 PIXELS "Sans")')
    else:
        linked = xcf.Layer(noise(3 if kind == "opaque link" else 4, width=50, height=40))
        file = gimp.save(gimp.open(xcf.Image([linked])), gimp.new_path(".png"))
        new = NEW_LAYER[kind.removeprefix("opaque ")].format(file=quote(file))
        gimp.python(INSERT.format(image=image, new=new))
    gimp.eval(f"(gimp-image-remove-layer {image} {blank})")
    layer, = gimp.layers(image)
    before, = gimp.read(image).layers
    assert is_live(gimp, layer) and before.pixels[..., -1].any()
    return image, layer, before


def is_live(gimp, layer):
    if VERSION == 2:
        return gimp.number(f"(gimp-item-is-text-layer {layer})")
    return gimp.python(f"""
layer = Gimp.Layer.get_by_id({layer})
result = not layer.is_rasterized() if hasattr(layer, "is_rasterized") else layer.is_text_layer()
""")


@every_kind
@pytest.mark.parametrize("grow", [False, True])
def test_a_script_changes_the_pixels(gimp, kind, grow):
    effect = "lens" if VERSION == 2 else "blur"  # one whose procedure has the argument
    image, layer, before = new_image(gimp, kind)
    runs.procedure(gimp, effect, image, layer, grow=grow)
    oracle.check(gimp.read(image).layers[0].pixels, effect, before.pixels, grow=grow)
    assert not is_live(gimp, layer)


@pytest.mark.gimp3_2
@every_kind
@pytest.mark.parametrize("grow", [False, True])
def test_gimp_can_revert_what_a_script_did(gimp, kind, grow):
    image, layer, before = new_image(gimp, kind)
    runs.procedure(gimp, "blur", image, layer, grow=grow)
    assert gimp.python(f"result = Gimp.Layer.get_by_id({layer}).restore()")
    assert is_live(gimp, layer)
    channels = before.pixels.shape[2]
    assert np.array_equal(gimp.read(image).layers[0].pixels[..., :channels], before.pixels)


@pytest.mark.gimp3
@every_kind
def test_repeating_leaves_a_filter_although_the_last_values_do_not(gimp, kind):
    image, layer, before = new_image(gimp, kind)
    runs.with_last_values(gimp, "blur", image, layer, keep_editable=False)
    assert gimp.filters(layer) == ["boxblur:blur"] and is_live(gimp, layer)
    assert np.array_equal(gimp.read(image).layers[0].pixels, before.pixels)


@pytest.mark.parametrize("kind", KINDS[1:])
def test_a_script_s_shadow_goes_onto_a_layer_of_its_own(gimp, kind):
    image, layer, before = new_image(gimp, kind)
    runs.procedure(gimp, "shadow", image, layer, **SETTINGS["shadow"])
    result, shadow = gimp.read(image).layers
    assert is_live(gimp, layer) and np.array_equal(result.pixels, before.pixels)
    oracle.check_own_shadow(shadow, before, **SETTINGS["shadow"])


@pytest.mark.parametrize("kind", KINDS[2:])
def test_an_editable_shadow_leaves_the_link_working(gimp, kind):
    """GIMP saves a link that it has cut as a rasterised layer."""
    image, layer, _ = new_image(gimp, kind)
    runs.with_last_values(gimp, "shadow", image, layer, keep_editable=True)
    reopened = gimp.layers(gimp.load(gimp.save(image)))
    assert is_live(gimp, reopened[0])
    assert len(reopened) == 2 or gimp.filters(reopened[0]) == ["boxblur:shadow"]
