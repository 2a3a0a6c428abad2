"""What the commands that run the user's Prolog need, to behave as `swipl` does."""

import contextlib
import io
import os
import re
import sys
from typing import Any, TextIO

import click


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


def program_output(as_json: bool) -> contextlib.AbstractContextManager[Any]:
    """Show what the program prints at once, since it may be a prompt, and keep it out of JSON."""
    return contextlib.redirect_stdout(_Unbuffered(sys.stderr if as_json else sys.stdout))


class _Unbuffered(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        count = self._stream.write(text)
        self._stream.flush()
        return count


def _is_goal(words: list[str]) -> bool:
    """`--` also shields a goal, which may start with a minus sign."""
    return (
        len(words) == 1
        and bool(re.search(r"\w\(|#[=<>\\]| = | is ", words[0]))
        and not os.path.exists(words[0])
    )
