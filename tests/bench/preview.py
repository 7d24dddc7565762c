#!/usr/bin/python3
"""Runs the preview's benchmark on a display of its own."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

program = Path(os.environ["BOXBLUR_BUILD"]) / "tests" / "dialog" / "bench-preview"
with tempfile.TemporaryDirectory() as home:
    sys.exit(subprocess.call(["xvfb-run", "-a", "-s", "-screen 0 800x600x24", program,
                              *sys.argv[1:]],
                             env={"PATH": os.environ["PATH"], "HOME": home, "NO_AT_BRIDGE": "1"}))
