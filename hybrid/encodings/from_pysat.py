"""PySAT's cardinality encodings, kept to our allocator."""

from hybrid.encodings.cnf import CNF


def pysat_at_most(kind: str, cnf: CNF, inputs: list[int], k: int) -> None:
    from pysat.card import CardEnc, EncType

    encoded = CardEnc.atmost(inputs, k, top_id=cnf.variable_count, encoding=getattr(EncType, kind))
    cnf.variable_count = max(cnf.variable_count, encoded.nv)  # nv can be below top_id.
    cnf.extend(encoded.clauses)
