"""SciPy is installed beside the tests as an oracle, but users do not have it."""

import os
import subprocess
import sys

from support import DATA

# Whatever uses networkx or matplotlib, which reach for SciPy in places, and the shops.
SCRIPT = """
import sys
import hybrid
from hybrid.cli import main

data = sys.argv[1]
graph = hybrid.generate(users=600, planted=9)
hybrid.write_graph(graph, "graph.g6")
group = hybrid.max_clique(hybrid.read_graph("graph.g6").to_networkx())
hybrid.draw(graph.to_networkx(), graph.users[:9]).savefig("group.png")
assert group.size >= 9
assert hybrid.check_backend(f"{data}/backends/grow.pl")
hybrid.compare(None, ["native", "hybrid"], users=[8, 12, 16], seeds=[1]).write_report("report.html")
sys.argv[1:] = ["dominate", f"{data}/shops.csv", "--radius", "50", "--plot", "shops.svg"]
main()
"""


def test_nothing_needs_scipy_even_by_way_of_another_library(tmp_path):
    (tmp_path / "scipy.py").write_text("raise ModuleNotFoundError(name='scipy')")
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, DATA],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},  # Workers inherit it.
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("optimal: 7 shops")
