"""`hybrid.compare`"""

import math
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from numbers import Real
from typing import Any

from hybrid.errors import EngineError, InputError, Interrupted
from hybrid.lab.comparison import Comparison
from hybrid.lab.goals import read_goal
from hybrid.lab.questions import QUESTIONS
from hybrid.lab.records import DEFAULT_QUESTION, DEFAULT_TIMEOUT, Settings
from hybrid.lab.results.results_file import open_results
from hybrid.lab.running import plan
from hybrid.lab.running.contenders import choose_backends, contenders, goal_backends
from hybrid.lab.running.plan import as_list
from hybrid.lab.running.sweep import Sweep
from hybrid.options import Progress, choose, whole_number
from hybrid.pictures.canvas import FilePath
from hybrid.progress import RUNS_DONE, shown_in_notebooks
from hybrid.query.prolog_worker import read_program


@shown_in_notebooks(RUNS_DONE)
def compare(
    inputs: Any = None,
    backends: Any = None,
    *,
    question: str = DEFAULT_QUESTION,
    sizes: int | Iterable[int | None] | None = None,
    encodings: Iterable[str] | None = None,
    solvers: Iterable[str] | None = None,
    models: Iterable[str] | None = None,
    users: int | Iterable[int] | None = None,
    densities: float | Iterable[float] | None = None,
    friends: float | Iterable[float] | None = None,
    planted: int | Iterable[int] | None = None,
    seeds: int | Iterable[int] | None = None,
    radius: float | None = None,
    program: FilePath | Iterable[FilePath] | None = None,
    goal: str | None = None,
    facts: Mapping[str, Any] | None = None,
    consult: FilePath | Iterable[FilePath] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    shrink: bool = False,
    jobs: int = 1,
    results: FilePath | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run backends on the same instances, under the same limit, and cross-check their answers.

    Each argument that takes a list takes one value too, and every combination is run.

    Args:
        inputs: a list of graphs or files, or a mapping from names to them. None generates graphs.
        backends: by default, all that the question has; without Prolog, those that need none.
            For cliques, also your own files and functions, as `max_clique` takes them.
        question: `clique`, `cover`, `dominate` or `maxsat`.
        sizes: the values of K to decide. None asks for the optimum.
        encodings, solvers: each is tried with every backend that has that choice.
        models, users, densities, friends, planted, seeds: the graphs to `generate`.
        radius: for `dominate`, the inputs are tables of places, and this is their reach in km.
        program, goal: Prolog programs and their goal, which make the question `solve`. The
            sizes go to the goal's variable K. Graphs are generated only if an option asks.
            With no goal, the program runs as a script.
        facts: the program's relations: for each name, a table as `Prolog.facts` takes it.
        consult: Prolog files, such as shared data, that are loaded after each program.
        timeout: seconds for each run.
        shrink: whether every backend shrinks the instance first. Off compares the engines alone.
        jobs: cores for each run.
        results: a file that gets each row as it ends. Rows already in it are not run again.
        executor: runs go to this `concurrent.futures` executor, instead of one by one here.
        progress: called with the number of runs done and the number in all.

    Raises:
        EngineError: one of our backends is contradicted, or an engine is not set up.
        Interrupted: on Ctrl-C, with the comparison so far as its `result`.
    """
    consulted = tuple(map(read_program, as_list(consult or None, [], "consult")))
    posed = program is not None or goal is not None or bool(facts or consulted)
    question = "solve" if posed and question == DEFAULT_QUESTION else question
    problem = choose(QUESTIONS, question, "question")
    if posed and not problem.takes_goal:
        raise InputError(f"a program goes with the solve question, and not with {question}")
    if problem.takes_goal and program is None:
        raise InputError(f"the {question} question needs a program and a goal")
    if not isinstance(timeout, Real) or not 0 < float(timeout) < math.inf:
        raise InputError(f"a comparison needs a timeout of more than 0 seconds, not {timeout!r}")
    if shrink and not problem.shrinks:
        raise InputError(f"the {question} question has no shrinking")
    jobs = whole_number(jobs, "jobs", least=1)
    settings = Settings(question, float(timeout), bool(shrink), problem.cores or jobs)
    chosen = choose_backends(problem, backends, here=executor is None)
    wanted = [k if k is None else whole_number(k, "size") for k in as_list(sizes, [None], "sizes")]
    if wanted != [None] and problem.decide is None:
        raise InputError(f"the {question} question takes no size")
    if program is not None:
        programs = list(
            {p.path: p for p in map(read_program, as_list(program, [], "program"))}.values()
        )
        asked = read_goal(programs, goal, facts, consulted)
        chosen = goal_backends(chosen, asked, programs, wanted != [None], backends is not None)
    variants = contenders(chosen, encodings, solvers)
    grid = {"models": models, "users": users, "densities": densities, "friends": friends}
    grid |= {"planted": planted, "seeds": seeds}
    on_graphs = any(each is not None for each in (inputs, radius, *grid.values()))
    instances = plan.instances(problem, inputs, radius, grid) if on_graphs or not posed else []
    if program is not None:
        instances = plan.goal_instances(asked, instances)
    with open_results(results, settings) as saved:
        sweep = Sweep(instances, wanted, chosen, variants, saved)
        try:
            sweep.run(executor, progress)
        except KeyboardInterrupt:
            raise Interrupted(sweep.comparison()) from None
        except EngineError as error:
            error.result = so_far if (so_far := sweep.comparison()).runs else None
            raise
        return sweep.comparison()
