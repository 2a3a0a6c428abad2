"""The user's rules file, asked from the Python side: to filter the graph and to check answers."""

import itertools
import os
from collections.abc import Iterator

import numpy as np

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import InputError
from hybrid.query.host import Host, read_program
from hybrid.query.world import World

_ARITIES = {"eligible": 1, "compatible": 2, "admissible": 1, "acceptable": 1}
_CHUNK = 50_000
_ALL_PARTS_UP_TO = 12


class Rules:
    """Users are given by their numbers in the world's graph."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.names: set[str] = set()
        self._host = Host(world)

    def load(self, file: str | os.PathLike[str], deadline: Deadline) -> None:
        program = read_program(file)
        self._host.consult(program, deadline)
        defined = self._host.call(_defined, deadline=deadline)
        self.names = {name for name, arity in defined if _ARITIES[name] == arity}
        if wrong := [(name, arity) for name, arity in defined if name not in self.names]:
            name, arity = wrong[0]
            raise InputError(f"defines {name}/{arity}, not {name}/{_ARITIES[name]}", program.name)
        if not self.names:
            expected = ", ".join(f"{name}/{arity}" for name, arity in _ARITIES.items())
            raise InputError(f"defines none of {expected}", program.name)

    @property
    def judges_groups(self) -> bool:
        return bool(self.names & {"admissible", "acceptable"})

    def eligible(self, users: np.ndarray, deadline: Deadline) -> np.ndarray:
        return self._verdicts("eligible", [users], deadline)

    def compatible(self, first: np.ndarray, second: np.ndarray, deadline: Deadline) -> np.ndarray:
        return self._verdicts("compatible", [first, second], deadline)

    def accept(self, members: list[int], deadline: Deadline) -> bool:
        """Whether `admissible/1` and `acceptable/1` hold of the group."""
        if not self.judges_groups:
            return True
        return self._host.call(refusal, members, deadline=deadline) is None

    def check_parts(self, members: list[int], deadline: Deadline) -> None:
        """Raise if `admissible/1` refuses a part of a group that it admits: pruning was unsound."""
        if "admissible" in self.names and (
            part := self._host.call(_refused_part, members, deadline=deadline)
        ):
            raise InputError(
                f"admissible/1 holds of {self.world.graph._named(members)} but not of its part "
                f"{part}; a test of whole groups only belongs in acceptable/1",
                self.world.programs[-1].name,
            )

    def close(self) -> None:
        self._host.close()

    def _verdicts(self, rule: str, columns: list[np.ndarray], deadline: Deadline) -> np.ndarray:
        verdicts = np.ones(len(columns[0]), bool)
        for start in range(0, len(verdicts) * (rule in self.names), _CHUNK):
            part = slice(start, start + _CHUNK)
            chunk = [column[part] for column in columns]
            verdicts[part] = self._host.call(_verdicts, rule, chunk, deadline=deadline)
        return verdicts


def refusal(world: World, members: list[int]) -> tuple[str, list[int]] | None:
    """In a worker: the rule that refuses the group, and the members to blame."""
    prolog.load("rules")
    names = world.graph._named(members)
    goal = "rules:group_refusal(Group, _Rule, _Culprits), Result = [_Rule, _Culprits]"
    if (verdict := world.result(goal, Group=names)) is None:
        return None
    return verdict[0], [members[names.index(name)] for name in verdict[1]]


def _defined(world: World) -> list[tuple[str, int]]:
    prolog.load("rules")
    return world.result("rules:defined_rules(Result)")


def _verdicts(world: World, rule: str, columns: list[np.ndarray]) -> list[int]:
    prolog.load("rules")
    inputs = dict(zip("AB", map(world.graph._named, columns), strict=False))
    return world.result(f"rules:{rule}_verdicts({', '.join(inputs)}, Result)", **inputs)


def _refused_part(world: World, members: list[int]) -> list | None:
    prolog.load("rules")
    goal = "lists:member(Result, Parts), \\+ rules:group_obeys(admissible, Result)"
    return world.result(goal, Parts=list(_parts(world.graph._named(members))))


def _parts(group: list) -> Iterator[list]:
    """Every part of a small group; of a large one, the smallest and the largest parts."""
    sizes = range(1, len(group)) if len(group) <= _ALL_PARTS_UP_TO else (1, 2, len(group) - 1)
    for size in sizes:
        yield from map(list, itertools.combinations(group, size))
