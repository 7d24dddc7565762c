"""Named presets, and the values that the dialog starts with."""

import configparser

import numpy as np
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
    dialog.press(next(iter(dialog.effect.params.values())).label)
    dialog.desktop.keys("shift+Tab", "shift+Tab", "Home", *["Down"] * position)


def answer_deleting(dialog, key):
    """The button that deletes has the focus."""
    dialog.desktop.keys("space")
    question = dialog.desktop.window("Delete Preset")
    dialog.desktop.keys(key)
    wait_for(lambda: not question.is_open(), "the question to close")
    dialog.window.activate()


def write_preset(gimp, name, text):
    path = gimp.profile / "boxblur/presets/blur" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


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
    gimp.desktop.keys("Tab", "Tab")
    answer_deleting(dialog, "Return")
    assert len(preset_files(gimp)) == 2
    answer_deleting(dialog, "alt+d")
    wait_for(lambda: preset_files(gimp) == [little], "the preset to be deleted")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, **SOFT)


def test_a_preset_of_a_later_format_changes_nothing_and_is_kept(gimp):
    path = write_preset(gimp, "later.ini", "[boxblur]\nversion=2\neffect=blur\nsize-x=50\n")
    image, dialog = open_dialog(gimp)
    dialog.set(size_x=3)
    without_notice = dialog.lowest_text()
    choose(dialog, 0)
    wait_for(lambda: dialog.lowest_text() > without_notice, "a notice")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=3, size_y=3)
    assert preset_files(gimp) == [path]


def test_a_preset_with_an_unknown_key_is_loaded_with_a_notice(gimp):
    write_preset(gimp, "TYPED.INI", "[Boxblur]\rversion=1\reffect=blur\rSize_X=5\rsise-y=5\r")
    image, dialog = open_dialog(gimp)
    dialog.set(size_x=3)
    without_notice = dialog.lowest_text()
    choose(dialog, 0)
    wait_for(lambda: dialog.lowest_text() > without_notice, "a notice")
    dialog.ok()
    assert_matches(gimp.pixels(image), "blur", PIXELS, size_x=5)


def test_supplied_presets_follow_the_users_own_and_go_with_the_pictures_size(gimp):
    write_preset(gimp, "own.ini", "[boxblur]\nversion=1\neffect=blur\nsize-x=50\n")
    _, dialog = open_dialog(gimp, pixels=noise(width=600, height=400))
    choose(dialog, 2)
    dialog.ok()
    # Frosted glass has size 90 on 3000x2000.
    assert gimp.remembered("blur", "size_x", "size_y", "passes") == dict(
        size_x=18, size_y=18, passes=3)


def test_hiding_a_face_goes_with_the_selections_size(gimp):
    image, layer = gimp.open_layer(PIXELS)
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 20 30 72 72)")
    dialog = Dialog.open(gimp, "gaussian", image, layer)
    choose(dialog, 2)
    dialog.ok()
    mask = np.zeros(PIXELS.shape[:2], np.uint8)
    mask[30:102, 20:92] = 255
    assert_matches(gimp.pixels(image), "gaussian", PIXELS, mask=mask, sigma_x=12, sigma_y=12)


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


def test_the_second_releases_last_values_keep_their_mask_without_a_margin(gimp):
    path = gimp.values_file("blur")
    path.parent.mkdir()
    path.write_text({
        2: "[boxblur]\nversion=1\neffect=blur\nsize-x=15\nsize-y=9\npasses=1\nedge-x=clamp\n"
           "edge-y=mirror\nlinear-light=true\ndither=false\nselection-only=true\n",
        3: '# settings\n\n(size-x 15)\n(edge-y "mirror")\n(selection-only yes)\n\n'
           "# end of settings\n"}[VERSION])
    image, layer = gimp.open_layer(PIXELS)
    gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 0 0 90 160)")
    Dialog.open(gimp, "blur", image, layer).ok()
    mask = np.zeros(PIXELS.shape[:2], np.uint8)
    mask[:, :90] = 255
    assert_matches(gimp.pixels(image), "blur", PIXELS, mask=mask, size_x=15, edge_y="mirror")


def test_the_second_releases_window_opens_at_its_size_and_zoom(gimp):
    path = gimp.profile / "boxblur/window.ini"
    path.parent.mkdir()
    path.write_text("[size]\nwidth=1111\nheight=777\n\n[zoom]\nblur=2\nshadow=0\n")
    _, dialog = open_dialog(gimp)
    dialog.find_original(PIXELS.repeat(2, 0).repeat(2, 1))
    assert dialog.window.pixels().shape[:2] == (777, 1111)
    dialog.cancel()
    stored = configparser.ConfigParser()
    stored.read(path)
    assert dict(stored["size"]) == dict(width="1111", height="777")
    assert dict(stored["zoom"]) == dict(blur="2", shadow="0")
