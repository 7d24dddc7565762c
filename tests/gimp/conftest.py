import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
from gimp_session import VERSION, Gimp  # noqa: E402


def pytest_configure(config):
    for version in (2, 3):
        config.addinivalue_line("markers", f"gimp{version}: applies to GIMP {version} alone")


def pytest_collection_modifyitems(config, items):
    other = "gimp3" if VERSION == 2 else "gimp2"
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(other)])
    items[:] = [item for item in items if not item.get_closest_marker(other)]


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
