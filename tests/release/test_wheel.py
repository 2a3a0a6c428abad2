"""Installing as a stranger would: sdist, then wheel, then a new environment with no Prolog."""

import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import tarfile
import zipfile

from processes import started
from support import DATA, ROOT

from hybrid.engines import conda_forge


def unoptimising_compiler(folder):
    """The other tests run optimised code. CFLAGS will not do, since setup.py's -O comes later."""
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC")
    (folder / "quick-cc").write_text(f'#!/bin/sh\nexec {compiler} "$@" -O0 -g0\n')
    (folder / "quick-cc").chmod(0o755)
    return folder / "quick-cc"


def test_the_wheel_works_without_prolog_and_then_sets_it_up(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # Compile only what is imported.
    monkeypatch.setenv("CC", str(unoptimising_compiler(tmp_path)))
    home = tmp_path / "a folder with spaces"
    home.mkdir()
    command = home / "venv/bin/hybrid"

    def run(*args, status=0):
        done = subprocess.run(args, cwd=home, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    run(sys.executable, "-m", "build", "--outdir", home, ROOT)
    (sdist,), (wheel,) = home.glob("*.tar.gz"), home.glob("*.whl")
    with tarfile.open(sdist) as archive:
        assert not [name for name in archive.getnames() if name.endswith((".so", ".c"))]
    shipped = set(zipfile.ZipFile(wheel).namelist())
    sources = (path.relative_to(ROOT / "prolog") for path in ROOT.glob("prolog/**/*.pl"))
    assert {"hybrid/py.typed", *(f"hybrid/_prolog/{path}" for path in sources)} <= shipped

    run(sys.executable, "-m", "venv", "venv")
    run(home / "venv/bin/python", "-m", "pip", "install", "--no-compile", wheel, "pytest")
    question = [command, "clique", DATA / "friends.pl", "--no-shrink", "--json", "--backend"]
    assert json.loads(run(*question, "sat").stdout)["size"] == 5
    assert json.loads(run(*question, "hybrid").stdout)["settled_by"] == "native"
    assert "hybrid setup" in run(*question, "prolog", status=1).stderr

    with started([command, "setup"], stderr=subprocess.PIPE, process_group=0) as first:
        first.stderr.readline()
        os.killpg(first.pid, signal.SIGKILL)
    assert "Ready" in run(command, "setup").stdout
    assert run(command, "setup").stderr == ""
    if conda_forge.has_build() and (home / "venv/swipl").exists():
        assert (home / "venv/swipl/conda-meta").is_dir()
    assert not list(home.glob("venv/**/rattler"))
    assert json.loads(run(*question, "prolog").stdout)["settled_by"] == "prolog"
    table = run(command, "compare", DATA / "friends.pl").stdout
    assert "interleaved" in table
    assert "sat-subset" in table
    run(home / "venv/bin/python", "-c", "import janus_swi; assert janus_swi.query_once('true')")

    shutil.copytree(DATA, home / "data")
    shutil.copy(ROOT / "examples/test_friends.py", home)
    own = run(command, "clique", "data/friends.pl", "--backend", "data/backends/grow.pl").stdout
    assert "optimal: a group of 5" in own
    assert "not a clique" in run(command, "check", "data/backends/hasty.pl", status=1).stdout
    run(command, "explain", "data/friends.pl", "--size", "4", "--report", "search.html")
    assert "interleaved" in (home / "search.html").read_text()
    solved = run(command, "solve", "data/models/queens.pl", "queens(6, _)", "--backend", "sat")
    assert "settled by sat" in solved.stdout
    lacking = run(command, "solve", "data/models/queens.pl", "--backend", "cp-sat", status=1)
    assert "cp-sat extra" in lacking.stderr
    assert "8 passed" in run(home / "venv/bin/pytest", "test_friends.py").stdout
