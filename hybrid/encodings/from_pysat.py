"""PySAT's cardinality encodings, kept to our allocator."""

from hybrid.encodings.cnf import CNF


def pysat_at_most(kind: str, cnf: CNF, inputs: list[int], k: int) -> None:
    from pysat.card import CardEnc, EncType

    encoded = CardEnc.atmost(inputs, k, top_id=cnf.variable_count, encoding=getattr(EncType, kind))
    cnf.variable_count = max(cnf.variable_count, encoded.nv)  # nv can be below top_id.
    cnf.extend(encoded.clauses)


def unary_counter(cnf: CNF, inputs: list[int], height: int) -> list[int]:
    """Totalizer outputs: `outputs[i]` is forced true once i+1 inputs are, for i below `height`.

    Asserting `-outputs[k]` later means "at most k", so one counter serves a falling bound.
    """
    if len(inputs) <= 1 or height < 1:
        return inputs[: max(height, 0)]
    from pysat.card import ITotalizer

    with ITotalizer(inputs, ubound=height - 1, top_id=cnf.variable_count) as totalizer:
        cnf.variable_count = max(cnf.variable_count, totalizer.top_id)
        cnf.extend(totalizer.cnf.clauses)
        return totalizer.rhs[:height]
