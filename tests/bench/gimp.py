#!/usr/bin/python3
"""Times Boxblur beside GIMP's own filters in the GIMP on this machine, and measures its memory."""

import argparse
import functools
import math
import os
import re
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "gimp/support"))
import xcf  # noqa: E402
from gimp_session import VERSION, Gimp  # noqa: E402

WIDTH, HEIGHT = 6000, 4000
SIX_MEGAPIXELS = (3000, 2000)
SIZE, PASSES = 31, 3
SIGMA = math.sqrt(PASSES * (SIZE * SIZE - 1) / 12)
GAUSS_RADIUS = SIGMA / 0.32  # plug-in-gauss multiplies its radius by this to get sigma
NAME_WIDTH = 18
LONG_ENOUGH = 4  # seconds: what takes longer is not repeated

# Each filter of ours with its properties, and GEGL's with the same strength.
PEERS = {
    "blur": ({"size-x": SIZE, "size-y": SIZE, "passes": PASSES},
             "gegl:gaussian-blur", {"std-dev-x": SIGMA, "std-dev-y": SIGMA}),
    "gaussian": ({"sigma-x": 15, "sigma-y": 15},
                 "gegl:gaussian-blur", {"std-dev-x": 15, "std-dev-y": 15}),
    "sharpen": ({"sigma": 3, "amount": 0.5}, "gegl:unsharp-mask", {"std-dev": 3, "scale": 0.5}),
    "bloom": ({"sigma": 10}, "gegl:bloom", {"radius": 10}),
    "shadow": ({"sigma": 10, "offset-x": 20, "offset-y": 20},
               "gegl:dropshadow", {"radius": 10, "x": 20, "y": 20}),
    "depth": ({"size": 25, "focus-range": 0}, "gegl:variable-blur", {"radius": 10}),
    "tilt-shift": ({"size": 25}, "gegl:focus-blur", {"blur-radius": 10, "shape": "horizontal"}),
}

# On 6 megapixels: an effect with its settings, and GEGL's filter with the same strength.
ELLIPSE = {"focus": "ellipse", "radius-x": 0.25, "radius-y": 0.25, "falloff": 0.25}
SLOW_PEERS = {
    "smooth": ("smooth", {"size": 21}, "gegl:gaussian-blur-selective", {"blur-radius": 10}),
    "lens-50": ("lens", {"size": 50}, "gegl:lens-blur", {"radius": 25}),
    "lens-200": ("lens", {"size": 200}, "gegl:lens-blur", {"radius": 100}),
    # GEGL's radius is the outer one, as a fraction of half the width; `focus` is the sharp share.
    "lens-ellipse": ("lens", {"size": 50, **ELLIPSE}, "gegl:focus-blur",
                     {"blur-type": "lens", "blur-radius": 25, "radius": 2 / 3, "focus": 0.5}),
    "radial-spin": ("radial", {"spin": 10}, "gegl:motion-blur-circular", {"angle": 10}),
    "radial-zoom": ("radial", {"spin": 0, "zoom": 0.2}, "gegl:motion-blur-zoom", {"factor": 0.2}),
}

MERGE_FILTER = """
import time
layer = Gimp.Image.get_by_id({image}).get_layers()[0]
filter = Gimp.DrawableFilter.new(layer, {operation!r}, "")
for name, value in {properties!r}.items():
    filter.get_config().set_property(name, value)
    assert filter.get_config().get_property(name) == value, name
if {map_id}:
    filter.set_aux_input("aux", Gimp.Drawable.get_by_id({map_id}))
filter.update()
start = time.perf_counter()
layer.merge_filter(filter)
result = time.perf_counter() - start
"""


class Bench:
    def __init__(self, gimp, runs, smaller_size):
        self.gimp, self.runs, self.smaller_size = gimp, runs, smaller_size

    @functools.cache
    def picture(self, channels, width=WIDTH, height=HEIGHT):
        """Noise over a ramp, so that no two tiles are alike; one channel is the bare ramp."""
        ramp = np.linspace(0, 1, height)[:, None, None]
        if channels == 1:
            pixels = (255 * ramp).astype("uint8").repeat(width, 1)
        else:
            pixels = np.random.default_rng(1).integers(0, 128, (height, width, channels), "uint8")
            pixels += (127 * ramp).astype("uint8")
        return self.gimp.open(xcf.Image([xcf.Layer(pixels)]))

    def best(self, channels, *contenders, size=()):
        """The shortest time of each, taking turns, on fresh copies of the picture."""
        times = [math.inf] * len(contenders)
        for _ in range(self.runs):
            for index, contender in enumerate(contenders):
                if not LONG_ENOUGH < times[index] < math.inf:
                    picture = self.picture(channels, *size)
                    image = self.gimp.number(f"(gimp-image-duplicate {picture})")
                    times[index] = min(times[index], contender(image))
                    self.gimp.eval(f"(gimp-image-delete {image})")
        return times

    def procedure(self, call):
        def run(image):
            scheme = call(image, self.gimp.layers(image)[0])
            start = time.perf_counter()
            self.gimp.eval(scheme)
            return time.perf_counter() - start
        return run

    def blur_procedure(self):
        return self.procedure(functools.partial(Gimp.call, "blur", size_x=SIZE, size_y=SIZE,
                                                passes=PASSES))

    def filter(self, operation, properties, with_map=False):
        map_id = self.gimp.layers(self.picture(1))[0] if with_map else None
        return lambda image: self.gimp.python(MERGE_FILTER.format(
            image=image, operation=operation, properties=properties, map_id=map_id))


def ms(seconds):
    return f"{seconds * 1000:.0f} ms"


def comparison(ours, peer, peer_name):
    return f"{ms(ours):>9}  {peer / ours:5.1f}x as fast as {peer_name} ({ms(peer)})"


def procedure_speed(bench):
    if VERSION == 2:
        name, peer = "plug-in-gauss", bench.procedure(
            lambda image, layer: f"(plug-in-gauss RUN-NONINTERACTIVE {image} {layer} "
                                 f"{GAUSS_RADIUS} {GAUSS_RADIUS} 0)")
    else:
        name, peer = PEERS["blur"][1], bench.filter(*PEERS["blur"][1:])
    return comparison(*bench.best(3, bench.blur_procedure(), peer), name)


def procedure_start(bench):
    tiny = bench.gimp.open(xcf.Image([xcf.Layer(np.zeros((8, 8, 3), "uint8"))]))
    seconds = min(bench.blur_procedure()(tiny) for _ in range(bench.runs))
    return f"{ms(seconds):>9}  for the whole call on 8x8 pixels"


def procedure_selection(bench):
    def within(width, height, selection_only):
        def call(image, layer):
            bench.gimp.eval(f"(gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE "
                            f"{(WIDTH - width) // 2} {(HEIGHT - height) // 2} {width} {height})")
            return Gimp.call("blur", image, layer, size_x=SIZE, size_y=SIZE, passes=PASSES,
                             selection_only=selection_only)
        return bench.procedure(call)

    plain, large, small = bench.best(3, within(WIDTH, HEIGHT, False), within(WIDTH, HEIGHT, True),
                                     within(300, 300, True))
    return (f"{ms(large):>9}  {large / plain:5.2f}x the time without it in the largest ellipse "
            f"({ms(plain)}); {ms(small)} in one of 300x300")


def procedure_memory(bench):
    gimp = bench.gimp
    image = gimp.open(xcf.Image([xcf.Layer(np.zeros((8, 8, 4), "uint8"))]))
    layer = gimp.layers(image)[0]
    gimp.eval(f"(gimp-layer-resize {layer} 12500 8000 0 0) (gimp-drawable-fill {layer} FILL-WHITE)")
    gimp.send(gimp.call("blur", image, layer, size_x=SIZE, size_y=SIZE, passes=PASSES))
    peak = 0
    while not gimp.has_answer(0.005):
        try:
            status = Path(f"/proc/{gimp.plug_in_pid()}/status").read_text()
        except OSError:
            continue
        peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
    gimp.receive()
    gimp.eval(f"(gimp-image-delete {image})")
    return f"{peak * 1024 / 1e6:6.0f} MB  the plug-in's peak on 12500x8000 RGBA"


def filter_speed(effect, bench):
    properties, peer, peer_properties = PEERS[effect]
    with_map = effect == "depth"
    return comparison(*bench.best(4, bench.filter(f"boxblur:{effect}", properties, with_map),
                                  bench.filter(peer, peer_properties, with_map)), peer)


def filter_motion(bench):
    line, peer = {"length": 100, "angle": 30}, "gegl:motion-blur-linear"
    times = bench.best(4, bench.filter("boxblur:motion", line), bench.filter(peer, line),
                       size=bench.smaller_size)
    return comparison(*times, peer) + " on {}x{}".format(*bench.smaller_size)


def filter_and_menu(name, bench):
    """The filter as GIMP merges it, and below it the menu entry, which is the procedure."""
    effect, settings, peer, peer_properties = SLOW_PEERS[name]
    arguments = {key.replace("-", "_"): value for key, value in settings.items()}
    ours, menu, theirs = bench.best(
        4, bench.filter(f"boxblur:{effect}", settings),
        bench.procedure(functools.partial(Gimp.call, effect, **arguments)),
        bench.filter(peer, peer_properties), size=bench.smaller_size)
    return (comparison(ours, theirs, peer) + " on {}x{}\n".format(*bench.smaller_size)
            + f"{'  from the menu':{NAME_WIDTH}}{comparison(menu, theirs, peer)}")


def filter_large_size(bench):
    small, large = bench.best(4, *(
        bench.filter("boxblur:blur", {"size-x": size, "size-y": size, "passes": PASSES})
        for size in (SIZE, 1001)))
    return f"{ms(large):>9}  {large / small:5.2f}x the time of size 31 ({ms(small)})"


ROWS = {"procedure": procedure_speed, "start-up": procedure_start, "memory": procedure_memory,
        "selection-only": procedure_selection}
if VERSION == 3:
    ROWS.update({f"filter-{effect}": functools.partial(filter_speed, effect) for effect in PEERS})
    ROWS["filter-motion"] = filter_motion
    ROWS["size-1001"] = filter_large_size
    ROWS.update({name: functools.partial(filter_and_menu, name) for name in SLOW_PEERS})


def instruction_set_cap(gimp):
    """As GIMP's process has it, and with it the operations and the plug-ins that it starts."""
    variables = Path(f"/proc/{gimp.process.pid}/environ").read_bytes().split(b"\0")
    cap = dict(variable.partition(b"=")[::2] for variable in variables).get(b"BOXBLUR_ISA")
    assert cap == os.environb.get(b"BOXBLUR_ISA")
    return cap.decode() if cap else "not set"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", metavar="WORD", default=[""],
                        help="run the rows whose names contain one of these words")
    parser.add_argument("--runs", type=int, default=3, help="keep the best of this many")
    parser.add_argument("--size", type=int, nargs=2, default=SIX_MEGAPIXELS,
                        metavar=("WIDTH", "HEIGHT"), help="for the rows that name their size")
    parser.add_argument("--list", action="store_true", help="name the rows and stop")
    options = parser.parse_args()
    rows = [name for name in ROWS if any(word in name for word in options.only)]
    if options.list or not rows:
        print("The rows for this GIMP are:", *ROWS)
        return 0 if options.list else 1

    with tempfile.TemporaryDirectory() as folder:
        Gimp(folder).close()  # leaves a used profile and babl cache, as users have
        with Gimp(folder) as gimp:
            print(f"GIMP {gimp.eval('(car (gimp-version))')}, {WIDTH}x{HEIGHT}, 8-bit, "
                  f"BOXBLUR_ISA {instruction_set_cap(gimp)}")
            print(f"Procedure on RGB, filters on RGBA; blur at size {SIZE}, {PASSES} passes, "
                  "linear light")
            bench = Bench(gimp, options.runs, tuple(options.size))
            for name in rows:
                print(f"{name:{NAME_WIDTH}}{ROWS[name](bench)}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
