"""What a sweep shows, in sentences that are computed from its rows."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hybrid.lab.records import Run, grouped
from hybrid.lab.results import winners
from hybrid.lab.results.winners import cases, fastest, par2, searched_runs, trusted, winner
from hybrid.text import counted, duration, printable

_NO_WINNER: dict[object, str] = {winners.TIE: "tied", winners.UNANSWERED: "unanswered"}
_NO_WINNER[winners.NO_SEARCH] = "settled with no search"


def conclusion(runs: Sequence[Run], timeout: float) -> list[str]:
    """Who did best, how the cases were shared out, and who was wrong or failed."""
    count = len({run.contender for run in trusted(runs)})
    # A sweep that was cut short may have cases that not everyone ran.
    complete = [run for case in cases(trusted(runs)) if len(case) == count for run in case]
    if count < 2 or not complete:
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
    sentences = [f"Overall, {_listed(first)} {place}, answering {answered}."]
    rest = [own for contender, own in groups.items() if contender not in first]
    rest.sort(key=lambda own: par2(own, timeout))
    sentences += [f"Next came {_runner_up(own, best, timeout)}." for own in rest[:1]]
    sentences += [f"Last came {_runner_up(own, best, timeout)}." for own in rest[1:][-1:]]
    return " ".join(sentences)


def _runner_up(own: list[Run], best: list[Run], timeout: float) -> str:
    name = printable(own[0].contender)
    if not all(run.solved for run in [*best, *own]):
        return f"{name}, answering {sum(run.solved for run in own)}"
    times = par2(own, timeout) / max(par2(best, timeout), 1e-6)
    return f"{name}, taking {times:,.{1 if times < 9.95 else 0}f} times as long"


def _by_case(runs: Sequence[Run], timeout: float) -> str:
    tally = Counter(winner(case, timeout) for case in cases(runs))
    wins = [f"{n:,} won by {who}" for who, n in tally.most_common() if who not in _NO_WINNER]
    shares = wins + [f"{n:,} {_NO_WINNER[why]}" for why, n in tally.items() if why in _NO_WINNER]
    return f"Case by case: {_listed(shares)}."


def _failures(runs: Sequence[Run]) -> list[str]:
    bad = (run for run in runs if run.status in ("wrong", "failed"))
    sentences = []
    for (contender, status), own in grouped(bad, lambda run: (run.contender, run.status)).items():
        what = "was wrong" if status == "wrong" else status
        example = f" ({printable(own[0].note)})" if own[0].note else ""
        sentences.append(f"{printable(contender)} {what} on {counted(len(own), 'case')}{example}.")
    return sentences


def _listed(items: Iterable[object]) -> str:
    *others, last = map(printable, items)
    return f"{', '.join(others)} and {last}" if others else last
