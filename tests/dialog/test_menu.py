"""The way a person gets there: GIMP's own window and menus."""

import numpy as np
from driver import Dialog
from gimp_session import wait_for
from pictures import noise
from reference import assert_matches
from session import Session

PIXELS = noise(width=200, height=160)

# Filters > Blur lists eleven of GIMP's own filters first, and then ours by name.
TO_THE_ENTRY = ["Home"] + ["Down"] * 11


def wait_for_change(gimp, image, before):
    def changed():
        return not np.array_equal(gimp.pixels(image), before)

    wait_for(changed, "the layer to change")
    wait_for(lambda: not gimp.plug_in_pid(), "the plug-in to end")
    return gimp.pixels(image)


def test_menu_undo_repeat_and_reshow(own_desktop, tmp_path):
    with Session(own_desktop, tmp_path) as gimp:
        image, _ = gimp.open_layer(PIXELS)
        window = gimp.display(image)

        own_desktop.keys("alt+r", "b", *TO_THE_ENTRY, "Return")
        dialog = Dialog(gimp, "blur")
        dialog.set(size_x=7.5, passes=2)
        dialog.ok()
        blurred = wait_for_change(gimp, image, PIXELS)
        assert_matches(blurred, "blur", PIXELS, size_x=7.5, size_y=7.5, passes=2)

        window.activate()
        own_desktop.keys("ctrl+z")
        np.testing.assert_array_equal(wait_for_change(gimp, image, blurred), PIXELS)

        own_desktop.keys("ctrl+f")
        np.testing.assert_array_equal(wait_for_change(gimp, image, PIXELS), blurred)

        own_desktop.keys("ctrl+shift+f")
        dialog = Dialog(gimp, "blur")
        dialog.set(passes=1)
        dialog.ok()
        assert_matches(wait_for_change(gimp, image, blurred), "blur", blurred, size_x=7.5,
                       size_y=7.5)
