"""Node-link JSON, as networkx and D3 write it; also a JSON list of pairs or table of friends."""

import json
import re
from collections.abc import Hashable
from typing import IO, Any

import numpy as np

from hybrid.errors import InputError
from hybrid.formats.files import Source
from hybrid.formats.labels import parse_label
from hybrid.formats.listing import Choices, Direction, Listing
from hybrid.formats.nodes import Declarations
from hybrid.graph import Graph, number_pairs
from hybrid.limits import check_limit

_SIGNATURE = re.compile(r'\s*(\{\s*("|\}\s*$)|\[\s*[\[{])')
_NOT_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]+')


def matches(source: Source) -> bool:
    return _SIGNATURE.match(source.head) is not None


def read(source: Source, choices: Choices) -> Listing:
    brackets = np.frombuffer(_NOT_BRACKETS.sub(b"", source.utf8), np.uint8)
    depths = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1))
    check_limit("nesting", int(depths.max(initial=0)), f"{source.name} has")
    try:
        return _interpret(json.loads(source.text), source.name)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut off or malformed: {error.msg}"
        raise InputError(cause, source.name, error.lineno) from None
    except InputError as error:
        raise InputError(error.cause, source.name) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"the JSON cannot be read: {error}", source.name) from None


def write(graph: Graph, out: IO[str]) -> None:
    nodes: list[dict[str, Any]] = [{"id": user} for user in graph.users]
    if graph._weights is not None:
        for node, weight in zip(nodes, graph._weights.tolist(), strict=True):
            node["weight"] = weight
    edges = [{"source": source, "target": target} for source, target in graph.edges()]
    data = {"directed": False, "multigraph": False, "graph": {}, "nodes": nodes, "edges": edges}
    out.write(json.dumps(data, default=str) + "\n")


def _interpret(data: Any, file: str) -> Listing:
    if isinstance(data, list):
        return Listing(*number_pairs(map(_ends, data)), Direction.UNSTATED)
    if not isinstance(data, dict):
        raise InputError('expected an object with "nodes" and "edges"')
    for wrapper in ("elements", "graph"):  # Cytoscape's, and the JSON Graph Format's.
        if "nodes" not in data and isinstance(data.get(wrapper), dict) and "nodes" in data[wrapper]:
            data = data[wrapper]
    edges = data.get("edges", data.get("links"))
    if "nodes" in data:
        if not isinstance(data["nodes"], list) or not isinstance(edges, list):
            raise InputError('expected a list of "nodes" and a list of "edges" or "links"')
        return _declared(data["nodes"], edges, data.get("directed"), file)
    if isinstance(edges, list):
        return _interpret(edges, file)
    if not all(isinstance(friends, list) for friends in data.values()):
        raise InputError('expected "nodes" and "edges", or a list of friends for each user')
    # A key is always text, so 7 in a list and "7" as a key are one user.
    pairs = ((_keyed(user), _keyed(friend)) for user in data for friend in data[user])
    return Listing(*number_pairs(pairs, map(_keyed, data)), Direction.DIRECTED)


def _declared(nodes: list[Any], edges: list[Any], directed: Any, file: str) -> Listing:
    found, keys = Declarations(file), []
    for place, entry in enumerate(map(_content, nodes)):
        fields = entry if isinstance(entry, dict) else {"id": entry}
        keys.append(_label(fields.get("id", fields.get("name", place))))
        found.node(keys[-1], None).weight = _label(fields.get("weight"))
    pairs = [_ends(edge) for edge in edges]
    places: dict[Hashable, Hashable] = dict(enumerate(keys))
    if all(isinstance(key, str) for key in keys):  # D3's links give places in the list of nodes.
        pairs = [(places.get(first, first), places.get(second, second)) for first, second in pairs]
    for first, second in pairs:
        found.edge(first, second, directed is True, None)
    listing = found.listing()
    return listing._replace(direction=Direction.UNSTATED) if directed is None else listing


def _content(entry: Any) -> Any:
    """Cytoscape keeps the fields of each node and edge under "data"."""
    wrapped = isinstance(entry, dict) and not {"id", "source"} & entry.keys()
    return entry["data"] if wrapped and isinstance(entry.get("data"), dict) else entry


def _ends(edge: Any) -> tuple[Hashable, Hashable]:
    edge = _content(edge)
    if isinstance(edge, dict):
        ends = [edge.get("source", edge.get("from")), edge.get("target", edge.get("to"))]
    else:
        ends = edge if isinstance(edge, list) and len(edge) == 2 else [None]
    if None in ends:
        raise InputError(f"expected a source and a target, but found {json.dumps(edge)[:60]}")
    return _label(ends[0]), _label(ends[1])


def _label(value: Any) -> Hashable:
    if isinstance(value, dict):
        if "id" not in value:
            raise InputError(f"expected a name or a number, but found {json.dumps(value)[:60]}")
        return _label(value["id"])
    return tuple(map(_label, value)) if isinstance(value, list) else value


def _keyed(value: Any) -> Hashable:
    return parse_label(value) if isinstance(value, str) else _label(value)
