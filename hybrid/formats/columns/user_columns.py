"""Which columns of a table hold the users: the one place that decides."""

import itertools
from collections.abc import Sequence

from hybrid.errors import InputError
from hybrid.files.headers import Row
from hybrid.files.headings import KEYS, Role, differ_in_kind, words
from hybrid.files.table import find_column
from hybrid.formats.columns.evidence import DECLARED, Pair
from hybrid.formats.columns.further_friends import with_further_friends
from hybrid.formats.columns.profile import Kind, Profile
from hybrid.formats.columns.readings import Doubt, UserColumns

_MOST_COLUMNS = 30
_MOST_PAIRS = 12
_FEW_ROWS = 10
_CONVENTION = 4.5  # Points for being the first two columns that could hold users.
_MARGIN = 3  # The lead that makes a reading far likelier than the next.
_UNCLEAR = "it is not clear which columns hold the users"


def chosen_columns(
    columns: Sequence[str | int], header: Row | None, width: int, file: str | None
) -> UserColumns:
    """The caller's choice: the users' column, then one or more of friends."""
    if not isinstance(columns, list | tuple) or len(columns) < 2:
        raise InputError(f"columns must be two names or numbers, or more, not {columns!r}")
    *named, last = columns
    listed = isinstance(last, str) and last.casefold() not in map(str.casefold, header or ())
    named += str(last).split(",") if listed else [last]
    first, *friends = (find_column(column, header, width, file) for column in named)
    if len({first, *friends}) < len(named):
        raise InputError("--columns needs two different columns", file)
    return UserColumns(first, tuple(friends))


def weigh_columns(columns: list[Profile], complete: bool, only_pairs: bool = False) -> UserColumns:
    """The reading that is far likelier than any other, or a `Doubt`.

    With `only_pairs`, no further column is taken for friends unless its heading says so.
    """
    candidates = _candidates(_without_tags(columns, complete))
    plausible = [column for column in candidates if not (column.is_measure or column.is_index)]
    pairs = [Pair(*two, complete) for two in itertools.combinations(candidates, 2)]
    leading = {column.place for column in (plausible if plausible[1:] else candidates)[:2]}
    usual = next(pair for pair in pairs if pair.places == leading)
    pairs.sort(key=lambda pair: -pair.first_look - _CONVENTION * (pair is usual))
    pairs = _without_descriptions(list(dict.fromkeys([*pairs[:_MOST_PAIRS], usual])))
    pairs = [pair for pair in pairs if not _may_time(pair, usual) or pair.numbers_its_users]
    points = {pair: pair.points + _CONVENTION * (pair is usual) for pair in pairs}
    best, *rivals = sorted(pairs, key=lambda pair: -points[pair])
    _check_holds_users(best, columns)
    if timed := next((rival for rival in rivals if _may_time(best, rival)), None):
        raise Doubt(_UNCLEAR, sorted(timed.places), sorted(best.places))
    found = with_further_friends(best, columns, only_pairs)
    if len(found.friends) == 1:
        found = found._replace(apart=_are_two_kinds(best, only_pairs))
    if best is usual and _is_plain_little_list(best):
        return found
    for rival in rivals:
        margin = _MARGIN * (2 if rival is usual and usual.is_flawless else 1)
        settled = len(found.friends) > 1 and not rival.places.isdisjoint(found.places)
        if points[best] - points[rival] < margin and not settled:
            raise Doubt(_UNCLEAR, found.places, sorted(rival.places))
    return found


def _without_tags(columns: list[Profile], complete: bool) -> list[Profile]:
    """Words that trail off at the rows' ends share values too, but yield to users before them."""
    last = columns[-1]
    if len(columns) < 4 or last.kind is not Kind.NAMES or last.filled == len(last.cells):
        return columns
    tags = {value for c in columns if not last.values.isdisjoint(c.values) for value in c.values}
    before = list(itertools.takewhile(lambda column: tags.isdisjoint(column.values), columns))
    pairs = (Pair(*two, complete) for two in itertools.combinations(before[:_MOST_COLUMNS], 2))
    tied = any(pair.shared and pair.first_look > 2 and not pair.loops for pair in pairs)
    headed = last.heading.role in (Role.USER, Role.FRIEND)
    return before if tied and not headed else columns


def _candidates(columns: list[Profile]) -> list[Profile]:
    """The columns less the empty, copies of others and, in a wide table, the unpromising."""
    kept: list[Profile] = []
    for column in columns:
        promising = column.heading.role in (Role.USER, Role.FRIEND) or column.heading.marker
        if len(kept) >= _MOST_COLUMNS * (2 if promising else 1):
            continue
        copy = len(column.cells) > 2 and any(column.cells == other.cells for other in kept)
        if column.heading.marker or (promising if column.kind is Kind.EMPTY else not copy):
            kept.append(column)
    return kept if len(kept) > 1 else columns[:2]


def _without_descriptions(pairs: list[Pair]) -> list[Pair]:
    """Drop a pair that only describes another's users. Of two that name them alike, keep one."""
    kept = sorted(pairs, key=lambda pair: (pair.headed < DECLARED, min(pair.places)))
    for pair in reversed(kept.copy()):
        others = (other for other in kept if other.sharing > 4 and not other.first.is_measure)
        if any(pair.headed < other.headed + DECLARED and pair.describes(other) for other in others):
            kept.remove(pair)
    return kept


def _is_plain_little_list(pair: Pair) -> bool:
    """A few typed rows hold too little evidence to outweigh the convention, if nothing is amiss."""
    short = pair.complete and len(pair.ties) <= _FEW_ROWS and pair.places == {0, 1}
    linked = pair.shared or 1 in (len(pair.first.values), len(pair.second.values))
    return bool(short and linked and pair.is_flawless and pair.numbers_its_users)


def _may_time(pair: Pair, other: Pair) -> bool:
    """Whether they may be when the other's ties start and end, which makes a fine long path."""
    apart = pair.places.isdisjoint(other.places) and other.headed >= pair.headed
    like_users = apart and other.shared and other.first_look > 4 and not other.loops
    return bool(like_users) and pair.may_be_spans


def _check_holds_users(pair: Pair, columns: list[Profile]) -> None:
    """Even the best pair may be no list of ties."""
    ends = pair.first, pair.second
    flags = [column for column in columns if column.values and column.values <= {0, 1}]
    if len(flags) > 2 and not {*ends}.isdisjoint(flags) and len(pair.ties) > 4:
        raise Doubt("columns of 0 and 1: a matrix needs the same names along both its sides")
    alike = pair.overlap > 0.3 if pair.numeric else pair.shared and not pair.is_mixed
    if _lists_nodes(pair, columns[0]):
        raise Doubt("each row describes a node of its own, so this does not seem to list ties")
    if pair.headed >= DECLARED or (alike and (pair.headed or not pair.numeric)):
        return
    for column in ends:
        if _holds_no_users(column, pair):
            name = repr(column.heading.text) if column.heading.text else column.place + 1
            raise Doubt(f"column {name} does not seem to hold users")
    if pair.second.heading.text and not (pair.headed or alike) and _lists_people(pair, columns):
        raise Doubt("no two columns share their values, so this does not seem to list friendships")


def _lists_nodes(pair: Pair, key: Profile) -> bool:
    """Whether an `id` comes once each, beside what is no other node: a label, a group, a place."""
    other = pair.second
    if pair.headed >= DECLARED or not (key.is_key and key.heading.text):
        return False
    if other.is_key and len(pair.shared) == pair.loops > 1:  # A label may repeat the name.
        return True
    named = other.heading.role is Role.TRAIT or other.heading.text.lower() in ("name", "group")
    describes = named if key is pair.first else pair.first.kind is Kind.DECIMALS
    return describes and key.heading.text.lower() in KEYS


def _are_two_kinds(pair: Pair, told: bool) -> bool:
    """Whether the headings name two kinds of thing, whose numbers then meet only by chance."""
    first, second = headings = pair.first.heading, pair.second.heading
    roles = {first.role, second.role}
    if (first.role, second.role) == (Role.USER, Role.THING):
        return True
    if not (pair.numeric and pair.overlap and differ_in_kind(first, second)):
        return False
    if Role.THING in roles and Role.UNKNOWN not in roles:
        return True
    if told or not all("id" in words(each.text) for each in headings) or pair.as_graph() >= 3:
        return False
    cause = "the ids may be the same users, or of two kinds (then put the line '% bip' on top)"
    raise Doubt(cause, (pair.first.place, pair.second.place))


def _holds_no_users(column: Profile, pair: Pair) -> bool:
    heading = column.heading
    if column.is_measure and heading.role in (Role.WEIGHT, Role.MEASURE, Role.TRAIT):
        return True
    if column.kind in (Kind.DECIMALS, Kind.DATES):
        return pair.first.kind is not pair.second.kind
    unexplained = heading.stem and heading.role is Role.UNKNOWN and "id" not in heading.text.lower()
    return bool(pair.is_mixed and column.kind is Kind.WHOLE and unexplained)


def _lists_people(pair: Pair, columns: list[Profile]) -> bool:
    """Whether each row is about someone new, and gives their name or says what they are like."""
    first, second = pair.first, pair.second
    if Role.TRAIT in (first.heading.role, second.heading.role):
        return any(column.is_key for column in columns)
    if first.is_key and second.is_key:
        return pair.is_mixed
    return first.is_key and len(pair.ties) > 2 and len(columns) > 2
