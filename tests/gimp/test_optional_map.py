"""The lens needs a map for one focus alone, and without one it can be an editable filter."""

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import GimpError
from samples import noise

PIXELS, DISTANCES = noise(3, width=60, height=50), noise(1, width=60, height=50, seed=2)
WITH_MAP = dict(size=9, focus="map", invert_map=True, distance=0.25, range=0.125)


@pytest.fixture
def image(gimp):
    layers = [xcf.Layer(PIXELS), xcf.Layer(DISTANCES.repeat(3, 2), mask=DISTANCES)]
    return gimp.open(xcf.Image(layers, channels=[DISTANCES]))


@pytest.mark.parametrize("kind", ["layer", "channel", "mask"])
def test_what_can_be_the_map(gimp, image, kind):
    layer, other = gimp.layers(image)
    maps = {"layer": other, "channel": gimp.channels(image)[0],
            "mask": gimp.number(f"(gimp-layer-get-mask {other})")}
    runs.procedure(gimp, "lens", image, layer, map=maps[kind], **WITH_MAP)
    oracle.check(gimp.read(image).layers[0].pixels, "lens", PIXELS, map=DISTANCES, **WITH_MAP)


def test_another_focus_ignores_the_map(gimp, image):
    layer, other = gimp.layers(image)
    runs.procedure(gimp, "lens", image, layer, map=other, size=9, grow=True)
    oracle.check(gimp.read(image).layers[0].pixels, "lens", PIXELS, size=9, grow=True)


@pytest.mark.parametrize("run", [runs.procedure, runs.with_last_values])
@pytest.mark.parametrize("size", [1, 9])
def test_a_missing_map_is_named(gimp, image, run, size):
    with pytest.raises(GimpError, match="map is missing: focus .*map.* needs a layer"):
        run(gimp, "lens", image, gimp.layers(image)[0], focus="map", size=size)
    assert np.array_equal(gimp.read(image).layers[0].pixels, PIXELS)


def test_growing_with_a_map_is_refused(gimp, image):
    layer, other = gimp.layers(image)
    with pytest.raises(GimpError, match="grow cannot be used with a map"):
        runs.procedure(gimp, "lens", image, layer, map=other, grow=True, **WITH_MAP)


@pytest.mark.gimp3
def test_a_group_takes_the_filter_unless_it_has_a_map(gimp, image):
    layer, other = gimp.layers(image)
    group = gimp.group(image, layer)
    with pytest.raises(GimpError, match="cannot keep a filter that has a map"):
        runs.procedure(gimp, "lens", image, group, map=other, **WITH_MAP)
    runs.procedure(gimp, "lens", image, group, map=other, focus="ellipse")
    assert gimp.filters(group) == ["boxblur:lens"]
