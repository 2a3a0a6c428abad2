"""Who was fastest. A difference within noise is a tie, and a case with no search is nobody's."""

import statistics
from collections.abc import Iterable, Sequence

from hybrid.lab.records import Contender, Run, grouped

# Times that differ by less are tied, however steady their repeats were.
TIE_FRACTION, TIE_SECONDS = 0.2, 0.0005
TIE, NO_SEARCH, UNANSWERED = "tie", "no search needed", "nobody answered"


def par2(runs: Sequence[Run], timeout: float) -> float:
    return statistics.fmean(run.seconds if run.solved else 2 * timeout for run in runs)


def trusted(runs: Sequence[Run]) -> list[Run]:
    """Without the contenders that were ever wrong: a quick "no" of theirs may be luck."""
    wrong = {run.contender for run in runs if run.status == "wrong"}
    return [run for run in runs if run.contender not in wrong]


def cases(runs: Iterable[Run]) -> list[list[Run]]:
    return list(grouped(runs, lambda run: run.case).values())


def comparable(runs: Sequence[Run]) -> list[Run]:
    """The trusted runs on the cases that everyone ran, which after a kill may not be all."""
    count = len({run.contender for run in trusted(runs)})
    return [run for case in cases(trusted(runs)) if len(case) == count for run in case]


def needed_no_search(case: Sequence[Run]) -> bool:
    """Whether the first answer to a case came without any engine."""
    solved = [run for run in case if run.solved]
    return bool(solved) and not min(solved, key=lambda run: run.seconds).searched


def searched_runs(runs: Iterable[Run]) -> dict[Contender, list[Run]]:
    """Each contender's runs on the cases that took a search."""
    kept = (run for case in cases(runs) if not needed_no_search(case) for run in case)
    return grouped(kept, lambda run: run.contender)


def fastest(runs: Iterable[Run], timeout: float) -> list[Contender]:
    """The contender with the best PAR-2 over one case or several, and then those tied with it."""
    groups = [own for own in searched_runs(runs).values() if any(run.solved for run in own)]
    groups.sort(key=lambda own: par2(own, timeout))
    return [own[0].contender for own in groups if _tied(groups[0], own, timeout)]


def winner(runs: Sequence[Run], timeout: float) -> Contender | str:
    """The one fastest contender over one case or several, or else why there is none."""
    if first := fastest(runs, timeout):
        return TIE if first[1:] else first[0]
    return NO_SEARCH if all(map(needed_no_search, cases(runs))) else UNANSWERED


def _tied(faster: list[Run], slower: list[Run], timeout: float) -> bool:
    spread = sum(statistics.fmean(run.spread or 0 for run in own) for own in (faster, slower))
    best = par2(faster, timeout)
    as_many = sum(run.solved for run in slower) >= sum(run.solved for run in faster)
    return as_many and par2(slower, timeout) - best <= max(spread, TIE_FRACTION * best, TIE_SECONDS)
