"""What the operations recompute after a change, and what they do not compute twice."""

import numpy as np
import pytest

import oracle
from graph import Gegl, Graph, buffer_of, corners, cut, paint
from samples import EDGES, SETTINGS, noise


def record(node, signal):
    areas = []
    node.connect_after(signal, lambda _, area: areas.append(corners(area)))
    return areas


@pytest.mark.parametrize("x, y", [(0, 0), (70, 1), (147, 137), (70, 70)])
@pytest.mark.parametrize("effect, params", [
    *[("blur", dict(passes=2, edge_x=edge, edge_y=edge)) for edge in EDGES],
    *[("motion", dict(length=21, angle=angle, edge_x=edge, edge_y=edge))
      for angle in (30, -70) for edge in ("clamp", "mirror", "wrap")],
    *[(effect, SETTINGS[effect]) for effect in ("sharpen", "bloom", "shadow", "tilt-shift",
                                                "smooth", "lens", "radial")],
    ("radial", dict(spin=300)), ("radial", dict(spin=0, zoom=2, center_x=-0.25)),
    ("blur", dict(grow=True)), ("motion", dict(angle=30, grow=True))])
def test_painting_invalidates_every_pixel_that_it_changes(effect, params, x, y):
    pixels = noise(4, "float32")
    buffer = buffer_of(pixels)
    graph = Graph(effect, buffer, **params)
    before, box = graph.render(4, "float32"), graph.node.get_bounding_box()
    invalid = record(graph.node, "invalidated")

    pixels[y:y + 3, x:x + 3] = (3, 0, 2, 1)
    paint(buffer, pixels[y:y + 3, x:x + 3], x, y)
    fresh = Graph(effect, buffer_of(pixels), **params).render(4, "float32")
    changed = (fresh != before).any(axis=2)
    assert changed.any()
    for left, top, width, height in invalid:
        changed[max(top - box.y, 0):top - box.y + height,
                max(left - box.x, 0):left - box.x + width] = False
    assert not changed.any()
    assert np.array_equal(graph.render(4, "float32"), fresh)


@pytest.mark.parametrize("edge", ["clamp", "wrap"])
def test_painting_in_the_middle_invalidates_the_reach_alone(edge):
    buffer = buffer_of(noise(3))
    graph = Graph("blur", buffer, size_x=9, size_y=3, passes=2, edge_x=edge, edge_y=edge)
    graph.render(3, "uint8")
    invalid = record(graph.node, "invalidated")
    paint(buffer, noise(3, width=1, height=1), 70, 60)
    assert invalid == [(62, 58, 17, 5)]


def test_changing_a_property_or_the_map_is_seen():
    pixels, distances = noise(3), noise(1, seed=2)
    map_buffer = buffer_of(distances)
    graph = Graph("depth", buffer_of(pixels))
    graph.connect("aux", map_buffer)
    graph.render(3, "uint8")
    graph.set(size=5)
    oracle.check(graph.render(3, "uint8"), "depth", pixels, map=distances, size=5)

    distances[100:] = 255
    paint(map_buffer, distances[100:], 0, 100)
    oracle.check(graph.render(3, "uint8"), "depth", pixels, map=distances, size=5)


@pytest.mark.parametrize("order", [1, -1], ids=["forwards", "backwards"])
@pytest.mark.parametrize("width, height", [(128, 128), (3000, 100)])
@pytest.mark.parametrize("size", [101, 201, 1001])
def test_a_large_kernel_does_not_pay_its_margin_for_every_chunk(size, width, height, order):
    graph = Graph("blur", buffer_of(noise(1, width=3000, height=2500)), size_x=size, size_y=size)
    computed = record(graph.node, "computed")
    graph.render(1, "uint8", chunks=cut(graph.node.get_bounding_box(), width, height)[::order])
    pixels_read = sum(min(w + size, 3000) * min(h + size, 2500) for _, _, w, h in computed)
    assert 3000 * 2500 <= pixels_read < 2 * 3000 * 2500


def spun(buffer):
    """Returns a graph whose `upstream` node reports what is read, and the chunks to ask for."""
    def inverted(graph):
        graph.upstream = graph.add("gegl:invert-gamma")
        graph.upstream.props.cache_policy = Gegl.CachePolicy.ALWAYS
        graph.add("gegl:buffer-source", buffer=buffer).link(graph.upstream)
        return graph.upstream

    graph = Graph("radial", inverted, spin=10)
    return graph, cut(graph.node.get_bounding_box(), 128, 128)


def test_a_spin_is_computed_once_for_all_chunks():
    graph, chunks = spun(buffer_of(noise(3, width=600, height=500), -70, 30))
    computed, fetched = record(graph.node, "computed"), record(graph.upstream, "computed")
    graph.render(3, "uint8", chunks=chunks)
    assert computed == fetched == [(-70, 30, 600, 500)]


def test_painting_under_a_spin_recomputes_its_arc_alone():
    pixels = noise(3, width=600, height=500)
    buffer = buffer_of(pixels, -70, 30)
    graph, chunks = spun(buffer)
    graph.render(3, "uint8", chunks=chunks)
    computed, invalid = record(graph.node, "computed"), record(graph.node, "invalidated")

    pixels[254:257, 510:513] = 255
    paint(buffer, pixels[254:257, 510:513], 510 - 70, 254 + 30)
    result = graph.render(3, "uint8", chunks=chunks)
    assert np.array_equal(result, spun(buffer_of(pixels))[0].render(3, "uint8"))
    (_, _, width, height), = invalid
    assert width < 40 and 37 <= height < 80  # 10 degrees at a radius of 211 are 37 pixels
    (_, _, width, height), = computed
    assert width * height <= 256 * 256
