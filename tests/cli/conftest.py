import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
pytest.register_assert_rewrite("command")

# For a build with sanitizers: a finding must not pass for the status of a refused file.
os.environ["ASAN_OPTIONS"] = "exitcode=99:allocator_may_return_null=1"
os.environ["UBSAN_OPTIONS"] = "exitcode=99:halt_on_error=1:print_stacktrace=1"
os.environ["LSAN_OPTIONS"] = (
    f"print_suppressions=0:suppressions={Path(__file__).with_name('leaks.txt')}"
)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
