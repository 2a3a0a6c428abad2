"""Who did best in a sweep, in sentences that are computed from its rows."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hybrid.lab.records import Run, grouped
from hybrid.lab.results import winners
from hybrid.lab.results.estimates import Estimate, ratio
from hybrid.lab.results.winners import cases, comparable, fastest, par2, searched_runs, winner
from hybrid.text import counted, duration, printable

_NO_WINNER: dict[object, str] = {winners.TIE: "tied", winners.UNANSWERED: "unanswered"}
_NO_WINNER[winners.NO_SEARCH] = "settled with no search"


def conclusion(runs: Sequence[Run], timeout: float) -> list[str]:
    """Who did best, who won how many cases, and who was wrong or failed."""
    complete = comparable(runs)
    if len({run.contender for run in complete}) < 2:
        return _failures(runs)
    return [_overall(complete, timeout), _by_case(complete, timeout), *_failures(runs)]


def _overall(runs: Sequence[Run], timeout: float) -> str:
    groups, first = searched_runs(runs), fastest(runs, timeout)
    if not first:
        return "No case was answered by a search, so this cannot say which is faster."
    best = groups[first[0]]
    answered = f"{sum(run.solved for run in best)} of {counted(len(best), 'case')}"
    if len(best) < len(cases(runs)):
        answered += " that took a search"
    if all(run.solved for run in best):
        answered += f" in {duration(par2(best, timeout))} on average"
    place = "are tied for first place" if first[1:] else "did best"
    sentences = [f"Overall, {joined(first)} {place}, answering {answered}."]
    if first[1:]:
        sentences.append(_tie(groups[first[1]], best, timeout))
    rest = [own for contender, own in groups.items() if contender not in first]
    rest.sort(key=lambda own: par2(own, timeout))
    sentences += [f"Next came {_runner_up(own, best, timeout)}" for own in rest[:1]]
    sentences += [f"Last came {_runner_up(own, best, timeout)}" for own in rest[1:][-1:]]
    return " ".join(sentences)


def _tie(own: list[Run], best: list[Run], timeout: float) -> str:
    """Many instances can show a difference that is too small to count as a win."""
    pair = joined([own[0].contender, best[0].contender])
    if not (times := ratio(own, best, timeout)):
        return f"The data cannot tell {pair} apart."
    measured = f"the ratio of their times is {factor(times.value)} {_interval(times, own)}"
    if times.low > 1:
        return f"The gap between {pair} is small but steady: {measured}."
    return f"The data cannot tell {pair} apart: {measured}."


def _runner_up(own: list[Run], best: list[Run], timeout: float) -> str:
    name, times = printable(own[0].contender), ratio(own, best, timeout)
    if not any(run.solved for run in own):  # Its score is the time limit's, and no measurement.
        return f"{name}, answering 0."
    multiple = factor(par2(own, timeout) / max(par2(best, timeout), 1e-6))
    how = f"taking {multiple} times as long"
    if not all(run.solved for run in [*best, *own]):
        how = f"answering {sum(run.solved for run in own)}"
        how += f", with {multiple} times the PAR-2" if times else ""
    if not times:
        return f"{name}, {how}."
    doubt = f" The data cannot tell {joined([name, best[0].contender])} apart." * (times.low <= 1)
    return f"{name}, {how} {_interval(times, own)}.{doubt}"


def _interval(times: Estimate, runs: list[Run]) -> str:
    instances = counted(len({run.instance for run in runs}), "instance")
    if times.low < 0.001:
        return f"({instances} are too few to bound that)"
    return (
        f"(95% confidence interval {factor(times.low)} to {factor(times.high)}, over {instances})"
    )


def factor(times: float) -> str:
    """To two digits, but three near 1, where it matters on which side of 1 an interval ends."""
    if 0.95 <= times < 1.05:
        return f"{times:.2f}"
    return f"{times:.2g}" if times < 0.95 else f"{times:,.{1 if times < 9.95 else 0}f}"


def _by_case(runs: Sequence[Run], timeout: float) -> str:
    tally = Counter(winner(case, timeout) for case in cases(runs))
    wins = [f"{n:,} won by {who}" for who, n in tally.most_common() if who not in _NO_WINNER]
    counts = wins + [f"{n:,} {_NO_WINNER[why]}" for why, n in tally.items() if why in _NO_WINNER]
    return f"Case by case: {joined(counts)}."


def _failures(runs: Sequence[Run]) -> list[str]:
    bad = (run for run in runs if run.status in ("wrong", "failed"))
    sentences = []
    for (contender, status), own in grouped(bad, lambda run: (run.contender, run.status)).items():
        what = "was wrong" if status == "wrong" else status
        example = f" ({printable(own[0].note)})" if own[0].note else ""
        sentences.append(f"{printable(contender)} {what} on {counted(len(own), 'case')}{example}.")
    return sentences


def joined(items: Iterable[object]) -> str:
    """As in "a, b and c"."""
    *others, last = map(printable, items)
    return f"{', '.join(others)} and {last}" if others else last
