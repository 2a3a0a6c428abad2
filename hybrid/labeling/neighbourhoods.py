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

_MOST_KINDS = 3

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
    kinds = defaultdict(list)  # The scopes of like constraints, such as a rota's days.
    for constraint in problem.constraints:
        scope = [(n,) for n in variables_in(constraint) if (n,) in integers]
        if 2 < len(scope) < len(operands):
            kinds[constraint[0], len(scope)].append(scope)

    def kept(choose: _Choice, model: Model, rng: random.Random, part: float) -> list[int]:
        values = {x: read(model.holds) for x, read in readers.items()}
        freed = set(choose(values, rng, max(2, round(part * len(operands)))))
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

    def by_constraint(
        scopes: list[list[Any]], _: dict[Any, int], rng: random.Random, count: int
    ) -> list[Any]:
        many = max(2, count // len(scopes[0]))
        chosen = _window(scopes, rng, many) if rng.random() < 0.5 else rng.choices(scopes, k=many)
        return [x for scope in chosen for x in scope]

    commonest = sorted((each for each in kinds.values() if len(each) > 2), key=len)[-_MOST_KINDS:]
    choices: list[_Choice] = [at_random, side_by_side, of_like_value]
    choices += [partial(by_constraint, scopes) for scopes in commonest]
    return [partial(kept, choose) for choose in choices] if len(operands) > 2 else []


def _window(items: list[Any], rng: random.Random, count: int) -> list[Any]:
    start = rng.randint(-count // 2, max(0, len(items) - count // 2))
    start = max(0, min(start, len(items) - count))
    return items[start : start + count]
