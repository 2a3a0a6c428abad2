"""Which files of a class's folder are checked."""

import pytest

import hybrid
from hybrid.lab.checking.classes import Submission, submissions


def test_skipped_files_are_named_unless_hidden_or_part_of_the_exercise(tmp_path):
    for name in ("ann.pl", "gus.txt", "ivy", "kit.py", ".DS_Store", "spec.txt", "data.facts"):
        (tmp_path / name).write_text("der(0, []).")
    setting = [str(tmp_path / "spec.txt"), str(tmp_path / "data.facts")]
    with pytest.warns(hybrid.HybridWarning, match=r"not checked.*: gus\.txt, ivy, kit\.py$"):
        assert submissions(str(tmp_path), "der", setting) == [Submission(str(tmp_path / "ann.pl"))]


@pytest.mark.parametrize(
    ("main", "other"),
    [
        (":- consult(util). der(N, P) :- up(N, P).", "up(0, [])."),
        ("/* mine */ der(0, []).", "/* Needs\nder(N, P). */ up(0, []). % See. der(N, P)"),
        ("\ufeffder(0, []).", "try :-\n    der(3, P), write('Done. der(3)')."),
        ("c(0'%). s('%'). user:der(0, []).", "up(0, []). derive(1)."),
        ("up(0, [])\nder(0, []).", "up(0, [])."),
    ],
)
def test_the_file_with_a_clause_for_the_goal_is_chosen(tmp_path, main, other):
    (folder := tmp_path / "dee").mkdir()
    (folder / "main.pl").write_text(main, encoding="utf-8")
    (folder / "util.pl").write_text(other)
    assert submissions(str(tmp_path), "der", ["spec.pl"]) == [Submission(str(folder / "main.pl"))]
