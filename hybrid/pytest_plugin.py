"""The pytest fixtures. Every pytest run loads this, so it imports `hybrid` only on demand."""

import contextlib
from collections.abc import Iterator
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("hybrid").addoption(
        "--hybrid-backend",
        action="append",
        metavar="BACKEND",
        help="What hybrid_backend runs on: a name, FILE.pl or FILE.py:NAME. Repeatable.",
    )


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
