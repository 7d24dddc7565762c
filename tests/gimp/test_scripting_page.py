"""Runs the examples in docs/scripting.md as they are written."""

import re
from pathlib import Path

import pytest

import oracle
import xcf
from gimp_session import VERSION, quote
from interface import ARGUMENTS, procedure_name
from samples import noise, red_disc

PAGE = (Path(__file__).parents[2] / "docs/scripting.md").read_text()
SECTION = re.search(rf"^## GIMP {VERSION}.*?^## ", PAGE, re.S | re.M)[0]
EXAMPLES = re.findall(r"```(\w+)\n(.*?)```", SECTION, re.S)
BLUR = dict(size_x=31, size_y=31, passes=3, edge_x="mirror", edge_y="mirror")


def examples(for_folder):
    chosen = [example for example in EXAMPLES if ("folder" in example[1]) == for_folder]
    assert chosen
    return pytest.mark.parametrize("language, code", chosen, ids=[name for name, _ in chosen])


@examples(for_folder=False)
def test_an_example_for_one_drawable(gimp, language, code):
    pixels = noise(3, width=60, height=50)
    image = gimp.open(xcf.Image([xcf.Layer(pixels)]))
    layer = gimp.layers(image)[0]
    if language == "scheme":
        gimp.eval(f"(let ((image {image}) (drawable {layer})) {code})")
    else:
        gimp.python(f"image = Gimp.Image.get_by_id({image})\n"
                    f"drawable = Gimp.Drawable.get_by_id({layer})\n{code}")
    if "append" in code:
        gimp.eval(f"(gimp-drawable-merge-filters {layer})")
    oracle.check(gimp.read(image).layers[0].pixels, "blur", pixels, **BLUR)


@examples(for_folder=True)
def test_an_example_for_a_folder(gimp, tmp_path, language, code):
    folder, out_folder = tmp_path / "in", tmp_path / "out"
    folder.mkdir()
    out_folder.mkdir()
    files = {"a.png": noise(3, width=60, height=50), "b c.png": noise(4, width=20, height=70)}
    for name, pixels in files.items():
        gimp.save(gimp.open(xcf.Image([xcf.Layer(pixels)])), folder / name)

    if language == "scheme":
        gimp.eval(f"(let ((folder {quote(folder)}) (out-folder {quote(out_folder)})) {code})")
    else:
        gimp.python(f"folder, out_folder = {quote(folder)}, {quote(out_folder)}\n{code}")
    for name, pixels in files.items():
        result = gimp.read(gimp.load(out_folder / name))
        oracle.check(result.layers[0].pixels, "blur", pixels, **BLUR)


def test_the_example_without_a_halo(gimp):
    section = re.search(r"^## Blurring a background.*?^## ", PAGE, re.S | re.M)[0]
    code = re.findall(r"```scheme\n(.*?)```", section, re.S)[VERSION - 2]
    pixels, disc = red_disc()
    image = gimp.open(xcf.Image([xcf.Layer(pixels)], selection=disc))
    gimp.eval(f"(let ((image {image}) (drawable {gimp.layers(image)[0]})) {code})")
    oracle.check(gimp.read(image).layers[0].pixels, "gaussian", pixels, mask=255 - disc,
                 sigma_x=40, sigma_y=40)


@pytest.mark.parametrize("effect", ARGUMENTS)
def test_the_table_lists_the_arguments(effect):
    names = ", ".join(name for name, *_ in ARGUMENTS[effect])
    assert f"| `{procedure_name(effect)}` | {names} |" in PAGE
