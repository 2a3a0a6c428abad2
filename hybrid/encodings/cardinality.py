"""The table of cardinality encodings, and the constraints that choose from it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from math import isqrt
from types import MappingProxyType

from hybrid.encodings import small_bounds
from hybrid.encodings.cnf import CNF
from hybrid.encodings.from_pysat import pysat_at_most
from hybrid.encodings.sorting_network import sorting_network
from hybrid.errors import InputError
from hybrid.limits import check_limit
from hybrid.options import choose, whole_number

DEFAULT_ENCODING = "sorting-network"


@dataclass(frozen=True)
class Encoding:
    """One way to say "at most k of n", for 0 < k < n.

    Attributes:
        encode: adds the clauses, given the formula, the inputs and k.
        estimate: about how many clauses that takes, given n and k.
        largest_k: the largest k that it can express, or None for any.
        between: adds a lower and an upper bound at once, where that shares work.
    """

    encode: Callable[[CNF, list[int], int], None]
    estimate: Callable[[int, int], int]
    largest_k: int | None = None
    between: Callable[[CNF, list[int], int, int], None] | None = None


def _network_size(n: int, k: int) -> int:
    return n * n.bit_length() ** 2 * 3 // 4


def _modulo_size(n: int, k: int) -> int:
    return 6 * n * isqrt(n)


ENCODINGS: Mapping[str, Encoding] = MappingProxyType(
    {
        "pairwise": Encoding(small_bounds.pairwise, lambda n, k: n * (n - 1) // 2, 1),
        "ladder": Encoding(small_bounds.ladder, lambda n, k: (2 * k + 1) * n, 2),
        "heule": Encoding(small_bounds.heule, lambda n, k: (7 * k - 4) * n, 2),
        "log": Encoding(small_bounds.log, lambda n, k: n * n.bit_length(), 1),
        "sorting-network": Encoding(
            lambda cnf, inputs, k: sorting_network(cnf, inputs, 0, k),
            _network_size,
            between=sorting_network,
        ),
        "totalizer": Encoding(partial(pysat_at_most, "totalizer"), lambda n, k: n * n // 2),
        "modulo-totalizer": Encoding(partial(pysat_at_most, "mtotalizer"), _modulo_size),
        "k-modulo-totalizer": Encoding(partial(pysat_at_most, "kmtotalizer"), _modulo_size),
        "sequential-counter": Encoding(
            partial(pysat_at_most, "seqcounter"), lambda n, k: 2 * k * (n - k) + n
        ),
        "cardinality-network": Encoding(partial(pysat_at_most, "cardnetwrk"), _network_size),
    }
)


def at_most(cnf: CNF, literals: Iterable[int], k: int, encoding: str = DEFAULT_ENCODING) -> None:
    """Add clauses to `cnf` that allow at most `k` of `literals` to be true."""
    _between(cnf, literals, 0, whole_number(k, "k"), encoding)


def at_least(cnf: CNF, literals: Iterable[int], k: int, encoding: str = DEFAULT_ENCODING) -> None:
    """Add clauses to `cnf` that require at least `k` of `literals` to be true."""
    _between(cnf, literals, whole_number(k, "k"), None, encoding)


def exactly(cnf: CNF, literals: Iterable[int], k: int, encoding: str = DEFAULT_ENCODING) -> None:
    """Add clauses to `cnf` that require exactly `k` of `literals` to be true."""
    k = whole_number(k, "k")
    _between(cnf, literals, k, k, encoding)


def require_general(encoding: str) -> Encoding:
    """The table's entry, unless it is one of those for a bound of one or two only."""
    general = {name: entry for name, entry in ENCODINGS.items() if entry.largest_k is None}
    if choose(ENCODINGS, encoding, "encoding").largest_k is not None:
        raise InputError(
            f"the {encoding} encoding cannot count beyond {ENCODINGS[encoding].largest_k}; "
            f"choose from {', '.join(general)}"
        )
    return general[encoding]


def _between(cnf: CNF, literals: Iterable[int], least: int, most: int | None, name: str) -> None:
    encoding = choose(ENCODINGS, name, "encoding")
    inputs = cnf._checked(literals)
    n = len(inputs)
    most = n if most is None else min(most, n)
    if least > n:
        cnf.add([])
        return
    if encoding.between and 1 < least < n and most < n:
        _check_size(cnf, 2 * encoding.estimate(n, most), name)
        encoding.between(cnf, inputs, least, most)
        return
    # "At least k" is "at most n-k" of the negations, and "at least one" is a plain clause.
    sides = [(inputs, most)] + [([-x for x in inputs], n - least)] * (least > 1)
    sides = [(side, k) for side, k in sides if k < n]
    for _, k in sides:
        if encoding.largest_k is not None and k > encoding.largest_k:
            require_general(name)
        _check_size(cnf, encoding.estimate(n, k) if k else n, name)
    for side, k in sides:
        if k:
            encoding.encode(cnf, side, k)
        else:
            cnf.extend([-x] for x in side)
    if least == 1:
        cnf.add(inputs)


def _check_size(cnf: CNF, clauses: int, name: str) -> None:
    check_limit("clauses", len(cnf) + clauses, f"with the {name} encoding the formula needs about")
