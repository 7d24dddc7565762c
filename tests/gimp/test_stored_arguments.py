"""What users of earlier releases have: last values, in the profile and in GIMP 3 also in the image,
and scripts that list their arguments in order."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import oracle
import runs
import xcf
from gimp_session import VERSION
from interface import procedure_name
from samples import red_disc

# Left by GIMP 3.0.4 and 2.10.34 with those releases, after these values were typed in.
# They stand for users' files: never make them again, add others beside them.
FIXTURES = Path(__file__).parent / "fixtures"
TYPED = {
    ("1.0", "blur"): dict(size_x=7.5, size_y=7.5, passes=2, edge_x="wrap", edge_y="wrap",
                          linear_light=False),
    ("1.0", "shadow"): dict(sigma=2.5, opacity=0.75),
    ("1.1", "motion"): dict(length=11.5, angle=30),
    ("1.1", "gaussian"): dict(sigma_x=2.5, sigma_y=2.5),
    ("1.1", "bloom"): dict(sigma=3),
}
SELECTION_ONLY = [("1.1", "motion"), ("1.1", "gaussian")]
PLACES = {2: ["profile"], 3: ["profile", "image"]}[VERSION]
SETTINGS_FOLDER = {2: "boxblur", 3: "plug-in-settings"}[VERSION]


@pytest.mark.parametrize("where", PLACES)
@pytest.mark.parametrize("release, effect",
                         [key for key in TYPED if VERSION == 3 or key[0] != "1.0"])
def test_last_values(gimp, release, effect, where):
    folder, params = FIXTURES / f"arguments-{release}", dict(TYPED[release, effect])
    saved = xcf.decode((folder / "image.xcf").read_bytes())
    pixels = saved.layers[0].pixels
    if where == "image":
        image = gimp.load(folder / "image.xcf")
    else:
        image = gimp.open(xcf.Image([xcf.Layer(pixels)], selection=saved.selection))
        shutil.copytree(folder, gimp.profile / SETTINGS_FOLDER, dirs_exist_ok=True)
    if (release, effect) in SELECTION_ONLY:
        params["mask"] = saved.selection
    else:
        gimp.eval(f"(gimp-selection-none {image})")
    runs.procedure(gimp, effect, image, gimp.layers(image)[0], mode="RUN-WITH-LAST-VALS")
    shutil.rmtree(gimp.profile / SETTINGS_FOLDER, ignore_errors=True)
    oracle.check(gimp.read(image).layers[0].pixels, effect, pixels, **params)


EDGES = {2: "1 2", 3: '"mirror" "wrap"'}[VERSION]
BLURS = dict(passes=2, edge_x="mirror", edge_y="wrap", linear_light=False)


@pytest.mark.parametrize("effect, arguments, params", [
    ("blur", f"7 4 2 {EDGES} FALSE FALSE", dict(size_x=7, size_y=4, **BLURS)),
    ("blur", f"7 4 2 {EDGES} FALSE FALSE TRUE", dict(size_x=7, size_y=4, **BLURS)),
    ("gaussian", f"3 2 2 {EDGES} FALSE FALSE", dict(sigma_x=3, sigma_y=2, **BLURS)),
    ("gaussian", f"3 2 2 {EDGES} FALSE FALSE TRUE", dict(sigma_x=3, sigma_y=2, **BLURS)),
    ("motion", f"9 30 2 {EDGES} FALSE FALSE TRUE", dict(length=9, angle=30, **BLURS)),
    ("bloom", "3 0.25 0.5 2 FALSE FALSE",
     dict(sigma=3, threshold=0.25, softness=0.5, strength=2, linear_light=False))])
def test_a_call_that_ends_where_it_did_ignores_what_the_dialog_did(gimp, effect, arguments, params):
    """A last TRUE is selection-only."""
    pixels, disc = red_disc()
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], selection=255 - disc))
    name, drawable, masked = procedure_name(effect), gimp.layers(image)[0], "TRUE" in arguments
    if VERSION == 3:
        drawable = f"(vector {drawable})"
    elif masked and effect != "motion":
        name += "2"
    newer = {} if effect == "bloom" else dict(selection_only=not masked, selection_margin=9)
    with runs.last_values(gimp, effect, grow=True, **newer):
        gimp.eval(f"({name} RUN-NONINTERACTIVE {image} {drawable} {arguments})")

    blurred = oracle.expected(effect, pixels, mask=255 - disc if masked else None, **params)
    np.testing.assert_allclose(gimp.read(image).layers[0].pixels, np.where(disc, pixels, blurred),
                               atol=0.6)
