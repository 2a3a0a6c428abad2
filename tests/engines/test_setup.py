"""The rest of `hybrid setup` is tested on a real install, in tests/release/test_wheel.py."""

import http.server
import os
import platform
import sys
import sysconfig
import threading
from pathlib import Path

import pytest
from support import DATA, run_hybrid

import hybrid
from hybrid.deadline import Deadline
from hybrid.engines import (
    advice,
    arithmetic,
    commands,
    conda_forge,
    debian,
    install,
    swipl,
    workers,
)


def program(folder, name, output=""):
    (folder / name).write_text(f"#!/bin/sh\necho '{output}'\n")
    (folder / name).chmod(0o755)
    return folder / name


@pytest.fixture
def bare(tmp_path, monkeypatch):
    """An environment with nothing in it, and nothing on the path."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(swipl, "PRIVATE", tmp_path / "private")
    monkeypatch.setattr(swipl, "PRIVATE_LAUNCHER", tmp_path / "private/swipl")
    return tmp_path


@pytest.mark.parametrize(
    ("version", "good"), [("9.0.4", False), ("9.1.18", False), ("9.1.19", True), ("10.0.0", True)]
)
def test_a_system_prolog_is_used_only_if_new_enough(bare, version, good):
    system = program(bare, "swipl", f"SWI-Prolog version {version} for x86_64-linux")
    assert swipl.find_swipl() == (system if good else None)


def test_the_prolog_of_another_environments_wheel_is_passed_over(bare):
    command = program(bare, "swipl", "SWI-Prolog version 9.2.9")
    command.write_text(f"{command.read_text()}\n# from janus_swi_prolog import main\n")
    assert swipl.version(command) == (9, 2, 9)
    assert swipl.find_swipl() is None


def test_an_environments_own_prolog_is_found_off_the_path(bare):
    (bare / "bin").mkdir()
    own = program(bare / "bin", "swipl", "SWI-Prolog version 10.0.0")
    assert swipl.find_swipl() == own


@pytest.mark.skipif(sys.platform != "linux", reason="the advice for Linux")
@pytest.mark.parametrize(
    ("system", "present", "command"),
    [
        ({"ID": "arch"}, "pacman", "pacman -S swi-prolog"),
        ({"ID": "ubuntu", "UBUNTU_CODENAME": "jammy"}, "apt-get", "ppa:swi-prolog/stable"),
        ({"ID": "linuxmint", "UBUNTU_CODENAME": "noble"}, "apt-get", "ppa:swi-prolog/stable"),
        ({"ID": "ubuntu", "UBUNTU_CODENAME": "plucky"}, "apt-get", "install swi-prolog-nox"),
        ({"ID": "ubuntu", "UBUNTU_CODENAME": "noble"}, "conda-meta", "ppa:swi-prolog/stable"),
        ({}, "nothing", "download page"),
    ],
)
def test_on_another_platform_it_says_what_to_run(bare, monkeypatch, system, present, command):
    program(bare, present)
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    monkeypatch.setattr(advice, "os_release", lambda: system)
    with pytest.raises(hybrid.EngineError, match=command):
        install._install_swipl(print)


@pytest.mark.skipif(not debian.has_build(), reason="needs Debian's apt")
def test_debian_serves_where_conda_forge_has_no_build(tmp_path, monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    monkeypatch.setattr(swipl, "PRIVATE", tmp_path / "swipl")
    monkeypatch.setattr(swipl, "PRIVATE_LAUNCHER", tmp_path / "swipl/swipl")
    goal = "use_module(library(clpfd)), #=(X * 3, 2^70 + 2), print(X)"
    launcher = install._install_swipl(print)
    assert commands.run(launcher, "-g", goal, "-t", "halt") == str((2**70 + 2) // 3)
    assert swipl.environment()["LD_LIBRARY_PATH"].startswith(str(tmp_path / "swipl/lib"))
    assert os.listdir(tmp_path) == ["swipl"]


@pytest.mark.skipif(not conda_forge.has_build(), reason="conda-forge has no build for this machine")
def test_a_fetch_goes_through_pips_proxy_and_a_failed_one_leaves_nothing(bare, monkeypatch):
    asked = []

    class Refusing(http.server.BaseHTTPRequestHandler):
        def do_CONNECT(self):
            asked.append(self.path)
            self.send_error(403)

    with http.server.HTTPServer(("127.0.0.1", 0), Refusing) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        settings = {"proxy": f"http://127.0.0.1:{proxy.server_port}"}
        monkeypatch.setattr(commands, "pip_settings", lambda: settings)
        monkeypatch.setattr(advice, "os_release", dict)
        with pytest.raises(hybrid.EngineError, match=r"(?s)from conda-forge.*Check the network"):
            install._install_swipl(print)
        proxy.shutdown()
    assert asked
    assert os.listdir(bare) == []


def test_the_authorities_and_the_proxy_are_pips(tmp_path, monkeypatch):
    (tmp_path / "own.pem").write_text("the firm's authority")
    (tmp_path / "pip.conf").write_text("[global]\nproxy = http://a\n[install]\nproxy = http://b\n")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_CERT", str(tmp_path / "own.pem"))
    monkeypatch.delenv("PIP_PROXY", raising=False)
    variables = conda_forge._network(tmp_path)
    assert variables["HTTPS_PROXY"] == "http://b"
    assert "the firm's authority" in Path(variables["SSL_CERT_FILE"]).read_text()


@pytest.mark.parametrize("inside", [".", "lib/swipl", "usr/lib/swi-prolog"])
def test_a_folder_that_is_not_ours_is_not_replaced(bare, inside):
    (bare / "private" / inside).mkdir(parents=True)
    assert "SWI_HOME_DIR" not in swipl.environment()
    with pytest.raises(hybrid.EngineError, match="in the way"):
        install._install_swipl(print)


@pytest.mark.parametrize(("version", "old"), [("1.5.0", True), ("1.5.1", False), ("1.10", False)])
def test_an_old_janus_is_seen(tmp_path, monkeypatch, version, old):
    (tmp_path / f"janus_swi-{version}.dist-info").mkdir()
    (tmp_path / f"janus_swi-{version}.dist-info/METADATA").write_text(f"Version: {version}\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert install._janus_is_too_old() == old


def test_a_wheels_own_prolog_is_left_alone_even_when_damaged(bare, monkeypatch):
    (bare / "private/lib/swipl").mkdir(parents=True)
    (bare / "private/swipl").touch()
    assert swipl.environment()["SWI_HOME_DIR"] == str(bare / "private/lib/swipl")
    (bare / "janus_swi").mkdir()
    (bare / "janus_swi_prolog.py").touch()
    (bare / "janus_swi/__init__.py").write_text("from . import _swipl")
    monkeypatch.syspath_prepend(bare)
    assert "SWI_HOME_DIR" not in swipl.environment()
    with pytest.raises(hybrid.EngineError, match="install that wheel again"):
        install.install(pytest.fail)


def test_a_python_that_the_system_manages_is_left_alone(tmp_path, monkeypatch):
    (tmp_path / "EXTERNALLY-MANAGED").touch()
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(tmp_path))
    monkeypatch.setattr(sys, "base_prefix", sys.prefix)
    monkeypatch.setattr(install, "_PIP_INSTALL", ["false"])
    with pytest.raises(hybrid.EngineError, match="python3 -m venv"):
        install._package_folder()
    monkeypatch.setattr(install, "_PIP_INSTALL", ["true"])
    assert install._package_folder() == tmp_path


def test_the_arithmetic_is_right_and_a_fault_would_be_seen():
    def wrong(*operations):
        return workers.call("prolog", arithmetic.wrong_operations, *operations, deadline=Deadline())

    assert wrong() == []
    assert wrong({"max(A, max(B, N))": max, "max(A, B)": min}) == ["max(A, B)"]


@pytest.mark.parametrize("locale", ["C", "xx_XX.UTF-8"])
def test_prolog_starts_in_an_accented_folder_in_any_locale(tmp_path, locale):
    folder = tmp_path / "Ciencias de la computaci\N{LATIN SMALL LETTER O WITH ACUTE}n"
    folder.mkdir()
    (folder / "rules.pl").write_text("eligible(User) :- User \\== ada.")
    question = ["clique", DATA / "friends.pl", "--rules", "rules.pl"]
    done = run_hybrid(*question, cwd=folder, env=os.environ | {"LC_ALL": locale})
    assert done.stdout.startswith("optimal")
    assert "ada" not in done.stdout.split()
