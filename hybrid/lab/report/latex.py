"""A table for a paper. Whatever is in a cell stays text."""

import re

from hybrid.lab.report.table import Table

_ESCAPES = str.maketrans(
    {
        **{char: "\\" + char for char in "#$%&_{}"},
        **{char: f"{{{char}}}" for char in "[]*"},  # At a row's start, `\\` would take these.
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
    }
)


def latex_table(table: Table, comment: str) -> str:
    aligned = "".join("rl"[column in table.words] for column in range(len(table.header)))
    rows = [_row(row) for rows in table.sections.values() for row in rows]
    lines = [f"% {line}" for line in comment.splitlines()]
    lines += [rf"\begin{{tabular}}{{{aligned}}}", r"\hline", _row(table.header), r"\hline"]
    return "\n".join([*lines, *rows, r"\hline", r"\end{tabular}", ""])


def _row(cells: list[str]) -> str:
    escaped = " & ".join(cell.translate(_ESCAPES) for cell in cells)
    return re.sub("-(?=-)", "-{}", escaped) + r" \\"  # Two hyphens would make a dash.
