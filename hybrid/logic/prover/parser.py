"""The grammar of TPTP's `fof`, `cnf` and `include` statements."""

import itertools
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from hybrid.limits import check_limit, limit
from hybrid.logic.prover.syntax import FALSE, TRUE, Formula, Input, Term, free_variables
from hybrid.logic.prover.tokens import Tokens

T = TypeVar("T")

OTHER_LANGUAGES = {
    "tff": "typed",
    "tcf": "typed",
    "thf": "higher-order",
    "tpi": "process instruction",
}
_ROLES = (
    *("axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary"),
    *("plain", "conjecture", "question", "negated_conjecture"),
)
_PAIRS: dict[str, Callable[[Formula, Formula], Formula]] = {
    "=>": lambda f, g: ("=>", f, g),
    "<=": lambda f, g: ("=>", g, f),
    "<=>": lambda f, g: ("<=>", f, g),
    "<~>": lambda f, g: ("~", ("<=>", f, g)),
    "~|": lambda f, g: ("~", ("|", f, g)),
    "~&": lambda f, g: ("~", ("&", f, g)),
}
_NEEDLESS_QUOTES = re.compile(r"'([a-z]\w*)'", re.ASCII)


class Include(NamedTuple):
    """An `include` statement. Without a selection, `names` is None."""

    path: str
    names: list[str] | None
    line: int


class Parser:
    """Reads the statements of one text."""

    def __init__(self, text: str, file: str) -> None:
        self._tokens = Tokens(text, file)
        self._deepest = limit("nesting")
        self._bound: list[str] = []
        self._in_clause = False

    def statements(self) -> Iterator[Input | Include]:
        tokens = self._tokens
        while tokens.kind != "end":
            if tokens.text in OTHER_LANGUAGES:
                kind = OTHER_LANGUAGES[tokens.text]
                tokens.fail(f"{tokens.text} is TPTP's {kind} language; only fof and cnf are read")
            if tokens.text not in ("fof", "cnf", "include"):
                tokens.unexpected("fof, cnf or include")
            keyword = tokens.take()
            tokens.expect("(")
            yield self._include() if keyword == "include" else self._input(keyword)
            tokens.expect(")")
            tokens.expect(".")

    def _include(self) -> Include:
        tokens, names = self._tokens, None
        if tokens.kind != "quoted":
            tokens.unexpected("a file name in single quotes")
        line, path = tokens.line, re.sub(r"\\(.)", r"\1", tokens.take()[1:-1])
        if tokens.skip(",") and not tokens.skip("*"):
            tokens.expect("[")
            names = [] if tokens.skip("]") else self._listed(self._name, "]")
        return Include(path, names, line)

    def _input(self, language: str) -> Input:
        tokens = self._tokens
        name = self._name()
        tokens.expect(",")
        if tokens.text not in _ROLES:
            tokens.unexpected(f"a role ({', '.join(_ROLES)})")
        role = tokens.take().replace("question", "conjecture")
        if tokens.skip("-"):  # A subrole is a remark, which changes no meaning.
            self._name()
        tokens.expect(",")
        self._in_clause = language == "cnf"
        formula = self._formula(0)
        if role == "conjecture" and (free := free_variables(formula)):
            formula = ("!", formula, *sorted(free))
        if tokens.skip(","):
            self._skip_annotations()
        return Input(name, role, formula)

    def _name(self) -> str:
        if self._tokens.kind not in ("word", "quoted", "number"):
            self._tokens.unexpected("a name (lower case, or in single quotes)")
        return _plain(self._tokens.take())

    def _skip_annotations(self) -> None:
        tokens, depth = self._tokens, 0
        while depth or tokens.text != ")":
            if tokens.kind == "end":
                tokens.unexpected("')'")
            depth += {"(": 1, ")": -1}.get(tokens.take(), 0)

    def _formula(self, depth: int) -> Formula:
        tokens = self._tokens
        formula, connective = self._unit(depth), tokens.text
        if connective in ("&", "|"):
            formula = (connective, formula, *self._chain(connective, depth))
        elif connective in _PAIRS:
            formula = _PAIRS[tokens.take()](formula, self._unit(depth))
        if tokens.text in ("&", "|", *_PAIRS):
            tokens.fail(f"{tokens.text} after {connective} needs brackets, to say which is first")
        return formula

    def _chain(self, connective: str, depth: int) -> Iterator[Formula]:
        while self._tokens.skip(connective):
            yield self._unit(depth)

    def _unit(self, depth: int) -> Formula:
        tokens = self._tokens
        self._check_depth(depth)
        if tokens.skip("("):
            formula = self._formula(depth + 1)
            tokens.expect(")")
            return formula
        if tokens.skip("~"):
            return ("~", self._unit(depth + 1))
        if tokens.text in ("!", "?"):
            return self._quantified(depth)
        if tokens.text in ("$true", "$false"):
            return TRUE if tokens.take() == "$true" else FALSE
        if tokens.skip("$distinct"):
            tokens.expect("(")
            terms = self._listed(lambda: self._term(depth + 1), ")")
            return ("&", *(("~", ("=", s, t)) for s, t in itertools.combinations(terms, 2)))
        return self._atom(depth)

    def _quantified(self, depth: int) -> Formula:
        quantifier = self._tokens.take()
        self._tokens.expect("[")
        variables = list(dict.fromkeys(self._listed(self._bound_variable, "]")))
        self._tokens.expect(":")
        self._bound += variables
        body = self._unit(depth + 1)
        del self._bound[-len(variables) :]
        return (quantifier, body, *variables)

    def _bound_variable(self) -> str:
        tokens = self._tokens
        if tokens.kind != "variable":
            tokens.unexpected("a variable (it starts with a capital)")
        variable = tokens.take()
        if tokens.text == ":":
            tokens.fail(f"{variable} has a type; only untyped formulas are read")
        return variable

    def _atom(self, depth: int) -> Formula:
        tokens = self._tokens
        if tokens.kind in ("mark", "end"):
            tokens.unexpected("a formula")
        is_predicate = tokens.kind in ("word", "quoted")
        left = self._term(depth)
        if tokens.skip("="):
            return ("=", left, self._term(depth))
        if tokens.skip("!="):
            return ("~", ("=", left, self._term(depth)))
        if isinstance(left, str) or not is_predicate:
            tokens.unexpected("= or != after a variable, number or object")
        return left

    def _term(self, depth: int) -> Term:
        tokens = self._tokens
        self._check_depth(depth)
        if tokens.kind == "variable":
            if not self._in_clause and tokens.text not in self._bound:
                tokens.fail(
                    f"the variable {tokens.text} has no quantifier; a constant starts in lower "
                    "case, and a quantifier reaches past a connective only inside brackets"
                )
            return tokens.take()
        if tokens.kind == "object":
            return (tokens.take(),)
        if tokens.kind == "number":
            return (self._number(),)
        if tokens.kind == "defined":
            tokens.fail(f"{tokens.text} is not supported: there is no arithmetic or other theory")
        if tokens.kind not in ("word", "quoted"):
            tokens.unexpected("a term")
        symbol = _plain(tokens.take())
        if not tokens.skip("("):
            return (symbol,)
        return (symbol, *self._listed(lambda: self._term(depth + 1), ")"))

    def _number(self) -> str:
        """One spelling for each value, so that different spellings are different objects."""
        text = self._tokens.text
        try:
            value = Fraction(text) if "/" in text else Decimal(text)
            if isinstance(value, Decimal) and abs(value.adjusted()) > 1000:
                raise OverflowError
            spelling = str(Fraction(value))
        except (ArithmeticError, ValueError):
            self._tokens.fail(f"the number {text[:40]} is too long or divides by zero")
        self._tokens.take()
        return spelling

    def _listed(self, item: Callable[[], T], closer: str) -> list[T]:
        items = [item()]
        while self._tokens.skip(","):
            items.append(item())
        if not self._tokens.skip(closer):
            self._tokens.unexpected(f"',' or {closer!r}")
        return items

    def _check_depth(self, depth: int) -> None:
        if depth > self._deepest:
            check_limit("nesting", depth, f"{self._tokens.file}, line {self._tokens.line} has")


def _plain(name: str) -> str:
    """`'cat'` is the same name as `cat`."""
    match = _NEEDLESS_QUOTES.fullmatch(name)
    return match[1] if match else name
