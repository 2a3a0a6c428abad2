"""Cardinality constraints as clauses, composable over one variable allocator.

>>> cnf = CNF()
>>> at_most(cnf, cnf.new_variables(8), 1, encoding="ladder")
>>> len(cnf), cnf.variable_count
(22, 16)
"""

from hybrid.encodings.cardinality import ENCODINGS, at_least, at_most, exactly
from hybrid.encodings.cnf import CNF
from hybrid.encodings.propagation import Counterexample, check_arc_consistency

__all__ = [
    "CNF",
    "ENCODINGS",
    "Counterexample",
    "at_least",
    "at_most",
    "check_arc_consistency",
    "exactly",
]
