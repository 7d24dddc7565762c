"""Writes and reads enough of XCF to move exact pixels in and out of GIMP at any precision."""

import io
import struct
from dataclasses import dataclass, field
from typing import Optional

import numpy as np

TILE = 64
LINEAR_PRECISIONS = {"uint8": 100, "uint16": 200, "uint32": 300,
                     "float16": 500, "float32": 600, "float64": 700}
NON_LINEAR = 50
END, SELECTION, VISIBLE, OFFSETS, COMPRESSION, PARASITES = 0, 4, 8, 15, 17, 21
LINK_LAYER = 48


@dataclass
class Layer:
    pixels: np.ndarray  # height x width x channels; two and four channels have alpha
    offset: tuple = (0, 0)
    mask: Optional[np.ndarray] = None  # like channels and the selection: height x width x 1


@dataclass
class Image:
    layers: list
    size: Optional[tuple] = None  # width and height; by default the first layer's
    linear: bool = False
    channels: list = field(default_factory=list)
    selection: Optional[np.ndarray] = None
    profile: Optional[bytes] = None


def _tiles(pixels):
    for y in range(0, pixels.shape[0], TILE):
        for x in range(0, pixels.shape[1], TILE):
            yield pixels[y:y + TILE, x:x + TILE]


def _string(text):
    return struct.pack(">I", len(text) + 1) + text.encode() + b"\0"


def _property(kind, payload=b""):
    return struct.pack(">II", kind, len(payload)) + payload


class _Writer(io.BytesIO):
    def put(self, layout, *values):
        self.write(struct.pack(">" + layout, *values))

    def slots(self, count):
        """Leaves room for pointers and the zero that ends them."""
        first = self.tell()
        self.write(bytes(8 * (count + 1)))
        return range(first, first + 8 * count, 8)

    def point_here(self, slot):
        here = self.tell()
        self.seek(slot)
        self.put("Q", here)
        self.seek(here)

    def pixels(self, pixels):
        height, width, channels = pixels.shape
        self.put("III", width, height, channels * pixels.itemsize)
        self.point_here(self.slots(1)[0])
        self.put("II", width, height)
        tiles = list(_tiles(pixels.astype(pixels.dtype.newbyteorder(">"))))
        for slot, tile in zip(self.slots(len(tiles)), tiles):
            self.point_here(slot)
            self.write(tile.tobytes())

    def channel(self, pixels, properties=b""):
        self.put("II", pixels.shape[1], pixels.shape[0])
        self.write(_string("channel") + properties + _property(VISIBLE, bytes(4)) + _property(END))
        self.put("Q", self.tell() + 8)
        self.pixels(pixels)

    def layer(self, layer):
        height, width, channels = layer.pixels.shape
        self.put("III", width, height, {3: 0, 4: 1, 1: 2, 2: 3}[channels])
        self.write(_string("layer") + _property(OFFSETS, struct.pack(">ii", *layer.offset)))
        self.write(_property(END))
        slot = self.slots(1)[0]
        self.point_here(slot)
        self.pixels(layer.pixels)
        if layer.mask is not None:
            self.point_here(slot + 8)
            self.channel(layer.mask)


def encode(image):
    first = image.layers[0].pixels
    out = _Writer()
    out.write(b"gimp xcf v012\0")
    out.put("II", *(image.size or first.shape[1::-1]))
    out.put("II", first.shape[2] < 3,
            LINEAR_PRECISIONS[first.dtype.name] + (0 if image.linear else NON_LINEAR))
    out.write(_property(COMPRESSION, b"\0"))
    if image.profile:
        persistent_and_undoable = struct.pack(">II", 3, len(image.profile))
        out.write(_property(PARASITES,
                            _string("icc-profile") + persistent_and_undoable + image.profile))
    out.write(_property(END))

    channels = [(pixels, b"") for pixels in image.channels]
    if image.selection is not None:
        channels.append((image.selection, _property(SELECTION)))
    layer_slots, channel_slots = out.slots(len(image.layers)), out.slots(len(channels))
    for slot, layer in zip(layer_slots, image.layers):
        out.point_here(slot)
        out.layer(layer)
    for slot, channel in zip(channel_slots, channels):
        out.point_here(slot)
        out.channel(*channel)
    return out.getvalue()


class _Reader(io.BytesIO):
    dtype = pointer = None

    def get(self, layout):
        return struct.unpack(">" + layout, self.read(struct.calcsize(">" + layout)))

    def sized(self):
        return self.read(*self.get("I"))

    def property(self):
        kind, size = self.get("II")
        if kind == LINK_LAYER:  # GIMP 3.2.6 miscounts it: flags, a path, then width and height
            return kind, self.read(4) + self.sized() + self.read(8)
        return kind, self.read(size)

    def properties(self):
        return dict(iter(self.property, (END, b"")))

    def pointers(self):
        return list(iter(lambda: self.get(self.pointer)[0], 0))

    def run_lengths(self, length):
        out = bytearray()
        while len(out) < length:
            code = self.read(1)[0]
            count = self.get("H")[0] if code in (127, 128) else min(code + 1, 256 - code)
            out += self.read(1) * count if code < 128 else self.read(count)
        return np.frombuffer(out, np.uint8)

    def pixels(self, position):
        self.seek(position)
        width, height, depth = self.get("III")
        self.seek(self.get(self.pointer)[0] + 8)
        raw = np.empty((height, width, depth), np.uint8)
        for start, tile in zip(self.pointers(), _tiles(raw)):
            self.seek(start)
            planes = self.run_lengths(tile.size).reshape(depth, *tile.shape[:2])
            tile[...] = planes.transpose(1, 2, 0)
        return raw.view(self.dtype.newbyteorder(">")).astype(self.dtype)

    def channel(self, position):
        self.seek(position + 8)
        self.sized()
        return SELECTION in self.properties(), self.pixels(*self.get(self.pointer))

    def layer(self, position):
        self.seek(position + 12)
        self.sized()
        offset = struct.unpack(">ii", self.properties()[OFFSETS])
        pixels, mask = self.get(self.pointer * 2)
        return Layer(self.pixels(pixels), offset, self.channel(mask)[1] if mask else None)


def decode(data):
    """Reads what GIMP saves by default, which is run-length encoded. The profile is left out."""
    source = _Reader(data)
    tag = source.read(14)[9:13]
    version = 0 if tag == b"file" else int(tag[1:])
    source.pointer = "Q" if version >= 11 else "I"
    size = source.get("III")[:2]
    precision = source.get("I")[0] if version >= 4 else 150
    source.dtype = next(np.dtype(name) for name, code in LINEAR_PRECISIONS.items()
                        if code == precision // 100 * 100)
    assert source.properties()[COMPRESSION] == b"\1"
    layers, channels = source.pointers(), source.pointers()

    image = Image([source.layer(position) for position in layers], size, precision % 100 == 0)
    for is_selection, pixels in map(source.channel, channels):
        if is_selection:
            image.selection = pixels
        else:
            image.channels.append(pixels)
    return image
