"""Runs the cases of renderer.c."""

import subprocess

import pytest
from gimp_session import BUILD, TIMEOUT

PROGRAM = BUILD / "tests/dialog/test-renderer"
CASES = [line for line in subprocess.check_output([PROGRAM, "-l"], text=True).splitlines()
         if line.startswith("/")]
assert CASES


@pytest.mark.parametrize("case", CASES)
def test_renderer(case, tmp_path):
    subprocess.run([PROGRAM, "-p", case], check=True, timeout=TIMEOUT, env={"HOME": str(tmp_path)})
