"""Batcher's odd-even merge sort as clauses: sort the inputs, true first, and fix an output."""

from collections.abc import Iterator

from hybrid.encodings.cnf import CNF


def sorting_network(cnf: CNF, inputs: list[int], least: int, most: int) -> None:
    """Require between `least` and `most` true inputs, with one network for both bounds."""
    upward, downward = most < len(inputs), least > 0
    wires = list(inputs)
    for i, j in _comparators(len(wires)):
        a, b = wires[i], wires[j]
        either = wires[i] = cnf.new_variable()
        both = wires[j] = cnf.new_variable()
        if upward:
            cnf.extend([[-a, either], [-b, either], [-a, -b, both]])
        if downward:
            cnf.extend([[a, -both], [b, -both], [a, b, -either]])
    if upward:
        cnf.add([-wires[most]])
    if downward:
        cnf.add([wires[least - 1]])


def _comparators(n: int) -> Iterator[tuple[int, int]]:
    run = 1
    while run < n:
        gap = run
        while gap:
            for start in range(gap % run, n - gap, 2 * gap):
                for i in range(start, min(start + gap, n - gap)):
                    if i // (2 * run) == (i + gap) // (2 * run):
                        yield i, i + gap
            gap //= 2
        run *= 2
