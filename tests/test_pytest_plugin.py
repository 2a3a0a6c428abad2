import os
import re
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


PLUNIT = """\
:- dynamic room/1.
:- begin_tests(rooms, [setup(assertz(user:room(a)))]).
test(doubles, X == 4) :- double(2, X).
test(set_up_once, all(R == [a])) :- room(R).
test(twice, X == 5) :- writeln(printed), double(2, X).
test(twice) :- true.
test(throws) :- atom_length(_, _).
test(asserts) :- assertion(1 > 2).
test(each, forall(member(X, [1, 2]))) :- X < 2.
test(later, blocked(not_ready)) :- fail.
test(elsewhere, condition(fail)) :- fail.
test(known, fixme(rounding)) :- fail.
test(open) :- member(_, [1, 2]).
test(halts) :- halt.
:- end_tests(rooms).
:- begin_tests(unready, [setup(fail)]).
test(any) :- true.
:- end_tests(unready).
:- initialization(run_tests).
"""


def test_a_project_may_opt_in_to_running_plunit_files(tmp_path):
    def run(*options):
        command = [sys.executable, "-m", "pytest", "-v", "-p", "hybrid.pytest_plugin", *options]
        alone = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        return subprocess.run(command, text=True, cwd=tmp_path, env=alone, capture_output=True)

    (tmp_path / "sums.pl").write_text("double(X, Y) :- Y is 2 * X.")
    (tmp_path / "sums.plt").write_text(PLUNIT)
    (tmp_path / "typo.plt").write_text("\nfoo(.")
    assert run().returncode == pytest.ExitCode.NO_TESTS_COLLECTED
    printed = run("-o", "plunit_files=*.plt", "--continue-on-collection-errors").stdout
    assert dict(re.findall(r"(?m)^sums.plt::\w+::(\S+) ([A-Z]+)", printed)) == {
        **dict.fromkeys(["doubles", "set_up_once", "twice@6", "open"], "PASSED"),
        **dict.fromkeys(["twice@5", "throws", "asserts", "each", "halts"], "FAILED"),
        **dict.fromkeys(["later", "elsewhere"], "SKIPPED"),
        "known": "XFAIL",
        "any": "ERROR",
    }
    for text in ["Expected: 5", "sums.plt:5", "printed", "choicepoint", "typo.plt, line 2"]:
        assert text in printed


def test_a_failed_check_shows_its_whole_case(tmp_path):
    (tmp_path / "mine.pl").write_text("pair(A, B) :- friend(A, B), A @< B.")
    (tmp_path / "spec.pl").write_text("pair(A, B) :- friend(A, B).")
    (tmp_path / "test_pairs.py").write_text(
        "import hybrid\ndef test_pairs():\n"
        "    assert hybrid.check_program('mine.pl', against='spec.pl', goal='pair(A, B)')\n"
    )
    with pytest.raises(subprocess.CalledProcessError) as failure:
        run_pytest(tmp_path, "test_pairs.py")
    assert "\na lost answer: the reference gives A = bob, B = ann" in failure.value.output
    assert "\nfriends(ann, [bob]).\nfriends(bob, [ann])." in failure.value.output
