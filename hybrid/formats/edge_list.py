"""Lists of pairs, one a row: between blanks as SNAP and KONECT publish them, or as CSV or TSV."""

from dataclasses import replace
from typing import IO

import numpy as np

from hybrid.csr import CSRGraph
from hybrid.errors import note
from hybrid.files.records import BLANKS, find_separator
from hybrid.files.source import Source
from hybrid.files.table import NO_ROWS, name_columns
from hybrid.formats.columns import plausibility
from hybrid.formats.columns.layout import find_layout, konect_kind
from hybrid.formats.columns.readings import without_absent_ties
from hybrid.formats.columns.rows import RowReader
from hybrid.formats.columns.sections import without_nodes, without_totals
from hybrid.formats.common.labels import note_quotes, spell_labels, write_pairs
from hybrid.formats.common.parsed_graph import (
    Choices,
    Direction,
    ParsedGraph,
    to_parsed_graph,
    with_sides_apart,
)
from hybrid.formats.common.sample import cell_label, take_sample, to_cell
from hybrid.formats.common.ties import Threshold
from hybrid.text import counted


def read(source: Source, choices: Choices) -> ParsedGraph:
    nodes: list[str] = []
    if choices.told != "edgelist":
        source, nodes = without_nodes(without_totals(source))
    separator = find_separator(source.head) or "," if choices.told == "csv" else None
    separator = "\t" if choices.told == "tsv" else separator
    sample, threshold = take_sample(source, separator), choices.threshold
    attributed = sample.separator == BLANKS and " {" in source.head
    if attributed:  # The weights are among networkx's attributes, and in no column.
        choices = choices._replace(threshold=Threshold())
    layout = find_layout(source, sample, choices)
    ends = [layout.users.ends(row)[:2] for row in layout.body.rows]
    list_mark = None
    if not choices.told and choices.columns is None:
        plausibility.question_blanks(source, layout)
    if choices.told != "edgelist":
        list_mark = plausibility.question_cells(source, layout)
        plausibility.question_punctuation(source, layout, ends)
        plausibility.question_gaps(source, layout, ends)
    if attributed and layout.weight is None:
        layout = replace(layout, weight=2)
    arcs = (reader := RowReader(source, layout, threshold, list_mark)).read()
    for node in nodes:
        arcs.add_user(cell_label(node))
    symmetric = konect_kind(sample) in ("sym", "bip")
    parsed = to_parsed_graph(arcs, Direction.UNDIRECTED if symmetric else Direction.UNSTATED)
    if layout.header and not layout.body.rows and not len(parsed.labels):
        note(NO_ROWS, source.name)
    if layout.doubtful:
        plausibility.question_first_row(source, layout, ends, parsed)
    plausibility.note_surprises(source, parsed)
    if threshold.least is None and not (list_mark or layout.users.friends[1:]):
        parsed = without_absent_ties(parsed, layout.others, reader.grades_in, source.name)
    if layout.users.apart:
        parsed = with_sides_apart(parsed, source.name)
    detail = name_columns(layout.header, layout.users.places)
    if parsed.grades is not None:
        parsed = parsed._replace(left_out=("the ties' weights",))
        if threshold.least is not None and layout.weight is not None and not attributed:
            detail += f", weights in column {layout.weight + 1}"
    return parsed._replace(default_weight=1 if attributed else None, detail=detail)


def write(graph: CSRGraph, out: IO[str], separator: str = BLANKS) -> None:
    names = spell_labels(graph, lambda name: to_cell(name, separator))
    if not separator:
        note_quotes(names)
    friendless = np.flatnonzero(graph.degrees == 0).tolist()
    out.write(f"source{separator}target\n" if separator else "# source target\n")
    write_pairs(graph, out, names, f"%s{separator or ' '}%s\n")
    if separator:
        out.writelines(f"{names[user]}{separator}\n" for user in friendless)
    elif friendless:
        note(f"left out {counted(len(friendless), 'friendless user')}; an edge list holds none")
