"""What the commands that take a typed formula share."""

import re

import click

from hybrid.logic.formulas.typed import looks_typed


class FormulaCommand(click.Command):
    """Takes `"-p | q"` for a formula, and not for an option. `-p` alone could be either."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        shielded = [f" {word}" if _negates(word) else word for word in args]
        try:
            return super().parse_args(ctx, shielded)
        except click.NoSuchOption as error:
            if re.fullmatch(r"--[\w-]{2,}", error.option_name):
                raise
            advice = "For a formula, negate with ~, or put -- before it."
            raise click.UsageError(f"{error.format_message()} {advice}", ctx) from None


def _negates(word: str) -> bool:
    return bool(re.match(r"-(?!-)[\w.]*[^\w.]", word)) and looks_typed(word)
