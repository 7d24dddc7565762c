"""What only GIMP's own window can do: Undo, editing meanwhile, and the on-canvas dialogs."""

import os
import signal

import numpy as np
import pytest

import oracle
import runs
import xcf
from desktop import Desktop
from gimp_session import VERSION, Gimp, GimpError, wait_for
from samples import noise

# Rows of Tools > GEGL Operation, which is sorted by title and lists three of GEGL's own among ours.
ROWS_IN_GIMP_2 = {"bloom": 3, "blur": 5, "gaussian": 7, "lens": 8, "motion": 9, "radial": 10,
                  "shadow": 11, "sharpen": 12, "smooth": 13, "tilt-shift": 14}


@pytest.fixture(scope="module")
def desktop(tmp_path_factory):
    with Desktop(tmp_path_factory.mktemp("desktop")) as started:
        yield started


@pytest.fixture(scope="module")
def gimp(desktop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("window")
    (folder / "profile").mkdir()
    (folder / "profile/shortcutsrc").write_text(
        '(file-version 1) (action "filters-boxblur-blur" "F7")')
    with Gimp(folder, desktop.display) as session:
        yield session
        # GIMP 3.2's own window finds no input device under Xvfb, and says so.
        assert not [line for line in session.log().splitlines()
                    if "CRITICAL" in line and "_IS_DEVICE" not in line]


@pytest.fixture
def show(gimp, desktop):
    displays = []

    def show_layers(*pixels, mask=None):
        image = gimp.open(xcf.Image([xcf.Layer(each, mask=mask) for each in pixels]))
        displays.append(gimp.number(f"(gimp-display-new {image})"))
        desktop.window(rf".*xcf-{image}\.0 .*")
        return image

    yield show_layers
    for display in displays:
        gimp.eval(f"(gimp-display-delete {display})")


def is_dirty(gimp, image):
    return gimp.number(f"(gimp-image-is-dirty {image})")


@pytest.mark.parametrize("effect, params", [("blur", {}), ("shadow", {}), ("blur", {"grow": True})])
def test_one_undo_restores_everything(gimp, desktop, show, effect, params):
    pixels = [noise(3), noise(4, width=30, seed=2)]
    image = show(*pixels)
    layers = gimp.layers(image)
    runs.procedure_or_last_values(gimp, effect, image, layers if VERSION == 3 else layers[0],
                                  **params)
    gimp.eval("(gimp-displays-flush)")
    oracle.check(gimp.read(image).layers[0].pixels, effect, pixels[0], **params)

    desktop.keys("ctrl+z")
    wait_for(lambda: is_dirty(gimp, image), "Undo")
    for layer, original in zip(gimp.read(image).layers, pixels):
        assert np.array_equal(layer.pixels, original) and layer.offset == (0, 0)


@pytest.mark.parametrize("effect, how", [
    ("shadow", "masked"), pytest.param("blur", "editable", marks=pytest.mark.gimp3),
    pytest.param("shadow", "editable", marks=pytest.mark.gimp3)])
def test_one_undo_takes_back_a_new_layer_or_filter(gimp, desktop, show, effect, how):
    pixels = noise(3)
    image = show(pixels, mask=noise(1) if how == "masked" else None)
    layer = gimp.layers(image)[0]

    def additions():
        return len(gimp.layers(image)) - 1 if how == "masked" else len(gimp.filters(layer))

    runs.with_last_values(gimp, effect, image, layer, keep_editable=how == "editable")
    assert additions() == 1
    gimp.eval(f"(gimp-image-clean-all {image}) (gimp-displays-flush)")
    desktop.keys("ctrl+z")
    wait_for(lambda: is_dirty(gimp, image), "Undo")
    assert additions() == 0
    assert np.array_equal(gimp.read(image).layers[0].pixels, pixels)


@pytest.mark.parametrize("edit, message", [
    ("(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 900 19200)", "selection changed"),
    ("(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 1024 22000)"
     "(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 900 19200)", "selection changed"),
    ("(gimp-layer-resize {layer} 1024 19200 0 0)", "resized")],
    ids=["no selection", "another selection", "another size"])
def test_a_result_that_no_longer_fits_is_not_merged(gimp, desktop, show, edit, message):
    """The edit is undone while the plug-in computes. The sizes are whole tiles, as libgimp ends a
    plug-in by itself if a tile changes its size."""
    image = show(noise(3))
    layer = gimp.layers(image)[0]
    gimp.eval(f"(gimp-image-resize {image} 1024 25600 0 0)"
              f"(gimp-layer-resize {layer} 1024 25600 0 0) (gimp-drawable-fill {layer} FILL-WHITE)"
              f"{edit.format(image=image, layer=layer)}"
              f"(gimp-image-clean-all {image}) (gimp-displays-flush)")
    gimp.send(gimp.call("blur", image, layer, edge_x="zero"))
    pid = gimp.stop_plug_in_after(writes=1000)
    try:
        desktop.keys("ctrl+z")
    finally:
        # GIMP may be waiting for the plug-in, and then takes the keys between two tiles.
        os.kill(pid, signal.SIGCONT)
    with pytest.raises(GimpError, match=message):
        gimp.receive()
    gimp.eval(f"(gimp-selection-none {image})")
    assert float(gimp.eval(
        f"(car (gimp-drawable-histogram {layer} HISTOGRAM-VALUE 0 1))")) in (1, 255)


def filter_facts(gimp, layer):
    return gimp.python(f"""
result = [[filter.get_name(), filter.get_opacity(), filter.get_blend_mode().value_nick,
           *map(filter.get_config().get_property, ["size-x", "passes", "edge-y"])]
          for filter in Gimp.Layer.get_by_id({layer}).get_filters()]
""")


@pytest.mark.gimp3
def test_the_dialog_edits_the_top_filter_as_one_undo_step(gimp, desktop, show):
    image = show(noise(3))
    layer = gimp.layers(image)[0]
    for name, size in [("Lower", 3), ("Upper", 7)]:
        gimp.eval(f'(gimp-drawable-append-new-filter {layer} "boxblur:blur" "{name}" '
                  f"LAYER-MODE-SCREEN 0.5 #:size-x {size} #:size-y {size} #:passes 2 "
                  '#:edge-y "color" #:edge-color \'(255 0 0))')
    before = filter_facts(gimp, layer)
    gimp.send(gimp.call("blur", image, layer, mode="RUN-INTERACTIVE"))
    desktop.window("Box Blur")
    desktop.keys("ctrl+a", "2", "1", "Tab", "alt+o")
    gimp.receive()

    assert filter_facts(gimp, layer) == [["Upper", 0.5, "screen", 21, 2, "color"], before[1]]
    assert gimp.python(f"""
config = Gimp.Layer.get_by_id({layer}).get_filters()[0].get_config()
result = tuple(config.get_property("edge-color").get_rgba())
""") == pytest.approx([1, 0, 0, 1], abs=1e-6)
    gimp.eval(f"(gimp-image-clean-all {image}) (gimp-displays-flush)")
    desktop.window(rf".*xcf-{image}\.0 .*")
    desktop.keys("ctrl+z")
    wait_for(lambda: is_dirty(gimp, image), "Undo")
    assert filter_facts(gimp, layer) == before


@pytest.mark.gimp2
@pytest.mark.parametrize("effect", ROWS_IN_GIMP_2)
def test_the_gegl_operation_tool(gimp, desktop, show, effect):
    pixels = noise(4)
    image = show(pixels)
    gimp.eval(f"(gimp-image-clean-all {image})")
    desktop.keys("alt+t", "g")
    dialog = desktop.window("GEGL Operation")
    desktop.keys("Home", *["Down"] * (ROWS_IN_GIMP_2[effect] - 1), "alt+o")
    wait_for(lambda: is_dirty(gimp, image) and not dialog.is_open(), "the filter")
    oracle.check(gimp.read(image).layers[0].pixels, effect, pixels)


@pytest.mark.gimp3
def test_the_filter_s_dialog_chains_the_sizes_and_leaves_it_editable(gimp, desktop, show):
    pixels = noise(3)
    image = show(pixels)
    desktop.keys("F7")
    dialog = desktop.window(".*boxblur:blur.*")
    desktop.keys("Tab", "Tab", "Tab", "ctrl+a", "2", "1", "Tab", "alt+o")
    wait_for(lambda: not dialog.is_open(), "the dialog to close")

    assert np.array_equal(gimp.read(image).layers[0].pixels, pixels)
    gimp.eval(f"(gimp-drawable-merge-filters {gimp.layers(image)[0]})")
    oracle.check(gimp.read(image).layers[0].pixels, "blur", pixels, size_x=21, size_y=21)


@pytest.mark.gimp3
def test_the_size_slider_gives_most_of_its_length_to_small_sizes(gimp, desktop, show):
    """A linear slider would be at 500 in the middle."""
    image = show(noise(3, width=1000))
    desktop.keys("F7")
    dialog = desktop.window(".*boxblur:blur.*")
    dialog.point_at(160, 88)
    desktop.xdotool("click", 1, "mousemove", 0, 0)
    desktop.keys("alt+o")
    wait_for(lambda: not dialog.is_open(), "the dialog to close")
    assert 50 < gimp.python(f"""
filter = Gimp.Image.get_by_id({image}).get_layers()[0].get_filters()[0]
result = filter.get_config().get_property("size-x")
""") < 250
