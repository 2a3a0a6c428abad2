"""The tables of a comparison."""

from collections.abc import Sequence

from hybrid.lab.records import Run, grouped
from hybrid.lab.report.table import Table
from hybrid.lab.results.summary import Summary
from hybrid.text import counted, duration, printable


def runs_table(runs: Sequence[Run], cpu: bool = False) -> Table:
    header = ["backend", "answer", "load", "search", "total", "memory", *["CPU"] * cpu, "effort"]
    sections = {
        printable(name if size is None else f"{name}: K = {size}"): [_run_row(r, cpu) for r in own]
        for (name, size), own in grouped(runs, lambda run: run.case).items()
    }
    return Table(header, sections, words=(0, 1, 6 + cpu), optional=(5, *[6] * cpu, 2, 3))


def summary_table(summaries: Sequence[Summary], timeout: float) -> Table:
    header = ["backend", "solved", "PAR-2", "median", "quartiles", "fastest", "tied", "unsolved"]
    rows = [_summary_row(each, timeout) for each in summaries]
    return Table(header, {"": rows}, words=(0, 7), optional=(4, 3))


def _run_row(run: Run, cpu: bool) -> list[str]:
    load, search, processor = (
        "-" if seconds is None else duration(seconds)
        for seconds in (run.load_seconds, run.search_seconds, run.cpu_seconds)
    )
    total = ("> " if run.status == "timeout" else "") + (
        duration(run.seconds) if run.seconds else "-"
    )
    memory = f"{run.peak_bytes / 1e6:,.0f} MB" if run.peak_bytes else "-"
    figures = [load, search, total, memory, *[processor] * cpu]
    return [printable(run.contender), _answer(run), *figures, _effort(run)]


def _answer(run: Run) -> str:
    if run.status == "optimal":
        return str(run.best)
    return {"found": "yes", "none": "no"}.get(run.status, run.status)


def _effort(run: Run) -> str:
    if run.note:
        return printable(run.note)
    counts = {"inference": run.inferences, "clause": run.clauses, "conflict": run.conflicts}
    parts = [counted(count, unit) for unit, count in counts.items() if count is not None]
    if run.settled_by not in (None, run.engine):
        parts.append(f"settled by {printable(run.settled_by)}")
    return ", ".join(parts)


def _summary_row(summary: Summary, timeout: float) -> list[str]:
    lower, median, upper = (
        f"> {timeout:g} s" if seconds is None else duration(seconds)
        for seconds in (summary.lower_quartile, summary.median, summary.upper_quartile)
    )
    unsolved = {"timed out": summary.timeouts, "refused": summary.refused}
    unsolved |= {"failed": summary.failed, "wrong": summary.wrong}
    return [
        printable(summary.contender),
        f"{summary.solved}/{summary.runs}",
        duration(summary.par2),
        median,
        lower if summary.lower_quartile is None else f"{lower} to {upper}",
        str(summary.fastest),
        str(summary.tied),
        ", ".join(f"{count} {how}" for how, count in unsolved.items() if count),
    ]
