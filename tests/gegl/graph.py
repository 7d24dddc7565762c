"""GEGL graphs over numpy arrays, with the build's module loaded."""

import ctypes

import gi
import numpy as np

from interface import CHOICE_NUMBERS

gi.require_version("Gegl", "0.4")
from gi.repository import Gegl  # noqa: E402

MODELS = {1: "Y'", 2: "Y'A", 3: "R'G'B'", 4: "R'G'B'A"}
TYPES = {"uint8": "u8", "uint16": "u16", "float32": "float"}

Gegl.init(None)


def rect(x, y, width, height):
    return Gegl.Rectangle.new(x, y, width, height)


def corners(area):
    return area.x, area.y, area.width, area.height


def format_of(channels, dtype):
    return f"{MODELS[channels]} {TYPES[np.dtype(dtype).name]}"


def paint(buffer, pixels, x=0, y=0, name=None):
    area = rect(x, y, pixels.shape[1], pixels.shape[0])
    buffer.set(area, name or format_of(pixels.shape[2], pixels.dtype), pixels.tobytes())


def buffer_of(pixels, x=0, y=0, name=None):
    name = name or format_of(pixels.shape[2], pixels.dtype)
    buffer = Gegl.Buffer.new(name, x, y, pixels.shape[1], pixels.shape[0])
    paint(buffer, pixels, x, y, name)
    return buffer


def pixels_of(buffer, area, channels, dtype, name=None):
    data = buffer.get(area, 1, name or format_of(channels, dtype), Gegl.AbyssPolicy.NONE)
    return np.frombuffer(data, dtype).reshape(area.height, area.width, channels)


def color(*linear_rgba):
    result = Gegl.Color()
    result.set_rgba(*linear_rgba)
    return result


class Graph:
    """One of our operations, fed by a buffer or by the node that `source(self)` returns."""

    def __init__(self, effect, source, **params):
        self.root = Gegl.Node()
        self.node = self.add(f"boxblur:{effect}")
        if source is not None:
            self.connect("input", source)
        self.set(**params)

    def add(self, operation, **properties):
        node = self.root.create_child(operation)
        for name, value in properties.items():
            node.set_property(name, value)
        return node

    def connect(self, pad, source):
        node = source(self) if callable(source) else self.add("gegl:buffer-source", buffer=source)
        node.connect_to("output", self.node, pad)

    def set(self, **params):
        if "map" in params:
            self.connect("aux", buffer_of(params.pop("map"), 17, -300))
        for name, value in params.items():
            if isinstance(value, tuple):
                value = color(*value)
            elif value in CHOICE_NUMBERS:
                value = CHOICE_NUMBERS[value]
            self.node.get_gegl_operation().set_property(name.replace("_", "-"), value)

    def render(self, channels, dtype, area=None, chunks=None, name=None):
        area = area or self.node.get_bounding_box()
        target = Gegl.Buffer.new(name or format_of(channels, dtype), *corners(area))
        for chunk in chunks or [area]:
            self.node.blit_buffer(target, chunk, 0, Gegl.AbyssPolicy.NONE)
        return pixels_of(target, area, channels, dtype, name)

    def render_mipmap(self, level, width, height):
        """As linear RGBA float. Introspection leaves out gegl_node_blit, which alone can scale."""
        gegl, babl = ctypes.CDLL("libgegl-0.4.so.0"), ctypes.CDLL("libbabl-0.1.so.0")
        address, pointer = ctypes.pythonapi.PyCapsule_GetPointer, ctypes.c_void_p
        address.restype = babl.babl_format.restype = pointer
        result = np.zeros((height, width, 4), "float32")
        Gegl.config().props.mipmap_rendering = True
        gegl.gegl_node_blit(
            pointer(address(ctypes.py_object(self.node.__gpointer__), None)),
            ctypes.c_double(0.5 ** level), (ctypes.c_int * 4)(0, 0, width, height),
            pointer(babl.babl_format(b"RGBA float")), pointer(result.ctypes.data), 0, 0)
        Gegl.config().props.mipmap_rendering = False
        return result


def cut(area, width, height):
    return [rect(x, y, min(width, area.x + area.width - x), min(height, area.y + area.height - y))
            for y in range(area.y, area.y + area.height, height)
            for x in range(area.x, area.x + area.width, width)]
