"""What a sweep records. These fields are the stored format: add to them, but never change one."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from hybrid.text import counted

T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)

DEFAULT_QUESTION, DEFAULT_TIMEOUT = "clique", 5.0

SOLVED = ("optimal", "found", "none")
UNSOLVED = ("timeout", "refused", "failed", "wrong")
EFFORT_UNITS = {"prolog": "inferences", "sat": "conflicts"}


@dataclass(frozen=True)
class Settings:
    """What is the same for every run of a sweep."""

    question: str
    timeout: float
    shrink: bool
    jobs: int

    def __str__(self) -> str:
        shrinking = "on" if self.shrink else "off"
        cores = counted(self.jobs, "core")
        return f"{self.question}, shrinking {shrinking}, {self.timeout:g} s and {cores} a run"


class Contender(NamedTuple):
    """A backend with its options. None is the backend's own default."""

    backend: str
    encoding: str | None = None
    solver: str | None = None

    def __str__(self) -> str:
        return "/".join(filter(None, self))


@dataclass(frozen=True, kw_only=True)
class Run:
    """One contender on one instance, for one size. A field that does not apply is None.

    Attributes:
        instance, size: the case: the instance's name, and K, or None for the optimum.
        fingerprint: a hash of the instance's content.
        users: its users, elements or variables. A goal without a graph has 0.
        model, density, planted, seed: with `users`, the arguments of `generate`.
        backend, encoding, solver: the contender. None is the backend's default.
        program: a hash of a user's backend: its code, and the files beside it that it loads.
        engine: the backend's engines, joined by `+`; `python` for a user's function.
        status: `optimal`, `found`, `none`, `timeout`, `refused`, `failed` or `wrong`. An answer
            that comes after the limit is a `timeout`.
        best, bound: the size or cost reached, and what nothing can beat.
        settled_by: what decided the question, such as an engine or `shrinking`.
        seconds, load_seconds, search_seconds: the whole call, loading or encoding, and the search.
        cpu_seconds: the processor time of the whole call, its workers' included. Linux only.
        repeats, spread: how often it ran, and how far those times lay apart.
        inferences, variables, clauses, conflicts: the effort of all its calls to the engine, so
            clauses add up on the way to an optimum. After a timeout, what was last reported.
        peak_bytes: its workers' peak resident size, with what a reused one has not given back.
        improvements: for a goal that optimises, the seconds and the objective of each better
            solution. The CSV leaves them out.
        note: why it was refused, failed or wrong.
        environment: the `id` of the environment that measured it.
    """

    instance: str
    fingerprint: str
    model: str | None = None
    users: int
    density: float | None = None
    planted: int | None = None
    seed: int | None = None
    size: int | None = None
    backend: str
    encoding: str | None = None
    solver: str | None = None
    engine: str
    status: str
    best: float | None = None
    bound: float | None = None
    settled_by: str | None = None
    seconds: float = 0.0
    load_seconds: float | None = None
    search_seconds: float | None = None
    inferences: int | None = None
    variables: int | None = None
    clauses: int | None = None
    conflicts: int | None = None
    peak_bytes: int | None = None
    note: str | None = None
    environment: str | None = None
    program: str | None = None
    repeats: int = 1
    spread: float | None = None
    cpu_seconds: float | None = None
    improvements: tuple[tuple[float, float], ...] = ()

    @property
    def contender(self) -> Contender:
        return Contender(self.backend, self.encoding, self.solver)

    @property
    def case(self) -> tuple[str, int | None]:
        """What was asked: the runs of one case are the ones to set side by side."""
        return self.instance, self.size

    @property
    def key(self) -> tuple[str, int | None, Contender]:
        return *self.case, self.contender

    @property
    def outside_solver(self) -> bool:
        """Whether `solver` is the path of a program."""
        return "/" in (self.solver or "")

    @property
    def solved(self) -> bool:
        return self.status in SOLVED

    @property
    def effort(self) -> int | None:
        """Its engine's steps, in `EFFORT_UNITS`. There is no such count if engines race."""
        count = {"prolog": self.inferences, "sat": self.conflicts}.get(self.engine)
        return (count or 0) if self.engine in EFFORT_UNITS and not self.searched else count

    @property
    def searched(self) -> bool:
        """Whether an engine had a part in the answer."""
        unaided = self.settled_by in ("counting", "shrinking", "greedy")
        return not unaided or bool(self.inferences or self.clauses)


def grouped(items: Iterable[T], key: Callable[[T], Key]) -> dict[Key, list[T]]:
    groups: dict[Key, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
