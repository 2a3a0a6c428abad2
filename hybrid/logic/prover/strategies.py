"""The backends. The options of a strategy are explained in prolog/resolution/settings.pl."""

from typing import Any

Options = dict[str, Any]

_BY_SIZE = ["size"] * 5 + ["age"]
_BY_GOAL = ["goal"] * 16 + ["size", "age"]
_BY_GROUND = ["ground"] * 6 + ["size", "age"]

_TEXTBOOK: dict[str, Options] = {
    "resolution": {"selection": "all", "picks": _BY_SIZE},
    "set-of-support": {"selection": "all", "picks": _BY_SIZE, "support": "true"},
    "ordered": {"selection": "maximal", "picks": _BY_SIZE},
    "superposition": {},
}
_TUNED: dict[str, Options] = {
    "goal-directed": {"selection": "ambiguous", "picks": _BY_GOAL},
    "relevant": {"relevance": "true", "bias": 8, "picks": _BY_GOAL},
    "by-predicate": {"selection": "maximal", "atoms": "predicate", "blowup": 4},
    "path-ordering": {"ordering": "lpo"},
    "ground-first": {"selection": "ambiguous", "atoms": "predicate", "picks": _BY_GROUND},
    "splitting": {"cases": 50, "picks": _BY_SIZE},
}
STRATEGIES = _TEXTBOOK | _TUNED

BACKENDS = {
    "portfolio": ["superposition", "ordered", *_TUNED],
    **{name: [name] for name in _TEXTBOOK},
}
