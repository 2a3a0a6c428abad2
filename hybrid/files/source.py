"""Getting at a file's content however it arrives."""

import codecs
import contextlib
import io
import logging
import math
import mmap
import os
import re
import select
import sys
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import IO, Any

import numpy as np

from hybrid.deadline import Deadline
from hybrid.errors import InputError, note
from hybrid.files.charsets import NAME_IT, decode
from hybrid.files.unpack import Bytes, unpack
from hybrid.files.workbook import read_sheet
from hybrid.limits import check_limit
from hybrid.text import printable

File = str | os.PathLike[str] | IO[Any]

_LINE = re.compile(rb"([^\r\n]*)(?:\r\n?|\n|\Z)")
_SHEET = re.compile(r"(.+?\.xls[xm])#(.+)", re.IGNORECASE)
_CHUNK = 1 << 20
_HEAD_BYTES = 1 << 16
_CHECKED_BYTES = 1 << 15


class Source:
    """A file's unpacked content. `name` is for messages, and `suffix` hints at the format.

    Whatever reads it checks `deadline` as it goes.
    """

    def __init__(
        self, data: Bytes, name: str, charset: str | None = None, deadline: Deadline | None = None
    ) -> None:
        self.deadline = deadline or Deadline()
        self._unchecked = 0
        self._content, inner_name = unpack(data, name, self.deadline)
        self.name, self.suffix, self._charset = name, Path(inner_name).suffix.lower(), charset
        self.sheet: str | None = None  # In a workbook, the one asked for and then the one read.
        self.charset_remedy = NAME_IT
        self.first_line = 1
        self.samples: dict[str | None, Any] = {}  # Its first rows, by separator.
        self.of_people = False  # Which helps to choose a sheet.
        if self._content[:4] == b"PK\3\4":
            self.suffix, self._charset = ".xlsx", "utf-8"

    @cached_property
    def data(self) -> Bytes:
        """The content; of a workbook, one sheet as CSV."""
        if self._content[:4] != b"PK\3\4":
            return self._content
        self.sheet, content = read_sheet(
            self._content, self.name, self.deadline, self.sheet, self.of_people
        )
        return content

    @cached_property
    def text(self) -> str:
        """The content decoded, with "\\n" line ends."""
        text = decode(self.data, self.name, self._charset, self.charset_remedy)
        self.passed(len(text))
        return text

    @cached_property
    def utf8(self) -> Bytes:
        """The content as UTF-8, with any line ends. What already is that is not copied."""
        unmarked = self._charset is None and self.data and self.data[-1:] != b"\x1a"
        if unmarked and (np.frombuffer(self.data, np.int8).min() > 0 or self._is_plain_utf8()):
            return self.data
        return self.text.encode(errors="replace")

    def _is_plain_utf8(self) -> bool:
        """Whether decoding would change nothing. XML may declare that it is something else."""
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            for offset in range(0, len(self.data), _CHUNK):
                text = decoder.decode(self.data[offset : offset + _CHUNK])
                self.passed(len(text))
                if "\0" in text or "\ufeff" in text:
                    return False
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return False
        return b"<?xml" not in self.data[:1024].lower()

    @cached_property
    def head(self) -> str:
        """The first lines of the text, enough to tell its format."""
        end = self.line_at(_HEAD_BYTES)[1] if self.is_long else len(self.utf8)
        return re.sub(r"\r\n?", "\n", self.utf8[:end].decode())

    @property
    def is_long(self) -> bool:
        """Whether there may be more text than `head`."""
        return len(self.utf8) > _HEAD_BYTES

    @property
    def ends_line(self) -> bool:
        """Whether the last line has a line end, as it has not in most cut-off files."""
        return self.utf8[-1:] in (b"\n", b"\r")

    def part(self, start: int, end: int) -> "Source":
        """The lines between two offsets into `utf8`, which keep their numbers."""
        part = Source(b"", self.name, "utf-8", self.deadline)
        part.data = part.utf8 = self.utf8[start:end]
        part.first_line = self.line_number(start)
        return part

    def line_at(self, offset: int) -> tuple[bytes, int]:
        """The rest of the line at an offset into `utf8`, and the offset of the next line."""
        line = _LINE.match(self.utf8, offset)
        assert line is not None
        self.passed(line.end() - offset)
        return line[1], line.end()

    def passed(self, count: int) -> None:
        """Check the deadline every so many bytes, so that a short file is always read."""
        self._unchecked += count
        if self._unchecked > _CHECKED_BYTES:
            self._unchecked = 0
            self.deadline.check()

    def line_number(self, offset: int) -> int:
        before = self.utf8[:offset]
        return before.count(b"\n") + before.count(b"\r") - before.count(b"\r\n") + self.first_line

    def error(self, cause: str, offset: int) -> InputError:
        """An error that names the line of an offset into `utf8`."""
        last = max(len(self.utf8) - 1, 0)
        return InputError(cause, self.name, self.line_number(min(offset, last)))

    def note(self, cause: str, offset: int) -> None:
        note(cause, self.name, self.line_number(offset))

    def at(self, offset: int, parse: Callable[..., Any], *arguments: Any) -> Any:
        """Call `parse`, and blame the line of the offset for any fault."""
        try:
            return parse(*arguments)
        except InputError as error:
            raise self.error(error.cause, offset) from None


def read_source(
    file: File | Source, charset: str | None = None, deadline: Deadline | None = None
) -> Source:
    """The content of a path, an open file, or standard input for "-"."""
    if isinstance(file, Source):
        file.deadline = deadline or file.deadline
        return file
    deadline = deadline or Deadline()
    if file == "-":
        stream = getattr(sys.stdin, "buffer", sys.stdin)
        return _from_stream(stream, "standard input", charset, deadline)
    if not isinstance(file, str | os.PathLike):
        if not hasattr(file, "read"):
            raise InputError(f"expected a path or an open file, not {type(file).__name__}")
        return _from_stream(file, name_of(file), charset, deadline)
    name = name_of(file)
    if (sheet := _SHEET.fullmatch(name)) and not os.path.exists(name):
        source = read_source(sheet[1], charset, deadline)
        source.sheet = sheet[2]
        return source
    try:
        with open(file, "rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            check_limit("unpacked_bytes", size, f"{name} holds")
            if size > _CHUNK:
                with contextlib.suppress(OSError):  # Not every file system can map a file.
                    mapped = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
                    return Source(mapped, name, charset, deadline)
            return _from_stream(stream, name, charset, deadline)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", name) from None


def read_utf8_source(file: File) -> Source:
    """As `read_source`, for a file such as a program, to which `--charset` does not apply."""
    source = read_source(file)
    source.charset_remedy = "save it as UTF-8"
    return source


def log_read(name: str, how: str, found: str) -> None:
    """Say what was read, in the one line that the commands show on standard error."""
    logging.getLogger("hybrid.reading").info("%s", printable(f"read {name} ({how}): {found}"))


def name_of(file: File) -> str:
    """What to call a path or an open file."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the open file"


def _from_stream(stream: IO[Any], name: str, charset: str | None, deadline: Deadline) -> Source:
    content = bytearray()
    try:
        while chunk := _next_chunk(stream, deadline):
            if isinstance(chunk, str):
                chunk, charset = chunk.encode(), "utf-8"
            content += chunk
            if len(content) > _CHUNK:
                deadline.check()
            check_limit("unpacked_bytes", len(content), f"{name} holds at least")
    except UnicodeError as error:
        raise InputError(f"{error}; open the file in binary mode", name) from None
    return Source(bytes(content) if len(content) <= _CHUNK else content, name, charset, deadline)


def _next_chunk(stream: IO[Any], deadline: Deadline) -> Any:
    """What has come, without waiting on a silent pipe beyond the deadline."""
    if deadline.remaining() == math.inf or not isinstance(stream, io.BufferedReader):
        return stream.read(_CHUNK)
    with contextlib.suppress(OSError, ValueError):  # Not every stream has a descriptor.
        while not select.select([stream], [], [], 0.1)[0]:
            deadline.check()
    return stream.read1(_CHUNK)
