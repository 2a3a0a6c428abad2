import io
import itertools
import random

import pytest
from support import call_hybrid

import hybrid
from hybrid.logic import read_formula, satisfiable

# From the tightest to the loosest.
CONNECTIVES = [
    (lambda a, b: a and b, ["&", "&&", "/\\", "*", "and", "AND", "\u2227"]),
    (lambda a, b: a != b, ["^", "xor", "\u2295"]),
    (lambda a, b: a or b, ["|", "||", "\\/", "+", "or", "v", "\u2228"]),
    (lambda a, b: a <= b, ["->", "=>", "-->", "implies", "\u2192"]),
    (lambda a, b: a == b, ["<->", "<=>", "==", "iff", "\u2194"]),
]


def random_text(rng, depth):
    """A formula with only the brackets that it needs, its looseness, and its truth function."""
    if not depth:
        word = rng.choice(["p", "q", "r2", "p", "q", "true", "0"])
        return word, -1, lambda values: (values | {"true": True, "0": False})[word]
    text, loose, left = random_text(rng, rng.randrange(depth))
    if rng.random() < 0.25:
        sign = rng.choice(["~", "!", "-", "not ", "\u00ac", "\\+"])
        return sign + (text if loose < 0 else f"({text})"), -1, lambda values: not left(values)
    level = rng.randrange(len(CONNECTIVES))
    function, words = CONNECTIVES[level]
    other, other_loose, right = random_text(rng, depth - 1)
    text = text if loose < level else f"({text})"
    other = other if other_loose <= level else f"({other})"
    word, space = rng.choice(words), rng.choice(["", " "])
    word = f" {word} " if word.isalpha() else space + word + space
    return text + word + other, level, lambda values: function(left(values), right(values))


def test_spellings_and_precedence():
    rng = random.Random(0)
    for _ in range(400):
        text, _, function = random_text(rng, rng.randint(1, 4))
        formula = read_formula(text)
        for bits in itertools.product([False, True], repeat=3):
            values = dict(zip(["p", "q", "r2"], bits, strict=True))
            assert formula.evaluate(values) == function(values), text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p & & q", "expected a variable, not '&', at column 5"),
        ("p q | r", "expected a connective, not 'q', at column 3"),
        ("p | q $ r", r"not '\$', at column 7"),
        ("p & (q | r", "not closed, at column 5"),
        ("p & q)", "closes no bracket, at column 6"),
        ("p ->", "ends too soon"),
        ("-1 & 2", "write x2 for a variable, at column 6"),
        *((name, "cannot be read") for name in ["formula", "my-formula", "a&b.txt", "no/a|b"]),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(hybrid.InputError, match=cause):
        read_formula(text)


def test_depth_is_no_limit():
    assert read_formula("(~" * 5000 + "p" + ")" * 5000).evaluate({"p": True})


@pytest.mark.parametrize("text", ["a => b", "c -> b\n", "(a\n | b) & b", "b <=> b"])
def test_a_file_may_hold_one_and_wins_over_its_name(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p & q").write_text(text)
    assert read_formula("p & q").evaluate({"a": True, "b": True, "c": True})


def test_commands():
    assert call_hybrid("equiv", "p -> q", "~p | q").stdout.startswith("equivalent")
    assert call_hybrid("equiv", "-p v q", "p -> q").stdout.startswith("equivalent")
    assert "p=0 q=1" in call_hybrid("equiv", "p | q", "p").stdout
    assert call_hybrid("equiv", "p or not p", "--tautology").stdout.startswith("valid")
    assert "v -p q 0" in call_hybrid("sat", "-p & (p | q)", status=10).stdout
    assert "No such option" in call_hybrid("sat", "--jsno", "p", status=2).stderr
    call_hybrid("sat", "p & ~p", status=20)


@pytest.mark.parametrize("formula", ["-p", "-rain", "--p", "--p & q"])
def test_a_formula_that_passes_for_an_option_gets_advice_that_works(formula):
    assert "put -- before it" in call_hybrid("sat", formula, status=2).stderr
    assert "put -- before it" in call_hybrid("equiv", "p", formula, status=2).stderr
    call_hybrid("sat", "--", formula, status=10)


@pytest.mark.parametrize(
    "text", ["c and not c", "c ^ c", "p AND NOT p", "# never\np &\n% both\n~p", "c\n& ~c"]
)
def test_a_typed_file_is_not_taken_for_comments(text):
    assert satisfiable(read_formula(io.StringIO(text))).status == "unsat"


@pytest.mark.parametrize("text", ["c", "c -- nothing and nobody", "c a | b\n1 -1 0"])
def test_dimacs_comments_are_not_taken_for_a_formula(text):
    assert satisfiable(~read_formula(io.StringIO(text))).status == "unsat"
