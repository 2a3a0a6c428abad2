import pytest

import hybrid
from hybrid.lab.records import Run, Settings
from hybrid.lab.report.conclusion import conclusion
from hybrid.lab.results.summary import summarise


def run(backend, seconds, status="found", **fields):
    blank = {"instance": "g", "fingerprint": "", "users": 9, "engine": backend, "size": 3}
    return Run(backend=backend, status=status, seconds=seconds, **{**blank, **fields})


@pytest.mark.parametrize(
    ("prolog", "sat", "wins", "ties", "side"),
    [
        (run("prolog", 0.1), run("sat", 0.2), [1, 0], [0, 0], "Prolog faster (1)"),
        (run("prolog", 0.1), run("sat", 0.11), [0, 0], [1, 1], "tie (1)"),
        (run("prolog", 0.0002), run("sat", 0.0005), [0, 0], [1, 1], "tie (1)"),
        (run("prolog", 0.1), run("sat", 0.2, spread=0.15), [0, 0], [1, 1], "tie (1)"),
        (run("prolog", 1, "timeout"), run("sat", 0.99), [0, 1], [0, 0], "SAT faster (1)"),
        (run("prolog", 0.2), run("sat", 0.1, settled_by="counting"), [0, 0], [0, 0], "no search"),
    ],
)
def test_a_win_takes_an_engine_and_a_lead_beyond_noise(prolog, sat, wins, ties, side):
    summaries = sorted(summarise([prolog, sat], 1), key=lambda each: each.contender)
    assert ([s.fastest for s in summaries], [s.tied for s in summaries]) == (wins, ties)
    comparison = hybrid.Comparison(Settings("clique", 1, False, 1), [prolog, sat], {})
    figure = comparison.plots()["prolog-against-sat"]
    assert any(text.get_text().startswith(side) for text in figure.legends[0].texts)
    assert figure.axes[0].get_ylabel() == "time that SAT took"


def test_the_conclusion_follows_from_the_rows():
    runs = [
        *(run("prolog", 0.1, size=1), run("sat", 0.5, size=1), run("own", 0.01, "none", size=1)),
        *(run("prolog", 0.3, size=2), run("sat", 0.3, size=2), run("own", 0.01, "wrong", size=2)),
        *(run("prolog", 0.9), run("sat", 0.001, settled_by="counting")),
    ]
    assert conclusion(runs, 1) == [
        "Overall, prolog did best, answering 2 of 2 cases that took a search in 200 ms on average. "
        "Next came sat, taking 2.0 times as long.",
        "Case by case: 1 won by prolog, 1 tied and 1 settled with no search.",
        "own was wrong on 1 case.",
    ]


def test_a_short_run_is_repeated(monkeypatch):
    monkeypatch.setattr("hybrid.lab.running.trial._REPEAT_SECONDS", 60)
    (measured,) = hybrid.compare([[(1, 2), (2, 3)]], "sat-subset", sizes=3).runs
    assert measured.repeats > 1 and measured.spread >= 0


def test_tables_fit_80_columns_and_keep_every_word():
    effort = {
        "clauses": 123_456_789,
        "conflicts": 1_234_567,
        "load_seconds": 1,
        "peak_bytes": 10**9,
    }
    runs = [
        run("sat-subset", 0.5, encoding="sorting-network", solver="cadical153", **effort),
        run("x" * 50, 5, "timeout", instance="name " * 30),
        run("mine.pl", 0.1, "wrong", note="because " * 20),
    ]
    text = str(hybrid.Comparison(Settings("clique", 5, False, 1), runs, {}))
    assert max(map(len, text.splitlines())) <= 80
    assert (text.count("because"), text.count("name")) == (40, 30)
    assert "123,456,789 clauses, 1,234,567 conflicts" in text
