"""Keep editable, which GIMP 3 alone has."""

import oracle
import pytest
import runs
from driver import Dialog
from gimp_session import VERSION, wait_for
from numpy.testing import assert_array_equal
from pictures import noise
from reference import assert_matches, expected
from session import Session

PIXELS = noise(width=200, height=160)
BLUR = dict(size_x=6.5, size_y=6.5)


@pytest.fixture
def gimp_with_fonts(own_desktop, tmp_path):
    with Session(own_desktop, tmp_path, fonts=True) as gimp:
        yield gimp


def open_text(gimp):
    image, _ = gimp.open_layer(PIXELS)
    font = '"Sans"' if VERSION == 2 else "(car (gimp-context-get-font))"
    text = gimp.number(f'(gimp-text-layer-new {image} "Text" {font} 60 0)')
    gimp.eval(f"(gimp-image-insert-layer {image} {text} 0 0)")
    return image, text


def is_text(gimp, layer):
    test = "gimp-item-is-text-layer" if VERSION == 2 else "gimp-item-id-is-text-layer"
    return gimp.eval(f"(car ({test} {layer}))") in ("1", "#t")


if VERSION == 2:
    def test_it_warns_that_a_text_will_be_lost(gimp_with_fonts):
        gimp = gimp_with_fonts
        image, text = open_text(gimp)
        bottoms = []
        for layer in (gimp.layers(image)[1], text):
            dialog = Dialog.open(gimp, "blur", image, layer)
            dialog.picture_box()
            bottoms.append(dialog.lowest_text())
            dialog.cancel()
        assert bottoms[1] > bottoms[0] and is_text(gimp, text)

    def test_there_is_no_such_box(gimp):
        image, layer = gimp.open_layer(PIXELS)
        dialog = Dialog.open(gimp, "blur", image, layer)
        dialog.press("_Keep editable")
        dialog.ok()
        assert_matches(gimp.pixels(image), "blur", PIXELS)
else:
    def assert_has_the_filter(gimp, image, drawable):
        assert gimp.filters(drawable) == ["boxblur:blur"]
        oracle.check_canvas(runs.visible(gimp, image), "blur", PIXELS, **BLUR)

    def test_it_leaves_a_filter_and_is_remembered_while_a_selection_overrules_it(gimp):
        image, layer = gimp.open_layer(PIXELS)
        dialog = Dialog.open(gimp, "blur", image, layer)
        dialog.set(size_x=BLUR["size_x"])
        without_reason = dialog.lowest_text()
        dialog.press("_Keep editable")
        dialog.ok()
        assert_has_the_filter(gimp, image, layer)
        gimp.eval("(gimp-drawable-filter-delete"
                  f" (vector-ref (car (gimp-drawable-get-filters {layer})) 0))")
        assert_array_equal(gimp.pixels(image), PIXELS)

        gimp.eval(f"(gimp-selection-all {image})")
        dialog = Dialog.open(gimp, "blur", image, layer)
        wait_for(lambda: dialog.lowest_text() > without_reason, "the reason")
        dialog.press("_Keep editable")
        dialog.ok()
        assert gimp.filters(layer) == []
        assert_matches(gimp.pixels(image), "blur", PIXELS, **BLUR)

        image, layer = gimp.open_layer(PIXELS)
        Dialog.open(gimp, "blur", image, layer).ok()
        assert_has_the_filter(gimp, image, layer)

    def test_a_group_gets_a_filter_unasked(gimp):
        image, layer = gimp.open_layer(PIXELS)
        group = gimp.group(image, layer)
        dialog = Dialog.open(gimp, "blur", image, group)
        dialog.set(size_x=BLUR["size_x"])
        dialog.find_original(PIXELS)
        dialog.ok()
        assert_has_the_filter(gimp, image, group)

    def open_with_filter(gimp, effect, **values):
        image, layer = gimp.open_layer(PIXELS)
        runs.python_filter(gimp, effect, image, layer, "append_filter", **values)
        return image, layer

    def test_it_says_that_the_layers_filters_are_not_shown(gimp):
        bottoms = []
        for image, layer in (gimp.open_layer(PIXELS), open_with_filter(gimp, "gaussian")):
            dialog = Dialog.open(gimp, "blur", image, layer)
            dialog.find_original(PIXELS)
            bottoms.append(dialog.lowest_text())
            dialog.cancel()
        assert bottoms[1] > bottoms[0]

    def test_the_top_filter_opens_with_its_values_and_is_changed(gimp):
        image, layer = open_with_filter(gimp, "blur", **BLUR, passes=3)
        dialog = Dialog.open(gimp, "blur", image, layer)
        view = dialog.find_original(PIXELS)
        dialog.wait_to_show(view, expected("blur", PIXELS, **BLUR, passes=3), 1)
        dialog.set(passes=1)
        dialog.ok()
        assert_has_the_filter(gimp, image, layer)

    def test_a_second_filter_can_be_added_instead(gimp):
        image, layer = open_with_filter(gimp, "sharpen")
        dialog = Dialog.open(gimp, "sharpen", image, layer)
        dialog.set(dither=True)
        gimp.desktop.keys("Tab", "space")
        dialog.ok()
        assert gimp.filters(layer) == ["boxblur:sharpen"] * 2

    def test_a_text_stays_a_text_or_a_warning_is_shown(gimp_with_fonts):
        gimp = gimp_with_fonts
        image, text = open_text(gimp)
        Dialog.open(gimp, "blur", image, text).ok()
        assert is_text(gimp, text) and gimp.filters(text) == ["boxblur:blur"]

        image, text = open_text(gimp)
        dialog = Dialog.open(gimp, "blur", image, text)
        dialog.picture_box()
        without_warning = dialog.lowest_text()
        dialog.press("_Keep editable")
        wait_for(lambda: dialog.lowest_text() > without_warning + 10, "the warning")
        dialog.ok()
        assert gimp.filters(text) == []
