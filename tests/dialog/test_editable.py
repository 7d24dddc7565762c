"""Keep editable, which GIMP 3 alone has."""

import oracle
import runs
from driver import Dialog
from gimp_session import VERSION, wait_for
from numpy.testing import assert_array_equal
from pictures import noise
from reference import assert_matches

PIXELS = noise(width=200, height=160)
BLUR = dict(size_x=6.5, size_y=6.5)

if VERSION == 2:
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

    def test_it_says_that_the_layers_filters_are_not_shown(gimp):
        image, layer = gimp.open_layer(PIXELS)
        dialog = Dialog.open(gimp, "blur", image, layer)
        dialog.find_original(PIXELS)
        without_notice = dialog.lowest_text()
        dialog.press("_Keep editable")
        dialog.ok()

        dialog = Dialog.open(gimp, "blur", image, layer)
        dialog.find_original(PIXELS)
        assert dialog.lowest_text() > without_notice
        dialog.cancel()
