"""The SWI-Prolog that came with this build of Janus: where it is, and the command `swipl`."""

import os
import signal
import sys

HOME = os.path.join(os.path.dirname(os.path.abspath(__file__)), "home")
EXECUTABLE = os.path.join(HOME, "bin", "x86_64-linux", "swipl")

# The executable cannot find a home with accents by itself, and in the C locale the name aborts it.
# Otherwise the variables are left alone, for the sake of the system's own swipl.
if not HOME.isascii():
    os.environ["SWI_HOME_DIR"] = HOME
    if os.environ.get("LC_ALL") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"


def main() -> None:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and exec keeps that.
        signal.signal(number, signal.SIG_DFL)
    os.environ["SWI_HOME_DIR"] = HOME  # Not `--home`, which does not go with `--version`.
    os.execv(EXECUTABLE, [EXECUTABLE, *sys.argv[1:]])
