"""Hard search questions, answered by SWI-Prolog and SAT side by side."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hybrid.clique.api import find_clique as find_clique
    from hybrid.clique.api import max_clique as max_clique
    from hybrid.clique.listing import cliques as cliques
    from hybrid.clique.listing import count_cliques as count_cliques
    from hybrid.cover.api import find_cover as find_cover
    from hybrid.cover.api import min_cover as min_cover
    from hybrid.cover.api import find_dominating_set as find_dominating_set
    from hybrid.cover.api import min_dominating_set as min_dominating_set
    from hybrid.errors import EngineError as EngineError
    from hybrid.errors import HybridError as HybridError
    from hybrid.errors import HybridWarning as HybridWarning
    from hybrid.errors import InputError as InputError
    from hybrid.errors import Interrupted as Interrupted
    from hybrid.errors import LimitError as LimitError
    from hybrid.errors import OutOfTime as OutOfTime
    from hybrid.errors import PrologError as PrologError
    from hybrid.formats.api import as_graph as as_graph
    from hybrid.formats.api import read_graph as read_graph
    from hybrid.formats.api import write_graph as write_graph
    from hybrid.graph import Graph as Graph
    from hybrid.lab.api import compare as compare
    from hybrid.lab.comparison import Comparison as Comparison
    from hybrid.lab.generators import generate as generate
    from hybrid.query.session import Prolog as Prolog
    from hybrid.query.terms import Term as Term
    from hybrid.query.terms import Variable as Variable
    from hybrid.result import Result as Result

__version__ = "1.0.0"

# Imported on first use, so that a command or a worker loads only what it needs.
_HOMES = {
    "find_clique": "clique.api",
    "max_clique": "clique.api",
    "cliques": "clique.listing",
    "count_cliques": "clique.listing",
    "find_cover": "cover.api",
    "min_cover": "cover.api",
    "find_dominating_set": "cover.api",
    "min_dominating_set": "cover.api",
    "EngineError": "errors",
    "HybridError": "errors",
    "HybridWarning": "errors",
    "InputError": "errors",
    "Interrupted": "errors",
    "LimitError": "errors",
    "OutOfTime": "errors",
    "PrologError": "errors",
    "as_graph": "formats.api",
    "read_graph": "formats.api",
    "write_graph": "formats.api",
    "Graph": "graph",
    "compare": "lab.api",
    "Comparison": "lab.comparison",
    "generate": "lab.generators",
    "Prolog": "query.session",
    "Term": "query.terms",
    "Variable": "query.terms",
    "Result": "result",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hybrid' has no attribute {name!r}")
    return getattr(importlib.import_module(f"hybrid.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
