import os
import subprocess
import sys

import pytest
from support import DATA

from hybrid.clique.backends.catalogue import BACKENDS

USERS_TESTS = """
import sys
import pytest
import hybrid

AT_START = {name for name in sys.modules if name.startswith(("hybrid.", "numpy"))}

def test_start_up_loads_nothing_else():
    assert AT_START == {"hybrid.pytest_plugin"}

def test_backend(hybrid_backend):
    assert hybrid.max_clique([(1, 2), (2, 3), (1, 3)], backend=hybrid_backend).size == 3

@pytest.mark.parametrize("hybrid_backend", ["sat"], indirect=True)
def test_chosen(hybrid_backend):
    assert hybrid_backend == "sat"

def test_prolog(hybrid_prolog):
    assert hybrid_prolog.once("X is 1 + 1") == {"X": 2}
    assert hybrid_prolog([("a", "b")]).once("friend(a, X)") == {"X": "b"}
"""


def run_pytest(folder, *options):
    (folder / "test_theirs.py").write_text(USERS_TESTS)
    command = [sys.executable, "-m", "pytest", "-v", "-p", "hybrid.pytest_plugin", *options]
    alone = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.check_output(command, text=True, cwd=folder, env=alone)


def test_the_fixtures_run_a_users_tests_on_every_backend(tmp_path):
    printed = run_pytest(tmp_path)
    assert all(f"test_backend[{name}] PASSED" in printed for name in BACKENDS)
    assert f"{len(BACKENDS) + 3} passed" in printed


def test_the_option_puts_the_users_own_in_their_place(tmp_path):
    own = f"--hybrid-backend={DATA / 'backends/grow.pl'}"
    assert "1 passed" in run_pytest(tmp_path, own, "-k", "test_backend")


OWN_FIXTURES = """
import pytest
import hybrid

def test_the_module_is_theirs():
    assert hybrid.CAR == "half electric"

class TestPlain:
    @pytest.fixture
    def hybrid_backend(self):
        return "petrol"

    def test_once(self, hybrid_backend):
        assert hybrid_backend == "petrol"

class TestWithParameters:
    @pytest.fixture(params=["petrol", "battery"])
    def hybrid_backend(self, request):
        return request.param

    def test_twice(self, hybrid_backend):
        assert hybrid_backend in ("petrol", "battery")
"""

BUILT_ON_OURS = """
import pytest

@pytest.fixture
def hybrid_backend(hybrid_backend):
    return hybrid_backend.upper()

@pytest.mark.parametrize("hybrid_backend_count", [1])
def test_it(hybrid_backend, hybrid_backend_count):
    assert hybrid_backend == "SAT"
"""


@pytest.mark.parametrize("safe_path", [[], ["-P"]], ids=["python -m pytest", "pytest"])
def test_a_project_keeps_its_own_module_and_fixture(tmp_path, safe_path):
    (tmp_path / "hybrid.py").write_text('CAR = "half electric"')
    assert "4 passed" in run_as_installed(tmp_path, OWN_FIXTURES, *safe_path, "-m", "pytest")


def test_a_project_may_build_on_our_fixture(tmp_path):
    arguments = "-m", "pytest", "--hybrid-backend=sat"
    assert "1 passed" in run_as_installed(tmp_path, BUILT_ON_OURS, *arguments)


def run_as_installed(folder, tests, *arguments):
    (folder / "test_theirs.py").write_text(tests)
    alone = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(DATA.parent)}
    command = [sys.executable, *arguments, "-p", "pytest_hybrid"]
    return subprocess.check_output(command, text=True, cwd=folder, env=alone)
