"""Each effect and each kind of option reaches the core."""

import numpy as np
import pytest
from reference import assert_matches

from command import (
    BLUR,
    SIZE,
    as_pillow,
    blurred,
    boxblur,
    noise,
    read_tiff,
    srgb_to_linear,
    write_tiff,
)
from handmade import icc_profile

EDGES = ["clamp", "mirror", "wrap", "zero", "shrink", "color"]


def apply(effect, pixels, options, **how):
    write_tiff("in.tif", pixels, **how)
    boxblur(effect, "in.tif", "out.tif", *options.split())
    return read_tiff("out.tif")


@pytest.mark.parametrize(
    "effect, options, params",
    [
        ("blur", "", {}),
        (
            "blur",
            "--size 7.5x2 --passes 2 --edge wrap,clamp --no-linear-light",
            dict(size_x=7.5, size_y=2, passes=2, edge_x="wrap", linear_light=False),
        ),
        (
            "blur",
            "--size=4 --size-y 1 --edge-y=zero --no-linear-light --linear-light",
            dict(size_x=4, size_y=1, edge_y="zero"),
        ),
        ("gaussian", "", {}),
        ("gaussian", "--sigma 0x2.5 --passes 4", dict(sigma_x=0, sigma_y=2.5, passes=4)),
        ("sharpen", "--sigma 2 --amount 1.5", dict(sigma=2, amount=1.5)),
        (
            "bloom",
            "--sigma 3 --threshold 0.4 --softness 0.2 --strength 2",
            dict(sigma=3, threshold=0.4, softness=0.2, strength=2),
        ),
        ("shadow", "", {}),
        (
            "shadow",
            "--sigma 2 --offset -9x4 --color #ff8000 --opacity 0.9",
            dict(sigma=2, offset_x=-9, offset_y=4, color=(1, 128 / 255, 0), opacity=0.9),
        ),
        (
            "tilt-shift",
            "--size 9 --position 0.3 --angle -20 --width 0.1 --falloff 0.4",
            dict(size=9, position=0.3, angle=-20, width=0.1, falloff=0.4),
        ),
        ("motion", "", {}),
        (
            "motion",
            "--length 12.5 --angle -63 --passes 2 --edge mirror,wrap",
            dict(length=12.5, angle=-63, passes=2, edge_x="mirror", edge_y="wrap"),
        ),
        ("smooth", "", {}),
        (
            "smooth",
            "--size 6.5 --threshold 0.3 --detail 0.5 --passes 2 --linear-light",
            dict(size=6.5, threshold=0.3, detail=0.5, passes=2, linear_light=True),
        ),
        ("lens", "", {}),
        (
            "lens",
            "--size 9 --aperture HexaGon --rotation 10 --highlights 0.5 --threshold 0.4",
            dict(size=9, aperture="hexagon", rotation=10, highlights=0.5, threshold=0.4),
        ),
        (
            "lens",
            "--size 7 --focus ellipse --center 0.3x0.6 --radius 0.4x0.2 --angle 30",
            dict(
                size=7, focus="ellipse", center_x=0.3, center_y=0.6, radius_x=0.4, radius_y=0.2,
                angle=30,
            ),
        ),
        ("radial", "", {}),
        (
            "radial",
            "--spin -40 --zoom 0.3 --center 0.2x0.7 --protect 0.2",
            dict(spin=-40, zoom=0.3, center_x=0.2, center_y=0.7, protect=0.2),
        ),
    ],
)
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
def test_effect(dtype, effect, options, params):
    pixels = noise(4, dtype)
    if dtype == np.float32 and "color" in params:
        # Colours are given in sRGB, and these floats are light.
        params = {**params, "color": srgb_to_linear(np.array(params["color"]))}
    assert_matches(
        apply(effect, pixels, options),
        effect,
        pixels,
        alpha=True,
        curve="linear" if dtype == np.float32 else "srgb",
        **params,
    )


def test_short_form():
    write_tiff("in.tif", noise())
    boxblur("in.tif", "out.tif", 7, 3)
    assert_matches(read_tiff("out.tif"), "blur", noise(), size_x=7, size_y=7, passes=3)


@pytest.mark.parametrize("edge", EDGES)
@pytest.mark.parametrize("name", ["in.png", "in.ppm"])
def test_edges_of_a_file_that_is_decoded_in_order(name, edge):
    pixels = noise(width=12, height=1500)
    as_pillow(pixels).save(name)
    assert_matches(blurred(name, "--edge", edge), "blur", pixels, edge_x=edge, edge_y=edge, **BLUR)


@pytest.mark.parametrize("angle", [20, -70])
@pytest.mark.parametrize("edge", ["clamp", "wrap"])
def test_motion_of_a_file_that_is_decoded_in_order(edge, angle):
    pixels = noise(width=12, height=1500)
    as_pillow(pixels).save("in.png")
    boxblur("motion", "in.png", "out.tif", "--angle", angle, "--edge", edge)
    assert_matches(read_tiff("out.tif"), "motion", pixels, angle=angle, edge_x=edge, edge_y=edge)


@pytest.mark.parametrize(
    "text, stored",
    [
        ("#f80", (255, 136, 0, 255)),
        ("FF800033", (255, 128, 0, 51)),
        ("0.2,0.4,1", (51, 102, 255, 255)),
        ("1,0,0,0.2", (255, 0, 0, 51)),
        ("Blue", (0, 0, 255, 255)),
    ],
)
def test_colour_notations(text, stored):
    """Beside transparent pixels, the edge colour is all that is seen."""
    result = apply(
        "blur", np.zeros((1, 1, 4), np.uint8), f"--size 3x1 --edge color --edge-color {text}"
    )
    assert result[0, 0].tolist() == [*stored[:3], round(stored[3] * 2 / 3)]


@pytest.mark.parametrize(
    "shape, dtype, how, stored",
    [
        (2, np.uint8, {}, [127]),
        (4, np.float32, {}, [1, 0, 0]),
        (5, np.uint8, {"cmyk": True}, [0, 255, 255, 0]),
    ],
)
def test_colours_are_converted_to_the_image(shape, dtype, how, stored):
    result = apply("blur", np.zeros((1, 1, shape), dtype), "--edge color --edge-color red", **how)
    assert result[0, 0, :-1].tolist() == pytest.approx(stored, abs=1e-4)


def test_colours_go_through_the_profile():
    profile = icc_profile(1)
    result = apply(
        "blur",
        np.zeros((1, 1, 4), np.uint8),
        "--edge color --edge-color #808080",
        extratags=[(34675, 7, len(profile), profile)],
    )
    assert result[0, 0, :3].tolist() == [55, 55, 55]


@pytest.mark.parametrize("channels, dtype", [(1, np.uint16), (3, np.uint8), (3, np.float32)])
def test_shadow_adds_alpha_and_grows(channels, dtype):
    pixels = noise(channels, dtype)
    opaque = np.full_like(pixels[..., :1], 1 if dtype == np.float32 else np.iinfo(dtype).max)
    result = apply("shadow", pixels, "--sigma 2 --offset 20x-15")
    assert result.shape[0] > pixels.shape[0] + 15 and result.shape[1] > pixels.shape[1] + 20
    assert_matches(
        result,
        "shadow",
        np.dstack([pixels, opaque]),
        alpha=True,
        sigma=2,
        offset_x=20,
        offset_y=-15,
        curve="linear" if dtype == np.float32 else "srgb",
    )


@pytest.mark.parametrize(
    "depths",
    [noise(1), noise(1, np.uint16, width=9, height=50), noise(3)],
    ids=["grey", "another size", "colour"],
)
def test_depth_takes_a_map(depths):
    write_tiff("map.tif", depths)
    result = apply("depth", noise(), "--map map.tif --size 9 --focus 0.2")
    assert_matches(result, "depth", noise(), map=depths, size=9, focus=0.2)


@pytest.mark.parametrize("inverted", [False, True])
def test_lens_takes_a_map(inverted):
    write_tiff("map.tif", depths := noise(1, width=5, height=4))
    options = "--size 7 --focus map --map map.tif --distance 0.2" + " --invert-map" * inverted
    params = dict(size=7, focus="map", map=depths, distance=0.2, invert_map=inverted)
    assert_matches(apply("lens", noise(), options), "lens", noise(), **params)


@pytest.mark.parametrize("name", ["in.png", "in.ppm"])
def test_radial_of_a_file_that_is_decoded_in_order(name):
    pixels = noise(width=12, height=200)
    as_pillow(pixels).save(name)
    boxblur("radial", name, "out.tif", "--spin", 90, "--center-y", 0.9)
    assert_matches(read_tiff("out.tif"), "radial", pixels, spin=90, center_y=0.9)


def test_radial_of_inks_with_alpha():
    """Its two renders each read all of the file before either gives a row."""
    inks = noise(5)
    result = apply("radial", inks, "--spin 30", cmyk=True)
    for pair in [0, 4], [3, 4]:
        how = dict(alpha=True, curve="linear", spin=30)
        assert_matches(result[..., pair], "radial", inks[..., pair], **how)


@pytest.mark.parametrize(
    "effect, options, params",
    [
        ("blur", "--size 7x3 --passes 2", dict(size_x=7, size_y=3, passes=2)),
        ("gaussian", "", {}),
        ("motion", "--angle 30", dict(angle=30)),
        ("bloom", "--sigma 2 --threshold 0.2", dict(sigma=2, threshold=0.2)),
        ("lens", "--size 9", dict(size=9)),
    ],
)
@pytest.mark.parametrize("channels", [1, 4])
def test_growing_adds_alpha_and_room(channels, effect, options, params):
    pixels = noise(channels)
    result = apply(effect, pixels, f"{options} --grow")
    assert result.shape[0] > pixels.shape[0] and result.shape[1] > pixels.shape[1]
    source = pixels if channels == 4 else np.dstack([pixels, np.full_like(pixels, 255)])
    assert_matches(result, effect, source, alpha=True, grow=True, **params)
    assert apply(effect, pixels, f"{options} --grow --no-grow").shape == pixels.shape


def test_dither_is_passed_on():
    ramp = np.arange(64, dtype=np.uint8).repeat(4)[None, :, None].repeat(32, 0)
    assert np.ptp(apply("blur", ramp, "--no-dither"), axis=0).max() == 0
    assert np.ptp(apply("blur", ramp, "--dither"), axis=0).max() == 1


def test_threads_do_not_change_the_bytes():
    write_tiff("in.tif", noise(width=2000, height=1700))
    results = []
    for threads in (1, 3):
        boxblur("in.tif", "out.tif", SIZE, 3, "--threads", threads)
        results.append(read_tiff("out.tif"))
    assert np.array_equal(*results)
    # This image is larger than the queue between the core and the encoder.
    corner = noise(width=2000, height=1700)[-40:, -40:]
    whole = results[0][-40:, -40:].copy()
    write_tiff("corner.tif", corner)
    boxblur("corner.tif", "out.tif", SIZE, 3)
    assert np.array_equal(whole[10:, 10:], read_tiff("out.tif")[10:, 10:])
