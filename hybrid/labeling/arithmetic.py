"""`z = f(x, y)` for the functions that are not linear: by a table if it is small, or a circuit."""

from collections.abc import Callable
from functools import partial
from itertools import product
from math import prod

from hybrid.core.gates import FALSE, TRUE, Gates, constant_bits, padded
from hybrid.core.integers import Integer
from hybrid.core.linear import linear_literal, require_linear
from hybrid.core.unary_sums import Term
from hybrid.errors import LimitError
from hybrid.labeling.functions import VALUES, result_bounds


def require_function(
    gates: Gates, name: str, operands: list[Integer], z: Integer, when: int = TRUE
) -> None:
    """While `when` holds, the function is defined and `z` is its value."""
    _bounds(name, *operands)  # Refuses a power that is too large to compute.
    rows = prod(x.size for x in set(operands))
    by_cases = name in ("abs", "min", "max") or (name == "*" and min(x.size for x in operands) <= 2)
    if not by_cases and rows * (1 if z.unary else len(z.bits)) <= gates.allowance():
        _tabulate(gates, VALUES[name], operands, z, when)
    else:
        _CIRCUITS[name](gates, *operands, z, when)


def _tabulate(
    gates: Gates, value: Callable[..., int | None], operands: list[Integer], z: Integer, when: int
) -> None:
    variables = list(dict.fromkeys(operands))
    causes: dict[int | None, set[int]] = {}
    widest = max(variables, key=lambda x: x.size)
    for row in product(*(x.values for x in variables)):
        given = dict(zip(variables, row, strict=True))
        result = value(*(given[x] for x in operands))
        conclusion = FALSE if result is None else z.equals(result)
        gates.add([-when, *(-x.equals(given[x]) for x in variables), conclusion])
        causes.setdefault(result, set()).add(widest.equals(given[widest]))
    for result in z.values if z.unary else ():
        gates.add([-when, -z.equals(result), *causes.get(result, ())])


def _bounds(name: str, *operands: Integer) -> tuple[int, int]:
    return result_bounds(name, *((x.low, x.high) for x in operands))


def _result(gates: Gates, name: str, *operands: Integer) -> Integer:
    return Integer.between(gates, *_bounds(name, *operands))


def _both(gates: Gates, *literals: int) -> int:
    return gates.all_of(literals)


def _absolute(gates: Gates, x: Integer, z: Integer, when: int) -> None:
    gates.add([-when, z.at_least(0)])
    for sign in 1, -1:
        require_linear(gates, [(sign, x), (-1, z)], "=<", 0, when)
        side = x.at_least(0) if sign > 0 else x.at_most(-1)
        require_linear(gates, [(sign, x), (-1, z)], "=", 0, _both(gates, when, side))


def _extremum(sign: int, gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    """The maximum, or with a `sign` of -1 the minimum."""
    for operand in x, y:
        require_linear(gates, [(sign, operand), (-sign, z)], "=<", 0, when)
    reached = (linear_literal(gates, [(sign, z), (-sign, operand)], "=<", 0) for operand in (x, y))
    gates.add([-when, *reached])


def _multiply(gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    x, y = sorted((x, y), key=lambda operand: operand.size)
    if x.size <= 2:
        for value in x.values:
            require_linear(
                gates, [(value, y), (-1, z)], "=", 0, _both(gates, when, x.equals(value))
            )
        return
    terms: list[Term] = [(x.offset, y), (y.offset, x), (-1, z)]
    for (i, a), (j, b) in product(enumerate(x.bits), enumerate(y.bits)):
        terms.append((1 << i + j, Integer.truth_of(gates, _both(gates, a, b))))
    require_linear(gates, terms, "=", x.offset * y.offset, when)


def _divide(name: str, gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    """x = quotient * y + remainder. `div` and `mod` round down, the others towards zero."""
    quotient = _result(gates, "div", x, y) if name in ("mod", "rem") else z
    remainder = z if name in ("mod", "rem") else _result(gates, "mod", x, y)
    if y.size == 1:
        multiple = y.low, quotient
    else:
        slack = max(-y.low, y.high)
        multiple = 1, Integer.between(gates, x.low - slack, x.high + slack)
        require_function(gates, "*", [quotient, y], multiple[1], when)
    require_linear(gates, [multiple, (1, remainder), (-1, x)], "=", 0, when)
    gates.add([-when, -y.equals(0)])
    for y_sign, side in (1, y.at_least(1)), (-1, y.at_most(-1)):
        for sign in 1, -1:
            smaller = [(sign, remainder), (-y_sign, y)]
            require_linear(gates, smaller, "=<", -1, _both(gates, when, side))
    leader = y if name in ("div", "mod") else x
    gates.add([-when, leader.at_most(-1), remainder.at_least(0)])
    gates.add([-when, leader.at_least(1), remainder.at_most(0)])


def _divide_exactly(gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    gates.add([-when, -y.equals(0)])
    require_function(gates, "*", [z, y], x, when)


def _cases(gates: Gates, y: Integer, when: int) -> list[tuple[int, int]]:
    """Each value of an exponent, with the literal that selects it."""
    if y.size > gates.allowance():
        raise LimitError(f"an exponent or a shift has {y.size:,} values")
    return [(value, _both(gates, when, y.equals(value))) for value in y.values]


def _power(gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    powers = [Integer.among(gates, [1]), x]
    for exponent, case in _cases(gates, y, when):
        if exponent < 0:
            gates.add([-case, x.within(-1, 1)])
            exponent = 2 - exponent % 2
        while len(powers) <= exponent:
            powers.append(_result(gates, "*", powers[-1], x))
            require_function(gates, "*", [powers[-2], x], powers[-1])
        require_linear(gates, [(1, powers[exponent]), (-1, z)], "=", 0, case)


def _shift(direction: int, gates: Gates, x: Integer, y: Integer, z: Integer, when: int) -> None:
    for places, case in _cases(gates, y, when):
        scale = 1 << abs(places)
        if places * direction >= 0:
            require_linear(gates, [(scale, x), (-1, z)], "=", 0, case)
        else:
            require_function(gates, "div", [x, Integer.among(gates, [scale])], z, case)


def _twos_complement(gates: Gates, *integers: Integer) -> list[list[int]]:
    width = max(max(-x.low, x.high) for x in integers).bit_length() + 1
    return [_signed_bits(gates, x, width) for x in integers]


def _signed_bits(gates: Gates, x: Integer, width: int) -> list[int]:
    if x.size == 1:
        return constant_bits(x.low, width)
    if x.offset == 0:
        return padded(x.bits, width)
    bits = gates.new_variables(width)
    weights = [*(1 << place for place in range(width - 1)), -1 << width - 1]
    digits = [(w, Integer.truth_of(gates, bit)) for w, bit in zip(weights, bits, strict=True)]
    require_linear(gates, [*digits, (-1, x)], "=", 0)
    return bits


def _bitwise(
    gate: Callable[..., int], gates: Gates, x: Integer, y: Integer, z: Integer, when: int
) -> None:
    for a, b, c in zip(*_twos_complement(gates, x, y, z), strict=True):
        gates.equate(gate(gates, a, b), c, when)


def _first_bit(direction: int, gates: Gates, x: Integer, z: Integer, when: int) -> None:
    """The place of the lowest bit that is set, or with a `direction` of -1 of the highest."""
    gates.add([-when, x.at_least(1)])
    [bits] = _twos_complement(gates, x)
    earlier: list[int] = []
    for place, bit in list(enumerate(bits))[::direction]:
        gates.add([-when, *earlier, -bit, z.equals(place)])
        earlier.append(bit)


def _count_bits(gates: Gates, x: Integer, z: Integer, when: int) -> None:
    gates.add([-when, x.at_least(0)])
    ones = [(1, Integer.truth_of(gates, bit)) for bit in _twos_complement(gates, x)[0]]
    require_linear(gates, [*ones, (-1, z)], "=", 0, when)


_CIRCUITS: dict[str, Callable[..., None]] = {
    "*": _multiply,
    "abs": _absolute,
    "min": partial(_extremum, -1),
    "max": partial(_extremum, 1),
    **{name: partial(_divide, name) for name in ("//", "rem", "div", "mod")},
    "rdiv": _divide_exactly,
    "^": _power,
    "<<": partial(_shift, 1),
    ">>": partial(_shift, -1),
    "/\\": partial(_bitwise, _both),
    "\\/": partial(_bitwise, lambda gates, a, b: gates.any_of([a, b])),
    "xor": partial(_bitwise, Gates.differ),
    "msb": partial(_first_bit, -1),
    "lsb": partial(_first_bit, 1),
    "popcount": _count_bits,
}
