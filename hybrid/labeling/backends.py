"""Who can answer `label/1` and `labeling/2`, and the settings in force in this worker."""

import importlib.util
from typing import NamedTuple, Self

from hybrid.engines import prolog
from hybrid.engines.sat import Solver, pysat_name
from hybrid.engines.workers import Engine, job_count
from hybrid.errors import EngineError
from hybrid.options import choose

# With the engines that search under each.
BACKENDS: dict[str, list[Engine]] = {
    "prolog": ["prolog"],
    "sat": ["sat"],
    "hybrid": ["prolog", "sat"],
    "cp-sat": ["sat"],
}
CP_SAT_ADVICE = 'install the cp-sat extra, as with `pip install ".[cp-sat]"` in the clone'


class Settings(NamedTuple):
    """With no `backend`, labeling/2 is left untouched. `encoding` is for `sat_model`."""

    backend: str | None = None
    solver: str | None = None
    any_order: bool = False
    jobs: int | None = None
    encoding: str | None = None

    def checked(self) -> Self:
        if self.backend is not None:
            choose(BACKENDS, self.backend, "backend")
        if self.backend == "cp-sat" and not has_cp_sat():
            raise EngineError(f"the cp-sat backend needs OR-Tools: {CP_SAT_ADVICE}")
        if self.solver is not None:
            pysat_name(self.solver)
        job_count(self.jobs)
        return self


settings = Settings()


def has_cp_sat() -> bool:
    return importlib.util.find_spec("ortools") is not None


def use(chosen: Settings) -> None:
    """Put the settings in force, with the backend's start-up done."""
    global settings
    settings = chosen
    if chosen.backend is None:
        return
    prolog.load("labeling/backend")
    prolog.must("hybrid_backend:use_backend(Name)", Name=chosen.backend)
    if chosen.any_order:
        prolog.must("hybrid_satisfaction:allow_any_order")
    if chosen.backend != "prolog":
        import hybrid.labeling.search  # noqa: F401

        Solver().close()
