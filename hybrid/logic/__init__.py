"""Satisfiability, MaxSAT, formulas and first-order proof.

>>> a, b = variables("a b")
>>> equivalent(~(a & b), ~a | ~b).status
'equivalent'
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hybrid.logic.formula import Formula as Formula
    from hybrid.logic.formula import variables as variables
    from hybrid.logic.maxsat import solve_maxsat as solve_maxsat
    from hybrid.logic.prover.api import ProofResult as ProofResult
    from hybrid.logic.prover.api import prove as prove
    from hybrid.logic.questions import entails as entails
    from hybrid.logic.questions import equivalent as equivalent
    from hybrid.logic.questions import satisfiable as satisfiable
    from hybrid.logic.questions import tautology as tautology
    from hybrid.logic.reading import read_formula as read_formula
    from hybrid.logic.results import MaxSatResult as MaxSatResult
    from hybrid.logic.results import SatResult as SatResult
    from hybrid.logic.results import Verdict as Verdict
    from hybrid.logic.sat import solve_sat as solve_sat
    from hybrid.logic.to_cnf import tseitin as tseitin

# Imported on first use, so that a command or a worker loads only what it needs.
_HOMES = {
    "Formula": "formula",
    "variables": "formula",
    "solve_maxsat": "maxsat",
    "ProofResult": "prover.api",
    "prove": "prover.api",
    "entails": "questions",
    "equivalent": "questions",
    "satisfiable": "questions",
    "tautology": "questions",
    "read_formula": "reading",
    "MaxSatResult": "results",
    "SatResult": "results",
    "Verdict": "results",
    "solve_sat": "sat",
    "tseitin": "to_cnf",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
