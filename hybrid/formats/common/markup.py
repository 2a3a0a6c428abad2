"""The XML under GraphML and GEXF: streamed, limited in depth, and with no entities expanded."""

import functools
import html
import re
from collections.abc import Callable, Mapping
from typing import Any
from xml.parsers import expat

from hybrid.csr import CSRGraph
from hybrid.errors import InputError
from hybrid.files.cells import parse_label
from hybrid.files.source import Source
from hybrid.files.table import number_or_text
from hybrid.formats.common.attributes import (
    COMPOUND,
    Typed,
    by_type,
    columns_to_write,
    spell_numbers,
)
from hybrid.limits import check_limit, limit

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- The ids are the users\' names. -->\n'
ROOT = r"(?s)\s*+(?=<).*?<(\w+:)?{}[\s>]"
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_NUMBER_TYPE = re.compile("int|(big)?integer|long|short|byte|float|double|bigdecimal")
_WITH_TEXT = frozenset(["data", "default", "NodeLabel"])
_CHUNK = 1 << 18


class Element:
    """`values` holds what the element's children have passed up to it."""

    __slots__ = ("attributes", "has_children", "line", "parent", "tag", "text", "values")

    def __init__(
        self, tag: str, attributes: dict[str, str], line: int, parent: "Element | None"
    ) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.parent, self.text, self.has_children = parent, "", False
        self.values: dict[str, Any] = {}

    def inside(self, tag: str) -> "Element | None":
        """The nearest element of that tag around this one."""
        element = self.parent
        while element and element.tag != tag:
            element = element.parent
        return element


Visitor = Callable[[Element, Element], None]


def pass_text_up(element: Element, parent: Element) -> None:
    parent.text = element.text


def label_reader() -> Callable[[str | None], int | str | None]:
    """`parse_label` with a memory, for one file, in which each id comes many times."""
    return functools.cache(lambda text: None if text is None else parse_label(text))


class Keys:
    """The attributes that a file declares for its nodes and its edges, with types and defaults."""

    def __init__(self, weighs_ties: bool) -> None:
        self._typed_owners = ("node", "edge") if weighs_ties else ("node",)  # Typing is slow.
        self._declared: dict[tuple[Any, Any], tuple[str, str]] = {}
        self._defaults: dict[Any, dict[str, Any]] = {}

    def declare(self, owner: Any, key: Any, name: str, kind: str | None, default: str) -> None:
        kind = kind.lower() if kind and owner in self._typed_owners else "string"
        self._declared[owner, key] = name, kind
        if default:
            self._defaults.setdefault(owner, {})[name] = _typed(default, kind)

    def assign(self, element: Element, key: Any, value: Any) -> None:
        name, kind = self._declared.get((element.tag, key)) or (str(key), "string")
        if value is COMPOUND:
            element.values[name] = value
        elif value:
            element.values[name] = value if kind == "string" else _typed(value, kind)

    def values_of(self, element: Element) -> dict[str, Any]:
        defaults = self._defaults.get(element.tag)
        return defaults | element.values if defaults else element.values


@functools.lru_cache(1 << 12)
def _typed(text: str, kind: str) -> Any:
    if kind == "boolean":
        return _TRUTHS.get(text.strip().lower(), text)
    if not _NUMBER_TYPE.fullmatch(kind):
        return text
    if text.strip().lower() in ("nan", "inf", "-inf", "infinity", "-infinity"):
        return float(text)
    return number_or_text(text)


def as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def spell_attributes(graph: CSRGraph) -> list[Typed]:
    """The users' attributes, with their names and their values escaped."""
    columns = []
    for name, kind, values in by_type(columns_to_write(graph)):
        texts = [v if v is None else escaped(as_text(v)) for v in spell_numbers(values, name)]
        columns.append(Typed(escaped(name), kind, texts))
    return columns


def fill(template: str, columns: list[Typed], user: int) -> str:
    """The template, with a column's number and its value, for each value that the user has."""
    values = enumerate(column.values[user] for column in columns)
    return "".join(template.format(key, value) for key, value in values if value is not None)


def walk(source: Source, root: str, visitors: Mapping[str, Visitor]) -> None:
    """Call its tag's visitor with an element and its parent, as each inside the root closes."""
    parser = expat.ParserCreate("utf-8")
    data, top = source.utf8, source.utf8[:_CHUNK]
    first = len(top) - len(top.lstrip())
    blank_lines = source.line_number(first) - 1
    stack: list[Element] = []
    deepest, tag_of = limit("nesting"), functools.cache(lambda name: name.rpartition(":")[2])

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def start_root(name: str, attributes: dict[str, str]) -> None:
        if (tag := tag_of(name)) != root:
            raise InputError(f"expected <{root}>, but found <{tag[:40]}>", source.name, line())
        stack.append(Element(tag, attributes, line(), None))
        parser.StartElementHandler = start

    def start(name: str, attributes: dict[str, str]) -> None:
        parent = stack[-1]
        parent.has_children = True
        if (tag := tag_of(name)) in _WITH_TEXT:  # Elsewhere it is layout, and a call for each line.
            parser.CharacterDataHandler = text
        stack.append(Element(tag, attributes, parser.CurrentLineNumber + blank_lines, parent))
        if len(stack) > deepest:
            check_limit("nesting", len(stack), f"{source.name}, line {line()} has")

    def end(_: str) -> None:
        element = stack.pop()
        if element.tag in _WITH_TEXT:
            parser.CharacterDataHandler = None
        if element.tag in visitors and stack:
            visitors[element.tag](element, stack[-1])

    def text(content: str) -> None:
        if stack[-1].text or not content.isspace():
            stack[-1].text += content

    def entity(*_: object) -> None:
        raise InputError("XML entities are not expanded; remove them", source.name, line())

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start_root, end
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        for offset in range(first, len(data), _CHUNK):
            parser.Parse(chunk := data[offset : offset + _CHUNK])
            source.passed(len(chunk))
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"the XML is cut off or malformed: {expat.ErrorString(error.code)}"
        raise InputError(cause, source.name, error.lineno + blank_lines) from None
    finally:
        # The handlers refer to the parser, and that cycle would keep the file in memory.
        parser.StartElementHandler = parser.EndElementHandler = None
        parser.EntityDeclHandler = parser.SkippedEntityHandler = None


def escaped(name: str) -> str:
    """Text as an element's content, or as an attribute in double quotes."""
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", name):
        raise InputError(f"XML cannot hold the name {name!r}; facts and JSON can")
    return re.sub("[\t\n\r\ufeff]", lambda char: f"&#{ord(char[0])};", html.escape(name))
