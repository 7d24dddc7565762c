"""The procedures keep their names, arguments and menus."""

import json
import re

import pytest

from gimp_session import VERSION
from interface import ARGUMENTS, CHOICES, MENUS, procedure_name, procedures_in_gimp_2

every_effect = pytest.mark.parametrize("effect", ARGUMENTS)
PDB_TYPES = {"real": "PDB-FLOAT", "color": "PDB-COLOR", "map": "PDB-DRAWABLE"}


def test_the_list_of_procedures(gimp):
    if VERSION == 2:
        found = gimp.eval('(gimp-procedural-db-query "boxblur" "" "" "" "" "" "")')
        names = {name for effect in ARGUMENTS for name in procedures_in_gimp_2(effect)}
    else:
        found = gimp.python('result = str(Gimp.get_pdb().query_procedures("boxblur", *[""] * 7))')
        names = set(map(procedure_name, ARGUMENTS))
    assert set(re.findall(r"[\w-]*boxblur[\w-]*", found)) == names


@pytest.mark.gimp2
@pytest.mark.parametrize("effect, name", [(effect, name) for effect in ARGUMENTS
                                          for name in procedures_in_gimp_2(effect)])
def test_in_gimp_2(gimp, effect, name):
    arguments = procedures_in_gimp_2(effect)[name]
    expected = [("run-mode", "PDB-INT32"), ("image", "PDB-IMAGE"), ("drawable", "PDB-DRAWABLE"),
                *[(name, PDB_TYPES.get(kind, "PDB-INT32")) for name, kind, *_ in arguments]]
    info = f'(gimp-procedural-db-proc-info "{name}")'
    assert gimp.eval(f"(list-tail {info} 6)") == f"({len(expected)} 0)"
    assert len(gimp.eval(f"(cadr {info})")) > len(gimp.eval(f"(car {info})")) > 10

    for index, (argument, kind) in enumerate(expected):
        found = gimp.eval(f'(gimp-procedural-db-proc-arg "{name}" {index})')
        assert re.fullmatch(rf"\({gimp.eval(kind)} {argument} .{{9,}}\)", found)

    menus = gimp.eval(f'(let ((all (gimp-plugins-query ""))) (map (lambda (name menu) '
                      f'(if (string=? name "{name}") menu "")) (list-ref all 11) (cadr all)))')
    if name == procedure_name(effect):
        assert menus.strip("( )").startswith(MENUS[effect] + "/Box ")
    else:
        assert not menus.strip("( )")


DESCRIBE = """
procedure = Gimp.get_pdb().lookup_procedure({name!r})
config = procedure.create_config()

def describe(spec):
    value, kind = config.get_property(spec.name), spec.__gtype__.name
    if kind in ("GParamDouble", "GParamInt"):
        kind = "real" if kind == "GParamDouble" else "int"
        return spec.name, kind, value, spec.minimum, spec.maximum
    if kind == "GimpParamChoice":
        names = Gimp.param_spec_choice_get_choice(spec).list_nicks()
        return spec.name, next(kind for kind, its in {choices!r}.items() if its == names), value
    if kind == "GimpParamDrawable":
        return spec.name, "map", value or -1
    if kind == "GParamBoolean":
        return spec.name, "switch", value
    return spec.name, "color", [round(part, 6) for part in value.get_rgba()]

specs = procedure.get_arguments()
assert all(spec.blurb for spec in specs) and procedure.get_help()
result = [[spec.name for spec in specs[:3]], list(map(describe, specs[3:])),
          procedure.get_menu_paths()]
"""


@pytest.mark.gimp3
@every_effect
def test_in_gimp_3(gimp, effect):
    code = DESCRIBE.format(name=procedure_name(effect), choices=CHOICES)
    leading, arguments, menus = gimp.python(code)
    assert leading == ["run-mode", "image", "drawables"]
    assert arguments == json.loads(json.dumps(ARGUMENTS[effect]))
    assert menus == [MENUS[effect]]
