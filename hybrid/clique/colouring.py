"""Colourings for the SAT encoding, where every colour saved removes one from the slack."""

import random
from collections.abc import Iterable, Sequence

_EFFORT = 3_000_000  # Edges to visit in all while recolouring.
_MOST_ROUNDS = 200


def colour_classes(friends: Sequence[set[int]], enough: int = 0) -> list[list[int]]:
    """Few classes of mutual strangers among the users 1..n; `friends[0]` is unused.

    Recolouring class by class never needs more colours, and often fewer (Culberson's iterated
    greedy). It stops early at `enough` classes.
    """
    classes = _first_fit(friends, range(len(friends) - 1, 0, -1))
    shuffler = random.Random(0)
    rounds = min(_MOST_ROUNDS, len(friends) // 2, _EFFORT // (sum(map(len, friends)) + 1))
    for round_ in range(rounds):
        if len(classes) <= enough:
            break
        turn = classes[::-1] if round_ % 2 else shuffler.sample(classes, len(classes))
        if round_ % 4 == 0:
            turn.sort(key=len, reverse=True)
        classes = _first_fit(friends, (user for users in turn for user in users))
    return classes


def _first_fit(friends: Sequence[set[int]], order: Iterable[int]) -> list[list[int]]:
    classes: list[list[int]] = []
    colours = [-1] * len(friends)
    for user in order:
        taken = {colours[friend] for friend in friends[user]}
        colours[user] = next(c for c in range(len(classes) + 1) if c not in taken)
        if colours[user] == len(classes):
            classes.append([])
        classes[colours[user]].append(user)
    return classes
