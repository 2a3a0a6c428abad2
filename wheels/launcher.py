"""The SWI-Prolog that came with this build of Janus: where it is, and the command `swipl`."""

import os
import signal
import sys

HOME = os.path.join(os.path.dirname(os.path.abspath(__file__)), "home")
EXECUTABLE = os.path.join(HOME, "bin", "x86_64-linux", "swipl")

# In the C locale, Prolog would abort the process on the name of its own folder.
if not HOME.isascii() and os.environ.get("LC_ALL") in ("C", "POSIX"):
    os.environ["LC_ALL"] = "C.UTF-8"


def main() -> None:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and exec keeps that.
        signal.signal(number, signal.SIG_DFL)
    # By itself it misses a home with accents, and `--home` does not go with `--version`.
    os.environ["SWI_HOME_DIR"] = HOME
    os.execv(EXECUTABLE, [EXECUTABLE, *sys.argv[1:]])
