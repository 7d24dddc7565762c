"""The operations give the reference's pixels, for any format and however they are asked."""

import re
import resource
import subprocess
from pathlib import Path

import numpy as np
import pytest

import oracle
from graph import Gegl, Graph, buffer_of, corners, cut, paint, pixels_of, rect
from interface import CAN_GROW
from samples import EDGES, EFFECTS, SAMPLE_TYPES, SETTINGS, noise


def settings(effect):
    extra = {"map": noise(3, "uint16", 40, 200, seed=2)} if effect == "depth" else {}
    return {**SETTINGS[effect], **extra}


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
@pytest.mark.parametrize("effect", EFFECTS)
def test_every_effect(effect, dtype, channels):
    pixels = noise(channels, dtype)
    graph = Graph(effect, buffer_of(pixels, -31, 1000), **settings(effect))
    result = graph.render(4 if effect == "shadow" else channels, dtype)
    oracle.check(result, effect, pixels, **settings(effect))


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("effect", CAN_GROW)
def test_growing_can_be_switched_on_and_off(effect, channels):
    pixels, params = noise(channels), SETTINGS[effect]
    graph = Graph(effect, buffer_of(pixels, -31, 1000), **params)
    plain = graph.render(channels, "uint8")
    graph.set(grow=True)
    box = graph.node.get_bounding_box()
    assert (2 * box.x + box.width, 2 * box.y + box.height) == (2 * -31 + 150, 2 * 1000 + 140)
    oracle.check(graph.render(4, "uint8", chunks=cut(box, 47, 3)), effect, pixels, grow=True,
                 **params)
    graph.set(grow=False)
    assert np.array_equal(graph.render(channels, "uint8"), plain)


@pytest.mark.parametrize("effect", EFFECTS)
def test_the_defaults_are_the_table_s(effect):
    pixels = noise(2, width=40, height=30)
    params = {"map": noise(1)} if effect == "depth" else {}
    result = Graph(effect, buffer_of(pixels), **params).render(2, "uint8")
    oracle.check(result, effect, pixels, **params)


@pytest.mark.parametrize("dtype", SAMPLE_TYPES)
@pytest.mark.parametrize("edge", EDGES)
def test_edges_are_the_input_s_whatever_the_chunk(edge, dtype):
    pixels = noise(4, dtype)
    params = dict(size_x=5, size_y=3.5, passes=2, edge_x=edge, edge_y=edge, edge_color=(0, 1, 0, 1))
    graph = Graph("blur", buffer_of(pixels, 5, -7), **params)
    result = graph.render(4, dtype, chunks=cut(graph.node.get_bounding_box(), 47, 33))
    oracle.check(result, "blur", pixels, **params)


@pytest.mark.parametrize("cached", [False, True])
@pytest.mark.parametrize("effect", EFFECTS)
def test_chunks_give_the_same_bytes_behind_an_operation_that_computes_only_what_is_asked(
        effect, cached):
    def inverted(graph):
        source = graph.add("gegl:buffer-source", buffer=buffer_of(noise(4, width=400, height=300)))
        invert = graph.add("gegl:invert-gamma")
        source.link(invert)
        return invert

    whole = Graph(effect, inverted, **settings(effect)).render(4, "float32")
    graph = Graph(effect, inverted, **settings(effect))
    graph.node.props.dont_cache = not cached
    chunks = cut(graph.node.get_bounding_box(), 61, 45)
    np.random.default_rng(1).shuffle(chunks)
    assert np.array_equal(graph.render(4, "float32", chunks=chunks), whole)


@pytest.mark.parametrize("name, dtype, channels, curve", [
    ("RGB u16", "uint16", 3, "linear"), ("Y u8", "uint8", 1, "linear"),
    ("YA float", "float32", 2, "linear"), ("R~G~B~A u8", "uint8", 4, "srgb"),
])
def test_the_curve_follows_the_format(name, dtype, channels, curve):
    pixels = noise(channels, dtype)
    result = Graph("blur", buffer_of(pixels, name=name)).render(channels, dtype, name=name)
    oracle.check(result, "blur", pixels, curve=curve)


@pytest.mark.parametrize("name", ["RaGaBaA float", "R'aG'aB'aA u8", "RGBA half", "cairo-ARGB32",
                                  "CIE Lab alpha float", "HSVA float", "CMYKA float"])
def test_formats_that_the_core_does_not_take_are_converted(name):
    area = rect(0, 0, 150, 140)
    buffer = Gegl.Buffer.new(name, *corners(area))
    buffer.set(area, "RGBA float", noise(4, "float32").tobytes())
    stored = pixels_of(buffer, area, 4, "float32", "RGBA float")
    result = Graph("blur", buffer).render(4, "float32", name="RGBA float")
    expected = oracle.expected("blur", stored, curve="linear")
    np.testing.assert_allclose(result, expected, atol=1e-3)  # babl converts there and back


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("source", [None, Gegl.Buffer.new("RGBA float", 0, 0, 0, 0)],
                         ids=["unconnected", "empty"])
def test_an_empty_input_gives_nothing(effect, source):
    graph = Graph(effect, source)
    assert graph.node.get_bounding_box().is_empty()
    assert not graph.render(4, "uint8", rect(-5, -5, 20, 20)).any()


@pytest.mark.parametrize("edge", EDGES)
def test_an_endless_input_has_no_edges(edge):
    tile = noise(4, "float32", 30, 20)

    def tiled(graph):
        repeat = graph.add("gegl:tile")
        graph.add("gegl:buffer-source", buffer=buffer_of(tile, name="RGBA float")).link(repeat)
        return repeat

    graph = Graph("blur", tiled, edge_x=edge, edge_y=edge)
    assert graph.node.get_bounding_box().is_infinite_plane()
    result = graph.render(4, "float32", rect(-3000, 0, 30, 20), name="RGBA float")
    oracle.check(result, "blur", tile, curve="linear", edge_x="wrap", edge_y="wrap")


def dark_blue(graph):
    return graph.add("gegl:color", value=Gegl.Color.new("#000040"))


@pytest.mark.parametrize("effect, params", [
    *[(effect, {}) for effect in EFFECTS], ("blur", dict(size_x=5000, size_y=5000, passes=10))])
def test_an_endless_flat_input_stays_flat(effect, params):
    graph = Graph(effect, dark_blue, **params)
    if effect == "depth":
        graph.connect("aux", dark_blue)
    assert (graph.render(4, "uint8", rect(-10, -10, 40, 40)) == (0, 0, 64, 255)).all()


def test_an_endless_map():
    pixels = noise(3)
    graph = Graph("depth", buffer_of(pixels), **SETTINGS["depth"])
    graph.connect("aux", lambda graph: graph.add("gegl:color", value=Gegl.Color.new("white")))
    oracle.check(graph.render(3, "uint8"), "depth", pixels, map=np.ones((1, 1, 1), "float32"),
                 **SETTINGS["depth"])


def test_a_missing_map_is_reported_once_and_changes_nothing(capfd):
    pixels = noise(3)
    graph = Graph("depth", buffer_of(pixels))
    result = graph.render(3, "uint8", chunks=cut(graph.node.get_bounding_box(), 64, 64))
    assert np.array_equal(result, pixels)
    assert capfd.readouterr().err.count("the map is missing") == 1


def test_the_lens_reports_that_it_has_no_map(capfd):
    pixels = noise(3)
    assert np.array_equal(Graph("lens", buffer_of(pixels), focus="map").render(3, "uint8"), pixels)
    assert "the map is missing" in capfd.readouterr().err


def test_a_picture_too_wide_to_spin_is_reported_with_the_limit(capfd):
    pixels = noise(1, width=65537, height=1)
    assert np.array_equal(Graph("radial", buffer_of(pixels)).render(1, "uint8"), pixels)
    assert "65536" in capfd.readouterr().err


def test_a_lack_of_memory_is_reported_and_changes_nothing(capfd):
    pixels, buffer = noise(4), Gegl.Buffer.new("R'G'B'A u8", 0, 0, 20000, 20000)
    paint(buffer, pixels)
    graph = Graph("blur", buffer, size_x=5000, size_y=5000, passes=10)
    in_use = int(re.search(r"VmData:\s*(\d+)", Path("/proc/self/status").read_text())[1]) << 10
    limits = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (in_use + (300 << 20), limits[1]))
    try:
        result = graph.render(4, "uint8", rect(0, 0, 150, 140))
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, limits)
    assert np.array_equal(result, pixels)
    assert "out of memory" in capfd.readouterr().err


def widened(odd_size, factor):
    """The size whose standard deviation is `factor` times as large. Between two odd sizes, the
    kernel's sum of weight times distance squared is linear in the size."""
    variance = factor ** 2 * (odd_size ** 2 - 1) / 12
    whole = int((np.sqrt(12 * variance + 1) - 1) / 2)
    inner = 2 * whole + 1
    return inner + inner * (variance - (inner ** 2 - 1) / 12) / ((whole + 1) ** 2 - variance)


@pytest.mark.parametrize("level", [1, 2])
def test_a_mipmap_level_is_blurred_at_its_own_scale(level):
    factor = 2 ** level
    small = noise(4, "float32", 150, 140)
    large = small.repeat(factor, 0).repeat(factor, 1)
    params = dict(size_x=widened(7, factor), size_y=widened(3, factor), edge_x="wrap")
    graph = Graph("blur", buffer_of(large, name="RGBA float"), **params)
    result = graph.render_mipmap(level, 150, 140)
    oracle.check(result, "blur", small, curve="linear", size_x=7, size_y=3, edge_x="wrap")
    oracle.check(graph.render(4, "float32", name="RGBA float"), "blur", large, curve="linear",
                 **params)


def test_a_mipmap_level_scales_lengths_alone():
    small = noise(4, "float32", 60, 50)
    large = buffer_of(small.repeat(2, 0).repeat(2, 1), name="RGBA float")
    result = Graph("radial", large, **SETTINGS["radial"]).render_mipmap(1, 60, 50)
    oracle.check(result, "radial", small, curve="linear", **SETTINGS["radial"])


def test_the_gegl_command(tmp_path):
    pixels, source, target = noise(3), tmp_path / "in.ppm", tmp_path / "out.ppm"
    source.write_bytes(b"P6\n150 140\n255\n" + pixels.tobytes())
    run = subprocess.run(
        ["gegl", source, "--", "boxblur:blur", "size-x=31", "size-y=5", "passes=3", "edge-x=wrap",
         "gegl:ppm-save", f"path={target}", "bitdepth=8"],
        capture_output=True, text=True, check=True)
    assert "leaked" not in run.stdout + run.stderr
    result = np.frombuffer(target.read_bytes()[-pixels.size:], "uint8").reshape(pixels.shape)
    oracle.check(result, "blur", pixels, size_x=31, size_y=5, passes=3, edge_x="wrap")
