"""What several test files share."""

import contextlib
import csv
import io
import logging
import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import pytest
from processes import PATIENCE

from hybrid import cli
from hybrid.deadline import Deadline

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
HYBRID = [sys.executable, "-m", "hybrid"]


def run_hybrid(*args, status=0, **options):
    """Run the real command, and check its exit status and that it shows no traceback."""
    options = {"cwd": ROOT, "timeout": 120, **options}
    done = subprocess.run([*HYBRID, *map(str, args)], capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def call_hybrid(*args, status=0, cwd=ROOT):
    """As `run_hybrid`, but in this process, which spares a start-up and shares the workers.

    Not for what needs a process of its own: standard input, signals, or the top level.
    """
    out, err, log = io.StringIO(), io.StringIO(), logging.getLogger("hybrid")
    with (
        contextlib.ExitStack() as undo,
        contextlib.chdir(cwd),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        warnings.catch_warnings(),
        mock.patch.dict(os.environ),
        mock.patch.object(log, "handlers", []),
        mock.patch.object(sys, "argv", ["hybrid", *map(str, args)]),
        pytest.raises(SystemExit) as ending,
    ):
        undo.callback(log.setLevel, log.level)
        undo.callback(signal.signal, signal.SIGTERM, signal.getsignal(signal.SIGTERM))
        cli.main()
    done = subprocess.CompletedProcess(args, ending.value.code or 0, out.getvalue(), err.getvalue())
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


class Countdown:
    """A timeout that runs from the first report of progress that is `ready`, not from the call."""

    _LONG = 100_000  # Marks the call's deadline, and those made from what remains of it.

    def __init__(self, monkeypatch, ready, seconds):
        self.reports, self._ready, self._seconds = [], ready, seconds
        self._end, hang, remaining = None, Deadline(PATIENCE), Deadline.remaining

        def shortened(deadline):
            left = remaining(deadline)
            if self._LONG / 2 < left <= self._LONG and (self._end or not remaining(hang)):
                return remaining(self._end or hang)
            return left

        monkeypatch.setattr(Deadline, "remaining", shortened)
        self.options = {"timeout": self._LONG, "progress": self._progress}

    def _progress(self, *report):
        self.reports.append(report)
        if not self._end and self._ready(*report):
            self._end = Deadline(self._seconds)


def with_enough_time(call, seconds, enough):
    """`call(seconds)`, and with twice the time for as long as its result is not `enough`.

    For work that gives no signal, and must get somewhere before its timeout on any machine.
    """
    while not enough(result := call(seconds)) and seconds < PATIENCE / 2:
        seconds *= 2
    return result


def corpus_answers(question):
    """The corpus's (file, answer) rows for a question; one placeholder row, to skip, without it."""
    folder = os.environ.get("HYBRID_CORPUS")
    if not folder:
        return [("no corpus", None)]
    with open(Path(folder, "answers.tsv"), encoding="utf-8") as table:
        rows = csv.DictReader(table, delimiter="\t")
        return [(row["file"], row["answer"]) for row in rows if row["question"] == question]


def svg_texts(path):
    return [each.text for each in ElementTree.parse(path).iterfind(".//{*}text")]
