"""The public interface, which users' scripts and files hold. Nothing here may change.

An effect's parameters are (name, type, default, minimum, maximum), in order."""

EDGES = ["clamp", "mirror", "wrap", "zero", "shrink", "color"]
# The types that are choices, with their values in order.
CHOICES = {"edge": EDGES, "aperture": ["round", "pentagon", "hexagon", "heptagon", "octagon"],
           "focus": ["none", "ellipse", "band", "map"]}
CHOICE_NUMBERS = {name: number for names in CHOICES.values() for number, name in enumerate(names)}


def _real(name, default, minimum=0, maximum=1):
    return name, "real", default, minimum, maximum


def _sigma(name, default):
    return _real(name, default, 0, 1400)


def _passes(default, maximum):
    return "passes", "int", default, 1, maximum


_EDGES = [("edge-x", "edge", "clamp"), ("edge-y", "edge", "clamp")]
_LIGHT = [("linear-light", "switch", True), ("dither", "switch", False)]
_CENTER = [_real("center-x", 0.5, -1, 2), _real("center-y", 0.5, -1, 2)]
_EDGE_COLOR = ("edge-color", "color", (1, 1, 1, 1))

PARAMETERS = {
    "blur": [_real("size-x", 9, 1, 5000), _real("size-y", 9, 1, 5000), _passes(1, 10),
             *_EDGES, *_LIGHT, _EDGE_COLOR],
    "gaussian": [_sigma("sigma-x", 5), _sigma("sigma-y", 5), _passes(3, 10),
                 *_EDGES, *_LIGHT, _EDGE_COLOR],
    "sharpen": [_sigma("sigma", 2), _real("amount", 0.6, 0, 10), _real("threshold", 0), *_LIGHT],
    "bloom": [_sigma("sigma", 15), _real("threshold", 0.5, 0, 100), _real("softness", 0.4, 0, 100),
              _real("strength", 0.5, 0, 10), *_LIGHT],
    "shadow": [_sigma("sigma", 8), ("offset-x", "int", 10, -5000, 5000),
               ("offset-y", "int", 10, -5000, 5000), ("color", "color", (0, 0, 0, 1)),
               _real("opacity", 0.6), *_LIGHT],
    "depth": [("map", "map", -1), _real("size", 21, 1, 500), _real("focus", 0),
              _real("focus-range", 0.1), _passes(2, 4), *_LIGHT],
    "tilt-shift": [_real("size", 21, 1, 500), _real("position", 0.5), _real("angle", 0, -180, 180),
                   _real("width", 0.15), _real("falloff", 0.4), _passes(2, 4), *_LIGHT],
    "motion": [_real("length", 25, 1, 5000), _real("angle", 0, -180, 180), _passes(1, 10),
               *_EDGES, *_LIGHT, _EDGE_COLOR],
    "smooth": [_real("size", 21, 1, 1000), _real("threshold", 0.06, 0.005),
               _real("detail", 0, 0, 4), _passes(1, 4), ("linear-light", "switch", False),
               ("dither", "switch", False)],
    "lens": [_real("size", 31, 1, 1000), ("aperture", "aperture", "round"),
             _real("rotation", 0, -180, 180), _real("highlights", 0), _real("threshold", 0.7),
             ("focus", "focus", "none"), *_CENTER, _real("radius-x", 0.25, 0.01, 2),
             _real("radius-y", 0.25, 0.01, 2), _real("angle", 0, -180, 180),
             _real("falloff", 0.25, 0, 2), ("map", "map", -1), ("invert-map", "switch", False),
             _real("distance", 0), _real("range", 0.1), *_LIGHT],
    "radial": [_real("spin", 10, -360, 360), _real("zoom", 0, 0, 2), *_CENTER, _real("protect", 0),
               *_LIGHT],
}
TAKE_A_MASK = ["blur", "gaussian", "motion", "smooth", "lens", "radial"]
CAN_GROW = ["blur", "gaussian", "motion", "bloom", "lens"]
_MASK = [("selection-only", "switch", False), ("selection-margin", "int", 0, 0, 100)]
_GROW = [("grow", "switch", False)]
ARGUMENTS = {effect: [param for param in params if param[0] != "edge-color"]
             + _MASK * (effect in TAKE_A_MASK) + _GROW * (effect in CAN_GROW)
             for effect, params in PARAMETERS.items()}
PROPERTIES = {effect: [param for param in params if param[0] != "map"]
              + _GROW * (effect in CAN_GROW) for effect, params in PARAMETERS.items()}

_SUBMENUS = {"sharpen": "Enhance", "smooth": "Enhance", "bloom": "Light and Shadow",
             "shadow": "Light and Shadow"}
MENUS = {effect: "<Image>/Filters/" + _SUBMENUS.get(effect, "Blur") for effect in PARAMETERS}

# The suffixes of the procedures that lack arguments in GIMP 2.10, and how many they have.
_SHORTER_IN_GIMP_2 = {"blur": {"": 7, "2": 8}, "gaussian": {"": 7, "2": 8}, "motion": {"": 8},
                      "bloom": {"": 6}}


def procedure_name(effect):
    return "plug-in-boxblur" if effect == "blur" else f"plug-in-boxblur-{effect}"


def procedures_in_gimp_2(effect):
    """Their arguments by their names. The first has the menu entry."""
    return {procedure_name(effect) + suffix: ARGUMENTS[effect][:count]
            for suffix, count in _SHORTER_IN_GIMP_2.get(effect, {"": None}).items()}
