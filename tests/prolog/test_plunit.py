"""The Prolog sources in plain swipl, with no Python."""

import re
import subprocess

import pytest
from support import DATA, ROOT

from hybrid.engines.swipl import find_swipl


def swipl(goal, *files):
    # The collector's thread starts on first need, and `halt` cannot stop one that is just starting.
    options = ["-f", "none", "-Dgc_thread=false", "--on-error=status", "--on-warning=status"]
    command = [find_swipl(), *options, "-g", goal, "-t", "halt", *files]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def name(path):
    return path.name


@pytest.mark.parametrize("tests", sorted(ROOT.glob("tests/prolog/*.plt")), ids=name)
def test_the_plunit_tests_pass(tests):
    done = swipl("run_tests", "-s", tests)
    assert "passed" in done.stdout + done.stderr


@pytest.mark.parametrize("module", sorted(ROOT.glob("prolog/**/*.pl")), ids=name)
def test_each_module_loads_without_warnings(module):
    assert swipl("true", module).stderr == ""
    assert "/** <module>" in module.read_text()


@pytest.mark.parametrize("module", sorted(ROOT.glob("prolog/**/*.pl")), ids=name)
def test_no_module_has_arithmetic_that_is_wrong_without_gmp(module):
    code = re.sub(r"(?s)/\*.*?\*/|%[^\n]*", "", module.read_text())
    assert not re.findall(r".*(?:\bgetbit\(|(?<![\w/\\=~'\"])\\ ?[A-Z_(]).*", code)


def test_the_textbook_search_runs_on_a_consulted_file():
    done = swipl("interleaved(5, G), print(G)", ROOT / "prolog/interleaved.pl", DATA / "friends.pl")
    assert done.stdout == "[ada,bram,cleo,dev,esme]"
