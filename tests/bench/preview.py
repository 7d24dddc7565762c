#!/usr/bin/python3
"""Runs the preview's benchmark on a display of its own."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

program = Path(os.environ["BOXBLUR_BUILD"]) / "tests" / "dialog" / "bench-preview"
passed_on = {name: os.environ[name] for name in ("PATH", "BOXBLUR_ISA") if name in os.environ}
with tempfile.TemporaryDirectory() as home:
    sys.exit(subprocess.call(["xvfb-run", "-a", "-s", "-screen 0 800x600x24", program,
                              *sys.argv[1:]],
                             env={**passed_on, "HOME": home, "NO_AT_BRIDGE": "1"}))
