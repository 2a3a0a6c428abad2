"""An encoding as DIMACS, with its atoms' names."""

from hybrid.core.gates import Gates
from hybrid.core.session import finish
from hybrid.modelling.constraints import Constraints
from hybrid.modelling.lowering import Lowering


def dimacs_text(data: Constraints, encoding: str | None) -> str:
    """`data` must have been described."""
    lowering = Lowering(Gates(), encoding)
    finish(lowering.add(data))
    comments = [f"{atom} is literal {lowering.literal(n)}" for atom, n in data.atoms.items()]
    comments += [f"soft: {weight} unless literal {lowering.literal(x)}" for weight, x in data.soft]
    return "".join(lowering.gates.dimacs_lines(comments))
