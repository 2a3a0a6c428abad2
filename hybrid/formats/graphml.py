"""GraphML, as networkx, igraph, Gephi and yEd write it."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.source import Source
from hybrid.formats.common import markup
from hybrid.formats.common.attributes import COMPOUND
from hybrid.formats.common.declared_nodes import Declarations
from hybrid.formats.common.labels import spell_labels, write_pairs
from hybrid.formats.common.markup import Element
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph

SIGNATURE = re.compile(markup.ROOT.format("graphml"))


def read(source: Source, choices: Choices) -> ParsedGraph:
    found, keys = Declarations(source, choices), markup.Keys(choices.threshold.least is not None)
    label_of, graph_lines = markup.label_reader(), []

    def key(element: Element, _: Element) -> None:
        get = element.attributes.get
        name = get("attr.name") or get("yfiles.type") or get("id", "")
        for owner in ("node", "edge") if get("for", "all") == "all" else (get("for"),):
            keys.declare(owner, get("id"), name, get("attr.type"), element.text)

    def data(element: Element, parent: Element) -> None:
        value = element.text or (COMPOUND if element.has_children else None)
        keys.assign(parent, element.attributes.get("key", ""), value)

    def node(element: Element, _: Element) -> None:
        values = keys.values_of(element)
        spelt = {name.lower(): value for name, value in values.items()}
        label = spelt.get("name", spelt.get("label"))
        label = None if label is None else label_of(markup.as_text(label).strip())
        found.node(label_of(element.attributes.get("id")), element.line, label, values)

    def edge(element: Element, parent: Element) -> None:
        get = element.attributes.get
        default = "true" if parent.attributes.get("edgedefault") == "directed" else "false"
        directed = get("directed", default) in ("true", "1")
        first, second = label_of(get("source")), label_of(get("target"))
        found.edge(first, second, directed, element.line, keys.values_of(element))

    def hyperedge(element: Element, _: Element) -> None:
        raise InputError("a hyperedge is not a friendship", source.name, element.line)

    def graph(element: Element, parent: Element) -> None:
        if parent.tag == "graphml":
            graph_lines.append(element.line)

    visitors: dict[str, markup.Visitor]
    visitors = {"key": key, "default": markup.pass_text_up, "data": data, "NodeLabel": _yed_label}
    visitors |= {"node": node, "edge": edge, "hyperedge": hyperedge, "graph": graph}
    markup.walk(source, "graphml", visitors)
    if len(graph_lines) > 1:
        raise InputError("a second graph; a file should hold one", source.name, graph_lines[1])
    return found.parsed(by_id=source.head.startswith(markup.DECLARATION))


def _yed_label(element: Element, _: Element) -> None:
    if element.text and (node := element.inside("node")):
        node.values.setdefault("label", element.text.strip())


def write(graph: CSRGraph, out: IO[str]) -> None:
    names, columns = spell_labels(graph, markup.escaped), markup.spell_attributes(graph)
    out.write(f'{markup.DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for key, (name, kind, _) in enumerate(columns):
        out.write(f'  <key id="d{key}" for="node" attr.name="{name}" attr.type="{kind}"/>\n')
    out.write('  <graph edgedefault="undirected">\n')
    for user, name in enumerate(names):
        data = markup.fill('<data key="d{}">{}</data>', columns, user)
        out.write(
            f'    <node id="{name}">{data}</node>\n' if data else f'    <node id="{name}"/>\n'
        )
    write_pairs(graph, out, names, '    <edge source="%s" target="%s"/>\n')
    out.write("  </graph>\n</graphml>\n")
