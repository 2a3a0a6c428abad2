"""The tour that `make demo` gives. Run it from the top of a clone; it writes build/demo.html."""

import time
from pathlib import Path

import hybrid

JOBS, QUEENS, PAGE = "data/jobs.csv", Path("examples/queens"), Path("build/demo.html")
METHODS = {
    "generate-and-test": "Prolog, tests last",
    "interleaved": "Prolog, tests early",
    "sat-subset": "SAT, a variable a user",
}


def query(prolog: hybrid.Prolog) -> None:
    prolog.facts("job", JOBS)
    goal = "job(Name, _, _, Hands), Hands > 1"
    print(f"1. Prolog queries a table, {JOBS}: ?- {goal}.")
    print("   " + ", ".join(answer["Name"] for answer in prolog.all(goal)))


def schedule(prolog: hybrid.Prolog) -> None:
    print("\n2. SAT schedules those jobs, from the CLP(FD) model data/models/schedule.pl.")
    prolog.consult("data/models/schedule.pl")
    steps = []
    best = prolog.solve(
        "schedule(3, _, Starts)", progress=lambda hours, bound: steps.append(f"{hours} ({bound})")
    )
    print(f"   Hours, best so far (and lower bound): {', '.join(steps)}")
    starts = ", ".join(f"{name} at {hour}" for name, hour in best.answers[0]["Starts"])
    print(f"   {best.status}: {starts}")


def encode(prolog: hybrid.Prolog) -> None:
    print(f"\n3. Prolog writes a SAT encoding of eight queens, {QUEENS}/encoding.pl.")
    prolog.consult(QUEENS / "encoding.pl")
    board = prolog.solve("queens(8, Rows)")
    print(f"   Rows = {board.answers[0]['Rows']}, from {board.stats['clauses']:,} clauses")


def check() -> None:
    verdict = hybrid.check_program(
        QUEENS / "hasty.pl", against=QUEENS / "generate.pl", goal="queens(K, Rows)", sizes=range(5)
    )
    print(f"\n4. A check finds {QUEENS}/hasty.pl {verdict.status}.")
    print(f"   For K = {verdict.counterexample.size}, {verdict.reason}.")


def race(users: int = 18, size: int = 7) -> None:
    print(f"\n5. Side by side: are there {size} mutual friends among {users} random users?")
    comparison = hybrid.compare(
        backends=METHODS, users=users, densities=0.4, sizes=size, timeout=20
    )
    for run in comparison.runs:
        answer = {"found": "yes", "none": "no"}.get(run.status, run.status)
        effort = f"{run.clauses:,} clauses" if run.clauses else f"{run.inferences:,} inferences"
        figures = f"{answer:<3}{run.seconds * 1000:5.0f} ms{effort:>22}"
        print(f"   {run.backend:<18}{figures}   {METHODS[run.backend]}")
    PAGE.parent.mkdir(exist_ok=True)
    comparison.write_report(PAGE)


def scale_up(users: int = 500_000, size: int = 200) -> None:
    graph = hybrid.generate("heavy-tailed", users, friends=6, planted=size, seed=1)
    print(f"\n6. Are there {size} among {users:,} users with {graph.edge_count:,} friendships?")
    best = hybrid.max_clique(graph)
    print(f"   The largest group has {best.size}.", end=" ")
    print(f"It was settled by {best.settled_by}, in {best.seconds:.2f} s.")


if __name__ == "__main__":
    start = time.perf_counter()
    with hybrid.Prolog(backend="sat") as prolog:
        query(prolog)
        schedule(prolog)
        encode(prolog)
    check()
    race()
    scale_up()
    print(f"\nThat took {time.perf_counter() - start:.0f} s. The race, with plots: {PAGE}")
    print("Next, encode, check and race a problem yourself: examples/tutorial.ipynb")
