"""Sharing out the clauses that unary encodings may take: they propagate best, but grow fast."""

from hybrid.core.gates import MOST_UNARY_CLAUSES

_BUDGET = 600_000
_LEAST_EACH = 600


def demands(name: str, sizes: list[int]) -> list[int]:
    """About how many clauses each part of a constraint takes in unary, given the domains' sizes."""
    n = len(sizes)
    _, second, third, *_ = sorted([*sizes, 1, 1, 1], reverse=True)
    if name in ("serialized", "element"):
        return [2 * second] * (n * n if name == "serialized" else n)
    return [n * (second * third + n)]


def unary_clauses(wanted: list[int]) -> int:
    """What the modest constraints leave of the budget, divided among the others."""
    left, waiting = _BUDGET, len(wanted)
    for demand in sorted(wanted)[:-1]:
        if demand * waiting > left:
            break
        left, waiting = left - demand, waiting - 1
    return max(_LEAST_EACH, min(left // max(1, waiting), MOST_UNARY_CLAUSES))
