"""Products and their buyers, from a table, a PACE file or Python objects."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hybrid.cover.family import Family
from hybrid.cover.inputs.columns import (
    ListCell,
    Reading,
    columns_called,
    frame_table,
    is_file,
    is_frame,
)
from hybrid.cover.inputs.hgr import is_hgr, read_hgr
from hybrid.csr import is_missing
from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.cells import MISSING, parse_label
from hybrid.files.headers import is_numbered
from hybrid.files.headings import BUYERS, GOODS, Role, read_heading, words
from hybrid.files.source import read_source
from hybrid.files.table import Table, read_table

# In order of preference. Without a customer, each order stands for one.
_CUSTOMER = (BUYERS, "member|account|household|cust|patron", "order|invoice|transaction|basket")
_PRODUCT = (GOODS, "stock|upc|ean|asin|isbn|book|movie|good")


@dataclass(frozen=True)
class Survey:
    """Set i of `buyers` holds the numbers of the customers who bought `products[i]`."""

    buyers: Family
    products: Sequence[Hashable]
    customers: Sequence[Hashable]

    def family(self, deadline: Deadline) -> Family:
        return self.buyers

    def uncoverable(self) -> list[Hashable]:
        empty = np.flatnonzero(self.buyers.sizes == 0).tolist()
        return [self.products[product] for product in empty]

    def is_covered_by(self, members: np.ndarray) -> bool:
        return bool(self.buyers.hits(members).all())

    def named(self, members: np.ndarray) -> list[Hashable]:
        return [self.customers[member] for member in members.tolist()]


def as_survey(sets: Any, reading: Reading, deadline: Deadline) -> Survey:
    if is_file(sets):
        source = read_source(sets, reading.charset, deadline)
        if is_hgr(source):
            family = read_hgr(source, deadline)
            return Survey(family, range(1, len(family) + 1), range(1, family.width + 1))
        table = read_table(source, reading.header)
        return _from_purchases(_purchases(table, reading, parse_label, deadline), deadline)
    if is_frame(sets):
        table = frame_table(sets)
        return _from_purchases(_purchases(table, reading, _frame_label, deadline), deadline)
    if isinstance(sets, Mapping) or hasattr(sets, "to_dict"):
        return _from_sets(sets.items(), deadline)
    if isinstance(sets, Iterable):
        rows = list(sets)
        if _is_incidence(rows):
            raise InputError("this is a matrix of zeros and ones; give each set's elements instead")
        return _from_sets(enumerate(rows), deadline)
    raise InputError(f"expected a path, a mapping or a list of sets, not {type(sets).__name__}")


def _frame_label(cell: Any) -> Hashable:
    if type(cell) is ListCell:
        raise InputError(f"{cell:.40} is a list; give each purchase a row", "the data frame")
    return cell


def _is_incidence(rows: list[Any]) -> bool:
    """Whether the rows mark their elements, and so would all be read as the set of 0 and 1."""
    if not rows or not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        return False
    alike = len({len(row) for row in rows}) == 1 and len(rows[0]) > 2
    return alike and all(np.isscalar(cell) and cell in (0, 1) for row in rows for cell in row)


def _from_sets(sets: Iterable[tuple[Hashable, Any]], deadline: Deadline) -> Survey:
    numbers: dict[Hashable, int] = {}
    products, rows = [], []
    for product, buyers in sets:
        deadline.check()
        try:
            if isinstance(buyers, str | bytes):
                raise TypeError
            named = (buyer for buyer in buyers if type(buyer) is int or not is_missing(buyer))
            rows.append({numbers.setdefault(buyer, len(numbers)) for buyer in named})
        except TypeError:
            raise InputError(
                f"set {product!r} must be a collection of hashable elements, not {buyers!r:.60}"
            ) from None
        products.append(product)
    customers = [label.item() if isinstance(label, np.generic) else label for label in numbers]
    return Survey(Family.of(rows, len(customers)), products, customers)


def _from_purchases(purchases: Iterable[tuple[Any, Any]], deadline: Deadline) -> Survey:
    """A purchase with no customer only lists the product."""
    buyers: dict[Hashable, list[Hashable]] = {}
    for customer, product in purchases:
        deadline.check()
        buyers.setdefault(product, []).extend([] if customer == "" else [customer])
    return _from_sets(buyers.items(), deadline)


def _purchases(
    table: Table, reading: Reading, label: Callable[[Any], Hashable], deadline: Deadline
) -> Iterator[tuple[Any, Any]]:
    if not table.rows:
        raise InputError("there are no purchases in it", table.name)
    columns = reading.chosen_columns(table, "the customer and the product")
    customer, product = columns or _guess_columns(table)
    if all(row[product] == "" for row in table.rows):
        raise InputError(f"column {product + 1}, for the products, is empty", table.name)
    if not columns:
        _question_separators(table, product, deadline)
    table.log_read("customers and products", customer, product)
    marks: set[str] = set()
    for row in table.rows:
        cells = row[customer], row[product]
        marks.update(missing := MISSING.intersection(cells))
        buyer, bought = ("" if cell in missing else cell for cell in cells) if missing else cells
        if bought != "" and row != table.header:
            yield label(buyer), label(bought)
    for mark in sorted(marks):
        note(f"{mark} is taken as a missing value; if it is a name, spell it otherwise", table.name)


def _question_separators(table: Table, product: int, deadline: Deadline) -> None:
    """Refuse a row that a name has split, and a cell that looks like several products."""
    named = max((place for place, name in enumerate(table.header or []) if name), default=None)
    products = {row[product] for row in table.rows}
    for line, row in deadline.watch(zip(table.lines, table.rows, strict=True)):
        if named is not None and any(cell != "" for cell in row[named + 1 :]):
            cause = "more fields than the header has; quote a name that has a separator in it"
            raise InputError(f"{cause}, or pick two with --columns", table.name, line)
        parts = re.split(r"\s*[,;|]\s*", row[product]) if isinstance(row[product], str) else []
        if len(parts) > 1 and all(parts) and products.issuperset(parts):
            cause = f"{row[product][:40]!r} looks like a list; give each product a row"
            raise InputError(f"{cause}, or if it is one name use --columns", table.name, line)


def _guess_columns(table: Table) -> tuple[int, int]:
    used = [i for i in range(len(table.rows[0])) if any(row[i] != "" for row in table.rows)]
    if len(used) > 2 and table.header and not table.header[0] and is_numbered(table.rows):
        del used[0]
    customers, products = _best_called(table, _CUSTOMER), _best_called(table, _PRODUCT)
    if len(customers) == len(products) == 1 and customers != products:
        return customers[0], products[0]
    if len(used) < 2:
        raise InputError(
            "expected two columns, customer and product, or a PACE `p hs` line",
            table.name,
            table.lines[0],
        )
    if len(used) == 2:
        first, second = used
        named = [second] == columns_called(table, f"({BUYERS}|member)s?")
        return (second, first) if named or [first] == products else (first, second)
    raise InputError(
        f"cannot tell which of {len(used)} columns hold the customer and the product; "
        "give them with --columns",
        table.name,
    )


def _best_called(table: Table, patterns: Sequence[str]) -> list[int]:
    """The columns of the first pattern to name any: of several, an id before a name or a price."""
    header = table.header or []
    for pattern in patterns:
        called = columns_called(table, f"({pattern})(s|id|name)?")
        roles = {column: read_heading(header[column]).role for column in called}
        found = [c for c in called if roles[c] not in (Role.WEIGHT, Role.MEASURE)]
        if len(called) == 1 and pattern == patterns[0]:
            return called
        ids = [c for c in found if {"id", "no", "number", "code"} & {*words(header[c])}]
        if found:
            return ids or [c for c in found if roles[c] is not Role.TRAIT] or found
    return []
