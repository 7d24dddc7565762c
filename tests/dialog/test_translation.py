"""The template, the German catalogue, and the dialog in German."""

import gettext
import re
import subprocess
from pathlib import Path

import pytest
from driver import SELECTION_ONLY, Dialog
from effect_table import EFFECTS, mnemonic
from gimp_session import BUILD, VERSION
from pictures import noise
from reference import assert_matches
from session import Session

ROOT = Path(__file__).parents[2]
LANGUAGES = (ROOT / "po/LINGUAS").read_text().split()


def translator(language):
    """Boxblur's catalogue, and behind it GIMP's, which has the words of GIMP's own widgets."""
    if language == "en":
        return str
    catalogue = gettext.translation("boxblur", BUILD / "po", [language])
    catalogue.add_fallback(gettext.translation(f"gimp{VERSION}0-libgimp", None, [language]))
    return catalogue.gettext


def messages(*files):
    template = subprocess.check_output(
        ["xgettext", "--from-code=UTF-8", "-k_", "-kN_", "--no-wrap", "-o-", *files], text=True)
    return set(re.findall(r'^msgid "(.+)"$', template, re.MULTILINE))


def test_the_template_has_every_marked_string():
    sources = [path for part in ("core", "data", "frontend", "plugin", "ui")
               for path in (ROOT / part).rglob("*.[ch]")]
    assert messages(ROOT / "po/boxblur.pot") == messages(*sources), (
        "list new files in po/POTFILES and run `meson compile boxblur-update-po`")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_catalogue_has_every_string(language):
    subprocess.run(["msgcmp", ROOT / f"po/{language}.po", ROOT / "po/boxblur.pot"], check=True)


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
@pytest.mark.parametrize("effect", EFFECTS)
def test_no_two_controls_share_a_mnemonic(effect, language):
    labels = ["_Preview", "Split _view", "G_uides", "_Keep editable", "_Help", "_Reset", "_Cancel",
              "_OK"]
    labels += [SELECTION_ONLY] if EFFECTS[effect].takes_mask else []
    labels += [param.label for param in EFFECTS[effect].params.values()]
    translated = [label for label in map(translator(language), labels) if "_" in label]
    assert len(set(map(mnemonic, translated))) == len(translated), translated


def test_the_dialog_speaks_german(own_desktop, tmp_path, german):
    pixels = noise(width=200, height=160)
    translate = translator("de")
    # The title and the mnemonic that the driver uses below exist in German alone.
    assert translate("Box Blur") == "Box-Weichzeichner"
    assert translate(EFFECTS["blur"].params["passes"].label) == "Durch_gänge"
    with Session(own_desktop, tmp_path, env=german) as gimp:
        image, layer = gimp.open_layer(pixels)
        dialog = Dialog.open(gimp, "blur", image, layer, translate)
        dialog.set(size_x="4,5", passes=2)
        dialog.ok()
        assert_matches(gimp.pixels(image), "blur", pixels, size_x=4.5, size_y=4.5, passes=2)
