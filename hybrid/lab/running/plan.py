"""From the caller's lists to the instances of a sweep."""

import itertools
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from hybrid.cover.catchment import checked_radius
from hybrid.cover.inputs.columns import is_file
from hybrid.errors import InputError
from hybrid.lab.generators import MODELS, density_of, generate, planted_group
from hybrid.lab.goals import Goal
from hybrid.lab.instances import Content, goal_content, near_graph
from hybrid.lab.questions import Problem
from hybrid.options import choose, whole_number

DEFAULT_USERS, DEFAULT_DENSITY = (10, 20, 40), 0.5

# The values to try for each argument of the generator.
Grid = dict[str, Any]


class Instance(NamedTuple):
    """A named input. `recipe` has the generator's arguments, and is empty for a user's own."""

    name: str
    content: Callable[[], Content]
    recipe: dict[str, Any]


def as_list(values: Any, default: Iterable[Any], name: str) -> list[Any]:
    """One value or several as a list without repeats, or `default` for None."""
    if values is None:
        return list(default)
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    unique: list[Any] = []
    for value in values:
        if value not in unique:
            unique.append(value)
    if not unique:
        raise InputError(f"{name} is empty")
    return unique


def named_inputs(inputs: Any) -> dict[str, Any]:
    """The inputs by name. A file goes by its last part, so that a sweep can resume elsewhere."""
    if isinstance(inputs, Mapping):
        return {str(name): given for name, given in inputs.items()}
    if _is_one(inputs):
        inputs = [inputs]
    named = {
        os.fspath(given) if isinstance(given, str | os.PathLike) else f"input {number}": given
        for number, given in enumerate(inputs, 1)
    }
    short = short_names(named)
    return {short[name]: given for name, given in named.items()}


def short_names(paths: Collection[str]) -> dict[str, str]:
    """Each path's last part, or the whole path if another ends alike."""
    ends = Counter(map(os.path.basename, paths))
    return {path: end if ends[end := os.path.basename(path)] == 1 else path for path in paths}


def _is_one(inputs: Any) -> bool:
    """Graphs, matrices, frames and files can all be iterated over, and yet are single inputs."""
    whole = any(hasattr(inputs, mark) for mark in ("edges", "shape"))
    return whole or is_file(inputs) or not isinstance(inputs, Iterable)


def instances(problem: Problem, inputs: Any, radius: float | None, grid: Grid) -> list[Instance]:
    """Given inputs are all read now, so that a bad file does not turn up hours into a sweep."""
    if radius is not None and (inputs is None or not problem.places):
        raise InputError("a radius goes with the dominate question and tables of places")
    if inputs is None:
        return _generated_instances(problem, grid)
    if stray := [name for name, values in grid.items() if values is not None]:
        raise InputError(f"{stray[0]} is an option for generated graphs, and not for given ones")
    if not (named := named_inputs(inputs)):
        raise InputError("there is nothing to compare on; pass None for generated graphs")
    if radius is not None:
        km = checked_radius(radius)
        named = {f"{name}, {km:.14g} km": near_graph(each, km) for name, each in named.items()}
    contents = {name: _content(problem, name, given) for name, given in named.items()}
    return [Instance(name, partial(contents.__getitem__, name), {}) for name in contents]


def _content(problem: Problem, name: str, given: Any) -> Content:
    try:
        return problem.content(problem.files.open(given) if is_file(given) else given)
    except InputError as error:
        if error.file is not None:
            raise
        raise InputError(error.cause, name, error.line) from None


def _generated_instances(problem: Problem, grid: Grid) -> list[Instance]:
    """Every combination, checked now and generated when its turn comes."""
    densities = [DEFAULT_DENSITY if grid["friends"] is None else None]
    defaults: Grid = {"models": ["uniform"], "users": DEFAULT_USERS, "densities": densities}
    defaults |= {"friends": [None], "planted": [0], "seeds": [0]}
    values = (as_list(grid[name], default, name) for name, default in defaults.items())
    instances = {}
    for model, count, density, mean, group, seed in itertools.product(*values):
        choose(MODELS, model, "model")
        count = whole_number(count, "users")
        recipe = {
            "model": model,
            "users": count,
            "density": round(density_of(count, density, mean), 14),
            "planted": len(planted_group(count, group, seed)),
            "seed": int(seed),
        }
        name = _name(recipe, mean)
        instances[name] = Instance(name, partial(_generated, problem, **recipe), recipe)
    return list(instances.values())


def goal_instances(goal: Goal, graphs: list[Instance]) -> list[Instance]:
    """The goal on each of `graphs`, or alone if there are none."""
    return [
        Instance(f"{goal.text} on {name}", partial(goal_content, goal, content), recipe)
        for name, content, recipe in graphs
    ] or [Instance(goal.text, partial(goal_content, goal), {})]


def _generated(problem: Problem, **recipe: Any) -> Content:
    return problem.content(problem.pose(generate(**recipe)))


def _name(recipe: dict[str, Any], friends: float | None) -> str:
    """Rows are told apart by this name, so it drops no digit that tells two graphs apart."""
    density = f"density {recipe['density']:.14g}"
    closeness = density if friends is None else f"{float(friends):.14g} friends each"
    planted = f"{recipe['planted']} planted, " if recipe["planted"] else ""
    return (
        f"{recipe['model']}, {recipe['users']} users, {closeness}, {planted}seed {recipe['seed']}"
    )
