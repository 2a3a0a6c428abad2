"""A class's submissions: a folder, with a file or a subfolder for each student."""

import codecs
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from hybrid.errors import InputError, note
from hybrid.programs.api import FILE
from hybrid.text import natural_key

# A character code, quoted text or a comment: a full stop in one of these ends no clause.
_INERT = re.compile(rb"""\b0'\\?.|(['"])(?:\\.|(?!\1)[^\\\n])*\1|%.*|/\*(?s:.*?)\*/""")


class Submission(NamedTuple):
    """A file; or a subfolder, with the `doubt` that keeps a file from being chosen in it."""

    path: str
    doubt: str | None = None


def submissions(folder: str, predicate: str, setting: Collection[str]) -> list[Submission]:
    """In natural order. `setting` is the reference and its data, if there is one.

    Of several files in a subfolder, the one that defines `predicate` counts, and failing that
    the one that has the reference's name.
    """
    kept = {Path(file).resolve() for file in setting}

    def programs(paths: Iterable[Path]) -> list[Path]:
        files = (each for each in paths if FILE.fullmatch(each.name) and not each.is_dir())
        wanted = (each for each in files if not setting or each.suffix.lower() != ".py")
        return [each for each in wanted if each.resolve() not in kept]

    try:
        entries = [each for each in Path(folder).iterdir() if not _is_hidden(each.name)]
    except OSError as error:
        raise InputError(f"cannot read this folder: {error.strerror}", folder) from None
    loose, found = programs(entries), []
    for entry in sorted(entries, key=lambda each: natural_key(each.name)):
        if entry in loose:
            found.append(Submission(str(entry)))
        elif entry.is_dir():
            inside = sorted(entry.rglob("*"))
            own = programs(
                p for p in inside if not any(map(_is_hidden, p.relative_to(entry).parts))
            )
            if own:
                found.append(_chosen(entry, own, predicate, setting))
            elif kept.isdisjoint(each.resolve() for each in inside):
                if loose:
                    note("there is no program in this folder", str(entry))
                else:
                    found.append(Submission(str(entry), "there is no program in this folder"))
    files = (each for each in entries if not each.is_dir() and each.resolve() not in kept)
    if skipped := sorted((each.name for each in files if each not in loose), key=natural_key):
        note(f"not checked, since not named like a program: {', '.join(skipped)}", folder)
    if all(each.doubt and each.doubt.startswith("there is no") for each in found):
        raise InputError(
            f"there is no .pl {'' if setting else 'or .py '}file in this folder", folder
        )
    return found


def _chosen(
    folder: Path, files: list[Path], predicate: str, setting: Collection[str]
) -> Submission:
    code = {each: _code(each) for each in files if each.is_file()}
    # Failing the start of a clause, that of a line: a student may have left out a full stop.
    for start in (r"(?:\A|\.\s)\s*(?:\w+\s*:\s*)?", r"(?m)^\s*"):
        head = re.compile(rf"{start}{re.escape(predicate)}\b".encode())
        if defining := [each for each in code if head.search(code[each])]:
            files = defining
            break
    namesakes = [each for each in files if each.name in [Path(file).name for file in setting][:1]]
    if len(files := namesakes or files) == 1:
        return Submission(str(files[0]))
    names = ", ".join(str(each.relative_to(folder)) for each in files)
    return Submission(str(folder), f"it is not clear which file to check, of {names}")


def _code(file: Path) -> bytes:
    return _INERT.sub(b" ", file.read_bytes().removeprefix(codecs.BOM_UTF8))


def _is_hidden(name: str) -> bool:
    """An editor's or an archive's, such as `._mine.pl` or `__MACOSX`."""
    return name.startswith((".", "__"))
