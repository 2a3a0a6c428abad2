"""The one rule for the weights of ties: which are kept, and which deserve a note."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from hybrid.csr import is_missing
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.cells import MISSING, TRUTHS
from hybrid.files.column import AMBIGUOUS_NUMBER
from hybrid.files.table import parse_exact
from hybrid.text import counted

# A tie's grade. A weak one is under the least weight or, where none is given, weighs 0 or less.
UNWEIGHED, STRONG, WEAK = 0, 1, 2
_WEIGHT_NAMES = ("weight", "value")  # D3 and Newman's GML files say "value".


class Threshold(NamedTuple):
    """What `min_weight` asks for. `column` is the column or the attribute, if it names one."""

    least: Any = None
    column: str | int | None = None

    def grade(self, weight: Any) -> int:
        """The grade of a number or its text. What is neither is refused only if weights count."""
        if self.least is None and type(weight) in (int, float, str) and _is_positive(weight):
            return STRONG
        is_text = isinstance(weight, str)
        if is_missing(weight) or (is_text and (weight in MISSING or not weight)):
            return UNWEIGHED
        if self.least is not None and is_text and AMBIGUOUS_NUMBER.fullmatch(weight):
            return self._grade_either_way(weight)
        try:
            weight = parse_exact(TRUTHS.get(weight, weight)) if is_text else weight
            strong = weight > 0 if self.least is None else weight >= self._like(weight)
            return STRONG if strong else WEAK
        except (TypeError, ValueError):
            if self.least is None:
                return UNWEIGHED
            raise InputError(f"expected a tie's weight, but found {str(weight)[:40]!r}") from None

    def grades(self, weights: np.ndarray, deadline: Deadline) -> np.ndarray:
        if weights.dtype.kind not in "biuf":
            return np.fromiter(map(self.grade, deadline.watch(weights)), np.int8, len(weights))
        strong = weights > 0 if self.least is None else weights >= self._like(0.0)
        return np.select([strong, weights == weights], [STRONG, WEAK], UNWEIGHED).astype(np.int8)

    def grade_in(self, attributes: Mapping[Any, Any]) -> int:
        """The grade of a tie that has these attributes."""
        if not attributes:
            return UNWEIGHED
        if self.column is None and "weight" in attributes:
            return self.grade(attributes["weight"])
        name = self.name_among(attributes)
        return UNWEIGHED if name is None else self.grade(attributes[name])

    def grades_in(
        self, ties: Sequence[Mapping[Any, Any]], names: Set[Any], deadline: Deadline
    ) -> np.ndarray | None:
        """The grades of ties whose attributes have these `names`, or None if they cannot matter."""
        if self.least is None:
            found = [name for name in names if str(name).lower() in _WEIGHT_NAMES]
            weights = [tie.get(name, 1) for name in found for tie in deadline.watch(ties)]
            if {int, float}.issuperset(map(type, weights)) and min(weights, default=1) > 0:
                return None
        return np.fromiter(map(self.grade_in, deadline.watch(ties)), np.int8, len(ties))

    def name_among(self, names: Iterable[Any]) -> Any:
        """Which of a tie's attributes is its weight, if any is."""
        wanted = _WEIGHT_NAMES if self.column is None else (str(self.column).lower(),)
        spelt = {str(name).lower(): name for name in names}
        return next((spelt[name] for name in wanted if name in spelt), None)

    def kept(self, grades: np.ndarray | None, file: str | None, default: Any) -> np.ndarray | None:
        """Which ties to keep, or None for all. A tie without a weight has the `default`."""
        if self.least is None:
            if grades is not None and (weak := int(np.count_nonzero(grades == WEAK))):
                cause = f"kept {counted(weak, 'tie')} of weight 0 or less"
                note(f"{cause}; --min-weight keeps only the stronger ties", file)
            return None
        if grades is None or (len(grades) and not grades.any()):
            named = "" if self.column is None else f" called {self.column!r}"
            raise InputError(f"--min-weight needs weights, but these ties have none{named}", file)
        unweighed = grades == UNWEIGHED
        if default is None and unweighed.any():
            note(f"dropped {counted(int(unweighed.sum()), 'tie')} without a weight", file)
        return (grades == STRONG) | (unweighed & (self.grade(default) == STRONG))

    def _grade_either_way(self, text: str) -> int:
        grade, other = (self.grade(text.replace(",", mark)) for mark in (".", ""))
        if grade != other:
            cause = f"the comma in {text!r} could mark decimals or thousands"
            raise InputError(f"{cause}; use a point, or nothing")
        return grade

    def _like(self, weight: Any) -> Any:
        """The least weight, rounded as a float is, so that 0.1 is at least 1/10."""
        rounded = isinstance(weight, float) and not isinstance(self.least, int)
        return float(self.least) if rounded else self.least


def read_threshold(min_weight: Any) -> Threshold:
    """From None, a number, or `{column: number}`."""
    if min_weight is None:
        return Threshold()
    column, least = None, min_weight
    if isinstance(min_weight, Mapping) and len(min_weight) == 1:
        ((column, least),) = min_weight.items()
    least = least.item() if isinstance(least, np.generic) else least
    number: Any = least if isinstance(least, Real | Decimal) and least == least else math.inf
    if isinstance(least, bool) or abs(number) > sys.float_info.max:
        raise InputError(f"min_weight must be a number or {{column: number}}, not {min_weight!r}")
    return Threshold(least, column)


def _is_positive(weight: float | str) -> bool:
    try:
        return float(weight) > 0
    except (ValueError, OverflowError):
        return False
