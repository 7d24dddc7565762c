"""The ways in which a script can run an effect. Each takes a session, an effect, the ids of an
image and a drawable, and the parameters, with a map as an id."""

import xcf
from gimp_session import quote, scheme_value
from interface import procedure_name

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
