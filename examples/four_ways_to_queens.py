"""N queens by generate-and-test, by interleaving, by CLP(FD) and by a SAT encoding."""

from pathlib import Path

import hybrid

here = Path(__file__).parent
reference, *others = programs = [
    here / "queens/generate.pl",
    here / "queens/interleaved.pl",
    here.parent / "data/models/queens.pl",
    here / "queens/encoding.pl",
]
goal = "queens(K, Rows)"
for program in others:
    print(hybrid.check_program(program, against=reference, goal=goal, sizes=range(7)))

comparison = hybrid.compare(
    backends="prolog", program=programs, goal=goal, sizes=[6, 10, 14, 18, 24], timeout=2
)
print(comparison)
Path("build").mkdir(exist_ok=True)
comparison.write_report("build/queens.html")
