"""GIMP 3 stores what was confirmed in a dialog, in its profile and in the image."""

import shutil
from pathlib import Path

import pytest

import oracle
import runs
import xcf

pytestmark = pytest.mark.gimp3

# Left by GIMP 3.0.4 and Boxblur 1.0.0, after these values were typed into the dialogs.
# They stand for users' files: never make them again, add others beside them.
FIXTURES = Path(__file__).parent / "fixtures/arguments-1.0"
TYPED = {
    "blur": dict(size_x=7.5, size_y=7.5, passes=2, edge_x="wrap", edge_y="wrap",
                 linear_light=False),
    "shadow": dict(sigma=2.5, opacity=0.75),
}


@pytest.mark.parametrize("where", ["profile", "image"])
@pytest.mark.parametrize("effect", TYPED)
def test_arguments_from_the_first_release(gimp, effect, where):
    pixels = xcf.decode((FIXTURES / "image.xcf").read_bytes()).layers[0].pixels
    if where == "image":
        image = gimp.load(FIXTURES / "image.xcf")
    else:
        image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
        shutil.copytree(FIXTURES, gimp.profile / "plug-in-settings", dirs_exist_ok=True)
    runs.procedure(gimp, effect, image, gimp.layers(image)[0], mode="RUN-WITH-LAST-VALS")
    shutil.rmtree(gimp.profile / "plug-in-settings", ignore_errors=True)
    oracle.check(gimp.read(image).layers[0].pixels, effect, pixels, **TYPED[effect])
