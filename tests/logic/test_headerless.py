import pytest

import hybrid
from hybrid.logic import solve_maxsat


def test_clauses_without_a_header_are_not_silently_weighted(tmp_path):
    (tmp_path / "clauses").write_text("2 1 0\n2 -1 0\n")
    with pytest.warns(hybrid.HybridWarning, match="first number is read as its weight"):
        assert solve_maxsat(tmp_path / "clauses").cost == 2


@pytest.mark.filterwarnings("error::hybrid.HybridWarning")
@pytest.mark.parametrize(
    ("name", "start", "cost"),
    [("a.cnf", "", 0), ("a.wcnf", "", 2), ("a", "p cnf 2 2\n", 0), ("a", "h 3 0\n", 2)],
)
def test_a_name_a_header_or_a_hard_clause_leaves_no_doubt(tmp_path, name, start, cost):
    (tmp_path / name).write_text(start + "2 1 0\n2 -1 0\n")
    assert solve_maxsat(tmp_path / name).cost == cost
