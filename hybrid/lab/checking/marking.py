"""Comparing a program's answers or encoding with the reference's, on one case."""

import contextlib
import itertools
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from hybrid.deadline import Deadline
from hybrid.engines import workers
from hybrid.errors import OutOfTime
from hybrid.lab.checking.differences import Difference, difference, least_cost
from hybrid.lab.checking.subjects import Encoding, Listing
from hybrid.modelling.constraints import Constraints
from hybrid.text import counted, natural_key

NOT_ALLOWED, LOST, OPTIMUM = "an answer that is not allowed", "a lost answer", "a wrong optimum"
_LONGEST, _MOST_BLAMED = 1000, 12
_NAMESAKE_SECONDS = 2.0


class Mark(NamedTuple):
    """A `fault` and its `reason`; or only the reason why the case is undecided; or neither."""

    fault: str | None = None
    reason: str | None = None
    answer: str | None = None
    constraints: Sequence[str] = ()


def mark_listings(own: Listing, reference: Listing, variables: list[str]) -> Mark:
    """A listing that was cut short can still show a fault, but never agreement."""
    if own.counts and reference.counts and "objective" in own.notes | reference.notes:
        return _mark_optima(own, reference, variables)
    if "pending" in own.notes | reference.notes:
        return Mark(None, "the answers have constraints left on them, which cannot be compared")
    extra = own.counts.keys() - reference.counts if reference.ending == "all" else ()
    lost = reference.counts.keys() - own.counts if own.ending == "all" else ()
    if (extra or lost) and own.counts and "unbound" in reference.notes:
        return Mark(None, "the answers differ, but the reference's have unbound variables")
    if extra:
        answer = shown(_least(extra, own), variables)
        return Mark(NOT_ALLOWED, f"it gives {_cut(answer)}, which the reference does not", answer)
    if lost:
        answer = shown(_least(lost, reference), variables)
        rest = "which it does not" if own.counts else "but it has no answer"
        return Mark(LOST, f"the reference gives {_cut(answer)}, {rest}", answer)
    if "many" in (own.ending, reference.ending):
        most = max(len(own.counts), len(reference.counts)) - 1
        return Mark(None, f"there are more than {counted(most, 'answer')} to list")
    return Mark()


def shown(row: Sequence[str], variables: Sequence[str]) -> str:
    pairs = zip(variables, row, strict=True)
    return ", ".join(f"{name} = {value}" for name, value in pairs) or "true"


def _least(rows: Iterable[tuple[str, ...]], listing: Listing) -> tuple[str, ...]:
    if (first := tuple(listing.notes["first"])) in rows:
        return first
    return min(rows, key=lambda row: (sum(map(len, row)), natural_key(" ".join(row))))


def _mark_optima(own: Listing, reference: Listing, variables: list[str]) -> Mark:
    """The first answer must have the reference's optimum."""
    first, answer = own.notes["first"], shown(own.notes["first"], variables)
    knowing = reference if "objective" in reference.notes else own
    sign, value = knowing.notes["sign"], str(knowing.notes["objective"])
    holders = [place for place, text in enumerate(knowing.notes["first"]) if text == value]
    if own.notes.get("sign") == reference.notes.get("sign") or (
        not holders and "sign" in own.notes and "sign" in reference.notes
    ):
        pairs = [(own.notes["objective"], reference.notes["objective"])]
    elif knowing is own and reference.ending != "all":
        return Mark(None, "the reference has too many answers to find the best among them")
    else:  # Only one names its objective, so look for the variable that holds it.
        pairs = []
        for place in holders:
            texts = [first[place], *(row[place] for row in reference.counts)]
            if all(re.fullmatch(r"-?\d+", text) for text in texts):
                pairs.append((int(texts[0]), sign * min(sign * int(text) for text in texts[1:])))
    if not pairs:
        if own.counts.keys() == reference.counts.keys() or (
            knowing is reference and tuple(first) in reference.counts
        ):
            return Mark()
        return Mark(None, "only one program optimises: make its objective a variable of the goal")
    if all(mine != theirs for mine, theirs in pairs):
        return wrong_optimum(*pairs[0], answer)
    # A reference that gives more than a single witness has listed all of the best.
    complete = reference.ending == "worse" or (
        reference.ending == "all" and len(reference.counts) > 1
    )
    if complete and tuple(first) not in reference.counts:
        return Mark(NOT_ALLOWED, f"its best is {_cut(answer)}, which the reference lacks", answer)
    return Mark()


def wrong_optimum(own: Any, reference: Any, answer: str | None = None) -> Mark:
    witness = f", with {_cut(answer)}" if answer else ""
    return Mark(
        OPTIMUM, f"its optimum is {own}{witness}, but the reference's is {reference}", answer
    )


def mark_encodings(own: Encoding, reference: Encoding, bounded: bool, deadline: Deadline) -> Mark:
    """Under an objective, or at a `bounded` cost, a solution may be lost if the optimum is not.

    Auxiliary atoms may share a name by chance. Nothing in the clauses tells them from a decision
    that the program gets wrong, so the fault stands, and its reason says what it rests on.
    """
    mark = _mark_atoms(own, reference, bounded, deadline)
    if mark.constraints and (families := _namesakes(own, reference, bounded, deadline)):
        agreed = f"here they agree once {' or '.join(families)} is ignored"
        advice = "if that is auxiliary, rename it in the reference or leave it out of show"
        return mark._replace(reason=f"{mark.reason}; {agreed}: {advice}")
    return mark


def _namesakes(own: Encoding, reference: Encoding, bounded: bool, deadline: Deadline) -> list[str]:
    """Each family of shared atoms without which the two agree; failing that, the last few together.

    It gives only what is found quickly.
    """
    atoms = sorted(shared_atoms(own, reference), key=lambda atom: reference.data.atoms.get(atom, 0))
    families = [*dict.fromkeys(reference.families[atom] for atom in atoms)]
    if reference.chosen or len(families) < 2:
        return []
    found, limit = [], Deadline(min(_NAMESAKE_SECONDS, deadline.remaining()))

    def agree_without(ignored: list[str]) -> bool:
        mine, theirs = (
            each._replace(families={a: f for a, f in each.families.items() if f not in ignored})
            for each in (own, reference)
        )
        return _mark_atoms(mine, theirs, bounded, limit) == Mark()

    with contextlib.suppress(OutOfTime):
        for family in reversed(families):  # Auxiliary atoms tend to be mentioned last.
            if agree_without([family]):
                found.append(family)
        for count in range(2, len(families)):
            if not found and agree_without(families[-count:]):
                found.append(" together with ".join(families[-count:]))
    return found


def _mark_atoms(own: Encoding, reference: Encoding, bounded: bool, deadline: Deadline) -> Mark:
    optimising = bounded or bool(reference.data.soft)

    def differ(atoms: list[str], free: bool = False) -> Difference | None:
        arguments = own.data, reference.data, atoms, free, not optimising
        return workers.call("sat", difference, *arguments, deadline=deadline)

    shared = shared_atoms(own, reference)
    if found := differ(shared):
        mark, admitting = _mark_difference(found), reference if found.lost else own
        if lone := _unshown(admitting, shared):
            return mark._replace(reason=f"{mark.reason} (unshared atoms like {lone} are not shown)")
        return mark
    # If both have x(1) and only one has x(2), that is more likely forgotten than auxiliary.
    every = reference.families | own.families
    kinds = set(own.families.values()) & set(reference.families.values())
    certain = (own.chosen and reference.chosen) or len(kinds) == 1
    if (own.chosen and reference.chosen) or not kinds:
        kinds = set(every.values())
    wider = [atom for atom, family in every.items() if family in kinds]
    if len(wider) > len(shared) and (found := differ(wider)) and differ(wider, free=True):
        if certain or (not own.data.atoms and len(kinds) == 1):
            return _mark_difference(found)
        lone = next(itertools.filterfalse(set(shared).__contains__, wider))
        doubt = f"only one has the atom {lone}" if shared else "they share no atom"
        return Mark(None, f"{doubt}: name those to compare with show(Patterns)")
    if reference.data.soft:
        mine, theirs = (
            workers.call("sat", least_cost, each.data, list(each.families), deadline=deadline)
            for each in (own, reference)
        )
        if theirs and not mine:
            answer = _bracketed(theirs[1])
            return Mark(LOST, f"the reference admits {_cut(answer)}, but it has no model", answer)
        if mine and theirs and mine[0] != theirs[0]:
            return wrong_optimum(mine[0], theirs[0], _bracketed(mine[1]))
    return Mark()


def _unshown(encoding: Encoding, shared: list[str]) -> str | None:
    """An unshared atom that a reader would look for in a solution, if there is one."""
    kinds = {encoding.families[atom] for atom in shared}
    others = (atom for atom, kind in encoding.families.items() if kind in kinds or not kinds)
    return next(itertools.filterfalse(set(shared).__contains__, others), None)


def shared_atoms(own: Encoding, reference: Encoding) -> list[str]:
    return [atom for atom in reference.families if atom in own.families]


def as_encoding(listing: Listing, other: Encoding) -> Encoding:
    """Answers that are lists of true atoms. Those of `other` that are of their kinds are false."""
    true = {atom for row in listing.counts for atom in row}
    kinds = {other.families[atom] for atom in true if atom in other.families}
    families = {
        atom: kind for atom, kind in other.families.items() if kind in kinds or other.chosen
    }
    families |= dict.fromkeys(sorted(true - families.keys()), next(iter(kinds), ""))
    numbers = {atom: number for number, atom in enumerate(families, 1)}
    items: list[Any] = []
    wholes = range(len(numbers) + 1, len(numbers) + len(listing.counts) + 1)
    for whole, row in zip(wholes, map(set, listing.counts), strict=True):
        items += [(whole, "and", [x if a in row else -x for a, x in numbers.items()], [], 0), 0]
    data = Constraints()
    data.extend([*items, *wholes, 0], wholes.stop - 1)
    data.describe(list(numbers.items()), [""], [0] * (len(wholes) + 1))
    return Encoding(data, families, False)


def _mark_difference(found: Difference) -> Mark:
    answer, names = _bracketed(found.true), list(filter(None, found.names))
    who, whose = ("the reference", "its") if found.lost else ("it", "the reference's")
    if not found.names:
        why = f"but {whose} constraints have no atom {found.to_blame[0]}"
    elif not names:
        why = f"which is not among {whose} answers"
    else:
        verb = "constraint {} forbids" if len(names) == 1 else "constraints {} forbid"
        why = f"but {whose} {verb.format(_cut(', '.join(names)))} "
        why += _bracketed(found.to_blame) if 0 < len(found.to_blame) <= _MOST_BLAMED else "that"
    reason = f"{who} admits {_cut(answer)}, {why}"
    return Mark(LOST if found.lost else NOT_ALLOWED, reason, answer, names)


def _bracketed(atoms: Iterable[str]) -> str:
    return f"[{', '.join(atoms)}]"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST].rpartition(',')[0]}, ..."
