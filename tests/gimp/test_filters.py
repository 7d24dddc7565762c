"""GIMP 3's filters that stay on a layer, and the XCF files that hold them."""

from pathlib import Path

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import scheme_value
from runs import visible
from samples import EDGES, SAMPLE_TYPES, SETTINGS, icc_profile, noise, power_curve

pytestmark = pytest.mark.gimp3

# Saved by GIMP 3.0.4 with Boxblur 1.0.0, from save_with_filters (FIXTURE_PIXELS, FIXTURE_FILTERS).
# It stands for users' files: never make it again, add another beside it.
FIXTURE = Path(__file__).parent / "fixtures/filters-1.0.xcf"
FIXTURE_PIXELS = (np.arange(24 * 32 * 4).reshape(24, 32, 4) ** 2 % 251).astype("uint8")
FIXTURE_FILTERS = [
    *[(effect, SETTINGS[effect])
      for effect in ("blur", "gaussian", "sharpen", "bloom", "shadow", "tilt-shift")],
    *[("blur", dict(size_x=5, size_y=2.5, passes=3, edge_x=edge, edge_y=edge, linear_light=False,
                    edge_color=(0, 1, 0, 1))) for edge in EDGES],
]
# The same, from Boxblur 1.1.0.
SECOND_FIXTURE = FIXTURE.with_name("filters-1.1.xcf")
SECOND_FIXTURE_FILTERS = [*FIXTURE_FILTERS[:6], ("motion", SETTINGS["motion"])]


def save_with_filters(gimp, pixels, filters):
    """One layer for each filter."""
    image = gimp.open(xcf.Image([xcf.Layer(pixels)] * len(filters)))
    for layer, (effect, params) in zip(gimp.layers(image), filters):
        runs.python_filter(gimp, effect, image, layer, action="append_filter", **params)
    return gimp.save(image)


def merged(gimp, image):
    for layer in gimp.layers(image):
        gimp.eval(f"(gimp-drawable-merge-filters {layer})")
    return [layer.pixels for layer in gimp.read(image).layers]


def shown_alone(gimp, image, index, area):
    for number, layer in enumerate(gimp.layers(image)):
        gimp.eval(f"(gimp-item-set-visible {layer} {scheme_value(number == index)})")
    x, y, width, height = area
    gimp.eval(f"(gimp-image-resize {image} {width} {height} {-x} {-y})")
    return visible(gimp, image)


def shadow_area(gimp, pixels, params):
    layer = runs.on_image(gimp, runs.procedure, "shadow", xcf.Image([xcf.Layer(pixels)]),
                          **params).layers[0]
    return *layer.offset, *layer.pixels.shape[1::-1]


def check_file(gimp, path, pixels, filters):
    for layer in xcf.decode(path.read_bytes()).layers:
        assert np.array_equal(layer.pixels, pixels)
    results = merged(gimp, gimp.load(path))
    for index, (result, (effect, params)) in enumerate(zip(results, filters, strict=True)):
        if effect == "shadow":
            # GIMP 3.0.4 misplaces a filter that grows when it merges it, gegl:dropshadow too.
            result = shown_alone(gimp, gimp.load(path), index, shadow_area(gimp, pixels, params))
        oracle.check(result, effect, pixels, **params)


@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
def test_a_filter_survives_saving_and_reopening(gimp, dtype):
    pixels = noise(4, dtype)
    filters = [*FIXTURE_FILTERS,
               *[(effect, SETTINGS[effect]) for effect in ("motion", "smooth", "lens", "radial")]]
    check_file(gimp, save_with_filters(gimp, pixels, filters), pixels, filters)


def test_a_file_from_the_first_release(gimp):
    check_file(gimp, FIXTURE, FIXTURE_PIXELS, FIXTURE_FILTERS)


def test_a_file_from_the_second_release(gimp):
    check_file(gimp, SECOND_FIXTURE, FIXTURE_PIXELS, SECOND_FIXTURE_FILTERS)


def test_a_reopened_filter_can_be_edited(gimp):
    image = gimp.load(FIXTURE)
    gimp.python(f"""
filter = Gimp.Image.get_by_id({image}).get_layers()[0].get_filters()[0]
filter.get_config().set_property("size-x", 3)
filter.update()
""")
    edited = {**SETTINGS["blur"], "size_x": 3}
    oracle.check(merged(gimp, image)[0], "blur", FIXTURE_PIXELS, **edited)


@pytest.mark.parametrize("x, y", [(0, 0), (122, 122)], ids=["corner", "beside other tiles"])
@pytest.mark.parametrize("effect, params", [
    *[(effect, dict(params, edge_x=edge, edge_y=edge)) for edge in ("clamp", "wrap")
      for effect, params in [("blur", dict(size_x=15)), ("motion", dict(length=41, angle=30)),
                             ("motion", dict(length=41, angle=-70))]],
    ("smooth", dict(size=15)), ("lens", dict(size=15)), ("radial", dict(spin=40)),
    ("radial", dict(spin=-20, zoom=0.4, center_x=0.75))])
def test_the_picture_follows_painting_under_a_filter(gimp, effect, params, x, y):
    pixels = noise(3, "float32", 200, 170)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], linear=True))
    layer = gimp.layers(image)[0]
    runs.python_filter(gimp, effect, image, layer, action="append_filter", **params)

    visible(gimp, image)  # fills GIMP's caches
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE {x} {y} 5 5)"
              f"(gimp-drawable-edit-fill {layer} FILL-WHITE) (gimp-selection-none {image})")
    pixels[y:y + 5, x:x + 5] = 1
    oracle.check(visible(gimp, image)[..., :3], effect, pixels, curve="linear", **params)


@pytest.mark.parametrize("below", ["gegl:invert-gamma", "gegl:invert-linear"])
@pytest.mark.parametrize("linear_light", [False, True])
@pytest.mark.parametrize("linear, channels, gamma", [(False, 3, None), (True, 3, None),
                                                     (False, 1, None), (False, 3, 1.8)])
def test_linear_light_above_other_filters(gimp, linear, channels, gamma, linear_light, below):
    """Each filter hands on a format of its own. Inverting twice leaves the layer's pixels."""
    # GIMP's own conversions through a power curve are off by a 16-bit level.
    pixels = noise(channels, "uint8" if gamma else "uint16", 40, 30)
    profile = gamma and icc_profile(power_curve(gamma))
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], linear=linear, profile=profile))
    layer = gimp.layers(image)[0]
    gimp.eval(2 * f'(gimp-drawable-append-new-filter {layer} "{below}" "" LAYER-MODE-REPLACE 1.0)')
    runs.python_filter(gimp, "blur", image, layer, action="append_filter",
                       linear_light=linear_light)
    curve = f"gamma:{gamma}" if gamma else "linear" if linear else "srgb"
    oracle.check(visible(gimp, image)[..., :channels], "blur", pixels, curve=curve,
                 linear_light=linear_light)
