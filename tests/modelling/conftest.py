import pytest
from support import DATA

import hybrid


@pytest.fixture(scope="package")
def prolog():
    """In which `listed(Pairs)` is the encoding with these Name-Constraint pairs."""
    with hybrid.Prolog(DATA / "friends.pl", backend="sat") as prolog:
        prolog.consult(text="listed(Pairs, Name, Constraint) :- member(Name-Constraint, Pairs).")
        yield prolog
