"""Size limits that turn an absurd input into a quick refusal."""

import functools
import os

from hybrid.errors import InputError, LimitError

DEFAULTS = {
    "users": 20_000_000,
    "edges": 400_000_000,
    "clauses": 20_000_000,
    "variables": 50_000_000,
    "unpacked_bytes": 4_000_000_000,
    "nesting": 200,
}


def limit(name: str) -> int:
    """The limit in force: the default, or the environment's `HYBRID_MAX_<NAME>`."""
    text = os.environ.get(_variable(name))
    if text is None:
        return DEFAULTS[name]
    try:
        return int(float(text))
    except (ValueError, OverflowError):
        raise InputError(f"{_variable(name)} must be a number, not {text!r}") from None


def check_limit(name: str, amount: int, subject: str, advice: str = "") -> None:
    """Refuse an `amount` over the limit. `subject` opens the message: "big.clq, line 1 claims"."""
    if amount > limit(name):
        unit = "levels of nesting" if name == "nesting" else name.replace("_", " ")
        raise LimitError(
            f"{subject} {amount:,} {unit}, over the limit of {limit(name):,}; "
            f"{advice + ', or ' if advice else ''}raise it with {_variable(name)}"
        )


@functools.cache
def _variable(name: str) -> str:
    return f"HYBRID_MAX_{name.upper()}"
