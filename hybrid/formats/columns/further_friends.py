"""Columns beyond the likeliest two that hold users too, as a survey's "Friend 2" does."""

from hybrid.files.headings import Role, are_ends, are_siblings, are_twins
from hybrid.formats.columns.evidence import Pair
from hybrid.formats.columns.profile import Kind, Profile
from hybrid.formats.columns.readings import Doubt, UserColumns

_DOUBTFUL = 0.5  # The fraction of known users above which a column surely holds users.


def with_further_friends(pair: Pair, columns: list[Profile], only_pairs: bool) -> UserColumns:
    """The pair, with any further columns of the same users. With `only_pairs`, by heading alone."""
    ends = pair.first, pair.second
    plain = UserColumns(ends[0].place, (ends[1].place,))
    others = [c for c in columns if not c.is_measure and all(c.cells != end.cells for end in ends)]
    headed = [c for c in others if any(_headed_alike(c, end) for end in ends)]
    if _is_declared(pair) and not headed:
        return plain
    known = (
        {} if only_pairs else {c: _fraction_of_users(c, pair) for c in others if c not in headed}
    )
    further = headed + [column for column, fraction in known.items() if fraction]
    if not further:
        return plain
    group = sorted([*ends, *further], key=lambda column: column.place)
    unlike = [c for c in group if not any(_headed_alike(c, d) for d in group if d is not c)]
    user = unlike[0] if len(unlike) == 1 else group[0]
    friends = [column for column in group if column is not user]
    found = UserColumns(user.place, tuple(column.place for column in friends))
    # The headings tell, unless the "user" may merely number rows of two friends.
    titled = all(c not in unlike or c.heading.role is Role.FRIEND for c in friends)
    if user in unlike and titled and (known.get(user) != _DOUBTFUL or friends[2:]):
        return found
    # Or each user has one row, in which all the rest are users.
    sure = all(known.get(column, 1) > _DOUBTFUL for column in further)
    accounted = bool(user.heading.text) or len(further) == len(others)
    if user.is_key and sure and accounted and (unlike or not user.heading.stem):
        return found
    raise Doubt("further columns may hold more friends", plain.places, found.places)


def _is_declared(pair: Pair) -> bool:
    """Whether the headings name just these two as the ends, as `user1` and `user2` do."""
    first, second = pair.first.heading, pair.second.heading
    named = first.role is Role.USER or not first.stem
    return are_ends(first, second) or (are_twins(first, second) and named)


def _headed_alike(first: Profile, second: Profile) -> bool:
    comparable = first.kind is second.kind or not first.values.isdisjoint(second.values)
    return comparable and are_siblings(first.heading, second.heading)


def _fraction_of_users(column: Profile, pair: Pair) -> float:
    """How many of its values are the pair's users. Small numbers can only make it `_DOUBTFUL`."""
    ends = pair.first, pair.second
    fraction = len(column.values & (pair.first.values | pair.second.values)) / len(column.values)
    with_ends = [Pair(column, end, pair.complete) for end in ends]
    if any(2 * each.loops > len(each.ties) for each in with_ends):
        return 0  # It repeats one of the two, as a column of winners does.
    if column.kind is not Kind.WHOLE:
        return fraction if fraction > 0.1 or not column.heading.text else 0
    if not pair.numeric:
        return 0
    if max(each.coincidence for each in with_ends) > 0.4:
        return fraction
    if any(each.loops for each in with_ends):
        return 0
    numbered = are_siblings(pair.first.heading, pair.second.heading)
    if column.is_key and (numbered or pair.first.heading.role is Role.FRIEND):
        return _names_the_friends(column, pair)
    listed = not pair.complete or column.values | pair.second.values <= pair.first.values
    in_range = min(with_ends[0].overlap, pair.overlap) > 0.6
    return _DOUBTFUL * (pair.first.is_key and listed and in_range and len(pair.ties) > 4)


def _names_the_friends(column: Profile, pair: Pair) -> float:
    """A key beside two columns of friends is their user, or else the number of their row."""
    ends = pair.first, pair.second
    holds_them = all(end.fraction_within(column) == 1 for end in ends)
    if not holds_them or column.numbers[-1] > 2 * max(end.numbers[-1] for end in ends):
        return 0
    has_gaps = pair.second.filled < column.filled
    if (has_gaps and pair.first.heading.role is Role.FRIEND) or column.heading.role is Role.USER:
        return 1
    return _DOUBTFUL * (pair.first.heading.role is Role.FRIEND)
