import re
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]
sys.path += [str(TESTS / "support"), str(TESTS / "gimp" / "support")]
pytest.register_assert_rewrite("driver")

from desktop import Desktop  # noqa: E402
from session import Session  # noqa: E402

TROUBLE = r"\(boxblur:\d+\).*(?:WARNING|CRITICAL).*|.*(?:crashed|\(killing\)|fatal error).*"
NOT_OUR_WARNINGS = [
    "theme engine",  # GIMP 2.10's themes ask for one that is only a recommended package
    "gimp_flush(): error: Broken pipe",  # GIMP has the result, and hung up before libgimp's goodbye
]


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    with Desktop(tmp_path_factory.mktemp("home")) as started:
        yield started


@pytest.fixture(scope="session")
def shared_gimp():
    """Holds the GIMP that tests share, since it takes seconds to start."""
    running = []
    yield running
    for session in running:
        session.close()


@pytest.fixture
def gimp(shared_gimp, desktop, tmp_path_factory):
    if not shared_gimp:
        shared_gimp.append(Session(desktop, tmp_path_factory.mktemp("gimp")))
    session = shared_gimp[0]
    session.forget()
    earlier = len(session.log())
    yield session

    # A failed test leaves its dialog open, which must not fail the next one.
    if session.dialog:
        shared_gimp.pop().close()
    else:
        session.close_images()
    warnings = re.findall(TROUBLE, session.log()[earlier:])
    assert not [line for line in warnings if not any(text in line for text in NOT_OUR_WARNINGS)]


@pytest.fixture
def own_desktop(tmp_path):
    with Desktop(tmp_path) as started:
        yield started


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    """The environment of a German user, whichever locales the machine has."""
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return {"LOCPATH": str(folder), "LANG": "de_DE.UTF-8"}
