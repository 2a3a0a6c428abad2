"""What the commands that run the user's Prolog need, to behave as `swipl` does."""

import contextlib
import io
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any, TextIO

import click

from hybrid.options import Progress
from hybrid.progress import BEST_AND_BOUND, status


class ScriptCommand(click.Command):
    """Gives the words after `PROGRAM [GOAL] --` to the callback, as `argv`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        argv: list[str] = []
        if "--" in args:
            before, after = args[: args.index("--")], args[args.index("--") + 1 :]
            given = self.make_parser(ctx).parse_args(list(before))[0]
            named = [isinstance(given.get(name), str) for name in ("program", "goal")]
            if named[0] and (named[1] or not _is_goal(after)):
                args, argv = before, after
        rest = super().parse_args(ctx, args)
        ctx.params["argv"] = argv
        return rest

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- ARGUMENTS]"]


@contextlib.contextmanager
def program_output(as_json: bool) -> Iterator[Progress]:
    """Show what the program prints at once, since it may be a prompt, and keep it out of JSON.

    While it prints nothing, a terminal shows what the callback is told of an optimisation.
    """
    console = _Console(sys.stderr if as_json else sys.stdout)
    with contextlib.redirect_stdout(console), status(console.line, BEST_AND_BOUND) as update:

        def progress(*values: Any) -> None:
            update(*values)
            console.optimising = True

        yield progress


class _Console(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._lock = stream, threading.RLock()
        self.optimising = self._painted = self._mid_line = False

    def write(self, text: str) -> int:
        with self._lock:
            self._paint("")
            count = self._stream.write(text)
            self._stream.flush()
            if text:
                self.optimising, self._mid_line = False, not text.endswith("\n")
        return count

    @contextlib.contextmanager
    def line(self) -> Iterator[Callable[[str], object]]:
        yield lambda text: self._paint(text if self.optimising and not self._mid_line else "")
        self._paint("")

    def _paint(self, text: str) -> None:
        with self._lock:
            if (text or self._painted) and sys.stderr.isatty():
                print(f"\x1b[K{text}", end="\r", file=sys.stderr, flush=True)
                self._painted = bool(text)


def _is_goal(words: list[str]) -> bool:
    """`--` also shields a goal, which may start with a minus sign."""
    return (
        len(words) == 1
        and bool(re.search(r"\w\(|#[=<>\\]| = | is ", words[0]))
        and not os.path.exists(words[0])
    )
