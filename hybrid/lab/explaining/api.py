"""The work behind `hybrid explain`."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from hybrid.clique.api import find_clique
from hybrid.csr import CSRGraph
from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.engines.sat import DEFAULT_SOLVER, checked_solver, is_one_shot, solver_title
from hybrid.errors import EngineError, InputError, OutOfTime
from hybrid.graph import Graph, csr_of, graph_of
from hybrid.lab.explaining.formula import Forced, Formula
from hybrid.lab.explaining.solving import Trace, trace
from hybrid.lab.explaining.trees import MOST_NODES, Tree, search_tree, unfolded
from hybrid.lab.report.templates import PAGES
from hybrid.options import whole_number
from hybrid.result import Result
from hybrid.text import counted, printable

MOST_USERS = 80
PROGRAMS = {"generate-and-test": "generate_and_test", "interleaved": "interleaved"}

# How many nodes of a tree are written into the page, and how many of those show at first.
_WRITTEN, _OPEN = 2500, 60
_LONGEST_LABEL = 10


@dataclass(frozen=True)
class Explanation:
    """How the three methods fared. Users are given by their numbers in `graph`."""

    graph: CSRGraph
    size: int
    every: bool
    group: list[int]
    trees: dict[str, Tree]
    formula: Formula
    choices: list[Forced]
    solved: Result
    solver: str
    trace: Trace

    @property
    def conflicts(self) -> int | None:
        return self.solved.stats.get("conflicts", None if is_one_shot(self.solver) else 0)

    def counts(self) -> dict[str, Any]:
        """The answer and each method's figures, as plain data."""
        trees = {
            name: {"nodes": tree.root.nodes, "dead_ends": tree.root.dead_ends}
            | {"groups": tree.root.groups, "complete": tree.complete}
            for name, tree in self.trees.items()
        }
        sat = {
            "variables": self.formula.variable_count,
            "stranger_clauses": len(self.formula.strangers),
            "counting_clauses": len(self.formula.counting),
            "conflicts": self.conflicts,
            "decisions": self.trace.decisions,
            "learned_clauses": self.trace.learned,
        }
        answer = {"status": self.solved.status, "members": self.graph.named(self.group)}
        return {**answer, "size": self.size, **trees, "sat-subset": sat}

    def page(self) -> str:
        """One web page that needs no other file and no script."""
        return PAGES.get_template("explaining/explanation.html").render(
            **vars(self),
            conflicts=self.conflicts,
            solver_title=printable(solver_title(self.solver)),
            names=[printable(user) for user in self.graph.users],
            ring=_ring(len(self.graph)),
            edges=np.column_stack(self.graph.pairs()).tolist(),
            written={name: unfolded(tree.root, _WRITTEN) for name, tree in self.trees.items()},
            opened={name: unfolded(tree.root, _OPEN) for name, tree in self.trees.items()},
            at_start=self.formula.forced([]),
            way=self.formula.way_to(self.group),
            most_nodes=MOST_NODES,
            longest_label=_LONGEST_LABEL,
            counted=counted,
        )


def explain(
    graph: CSRGraph,
    size: int,
    every: bool,
    encoding: str | None,
    deadline: Deadline,
    solver: str | None = None,
) -> Explanation:
    """Run the three methods, until the first group or through `every` one."""
    size = whole_number(size, "size", least=1)
    if len(graph) > MOST_USERS:
        cause = f"a page can explain up to {MOST_USERS} users, and this graph has {len(graph):,}"
        raise InputError(f"{cause}; `hybrid compare` measures larger ones")
    if size > len(graph):
        raise InputError(f"with {counted(len(graph), 'user')} there is no search for {size}")
    prolog.require()
    solver = checked_solver(solver or DEFAULT_SOLVER, one_solve=True)
    graph = _in_order(graph)
    numbered = graph.by_number()
    how: Any = {"encoding": encoding, "solver": solver, "timeout": deadline.remaining()}
    solved = find_clique(graph_of(numbered), size, backend="sat-subset", **how)
    if not solved.decided:
        raise OutOfTime("the time ran out")
    trees = {
        name: search_tree(numbered, size, module, every, deadline)
        for name, module in PROGRAMS.items()
    }
    formula = Formula(numbered, size, encoding)
    group: Any = _first_group(trees["interleaved"]) or solved.members
    if group and solved.status == "none":
        raise EngineError(
            f"{printable(solver)} says that {size} is impossible, but interleaved found {size}"
        )
    choices = formula.each_choice(deadline)
    traced = trace(formula, solver, deadline)
    return Explanation(graph, size, every, group, trees, formula, choices, solved, solver, traced)


def _in_order(graph: CSRGraph) -> CSRGraph:
    """With the users as Prolog sorts them, so that a reader can follow the search by hand."""
    users = sorted(graph.users, key=lambda u: (0, u) if isinstance(u, int | float) else (1, str(u)))
    return csr_of(Graph(graph_of(graph).edges(), users))


def _first_group(tree: Tree) -> list[int]:
    node, group = tree.root, []
    while following := [child for child in node.children if child.groups]:
        node = following[0]
        group.append(node.user)
    return group


def _ring(count: int) -> list[tuple[float, float, float]]:
    """Each user's place on the unit circle, clockwise from the top, and its angle in degrees."""
    angles = (2 * math.pi * (user / count - 0.25) for user in range(count))
    return [(math.cos(angle), math.sin(angle), math.degrees(angle)) for angle in angles]
