import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from processes import PATIENCE, descendants, kill

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("HYBRID_CORPUS")
    if not folder:
        pytest.skip("HYBRID_CORPUS is not set")
    return Path(folder)


@pytest.fixture
def long_grace(monkeypatch):
    """At a timeout Prolog gets to stop its query, and is not killed, however busy the machine."""
    monkeypatch.setattr("hybrid.query.requests._GRACE_SECONDS", PATIENCE)


def pytest_configure():
    """A script's background job starts with Ctrl-C ignored, and its children would inherit that."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """A test that fails leaves none of its searches running."""
    before = set(descendants(os.getpid()))
    try:
        return (yield)
    except (pytest.skip.Exception, pytest.xfail.Exception):
        raise
    except BaseException:
        kill(set(descendants(os.getpid())) - before)
        raise


def pytest_collection_modifyitems(items):
    """The longest test goes first, so that no core waits for it at the end."""
    items.sort(key=lambda item: item.path.name != "test_wheel.py")
