"""The tuned SAT encoding, which counts colour classes instead of users.

A clique has at most one member in a colour class. So a clique of K among C classes misses at
most C - K of them, and a counter over the classes needs to count only that far. A counter over
the users would leave the solver to rediscover the colouring, a pigeonhole problem.

Strangers are forbidden in pairs where they are few. Otherwise one clause says that if a user and
a class are both in, the class's member is one of that user's friends.

On the DIMACS graphs, iterated greedy colouring, one formula for the dense core, and CaDiCaL beat
a single greedy colouring, a formula for each piece, a core-guided search, and the other solvers.

Variable i says that user i is a member. As the bound tightens, clauses are only ever added, so
a solver keeps all that it has learnt.
"""

from collections import defaultdict
from collections.abc import Sequence

from hybrid.clique.backends.colouring import colour_classes
from hybrid.clique.scheduling.pieces import Row, members
from hybrid.core import binary_sums
from hybrid.core.gates import MOST_UNARY_CLAUSES, Gates
from hybrid.core.linear import over_literals, require_sum
from hybrid.core.minimising import Objective
from hybrid.encodings import at_most
from hybrid.errors import EngineError
from hybrid.limits import check_limit

_FEW_STRANGERS = 12  # Up to here, a clause for each stranger beats one for their class.
# The clauses that a unary sum may take for each pair of users. A small piece is solved sooner than
# a large sum is written.
_UNARY_A_PAIR = 2


class ColourFormula:
    """Says that some of the users 1..n are a clique that meets the rows and beats a cutoff."""

    def __init__(
        self,
        friends: Sequence[set[int]],
        cutoff: int,
        weights: list[int] | None = None,
        requirements: Sequence[Row] = (),
        least: int = 0,
    ) -> None:
        allowance = min(MOST_UNARY_CLAUSES, _UNARY_A_PAIR * len(friends) ** 2)
        self.cnf = Gates(len(friends) - 1, allowance)
        self._heaviest = max([1, *(weights or ())])
        self._demanded = least
        # With one empty class more, it is the solver that notices when there are too few colours.
        self._classes = [*colour_classes(friends, self._least_size(cutoff) - 1), []]
        check_limit("clauses", len(friends) * len(self._classes), "the formula needs at least")
        self._used = self.cnf.new_variables(len(self._classes))
        for used, users in zip(self._used, self._classes, strict=True):
            self._add_class(used, users, friends)
        missed = [(1, -used) for used in self._used]
        self._missed = Objective.total(self.cnf, missed, most=self._slack(cutoff))
        negated = {user: -weight for user, weight in enumerate(weights or (), 1)}
        terms = over_literals(self.cnf, self._terms(negated))
        self._minus_weight = None if weights is None else terms
        for row in requirements:
            self.require(row)
        self.demand(cutoff)

    def demand(self, cutoff: int) -> None:
        """Allow only groups that are worth more than `cutoff`."""
        self.cnf.add([self._missed.at_most(self._slack(cutoff))])
        if self._minus_weight is not None:
            # One network of adders serves every cutoff. A unary sum would be written anew for each.
            self.cnf.add([binary_sums.at_most(self.cnf, self._minus_weight, -cutoff - 1)])

    def require(self, row: Row) -> None:
        coefficients = dict(zip(row.users, row.coefficients, strict=True))
        require_sum(self.cnf, self._terms(coefficients), "=<", row.limit)

    def _slack(self, cutoff: int) -> int:
        return max(0, len(self._used) - self._least_size(cutoff))

    def _least_size(self, cutoff: int) -> int:
        return max(self._demanded, cutoff // self._heaviest + 1)

    def _add_class(self, used: int, users: list[int], friends: Sequence[set[int]]) -> None:
        cnf, inside = self.cnf, set(users)
        cnf.add([-used, *users])
        cnf.extend([-user, used] for user in users)
        at_most(cnf, users, 1, "pairwise" if len(users) <= _FEW_STRANGERS else "ladder")
        for other in range(1, len(friends)):
            known = friends[other] & inside
            if other in inside:
                if known:
                    raise EngineError("two friends were given the same colour")
                continue
            if len(inside) - len(known) > _FEW_STRANGERS:
                # If both are in, the class's one member is a friend: no pairs of strangers needed.
                cnf.add([-other, -used, *known])
            else:
                cnf.extend([-other, -user] for user in inside - known if user < other)

    def _terms(self, coefficients: dict[int, int]) -> list[tuple[int, int]]:
        """The sum of the members' coefficients, as few (coefficient, literal) pairs.

        A class has one member at most, so its users share a literal for each coefficient or,
        where they have many different ones, for each binary digit.
        """
        terms = []
        for users in self._classes:
            own = {user: coefficients[user] for user in users if coefficients.get(user)}
            few, holders = len(set(own.values())) <= 2, defaultdict(list)
            for user, whole in own.items():
                sign = 1 if whole > 0 else -1
                for part in [whole] if few else [sign << place for place in members(abs(whole))]:
                    holders[part].append(user)
            terms += [(part, self.cnf.any_of(having)) for part, having in holders.items()]
        return terms
