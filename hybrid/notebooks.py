"""Values as a notebook likes them: data frames, and small tables in HTML."""

import html
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from hybrid.errors import EngineError
from hybrid.text import printable

if TYPE_CHECKING:
    import pandas


def require_pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise EngineError("a data frame needs pandas: `pip install pandas`") from None
    return pandas


def data_frame(rows: Any, columns: Sequence[str]) -> "pandas.DataFrame":
    return require_pandas().DataFrame(rows, columns=columns)


def html_fields(fields: Mapping[str, object]) -> str:
    """A row for each field that has a value. The classes keep MathJax off a name with dollars."""
    rows = (
        f'<tr><th>{name}</th><td style="text-align: left">{html.escape(printable(value))}</td></tr>'
        for name, value in fields.items()
        if value not in (None, "")
    )
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


def listed(items: Any, most: int) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
