"""Every way of running an effect in GIMP gives the reference's pixels."""

import numpy as np
import pytest

import oracle
import runs
from runs import on_pixels
from samples import (EDGES, EFFECTS, SAMPLE_TYPES, SETTINGS, icc_profile, noise, power_curve,
                     tabulated_curve, white, with_alpha)


def ways(*others):
    in_gimp_3 = [pytest.param(run, marks=pytest.mark.gimp3) for run in others]
    return pytest.mark.parametrize("run", [runs.procedure, *in_gimp_3])


every_way = ways(runs.python_procedure, runs.script_filter, runs.python_filter)
procedure_and_filter = ways(runs.script_filter)


@every_way
@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
@pytest.mark.parametrize("edge", EDGES)
def test_every_edge_and_sample_type(gimp, run, dtype, edge):
    pixels = noise(4, dtype)
    params = dict(size_x=9, size_y=4.5, passes=3, edge_x=edge, edge_y=edge)
    oracle.check(on_pixels(gimp, run, "blur", pixels, **params), "blur", pixels, **params)


@ways(runs.python_procedure, runs.python_filter)
@pytest.mark.parametrize("dtype, channels", [("uint8", 3), ("uint16", 2), ("float32", 4)])
@pytest.mark.parametrize("effect", EFFECTS)
def test_every_effect(gimp, run, effect, dtype, channels):
    pixels, params = noise(channels, dtype), dict(SETTINGS[effect])
    if effect == "depth":
        params["map"] = noise(1, width=40, height=200, seed=2)
    if effect == "shadow" and channels == 2:
        params["color"] = (1, 1, 1, 1)
    if effect == "shadow" and run is runs.python_filter:
        pixels = with_alpha(pixels)  # GIMP adds none for a script's filter
    oracle.check(on_pixels(gimp, run, effect, pixels, **params), effect, pixels, **params)


@every_way
@pytest.mark.parametrize("effect", [effect for effect in EFFECTS if effect != "depth"])
def test_the_defaults(gimp, run, effect):
    """GIMP 3.0 is apt to lose a default colour on its way to a script."""
    pixels = noise(4, width=40, height=30)
    oracle.check(on_pixels(gimp, run, effect, pixels), effect, pixels)


@procedure_and_filter
@pytest.mark.parametrize("linear_light", [False, True])
@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_rgb_and_grey_with_and_without_alpha(gimp, run, channels, linear, linear_light):
    pixels = noise(channels, "uint8" if linear_light else "uint16")
    result = on_pixels(gimp, run, "blur", pixels, linear=linear, linear_light=linear_light)
    oracle.check(result, "blur", pixels, curve="linear" if linear else "srgb",
                 linear_light=linear_light)


@procedure_and_filter
@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.parametrize("dtype", ["uint32", "float16", "float64"])
def test_precisions_that_go_through_float(gimp, run, dtype, linear):
    pixels = noise(3, dtype)
    result = on_pixels(gimp, run, "blur", pixels, linear=linear)
    expected = oracle.expected("blur", (pixels / white(dtype)).astype("float32"),
                               curve="linear" if linear else "srgb")
    last_place = np.finfo(dtype).eps if dtype == "float16" else 0
    assert result.dtype == dtype
    np.testing.assert_allclose(result / white(dtype), expected, rtol=1e-4 + last_place)


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("dtype", ["uint32", "float16", "float64"])
def test_a_shadow_adds_alpha_at_those_precisions(gimp, dtype, channels):
    pixels = noise(channels, dtype, 40, 30)
    result = on_pixels(gimp, runs.procedure, "shadow", pixels)
    expected = oracle.expected("shadow", (pixels / white(dtype)).astype("float32"))
    last_place = np.finfo(dtype).eps if dtype == "float16" else 0
    np.testing.assert_allclose(result / white(dtype), expected, rtol=1e-4 + last_place, atol=1e-7)


@procedure_and_filter
@pytest.mark.parametrize("dtype", ["uint8", "uint32", "float64"])
def test_size_one_keeps_every_bit(gimp, run, dtype):
    pixels = noise(4, dtype)
    assert np.array_equal(on_pixels(gimp, run, "blur", pixels, size_x=1, size_y=1), pixels)


@procedure_and_filter
@pytest.mark.parametrize("dtype, channels", [("uint32", 3), ("float64", 4), ("float64", 1)])
@pytest.mark.parametrize("effect, params", [
    ("sharpen", dict(amount=0)), ("sharpen", dict(sigma=0)), ("sharpen", dict(threshold=1)),
    ("bloom", dict(strength=0)), ("bloom", dict(threshold=2))])
def test_what_changes_nothing_keeps_every_bit(gimp, run, effect, params, dtype, channels):
    pixels = noise(channels, dtype)
    assert np.array_equal(on_pixels(gimp, run, effect, pixels, **params), pixels)


@procedure_and_filter
@pytest.mark.parametrize("dtype", ["uint32", "float64"])
def test_a_sharp_band_keeps_every_bit(gimp, run, dtype):
    pixels = noise(3, dtype)
    result = on_pixels(gimp, run, "tilt-shift", pixels, width=0.5, falloff=0.1)
    assert np.array_equal(result[40:100], pixels[40:100]) and (result[:20] != pixels[:20]).all()


@procedure_and_filter
@pytest.mark.parametrize("edge", EDGES)
@pytest.mark.parametrize("width, height", [(1, 1), (7, 5)])
def test_sizes_many_times_the_image(gimp, run, width, height, edge):
    pixels = noise(3, width=width, height=height)
    params = dict(size_x=301, size_y=120.5, passes=2, edge_x=edge, edge_y=edge)
    oracle.check(on_pixels(gimp, run, "blur", pixels, **params), "blur", pixels, **params)


@procedure_and_filter
def test_many_tiles_and_bands(gimp, run):
    pixels = noise(3, width=1500, height=700)
    params = dict(size_x=3, size_y=5, edge_x="wrap", edge_y="wrap")
    oracle.check(on_pixels(gimp, run, "blur", pixels, **params), "blur", pixels, **params)


@procedure_and_filter
def test_floats_are_not_clamped(gimp, run):
    pixels = noise(3, "float32") * 50 - 10
    result = on_pixels(gimp, run, "blur", pixels, linear=True)
    oracle.check(result, "blur", pixels, curve="linear")


@procedure_and_filter
def test_dither_keeps_local_means(gimp, run):
    pixels = np.tile(np.array([[[100], [101], [101]]], "uint8"), (96, 32, 1))
    result = on_pixels(gimp, run, "blur", pixels, size_x=3, size_y=1, edge_x="wrap",
                       linear_light=False, dither=True)
    assert set(np.unique(result)) == {100, 101}
    assert result.mean() == pytest.approx(pixels.mean(), abs=0.02)


@procedure_and_filter
@pytest.mark.parametrize("dtype, channels", [("uint8", 4), ("uint16", 3), ("float32", 3),
                                             ("uint16", 1)])
@pytest.mark.parametrize("gamma, curve", [(1.8, "gamma:1.8"), (1, "linear")])
def test_a_profile_is_decoded_through_its_own_curve(gimp, run, gamma, curve, dtype, channels):
    """The colours lie outside sRGB, so a detour through it would show too."""
    pixels = noise(channels, dtype)
    profile = icc_profile(power_curve(gamma), grey=channels == 1)
    oracle.check(on_pixels(gimp, run, "blur", pixels, profile=profile), "blur", pixels, curve=curve)


@procedure_and_filter
def test_a_tabulated_curve(gimp, run):
    pixels = noise(3)
    result = on_pixels(gimp, run, "blur", pixels, profile=icc_profile(tabulated_curve(1.5)))
    oracle.check(result, "blur", pixels, curve="gamma:1.5")


@procedure_and_filter
@pytest.mark.parametrize("curve", [power_curve, tabulated_curve])
@pytest.mark.parametrize("value", [-0.25, 0.5, 7])
def test_a_profile_does_not_clamp_floats(gimp, run, curve, value):
    pixels = np.full((8, 8, 3), value, "float32")
    result = on_pixels(gimp, run, "blur", pixels, profile=icc_profile(curve(1.5)))
    np.testing.assert_allclose(result, value, rtol=1e-4)


@pytest.mark.parametrize("profile, linear, curve, stored", [
    (None, False, "srgb", 0.4),
    (None, True, "linear", 0.132868),
    (icc_profile(power_curve(1.8)), False, "gamma:1.8", 0.132868 ** (1 / 1.8)),
], ids=["srgb", "linear", "gamma"])
def test_the_edge_color_is_the_background_as_stored(gimp, profile, linear, curve, stored):
    gimp.eval("(gimp-context-set-background '(102 102 102))")
    pixels, params = noise(3), dict(edge_x="color", edge_y="color")
    result = on_pixels(gimp, runs.procedure, "blur", pixels, linear, profile, **params)
    oracle.check(result, "blur", pixels, curve=curve, edge_color=(stored,) * 3 + (1,), **params)


def test_the_edge_color_keeps_its_hue(gimp):
    gimp.eval("(gimp-context-set-background '(255 51 0))")
    pixels, params = noise(4), dict(edge_x="color", edge_y="zero")
    result = on_pixels(gimp, runs.procedure, "blur", pixels, **params)
    oracle.check(result, "blur", pixels, edge_color=(1, 0.2, 0, 1), **params)


@procedure_and_filter
@pytest.mark.parametrize("sign", [1, -1])
def test_a_table_goes_on_along_its_tangent(gimp, run, sign):
    """The light of 3 is then 1 + 2 × 1.5, and half of that is the light of 1 + 1 / 1.5."""
    pixels = np.tile(np.array([[[0], [3 * sign]]], "float32"), (4, 4, 3))
    result = on_pixels(gimp, run, "blur", pixels, profile=icc_profile(tabulated_curve(1.5)),
                       size_x=2, size_y=1, edge_x="wrap")
    np.testing.assert_allclose(result, sign * (1 + 1 / 1.5), rtol=0.002)
