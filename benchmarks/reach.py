"""How many users each backend can prove a largest group for, in a given processor time.

Each climbs the same ladder of sizes until its median is past its budget, so no figure is merely
the most that was tried. It takes about three minutes of processor time.
"""

import dataclasses
import itertools
import math
import statistics

import hybrid

LADDER = [round(10 * 2 ** (step / 3)) for step in range(30)]
SECONDS = {"generate-and-test": 1, "interleaved": 1, "sat-subset": 1, "sat-slots": 1}
SECONDS |= {"prolog": 4, "sat": 4}


def climb(backend):
    """The comparison at each size."""
    for users in LADDER:
        sweep = hybrid.compare(None, backend, users=users, seeds=range(3), timeout=120)
        yield sweep
        if median(sweep, "cpu_seconds") > SECONDS[backend]:
            return


def median(sweep, field):
    return statistics.median(getattr(run, field) or 0 for run in sweep.runs)


def reach(sweeps, seconds):
    """Interpolated, on logarithmic scales, between the two sizes around `seconds`."""
    points = [(median(sweep, "users"), median(sweep, "cpu_seconds")) for sweep in sweeps]
    for (small, quick), (large, slow) in itertools.pairwise(points):
        if quick <= seconds < slow:
            return round(small * (large / small) ** math.log(seconds / quick, slow / quick))
    return None


if __name__ == "__main__":
    runs = []
    for backend in SECONDS:
        sweeps = list(climb(backend))
        print(f"{backend}: {reach(sweeps, 1)} users in 1 s, {reach(sweeps, 4)} in 4 s")
        for sweep in sweeps[-6:]:
            users, seconds, effort = (median(sweep, f) for f in ("users", "cpu_seconds", "effort"))
            print(f"    {users} users: {seconds:.2f} s, effort {effort:,}")
        runs += [run for sweep in sweeps for run in sweep.runs]
    by_processor = [dataclasses.replace(run, seconds=run.cpu_seconds) for run in runs]
    whole = dataclasses.replace(sweeps[0], runs=by_processor)
    print(whole)
    figure = whole.plots()["time"]
    figure.axes[0].set_ylabel("processor time")
    figure.savefig("docs/images/time.png", dpi=150)
