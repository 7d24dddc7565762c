import os
import sys
import tempfile
from pathlib import Path

# GEGL gets a home of its own, where the build's module is installed as a user's would be.
_HOME = tempfile.TemporaryDirectory()
os.environ.update(XDG_DATA_HOME=_HOME.name, XDG_CACHE_HOME=_HOME.name)
_MODULES = Path(_HOME.name, "gegl-0.4/plug-ins")
_MODULES.mkdir(parents=True)
(_MODULES / "boxblur.so").symlink_to(
    Path(os.environ["BOXBLUR_BUILD"], "plugin/operation/boxblur.so").resolve())

sys.path.insert(0, str(Path(__file__).parents[1] / "gimp/support"))
