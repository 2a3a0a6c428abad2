"""The textbook encodings of "at most one" and "at most two"."""

from itertools import combinations

from hybrid.encodings.cnf import CNF


def pairwise(cnf: CNF, inputs: list[int], k: int) -> None:
    """Forbid each k+1 of the inputs: each pair, when k is 1."""
    cnf.extend(combinations([-x for x in inputs], k + 1))


def ladder(cnf: CNF, inputs: list[int], k: int) -> None:
    """Count along the inputs: one[i] is "one of the first i", two[i] is "two of them"."""
    one = cnf.new_variables(len(inputs))
    two = cnf.new_variables(len(inputs)) if k == 2 else []
    full = two or one
    for i, x in enumerate(inputs):
        cnf.add([-x, one[i]])
        if i:
            cnf.add([-one[i - 1], one[i]])
            cnf.add([-full[i - 1], -x])
        if i and two:
            cnf.add([-two[i - 1], two[i]])
            cnf.add([-one[i - 1], -x, two[i]])


def heule(cnf: CNF, inputs: list[int], k: int) -> None:
    """Constrain three inputs with k new variables, whose negations stand for them in the rest."""
    head, rest = inputs[:3], 3
    while len(head) + len(inputs) - rest > 3 + k:
        links = cnf.new_variables(k)
        pairwise(cnf, head + links, k)
        head = [-link for link in links] + inputs[rest : rest + 3 - k]
        rest += 3 - k
    pairwise(cnf, head + inputs[rest:], k)


def log(cnf: CNF, inputs: list[int], k: int) -> None:
    """Each input implies the bits of its own position, so two cannot both hold."""
    bits = cnf.new_variables((len(inputs) - 1).bit_length())
    for position, x in enumerate(inputs):
        for place, bit in enumerate(bits):
            cnf.add([-x, bit if position >> place & 1 else -bit])
