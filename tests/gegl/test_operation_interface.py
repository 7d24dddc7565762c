"""The operations keep their names and properties, and give GIMP what its menus and dialogs need."""

import pytest

from graph import Gegl, Graph
from interface import CHOICES, PROPERTIES

every_effect = pytest.mark.parametrize("effect", PROPERTIES)


def key(effect, name):
    return Gegl.Operation.get_key(f"boxblur:{effect}", name)


def hint(effect, name, hint_name):
    return Gegl.Operation.get_property_key(f"boxblur:{effect}", name, hint_name)


def describe(spec, operation):
    value, kind = operation.get_property(spec.name), spec.value_type.name
    if kind in ("gdouble", "gint"):
        return spec.name, "real" if kind == "gdouble" else "int", value, spec.minimum, spec.maximum
    if kind == "gboolean":
        return spec.name, "switch", value
    if kind == "GeglColor":
        return spec.name, "color", tuple(round(part, 6) for part in value.get_rgba())
    choice = {"BoxblurEdge": "edge", "BoxblurAperture": "aperture", "BoxblurFocus": "focus"}[kind]
    return spec.name, choice, CHOICES[choice][int(value)]


def test_the_list_of_operations():
    ours = {name for name in Gegl.list_operations() if name.startswith("boxblur:")}
    assert ours == {f"boxblur:{effect}" for effect in PROPERTIES}


@every_effect
def test_properties(effect):
    graph = Graph(effect, None)
    specs = Gegl.Operation.list_properties(f"boxblur:{effect}")
    assert [describe(spec, graph.node.get_gegl_operation()) for spec in specs] == PROPERTIES[effect]
    assert all(spec.blurb and "_" not in spec.nick for spec in specs)
    assert graph.node.has_pad("aux") == (effect == "depth")
    assert key(effect, "op-version") == "1:0"


@every_effect
def test_menus(effect):
    assert key(effect, "gimp:menu-path") == "<Image>/Filters/Boxblur on Canvas"
    assert key(effect, "title") == key(effect, "gimp:menu-label").replace("...", " (On Canvas)")


def test_no_other_operation_has_one_of_our_titles():
    titles = [Gegl.Operation.get_key(name, "title") for name in Gegl.list_operations()]
    assert all(titles.count(key(effect, "title")) == 1 for effect in PROPERTIES)


def test_hints():
    axes = [hint("blur", name, "axis") for name in ("size-x", "size-y", "edge-x")]
    assert axes == ["x", "y", None]
    assert hint("sharpen", "sigma", "unit") == "pixel-distance"
    assert hint("tilt-shift", "angle", "unit") == "degree"
    assert hint("blur", "edge-x", "visible") == "!grow"
    assert hint("blur", "edge-color", "visible") == (
        "$edge-x.visible & edge-x {color} | $edge-y.visible & edge-y {color}")
    assert hint("lens", "radius-y", "visible") == "focus {ellipse, band}"
    assert hint("lens", "radius-y", "axis") is None  # GIMP would hide it with radius-x
    assert hint("radial", "center-x", "unit") == "relative-coordinate"
    assert key("shadow", "needs-alpha") == "true"
