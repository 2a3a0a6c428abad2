"""Fixtures, and plunit files as tests. Every run loads this, so it imports `hybrid` on demand."""

import contextlib
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("hybrid").addoption(
        "--hybrid-backend",
        action="append",
        metavar="BACKEND",
        help="What hybrid_backend runs on: a name, FILE.pl or FILE.py:NAME. Repeatable.",
    )
    parser.addini("plunit_files", "Patterns of the plunit files to run, such as *.plt.", "args")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if any(map(file_path.match, parent.config.getini("plunit_files"))):
        return PlunitFile.from_parent(parent, path=file_path)
    return None


class PlunitFile(pytest.File):
    """Its Prolog lives only while it is collected, and again while its tests run."""

    def collect(self) -> Iterator[pytest.Collector]:
        import hybrid
        from hybrid.query.unit_tests import UnitTests

        _skip_without_prolog()
        try:
            with UnitTests(self.path) as prolog:
                tests = prolog.listed()
        except hybrid.HybridError as error:
            raise self.CollectError(str(error)) from None
        for name in dict.fromkeys(test.unit for test in tests):
            unit = PlunitUnit.from_parent(self, name=name)
            unit.file, unit.tests = self, [test for test in tests if test.unit == name]
            yield unit

    def setup(self) -> None:
        from hybrid.query.unit_tests import UnitTests

        with warnings.catch_warnings(action="ignore"):  # Collecting has shown them.
            self.prolog = UnitTests(self.path)
        self.addfinalizer(self.prolog.close)


class PlunitUnit(pytest.Collector):
    file: PlunitFile
    tests: list[Any]

    def collect(self) -> Iterator[pytest.Item]:
        counts = Counter(test.name for test in self.tests)
        for test in self.tests:
            name = test.name if counts[test.name] == 1 else f"{test.name}@{test.line}"
            item = PlunitTest.from_parent(self, name=name)
            item.file, item.test = self.file, test
            yield item

    def setup(self) -> None:
        _conclude(self.file.prolog.fixture, self.name, "setup")
        self.addfinalizer(lambda: _conclude(self.file.prolog.fixture, self.name, "cleanup"))


class PlunitTest(pytest.Item):
    file: PlunitFile
    test: Any

    def runtest(self) -> None:
        _conclude(self.file.prolog.run, self.test)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.test.line - 1, f"{self.test.unit}:{self.test.name}"


def _conclude(step: Callable[..., list[str]], *args: Any) -> None:
    """Make the outcome of a step in Prolog pytest's own."""
    from hybrid.errors import HybridError, note

    try:
        status, text = step(*args)
    except HybridError as error:
        status, text = "failed", str(error)
    if status == "failed":
        pytest.fail(text.strip(), pytrace=False)
    if status == "skipped":
        raise pytest.skip.Exception(text, _use_item_location=True)
    if status == "xfailed":
        pytest.xfail(text)
    if text:
        note(text.strip())


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    """Show a failed check whole. In an assertion's message, pytest cuts out the middle."""
    report = (yield).get_result()
    checking = sys.modules.get("hybrid.lab.checking.api")
    if checking and call.excinfo and hasattr(report.longrepr, "addsection"):
        values = call.excinfo.traceback[-1].locals.values()
        for text in {
            repr(each) for each in values if isinstance(each, checking.Check) and not each
        }:
            report.longrepr.addsection("hybrid check", text)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if _uses_our_backends(metafunc) and not _chooses_backends(metafunc):
        from hybrid.clique.backends.catalogue import BACKENDS

        chosen = metafunc.config.getoption("hybrid_backend") or list(BACKENDS)
        metafunc.parametrize("hybrid_backend", chosen, indirect=True)


@pytest.fixture
def hybrid_backend(request: pytest.FixtureRequest) -> Any:
    """Each clique backend in turn, to pass as `backend=`. Those that cannot run are skipped."""
    from hybrid.clique.backends.user.api import choose_backend
    from hybrid.deadline import Deadline
    from hybrid.programs.program import LOADING_SECONDS

    if choose_backend(request.param, Deadline(LOADING_SECONDS)).engines == ("prolog",):
        _skip_without_prolog()
    return request.param


@pytest.fixture
def hybrid_prolog() -> Iterator[Any]:
    """A fresh `hybrid.Prolog` with no graph. Calling it, as `Prolog` is called, opens another."""
    import hybrid

    _skip_without_prolog()
    with contextlib.ExitStack() as stack:

        class Prolog(hybrid.Prolog):
            def __call__(self, *args: Any, **options: Any) -> hybrid.Prolog:
                return stack.enter_context(hybrid.Prolog(*args, **options))

        yield stack.enter_context(Prolog())


def _uses_our_backends(metafunc: pytest.Metafunc) -> bool:
    """Whether the test's `hybrid_backend` is ours, or a project's own that builds on ours."""
    for fixture in reversed(metafunc._arg2fixturedefs.get("hybrid_backend", ())):
        if fixture.func.__module__ == __name__:
            return True
        if fixture.params is not None or "hybrid_backend" not in fixture.argnames:
            break
    return False


def _chooses_backends(metafunc: pytest.Metafunc) -> bool:
    """Whether the test has a `parametrize` mark of its own for the fixture."""
    marks = metafunc.definition.iter_markers("parametrize")
    names = (mark.args[0] if mark.args else mark.kwargs["argnames"] for mark in marks)
    lists = (each.replace(",", " ").split() if isinstance(each, str) else each for each in names)
    return any("hybrid_backend" in each for each in lists)


def _skip_without_prolog() -> None:
    from hybrid.engines import prolog

    if not prolog.installed():
        pytest.skip("Prolog is not set up: run `hybrid setup`")
