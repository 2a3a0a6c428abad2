"""Making and saving figures, without a screen and without pyplot's global state."""

import io
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hybrid.errors import InputError, note
from hybrid.files.output import write_whole
from hybrid.text import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FilePath = str | os.PathLike[str]

PICTURE_FORMATS = ("png", "svg", "pdf")

# No dates, so that the same figure gives the same bytes.
_METADATA = {"png": ["Software"], "svg": ["Date", "Creator"], "pdf": ["CreationDate", "Creator"]}
# TrueType in PDF, since journals refuse the default Type 3 fonts.
_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "hybrid", "pdf.fonttype": 42}


def check_picture_path(path: FilePath) -> str:
    """The format that `path` asks for. Call it before a long search, to fail early."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in PICTURE_FORMATS:
        raise InputError("a picture's name must end in .pdf, .png or .svg", os.fspath(path))
    if not Path(path).parent.is_dir():
        raise InputError("there is no such folder", os.fspath(path))
    return kind


def make_folder(folder: FilePath) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make a folder for the plots: {error.strerror}"
        raise InputError(cause, os.fspath(folder)) from None


def new_figure(width: float, height: float) -> "Figure":
    """An empty figure of this size in inches."""
    from hybrid.pictures.figure import Figure

    return Figure((width, height), layout="constrained")


def save_figure(figure: "Figure", path: FilePath) -> None:
    """Write `figure`, whole or not at all, in the format that the suffix names."""
    picture = render(figure, check_picture_path(path))
    with write_whole(path, binary=True) as stream:
        stream.write(picture)


def render(figure: "Figure", kind: str) -> bytes:
    """The bytes of the picture. In SVG, text stays text, and the viewer supplies the font."""
    import matplotlib

    stream = io.BytesIO()
    with (
        matplotlib.rc_context(_SETTINGS),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.filterwarnings("always", "Glyph")
        figure.savefig(stream, format=kind, dpi=150, metadata=dict.fromkeys(_METADATA[kind]))
    if kind != "svg" and any("Glyph" in str(warning.message) for warning in caught):
        note("the font lacks some letters of the names; an .svg picture shows them all")
    return stream.getvalue()


def literal(name: object, longest: int = 40) -> str:
    """A user's text, cut to length, in a form that matplotlib does not read as mathematics."""
    text = printable(name)
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    return text.replace("$", r"\$")
