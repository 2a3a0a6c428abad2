"""The fence around the engines: Janus, PySAT, and the worker processes that they run in."""
