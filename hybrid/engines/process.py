"""A worker process, as its parent sees it."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from typing import BinaryIO

from hybrid.engines import swipl
from hybrid.engines.channel import Channel, above_standard, socket_pair
from hybrid.errors import EngineError

_MAIN = "import sys; from hybrid.engines.worker import serve; serve(*map(int, sys.argv[1:]))"
CONSOLE = "console"  # The owner whose workers read this process's standard input.


class Process:
    """A fresh interpreter: it never imports the user's script, so that needs no main guard."""

    def __init__(self, engine: str, owner: str) -> None:
        self.engine, self.owner = engine, owner
        ours, theirs = socket_pair()
        watched, self._lifeline = map(above_standard, os.pipe())
        self.channel = Channel(ours)
        self._log = scratch_file()
        reads = owner == CONSOLE and sys.stdin is not None
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-c", _MAIN, str(theirs), str(watched)],
                pass_fds=[theirs, watched],
                env=environment(),
                stdin=None if reads else subprocess.DEVNULL,
                stdout=self._log,
                stderr=self._log,
                # Ctrl-C is for the parent, which then decides. A terminal lets another session
                # read from it, but no other group of its own session.
                process_group=None if reads else 0,
                start_new_session=reads,
            )
        except OSError as error:
            self.disown()
            raise EngineError(f"cannot start a {engine} worker: {error.strerror}") from None
        finally:
            os.close(theirs)
            os.close(watched)
        self.pid = self._child.pid

    def alive(self) -> bool:
        return self._child.poll() is None

    def signal(self, number: int) -> None:
        self._child.send_signal(number)

    def kill(self) -> None:
        """End the process, and whatever it started."""
        if self.channel.closed:
            return
        if self._child.returncode is None:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)
        self._child.wait()
        self.disown()

    def disown(self) -> None:
        """Close this side's handles, and leave the process be."""
        if not self.channel.closed:
            self.channel.close()
            self._log.close()
            os.close(self._lifeline)

    def exit_error(self) -> EngineError:
        """The error for a process that went away without answering."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._child.wait(0.5)
        code = self._child.returncode or 0
        how = f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 300))
        last_output = " ".join(self._log.read().decode(errors="replace").split())
        if code == -signal.SIGKILL:
            last_output = "it may have run out of memory"
        return EngineError(f"the {self.engine} worker died ({how}): {last_output}".rstrip(": "))


def environment() -> dict[str, str]:
    """The variables under which a fresh interpreter finds this one's modules, and Prolog."""
    return {
        **os.environ,
        **swipl.environment(),
        "PYTHONPATH": os.pathsep.join(os.path.abspath(folder) for folder in sys.path),
        "OPENBLAS_NUM_THREADS": "1",
    }


def scratch_file() -> BinaryIO:
    """A file with no name, to share with another interpreter."""
    with tempfile.TemporaryFile() as file:
        return open(above_standard(os.dup(file.fileno())), "r+b")
