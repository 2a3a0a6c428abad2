"""What the commands that take a typed formula share."""

import re

import click

from hybrid.logic.formulas.typed import looks_typed


class FormulaCommand(click.Command):
    """Takes `"-p | q"` for a formula, and not for an option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        shielded = [f" {word}" if _negates(word) else word for word in args]
        return super().parse_args(ctx, shielded)


def _negates(word: str) -> bool:
    return bool(re.match(r"-(?!-)[\w.]*[^\w.]", word)) and looks_typed(word)
