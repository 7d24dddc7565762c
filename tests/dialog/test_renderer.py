"""Runs the cases of renderer.c."""

import subprocess

from gimp_session import BUILD, TIMEOUT


def test_renderer(tmp_path):
    subprocess.run([BUILD / "tests/dialog/test-renderer"], check=True, timeout=TIMEOUT,
                   env={"HOME": str(tmp_path)})
