"""Node-link JSON, as networkx and D3 write it; also pairs, a data frame or a table of friends."""

import functools
import io
import json
import re
from collections.abc import Hashable
from decimal import Decimal
from numbers import Number
from typing import IO, Any

from hybrid.csr import CSRGraph
from hybrid.errors import InputError, note
from hybrid.files.cells import parse_label
from hybrid.files.json_text import parse_json
from hybrid.files.source import Source
from hybrid.formats.common.attributes import columns_to_write, spell_numbers
from hybrid.formats.common.declared_nodes import Declarations
from hybrid.formats.common.labels import write_pairs
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph
from hybrid.formats.objects.reader import ObjectReader
from hybrid.formats.objects.shapes import end_keys, holds_columns, is_nested_matrix

SIGNATURE = re.compile(r'\s*(\{\s*("|\}\s*$)|\[\s*[\[{])')
_CX = re.compile(r'\s*\[\s*\{\s*"(numberVerification|CXVersion|metaData)"')
_known_end_keys = functools.lru_cache(end_keys)  # A file's edges nearly all have the same keys.


def read(source: Source, choices: Choices) -> ParsedGraph:
    if _CX.match(source.head):
        cause = "this looks like CX, which is not read; export the network as GraphML or SIF"
        raise InputError(cause, source.name, 1)
    data = parse_json(source)
    try:
        return _interpret(data, source, choices)
    except InputError as error:
        raise InputError(error.cause, source.name) from None


def write(graph: CSRGraph, out: IO[str]) -> None:
    names = [json.dumps(user, default=str) for user in graph.users]
    columns = {name: spell_numbers(c, name) for name, c in columns_to_write(graph).items()}
    if columns.pop("id", None):
        note("left out the attribute 'id', which in JSON is the user's name")
    nodes = (
        "".join(
            f", {json.dumps(key)}: {_spelt(c[user])}"
            for key, c in columns.items()
            if c[user] is not None
        )
        for user in range(len(graph))
    )
    out.write('{"directed": false, "multigraph": false, "graph": {}, "nodes": [')
    out.write(", ".join(f'{{"id": {name}{rest}}}' for name, rest in zip(names, nodes, strict=True)))
    edges = io.StringIO()
    write_pairs(graph, edges, names, ', {"source": %s, "target": %s}')
    out.write(f'], "edges": [{edges.getvalue()[2:]}]}}\n')


def _spelt(value: Any) -> str:
    return str(value) if isinstance(value, Decimal) else json.dumps(value)


def _interpret(data: Any, source: Source, choices: Choices) -> ParsedGraph:
    objects = ObjectReader(choices.threshold, source.deadline)
    if isinstance(data, list):
        rows = data if is_nested_matrix(data) else list(map(_row, source.deadline.watch(data)))
        return objects.read(rows)
    if not isinstance(data, dict):
        raise InputError('expected an object with "nodes" and "edges"')
    for wrapper in ("elements", "graph"):  # Cytoscape's, and the JSON Graph Format's.
        if "nodes" not in data and isinstance(data.get(wrapper), dict) and "nodes" in data[wrapper]:
            data = data[wrapper]
    edges = data.get("edges", data.get("links"))
    if "nodes" in data:
        if edges is None and "adjacency" in data:
            return _declared(data["nodes"], _adjacent(data), True, source, choices)
        if not isinstance(data["nodes"], list) or not isinstance(edges, list):
            raise InputError('expected a list of "nodes" and a list of "edges" or "links"')
        return _declared(data["nodes"], edges, data.get("directed"), source, choices)
    if not isinstance(edges, list):
        edges = _frame_rows(data)
    if edges is None:
        return objects.read(dict(map(_friends, source.deadline.watch(data.items()))))
    return _interpret(edges, source, choices)


def _frame_rows(data: dict[str, Any]) -> list[Any] | None:
    """The edges of a data frame that was saved split, or by columns. None if this is no frame."""
    if data.keys() - {"index"} == {"columns", "data"}:
        names, rows = data["columns"], data["data"]
        if not isinstance(rows, list) or not all(isinstance(r, list) for r in [names, *rows]):
            return None
        if not end_keys(names):
            return rows
        return [dict(zip(map(str, names), row, strict=False)) for row in rows]
    if not holds_columns(data):
        return None
    columns = {k: c if isinstance(c, dict) else dict(enumerate(c)) for k, c in data.items()}
    first, second = (columns[key] for key in end_keys(data))
    if first.keys() != second.keys():
        return None
    return [{name: column.get(row) for name, column in columns.items()} for row in first]


def _friends(entry: tuple[str, Any]) -> tuple[Hashable, Any]:
    """A user's friends are a list, or the keys of an object of each friendship's attributes."""
    user, friends = entry
    # A key is always text, so 7 in a list and "7" as a key are one user.
    if isinstance(friends, dict) and all(isinstance(v, dict | Number) for v in friends.values()):
        return _keyed(user), {_keyed(friend): data for friend, data in friends.items()}
    if not isinstance(friends, list):
        raise InputError('expected "nodes" and "edges", or a list of friends for each user')
    return _keyed(user), list(map(_keyed, friends))


def _adjacent(data: dict[str, Any]) -> list[Any]:
    """The edges of networkx's other form: beside the nodes, a list of each one's friends."""
    nodes, lists = data["nodes"], data["adjacency"]
    shaped = isinstance(lists, list) and all(isinstance(each, list) for each in [nodes, *lists])
    if not shaped or len(nodes) != len(lists):
        raise InputError('expected a list in "adjacency" for each of the "nodes"')
    return [
        [node, friend, _fields(friend, ["id"])]
        for node, row in zip(nodes, lists, strict=True)
        for friend in row
    ]


def _declared(
    nodes: list[Any], edges: list[Any], directed: Any, source: Source, choices: Choices
) -> ParsedGraph:
    found, keys = Declarations(source, choices), []
    for place, entry in enumerate(map(_content, source.deadline.watch(nodes))):
        fields = entry if isinstance(entry, dict) else {"id": entry}
        key = "id" if "id" in fields else "name"
        keys.append(_label(fields.get(key, place)))
        found.node(keys[-1], None, None, _fields(fields, [key]))
    # D3's links give places in the list of nodes.
    places = dict(enumerate(keys)) if all(isinstance(key, str) for key in keys) else {}
    for first, second, *rest in map(_row, source.deadline.watch(edges)):
        data = rest[0] if rest else {}
        values = data if isinstance(data, dict) else {"weight": data}
        ends = places.get(first, first), places.get(second, second)
        found.edge(*ends, directed is True, None, values)
    parsed = found.parsed()
    return parsed._replace(direction=Direction.UNSTATED) if directed is None else parsed


def _content(entry: Any) -> Any:
    """Cytoscape keeps the fields of each node and edge under "data"."""
    wrapped = isinstance(entry, dict) and isinstance(entry.get("data"), dict)
    return entry["data"] if wrapped and not {"id", "source"} & entry.keys() else entry


def _fields(entry: Any, used: list[str]) -> dict[str, Any]:
    """The other fields, with those that sigma.js and the JSON Graph Format keep a level down."""
    fields = {k: v for k, v in entry.items() if k not in used} if isinstance(entry, dict) else {}
    for wrapper in ("attributes", "metadata"):
        if wrapper in fields and isinstance(fields[wrapper], dict):
            fields |= fields.pop(wrapper)
    return fields


def _row(edge: Any) -> list[Any]:
    """The two ends, and then whatever else there is."""
    edge = _content(edge)
    if isinstance(edge, dict) and (keys := _known_end_keys(tuple(edge))):
        return [_label(edge[keys[0]]), _label(edge[keys[1]]), _fields(edge, keys)]
    if not isinstance(edge, list) or len(edge) < 2:
        found = json.dumps(edge, default=str)[:60]
        raise InputError(f"expected a source and a target, but found {found}")
    return [_label(edge[0]), _label(edge[1]), *edge[2:]]


def _label(value: Any) -> Hashable:
    if isinstance(value, dict):
        if "id" not in value:
            raise InputError(f"expected a name or a number, but found {str(value)[:60]}")
        return _label(value["id"])
    return tuple(map(_label, value)) if isinstance(value, list) else value


def _keyed(value: Any) -> Hashable:
    return parse_label(value) if isinstance(value, str) else _label(value)
