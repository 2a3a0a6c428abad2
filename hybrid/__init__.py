"""Hard search questions, answered by SWI-Prolog and SAT side by side."""

import lazy_loader

__version__ = "1.2.0"

# The names in __init__.pyi, imported on first use, so that a worker loads only what it needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
