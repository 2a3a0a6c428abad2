"""Satisfiability, MaxSAT, formulas and first-order proof.

>>> a, b = variables("a b")
>>> equivalent(~(a & b), ~a | ~b).status
'equivalent'
"""

import lazy_loader

# The names in __init__.pyi, imported on first use, so that a worker loads only what it needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
