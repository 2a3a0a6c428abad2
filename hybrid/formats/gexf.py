"""GEXF, Gephi's format, in any version. networkx's reader refuses 1.3."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.files.source import Source
from hybrid.formats.common import markup
from hybrid.formats.common.attributes import COMPOUND
from hybrid.formats.common.declared_nodes import Declarations
from hybrid.formats.common.labels import spell_labels, write_pairs
from hybrid.formats.common.markup import Element
from hybrid.formats.common.parsed_graph import Choices, ParsedGraph

_DRAWING = ("position", "color", "size", "shape")
SIGNATURE = re.compile(markup.ROOT.format("gexf"))


def read(source: Source, choices: Choices) -> ParsedGraph:
    found, keys = Declarations(source, choices), markup.Keys(choices.threshold.least is not None)
    label_of = markup.label_reader()

    def attribute(element: Element, parent: Element) -> None:
        get = element.attributes.get
        owner, name = parent.attributes.get("class", "node"), get("title") or get("id", "")
        keys.declare(owner, get("id"), name, get("type"), element.text)

    def attvalue(element: Element, parent: Element) -> None:
        get = element.attributes.get
        if parent.parent:
            keys.assign(parent.parent, get("for", get("id")), get("value"))

    def node(element: Element, _: Element) -> None:
        get = element.attributes.get
        values = {"label": get("label")} | keys.values_of(element)
        found.node(label_of(get("id")), element.line, label_of(get("label")), values)

    def edge(element: Element, parent: Element) -> None:
        get, graph = element.attributes.get, element.inside("graph") or parent
        directed = get("type", graph.attributes.get("defaultedgetype")) == "directed"
        if weight := get("weight"):
            element.values["weight"] = weight
        if label := get("label"):
            element.values["label"] = label
        first, second = label_of(get("source")), label_of(get("target"))
        found.edge(first, second, directed, element.line, keys.values_of(element))

    visitors: dict[str, markup.Visitor] = dict.fromkeys(_DRAWING, _note_drawing)
    visitors |= {"attribute": attribute, "default": markup.pass_text_up, "attvalue": attvalue}
    markup.walk(source, "gexf", visitors | {"node": node, "edge": edge})
    return found.parsed(by_id=source.head.startswith(markup.DECLARATION))


def _note_drawing(element: Element, parent: Element) -> None:
    parent.values.setdefault(element.tag, COMPOUND)


def write(graph: CSRGraph, out: IO[str]) -> None:
    names, columns = spell_labels(graph, markup.escaped), markup.spell_attributes(graph)
    labels = next((c.values for c in columns if c[:2] == ("label", "string")), names)
    columns = [column for column in columns if column.values is not labels]
    out.write(f'{markup.DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n')
    out.write('  <graph defaultedgetype="undirected">\n')
    if columns:
        out.write('    <attributes class="node">\n')
        for key, (name, kind, _) in enumerate(columns):
            out.write(f'      <attribute id="{key}" title="{name}" type="{kind}"/>\n')
        out.write("    </attributes>\n")
    out.write("    <nodes>\n")
    for user, (name, label) in enumerate(zip(names, labels, strict=True)):
        values = markup.fill('<attvalue for="{}" value="{}"/>', columns, user)
        content = f"<attvalues>{values}</attvalues>" if values else ""
        out.write(f'      <node id="{name}" label="{label or name}">{content}</node>\n')
    out.write("    </nodes>\n    <edges>\n")
    write_pairs(graph, out, names, '      <edge source="%s" target="%s"/>\n')
    out.write("    </edges>\n  </graph>\n</gexf>\n")
