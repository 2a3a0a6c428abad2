"""What a sweep shows besides who won: where the time went, the transition, and the growth."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean

from hybrid.lab.records import Run, grouped
from hybrid.lab.report.conclusion import factor, joined
from hybrid.lab.results import parameters, transition
from hybrid.lab.results.estimates import Growth, growth
from hybrid.lab.results.parameters import Parameter
from hybrid.lab.results.summary import time_split, timed_searches
from hybrid.lab.results.winners import (
    TIE_FRACTION,
    TIE_SECONDS,
    comparable,
    par2,
    searched_runs,
    trusted,
)
from hybrid.text import counted, duration, printable

_MOST_SERIES = 4


def observations(runs: Sequence[Run], timeout: float) -> list[str]:
    """A short paragraph on each thing that these runs can show."""
    return [*_time_spent(runs, timeout), *_transitions(runs), *_growths(runs), *_caveats(runs)]


def _time_spent(runs: Sequence[Run], timeout: float) -> Iterator[str]:
    """Loading against search, for the best two contenders and for the best of each engine."""
    ranked = sorted(searched_runs(comparable(runs)).values(), key=lambda own: par2(own, timeout))
    leaders = [same[0] for same in grouped(ranked, lambda own: own[0].engine).values()]
    chosen = [own[0].contender for own in ranked[:2] + leaders]
    if not (groups := timed_searches([run for run in runs if run.contender in chosen])):
        return
    phrases, (best, *rest) = [], sorted(groups, key=chosen.index)
    for name in (best, *rest):
        load, search, total = time_split(groups[name])
        spent = f"{load / total:.0%} on loading and encoding and {search / total:.0%} on search"
        if (other := 1 - (load + search) / total) > 0.25:
            spent += f", with {other:.0%} on the rest, such as checks and messages to workers"
        phrases.append(f"{printable(name)} spent {spent}")
    text = f"Where the time of the solved runs went: {'; '.join(phrases)}."
    searches = {run.case: run.search_seconds or 0 for run in groups[best]}
    for name in rest:
        if both := [run for run in groups[name] if run.case in searches]:
            theirs, bests = time_split(both).search, fmean(searches[run.case] for run in both)
            if bests - theirs > max(TIE_FRACTION * theirs, TIE_SECONDS):
                text += (
                    f" In search alone, {printable(name)} was quicker than {printable(best)} on "
                    f"the cases that both answered: {duration(theirs)} against {duration(bests)}."
                )
    yield text


def _transitions(runs: Sequence[Run]) -> Iterator[str]:
    if not (along := transition.turning_parameter(runs)):
        return
    sentences = []
    for name, own in parameters.series(runs, along).items():
        fractions = transition.yes_fractions(own, along)
        if not (values := transition.crossing(fractions)):
            continue
        turn = "no to yes" if fractions[min(fractions)] < fractions[max(fractions)] else "yes to no"
        where = f"between {joined(map(along.at, values))}"
        if len(values) == 1:
            where = f"at {along.at(values[0])}, where {fractions[values[0]]:.0%} are yes"
        text = f"{f'With {name}, the' if name else 'The'} answers turn from {turn} {where}."
        efforts = transition.counted_runs(own)
        peaks = grouped(efforts, lambda contender: transition.peak(efforts[contender], along))  # noqa: B023
        places = [
            f"at {along.at(at)} for {joined(who)}" for at, who in peaks.items() if at is not None
        ]
        sentences.append(text + f" Effort peaks {'; '.join(places)}." * bool(places))
    yield from _first_few(sentences)


def _growths(runs: Sequence[Run]) -> Iterator[str]:
    """Over the users of generated graphs, or else over the K of a goal that has no graph."""
    generated = [run for run in trusted(runs) if run.model]
    along = parameters.USERS if generated else parameters.SIZE
    scaled = generated or [run for run in trusted(runs) if not run.users]
    sentences = []
    for name, own in parameters.series(scaled, along).items():
        fits = {
            who: growth(each, along) for who, each in grouped(own, lambda r: r.contender).items()
        }
        if rates := [f"{printable(who)} {_rate(fit, along)}" for who, fit in fits.items() if fit]:
            fitted = f"Fitted growth of time{f' with {name}' if name else ''}"
            sentences.append(f"{fitted}, with 95% confidence intervals: {'; '.join(rates)}.")
    yield from _first_few(sentences)


def _rate(fit: Growth, along: Parameter) -> str:
    (rate, low, high), span = fit.rate, f"for {along.name} from {fit.first:,} to {fit.last:,}"
    if low <= 0:
        return f"shows no clear growth {span}"
    if not fit.exponential:
        return f"grows as {along.name}^{rate:.1f} ({low:.1f} to {high:.1f}) {span}"
    step, least, most = (factor(math.log(2) / each) for each in (rate, high, low))
    unit = "users" if along is parameters.USERS else f"in {along.name}"
    return f"doubles with every {step} more {unit} ({least} to {most}) {span}"


def _caveats(runs: Sequence[Run]) -> Iterator[str]:
    timed = [run for run in runs if run.cpu_seconds is not None]
    cpu, wall = sum(run.cpu_seconds or 0 for run in timed), sum(run.seconds for run in timed)
    if wall > 1 and cpu < 0.75 * wall:
        yield (
            f"The runs had a processor for only {cpu / wall:.0%} of their time, so the machine may "
            "have been busy. Effort and cpu_seconds are safer than these times."
        )
    rivals = {run.contender for run in runs if run.solved}
    if len(rivals) > 1 and len({run.instance for run in runs}) == 1:
        yield "One instance gives no confidence interval for a ratio."


def _first_few(sentences: list[str]) -> list[str]:
    if (more := len(sentences) - _MOST_SERIES) <= 0:
        return sentences
    return [*sentences[:_MOST_SERIES], f"This list omits {counted(more, 'more setting')}."]
