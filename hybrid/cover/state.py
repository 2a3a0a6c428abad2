"""What a backend is asked, and what it has found out so far."""

from dataclasses import dataclass

from hybrid.core.incumbent import Incumbent
from hybrid.cover.family import Members
from hybrid.options import Progress


@dataclass(frozen=True)
class Settings:
    """The caller's choices, checked and with defaults filled in."""

    shrink: bool
    jobs: int
    encoding: str
    solver: str


class CoverState(Incumbent[Members]):
    """The smallest cover so far, and a lower bound. With a `size`, any cover within it will do.

    Covers improve many times a second, so only the one that leaves is checked against the input.
    """

    def __init__(self, size: int | None, progress: Progress | None = None) -> None:
        super().__init__(len, bound=0, target=size, progress=progress)
