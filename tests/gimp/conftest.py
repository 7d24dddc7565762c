import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
from gimp_session import MINOR_VERSION, VERSION, Gimp  # noqa: E402

# The markers of tests that only some GIMPs can run, and whether this one can.
RUNS_HERE = {"gimp2": VERSION == 2, "gimp3": VERSION == 3,
             "gimp3_2": (VERSION, MINOR_VERSION) >= (3, 2)}


def pytest_configure(config):
    for marker in RUNS_HERE:
        config.addinivalue_line("markers", f"{marker}: is collected for that GIMP alone")


def pytest_collection_modifyitems(config, items):
    def runs_here(item):
        return all(RUNS_HERE.get(marker.name, True) for marker in item.iter_markers())

    config.hook.pytest_deselected(items=[item for item in items if not runs_here(item)])
    items[:] = filter(runs_here, items)


@pytest.fixture(scope="session")
def shared_gimp(tmp_path_factory):
    with Gimp(tmp_path_factory.mktemp("gimp")) as session:
        yield session


@pytest.fixture
def gimp(shared_gimp):
    """Fails the test if GIMP or the plug-in reports a broken contract meanwhile."""
    shared_gimp.eval("(gimp-context-set-default-colors)")
    start = len(shared_gimp.log())
    yield shared_gimp
    assert "CRITICAL" not in shared_gimp.log()[start:]
