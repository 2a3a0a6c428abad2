"""Guessing under rules that can only be tested: grow a group, break it up a little, and regrow it.

Growth starts from users who pass alone, and takes only those with whom the group still passes.
The rules do not say what a user costs, so that is learnt from how often they are refused.
"""

import itertools

import numpy as np

from hybrid.clique.constraints.rules import Rules
from hybrid.clique.shrinking.kernel import Kernel
from hybrid.clique.state import CliqueState
from hybrid.deadline import Deadline

_MOST_SECONDS = 5.0
_PATIENCE, _PATIENCE_A_START = 200, 12  # Rounds without a better group.
_MOST_CANDIDATES = 300
_MOST_DROPPED = 4
_BLIND_STEPS = 2  # Members to add to a group that has stopped passing, in case it passes again.


def grow_groups(kernel: Kernel, state: CliqueState, rules: Rules, source: str) -> None:
    """Offer the state ever better groups, for a part of the time that is left."""
    grower = _Grower(kernel, state, rules)
    starts = grower.starts()
    clock = Deadline(min(_MOST_SECONDS, 0.7 * state.deadline.remaining()))
    patience, idle = min(_PATIENCE, len(kernel.users)), 0
    for start in itertools.cycle(starts):
        group, value, failures = [start], -1, 0
        while failures < (_PATIENCE_A_START if value >= 0 else 1):
            if state.settled or idle > patience or not clock.remaining():
                return
            grown = grower.grow(grower.thinned(group))
            members = kernel.users[grown].tolist()
            new_value = state.question.value(members) if grown else -1
            idle, failures = idle + 1, 0 if new_value > value else failures + 1
            if grown and new_value >= value:
                group, value = grown, new_value
            if new_value > state.cutoff:
                state.guess(members, source)
                idle = 0 if state.cutoff == new_value else idle


class _Grower:
    """Users are given by their numbers in the kernel."""

    def __init__(self, kernel: Kernel, state: CliqueState, rules: Rules) -> None:
        self._kernel, self._question, self._rules = kernel, state.question, rules
        self._deadline = state.deadline
        weights, count = state.question.weights, len(kernel.users)
        self._weights = weights.coarse[kernel.users] + 0.01 if weights else np.ones(count)
        self._asked, self._refused = np.ones(count), np.full(count, 0.5)
        self._random = np.random.default_rng(0)

    def starts(self) -> list[int]:
        """Those who pass alone, or failing that everyone; the best connected first."""
        order = np.argsort(-self._kernel.cores, kind="stable")
        alone = self._rules.joiners([], self._kernel.users[order], self._deadline, whole=True)
        return (order[alone] if alone.any() else order).tolist()

    def thinned(self, group: list[int]) -> list[int]:
        """The group less a few members, of whom those who are often refused are the likeliest."""
        count = min(len(group) - 1, self._random.integers(1, _MOST_DROPPED + 1))
        merit = self._merit(np.array(group)) * self._random.lognormal(0, 1, len(group))
        return [group[place] for place in np.argsort(merit)[count:]]

    def grow(self, group: list[int]) -> list[int]:
        """The last group on the way that meets every constraint, or nothing."""
        users, rules, deadline = self._kernel.users, self._rules, self._deadline
        passing = rules.accept(users[group].tolist(), deadline)
        candidates = self._candidates(group, passing)
        friends = self._friendships(candidates)
        merit = self._merit(candidates) * self._random.lognormal(0, 0.15, len(candidates))
        left, best, blind = np.ones(len(candidates), bool), [], 0
        while True:
            members = users[group].tolist()
            if passing and self._question.requirements.met_by(members):
                best = group
            scores = merit * (1 + friends @ (left * merit)) * self._fit(members, candidates) * left
            ranked = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores)]
            if not len(ranked):
                return best
            place, passing = rules.first_joiner(members, users[candidates[ranked]], deadline)
            blind = 0 if passing else blind + bool(best)
            if place is None or blind > _BLIND_STEPS:
                return best
            if best:
                left[ranked[:place]] = False
            group = [*group, int(candidates[ranked[place]])]
            left &= friends[ranked[place]]

    def _candidates(self, group: list[int], passing: bool) -> np.ndarray:
        """The best connected of the common friends whom the rules let join."""
        kernel = self._kernel
        common, counts = np.unique(
            np.concatenate(list(map(kernel.graph.row, group))), return_counts=True
        )
        common = common[counts == len(group)]
        common = common[np.argsort(-kernel.cores[common], kind="stable")[:_MOST_CANDIDATES]]
        members = kernel.users[group].tolist()
        joins = self._rules.joiners(members, kernel.users[common], self._deadline, whole=passing)
        if not joins.all():
            self._asked[common] += 1
            self._refused[common] += ~joins
        return np.sort(common[joins])

    def _friendships(self, users: np.ndarray) -> np.ndarray:
        first, second = self._kernel.graph.induced(users, self._deadline).pairs()
        friends = np.zeros((len(users), len(users)), bool)
        friends[first, second] = friends[second, first] = True
        return friends

    def _merit(self, users: np.ndarray) -> np.ndarray:
        return self._weights[users] / (0.1 + self._refused[users] / self._asked[users])

    def _fit(self, members: list[int], users: np.ndarray) -> np.ndarray:
        """0 for those who would break a requirement, and more than 1 for those who help one."""
        requirements, fit = self._question.requirements, np.ones(len(users))
        among, rows = requirements.among(self._kernel.users[users])
        slack = requirements.slack(members)[rows][among.rows]
        fit[among.owners[(among.coefficients < 0) & (slack < 0)]] = 4
        fit[among.owners[among.coefficients > np.maximum(slack, 0)]] = 0
        return fit
