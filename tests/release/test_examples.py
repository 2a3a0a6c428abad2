"""The demo and the tutorial, run as a reader runs them."""

import json
import re
import shutil
import subprocess
import sys

import nbclient
import nbformat
from support import ROOT


def test_the_demo_tells_its_story_on_one_screen(tmp_path):
    for folder in ("data", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    command = [sys.executable, "examples/demo.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "   dig, pave, paint\n" in done.stdout
    assert "10 (10)\n   optimal: dig at 0, pave at 3, wire at 3, paint at 8, plant" in done.stdout
    rows = json.loads(re.search(r"Rows = (.*), from", done.stdout)[1])
    assert all(len({row + slope * i for i, row in enumerate(rows)}) == 8 for slope in (-1, 0, 1))
    assert "hasty.pl wrong.\n   For K = 2, it gives Rows = [2,1]" in done.stdout
    assert len(re.findall(r" no +\d+ ms", done.stdout)) == 3
    assert "The largest group has 200" in done.stdout
    assert len(done.stdout.splitlines()) <= 24
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "interleaved" in (tmp_path / "build/demo.html").read_text()


def test_the_tutorial_runs_and_shows_what_its_text_says():
    notebook = nbformat.read(ROOT / "examples/tutorial.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=ROOT / "examples", timeout=120)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    shown = "".join(output.get("data", {}).get("text/plain", "") for output in outputs)
    assert "[{'Name': 'pave', 'Hours': 3}, {'Name': 'paint', 'Hours': 2}]" in shown
    assert "best so far 17, bound 17\noptimal" in printed
    assert re.findall(r"(?m): (wrong|correct)\b", printed) == ["wrong", "correct"]
    assert "some_red(" in printed
    assert re.findall(r"(?m)^(\w+)\.pl +no ", shown) == ["reference", "encoding"]
    assert sum("image/png" in output.get("data", ()) for output in outputs) == 1
