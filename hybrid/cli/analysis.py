"""`hybrid cliques` with `--sizes`, `--per-user` or `--top`."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NoReturn

import click

from hybrid.cli.output import names, print_json
from hybrid.cli.progress import status_line
from hybrid.clique.analysis import api
from hybrid.deadline import Deadline
from hybrid.errors import Exhausted, Interrupted, OutOfTime
from hybrid.graph import Graph
from hybrid.progress import CLIQUES_SETTLED, USERS_DONE


@dataclass(frozen=True)
class Analysis:
    """A library call as an option of the command.

    Attributes:
        takes: the command's other options that the call takes.
        key: the answer's key in JSON.
        lines: the answer as text.
        wording: the status line.
        caveat: what an answer that was cut short is worth.
    """

    call: Callable[..., Any]
    takes: tuple[str, ...]
    key: str
    lines: Callable[[Any], Iterable[str]]
    wording: str = USERS_DONE
    caveat: str = "these are lower bounds"

    def answer(self, graph: Graph, deadline: Deadline, as_json: bool, **keywords: Any) -> NoReturn:
        try:
            with status_line(self.wording) as progress:
                keywords.update(timeout=deadline.remaining(), progress=progress)
                found, status = self.call(graph, **keywords), 0
        except (OutOfTime, Interrupted) as stop:
            found, status = stop.result, 3 if isinstance(stop, OutOfTime) else 130
            click.echo(f"note: stopped early, so {self.caveat}", err=True)
        except Exhausted as error:
            click.echo(f"note: stopped early, so {self.caveat}", err=True)
            if error.result is not None:
                self.show(error.result, False, deadline, as_json)
            raise
        self.show(found, not status, deadline, as_json)
        sys.exit(status)

    def show_nothing(self, deadline: Deadline, as_json: bool) -> None:
        self.show([] if self.key == "cliques" else {}, False, deadline, as_json)

    def show(self, found: Any, complete: bool, deadline: Deadline, as_json: bool) -> None:
        if as_json:
            status = "complete" if complete else "unknown"
            print_json({"status": status, self.key: found, "seconds": deadline.elapsed()})
        else:
            sys.stdout.writelines(line + "\n" for line in self.lines(found))


def _pairs(found: dict[Any, int]) -> Iterable[str]:
    return map(names, found.items())


ANALYSES = {
    "sizes": Analysis(api.clique_size_counts, ("jobs",), "sizes", _pairs),
    "per_user": Analysis(api.clique_numbers, ("jobs",), "users", _pairs),
    "top": Analysis(
        lambda graph, top, **keywords: api.largest_cliques(graph, top, **keywords),
        ("top", "max_shared", "include", "exclude"),
        "cliques",
        lambda found: map(names, found),
        CLIQUES_SETTLED,
        "there may be larger ones",
    ),
}
