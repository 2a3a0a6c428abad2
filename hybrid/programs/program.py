"""What every kind of user's program can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hybrid.deadline import Deadline
from hybrid.engines import workers

# How long a sweep or a check waits for a program to load.
LOADING_SECONDS = 15


@dataclass(frozen=True)
class UserProgram(ABC):
    """A user's code as it stood when it was named, as data that can travel to another machine.

    It runs only in workers that are its own, and its `fingerprint` changes when its code does.
    """

    name: str
    engine: workers.Engine
    fingerprint: str

    @abstractmethod
    def load(self) -> Sequence[str]:
        """In the worker: load the code, if that is still to do, and give any warnings."""

    @property
    def options(self) -> tuple[str, ...]:
        return ("solver",) if self.engine == "sat" else ()

    @property
    def owner(self) -> str:
        """Who may share its workers. A copy of a file must not, or each would see the other."""
        return self.fingerprint

    def call(self, function: Any, *args: Any, deadline: Deadline) -> Any:
        """`function(self, *args)`, computed in a worker of this program."""
        return workers.call(self.engine, function, self, *args, deadline=deadline, owner=self.owner)

    def start(self, deadline: Deadline) -> Sequence[str]:
        """Leave an idle worker with the code loaded, and give any warnings about it."""
        return self.call(type(self).load, deadline=deadline)

    def __str__(self) -> str:
        return self.name
