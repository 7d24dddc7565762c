"""Named presets, and the values that the dialog starts with."""

import pytest
from driver import Dialog
from gimp_session import VERSION, wait_for
from pictures import noise
from reference import assert_matches, expected

PIXELS = noise(width=200, height=160)
SOFT = dict(size_x=13.25, size_y=13.25, passes=3, edge_x="wrap", edge_y="wrap")


def open_dialog(gimp, effect="blur", pixels=PIXELS):
    image, layer = gimp.open_layer(pixels)
    return image, Dialog.open(gimp, effect, image, layer)


def preset_files(gimp):
    return sorted(gimp.profile.glob("boxblur/presets/blur/*"))


def save(dialog, name):
    dialog.desktop.keys("ctrl+s")
    question = dialog.desktop.window("Save Preset")
    dialog.desktop.xdotool("type", "--", name)
    dialog.desktop.keys("Return")
    wait_for(lambda: not question.is_open(), "the question to close")
    dialog.window.activate()


def choose(dialog, position):
    """The list comes before the first control and the button that saves."""
    dialog.press("Size _X")
    dialog.desktop.keys("shift+Tab", "shift+Tab", "Home", *["Down"] * position)


def test_a_preset_is_saved_replaced_loaded_and_deleted(gimp):
    _, dialog = open_dialog(gimp)
    dialog.set(size_x=2)
    save(dialog, "../soft: 50%?")
    save(dialog, "a little")
    dialog.set(size_x=SOFT["size_x"], passes=3, edge_x="wrap")
    save(dialog, " ../soft: 50%? ")
    dialog.cancel()
    soft, little = preset_files(gimp)
    assert (soft.name, little.name) == ("..%2Fsoft%3A 50%25%3F.ini", "a little.ini")
    assert soft.read_text().startswith("[boxblur]\nversion=1\neffect=blur\nsize-x=13.25\n")

    soft.rename(soft.with_name("soft 50%.ini"))
    image, dialog = open_dialog(gimp)
    view = dialog.find_original(PIXELS)
    choose(dialog, 1)
    dialog.wait_to_show(view, expected("blur", PIXELS, **SOFT), 1)
    gimp.desktop.keys("Tab", "Tab", "space")
    wait_for(lambda: preset_files(gimp) == [little], "the preset to be deleted")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, **SOFT)


def test_a_preset_of_a_later_format_changes_nothing_and_is_kept(gimp):
    path = gimp.profile / "boxblur/presets/blur/later.ini"
    path.parent.mkdir(parents=True)
    path.write_text("[boxblur]\nversion=2\neffect=blur\nsize-x=50\n")
    image, dialog = open_dialog(gimp)
    dialog.set(size_x=3)
    without_notice = dialog.lowest_text()
    choose(dialog, 0)
    wait_for(lambda: dialog.lowest_text() > without_notice, "a notice")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=3, size_y=3)
    assert preset_files(gimp) == [path]


@pytest.mark.parametrize("effect, first", [
    ("sharpen", dict(linear_light=False)),
    ("tilt-shift", dict(size=4))])  # 55 on 3000x2000, in proportion and rounded
def test_first_values_suit_a_photograph_and_reset_returns_to_them(gimp, effect, first):
    pixels = noise(width=210, height=140)
    image, dialog = open_dialog(gimp, effect, pixels)
    dialog.ok()
    assert_matches(gimp.pixels(image), effect, pixels, **first)

    image, dialog = open_dialog(gimp, effect, pixels)
    dialog.set(linear_light="flipped", dither=True)
    dialog.show_plainly()
    view = dialog.find_original(pixels)
    dialog.press("_Reset")
    dialog.wait_to_show(view, expected(effect, pixels, **first), 1)
    dialog.ok()
    assert_matches(gimp.pixels(image), effect, pixels, **first)


# As the first release wrote them. Linear light and size 21 are its defaults.
RELEASED = {
    "sharpen": (dict(sigma=1.25, amount=0.875, threshold=0.013), {
        2: "[boxblur]\nversion=1\neffect=sharpen\nsigma=1.25\namount=0.875\nthreshold=0.013\n"
           "linear-light=true\ndither=false\n",
        3: "# settings\n\n(sigma 1.25)\n(amount 0.875)\n(threshold 0.012999999999999999)\n\n"
           "# end of settings\n"}),
    "tilt-shift": ({}, {
        2: "[boxblur]\nversion=1\neffect=tilt-shift\nsize=21\nposition=0.5\nangle=0\nwidth=0.15\n"
           "falloff=0.4\npasses=2\nlinear-light=true\ndither=false\n",
        3: "# settings\n\n\n# end of settings\n"}),
}


@pytest.mark.parametrize("effect", RELEASED)
def test_values_stored_by_the_first_release_open_unchanged(gimp, effect):
    values, texts = RELEASED[effect]
    path = gimp.values_file(effect)
    path.parent.mkdir()
    path.write_text(texts[VERSION])
    image, dialog = open_dialog(gimp, effect)
    dialog.ok()
    assert_matches(gimp.pixels(image), effect, PIXELS, **values)
    assert gimp.remembered(effect, *values) == values
