"""The preview among the other layers, against GIMP's own projection after OK."""

import numpy as np
import pytest
import xcf
from driver import BLENDING_ERROR, FOOT_HEIGHT, SIDE_WIDTH, Dialog, on_screen
from gimp_session import VERSION, wait_for
from pictures import encoded, noise, ramp, shrunk
from reference import expected
from samples import power_curve, icc_profile

WIDTH, HEIGHT = 300, 240
PHOTO = noise(width=WIDTH, height=HEIGHT)
PANEL = noise(4, 220, 150)[:, ::-1]
FADE = ramp(220, 150)
LABEL = noise(4, 90, 200)[::-1]
PANEL_AT = (30, 50)


def three_layers(dtype=np.uint8, **properties):
    def deep(pixels):
        white = np.iinfo(dtype).max if np.issubdtype(dtype, np.integer) else 1
        return (pixels * (white / 255)).astype(dtype)

    return xcf.Image([xcf.Layer(deep(LABEL), (230, -15), deep(ramp(90, 200))),
                      xcf.Layer(deep(PANEL), PANEL_AT, deep(FADE)), xcf.Layer(deep(PHOTO))],
                     (WIDTH, HEIGHT), **properties)


def projection(gimp, image):
    """In 8 bits, through the curve of its profile."""
    copy = gimp.number(f"(gimp-image-duplicate {image})")
    visible = gimp.number(f'(gimp-layer-new-from-visible {image} {copy} "visible")')
    for layer in gimp.layers(copy):
        gimp.eval(f"(gimp-image-remove-layer {copy} {layer})")
    gimp.eval(f"(gimp-image-insert-layer {copy} {visible} 0 0)")
    saved = gimp.read(copy)
    if saved.linear or saved.layers[0].pixels.dtype != np.uint8:
        gimp.eval(f"(gimp-image-convert-precision {copy} 150)")
    return gimp.pixels(copy)


def assert_is_the_projection(gimp, picture, prepare, effect="blur", to_srgb=np.asarray, **values):
    """`prepare` gets the image and its layers, and returns the drawable to work on."""
    def open_dialog():
        gimp.forget()
        image = gimp.open(picture)
        drawable = prepare(image, *gimp.layers(image))
        before = to_srgb(projection(gimp, image))
        dialog = Dialog.open(gimp, effect, image, drawable)
        dialog.set(**values)
        return image, before, dialog

    image, before, dialog = open_dialog()
    dialog.ok()
    after = to_srgb(projection(gimp, image))
    assert abs(on_screen(after) - on_screen(before)).max() > 20

    _, _, dialog = open_dialog()
    dialog.show_plainly()
    view = dialog.find_original(before, lambda view: view.size == (WIDTH, HEIGHT))
    dialog.wait_to_show(view, after, 2)
    dialog.cancel()


def set_opacities(gimp, *layers):
    for layer, opacity in zip(layers, (70, 85, 60)):
        gimp.eval(f"(gimp-layer-set-opacity {layer} {opacity})")


@pytest.mark.parametrize("dtype, linear", [(np.uint8, False), (np.uint16, False),
                                           (np.float32, True)])
def test_normal_layers_with_masks_and_opacity(gimp, dtype, linear):
    def prepare(image, label, panel, photo):
        set_opacities(gimp, label, panel)
        return panel

    assert_is_the_projection(gimp, three_layers(dtype, linear=linear), prepare)


@pytest.mark.parametrize("mode", ["NORMAL", "NORMAL-LEGACY"])
def test_under_a_profile_with_another_curve(gimp, mode):
    """The layers are grey, so that only the curve counts."""
    def prepare(image, label, panel, photo):
        gimp.eval(f"(gimp-layer-set-mode {panel} LAYER-MODE-{mode})")
        return panel

    def to_srgb(pixels):
        return np.dstack([255 * encoded((pixels[..., :3] / 255) ** 3), pixels[..., 3]])

    picture = three_layers(profile=icc_profile(power_curve(3)))
    for layer in picture.layers:
        layer.pixels[..., :3] = layer.pixels[..., :1]
    assert_is_the_projection(gimp, picture, prepare, to_srgb=to_srgb)


def test_legacy_layers_a_hidden_one_and_a_feathered_selection(gimp):
    def prepare(image, label, panel, photo):
        set_opacities(gimp, label, panel)
        hidden = gimp.number(f"(gimp-layer-copy {photo} {'FALSE' if VERSION == 2 else ''})")
        gimp.eval(f"""(gimp-layer-set-mode {label} LAYER-MODE-NORMAL)
                      (gimp-layer-set-mode {panel} LAYER-MODE-NORMAL-LEGACY)
                      (gimp-image-insert-layer {image} {hidden} 0 0)
                      (gimp-item-set-visible {hidden} FALSE)
                      (gimp-image-select-ellipse {image} CHANNEL-OP-REPLACE 60 40 200 160)
                      (gimp-selection-feather {image} 30)""")
        return photo

    assert_is_the_projection(gimp, three_layers(), prepare)


@pytest.mark.parametrize("mode", ["NORMAL", "PASS-THROUGH"])
def test_in_a_group_and_below_another(gimp, mode):
    def prepare(image, label, panel, photo):
        own, other = gimp.group(image, panel), gimp.group(image, label)
        set_opacities(gimp, own, panel, other)
        gimp.eval(f"""(gimp-layer-set-mode {own} LAYER-MODE-{mode})
                      (gimp-layer-set-mode {other} LAYER-MODE-{mode})
                      (gimp-layer-set-mode {panel} LAYER-MODE-NORMAL-LEGACY)""")
        return panel

    assert_is_the_projection(gimp, three_layers(), prepare)


def test_a_blurred_mask_shows_on_its_layer(gimp):
    picture = three_layers()
    picture.layers[1].mask = noise(1, 220, 150)
    assert_is_the_projection(gimp, picture, lambda image, label, panel, photo: gimp.number(
        f"(gimp-layer-get-mask {panel})"))


@pytest.mark.parametrize("masked", [False, True], ids=["on-the-layer", "on-its-own-layer"])
def test_a_shadow_darkens_what_lies_below_as_on_the_canvas(gimp, masked):
    def prepare(image, label, panel, photo):
        set_opacities(gimp, panel)
        return panel

    picture = three_layers()
    picture.layers[1].mask = FADE[:, ::-1] if masked else None
    assert_is_the_projection(gimp, picture, prepare, "shadow", sigma=3, opacity=0.9)


def test_a_layer_without_alpha_grows_over_what_lies_below(gimp):
    picture = three_layers()
    picture.layers[1] = xcf.Layer(PANEL[..., :3], PANEL_AT)
    assert_is_the_projection(gimp, picture, lambda image, label, panel, photo: panel, size_x=21,
                             grow=True)


def test_zoomed_out_it_is_the_mean_light_of_the_projection(gimp):
    photo, panel = noise(width=900, height=810), noise(4, 700, 500)
    image = gimp.open(xcf.Image([xcf.Layer(panel, (99, 156), ramp(700, 500)), xcf.Layer(photo)],
                                (900, 810)))
    before = projection(gimp, image)[..., :3]
    dialog = Dialog.open(gimp, "blur", image, gimp.layers(image)[0])
    gimp.desktop.keys(*["ctrl+minus"] * 3)
    view = dialog.find_original(shrunk(before, 3), lambda view: view.size == (300, 270))
    dialog.ok()

    after = projection(gimp, image)[..., :3]
    dialog = Dialog.open(gimp, "blur", image, gimp.layers(image)[0])
    dialog.toggle_preview()
    dialog.wait_to_show(view, shrunk(after, 3), 2)
    dialog.cancel()


def assert_shows_the_panel_alone(dialog):
    view = dialog.find_original(PANEL, lambda view: view.size == PANEL.shape[1::-1])
    dialog.wait_to_show(view, expected("blur", PANEL, alpha=True), BLENDING_ERROR)
    return view


def test_the_switch_shows_the_layer_alone(gimp):
    image = gimp.open(three_layers())
    before = projection(gimp, image)
    dialog = Dialog.open(gimp, "blur", image, gimp.layers(image)[1])
    dialog.toggle_layer_alone()
    assert_shows_the_panel_alone(dialog)
    dialog.toggle_layer_alone()
    dialog.find_original(before)
    dialog.cancel()


OBSTACLES = {
    "mode": "(gimp-layer-set-mode {label} LAYER-MODE-MULTIPLY)",
    "clipped": "(gimp-layer-set-composite-mode {label} LAYER-COMPOSITE-CLIP-TO-BACKDROP)",
    "hidden": "(gimp-item-set-visible {panel} FALSE)",
    "covered": "(gimp-image-raise-item-to-top {image} {photo})",
    "shown-mask": "(gimp-layer-set-show-mask {label} TRUE)",
}
if VERSION == 3:
    OBSTACLES["filter"] = '(gimp-drawable-append-new-filter {photo} "gegl:invert-linear" "" 28 1.0)'


@pytest.mark.parametrize("obstacle", OBSTACLES)
def test_a_stack_that_it_cannot_mix_is_left_out_with_a_reason(gimp, obstacle):
    image = gimp.open(three_layers())
    label, panel, photo = gimp.layers(image)
    dialog = Dialog.open(gimp, "blur", image, panel)
    dialog.toggle_layer_alone()
    by_choice = assert_shows_the_panel_alone(dialog)
    dialog.cancel()

    gimp.eval(OBSTACLES[obstacle].format(image=image, label=label, panel=panel, photo=photo))
    dialog = Dialog.open(gimp, "blur", image, panel)
    # The reason's line takes its room from the pane, in whose middle the picture lies.
    assert assert_shows_the_panel_alone(dialog).window[0].start < by_choice.window[0].start - 4
    dialog.cancel()


def test_another_layer_may_go_while_it_is_shown(gimp):
    large = noise(width=1700, height=1300)
    image = gimp.open(xcf.Image([xcf.Layer(PANEL, (740, 575)), xcf.Layer(large)], (1700, 1300)))
    panel, photo = gimp.layers(image)
    gimp.eval(f"(gimp-image-set-active-layer {image} {panel})" if VERSION == 2
              else f"(gimp-image-set-selected-layers {image} (vector {panel}))")
    before = projection(gimp, image)
    dialog = Dialog.open_by_key(gimp, "blur", image)
    dialog.toggle_preview()
    dialog.find(before)
    gimp.eval(f"(gimp-image-remove-layer {image} {photo})")
    dialog.pan(-500, 400)
    dialog.find(PANEL, lambda view: view.size == PANEL.shape[1::-1])
    dialog.cancel()


@pytest.mark.parametrize("hole", ["selection", "mask", "alpha"])
def test_it_opens_where_the_effect_shows(gimp, hole):
    """Only a corner is red, and only there does anything change."""
    pixels = np.zeros((1400, 1800, 4), np.uint8)
    corner = np.zeros((1400, 1800, 1), np.uint8)
    corner[100:400, 1400:1700] = 255
    pixels[..., :1] = corner
    pixels[..., 3:] = corner if hole == "alpha" else 255
    image = gimp.open(xcf.Image([xcf.Layer(pixels, mask=corner if hole == "mask" else None)]))
    if hole == "selection":
        # The four small pieces make the selection's bounds those of the image.
        gimp.eval(f"(gimp-image-select-rectangle {image} CHANNEL-OP-REPLACE 1400 100 300 300)"
                  + "".join(f"(gimp-image-select-rectangle {image} CHANNEL-OP-ADD {x} {y} 1 1)"
                            for x in (0, 1799) for y in (0, 1399)))
    dialog = Dialog.open(gimp, "blur", image, gimp.layers(image)[0])

    def red_area():
        return (dialog.window.pixels()[:-FOOT_HEIGHT, :-SIDE_WIDTH] == (255, 0, 0)).all(2).sum()

    wait_for(lambda: red_area() > 280 * 280, "the corner")
    dialog.cancel()
