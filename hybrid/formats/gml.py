"""GML: nested `key value` lists. networkx's reader refuses repeated edges, labels and accents."""

import functools
import html
import re
from collections.abc import Hashable, Iterator
from typing import IO, Any

from hybrid.csr import CSRGraph
from hybrid.errors import InputError, note
from hybrid.files.cells import parse_label
from hybrid.files.source import Source
from hybrid.files.table import number_or_text
from hybrid.formats.common.attributes import COMPOUND, columns_to_write, spell_numbers
from hybrid.formats.common.declared_nodes import Declarations
from hybrid.formats.common.labels import spell_labels, write_pairs
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph
from hybrid.limits import check_limit, limit

SIGNATURE = re.compile(
    r'(?:\s*(?:#.*\n|(?!graph\b)\w+[ \t]+(?:"[^"]*"|[\d.]+)\s))*+'  # Comments, Creator, Version.
    r"\s*graph\s*\["
)
_TOKEN = re.compile(r'(\s*+)(#.*|[^\s\[\]"]+|"[^"]*"|[\[\]"]|\Z)')
_REAL = re.compile(r"[-+]?(\d*\.\d*([eE][-+]?\d+)?|\d+[eE][-+]?\d+|INF|Inf|NAN|NaN)")
_ENTITY = re.compile(r"&(?:#([0-9]{1,6})|#x[0-9a-fA-F]{1,6}|\w+);")

Fields = dict[str, Any]


def read(source: Source, choices: Choices) -> ParsedGraph:
    found, edges = Declarations(source, choices), []
    graphs: list[Fields] = []
    for path, fields, line in _lists(source):
        if path == ["graph", "node"]:
            label = _name(fields.get("label", fields.get("name")))
            found.node(_name(fields.pop("id", None)), line, label, fields)
        elif path == ["graph", "edge"]:
            edges.append((fields, line))
        elif path == ["graph"]:
            if graphs:
                raise InputError("a second graph; a file should hold one", source.name, line)
            graphs.append(fields)
    if not graphs:
        raise InputError("expected GML's 'graph ['", source.name, 1)
    directed = _name(graphs[0].get("directed")) == 1
    for fields, line in source.deadline.watch(edges):
        first, second = _name(fields.pop("source", None)), _name(fields.pop("target", None))
        found.edge(first, second, directed, line, fields)
    return found.parsed()


def write(graph: CSRGraph, out: IO[str]) -> None:
    columns = _keyed(columns_to_write(graph))
    out.write("graph [\n  directed 0\n")
    for user, name in enumerate(spell_labels(graph, _escaped)):
        values = ((key, column[user]) for key, column in columns.items())
        rest = "".join(f" {key} {_spelt(value)}" for key, value in values if value is not None)
        out.write(f'  node [ id {user} label "{name}"{rest} ]\n')
    ids = [str(user) for user in range(len(graph))]
    write_pairs(graph, out, ids, "  edge [ source %s target %s ]\n")
    out.write("]\n")


def _keyed(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The columns under keys that GML allows, and that the nodes do not need themselves."""
    keyed: dict[str, list[Any]] = {}
    for name, values in columns.items():
        key = re.sub("^(?![A-Za-z])", "a", re.sub(r"\W", "_", name, flags=re.ASCII))
        while key in ("id", "label", *keyed) or (key != name and key in columns):
            key += "_"
        if key != name:
            note(f"wrote the attribute {name!r} as {key!r}, which GML allows")
        keyed[key] = spell_numbers(values, name)
    return keyed


def _spelt(value: Any) -> str:
    if isinstance(value, str):
        return f'"{_escaped(value)}"'
    if isinstance(value, int):
        return str(int(value))
    # A real needs its point: networkx would read 1e-05 as 1, and then a key.
    text = str(value).upper().replace("INF", "+INF").replace("-+", "-")
    return text if "." in text or "INF" in text else re.sub("(?=E)|$", ".0", text, count=1)


def _name(value: Any) -> Hashable:
    if value is None or type(value) is int:
        return value
    return None if value is COMPOUND else parse_label(str(value))


@functools.lru_cache(1 << 12)
def _value(token: str) -> Any:
    if token[0] == '"':
        return _ENTITY.sub(_character, token[1:-1])
    if token.isdigit() or not _REAL.fullmatch(token):
        return parse_label(token)
    return float(token) if token[-1].isalpha() else number_or_text(token)


def _lists(source: Source) -> Iterator[tuple[list[str], Fields, int]]:
    """Each list as it closes: the keys that lead to it, its plain values, and its first line."""
    path: list[str] = []
    opened: list[tuple[Fields, int]] = [({}, 1)]
    key, line, deepest = None, 1, limit("nesting")
    for token, line in _tokens(source):
        if key is None and token == "]" and path:
            yield path, *opened.pop()
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            cause = f"expected a {'value' if key else 'key'}, but found {token[:40]!r}"
            raise InputError(cause, source.name, line)
        elif token == "[":
            opened[-1][0].setdefault(key, COMPOUND)
            path.append(key)
            opened.append(({}, line))
            key = None
            if len(path) > deepest:
                check_limit("nesting", len(path), f"{source.name}, line {line} has")
        else:
            opened[-1][0][key], key = _value(token), None
    if path or key:
        raise InputError("the file ends inside a list, so it is cut off", source.name, line)


def _tokens(source: Source) -> Iterator[tuple[str, int]]:
    line = 1
    for match in source.deadline.watch(_TOKEN.finditer(source.text)):
        gap, token = match.groups()
        if gap != " ":
            line += gap.count("\n")
        if token and token[0] not in '#"':
            yield token, line
        elif token == '"':
            raise InputError("a quote is not closed", source.name, line)
        elif token.startswith('"'):
            yield token, line
            line += token.count("\n")


def _character(entity: re.Match[str]) -> str:
    return chr(int(entity[1])) if entity[1] else html.unescape(entity[0])


def _escaped(name: str) -> str:
    return re.sub('[^ -~]|["&]', lambda char: f"&#{ord(char[0])};", name)
