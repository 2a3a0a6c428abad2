"""`circuit/1`: successors that are all different, and that make no subtour."""

from collections.abc import Callable, Iterator

from hybrid.core.gates import Gates
from hybrid.core.integers import Integer
from hybrid.core.linear import require_linear
from hybrid.labeling.global_constraints import all_different

# Cutting off the subtours that turn up is far quicker than numbering, unless they keep coming.
_MOST_CUTS_PER_NODE = 10


class Circuit:
    """Nodes count from 1. Subtours remain possible until they are cut, or nodes are numbered."""

    def __init__(self, gates: Gates, successors: list[Integer]) -> None:
        self._gates, self._successors = gates, dict(enumerate(successors, 1))
        all_different(gates, successors)
        self._readers = {node: x.reader() for node, x in self._successors.items()}
        self._cuts = 0
        if len(successors) > 2:
            for node in self._successors:
                for after, taken in self._steps(node):
                    if node < after:
                        gates.add([-taken, -self._successors[after].equals(node)])

    def cut_subtours(self, holds: Callable[[int], bool]) -> bool:
        """Whether this model has subtours. If so, add clauses against them."""
        following = {node: read(holds) for node, read in self._readers.items()}
        tours = list(_cycles(following))
        if len(tours) == 1:
            return False
        for tour in tours:
            steps = (step for node in tour for step in self._steps(node))
            self._gates.add([taken for after, taken in steps if after not in tour])
        self._cuts += len(tours)
        if self._cuts > _MOST_CUTS_PER_NODE * len(self._successors):
            self.number_nodes()
        return True

    def number_nodes(self) -> None:
        """Each step that does not return to the first node leads to a later position."""
        gates, successors, n = self._gates, self._successors, len(self._successors)
        positions = {node: Integer.between(gates, 1, n - 1) for node in range(2, n + 1)}
        for position in positions.values():
            position.unary = position.unary and n**3 <= gates.allowance(n)
        for node, position in positions.items():
            gates.add([-successors[1].equals(node), position.at_most(1)])
            for after, taken in self._steps(node):
                if after == 1:
                    gates.add([-taken, position.at_least(n - 1)])
                else:
                    step = [(1, position), (-1, positions[after])]
                    require_linear(gates, step, "=<" if position.unary else "=", -1, taken)

    def _steps(self, node: int) -> list[tuple[int, int]]:
        """Each node that may come next, with the literal that says it does."""
        x = self._successors[node]
        return [(after, x.equals(after)) for after in x.values]


def _cycles(following: dict[int, int]) -> Iterator[set[int]]:
    while following:
        first, node = following.popitem()
        cycle = {first}
        while node != first:
            cycle.add(node)
            node = following.pop(node)
        yield cycle
