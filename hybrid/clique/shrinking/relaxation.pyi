import numpy as np

from hybrid.deadline import Deadline

class Relaxation:
    """A bound on the groups of some users, under a fixed colouring.

    Weights and coefficients are floats of at most 1 in size, and rounding is allowed for. The rows
    are as in `Requirements`. `multipliers` is the starting point, and is changed in place.
    """

    def __init__(
        self,
        weights: np.ndarray,
        starts: np.ndarray,
        rows: np.ndarray,
        coefficients: np.ndarray,
        limits: np.ndarray,
        multipliers: np.ndarray,
        colours: np.ndarray,
        deadline: Deadline,
    ) -> None: ...
    @property
    def kept(self) -> np.ndarray:
        """The users who have not been dropped."""

    @property
    def members(self) -> list[int]:
        """The users without whom no group reaches the target."""

    def bound(self, target: float, steps: int) -> float:
        """Bound the groups that reach `target`, and drop users who are in none of them."""

    def reduced_weights(self) -> tuple[float, np.ndarray]:
        """The members' weight plus the slacks times the multipliers; and the reduced weights."""

    def user_bounds(self) -> np.ndarray:
        """Likewise for the groups with each user in them, at the present multipliers."""

class PieceRelaxation(Relaxation):
    """The same for a piece, whose first user is a member. It is coloured afresh at each step."""

    def __init__(
        self,
        weights: np.ndarray,
        starts: np.ndarray,
        rows: np.ndarray,
        coefficients: np.ndarray,
        limits: np.ndarray,
        multipliers: np.ndarray,
        friends: list[int],
        deadline: Deadline,
    ) -> None: ...
    def probe(self, target: float) -> bool:
        """Drop each user whose joining takes the bound below `target`. False if that ends it."""

    def dive(self, target: float, unit: float) -> list[int]:
        """A guess at a group that reaches `target`, or nothing. It never takes a member back.

        `unit` is the least difference between two groups' weights.
        """
