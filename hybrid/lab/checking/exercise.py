"""A problem as a reference program poses it, and the examination of other programs on it."""

import contextlib
import itertools
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hybrid.clique.backends.user.answers import NO_END
from hybrid.deadline import Deadline
from hybrid.errors import EngineError, HybridError, HybridWarning, InputError, LimitError, OutOfTime
from hybrid.lab.checking.api import ProgramCheck
from hybrid.lab.checking.cases import Case, graphs
from hybrid.lab.checking.marking import (
    LOST,
    Mark,
    as_encoding,
    mark_encodings,
    mark_listings,
    shared_atoms,
    shown,
    wrong_optimum,
)
from hybrid.lab.checking.subjects import UNLIMITED, Encoding, Listing, Subject
from hybrid.query.database import Program
from hybrid.query.solving import Halted
from hybrid.text import counted

_MOST_USERS, _MOST_ANSWERS = 5, 200_000
# A program has no end if it takes this long on a case this small. Elsewhere it may just be slow.
_INFERENCES, _TIMES_THE_REFERENCE = 5_000_000, 100
_TINY_SIZE, _TINY_USERS = 2, 3


class _Stop(Exception):
    """Ends an examination, with the `Mark` to give."""


class BadReference(InputError):
    """The reference or the goal is at fault, so no program can be marked."""


class Exercise:
    """The reference answers each case once, however many programs are examined."""

    def __init__(
        self, reference: Program, data: Sequence[Program], goal: str | None, sizes: Sequence[int]
    ) -> None:
        self._data, self._goal_given, self.goal, self._sizes = data, goal is not None, goal, sizes
        self._reference = Subject([reference, *data], self._goal_given)
        self._cases: list[Case] = []
        self._known: dict[Any, Any] = {}
        self.reference_seconds = 0.0

    def close(self) -> None:
        self._reference.close()

    def examine(self, program: Program, check: ProgramCheck, deadline: Deadline) -> None:
        """Fill in `check`. Raises `BadReference`."""
        subject = Subject([program, *self._data], self._goal_given)
        with contextlib.closing(subject), warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always", HybridWarning)
            try:
                self._examine(subject, check, deadline)
            finally:
                notes = (str(each.message) for each in heard if each.category is HybridWarning)
                check.remarks = list(dict.fromkeys([*check.remarks, *notes]))

    def _prepare(self, deadline: Deadline) -> None:
        """Load the reference, unless that is done."""
        reference, sized = self._reference, bool(self._sizes)
        if reference.running:
            return
        name = reference.programs[0].name
        reference.load(deadline)
        if sized and (reference.is_course or not re.search(r"\bK\b", self.goal or "K")):
            raise InputError("sizes need a goal with the variable K")
        if self.goal is None and not reference.is_course:
            self.goal = reference.sole_encoding(sized, deadline)
            if self.goal is None:
                raise InputError("give a goal: this is no course file, nor one encoding", name)
        if reason := reference.pose(self.goal or "", sized, deadline):
            raise InputError(f"give a goal: this is no course file, since {reason}", name)
        small = [Case([], [])]
        if not reference.is_course and reference.uses_graph(deadline):
            small = list(itertools.takewhile(lambda case: len(case.users) <= _MOST_USERS, graphs()))
        sizes: Any = self._sizes or [None]
        self._cases = [replace(case, size=size) for case in small for size in sizes]

    def _examine(self, subject: Subject, check: ProgramCheck, deadline: Deadline) -> None:
        case, doubt = None, None
        try:
            self._from_reference("loading", lambda: None, None, deadline)
            self._load(subject, deadline)
            for case in self._cases:
                mark = self._mark_catching(subject, case, check, deadline)
                if mark.fault:
                    raise _Stop(mark)
                doubt = doubt or (mark.reason and _at(case) + mark.reason)
                check.questions += not mark.reason
        except _Stop as stop:
            mark = stop.args[0]
        except OutOfTime:
            mark = Mark(None, "the time ran out")
        else:
            mark, case = Mark(None, doubt), None
        if mark.fault:
            check.status, check.fault, check.reason = "wrong", mark.fault, mark.reason
            check.answer, check.constraints = mark.answer, list(mark.constraints)
            check.counterexample = case
        elif mark.reason:
            check.reason = _at(case) + mark.reason
        else:
            check.status, check.covered = "correct", f"{check.covered}{self._range()}"
        if not check:
            check.covered = None

    def _load(self, subject: Subject, deadline: Deadline) -> None:
        if self.goal is None and not subject.is_course:
            raise _Stop(Mark(None, "it has no writeClauses, so it is no course file"))
        try:
            subject.load(deadline)
            reason = subject.pose(self.goal or "", bool(self._sizes), deadline)
        except OutOfTime:
            raise
        except HybridError as error:
            raise _Stop(Mark("does not load", str(error))) from None
        if reason:
            raise _Stop(Mark(None, f"it cannot be read as a course file: {reason}"))

    def _mark_catching(
        self, own: Subject, case: Case, check: ProgramCheck, deadline: Deadline
    ) -> Mark:
        try:
            return self._mark(own, case, check, deadline)
        except (OutOfTime, BadReference):
            raise
        except LimitError as error:
            endless = _is_tiny(case) and "out of memory" in str(error)
            raise _Stop(Mark(NO_END if endless else None, str(error))) from None
        except (InputError, Halted) as error:
            return Mark("an exception", str(error))
        except EngineError as error:
            raise _Stop(Mark(None if own.running else "a crash", str(error))) from None

    def _mark(self, own: Subject, case: Case, check: ProgramCheck, deadline: Deadline) -> Mark:
        reference = self._reference
        forms = {own.form, reference.form}
        if reference.form == "bounded":
            return self._mark_bounded(own, case, check, deadline)
        if "plain" in forms and forms <= {"plain", "wrapped"}:
            expected = self._expected(case, "values", deadline)
            listing = self._actual(own, case, "values", expected, deadline)
            optimising = "objective" in listing.notes | expected.notes
            check.covered = f"the optimum of {self.goal}" if optimising else check.covered
            check.covered = check.covered or f"every answer to {self.goal}"
            _remark(check, listing, expected, reference.variables, case)
            mark = mark_listings(listing, expected, reference.variables)
            if not mark.fault and _is_endless(listing):
                return _no_end(listing.inferences)
            return mark
        theirs = self._expected(case, "atoms" if reference.form == "plain" else None, deadline)
        mine = self._actual(own, case, "atoms" if own.form == "plain" else None, theirs, deadline)
        for each in mine, theirs:
            if isinstance(each, Listing) and (each.ending != "all" or "objective" in each.notes):
                return Mark(None, "not all answers can be listed, to set them beside an encoding")
        if isinstance(mine, Listing):
            mine = as_encoding(mine, theirs)
        elif isinstance(theirs, Listing):
            theirs = as_encoding(theirs, mine)
        _note_coverage(check, mine, theirs, "the optimum" if theirs.data.soft else "every solution")
        return mark_encodings(mine, theirs, False, deadline)

    def _mark_bounded(
        self, own: Subject, case: Case, check: ProgramCheck, deadline: Deadline
    ) -> Mark:
        """Course files that optimise: their clauses at the reference's optimum, then the optima."""
        limit = Deadline(deadline.remaining() / 2)
        best = self._from_reference(
            "optimum", lambda: self._reference.solve_course(limit), case, deadline
        )
        bounded = replace(case, size=best.objective)
        theirs = self._expected(bounded, None, deadline)
        mine = own.encoding(bounded, UNLIMITED, deadline)
        assert mine
        _note_coverage(check, mine, theirs, "the optimum")
        if (mark := mark_encodings(mine, theirs, best.status != "none", deadline)).reason:
            return mark
        if best.status not in ("optimal", "none"):
            return Mark(None, "the reference's optimum was not proven")
        if best.status == "none":
            return mark
        found = own.solve_course(deadline)
        if found.status == "none":
            return mark_encodings(mine, theirs, False, deadline)._replace(fault=LOST)
        if found.status != "optimal":
            return Mark(None, "its optimum was not proven")
        same = found.objective == best.objective
        return Mark() if same else wrong_optimum(found.objective, best.objective)

    def _expected(self, case: Case, shape: str | None, deadline: Deadline) -> Any:
        """The reference's listing in that `shape`, or without one its encoding."""

        def ask() -> Listing | Encoding | None:
            return _asked(self._reference, case, shape, _MOST_ANSWERS, UNLIMITED, deadline)

        return self._from_reference((shape, repr(case)), ask, case, deadline)

    def _actual(
        self, own: Subject, case: Case, shape: str | None, expected: Any, deadline: Deadline
    ) -> Any:
        """As `_expected`, from the program. One answer more than the reference has is enough."""
        most, inferences = _MOST_ANSWERS, _INFERENCES
        if isinstance(expected, Listing):
            most = len(expected.counts)
            inferences = max(inferences, _TIMES_THE_REFERENCE * expected.inferences)
        given = _asked(own, case, shape, most, inferences, deadline)
        if not _is_endless(given):
            return given
        variables = self._reference.variables
        if shape == "values" and given.counts and mark_listings(given, expected, variables).fault:
            return given
        if not (_is_tiny(case) or self._endless_when_tiny(own, case, shape, deadline)):
            return _asked(own, case, shape, most, UNLIMITED, deadline)
        if shape != "values":
            raise _Stop(_no_end(inferences))
        return given

    def _endless_when_tiny(
        self, own: Subject, case: Case, shape: str | None, deadline: Deadline
    ) -> bool:
        """Whether it does not end for K = 1 either, where the reference does."""
        if case.size is None or not _is_tiny(tiny := replace(case, size=1)):
            return False
        if (own.form == "plain") != (self._reference.form == "plain") and shape != "values":
            return False
        try:
            return [
                _is_endless(_asked(each, tiny, shape, _MOST_ANSWERS, inferences, deadline))
                for each, inferences in [
                    (self._reference, _INFERENCES // _TIMES_THE_REFERENCE),
                    (own, _INFERENCES),
                ]
            ] == [False, True]
        except InputError:
            return False

    def _from_reference(
        self, key: Any, ask: Callable[[], Any], case: Case | None, deadline: Deadline
    ) -> Any:
        """What the reference says. Its warnings are no remarks on the program."""
        if key not in self._known:
            had, clock = deadline.remaining(), Deadline()
            with warnings.catch_warnings(), self._blaming_the_reference(case):
                warnings.simplefilter("ignore", HybridWarning)
                try:
                    self._prepare(deadline)
                    self._known[key] = ask()
                except OutOfTime:
                    self._reference.close()  # It may be only half loaded.
                    # This program used up most of the time, so the next may leave enough.
                    if had < deadline.elapsed() / 2 and not self._hint():
                        raise
                    cause = f"the time ran out in the reference{self._hint()}"
                    self._known[key] = Mark(None, cause)
                finally:
                    self.reference_seconds += clock.elapsed()
        if isinstance(known := self._known[key], Mark):
            raise _Stop(known)
        return known

    @contextlib.contextmanager
    def _blaming_the_reference(self, case: Case | None) -> Iterator[None]:
        try:
            yield
        except OutOfTime:
            raise
        except LimitError as error:
            raise _Stop(Mark(None, f"in the reference, {error}")) from None
        except HybridError as error:
            if case is None:
                raise BadReference(str(error)) from None
            cause = f"{_at(case)}the reference raises: {error}{self._hint()}"
            raise BadReference(cause, self._reference.programs[0].name) from None

    def _hint(self) -> str:
        return "; give sizes if K is an input" if "K" in self._reference.variables else ""

    def _range(self) -> str:
        sizes, text = self._sizes, ""
        if sizes:
            run = len(sizes) > 2 and sizes[-1] - sizes[0] == len(sizes) - 1
            text = f", for K = {f'{sizes[0]}..{sizes[-1]}' if run else ', '.join(map(str, sizes))}"
        if self._cases[0].users:
            count = len(self._cases) // (len(sizes) or 1)
            text += f", on {count} graphs: every shape of up to {_MOST_USERS} users"
        return text


def _asked(
    who: Subject, case: Case, shape: str | None, most: int, inferences: int, deadline: Deadline
) -> Any:
    if shape:
        return who.listing(case, shape, most, inferences, deadline)
    return who.encoding(case, inferences, deadline)


def _is_endless(given: Any) -> bool:
    """Under an objective the first answer is all that counts."""
    if isinstance(given, Listing):
        return given.ending == "endless" and "objective" not in given.notes
    return given is None


def _is_tiny(case: Case) -> bool:
    posed = case.size is not None or bool(case.users)
    return posed and (case.size or 0) <= _TINY_SIZE and len(case.users) <= _TINY_USERS


def _no_end(inferences: int) -> Mark:
    return Mark(NO_END, f"it was still running after {inferences:,} inferences")


def _at(case: Case | None) -> str:
    return f"with {case.summary}, " if case and case.summary else ""


def _note_coverage(check: ProgramCheck, own: Encoding, reference: Encoding, what: str) -> None:
    atoms = shared_atoms(own, reference)
    kinds = dict.fromkeys(reference.families[atom] for atom in atoms)
    among = f" ({', '.join(kinds)})" if 0 < len(kinds) <= 6 else ""
    check.covered = f"{what}, over {counted(len(atoms), 'shared atom')}{among}"


def _remark(
    check: ProgramCheck, listing: Listing, expected: Listing, variables: list[str], case: Case
) -> None:
    """Each kind of remark is made once, on the smallest case that calls for it."""
    remarks = {}
    if variables and (most := max(listing.counts.values(), default=0)) > 1:
        row = max(listing.counts, key=listing.counts.__getitem__)
        example = f"{_at(case)}{shown(row, variables)} {most:,} times"
        remarks["an answer is found many times"] = example
    if "unlabelled" in listing.notes:
        remarks["it leaves variables unlabelled"] = "they were labelled for it"
    if "sign" in listing.notes and "sign" not in expected.notes and len(expected.counts) > 1:
        best = "minimum" if listing.notes["sign"] > 0 else "maximum"
        remarks["the reference names no objective"] = f"only the program's {best} was compared"
    for topic, detail in remarks.items():
        if not any(remark.startswith(topic) for remark in check.remarks):
            check.remarks.append(f"{topic}: {detail}")
