"""A refused, failed or killed call names its cause and leaves the image as it was."""

import os
import shlex
import signal
from contextlib import contextmanager

import pytest

import oracle
import runs
import xcf
from gimp_session import NEW_GROUP, PLUG_IN, GimpError
from samples import noise

INFINITY = "(* 1e308 10)"
OUT_OF_RANGE = [("size_x", 0, "1 to 5000"), ("size_y", -3, "1 to 5000"),
                ("size_x", 5001, "1 to 5000"), ("passes", 0, "1 to 10"), ("passes", 11, "1 to 10")]
INSERT_GROUP = f"(let ((group (car ({NEW_GROUP})))) (gimp-image-insert-layer {{image}} group 0 0) "


@pytest.fixture
def ids(gimp):
    image = gimp.open(xcf.Image([xcf.Layer(noise(4), mask=noise(1))]))
    layer = gimp.layers(image)[0]
    return {"image": image, "layer": layer, "mask": gimp.number(f"(gimp-layer-get-mask {layer})")}


@contextmanager
def refused(gimp, image, message):
    before = gimp.save(image).read_bytes()
    gimp.eval(f"(gimp-image-clean-all {image})")
    with pytest.raises(GimpError, match=message):
        yield
    assert not gimp.number(f"(gimp-image-is-dirty {image})")
    assert gimp.save(image).read_bytes() == before


@pytest.mark.gimp2
@pytest.mark.parametrize("name, value, limits", [
    *OUT_OF_RANGE, ("edge_y", 6, "0 to 5"), ("dither", 2, "0 to 1"),
    ("selection_only", 2, "0 to 1"),
    # GIMP refuses these two itself, in its own words.
    ("size_x", INFINITY, "out of range"), ("size_y", f"(- {INFINITY} {INFINITY})", "out of range"),
])
def test_a_bad_argument_in_gimp_2(gimp, ids, name, value, limits):
    with refused(gimp, ids["image"], f"{name.replace('_', '-')}.*{limits}"):
        gimp.eval(gimp.call("blur", ids["image"], ids["layer"], **{name: value}))


@pytest.mark.gimp3
@pytest.mark.parametrize("name, value, limits", [*OUT_OF_RANGE, ("size_x", INFINITY, "1 to 5000")])
def test_a_bad_argument_in_gimp_3(gimp, ids, name, value, limits):
    """Script-Fu checks the ranges that the procedure declares."""
    with refused(gimp, ids["image"], "out of range: " + limits.replace(" to", r"[.0]* to")):
        gimp.eval(gimp.call("blur", ids["image"], ids["layer"], **{name: value}))


@pytest.mark.parametrize("effect, setup, message", [
    ("blur", "(gimp-image-convert-indexed {image} 0 0 16 0 0 \"\") {layer}", "indexed"),
    pytest.param("blur", INSERT_GROUP + "group)", "layer group.*2.10", marks=pytest.mark.gimp2),
    ("depth", INSERT_GROUP + "group)", "layer group"),
    ("blur", "(gimp-selection-all {image})" + INSERT_GROUP + "group)", "layer group"),
    ("blur", INSERT_GROUP + "(gimp-item-set-lock-content group TRUE) group)", "pixels are locked"),
    ("blur", "(gimp-item-set-lock-content {layer} TRUE) {layer}", "pixels are locked"),
    ("blur", INSERT_GROUP + "(gimp-image-reorder-item {image} {layer} group 0)"
     "(gimp-item-set-lock-content group TRUE) {layer})", "pixels are locked"),
    ("blur", "(car (gimp-layer-new-from-drawable {layer} {image}))", "not been added"),
    ("shadow", "(gimp-item-set-lock-position {layer} TRUE) {layer}", "position and size"),
    ("shadow", "(gimp-layer-set-lock-alpha {layer} TRUE) {layer}", "alpha channel is locked"),
    ("shadow", "{mask}", "needs a layer"),
    ("depth", "{layer}", "map is missing"),
])
def test_a_drawable_that_cannot_be_changed(gimp, ids, effect, setup, message):
    drawable = gimp.eval(setup.format(**ids))
    with refused(gimp, ids["image"], message):
        gimp.eval(gimp.call(effect, ids["image"], drawable))


@pytest.mark.gimp2
@pytest.mark.parametrize("other", ["layer", "layer in a group", "channel", "path"])
def test_a_shadow_on_a_layer_that_is_linked_to_a_locked_item(gimp, other):
    image = gimp.open(xcf.Image([xcf.Layer(noise(3))] * 2, channels=[noise(1)]))
    layer, item = gimp.layers(image)
    if other == "layer in a group":
        gimp.group(image, item)
    elif other == "channel":
        item, = gimp.channels(image)
    elif other == "path":
        item = gimp.number(f'(gimp-vectors-new {image} "path")')
        gimp.eval(f"(gimp-image-insert-vectors {image} {item} 0 0)")
    gimp.eval(f"(gimp-item-set-linked {layer} TRUE) (gimp-item-set-linked {item} TRUE)"
              f"(gimp-item-set-lock-position {item} TRUE)")
    with refused(gimp, image, "linked to an item whose position"):
        runs.procedure(gimp, "shadow", image, layer)

    gimp.eval(f"(gimp-item-set-linked {item} FALSE)")
    runs.procedure(gimp, "shadow", image, layer)
    assert gimp.number(f"(gimp-drawable-width {layer})") > 150


def test_a_layer_of_another_image(gimp, ids):
    other = gimp.open(xcf.Image([xcf.Layer(noise(3))]))
    with refused(gimp, ids["image"], "another image"):
        gimp.eval(gimp.call("blur", other, ids["layer"]))


@pytest.mark.gimp3
def test_one_locked_layer_among_several_stops_them_all(gimp):
    image = gimp.open(xcf.Image([xcf.Layer(noise(4)), xcf.Layer(noise(4))]))
    layers = gimp.layers(image)
    gimp.eval(f"(gimp-item-set-lock-content {layers[1]} TRUE)")
    with refused(gimp, image, "locked"):
        gimp.eval(gimp.call("blur", image, layers))


@pytest.fixture
def large_image(gimp):
    """Thousands of tiles, but mostly blank and so quick to save."""
    image = gimp.open(xcf.Image([xcf.Layer(noise(3))]))
    layer = gimp.layers(image)[0]
    gimp.eval(f"(gimp-layer-resize {layer} 1000 40000 0 0)")
    yield image, layer
    gimp.eval(f"(gimp-image-delete {image})")


@pytest.mark.parametrize("effect", ["blur", "shadow"])
def test_killing_the_plug_in(gimp, large_image, effect):
    """This is also what the Cancel button does."""
    with refused(gimp, large_image[0], "boxblur"):
        gimp.send(gimp.call(effect, *large_image))
        os.kill(gimp.stop_plug_in_after(writes=1000), signal.SIGKILL)
        gimp.receive()


@pytest.fixture
def little_memory(gimp):
    """Starts the plug-in with room for itself, but not for a copy of the large image."""
    program = gimp.profile / "plug-ins/boxblur/boxblur"
    program.unlink()
    program.write_text(f'#!/bin/sh\nulimit -d 100000\nexec {shlex.quote(str(PLUG_IN))} "$@"\n')
    program.chmod(0o755)
    yield
    program.unlink()
    program.symlink_to(PLUG_IN)


@pytest.mark.parametrize("dtype, channels", [("uint8", 3), ("uint8", 1), ("uint16", 1)])
def test_adding_alpha_takes_little_memory(gimp, little_memory, dtype, channels):
    pixels = noise(channels, dtype, 40, 30)
    oracle.check(runs.on_pixels(gimp, runs.procedure, "shadow", pixels), "shadow", pixels)


@pytest.mark.parametrize("effect, params, message", [
    ("shadow", {}, "not enough memory"),
    ("blur", dict(size_y=5000, passes=10), "out of memory"),
], ids=["in the plug-in", "in the core"])
def test_running_out_of_memory(gimp, large_image, little_memory, effect, params, message):
    with refused(gimp, large_image[0], message):
        gimp.eval(gimp.call(effect, *large_image, **params))
