"""The core's description of its effects, read from the built library."""

import ctypes
import itertools
from typing import NamedTuple

from gimp_session import BUILD

TYPES = ["real", "int", "switch", "edge", "color", "edge-color", "map", "choice"]
_NAMES = [("name", ctypes.c_char_p), ("label", ctypes.c_char_p)]


class _Choice(ctypes.Structure):
    _fields_ = _NAMES


class _Param(ctypes.Structure):
    _fields_ = [*_NAMES, ("help", ctypes.c_char_p), ("type", ctypes.c_int),
                ("range_and_slider", ctypes.c_double * 6), ("unit_and_axis", ctypes.c_int * 2),
                ("offset", ctypes.c_size_t), ("role", ctypes.c_int), ("percent", ctypes.c_bool)]


class _Effect(ctypes.Structure):
    _fields_ = [*_NAMES, ("summary_and_help", ctypes.c_char_p * 2), ("kind", ctypes.c_int),
                ("grows", ctypes.c_bool), ("takes_mask", ctypes.c_bool),
                ("param_count", ctypes.c_int), ("grow", ctypes.POINTER(_Param))]


class Param(NamedTuple):
    label: str
    type: str
    percent: bool
    choices: list  # their names


class Effect(NamedTuple):
    label: str
    takes_mask: bool
    has_guides: bool
    params: dict  # those that have a control, `grow` included, by name with underscores


def _read_effects():
    library = ctypes.CDLL(str(BUILD / "core" / "libboxblur.so"))
    library.bb_effect_at.restype = ctypes.POINTER(_Effect)
    library.bb_effect_param.restype = ctypes.POINTER(_Param)
    library.bb_param_choice.restype = ctypes.POINTER(_Choice)

    def listed(function, *arguments):
        return itertools.takewhile(bool, (function(*arguments, i) for i in itertools.count()))

    for effect in listed(library.bb_effect_at):
        name = effect[0].name.decode()
        described = [*listed(library.bb_effect_param, effect), *filter(None, [effect[0].grow])]
        params = {param[0].name.decode().replace("-", "_"):
                  Param(param[0].label.decode(), TYPES[param[0].type], param[0].percent,
                        [each[0].name.decode() for each in listed(library.bb_param_choice, param)])
                  for param in described if TYPES[param[0].type] != "edge-color"}
        has_guides = any(param[0].role for param in listed(library.bb_effect_param, effect))
        yield name, Effect(effect[0].label.decode(), effect[0].takes_mask, has_guides, params)


EFFECTS = dict(_read_effects())


def mnemonic(label):
    return label[label.index("_") + 1].lower()
