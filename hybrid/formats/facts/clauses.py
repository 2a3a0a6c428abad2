"""Gathering the facts of each binary predicate, and passing over other clauses."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from hybrid.files.source import Source
from hybrid.formats.common.parsed_graph import new_arcs
from hybrid.formats.common.scan import Arcs
from hybrid.formats.facts.tokens import Fault, Tokens, label_of
from hybrid.limits import check_limit

USUAL = "friends"
_USER_PREDICATES = ("node", "vertex", "vtx", "user", "person")
_NAME = re.compile(r"[a-z]\w*")
_RULE = re.compile(rb"[^.]*\)\s*:-")
_SYMMETRY = re.compile(
    rb"(\w+)\(\s*([A-Z]\w*)\s*,\s*([A-Z]\w*)\s*\)\s*:-\s*\1\(\s*\3\s*,\s*\2\s*\)\s*\."
)
_DECLARATIONS = ("dynamic", "discontiguous", "encoding", "module")


@dataclass
class Facts:
    """One binary predicate. Its `fault` matters only if it turns out to be the one to read."""

    arcs: Arcs
    start: int
    count: int = 0
    fault: Fault | None = None

    def shares_values(self) -> bool:
        sources, targets, _, _ = self.arcs.coded()
        return bool(np.isin(sources, targets).any())

    def measures(self) -> bool:
        """Whether it gives names a number, as age/2 does."""
        sources, targets, _, _ = self.arcs.coded()
        return len(sources) > 0 and sources.max() < 0 <= targets.min()


class Parser(Tokens):
    """Runs the scanner, and parses the clauses that it leaves."""

    def __init__(self, source: Source, wanted: str | None) -> None:
        super().__init__(source)
        self.wanted = wanted
        self.predicates: dict[str, Facts] = {}
        self.users: list[Hashable] = []
        self.user_facts: list[int] = []
        self.skipped: list[int] = []
        self._latest: str | None = None

    def facts(self, name: str) -> Facts:
        if name not in self.predicates:
            room = 0 if self.predicates else -1  # Only the first is likely to fill the file.
            self.predicates[name] = Facts(new_arcs(self.source, label_of, room), self.start)
        return self.predicates[name]

    def clause(self) -> bool:
        """Take the next clauses. False at the end of the file."""
        if self._latest:
            facts, start = self.predicates[self._latest], self.end
            before = len(facts.arcs)
            self.end = facts.arcs.scan_facts(self.source.utf8, start, f"{self._latest}(".encode())
            facts.count += len(facts.arcs) - before
        if not self.next():
            return False
        name, first = self.token.strip("'"), (self.token, self.start, self.end)
        try:
            if _NAME.fullmatch(name):
                self._fact(name)
                return True
            fault = None
        except Fault as error:
            usual = name == USUAL and not (self.wanted or _RULE.match(self.source.utf8, first[1]))
            if (usual or name == self.wanted) and not self._is_symmetry(first[1]):
                raise
            fault = error
        self.token, self.start, self.end = first
        if self._skip() == 2 and fault and not self._is_symmetry(first[1]):
            facts = self.facts(name)
            facts.fault = facts.fault or fault
        return True

    def _fact(self, name: str) -> None:
        start = self.start
        self.next()
        self.expect("(")
        user = self.user()
        if name in _USER_PREDICATES and self.token in (")", ".."):
            users = self._range(user)
            self._end()
            self.users += users
            self.user_facts.append(start)
            return
        self.expect(",")
        friends = self._list() if self.token == "[" else [self.user()]
        self._end()
        self.start = start
        facts = self.facts(name)
        facts.arcs.add_user(user)
        for friend in friends:
            facts.arcs.add(user, friend)
        facts.count, self._latest = facts.count + 1, name

    def _range(self, first: Hashable) -> Sequence[Hashable]:
        """One user, or `1..6` as answer-set programs have it."""
        if self.token != "..":
            return [first]
        self.next()
        if not (isinstance(first, int) and isinstance(last := self.user(), int)):
            raise self.unexpected("a range of numbers")
        check_limit("users", last - first, f"{self.source.name} claims")
        return range(first, last + 1)

    def _list(self) -> list[Hashable]:
        self.next()
        friends = [] if self.token == "]" else [self.user()]
        while self.token == ",":
            self.next()
            friends.append(self.user())
        self.expect("]", "a comma or ']' (a name with spaces or signs needs quotes)")
        return friends

    def _end(self) -> None:
        self.expect(")")
        if self.token == ":-":
            raise Fault("a rule, but only facts are read: nothing is run", self.start)
        if self.token != ".":
            raise self.unexpected("a full stop")

    def _is_symmetry(self, start: int) -> bool:
        """Whether the clause there is `edge(X, Y) :- edge(Y, X).`, which adds no friendship."""
        return _SYMMETRY.match(self.source.utf8, start) is not None

    def _skip(self) -> int:
        """Pass over a clause, and tell how many arguments its head has."""
        if not re.match(r"[:?]-|[\w'#{]", self.token):
            raise self.unexpected("a fact")
        first, start = self.token, self.start
        self.next()
        declares = first == ":-" and self.token in _DECLARATIONS
        previous, depth, arity, in_head = first, 0, 0, self.token == "("
        while self.token != ".":
            if not self.token or self._lacks_stop(previous, depth):
                raise Fault("this is not a fact, or it lacks a full stop", start)
            depth += (self.token in ("(", "[", "{")) - (self.token in (")", "]", "}"))
            in_head = in_head and depth > 0
            arity += in_head and depth == 1 and self.token in ("(", ",")
            previous = self.token
            self.next()
        if not declares:
            self.skipped.append(start)
        return arity

    def _lacks_stop(self, previous: str, depth: int) -> bool:
        """Whether a name here can only be the start of the next fact."""
        opens = self.source.utf8[self.end : self.end + 1] == b"("
        if self.token == USUAL:
            return opens and (previous in (")", "]") or previous[-1].isalnum())
        return opens and previous == ")" and not depth and self.token in self.predicates
