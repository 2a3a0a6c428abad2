"""The examples in the README, in docs/, in docstrings and in each command's help."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, call_hybrid

import hybrid
from hybrid.cli import _COMMANDS

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
ANSWERED = (0, 10, 20, 30)  # `sat` and `maxsat` follow their competitions.
WHAT_WAS_READ = r"(?m)^read .* \(.*\): [\d,]+ (user|row).*\n"
# Times, memory, and counts that depend on an engine's version.
VARYING = r"\b\d[\d.]* ?(m?s|MB)\b|\b\d[\d,]*(?= (inferences|conflicts))"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
pytestmark = pytest.mark.filterwarnings("ignore::hybrid.HybridWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    for folder in ("data", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


def shell(command):
    done = subprocess.run(
        command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    assert "Traceback" not in done.stdout, done.stdout
    return done


@each_page
def test_the_examples_on_a_page_give_what_it_shows(page):
    names = {}
    for kind, block in re.findall(r"(?ms)^```(pycon|console)\n(.*?)^```", page.read_text()):
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            for example in test.examples:
                example.want = re.sub(VARYING, "...", example.want)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
            continue
        for command, expected in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block):
            output = shell(command).stdout
            if not re.search(WHAT_WAS_READ, expected):  # The manual shows that line only once.
                output = re.sub(WHAT_WAS_READ, "", output)
            expected = re.sub(VARYING, "...", expected)
            assert doctest.OutputChecker().check_output(expected, output, FLAGS), (command, output)


@each_page
def test_the_links_on_a_page_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text().lower())
            anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
            assert anchor in anchors, f"{target}#{anchor}"


@pytest.mark.parametrize(
    "source",
    [path for path in sorted(ROOT.glob("hybrid/**/*.py")) if ">>> " in path.read_text()],
    ids=lambda path: str(path.relative_to(ROOT)),
)
def test_the_examples_in_docstrings_hold(source):
    name = ".".join(source.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    module = importlib.import_module(name)
    exported = {name: getattr(module, name) for name in getattr(module, "__all__", ())}
    assert not doctest.testmod(module, extraglobs=exported, optionflags=FLAGS).failed


@pytest.mark.parametrize("command", _COMMANDS)
def test_each_command_has_an_example_that_works(command):
    examples = re.findall(r"(?m)^ {4,}(hybrid .*)", call_hybrid(command, "--help").stdout)
    done = shell(examples[0])
    assert done.returncode in ANSWERED, done.stdout


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs/api.md").read_text()
    for module in (hybrid, hybrid.encodings, hybrid.logic):
        for name in module.__all__:
            assert getattr(module, name)
            assert re.search(rf"`(hybrid\.)?{name}\b", reference), name


def test_help_loads_no_engine_and_no_heavy_library():
    loaded = shell("python -X importtime -m hybrid --help").stdout
    assert not re.findall(r"\| +(janus_swi|pysat|matplotlib|scipy|networkx|pandas)$", loaded, re.M)
