"""The steps of `make wheels`, on small inputs. The whole build takes minutes."""

import importlib
import importlib.metadata
import json
import platform
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import ROOT

import hybrid
from hybrid.engines import conda_forge
from hybrid.errors import EngineError

on_manylinux = pytest.mark.skipif(not conda_forge.has_build(), reason="builds no wheels")

METADATA = """\
Metadata-Version: 2.4
Name: janus_swi
Version: 1.5.3
Summary: A made-up Janus
License: BSD-2-Clause
License-File: LICENSE
"""


@pytest.fixture
def builder(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    return importlib.import_module("wheels.__main__")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture
def tree(tmp_path):
    """An unpacked wheel."""
    files = {
        "janus_swi/__init__.py": 'try:\n    _swipl.initialize("swipl",\n',
        "janus_swi-1.5.3.dist-info/METADATA": METADATA,
        "janus_swi-1.5.3.dist-info/WHEEL": "Wheel-Version: 1.0\nTag: py3-none-linux_x86_64\n",
        "janus_swi-1.5.3.dist-info/top_level.txt": "janus_swi\n",
        "janus_swi-1.5.3.dist-info/licenses/LICENSE": "",
    }
    return write(tmp_path / "unpacked/tree", files)


@pytest.fixture
def prefix(tmp_path):
    """The outline of a conda prefix."""
    versions = {"swi-prolog": "9.2.9", "gmp": "6.3.0", "ncurses": "6", "yaml": "1", "readline": "8"}
    for name, version in versions.items():
        record = {f"conda-meta/{name}-{version}-0.json": json.dumps({"version": version})}
        write(tmp_path / "conda", record | {f"licenses/{name}/COPYING": name})
    empty = """
        boot.prc boot/init.pl swipl.home bin/swipl.home bin/x86_64-linux/swipl include/SWI-Prolog.h
        doc/Manual/otherlicenses.html lib/x86_64-linux/libswipl.so.9 lib/x86_64-linux/time.so
        lib/x86_64-linux/libswipl.so.9.2.9 lib/x86_64-linux/readline4pl.so library/prolog_xref.qlf
    """.split()  # noqa: SIM905
    empty += [f"library/ext/{name}/INDEX.pl" for name in ("chr", "http", "plunit", "sgml")]
    empty += [f"library/ext/{name}/INDEX.pl" for name in ("yaml", "zlib")]
    libraries = {
        "library/ext/clib/time.pl": ":- use_foreign_library(foreign(time)).",
        "library/ext/readline/readline.pl": ":- use_foreign_library(foreign(readline4pl)).",
    }
    write(tmp_path / "conda/lib/swipl", dict.fromkeys(empty, "") | libraries)
    return tmp_path / "conda"


@on_manylinux
def test_a_repaired_wheel_needs_nothing_from_where_it_was_built(builder, tree, tmp_path):
    outside, inside = tmp_path / "outside", tree / "janus_swi/home"

    def compile_library(file, code, *needed):
        file.parent.mkdir(exist_ok=True)
        links = [f"-L{outside}", f"-L{inside}", f"-Wl,-rpath,{outside}:{inside}", *needed]
        command = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", file, f"-Wl,-soname,{file.name}"]
        subprocess.run([*command, *links], input=code, text=True, check=True)

    compile_library(outside / "libsix.so", "int six(void) { return 6; }")
    compile_library(inside / "libmore.so", "int six(); int more() { return six() + 1; }", "-lsix")
    answer = "int more(); int answer() { return 6 * more(); }"
    compile_library(tree / "janus_swi/answer.so", answer, "-lmore")

    wheel = builder.manylinux.repair(tree, inside=inside, outside=outside)
    assert "manylinux" in wheel.name
    zipfile.ZipFile(wheel).extractall(tmp_path / "installed")
    # A library that is still looked for where it was built now gives a wrong answer.
    compile_library(outside / "libsix.so", "int six(void) { return 0; }")
    compile_library(inside / "libmore.so", "int more(void) { return 0; }")
    code = "import ctypes; print(ctypes.CDLL('installed/janus_swi/answer.so').answer())"
    variables = {"LD_LIBRARY_PATH": str(inside)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=variables)
    assert output == b"42\n"


def test_the_bundle_is_janus_with_prolog_and_its_licences(builder, tree, prefix):
    libraries = builder.bundle.add_prolog(tree, prefix)
    assert {file.name for file in libraries.iterdir()} == {"libswipl.so.9", "time.so"}
    assert not [*tree.rglob("readline*"), *tree.rglob("*.h"), *tree.rglob("*.qlf")]
    assert "--home=" in (tree / "janus_swi/__init__.py").read_text()

    (janus,) = importlib.metadata.distributions(name="janus-swi", path=[str(tree)])
    assert janus.version == "1.5.3+swipl.9.2.9"
    assert "LGPL-3.0-or-later" in janus.metadata["License-Expression"]
    texts = {
        name: janus.read_text(f"licenses/{name}") for name in janus.metadata.get_all("License-File")
    }
    assert {"LICENSE", "gmp/COPYING", "gmp/COPYINGv3", "swi-prolog/COPYING"} <= set(texts)
    assert "gmp-6.3.0.tar" in texts["NOTICE"]


@pytest.mark.parametrize(
    "text", ["% under the GNU General Public License", ":- license(gpl_swipl, 'CLP(Q)')."]
)
def test_a_library_under_the_gpl_stops_the_build(builder, tree, prefix, text):
    write(prefix, {"lib/swipl/library/new.pl": text})
    with pytest.raises(EngineError, match=r"library/new\.pl is under the GPL"):
        builder.bundle.add_prolog(tree, prefix)


def test_a_janus_that_starts_prolog_in_another_way_stops_the_build(builder, tree, prefix):
    write(tree, {"janus_swi/__init__.py": "_swipl.start()\n"})
    with pytest.raises(EngineError, match="janus-swi has changed"):
        builder.bundle.add_prolog(tree, prefix)


def test_the_bundle_has_every_library_that_we_load(builder):
    sources = [*ROOT.glob("prolog/**/*.pl"), *ROOT.glob("data/**/*.pl")]
    loads = r"(?:use_module|autoload|ensure_loaded|reexport)\(library\(([\w/]+)\)"
    names = {name for file in sources for name in re.findall(loads, file.read_text())}
    assert "clpfd" in names
    goal = "absolute_file_name(library(Name), File, [file_type(prolog), access(read)])"
    prolog = hybrid.Prolog()
    for name in names - {"janus"}:
        file = Path(prolog.once(goal, Name=name)["File"])
        assert file.name not in builder.bundle.LEFT_OUT
        assert set(re.findall(r"/library/ext/(\w+)/", str(file))) <= {*builder.bundle.EXTENSIONS}


def test_a_new_wheel_replaces_only_its_own_earlier_builds(builder, tmp_path):
    write(tmp_path, dict.fromkeys(["dist/a-1-cp311.whl", "dist/a_b-1.whl", "a-2-cp312.whl"], ""))
    builder.publish(tmp_path / "a-2-cp312.whl", tmp_path / "dist")
    assert {file.name for file in tmp_path.glob("dist/*")} == {"a-2-cp312.whl", "a_b-1.whl"}


def test_another_platform_is_told_what_to_do_instead(builder, monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    with pytest.raises(SystemExit, match=r"only on Linux for x86-64.*hybrid setup"):
        builder.main()


@pytest.mark.parametrize(("folder", "locale"), [("plain name", "C"), ("café", "C.UTF-8")])
def test_the_command_starts_its_own_prolog_from_any_folder(builder, tree, prefix, folder, locale):
    script = '#!/bin/sh\necho "$SWI_HOME_DIR|$LC_ALL|$1"'
    write(prefix, {"lib/swipl/bin/x86_64-linux/swipl": script})
    (prefix / "lib/swipl/bin/x86_64-linux/swipl").chmod(0o755)
    builder.bundle.add_prolog(tree, prefix)
    moved = tree.rename(tree.with_name(folder))
    command = [sys.executable, "-c", "import janus_swi_prolog as p; p.main()", "--version"]
    output = subprocess.check_output(command, cwd=moved, env={"LC_ALL": "C", "SWI_HOME_DIR": "/"})
    assert output.decode() == f"{moved}/janus_swi_prolog/home|{locale}|--version\n"
