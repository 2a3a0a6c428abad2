"""Sharing the cores among a labeling's engines, when there are too few to go round."""

from collections import Counter

TURN_SECONDS = 0.1
# Each engine's claim on the cores: with no objective, and with one.
_CLAIMS = {"sat": 2, "cp-sat": 1, "prolog": 1}, {"cp-sat": 10, "sat": 9, "prolog": 1}


class Turns:
    """The engines in `running` have the cores until the moment `until`."""

    def __init__(self) -> None:
        self.running: list[str] = []
        self.until = 0.0
        self._had: Counter[str] = Counter()

    def deal(self, engines: list[str], cores: int, optimising: bool, now: float) -> None:
        """Give the cores to the engines that have had the fewest turns, for their claims."""
        claims = _CLAIMS[optimising]
        self.running = sorted(engines, key=lambda name: self._had[name] / claims[name])[:cores]
        if len(engines) > cores:
            self._had.update(self.running)
        self.until = now + TURN_SECONDS

    def end(self) -> None:
        self.until = 0
