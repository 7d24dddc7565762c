"""The ways in which a script can run an effect. Each takes a session, an effect, the ids of an
image and a drawable, and the parameters, with a map as an id."""

from contextlib import contextmanager

import xcf
from gimp_session import VERSION, quote, scheme_value
from interface import procedure_name, procedures_in_gimp_2

_PYTHON_SETUP = """
def color(red, green, blue, alpha):
    result = Gegl.Color()
    result.set_rgba(red, green, blue, alpha)
    return result

def configure(config, params):
    for name, value in params.items():
        if name == "map":
            value = Gimp.Drawable.get_by_id(value)
        config.set_property(name, color(*value) if isinstance(value, tuple) else value)

image, drawable = Gimp.Image.get_by_id({image}), Gimp.Drawable.get_by_id({drawable})
params = {params!r}
"""


def _python(gimp, image, drawable, params, code):
    params = {name.replace("_", "-"): value for name, value in params.items()}
    return gimp.python(_PYTHON_SETUP.format(image=image, drawable=drawable, params=params) + code)


def procedure(gimp, effect, image, drawable, **params):
    gimp.eval(gimp.call(effect, image, drawable, **params))


def python_procedure(gimp, effect, image, drawable, **params):
    _python(gimp, image, drawable, params, f"""
procedure = Gimp.get_pdb().lookup_procedure("{procedure_name(effect)}")
config = procedure.create_config()
config.set_property("image", image)
config.set_core_object_array("drawables", [drawable])
configure(config, params)
assert procedure.run(config).index(0) == Gimp.PDBStatusType.SUCCESS
""")


def python_filter(gimp, effect, image, drawable, action="merge_filter", **params):
    _python(gimp, image, drawable, params, f"""
filter = Gimp.DrawableFilter.new(drawable, "boxblur:{effect}", "")
if "map" in params:
    filter.set_aux_input("aux", Gimp.Drawable.get_by_id(params.pop("map")))
configure(filter.get_config(), params)
filter.update()
drawable.{action}(filter)
""")


def script_filter(gimp, effect, image, drawable, **params):
    """Script-Fu cannot give a filter a map."""
    named = " ".join(f"#:{name.replace('_', '-')} {scheme_value(value)}"
                     for name, value in params.items())
    gimp.eval(f"(gimp-drawable-merge-new-filter {drawable} {quote('boxblur:' + effect)} "
              f'"" LAYER-MODE-REPLACE 1.0 {named})')


def on_image(gimp, run, effect, image, **params):
    """Runs the effect on the top layer of an xcf.Image, with a map as pixels; returns the image."""
    number = gimp.open(image)
    if "map" in params:
        map_image = gimp.open(xcf.Image([xcf.Layer(params["map"])]))
        params["map"] = gimp.layers(map_image)[0]
    run(gimp, effect, number, gimp.layers(number)[0], **params)
    result = gimp.read(number)
    gimp.eval(f"(gimp-image-delete {number})")
    return result


def on_pixels(gimp, run, effect, pixels, linear=False, profile=None, **params):
    image = xcf.Image([xcf.Layer(pixels)], linear=linear, profile=profile)
    return on_image(gimp, run, effect, image, **params).layers[0].pixels


def visible(gimp, image):
    """What the canvas shows, with alpha."""
    layer = gimp.number(f'(gimp-layer-new-from-visible {image} {image} "visible")')
    gimp.eval(f"(gimp-image-insert-layer {image} {layer} 0 0)")
    pixels = gimp.read(image).layers[0].pixels
    gimp.eval(f"(gimp-image-remove-layer {image} {layer})")
    return pixels


@contextmanager
def last_values(gimp, effect, **values):
    """A run from the dialog leaves files such as these behind."""
    def word(value, true, false):
        return (true if value else false) if isinstance(value, bool) else value

    values = {name.replace("_", "-"): value for name, value in values.items()}
    if VERSION == 2:
        path = gimp.profile / f"boxblur/{effect}.ini"
        lines = ["[boxblur]", "version=1", f"effect={effect}",
                 *[f"{name}={word(value, 'true', 'false')}" for name, value in values.items()]]
    else:
        path = (gimp.profile / "plug-in-settings"
                / f"GimpProcedureConfigRun-{procedure_name(effect)}.last")
        lines = [f"({name} {quote(value) if isinstance(value, str) else word(value, 'yes', 'no')})"
                 for name, value in values.items()]
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    try:
        yield
    finally:
        path.unlink()


def with_last_values(gimp, effect, image, drawable, **values):
    colors = {"color": (0, 0, 0)} if effect == "shadow" else {}  # Script-Fu's own is transparent
    with last_values(gimp, effect, **values):
        procedure(gimp, effect, image, drawable, mode="RUN-WITH-LAST-VALS", **colors)


def procedure_or_last_values(gimp, effect, image, drawable, **params):
    """The older procedures of GIMP 2.10 get the newer arguments from the last values alone."""
    arguments = list(procedures_in_gimp_2(effect).values())[-1]
    has_all = VERSION == 3 or set(params) <= {name.replace("-", "_") for name, *_ in arguments}
    (procedure if has_all else with_last_values)(gimp, effect, image, drawable, **params)
