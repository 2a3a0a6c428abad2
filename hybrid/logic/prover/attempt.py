"""One search with one strategy: the part that runs in a Prolog worker."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import prolog
from hybrid.errors import LimitError
from hybrid.logic.prover.proof import Step, checked_steps
from hybrid.logic.prover.syntax import Input

_MODULE = "resolution/bridge"
_DEEPEST_CALL = 5000


class Attempt(NamedTuple):
    """How an attempt ended (see prolog/resolution/prover.pl), and what it took."""

    ending: str
    proof: list[Step]
    effort: dict[str, float]


def attempt(inputs: Sequence[Input], options: dict[str, Any]) -> Attempt:
    """Search with one strategy, and check any proof."""
    clock = Deadline()
    prolog.load(_MODULE)
    loaded = clock.elapsed()
    answer = search(inputs, options)
    searched = clock.elapsed()
    proof = _checked(inputs, answer["Lines"]) if answer["Ending"] == "refuted" else []
    seconds = {
        "load_seconds": loaded,
        "search_seconds": searched - loaded,
        "check_seconds": clock.elapsed() - searched,
    }
    return Attempt(answer["Ending"], proof, answer["Effort"] | seconds)


def search(inputs: Sequence[Input], options: dict[str, Any]) -> dict[str, Any]:
    """Prolog's answer, not yet checked."""
    prolog.load(_MODULE)
    return prolog.must(
        "resolution_bridge:attempt(Inputs, Options, Ending, Lines, Effort)",
        Inputs=[(each.role, each.formula) for each in inputs],
        Options=options,
    )


def _checked(inputs: Sequence[Input], lines: list[tuple[Any, ...]]) -> list[Step]:
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(_DEEPEST_CALL)  # A proof's terms can be deeper than the problem's.
    try:
        return checked_steps(inputs, lines)
    except RecursionError:
        raise LimitError("the proof has terms that are nested too deeply to check") from None
    finally:
        sys.setrecursionlimit(usual)
