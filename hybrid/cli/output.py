"""Printing answers, and leaving with the exit status that goes with them."""

import dataclasses
import json
import sys
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NoReturn, TypeVar

import click

from hybrid.errors import EngineError, Exhausted, Interrupted
from hybrid.result import BaseResult, Result
from hybrid.text import printable

T = TypeVar("T", bound=BaseResult)


def names(users: Iterable[Hashable]) -> str:
    """Users on one line, in quotes where spaces alone would not tell them apart."""
    return " ".join(map(_name, users))


def print_json(answer: Any) -> None:
    """Print a dict, or a result as an object whose keys are its attributes."""
    click.echo(_json(answer))


def print_json_stream(key: str, items: Iterable[Any], limit: int | None) -> None:
    """Print one object as its items come. It is closed properly even if they stop with an error."""
    count, status = 0, "unknown"
    sys.stdout.write(f'{{"{key}": [')
    try:
        for count, item in enumerate(items, 1):
            sys.stdout.write(", " * (count > 1) + _json(item))
        status = "unknown" if count == limit else "complete"
    finally:
        sys.stdout.write(f'], "count": {count}, "status": "{status}"}}\n')


def conclude(solve: Callable[[], T], show: Callable[[T], None], as_json: bool) -> tuple[T, bool]:
    """Print what `solve` returns or, after Ctrl-C, its best so far. Tells which it was."""
    try:
        result, interrupted = solve(), False
    except Interrupted as interruption:
        result, interrupted = interruption.result, True
    except (EngineError, Exhausted) as error:
        if error.result is not None:
            (print_json if as_json else show)(error.result)
        raise
    (print_json if as_json else show)(result)
    return result, interrupted


def exit_status(result: BaseResult, interrupted: bool) -> int:
    """0 if answered, 3 if stopped by a limit, 130 on Ctrl-C."""
    return 130 if interrupted else 0 if result.decided else 3


def answer(solve: Callable[[], T], show: Callable[[T], None], as_json: bool) -> NoReturn:
    """Print the result, and exit with its status."""
    sys.exit(exit_status(*conclude(solve, show, as_json)))


def show_result(result: Result, headline: str) -> None:
    """Print a clique or a cover: the status and `headline`, the members, and what it took."""
    click.echo(f"{result.status}: {headline}")
    if result.members:
        click.echo(names(result.members))
    click.echo(how_settled(result))


def how_settled(result: Any) -> str:
    """The line that says who answered, and how soon."""
    settled = f", settled by {result.settled_by}" if result.settled_by else ""
    return f"backend {result.backend}{settled}, {result.seconds:.3f} s"


def _name(user: Hashable) -> str:
    text = str(user)
    if text and text.isprintable() and " " not in text and '"' not in text:
        return text
    return printable(json.dumps(text, ensure_ascii=False))


def _json(value: Any) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except ValueError:  # JSON has no infinity, so it goes as text.
        return json.dumps(json.loads(json.dumps(value, default=_plain), parse_constant=str))


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return str(value)
