"""Timeouts, Ctrl-C, progress, arguments, verification and the corpus."""

import dataclasses
import os
import signal

import networkx
import pytest
from support import Countdown, corpus_answers

import hybrid
from hybrid.cover import solving
from hybrid.cover.backends.catalogue import BACKENDS
from hybrid.engines import prolog

HARD = networkx.random_regular_graph(6, 400, seed=1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_timeout_returns_the_best_cover_and_a_bound(monkeypatch, jobs):
    countdown = Countdown(monkeypatch, lambda best, bound: best and bound, seconds=1)
    result = hybrid.min_dominating_set(HARD, jobs=jobs, **countdown.options)
    steps = countdown.reports
    assert (result.status, result.settled_by) == ("unknown", None)
    assert networkx.is_dominating_set(HARD, result.members)
    assert 0 < result.bound < result.size
    sizes, bounds = map(list, zip(*steps, strict=True))
    assert (sizes, bounds) == (sorted(sizes, reverse=True), sorted(bounds))
    assert steps[-1] == (result.size, result.bound)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("timeout", [0, 0.3])
def test_out_of_time_is_never_none(backend, timeout):
    if "prolog" in BACKENDS[backend].engines and not prolog.installed():
        pytest.skip("Prolog is not set up")
    result = hybrid.find_dominating_set(HARD, 66, backend=backend, timeout=timeout)
    assert result.status == "unknown"


def test_ctrl_c_carries_the_best_so_far():
    def press(best, bound):
        if bound > 50:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(hybrid.Interrupted) as interruption:
        hybrid.min_dominating_set(HARD, progress=press)
    result = interruption.value.result
    assert (result.status, result.bound > 50) == ("unknown", True)
    assert networkx.is_dominating_set(HARD, result.members)


def test_a_question_that_shrinking_settles_says_so():
    comb = networkx.corona_product(networkx.path_graph(1000), networkx.empty_graph(1))
    result = hybrid.min_dominating_set(comb)
    assert (result.size, result.settled_by) == (1000, "shrinking")


@pytest.mark.parametrize(
    ("call", "value", "options"),
    [
        (hybrid.min_cover, [[1], [2]], {}),
        (hybrid.min_dominating_set, [(1, 2), (2, 3)], {}),
        (hybrid.min_dominating_set, {"a": (0, 0), "b": (0, 1)}, {"radius": 100}),
    ],
)
def test_a_wrong_cover_never_leaves(monkeypatch, call, value, options):
    def careless(family, settings, state, deadline):
        state.offer([0], "guessing")

    table = {"hybrid": dataclasses.replace(BACKENDS["hybrid"], search=careless)}
    monkeypatch.setattr(solving, "BACKENDS", table)
    with pytest.raises(hybrid.EngineError, match="does not verify"):
        call(value, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": -1}, "size must be"),
        ({"size": None}, "size must be"),
        ({"backend": "magic"}, "choose from sat-subset"),
        ({"solver": "magic"}, "unknown solver"),
        ({"encoding": "magic"}, "unknown encoding"),
        ({"encoding": "totalizer"}, "the hybrid backend takes no encoding"),
        ({"backend": "interleaved", "solver": "glucose"}, "interleaved backend takes no solver"),
        ({"jobs": 0}, "jobs must be"),
        ({"timeout": -1}, "timeout must be"),
        ({"radius": float("nan")}, "radius must be"),
        ({"radius": "50"}, "radius must be"),
    ],
)
def test_a_wrong_argument_is_named(options, message):
    with pytest.raises(hybrid.InputError, match=message):
        hybrid.find_dominating_set([(1, 2)], **{"size": 1, **options})


@pytest.mark.parametrize(("file", "answer"), corpus_answers("cover") + corpus_answers("dominate"))
def test_the_corpus_answers_match(monkeypatch, corpus, file, answer):
    call = hybrid.min_cover if file.endswith(".hgr") else hybrid.min_dominating_set
    least, _, most = answer.partition("..")
    if most:
        countdown = Countdown(monkeypatch, lambda best, bound: best, seconds=2)
        result = call(corpus / file, **countdown.options)
        assert result.bound <= int(most)
        assert result.size >= int(least)
    else:
        result = call(corpus / file)
        assert (result.status, result.size) == ("optimal", int(answer))


@pytest.mark.filterwarnings("ignore:.*cp1252")
@pytest.mark.parametrize(("file", "answer"), corpus_answers("dominate-50km"))
def test_the_municipalities_are_within_the_listed_range(corpus, file, answer):
    least, most = map(int, answer.split(".."))
    assert hybrid.find_dominating_set(corpus / file, most, radius=50).status == "found"
    assert hybrid.find_dominating_set(corpus / file, least - 1, radius=50).status == "none"
