"""Telling what kind of object a graph is, and taking its ties."""

import contextlib
import sys
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import chain, compress
from numbers import Real
from typing import Any

import numpy as np

from hybrid.csr import Labels, number_lists, number_pairs
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.formats.common.attributes import with_attributes
from hybrid.formats.common.missing import without_missing
from hybrid.formats.common.parsed_graph import Direction, ParsedGraph
from hybrid.formats.common.ties import UNWEIGHED, Threshold
from hybrid.formats.objects import shapes
from hybrid.formats.objects.tables import TableReader
from hybrid.limits import check_limit

_NUMBERS_BESIDE_TEXT = ({(int, str)}, {(str, int)})


class ObjectReader:
    """A `bare` reader may leave out the users' attributes and weights."""

    def __init__(self, threshold: Threshold, deadline: Deadline, bare: bool = False) -> None:
        self.threshold, self.deadline, self.bare = threshold, deadline, bare
        self.tables = TableReader(threshold, deadline)

    def read(self, value: Any) -> ParsedGraph:
        if _is_a(value, "networkx", "Graph"):
            return without_missing(self._networkx(value), declared=True)
        if _is_a(value, "igraph", "Graph"):
            return without_missing(self._igraph(value), declared=True)
        return without_missing(self._plain(value), declared=False)

    def _plain(self, value: Any) -> ParsedGraph:
        if _is_a(value, "scipy.sparse", "sparray") or _is_a(value, "scipy.sparse", "spmatrix"):
            return self._matrix(value)
        if _is_a(value, "pandas", "DataFrame"):
            return self._frame(value)
        if _is_a(value, "pandas", "Series") and not shapes.is_numbered(value):
            lists = all(isinstance(cell, list | Set | np.ndarray) for cell in value.head(100))
            return self._mapping(value.to_dict()) if lists else self._frame(value.to_frame())
        if isinstance(value, np.ndarray):
            return self._array(np.asarray(np.ma.filled(value, 0) if _is_square(value) else value))
        if isinstance(value, Mapping) and not isinstance(value, Set):  # networkx's edges are both.
            return self._mapping(value)
        if not isinstance(value, Iterable) or isinstance(value, bytes):
            kinds = "a path, pairs, a dict, a matrix, a data frame, or a networkx or igraph graph"
            raise InputError(f"a graph must be {kinds}, not {type(value).__name__}")
        if isinstance(value, list | tuple) and shapes.is_nested_matrix(value):
            return self._matrix(np.array(value, float))
        return self._rows(list(self.deadline.watch(value)))

    def _networkx(self, graph: Any) -> ParsedGraph:
        direction = Direction.DIRECTED if graph.is_directed() else Direction.UNDIRECTED
        watch, adjacency = self.deadline.watch, dict(graph.adjacency())
        lists: Any = adjacency.values()
        ties: Iterable[Any] = chain.from_iterable(friends.values() for friends in lists)
        if graph.is_multigraph():
            ties = chain.from_iterable(parallel.values() for parallel in ties)
            lists = [[user for user in each for _ in each[user]] for each in watch(lists)]
        labels, sources, targets = number_lists(adjacency, lists, self.deadline)
        if direction is Direction.UNDIRECTED:  # Each edge is held at both its ends.
            once = sources <= targets
            sources, targets, ties = sources[once], targets[once], compress(ties, once.tobytes())
        attributes = list(watch(ties))
        names = set(chain.from_iterable(watch(attributes)))
        grades = self.threshold.grades_in(attributes, names, self.deadline)
        parsed = ParsedGraph(labels, sources, targets, direction, grades=grades)
        if self.bare:
            return parsed
        rows = map(dict(iter(graph.nodes(data=True))).__getitem__, adjacency)
        return with_attributes(parsed, rows, names, self.deadline)

    def _igraph(self, graph: Any) -> ParsedGraph:
        columns = {name: graph.vs[name] for name in graph.vs.attributes()}
        named = next((name for name in ("name", "_nx_name") if name in columns), None)
        labels = _distinct(columns.pop(named), "vertex") if named else np.arange(graph.vcount())
        sources, targets = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T
        direction = Direction.DIRECTED if graph.is_directed() else Direction.UNDIRECTED
        parsed = ParsedGraph(labels, sources, targets, direction)
        if (weight := self.threshold.name_among(graph.es.attributes())) is not None:
            grades = self.threshold.grades(np.array(graph.es[weight]), self.deadline)
            parsed = parsed._replace(grades=grades)
        rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
        return with_attributes(parsed, rows, graph.es.attributes(), self.deadline)

    def _matrix(self, matrix: Any) -> ParsedGraph:
        if not _is_square(matrix):
            shape = matrix.shape
            raise InputError(f"expected a square matrix or rows of pairs, not the shape {shape}")
        check_limit("users", matrix.shape[0], "the matrix has")
        if matrix.dtype.kind not in "biufc":
            raise InputError("a matrix must hold only numbers, with 0 where there is no friendship")
        if isinstance(matrix, np.ndarray):
            rows, columns = matrix.nonzero()
            values = matrix[rows, columns]
        else:
            entries = matrix.tocoo()
            rows, columns, values = entries.row, entries.col, entries.data
        gaps = values != values
        if gaps.sum() == matrix.shape[0] ** 2 > 0:
            raise InputError("the matrix holds only missing values")
        if (gaps & (rows != columns)).any():
            note("a missing value in the matrix is taken as no friendship")
        ties = (values != 0) & ~gaps
        grades = self.threshold.grades(values[ties].real, self.deadline)
        ends = rows[ties], columns[ties]
        return ParsedGraph(np.arange(matrix.shape[0]), *ends, Direction.UNSTATED, grades=grades)

    def _array(self, array: np.ndarray) -> ParsedGraph:
        if not array.size and not len(array):
            return ParsedGraph([], [], [], Direction.UNSTATED)
        if names := array.dtype.names:
            return self.tables.read(list(names), [array[name] for name in names])
        if array.ndim != 2:
            return self._rows(array.tolist()) if array.dtype == object else self._matrix(array)
        numeric = array.dtype.kind in "biufc"
        if _is_square(array) and numeric and (len(array) != 2 or np.isin(array, (0, 1)).all()):
            return self._matrix(array)
        if len(array) == 2 < array.shape[1]:
            return self._two_rows(*array)
        if array.shape[1] != 2 and not len(array) > array.shape[1] > 2 and numeric:
            return self._matrix(array)
        return self.tables.read(None, list(array.T))

    def _two_rows(self, first: np.ndarray, second: np.ndarray) -> ParsedGraph:
        """A row of sources over a row of targets, unless they may be two edges with weights."""
        if len(first) < 5 and len({*first.tolist()} & {*second.tolist()}) < len(first) - 1:
            raise InputError("are these two edges, or sources over targets? Pass a list of pairs")
        return self.tables.read(None, [first, second])

    def _rows(self, rows: list[Any]) -> ParsedGraph:
        sequences = all(isinstance(row, tuple | list | np.ndarray) for row in rows[:1000])
        widths = set(map(len, rows[:1000])) if sequences else set()
        if len(widths) == 1 and max(widths) > 2 and not isinstance(rows[0][2], Mapping):
            if len(rows) == 2 and (max(widths) > 3 or shapes.may_be_ends(*rows)):
                return self._two_rows(*(np.fromiter(row, object) for row in rows))
            if all(isinstance(row, Sized) and len(row) == len(rows[0]) for row in rows):
                return self.tables.read_rows(rows)
        if widths == {2} and len(rows) > 1:
            if shapes.end_keys(rows[0]) and not any(rows[0][0] in row for row in rows[1:1000]):
                rows = rows[1:]  # The header, as `csv.reader` gives it.
            kinds = {tuple(map(type, row)) for row in rows[:1000]}
            if len(rows) > 1 and kinds in _NUMBERS_BESIDE_TEXT:
                return self.tables.read(None, self.tables.columns_of(rows))
        if rows[1:] and all(isinstance(row, dict) for row in rows) and not shapes.end_keys(rows[0]):
            cells = [[row.get(name) for name in rows[0]] for row in self.deadline.watch(rows)]
            return self.tables.read([*map(str, rows[0])], self.tables.columns_of(cells))
        grades = None
        if widths != {2}:
            grades = np.fromiter(map(self._grade_of, self.deadline.watch(rows)), np.int8, len(rows))
        pairs = number_pairs(map(shapes.without_data, self.deadline.watch(rows)))
        return ParsedGraph(*pairs, Direction.UNSTATED, grades=grades)

    def _grade_of(self, edge: Any) -> int:
        """The grade of anything that `without_data` takes."""
        with_third = isinstance(edge, tuple | list) and len(edge) > 2
        return self._grade_of_data(edge[-1] if with_third else edge)

    def _grade_of_data(self, data: Any) -> int:
        if type(data) in (int, float):
            return self.threshold.grade(data)
        if isinstance(data, Mapping):
            return self.threshold.grade_in(data)
        return self.threshold.grade(data if isinstance(data, Real) else None)

    def _frame(self, frame: Any) -> ParsedGraph:
        if (square := shapes.as_matrix(frame)) is not None:
            labels = _distinct(square.index.tolist(), "row")
            return self._matrix(square.to_numpy())._replace(labels=labels)
        header, columns = shapes.as_table(frame)
        if len(columns) < 2:
            raise InputError("a data frame needs two columns of users")
        return self.tables.read(header, columns)

    def _mapping(self, table: Mapping[Any, Any]) -> ParsedGraph:
        if shapes.holds_columns(table):
            columns = [c.values() if isinstance(c, Mapping) else c for c in table.values()]
            return self.tables.read([*map(str, table)], [np.fromiter(c, object) for c in columns])
        kinds = set(map(type, table.values()))
        if kinds == {dict}:
            return self._dict_of_dicts(table)
        if kinds <= {list, set, tuple, frozenset}:
            with contextlib.suppress(TypeError):  # A friend may come in a list, with a weight.
                labels, sources, targets = number_lists(table, table.values(), self.deadline)
                if not any(isinstance(label, tuple) for label in labels[len(table) :]):
                    return ParsedGraph(labels, sources, targets, Direction.DIRECTED)
        grades = bytearray()

        def pairs() -> Iterable[tuple[Any, Any]]:
            for user, friends in table.items():
                for friend, data in shapes.with_data(user, friends, table):
                    grades.append(UNWEIGHED if data is None else self._grade_of_data(data))
                    yield user, friend

        arcs = number_pairs(self.deadline.watch(pairs()), table)
        return ParsedGraph(*arcs, Direction.DIRECTED, grades=np.frombuffer(grades, np.int8))

    def _dict_of_dicts(self, table: Mapping[Any, dict[Any, Any]]) -> ParsedGraph:
        watch = self.deadline.watch
        ties = list(watch(chain.from_iterable(map(dict.values, table.values()))))
        if {dict}.issuperset(map(type, ties)):
            names = set(chain.from_iterable(watch(ties)))
            grades = self.threshold.grades_in(ties, names, self.deadline)
        else:
            grades = np.fromiter(map(self._grade_of_data, watch(ties)), np.int8, len(ties))
        arcs = number_lists(table, table.values(), self.deadline)
        return ParsedGraph(*arcs, Direction.DIRECTED, grades=grades)


def _is_a(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_square(array: Any) -> bool:
    return array.ndim == 2 and array.shape[0] == array.shape[1]


def _distinct(names: list[Any], kind: str) -> Labels:
    labels, _, _ = number_pairs((), names)
    if len(labels) < len(names):
        raise InputError(f"each {kind} needs a name of its own, but some are repeated")
    return labels
