"""An encoding's auxiliary atoms as functions of the others, which logic calls Skolem functions.

Refuting one assignment of the auxiliary atoms at a time would take exponentially many rounds on
a counter. So each becomes a circuit: false unless a constraint on earlier atoms forces it, or the
reverse. Nothing is lost if those constraints define it, or if no other wants it true.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from hybrid.core.gates import FALSE, TRUE, Gates
from hybrid.core.linear import linear_literal, over_literals
from hybrid.core.session import Session, finish
from hybrid.modelling.constraints import Constraints, Formula

_DEFINITION_CONFLICTS = 100
_MOST_COUNTER_CELLS = 20_000


class Choice(NamedTuple):
    """An atom has its `default` unless that breaks one of `pieces`. None means a guess."""

    atom: int
    default: bool | None
    pieces: list[Formula]


class Component(NamedTuple):
    """Constraints that auxiliary atoms connect, and those atoms in the order of their choice."""

    pieces: list[Formula]
    choices: list[Choice]

    @property
    def exact(self) -> bool:
        return all(choice.default is not None for choice in self.choices)


class Circuit:
    """Literals of `gates` for an encoding's formulas, given `values` for its atoms."""

    def __init__(self, gates: Gates, data: Constraints, values: dict[int, int]) -> None:
        self._gates, self._nested, self.values = gates, data.nested, values

    def choose(self, choices: Sequence[Choice], guess: Callable[[int], bool]) -> None:
        for atom, default, pieces in choices:
            sign = 1 if (guess(atom) if default is None else default) else -1
            self.values[atom] = sign * TRUE
            self.values[atom] = sign * self._gates.all_of([self.holds(each) for each in pieces])

    def literal(self, x: int) -> int:
        value = self.holds(self._nested[abs(x)]) if abs(x) in self._nested else self.values[abs(x)]
        return value if x > 0 else -value

    def holds(self, formula: Formula) -> int:
        gates, (kind, numbers, weights, bound) = self._gates, formula
        literals = [self.literal(x) for x in numbers]
        if kind in ("and", "or"):
            return gates.all_of(literals) if kind == "and" else gates.any_of(literals)
        if kind == "iff":
            return -gates.differ(*literals)
        terms = list(zip(weights, literals, strict=True))
        within = TRUE if kind == "at_least" else self._at_most(terms, bound)
        short = FALSE if kind == "at_most" else self._at_most(terms, bound - 1)
        return gates.all_of([within, -short])

    def _at_most(self, terms: list[tuple[int, int]], bound: int) -> int:
        """By a sequential counter if that is small: it is the easiest to match with a user's."""
        gates = self._gates
        bound -= sum(weight for weight, _ in terms if weight < 0)
        terms = [(abs(weight), x if weight > 0 else -x) for weight, x in terms]
        if len(terms) * bound > _MOST_COUNTER_CELLS:
            return linear_literal(gates, over_literals(gates, terms), "=<", bound)
        beyond = [FALSE] * (bound + 1)  # Whether the sum so far is more than 0, 1 and so on.
        for weight, x in terms:
            beyond = [
                gates.any_of([old, gates.all_of([x, beyond[n - weight] if n >= weight else TRUE])])
                for n, old in enumerate(beyond)
            ]
        return -beyond[bound] if bound >= 0 else FALSE


def pieces_of(data: Constraints) -> Iterator[Formula]:
    """Each hard constraint."""
    clause: list[int] = []
    for literal in data.clauses:
        if literal:
            clause.append(literal)
        else:
            yield Formula("or", clause, [], 0)
            clause = []
    yield from data.formulas.values()


def components(data: Constraints, given: Collection[int]) -> list[Component]:
    """The atoms that are not `given` are auxiliary. The easiest to decide come first."""
    pieces = list(pieces_of(data))
    uses = [{x for x in _uses(piece, data.nested) if abs(x) not in given} for piece in pieces]
    places: dict[int, list[int]] = defaultdict(list)
    for place, literals in enumerate(uses):
        for atom in set(map(abs, literals)):
            places[atom].append(place)
    found = [Component([p for p, literals in zip(pieces, uses, strict=True) if not literals], [])]
    seen: set[int] = set()
    for start in places:
        if start in seen:
            continue
        seen.add(start)
        atoms, own = [start], set[int]()
        for atom in atoms:
            for place in set(places[atom]) - own:
                own.add(place)
                atoms += (new := set(map(abs, uses[place])) - seen)
                seen |= new
        choices = list(_choices(data, sorted(atoms), pieces, uses, places))
        found.append(Component([pieces[place] for place in sorted(own)], choices))
    return sorted(found, key=lambda each: (not each.exact, len(each.choices)))


def _choices(
    data: Constraints,
    atoms: list[int],
    pieces: list[Formula],
    uses: list[set[int]],
    places: Mapping[int, list[int]],
) -> Iterator[Choice]:
    """Each atom as soon as it can be chosen without loss. Failing that, the first is guessed."""
    left = dict.fromkeys(atoms)
    unchosen = {place: set(map(abs, uses[place])) for atom in atoms for place in places[atom]}
    waiting = deque(atoms)
    while left:
        guessing = not waiting
        if (atom := next(iter(left)) if guessing else waiting.popleft()) not in left:
            continue
        ready = [pieces[place] for place in places[atom] if len(unchosen[place]) == 1]
        later = [uses[place] for place in places[atom] if len(unchosen[place]) > 1]
        if not any(atom in literals for literals in later):
            yield Choice(atom, False, ready)
        elif not any(-atom in literals for literals in later):
            yield Choice(atom, True, ready)
        elif guessing:
            yield Choice(atom, None, ready)
        elif ready and _define(data, ready, atom):
            yield Choice(atom, False, ready)
        else:
            continue
        del left[atom]
        for place in places[atom]:
            unchosen[place].remove(atom)
            if len(unchosen[place]) == 1:
                waiting.extend(unchosen[place])


def _define(data: Constraints, pieces: list[Formula], atom: int) -> bool:
    """Whether the pieces never allow both values of the atom."""
    gates = Gates()
    circuit = Circuit(gates, data, defaultdict(gates.new_variable))
    for value in TRUE, FALSE:
        circuit.values[atom] = value
        for piece in pieces:
            gates.add([circuit.holds(piece)])
    with Session(gates) as session:
        return finish(session.solve((), _DEFINITION_CONFLICTS)) is False


def _uses(formula: Formula, nested: Mapping[int, Formula]) -> set[int]:
    """The literals of atoms whose truth may help to make it true."""
    found: set[int] = set()
    for x in formula.uses(1):
        inner = _uses(nested[abs(x)], nested) if abs(x) in nested else [abs(x)]
        found.update(y if x > 0 else -y for y in inner)
    return found
