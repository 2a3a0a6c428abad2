"""SAT sweeping: prove inner nodes equal, from the inputs up, and merge them.

Two versions of one design compute mostly the same inner signals. One large miter hides that from
the solver, which then cannot even tell a multiplier from its copy. Here random simulation suggests
which nodes are equal, and a small truth table or a short solve proves it. After a merge, whatever
is built alike on top of the two nodes collapses by hashing. A wrong suggestion yields an assignment
that sharpens the simulation. Whatever is left goes to the solver whole.
"""

import contextlib
import random
from collections import Counter
from collections.abc import Iterable

from hybrid.engines.sat import Solver
from hybrid.logic.formulas.circuit import Circuit, value_of
from hybrid.logic.formulas.hashing import NEVER, Hashed
from hybrid.logic.formulas.miter import Outcome, plain, true_inputs

_SOLVER = "glucose"  # Less overhead on each of many short calls than CaDiCaL.
_RANDOM_PATTERNS = 256
_NEIGHBOURS = 32  # Patterns made from each counterexample: itself, and others one flip away.

# For each pass: the conflicts allowed for one proof, and the work allowed on the solver.
# Work is counted in nodes simulated, and one conflict takes about as long as twenty of those.
_PASSES = ((100, 1_000_000), (3000, 3_000_000))
_WORK_A_CONFLICT = 20
# Even a short solve may visit every encoded node. Unless that counts, sweeping is quadratic.
_ENCODED_NODES_A_WORK = 50


def sweep(circuit: Circuit, root: int, solver: str | None) -> Outcome:
    """Try simulation, hashing, sweeping and one last solve, until one settles the root."""
    patterns = _Patterns(circuit.inputs)
    counts: Counter[str] = Counter()
    if (true := patterns.where(circuit.simulate(patterns.inputs.values())[root])) is not None:
        return Outcome(true, "simulation", {})
    reduced = Hashed(circuit.inputs)
    root = reduced.copy_of(circuit, root)
    if root == NEVER:
        return Outcome(None, "hashing", {})
    for conflicts, work in _PASSES:
        with contextlib.closing(Solver(solver or _SOLVER)) as engine:
            swept = _Swept(patterns, engine, conflicts, work)
            root, reduced = swept.copy_of(reduced, root), swept
            counts.update(merged=swept.merged, conflicts=engine.effort()["conflicts"])
        true = patterns.where(value_of(swept.values, root))
        if true is not None or root == NEVER:
            return Outcome(true, "sweeping", dict(counts))
        if not swept.merged or not swept.gave_up:
            break
    rest = Hashed(circuit.inputs)  # Without the gates that merging left unused.
    outcome = plain(rest, rest.copy_of(reduced, root), solver)
    counts.update(outcome.stats)
    return outcome._replace(stats=dict(counts))


class _Patterns:
    """Many assignments at once: bit i of each input's integer belongs to the i-th."""

    def __init__(self, names: Iterable[str]) -> None:
        self._rng = random.Random(0)
        self.inputs = {name: self._rng.getrandbits(_RANDOM_PATTERNS) for name in names}
        self.mask = (1 << _RANDOM_PATTERNS) - 1

    def add_around(self, true: set[str]) -> None:
        ones = (1 << _NEIGHBOURS) - 1
        for name, bits in self.inputs.items():
            self.inputs[name] = bits << _NEIGHBOURS | ones * (name in true)
        for place, name in enumerate(self._rng.choices(list(self.inputs), k=_NEIGHBOURS - 1)):
            self.inputs[name] ^= 1 << place
        self.mask = self.mask << _NEIGHBOURS | ones

    def where(self, value: int) -> set[str] | None:
        """The true inputs of an assignment under which `value` is true, if there is one."""
        if not value & self.mask:
            return None
        return {name for name, bits in self.inputs.items() if bits & value & -value}


class _Swept(Hashed):
    """A hashed circuit that replaces each new gate by an older node that is proven equal."""

    def __init__(self, patterns: _Patterns, engine: Solver, conflicts: int, work: int) -> None:
        super().__init__(patterns.inputs)
        self.merged, self.gave_up = 0, False
        self._patterns, self._engine = patterns, engine
        self._conflicts, self._work = conflicts, work
        self._encoded: set[int] = {0}
        self._kept = list(range(1, len(self) + 1))
        self._classify()

    def add_new(self, kind: int, left: int, right: int) -> int:
        node = self.add(kind, left, right)
        self.values.append(0)
        self.fill(self.values, node)
        while (twin := self._twin(node)) != node:
            differ = self._can_differ(node, twin)
            if differ is None:
                self.gave_up = True
                break
            if not differ:
                self.merged += 1
                return twin
            self._patterns.add_around(true_inputs(self, self._engine))
            self._classify()
            self._work -= len(self)
        self._kept.append(node)
        return node

    def _classify(self) -> None:
        self.values = self.simulate(self._patterns.inputs.values())
        self._classes: dict[int, int] = {}
        for node in self._kept:
            self._twin(node)

    def _twin(self, node: int) -> int:
        """The first literal whose simulated values are the same as this node's."""
        value = self.values[node]
        sign, value = (-1, ~value) if value & 1 else (1, value)
        return sign * self._classes.setdefault(value & self._patterns.mask, sign * node)

    def _can_differ(self, x: int, y: int) -> bool | None:
        """None if it would take too much work to tell."""
        if self.agree_nearby(x, y):
            return False
        if self._work <= 0:
            return None
        self._encode([x, abs(y)])
        self._work -= len(self._encoded) // _ENCODED_NODES_A_WORK
        for assumptions in ((x, -y), (-x, y)):
            answer = self._engine.solve(assumptions, self._conflicts)
            if answer is None:
                self._work -= _WORK_A_CONFLICT * self._conflicts
            if answer is not False:
                return answer
        return False

    def _encode(self, pending: list[int]) -> None:
        """Give the solver whatever these nodes depend on, and no more."""
        while pending:
            if (node := pending.pop()) not in self._encoded:
                self._encoded.add(node)
                self._engine.add(self.clauses(node))
                pending += abs(self.left[node]), abs(self.right[node])
