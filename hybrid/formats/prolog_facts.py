"""Prolog facts such as `friends(ann, [bob]).` or `edge(1, 2).`, read as data and never run."""

import re
from typing import IO

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.source import Source
from hybrid.formats.common.labels import friend_lists, spell_labels
from hybrid.formats.common.parsed_graph import Choices, Direction, ParsedGraph, to_parsed_graph
from hybrid.formats.facts.clauses import USUAL, Parser
from hybrid.formats.facts.tokens import Fault, atom
from hybrid.text import counted

SIGNATURE = re.compile(
    r"""(?s:.*?) (?: ^ | \*/ ) [ \t]*
    (?: friends\( | '?friends'? \s* \( .* \[  # One of the facts,
      | :- \s* [a-z]                          # a directive,
      | [a-z]\w* \( .* \) \. [ \t]* (?:%|$)   # or any other fact.
    )""",
    re.MULTILINE | re.VERBOSE,
)


def read(source: Source, choices: Choices) -> ParsedGraph:
    parser = Parser(source, choices.predicate and choices.predicate.removesuffix("/2"))
    try:
        while parser.clause():
            pass
        name = parser.wanted or _choose(parser)
        if fault := parser.facts(name).fault:
            raise fault
    except Fault as error:
        raise source.error(*error.args) from None
    facts = parser.facts(name)
    others = {key: each for key, each in parser.predicates.items() if key != name}
    skipped = sorted(parser.skipped + [each.start for each in others.values() if each.count])
    if name != USUAL:
        for user in parser.users:
            facts.arcs.add_user(user)
    else:
        skipped = sorted(skipped + parser.user_facts)
    if not facts.count and (skipped or parser.wanted):
        cause = f"there are no {name}/2 facts in this file"
        cause += "" if parser.wanted else ", nor others of two arguments"
        if listed := [key for key, each in others.items() if each.count]:
            cause += f"; --predicate may be {', '.join(listed)}"
        raise source.error(cause, skipped[0] if skipped else 0)
    if skipped:
        count = len(skipped) + sum(each.count - 1 for each in others.values() if each.count)
        text = f"skipped {counted(count, 'clause')} other than {name}/2 facts"
        source.note(f"{text}; to run a program, consult it", skipped[0])
    direction = Direction.DIRECTED if name == USUAL else Direction.UNSTATED
    return to_parsed_graph(facts.arcs, direction)._replace(detail=f"{name}/2")


def _choose(parser: Parser) -> str:
    """friends/2; or the only binary predicate; or the only one whose arguments share values."""
    found = {name: facts for name, facts in parser.predicates.items() if facts.count}
    if USUAL in found or not found:
        faults = (facts.fault for facts in parser.predicates.values() if facts.fault)
        if not found and (fault := next(faults, None)):
            raise fault
        return USUAL
    fitting = [name for name, facts in found.items() if not facts.measures()]
    if len(fitting) > 1:
        fitting = [name for name in fitting if found[name].shares_values()]
    if len(fitting) != 1:
        listed = ", ".join(f"{name}/2" for name in found)
        cause = f"which of these are friendships: {listed}? Say so with --predicate NAME"
        raise InputError(cause, parser.source.name)
    return fitting[0]


def write(graph: CSRGraph, out: IO[str]) -> None:
    names = spell_labels(graph, atom)
    if not all(map(str.isascii, names)):
        out.write(":- encoding(utf8).\n")
    if not names:
        out.write(":- dynamic friends/2.\n")
    for user, friends in friend_lists(graph, names):
        out.write(f"friends({user}, [{', '.join(friends)}]).\n")
