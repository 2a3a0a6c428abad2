"""Ways to free part of a solution and keep the rest, for large-neighbourhood search."""

import random
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from hybrid.core.minimising import Neighbourhood
from hybrid.core.session import Model
from hybrid.labeling.domains import variables_in
from hybrid.labeling.encoder import Encoder
from hybrid.labeling.problem import Problem

_Choice = Callable[[dict[Any, int], random.Random, int], list[Any]]


def neighbourhoods(
    encoder: Encoder, problem: Problem, labelled: list[Any], objective: Any
) -> list[Neighbourhood]:
    """A variable that is not freed keeps its value or, if it is a time, its place in the order."""
    operands = [x for x in dict.fromkeys(labelled) if isinstance(x, tuple) and x != objective]
    integers = {x: encoder.integer(x) for x in operands}
    readers = {x: integer.reader() for x, integer in integers.items()}
    named = {integer: x for x, integer in integers.items()}
    precedences = [
        (named[x], named[y], literal)
        for x, y, literal in encoder.precedences
        if x in named and y in named
    ]
    times = {x for pair in precedences for x in pair[:2]}
    scopes = [[(n,) for n in variables_in(c) if (n,) in integers] for c in problem.constraints]
    around = defaultdict(list)
    for scope in scopes:
        for x in scope if 1 < len(scope) < len(operands) else ():
            around[x].append(scope)

    def kept(choose: _Choice, model: Model, rng: random.Random, part: float) -> list[int]:
        values = {x: read(model.holds) for x, read in readers.items()}
        freed = set(choose(values, rng, max(2, round(part * len(operands))))[: len(operands)])
        literals = [
            literal
            for x, y, literal in precedences
            if x not in freed and y not in freed and model.holds(literal)
        ]
        for x in operands:
            if x not in freed and x not in times:
                literals += integers[x].fixing(values[x])
        return literals

    def at_random(_: dict[Any, int], rng: random.Random, count: int) -> list[Any]:
        return rng.sample(operands, min(count, len(operands)))

    def side_by_side(_: dict[Any, int], rng: random.Random, count: int) -> list[Any]:
        return _window(operands, rng, count)

    def of_like_value(values: dict[Any, int], rng: random.Random, count: int) -> list[Any]:
        return _window(sorted(operands, key=lambda x: (values[x], rng.random())), rng, count)

    def by_constraint(_: dict[Any, int], rng: random.Random, count: int) -> list[Any]:
        freed: dict[Any, None] = {}
        for x in rng.sample(operands, len(operands)):
            if len(freed) >= count:
                break
            freed.update(dict.fromkeys(rng.choice(around[x]) if x in around else [x]))
        return list(freed)[:count]

    choices = [at_random, side_by_side, of_like_value, *[by_constraint] * bool(around)]
    return [partial(kept, choose) for choose in choices] if len(operands) > 2 else []


def _window(items: list[Any], rng: random.Random, count: int) -> list[Any]:
    start = rng.randint(-count // 2, max(0, len(items) - count // 2))
    start = max(0, min(start, len(items) - count))
    return items[start : start + count]
