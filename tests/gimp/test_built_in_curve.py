"""The core has a fast path for sRGB, and recognises a caller's curve as sRGB by how close it is."""

import ctypes
import re

import numpy as np
import pytest

import xcf
from gimp_session import VERSION
from samples import noise

CLOSE_ENOUGH = 0.002  # of an 8-bit level
RELATIVE_COLORIMETRIC = 1


def profile_of(gimp, image):
    if VERSION == 2:
        vector = gimp.eval(f"(cadr (gimp-image-get-effective-color-profile {image}))")
        return bytes(map(int, re.findall(r"\d+", vector)))
    return bytes(gimp.python(f"""
result = list(Gimp.Image.get_by_id({image}).get_effective_color_profile().get_icc_profile())"""))


def decode_as_the_plug_in_does(profile, stored):
    """Both GIMPs hand a plug-in the profile's bytes, from which babl makes the curve."""
    babl, pointer = ctypes.CDLL("libbabl-0.1.so.0"), ctypes.c_void_p
    babl.babl_init()
    for function in (babl.babl_space_from_icc, babl.babl_format_with_space, babl.babl_fish):
        function.restype = pointer
    space = pointer(babl.babl_space_from_icc(profile, len(profile), RELATIVE_COLORIMETRIC,
                                             ctypes.byref(ctypes.c_char_p())))
    assert space
    fish = babl.babl_fish(*(pointer(babl.babl_format_with_space(name, space))
                            for name in (b"R'G'B' double", b"RGB double")))
    greys, light = stored.repeat(3), np.empty((len(stored), 3))
    babl.babl_process(pointer(fish), pointer(greys.ctypes.data), pointer(light.ctypes.data),
                      ctypes.c_long(len(stored)))
    return light


@pytest.mark.parametrize("channels", [1, 3], ids=["grey", "rgb"])
def test_the_curve_of_the_built_in_profile_is_srgb(gimp, channels):
    image = gimp.open(xcf.Image([xcf.Layer(noise(channels))]))
    stored = np.linspace(0, 1, 65536)
    light = decode_as_the_plug_in_does(profile_of(gimp, image), stored)

    again = np.where(light > 0.04045 / 12.92, 1.055 * light ** (1 / 2.4) - 0.055, light * 12.92)
    assert abs(again - stored[:, None]).max() * 255 <= CLOSE_ENOUGH
